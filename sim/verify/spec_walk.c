#include "sim/verify/spec_walk.h"

enum { V, R, W, X, U, G, A, D };
enum { LOAD, STORE, FETCH };

static uint64_t field(uint64_t word, int high, int low) {
    return word << (63 - high) >> (63 - high + low);
}

static bool bit(uint64_t word, int position) {
    return field(word, position, position) == 1;
}

static bool is_sign_extended(uint64_t va, int width) {
    for (int position = width; position < 64; position++) {
        if (bit(va, position) != bit(va, width - 1)) {
            return false;
        }
    }
    return true;
}

/* Step 6 */
static bool u_bit_allows(uint64_t pte, const MmuInputs *pins) {
    if (pins->user) {
        return bit(pte, U);
    }
    if (!bit(pte, U)) {
        return true;
    }
    return pins->req_kind != FETCH && pins->sum;
}

/* Step 8 */
static bool rwx_allows(uint64_t pte, const MmuInputs *pins) {
    switch (pins->req_kind) {
    case STORE:
        return bit(pte, W);
    case FETCH:
        return bit(pte, X);
    default:
        return bit(pte, R) || (pins->mxr && bit(pte, X));
    }
}

static SpecOutcome use_leaf(const MmuConfig *config, Guard *guard, const MmuInputs *pins,
                            uint64_t address, uint64_t pte, int i) {
    const SpecOutcome page_fault = {.fault = FAULT_PAGE};
    if (i > 0 && field(pte, 10 + 9 * i - 1, 10) != 0) { /* step 5 */
        return page_fault;
    }
    if (!u_bit_allows(pte, pins) || !rwx_allows(pte, pins)) {
        return page_fault;
    }
    SpecOutcome outcome = {.pte_address = address};
    bool store = pins->req_kind == STORE;
    if (!bit(pte, A) || (store && !bit(pte, D))) { /* step 9 */
        if ((!bit(pte, A) && !config->sets_accessed) ||
            (store && !bit(pte, D) && !config->sets_dirty)) {
            return page_fault;
        }
        outcome.updates = true;
        outcome.updated_pte = pte | 1U << A | (store ? 1U << D : 0);
        if (stage_access(&guard->stage, (StageRequest){MEM_SWAP, address, pte, .expected = pte})
                .fault != FAULT_NONE) {
            outcome.fault = FAULT_ACCESS;
            return outcome;
        }
    }
    /* Step 10 */
    outcome.level = (unsigned)i;
    outcome.paddr =
        field(pte, 53, 10 + 9 * i) << (12 + 9 * i) | field(pins->req_vaddr, 12 + 9 * i - 1, 0);
    return outcome;
}

unsigned spec_cause(Fault fault, const MmuInputs *pins) {
    static const unsigned codes[][4] = {
        [FAULT_PAGE] = {13, [STORE] = 15, [FETCH] = 12, 13},
        [FAULT_ACCESS] = {5, [STORE] = 7, [FETCH] = 1, 5},
    };
    return codes[fault][pins->req_kind];
}

SpecOutcome spec_walk(const MmuConfig *config, Guard *guard, const MmuInputs *pins) {
    const SpecOutcome page_fault = {.fault = FAULT_PAGE};
    int levels = config->mode == MODE_SV39 ? 3 : config->mode == MODE_SV48 ? 4 : 5;
    uint64_t va = pins->req_vaddr;
    if (config->core.runtime_mode) {
        if (pins->satp_mode == 0) {
            return field(va, 63, 56) == 0 ? (SpecOutcome){.paddr = va}
                                          : (SpecOutcome){.fault = FAULT_ACCESS};
        }
        static const int levels_of_mode[16] = {[8] = 3, [9] = 4, [10] = 5};
        int most = levels;
        levels = levels_of_mode[pins->satp_mode];
        if (levels == 0 || levels > most) {
            return page_fault;
        }
    }
    if (!is_sign_extended(va, 12 + 9 * levels)) {
        return page_fault;
    }
    uint64_t a = pins->satp_ppn * 4096; /* step 1 */
    for (int i = levels - 1; i >= 0; i--) {
        uint64_t address = a + field(va, 12 + 9 * i + 8, 12 + 9 * i) * 8;
        StageReply reply =
            stage_access(&guard->stage, (StageRequest){.address = address}); /* step 2 */
        if (reply.fault != FAULT_NONE) {
            return (SpecOutcome){.fault = FAULT_ACCESS};
        }
        uint64_t pte = reply.word;
        if (!bit(pte, V) || (!bit(pte, R) && bit(pte, W)) || field(pte, 63, 54) != 0) { /* step 3 */
            return page_fault;
        }
        if (bit(pte, R) || bit(pte, X)) { /* step 4 */
            return use_leaf(config, guard, pins, address, pte, i);
        }
        if (bit(pte, D) || bit(pte, A) || bit(pte, U)) { /* reserved in a pointer: step 3 */
            return page_fault;
        }
        a = field(pte, 53, 10) * 4096;
    }
    return page_fault;
}
