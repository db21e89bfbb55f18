/* rtl/tlb.v: one TLB of any shape, with its replacement unit. A fence clears valid bits and
 * leaves the unit's state alone. A store that hits a clean entry walks again and rewrites the
 * entry in place, which is no miss. */
#pragma once

#include "model/mmu/bitset.h"
#include "model/mmu/cam.h"
#include "model/mmu/leaf.h"
#include "model/mmu/registers.h"
#include "model/mmu/tlb_sram.h"

/* Way w of set s is entry s * ways + w. */
typedef struct {
    uint32_t ways, sets;
    unsigned set_shift; /* the bits of the VPN below the set index */
    bool by_size;       /* each entry's own size gives that instead */
    bool has_huge_array;
    uint32_t searched_set;
    Cam cam;
    Leaf *leaves;
    TlbSram sram;
    Unit *unit; /* NULL when the TLB is absent or optimal */

    /* An optimal TLB is told when the request's page comes up next, and keeps that by entry. */
    uint32_t next_use;
    uint32_t *next_uses;
} Tlb;

typedef struct {
    uint32_t set;
    bool hit;
    bool full;    /* no hit and no invalid way: a write must wait for an eviction */
    uint32_t way; /* the lowest that hits, or else the lowest invalid one, or else 0 */
    Leaf leaf;    /* on a hit */
} TlbLookup;

void tlb_init(Tlb *tlb, const MmuConfig *mmu, UnitId id);
void tlb_release(Tlb *tlb);
void tlb_reset(Tlb *tlb);

static inline uint32_t tlb_entry_at(const Tlb *tlb, uint32_t set, uint32_t way) {
    return set * tlb->ways + way;
}

/* `vaddr` picks the set, with `fill_level` for a TLB that is indexed by size. */
void tlb_lookup(const Tlb *tlb, uint64_t vaddr, Key key, unsigned fill_level, bool search,
                TlbLookup *lookup);

/* Whether any entry of any set matches; in SRAM, of the set that was read. */
bool tlb_holds(const Tlb *tlb, Key key);

/* A touch or a fill alone, and a whole search, for the unit or for OPT. */
void tlb_use(Tlb *tlb, uint32_t set, uint32_t way, bool fill);
uint32_t tlb_search(const Tlb *tlb, uint32_t set, uint32_t *clocks);

/* Puts a register access on the wires into the unit, and returns what it reads. Only a TLB whose
 * counters software must renormalise has registers. */
uint64_t tlb_register(const Tlb *tlb, const RegisterAccess *access, UnitInputs *unit);

/* To the way of the lookup. */
void tlb_write(Tlb *tlb, const TlbLookup *lookup, Key key, Leaf leaf);
