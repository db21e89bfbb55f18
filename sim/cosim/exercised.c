#include "sim/cosim/exercised.h"

#include <stdio.h>
#include <string.h>

#include "model/mmu/permission.h"
#include "model/mmu/tracker.h"
#include "model/workload/reference.h"
#include "sim/cosim/harness.h"
#include "sim/system/text_stream.h"

/* NAME, its group, and what the user is told. */
#define EACH_BEHAVIOUR(X)                                           \
    X(REFUSED_LOAD, "permissions", "a refused load")                \
    X(REFUSED_STORE, "permissions", "a refused store")              \
    X(REFUSED_FETCH, "permissions", "a refused fetch")              \
    X(REFUSED_PRIVILEGE, "permissions", "a refusal by the U bit")   \
    X(SUPERVISOR, "permissions", "S-mode")                          \
    X(SUM, "permissions", "SUM")                                    \
    X(MXR, "permissions", "MXR")                                    \
    X(MALFORMED_PTE, "faults", "a malformed PTE")                   \
    X(NOT_CANONICAL, "faults", "a non-canonical address")           \
    X(ACCESS_FAULT, "faults", "an access fault")                    \
    X(SUPERPAGE, "walks", "a superpage")                            \
    X(GLOBAL_PAGE, "walks", "a global page")                        \
    X(AD_WRITE, "walks", "a write of A or D")                       \
    X(AD_CONFLICT, "walks", "a PTE that changes before that write") \
    X(SECOND_ASID, "TLBs", "a second ASID")                         \
    X(EVICTION, "TLBs", "an eviction")                              \
    X(L2_HIT, "TLBs", "a second-level hit")                         \
    X(WALK_CACHE_HIT, "TLBs", "a hit in the walk cache")            \
    X(FENCE_ALL, "fences", "of everything")                         \
    X(FENCE_ADDRESS, "fences", "by address alone")                  \
    X(FENCE_ASID, "fences", "by ASID alone")                        \
    X(FENCE_BOTH, "fences", "by address and ASID")                  \
    X(FENCE_IN_MISS, "fences", "during a miss")                     \
    X(VICTIM_READ, "other", "a read of the victim frame")           \
    X(STAMP_WRITE, "other", "a stamp written to memory")            \
    X(PROBE, "other", "a probe")                                    \
    X(OVERFLOW, "other", "a counter overflow")                      \
    X(RESET, "other", "a reset after the first")

#define ENUMERATOR(id, group, name) id,
#define WORDING(id, group, name) {group, name},

typedef enum { EACH_BEHAVIOUR(ENUMERATOR) BEHAVIOURS } Behaviour;

static const struct { const char *group, *name; } behaviours[] = {EACH_BEHAVIOUR(WORDING)};

static uint32_t bit(Behaviour behaviour, bool happens) {
    return (uint32_t)happens << behaviour;
}

static uint32_t refusal(const MmuInputs *in) {
    return bit(REFUSED_LOAD, in->req_kind == ACCESS_LOAD) |
           bit(REFUSED_STORE, in->req_kind == ACCESS_STORE) |
           bit(REFUSED_FETCH, in->req_kind == ACCESS_FETCH);
}

/* A valid PTE has been read. A fault for a clear A or D bit is neither malformed nor refused. */
static uint32_t seen_in_pte(const MmuInputs *in, const MmuOutputs *out) {
    uint64_t pte = in->mem_rdata;
    bool faults = out->resp_fault == FAULT_PAGE;
    if (!(pte & (PTE_R | PTE_X)) || (pte & PTE_RESERVED) || (pte & (PTE_R | PTE_W)) == PTE_W ||
        (pte_paddr(pte) & low_mask(level_shift((unsigned)out->walk_level)))) {
        return bit(MALFORMED_PTE, faults);
    }
    Intent intent = {in->req_kind == ACCESS_STORE, in->req_kind == ACCESS_FETCH, in->user, in->sum,
                     in->mxr};
    if (!faults) {
        return bit(SUPERPAGE, out->walk_level > 0) | bit(GLOBAL_PAGE, pte & PTE_G);
    }
    if (!permission_allows(pte | PTE_R | PTE_W | PTE_X, intent)) {
        return bit(REFUSED_PRIVILEGE, true);
    }
    return permission_allows(pte, intent) ? 0 : refusal(in);
}

static bool is_link(const MmuConfig *config, uint64_t address) {
    uint64_t word = (address - core_stamp_base(&config->core)) / sizeof(uint64_t);
    return tracker_is_list(config) && word / LINKS_IN_A_FRAME < config->tracker.entries;
}

static uint32_t seen_in_reply(const MmuInputs *in, const MmuOutputs *out) {
    if (out->mem_op == MEM_READ) {
        return !in->mem_error && (in->mem_rdata & PTE_V) ? seen_in_pte(in, out) : 0;
    }
    return bit(STAMP_WRITE, out->mem_op == MEM_WRITE) | bit(AD_WRITE, out->mem_op == MEM_SWAP) |
           bit(AD_CONFLICT, out->mem_op == MEM_SWAP && in->mem_conflict);
}

static uint32_t seen_in_response(Exercised *exercised, const MmuInputs *in, const MmuOutputs *out) {
    if (!exercised->has_asid) {
        exercised->has_asid = true;
        exercised->first_asid = in->satp_asid;
    }
    uint32_t seen = bit(SECOND_ASID, in->satp_asid != exercised->first_asid) |
                    bit(SUPERVISOR, !in->user) | bit(SUM, in->sum && !in->user) |
                    bit(MXR, in->mxr) | bit(ACCESS_FAULT, out->resp_fault == FAULT_ACCESS);
    if (out->resp_fault != FAULT_PAGE) {
        return seen;
    }
    return seen | (out->tlb_hit || out->l2tlb_hit ? refusal(in)
                                                  : bit(NOT_CANONICAL, out->state == STATE_LOOKUP));
}

void exercised_watch(Exercised *exercised, const MmuConfig *config, const MmuInputs *inputs,
                     const MmuOutputs *outputs) {
    uint32_t seen = bit(EVICTION, outputs->evict) | bit(L2_HIT, outputs->l2tlb_hit) |
                    bit(WALK_CACHE_HIT, outputs->walk_cache_hit) |
                    bit(OVERFLOW, outputs->overflow) | bit(RESET, !inputs->rst_n);
    if (outputs->resp_valid) {
        seen |= seen_in_response(exercised, inputs, outputs);
    }
    if (outputs->mem_valid && inputs->mem_ready && !is_link(config, outputs->mem_addr)) {
        seen |= seen_in_reply(inputs, outputs);
    }
    if (inputs->fence_valid) {
        static const Behaviour forms[2][2] = {{FENCE_ALL, FENCE_ADDRESS}, {FENCE_ASID, FENCE_BOTH}};
        seen |= bit(forms[inputs->fence_by_asid][inputs->fence_by_vaddr], true) |
                bit(FENCE_IN_MISS, outputs->state != STATE_LOOKUP);
    }
    if (outputs->reg_ready && !inputs->reg_write && inputs->reg_unit == UNIT_TRACKER) {
        seen |= bit(VICTIM_READ, inputs->reg_name == REGISTER_VICTIM) |
                bit(PROBE, inputs->reg_name == REGISTER_PROBE);
    }
    exercised->seen |= seen;
}

static uint32_t not_built(const MmuConfig *config) {
    bool renormalises = tracker_is_log(config); /* a full log raises the same pin */
    for (UnitId id = 0; id < UNIT_COUNT; id++) {
        const UnitConfig *unit = mmu_config_unit(config, id);
        renormalises |= unit != NULL && unit->overflow == OVERFLOW_RENORM;
    }
    bool writes_ptes = config->sets_accessed || config->sets_dirty;
    return bit(AD_WRITE, !writes_ptes) | bit(AD_CONFLICT, !writes_ptes) |
           bit(SECOND_ASID, config->asid_bits == 0) |
           bit(L2_HIT, config->tlbs[UNIT_L2TLB].entries == 0) |
           bit(WALK_CACHE_HIT, mmu_config_pointers(config) == 0) |
           bit(VICTIM_READ, config->tracker.kind == NULL || tracker_writes_stamps(config) ||
                                tracker_is_log(config)) |
           bit(STAMP_WRITE, !tracker_writes_stamps(config)) | bit(PROBE, !config->tlb_probe) |
           bit(OVERFLOW, !renormalises);
}

char *exercised_lacks(const Exercised *exercised, const MmuConfig *config) {
    uint32_t settled = exercised->seen | (config != NULL ? not_built(config) : 0);
    TextStream text;
    FILE *out = text_stream_open(&text);
    const char *group = "";
    for (Behaviour behaviour = 0; behaviour < BEHAVIOURS; behaviour++) {
        if (settled >> behaviour & 1) {
            continue;
        }
        if (strcmp(group, behaviours[behaviour].group) == 0) {
            fprintf(out, ", %s", behaviours[behaviour].name);
        } else {
            group = behaviours[behaviour].group;
            fprintf(out, "\n  %s: %s", group, behaviours[behaviour].name);
        }
    }
    return text_stream_close(&text);
}
