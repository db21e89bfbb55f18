/* libmmusim: the cycle model of mmusim's RISC-V MMU, for use inside another simulator. The host
 * keeps the page tables in its own memory and handles the faults.
 *
 * MMUs share nothing, so each may have a thread of its own. The library does no I/O, but to read a
 * machine file that it is given, and aborts only if the process runs out of memory. */
#ifndef MMUSIM_H
#define MMUSIM_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

#ifdef __cplusplus
extern "C" {
#endif

typedef struct mmusim_mmu mmusim_mmu;

typedef struct {
    uint32_t entries;   /* 0: this TLB is absent */
    uint32_t ways;      /* 0: fully associative */
    const char *policy; /* as for --tlb-policy, such as "aging:bits=4"; NULL: "lru" */
} mmusim_tlb;

typedef struct {
    unsigned address_bits; /* 39, 48 or 57, for Sv39, Sv48 or Sv57 */
    mmusim_tlb itlb;       /* when absent, fetches use the DTLB */
    mmusim_tlb dtlb;
    mmusim_tlb l2tlb;
    uint32_t walk_cache_entries;
    unsigned asid_bits;
    bool traps_for_ad; /* a clear A or D bit is a page fault (Svade); else the walker sets it */
    uint64_t seed;     /* for the policy "random" */
} mmusim_config;

/* One access by the walker to the aligned 64-bit word at physical `address`. */
typedef struct {
    uint64_t address;
    bool swap; /* store `desired` if the word equals `expected` */
    uint64_t expected, desired;
    uint64_t found;       /* for the host to set: the word as it was before the access */
    uint64_t wait_cycles; /* for the host to set: how long the walker waited */
} mmusim_pte_access;

/* Returning false refuses the access, which is an access fault. It must not call the same MMU. */
typedef bool (*mmusim_memory)(void *host, mmusim_pte_access *access);

typedef struct {
    uint64_t root; /* the physical address of the top page table */
    uint16_t asid;
    bool user, sum, mxr; /* the privilege of accesses, and the two bits of sstatus */
} mmusim_context;

typedef enum { MMUSIM_LOAD, MMUSIM_STORE, MMUSIM_FETCH } mmusim_kind;
typedef enum { MMUSIM_NO_FAULT, MMUSIM_PAGE_FAULT, MMUSIM_ACCESS_FAULT } mmusim_fault;

typedef struct {
    mmusim_fault fault;
    uint64_t physical; /* 0 after a fault */
    uint64_t cycles;   /* 1 for a hit; the waits for memory are included */
} mmusim_translation;

typedef struct {
    uint64_t translations; /* those that did not fault */
    uint64_t itlb_misses, dtlb_misses, l2tlb_misses;
    uint64_t walks, pte_reads, pte_writes, fences;
    uint64_t cycles;
    uint64_t toggles;      /* of the TLBs' replacement state */
    uint64_t renorm_traps; /* their register accesses are in `cycles`; the trap itself is not */
} mmusim_counters;

const char *mmusim_version(void); /* as `mmusim --version` gives it */

/* The command line's defaults: Sv48, one TLB of 32 entries under LRU, and 8-bit ASIDs. */
mmusim_config mmusim_default_config(void);

/* `memory` serves the walker, and is given `host`. Returns NULL for hardware that cannot be
 * built, and puts the cause in `error`, if it has room. */
mmusim_mmu *mmusim_create(const mmusim_config *config, mmusim_memory memory, void *host,
                          char *error, size_t error_size);

/* The same from the program's options, as in "--machine skylake --l2tlb 2048/16". Quotes keep a
 * word together. An option that describes the host's part is refused, unless a machine sets it. */
mmusim_mmu *mmusim_create_from_options(const char *options, mmusim_memory memory, void *host,
                                       char *error, size_t error_size);

/* An option's value, by its name without dashes: the "mode" to build page tables for, or the
 * machine's "memory-latency". "" if it has none; NULL for no such option, or an MMU that was made
 * from a struct. The text lasts as long as the process. */
const char *mmusim_option(const mmusim_mmu *mmu, const char *name);

/* Frees the MMU. The host's memory is left alone. */
void mmusim_destroy(mmusim_mmu *mmu);

/* A write to satp or sstatus. As in hardware, it fences nothing. */
void mmusim_set_context(mmusim_mmu *mmu, const mmusim_context *context);

/* One access, in the present context. A PTE access takes its `wait_cycles` and one more; if a
 * swap finds another value, the walker reads the PTE again. A 2M page takes only one TLB
 * entry. After a fault, map the page and call again: that counts as a second miss. */
mmusim_translation mmusim_translate(mmusim_mmu *mmu, uint64_t address, mmusim_kind kind);

/* SFENCE.VMA, with NULL for x0: every address, or every ASID. Returns the cycles that it took. */
uint64_t mmusim_fence(mmusim_mmu *mmu, const uint64_t *address, const uint16_t *asid);

/* The counts since the MMU was made, or since mmusim_reset_counters. */
mmusim_counters mmusim_read_counters(const mmusim_mmu *mmu);

/* Those and more, by the names of the program's results. False for no such name. */
bool mmusim_read_counter(const mmusim_mmu *mmu, const char *name, uint64_t *value);
const char *mmusim_counter_name(size_t index); /* NULL past the last */

void mmusim_reset_counters(mmusim_mmu *mmu); /* ends a warm-up; the TLBs keep their entries */

#ifdef __cplusplus
}
#endif

#endif
