/* rtl/tlb_stamps.v: for store=tlb, the time stamp of each entry of a first-level TLB. A stamp
 * outlives its entry until the stamp writer has taken it. */
#pragma once

#include "model/mmu/tlb.h"

typedef struct {
    uint32_t entry_count; /* 0 unless stamps are kept in this TLB */
    unsigned bits;
    uint64_t *stamps;
    uint64_t *unwritten; /* a bit for each entry: memory has yet to see its stamp */
    uint64_t toggles;
} TlbStamps;

/* The lowest entry that has left with its stamp unwritten. */
typedef struct {
    bool valid;
    uint32_t entry;
    uint32_t frame;
    uint64_t stamp;
} LeavingStamp;

typedef struct {
    bool use; /* `entry` has translated a reference */
    bool tracked;
    uint32_t entry;
    uint64_t stamp;
    bool take; /* the stamp writer takes the leaving stamp */
} TlbStampsInputs;

void tlb_stamps_init(TlbStamps *stamps, uint32_t entry_count, unsigned bits);
void tlb_stamps_release(TlbStamps *stamps);
void tlb_stamps_reset(TlbStamps *stamps);

/* The entry's part of frames_i: the first frame of its page. */
uint32_t tlb_stamps_frame(const Tlb *tlb, const MmuConfig *config, uint32_t entry);

LeavingStamp tlb_stamps_leaving(const TlbStamps *stamps, const Tlb *tlb, const MmuConfig *config);
void tlb_stamps_clock(TlbStamps *stamps, const TlbStampsInputs *inputs, LeavingStamp leaving);

/* The module's state_o, for a TLB that keeps stamps. */
uint64_t tlb_stamps_state_bits(uint32_t entry_count, unsigned bits);
void tlb_stamps_lay_out(const TlbStamps *stamps, StateLayout *layout);
