/* The layout of replacement state: its names in a mismatch, and the mirror that follows it. */
#include <string.h>

#include "model/base/alloc.h"
#include "model/mmu/wires.h"
#include "model/replace/counters.h"
#include "model/replace/fast/state_mirror.h"
#include "model/replace/pair_order.h"
#include "sim/cosim/rtl_mmu.h"
#include "sim/verify/shapes.h"
#include "sim/verify/traffic.h"
#include "tests/support/testing.h"
#include "tests/units/support/stimulus.h"

enum { MOST_WORDS = 512, LINE = 512 };

static Error error;

static void explain(const StateLayout *layout, const uint32_t *rtl, const char *place, char *text) {
    uint32_t model[MOST_WORDS] = {0};
    state_pack(layout, model);
    state_explain(layout, model, rtl, place, text, LINE);
}

/* Each bit belongs to one register, and each register has a name of its own. */
static void assert_covers(const StateLayout *layout, uint64_t state_bits) {
    uint64_t bits = 0;
    for (size_t i = 0; i < layout->count; i++) {
        bits += state_field_bits(&layout->fields[i]);
    }
    assert_int_equal(bits, state_bits);
    assert_true(bits <= 32 * (uint64_t)MOST_WORDS);

    uint32_t rtl[MOST_WORDS] = {0};
    state_pack(layout, rtl);
    char(*lines)[LINE] = alloc_zeroed(bits + 1, LINE);
    for (uint64_t bit = 0; bit < bits; bit++) {
        rtl[bit / 32] ^= 1U << bit % 32;
        explain(layout, rtl, "here", lines[bit]);
        rtl[bit / 32] ^= 1U << bit % 32;
        assert_contains(lines[bit], ": model ");
        assert_lacks(lines[bit], "\n");
        for (uint64_t other = 0; other < bit; other++) {
            assert_string_not_equal(lines[bit], lines[other]);
        }
    }
    free(lines);
}

/* The size is entries, then sets. */
static Unit *laid_out_unit(const UnitKind *kind, const uint32_t size[2], StateLayout *layout) {
    UnitConfig config;
    assert_done(unit_config_parse(kind->name, size[0], size[1], 1, NULL, &config, &error), error);
    Unit *unit = unit_create(&config);
    unit_lay_out(unit, layout);
    return unit;
}

static void every_layout_covers_exactly_its_state_bits(void **state) {
    (void)state;
    static const uint32_t sizes[][2] = {{1, 1}, {1, 2}, {2, 1}, {5, 3}, {8, 1}};
    for (const UnitKind *const *kind = unit_kinds; *kind != NULL; kind++) {
        for (size_t i = 0; i < COUNT_OF(sizes); i++) {
            StateLayout layout = {0};
            Unit *unit = laid_out_unit(*kind, sizes[i], &layout);
            assert_covers(&layout, unit_state_bits(&unit->config));
            unit_destroy(unit);
        }
    }
    for (unsigned number = 0; number < CHOSEN_SHAPES; number++) {
        Shape shape = shape_numbered(number);
        MmuConfig config = shape_config(&shape);
        Mmu *mmu = mmu_create(&config);
        for (UnitId id = 0; id < UNIT_COUNT; id++) {
            StateLayout layout = {0};
            mmu_lay_out(mmu, id, &layout);
            assert_covers(&layout, mmu_state_bits(&config, id));
        }
        mmu_destroy(mmu);
    }
}

/* The twin takes an event that the RTL, just reset, does not. */
static void assert_event_named(const char *policy, uint32_t entries, UnitInputs event,
                               const char *expected) {
    UnitConfig config;
    assert_done(unit_config_parse(policy, entries, 3, 1, NULL, &config, &error), error);
    Unit *unit = unit_create(&config);
    uint32_t rtl[MOST_WORDS] = {0};
    unit_pack_state(unit, rtl);
    unit_clock(unit, &event);
    StateLayout layout = {0};
    unit_lay_out(unit, &layout);
    char text[LINE] = "";
    explain(&layout, rtl, "TLB", text);
    assert_contains(text, expected);
    unit_destroy(unit);
}

static void each_unit_names_the_register_that_an_event_wrote(void **state) {
    (void)state;
    static const char *const cases[][2] = {
        {"lru-matrix", "TLB, set 2, lru-matrix row 1: model 0b1101, RTL 0b0000"},
        {"lru-triangle", "TLB, set 2, lru-triangle row 2: model 0b10, RTL 0b00\n"
                         "  TLB, set 2, lru-triangle row 3: model 0b010, RTL 0b000"},
        {"lru-rank", "TLB, set 2, lru-rank rank of entry 1: model 0, RTL 2"},
        {"lru-stack", "TLB, set 2, lru-stack entry at position 0: model 1, RTL 3"},
        {"lru-counter", "TLB, set 2, lru-counter stamp of entry 1: model 1, RTL 0\n"
                        "  TLB, lru-counter clock: model 1, RTL 0"},
        {"lru-instruction", "TLB, set 2, lru-instruction newest: model 1, RTL 0"},
        {"aging:bits=4", "TLB, set 2, aging age of entry 1: model 16, RTL 0"},
        {"lfu", "TLB, set 2, lfu count of entry 1: model 1, RTL 0"},
        {"mfu", "TLB, set 2, mfu count of entry 1: model 1, RTL 0"},
        {"clock", "TLB, set 2, clock R bit of entry 1: model 1, RTL 0"},
        {"refbit", "TLB, set 2, refbit R bit of entry 1: model 1, RTL 0"},
        {"plru", "TLB, set 2, plru node 1: model 1, RTL 0"},
        {"srrip", "TLB, set 2, srrip interval of entry 1: model 2, RTL 3"},
    };
    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        assert_event_named(cases[i][0], 4, (UnitInputs){.fill = true, .set = 2, .index = 1},
                           cases[i][1]);
    }
    UnitInputs search = {.victim_request = true, .set = 1};
    assert_event_named("fifo", 4, (UnitInputs){.fill = true, .set = 1},
                       "TLB, set 1, fifo oldest: model 1, RTL 0");
    assert_event_named("clock", 4, search, "TLB, set 1, clock hand: model 1, RTL 0");
    assert_event_named("lfu", 4, search, "TLB, lfu cursor: model 1, RTL 0");
    assert_event_named("random", 4, search, "TLB, random LFSR: model 0b");
}

static void a_long_row_shows_its_columns_and_many_rows_their_number(void **state) {
    (void)state;
    UnitInputs invalidate = {.invalidate = true, .index = 66};
    assert_event_named("lru-matrix", 67, invalidate,
                       "TLB, set 0, lru-matrix row 2, columns 66 to 64: model 0b100, RTL 0b000\n"
                       "  TLB: 66 registers differ in all");
}

static void assert_tracker_named(Mmu *mmu, const char *expected) {
    uint32_t rtl[MOST_WORDS] = {0};
    Mmu *sound = mmu_create(&mmu->config);
    mmu_pack_state(sound, UNIT_TRACKER, rtl);
    StateLayout layout = {0};
    mmu_lay_out(mmu, UNIT_TRACKER, &layout);
    char text[LINE] = "";
    explain(&layout, rtl, "tracker", text);
    assert_string_equal(text, expected);
    mmu_destroy(sound);
    mmu_destroy(mmu);
}

#define ASSERT_PLANTED(shape, member, value, expected)        \
    do {                                                      \
        MmuConfig config = shape_config(&core_shapes[shape]); \
        Mmu *mmu = mmu_create(&config);                       \
        mmu->member = value;                                  \
        assert_tracker_named(mmu, "tracker, " expected);      \
    } while (0)

static void each_part_of_a_tracker_is_named(void **state) {
    (void)state;
    ASSERT_PLANTED(SHAPE_LIST_IN_SRAM, tracker.list.queue.frames[2], 5,
                   "touch queue frame in slot 2: model 5, RTL 0");
    ASSERT_PLANTED(SHAPE_LIST_IN_SRAM, tracker.list.list.oldest, 6, "list oldest: model 6, RTL 0");
    ASSERT_PLANTED(SHAPE_LIST_IN_MEMORY, tracker.list.rdata, 3, "list rdata: model 3, RTL 0");
    ASSERT_PLANTED(SHAPE_LOG, tracker.log.count, 4, "log count: model 4, RTL 0");
    ASSERT_PLANTED(SHAPE_STAMPS_IN_SRAM, tracker.stamps.cursor, 7,
                   "SRAM stamps cursor: model 7, RTL 0");
    ASSERT_PLANTED(SHAPE_REGISTERED, tracker.stage.frame, 2, "touch stage frame: model 2, RTL 0");
    ASSERT_PLANTED(SHAPE_STAMPS_IN_TLB, tracker.writer.full, true,
                   "stamp writer full: model 1, RTL 0");
    ASSERT_PLANTED(SHAPE_STAMPS_IN_TLB, stamps[UNIT_DTLB].stamps[4], 99,
                   "DTLB stamp of entry 4: model 99, RTL 0");
    ASSERT_PLANTED(SHAPE_ARRAYS, stamps[UNIT_DTLB_HUGE].unwritten[0], 8,
                   "huge-page DTLB unwritten bit of entry 3: model 1, RTL 0");
    ASSERT_PLANTED(SHAPE_LOG, tracker.log.count, 1U << 20,
                   "a value in the model is too wide for its register");
}

static void lockstep_names_the_level_or_pin_that_differs(void **state) {
    (void)state;
    MmuConfig config = shape_config(&core_shapes[SHAPE_FULL]);
    RtlMmu *rtl = rtl_mmu_create(&config, &(RtlMmuOptions){.seed = 1, .quick_build = true}, &error);
    assert_done(rtl != NULL, error);
    Mmu *mmu = mmu_create(&config);
    MmuInputs inputs = {.rst_n = 1};
    MmuOutputs outputs;
    mmu_outputs(mmu, &inputs, &outputs);
    assert_done(rtl_mmu_compare(rtl, mmu, &inputs, &outputs, &error), error);

    ((PairOrder *)mmu->tracker.unit)->newer[3] = 6;
    tlb_use(&mmu->tlbs[UNIT_ITLB], 0, 1, false);
    counters_write(mmu->tlbs[UNIT_DTLB].unit, 5, 300);
    tlb_use(&mmu->tlbs[UNIT_L2TLB], 3, 4, false);
    assert_false(rtl_mmu_compare(rtl, mmu, &inputs, &outputs, &error));
    assert_string_equal(error.message,
                        "tracker, lru-matrix row 3: model 0b00110, RTL 0b00000\n"
                        "  ITLB, plru node 1: model 1, RTL 0\n"
                        "  ITLB, plru node 2: model 1, RTL 0\n"
                        "  DTLB, set 1, lru-counter stamp of entry 2: model 300, RTL 0\n"
                        "  L2 TLB, set 3, aging age of entry 4: model 16, RTL 0");
    assert_string_equal(rtl_mmu_differing_port(rtl), "tracker_state_o");
    mmu_destroy(mmu);

    /* A new model, perhaps at the same address, has none of that; and each pin counts alone. */
    mmu = mmu_create(&config);
    assert_done(rtl_mmu_compare(rtl, mmu, &inputs, &outputs, &error), error);
#define PLANT(field, port, bits)                                        \
    outputs.field ^= 1;                                                 \
    assert_false(rtl_mmu_compare(rtl, mmu, &inputs, &outputs, &error)); \
    assert_string_equal(rtl_mmu_differing_port(rtl), #port);            \
    outputs.field ^= 1;
    MMU_OUTPUT_PINS(PLANT)
    mmu_destroy(mmu);
    rtl_mmu_destroy(rtl);
}

static void assert_mirrored(StateMirror *mirror, const StateLayout *layout, uint64_t bits) {
    uint32_t packed[MOST_WORDS] = {0};
    uint32_t mirrored[MOST_WORDS] = {0};
    assert_true(bits <= 32 * (uint64_t)MOST_WORDS);
    memset(mirrored, 0xff, (bits + 31) / 32 * sizeof *mirrored);
    state_pack(layout, packed);
    state_mirror_pack(mirror, mirrored);
    assert_true(memcmp(mirrored, packed, sizeof packed) == 0);
}

static void a_mirror_follows_each_unit(void **state) {
    (void)state;
    static const uint32_t sizes[][2] = {{1, 2}, {4, 16}, {13, 3}, {32, 1}, {64, 1}, {67, 2}};
    for (const UnitKind *const *kind = unit_kinds; *kind != NULL; kind++) {
        for (size_t i = 0; i < COUNT_OF(sizes); i++) {
            StateLayout layout = {0};
            Unit *unit = laid_out_unit(*kind, sizes[i], &layout);
            StateMirror *mirror = state_mirror_create(&layout);
            Stimulus stimulus = {.rng = {i}};
            bool answered = false;
            for (int clock = 0; clock < 1000; clock++) {
                UnitInputs inputs = stimulus_next(&stimulus, &unit->config, answered);
                answered = unit_outputs(unit, &inputs).victim_valid;
                unit_clock(unit, &inputs);
                assert_mirrored(mirror, &layout, unit_state_bits(&unit->config));
            }
            state_mirror_destroy(mirror);
            unit_destroy(unit);
        }
    }
}

static bool check_tracker(void *context, const Mmu *mmu, const MmuInputs *inputs,
                          const MmuOutputs *outputs, uint64_t reference, Error *failure) {
    (void)inputs, (void)outputs, (void)reference, (void)failure;
    StateMirror **mirror = context;
    StateLayout layout = {0};
    mmu_lay_out(mmu, UNIT_TRACKER, &layout);
    *mirror = *mirror != NULL ? *mirror : state_mirror_create(&layout);
    assert_mirrored(*mirror, &layout, mmu_state_bits(&mmu->config, UNIT_TRACKER));
    return true;
}

static void a_mirror_follows_each_tracker(void **state) {
    (void)state;
    static const Shape wide = {
        .itlb = {3}, .dtlb = {70}, .tracker = {8, 0, "lru-counter:bits=9:store=tlb"}};
    for (unsigned number = 0; number <= CHOSEN_SHAPES; number++) {
        Shape shape = number < CHOSEN_SHAPES ? shape_numbered(number) : wide;
        MmuConfig config = shape_config(&shape);
        StateMirror *mirror = NULL;
        assert_done(traffic_run(&config, 1, 5000, &(MmuObserver){check_tracker, &mirror},
                                &(TrafficCounts){0}, &error),
                    error);
        state_mirror_destroy(mirror);
    }
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(every_layout_covers_exactly_its_state_bits),
        cmocka_unit_test(each_unit_names_the_register_that_an_event_wrote),
        cmocka_unit_test(a_long_row_shows_its_columns_and_many_rows_their_number),
        cmocka_unit_test(each_part_of_a_tracker_is_named),
        cmocka_unit_test(lockstep_names_the_level_or_pin_that_differs),
        cmocka_unit_test(a_mirror_follows_each_unit),
        cmocka_unit_test(a_mirror_follows_each_tracker),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
