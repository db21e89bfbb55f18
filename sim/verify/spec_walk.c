#include "sim/verify/spec_walk.h"

#include <inttypes.h>

#include "model/base/text.h"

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

static SpecOutcome page_fault(const char *rule) {
    return (SpecOutcome){FAULT_PAGE, .rule = rule};
}

static SpecOutcome access_fault(const char *rule) {
    return (SpecOutcome){FAULT_ACCESS, .rule = rule};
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
    if (i > 0 && field(pte, 10 + 9 * i - 1, 10) != 0) { /* step 5 */
        return page_fault("the superpage is misaligned");
    }
    if (!u_bit_allows(pte, pins)) {
        return page_fault("the leaf's U bit refuses this privilege mode");
    }
    if (!rwx_allows(pte, pins)) {
        return page_fault("the leaf's R, W and X bits refuse this kind of access");
    }
    SpecOutcome outcome = {.pte_address = address};
    bool store = pins->req_kind == STORE;
    if (!bit(pte, A) || (store && !bit(pte, D))) { /* step 9 */
        if ((!bit(pte, A) && !config->sets_accessed) ||
            (store && !bit(pte, D) && !config->sets_dirty)) {
            return page_fault("the leaf's A or D bit is clear, and is for software to set");
        }
        outcome.updates = true;
        outcome.updated_pte = pte | 1U << A | (store ? 1U << D : 0);
        if (stage_access(&guard->stage, (StageRequest){MEM_SWAP, address, pte, .expected = pte})
                .fault != FAULT_NONE) {
            outcome.fault = FAULT_ACCESS;
            outcome.rule = "memory refuses the write of A or D";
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
    int levels = config->mode == MODE_SV39 ? 3 : config->mode == MODE_SV48 ? 4 : 5;
    uint64_t va = pins->req_vaddr;
    if (config->core.runtime_mode) {
        if (pins->satp_mode == 0) {
            return field(va, 63, 56) == 0 ? (SpecOutcome){.paddr = va}
                                          : access_fault("a Bare address has over 56 bits");
        }
        static const int levels_of_mode[16] = {[8] = 3, [9] = 4, [10] = 5};
        int most = levels;
        levels = levels_of_mode[pins->satp_mode];
        if (levels == 0 || levels > most) {
            return page_fault("satp.MODE is not supported");
        }
    }
    if (!is_sign_extended(va, 12 + 9 * levels)) {
        return page_fault("the address is not canonical");
    }
    uint64_t a = pins->satp_ppn * 4096; /* step 1 */
    for (int i = levels - 1; i >= 0; i--) {
        uint64_t address = a + field(va, 12 + 9 * i + 8, 12 + 9 * i) * 8;
        StageReply reply =
            stage_access(&guard->stage, (StageRequest){.address = address}); /* step 2 */
        if (reply.fault != FAULT_NONE) {
            return access_fault("memory refuses the read of a PTE");
        }
        uint64_t pte = reply.word;
        if (!bit(pte, V)) { /* step 3 */
            return page_fault("a PTE is not valid");
        }
        if (!bit(pte, R) && bit(pte, W)) {
            return page_fault("a PTE has W without R");
        }
        if (field(pte, 63, 54) != 0) {
            return page_fault("a PTE has one of the reserved bits 54 to 63 set");
        }
        if (bit(pte, R) || bit(pte, X)) { /* step 4 */
            return use_leaf(config, guard, pins, address, pte, i);
        }
        if (bit(pte, D) || bit(pte, A) || bit(pte, U)) { /* reserved in a pointer: step 3 */
            return page_fault("a PTE that points to a table has D, A or U set");
        }
        a = field(pte, 53, 10) * 4096;
    }
    return page_fault("the PTE of the last level is not a leaf");
}

void spec_explain(const MmuConfig *config, Guard *guard, const MmuInputs *pins, Error *error) {
    if (!pins->req_valid || !pins->rst_n) {
        return;
    }
    SpecOutcome spec = spec_walk(config, guard, pins);
    char *text = error->message;
    text_append(text, sizeof error->message, "\n  by the specification and the page tables now: ");
    if (spec.fault == FAULT_NONE) {
        text_append(text, sizeof error->message, "address 0x%" PRIx64, spec.paddr);
    } else {
        text_append(text, sizeof error->message, "%s fault, as %s",
                    spec.fault == FAULT_PAGE ? "a page" : "an access", spec.rule);
    }
}
