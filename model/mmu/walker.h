/* rtl/walker.v: the privileged specification's translation process, one memory access a step. A
 * pointer with D, A or U set is a page fault, and G on a pointer makes all below it global. With
 * no shadow stacks, W alone stays reserved, as do bits 63 to 54. A and D are set by one swap of
 * the whole PTE, never from a cached copy. */
#pragma once

#include "model/mmu/leaf.h"
#include "model/mmu/permission.h"
#include "model/mmu/pte_update.h"
#include "model/mmu/stage.h"
#include "model/mmu/walk_cache.h"

typedef struct {
    uint64_t table; /* PPN */
    uint8_t level;
    bool global;   /* a pointer on the way down had G */
    bool updating; /* the next access is the swap that sets A and D */
    uint64_t pte;  /* the leaf, as it was read */
} Walker;

/* What a reply means. With none of these the walk goes on at the same level. */
typedef struct {
    Fault fault;
    bool done;
    bool descend;
    Pointer pointer; /* when it descends */
} WalkStep;

static inline void walker_follow(Walker *walker, Pointer pointer) {
    walker->table = pointer.ppn;
    walker->level = (uint8_t)(pointer.level - 1);
    walker->global = pointer.global;
}

/* `cached` is the walk cache's answer, or NULL. */
static inline void walker_start(Walker *walker, uint64_t satp_ppn, uint8_t levels,
                                const Pointer *cached) {
    Pointer root = {.ppn = satp_ppn, .level = levels};
    walker_follow(walker, cached != NULL ? *cached : root);
    walker->updating = false;
}

static inline uint64_t walker_updated_pte(const Walker *walker, bool store) {
    return walker->pte | PTE_A | (store ? PTE_D : 0);
}

static inline StageRequest walker_request(const Walker *walker, uint64_t vaddr, uint16_t asid,
                                          bool store) {
    uint64_t address = pte_address(walker->table << PAGE_SHIFT, vaddr, walker->level);
    if (walker->updating) {
        return (StageRequest){MEM_SWAP,    address,   walker_updated_pte(walker, store),
                              walker->pte, BY_WALKER, asid};
    }
    return (StageRequest){
        .kind = MEM_READ, .address = address, .requester = BY_WALKER, .asid = asid};
}

static inline WalkStep walker_check_pte(const Walker *walker, const MmuConfig *config,
                                        Intent intent, uint64_t pte) {
    const WalkStep page_fault = {.fault = FAULT_PAGE};
    bool malformed = !(pte & PTE_V) || (pte & (PTE_R | PTE_W)) == PTE_W || (pte & PTE_RESERVED);
    if (malformed) {
        return page_fault;
    }
    if (!(pte & (PTE_R | PTE_X))) {
        bool bad_pointer = walker->level == 0 || (pte & (PTE_D | PTE_A | PTE_U));
        Pointer pointer = {pte_ppn(pte), walker->level, walker->global || (pte & PTE_G)};
        return bad_pointer ? page_fault : (WalkStep){.descend = true, .pointer = pointer};
    }
    bool misaligned = (pte_ppn(pte) & low_mask(LEVEL_BITS * walker->level)) != 0;
    PteUpdate update = pte_update(config, pte, intent.store);
    bool bad_leaf = misaligned || !permission_allows(pte, intent) || update.fault;
    return bad_leaf ? page_fault : (WalkStep){.done = !update.write};
}

static inline WalkStep walker_step(const Walker *walker, const MmuConfig *config, Intent intent,
                                   StageReply reply) {
    if (reply.fault != FAULT_NONE) {
        return (WalkStep){.fault = FAULT_ACCESS};
    }
    if (walker->updating) {
        return (WalkStep){.done = !reply.conflict};
    }
    return walker_check_pte(walker, config, intent, reply.word);
}

static inline void walker_advance(Walker *walker, const WalkStep *step, StageReply reply) {
    if (walker->updating) {
        walker->updating = false; /* after a conflict, the PTE is read and checked again */
    } else if (step->descend) {
        walker_follow(walker, step->pointer);
    } else {
        walker->pte = reply.word;
        walker->updating = !step->done && step->fault == FAULT_NONE;
    }
}

/* After a step that was done. */
static inline Leaf walker_leaf(const Walker *walker, bool store) {
    uint64_t flags = walker_updated_pte(walker, store) | (walker->global ? PTE_G : 0);
    return (Leaf){pte_ppn(walker->pte), walker->level, (uint8_t)flags};
}
