/* All that a frame policy may ask of the operating system, which model/os defines. What costs time
 * in a real one is charged in `run` and `cosim`, and what the policy's support does not provide is
 * an assertion. */
#pragma once

#include "model/base/arena.h"
#include "model/base/rng.h"
#include "model/policy/policy.h"
#include "model/workload/recording.h"

/* Free to all. A shared page always goes by the mapping that the others were joined to. */
PageId os_page_in(const Partition *partition, Frame frame);
uint64_t os_page_number(const Partition *partition, PageId page);
uint32_t os_page_process(const Partition *partition, PageId page);
uint64_t os_time(const Partition *partition); /* references before this one */
uint64_t os_process_time(const Partition *partition, uint32_t process);
uint32_t os_current_process(const Partition *partition);
Arena *os_arena(Partition *partition); /* freed with the partition */
Rng *os_rng(Partition *partition);
bool os_has_free_frame(const Partition *partition);

/* A word for each page, which outlasts its eviction. It starts at 0, and moves as pages are added.
 */
uint32_t *os_shadow(Partition *partition, PageId page);

/* With needs_directory: the pages of the whole trace, and whether one can come to this instance. */
uint32_t os_page_count(const Partition *partition);
bool os_manages(const Partition *partition, PageId page);

/* With needs_profile: an earlier run, with its next uses, in the same page ids. */
const Recording *os_profile(const Partition *partition);

/* R and M of every mapping of the frame. Reading R needs SUPPORT_REFERENCE_BIT. Neither read is
 * charged: call os_charge_scan for the frames that the policy's definition looks at. */
bool os_referenced(const Partition *partition, Frame frame);
/* Moves those with R set to the front, in order, and counts them. It is quicker than asking of
 * each. */
uint32_t os_keep_referenced(const Partition *partition, Frame *frames, uint32_t count);
bool os_modified(const Partition *partition, Frame frame);

/* Charges the PTE write and the fence, if R is set. */
void os_clear_referenced(Partition *partition, Frame frame);

/* With HITS_UNTIL_SATED: the frame may be sated no longer. */
void os_want_hits(Partition *partition, Frame frame);

/* Charges for looking at this many frames or list entries, however the simulator got its answer. */
void os_charge_scan(Partition *partition, uint64_t entries);

/* Charges for finding the frame's PTEs as a kernel does, through its reverse map: for each mapping,
 * the record of its region and an entry at each level of the page tables. */
void os_charge_lookup(Partition *partition, Frame frame);

/* Whether this hit comes from a log, in which others may wait. After the last comes used_elsewhere.
 */
bool os_reads_log(const Partition *partition);

/* Charges a trap on this hit, for a policy whose support takes none as a rule. */
void os_charge_trap(Partition *partition);

/* Queues a dirty page for writing, which clears M; it stays resident. */
void os_clean(Partition *partition, Frame frame);

/* Evicts now, calling the policy's remove. For policies that vary their frames, from any hook
 * but victim and remove, and never on the frame just referenced. */
void os_release(Partition *partition, Frame frame);

/* With a unit that counts uses: the frame's count, which this clears. Both accesses are charged. */
uint64_t os_take_count(Partition *partition, Frame frame);

/* Whether the page has a live TLB entry. Always false in `faults`, which has no TLB. */
bool os_in_tlb(Partition *partition, Frame frame);

/* SUPPORT_FUTURE: when the page that is being hit or inserted comes up next, or NEVER_AGAIN. */
uint32_t os_next_use(const Partition *partition);

/* The hooks of every policy that the frame tracker serves. The tracker orders all frames, so its
 * victim may be one that cannot be evicted: free, pooled, locked or another partition's. These
 * hooks then find the best of the others through the same registers. */
void *tracked_create(Partition *partition, const Spec *spec, uint32_t frames);
void tracked_insert(void *policy, Frame frame, PageId page);
void tracked_remove(void *policy, Frame frame, Removal why);

/* For a unit that keeps an order, for time stamps, and for counts. */
Frame tracked_last_in_order(void *policy);
Frame tracked_oldest_stamp(void *policy);
Frame tracked_best_count(void *policy);
