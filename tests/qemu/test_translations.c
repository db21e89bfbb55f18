/* The RTL against an MMU by other authors: QEMU's. A bare-metal guest makes accesses through
 * random page tables in each paging mode, and the RTL must give the same outcome, physical
 * address and final PTE. */
#include <inttypes.h>
#include <string.h>

#include "model/base/alloc.h"
#include "model/mmu/pte.h"
#include "sim/verify/shapes.h"
#include "tests/qemu/support/trial.h"
#include "tests/support/testing.h"

enum { TABLES_IN_A_SLICE = 500, DIFFERENCES_SHOWN = 3 };

static void show_difference(const Trial *trial, const Verdict *qemu, const Verdict *rtl) {
    print_error("kind %" PRIu64 " at %#" PRIx64 ", mstatus %#" PRIx64 ": QEMU has cause %" PRIu64
                " and address %#" PRIx64 ", the RTL %" PRIu64 " and %#" PRIx64 "\n",
                trial->kind, trial->vaddr, trial->mstatus, qemu->cause, qemu->paddr, rtl->cause,
                rtl->paddr);
    for (size_t level = TRIAL_LEVELS; level-- > 0;) {
        if (trial->ptes[level] != 0) {
            print_error("  level %zu: %#" PRIx64 " became %#" PRIx64 " and %#" PRIx64 "\n", level,
                        trial->ptes[level], qemu->ptes[level], rtl->ptes[level]);
        }
    }
}

/* Agreement says little unless every outcome came up, and a success at every level. */
static void require_variety(PagingMode mode, const Trial *trials, const Verdict *verdicts,
                            size_t count) {
    enum { FIRST_PAGE_FAULT = 12 };
    size_t translated = 0, page_faults = 0, updates = 0;
    uint64_t levels = 0;
    for (size_t i = 0; i < count; i++) {
        const uint64_t *before = trials[i].fresh ? trials[i].ptes : verdicts[i - 1].ptes;
        updates += memcmp(before, verdicts[i].ptes, sizeof verdicts[i].ptes) != 0;
        page_faults += verdicts[i].cause >= FIRST_PAGE_FAULT;
        translated += verdicts[i].cause == 0;
        for (size_t level = 0; level < TRIAL_LEVELS && verdicts[i].cause == 0; level++) {
            levels |= (uint64_t)((before[level] & (PTE_R | PTE_X)) != 0) << level;
        }
    }
    size_t access_faults = count - translated - page_faults;
    print_message("Sv%u: %zu accesses agree: %zu translated, %zu page faults, %zu access faults, "
                  "%zu PTEs updated\n",
                  mode_address_bits(mode), count, translated, page_faults, access_faults, updates);
    assert_int_equal(levels, low_mask(mode_levels(mode)));
    assert_true(page_faults > 0 && access_faults > 0 && updates > 0);
}

static void compare(unsigned core_shape, PagingMode mode) {
    MmuConfig config = shape_config(&core_shapes[core_shape]);
    assert_int_equal(config.mode, mode);
    size_t count = TRIALS_PER_TABLE * from_environment("QEMU_TABLES", TABLES_IN_A_SLICE);
    Trial *trials = NEW_ARRAY(Trial, count);
    Verdict *qemu = NEW_ARRAY(Verdict, count);
    Verdict *rtl = NEW_ARRAY(Verdict, count);
    Rng rng = {from_environment("QEMU_SEED", 1) << 2 | mode};
    for (size_t i = 0; i < count; i += TRIALS_PER_TABLE) {
        trials_invent(&rng, mode, &trials[i]);
    }
    trials_on_qemu(trials, count, qemu);
    trials_on_rtl(&config, getenv("QEMU_RTL"), trials, count, rtl);

    size_t differences = 0;
    for (size_t i = 0; i < count; i++) {
        if (memcmp(&qemu[i], &rtl[i], sizeof qemu[i]) != 0 && differences++ < DIFFERENCES_SHOWN) {
            show_difference(&trials[i], &qemu[i], &rtl[i]);
        }
    }
    if (differences > 0) {
        fail_msg("%zu of %zu accesses differ", differences, count);
    }
    require_variety(mode, trials, qemu, count);
    free(trials);
    free(qemu);
    free(rtl);
}

static void sv39_agrees(void **state) {
    (void)state;
    compare(SHAPE_STAMPS_IN_TLB, MODE_SV39);
}

static void sv48_agrees(void **state) {
    (void)state;
    compare(SHAPE_PLAIN, MODE_SV48);
}

static void sv57_agrees(void **state) {
    (void)state;
    compare(SHAPE_FULL, MODE_SV57);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(sv39_agrees),
        cmocka_unit_test(sv48_agrees),
        cmocka_unit_test(sv57_agrees),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
