#include "tests/units/support/unit_lockstep.h"

#include <inttypes.h>
#include <stdlib.h>
#include <string.h>

#include "model/base/alloc.h"
#include "model/base/bits.h"
#include "tests/units/support/rig.h"
#include "tests/units/support/stimulus.h"
#include "tests/units/support/variants.h"

enum { CLOCKS = 3000, CLOCKS_PER_RESET = 1000 };

/* 67 entries take a row of the twins past one word. */
static const Shape shapes[] = {{1, 1, 2},  {2, 1, 1},  {3, 1, 3}, {8, 1, 4}, {13, 1, 4},
                               {64, 1, 7}, {67, 1, 0}, {4, 2, 0}, {5, 3, 3}};

typedef struct {
    Unit *twin;
    Stimulus stimulus;
    UnitInputs inputs;
    bool reset, answered;
    uint64_t victims;
    uint32_t *state, *old_state;
} Lane;

static bool agree(const char *signal, uint64_t model, uint64_t rtl, Error *error) {
    return model == rtl ||
           FAIL(error, STATUS_MISMATCH, "%s is %#" PRIx64 " in the model, %#" PRIx64 " in the RTL",
                signal, model, rtl);
}

static bool compare_outputs(Lane *lane, UnitOutputs rtl, Error *error) {
    UnitOutputs model = unit_outputs(lane->twin, &lane->inputs);
    lane->answered = model.victim_valid;
    lane->victims += model.victim_valid;
    return agree("victim_valid", model.victim_valid, rtl.victim_valid, error) &&
           agree("victim", model.victim, rtl.victim, error) &&
           agree("overflow", model.overflow, rtl.overflow, error) &&
           agree("value", model.value, rtl.value, error);
}

static bool explain_state(const Lane *lane, const uint32_t *rtl, Error *error) {
    StateLayout layout = {0};
    unit_lay_out(lane->twin, &layout);
    *error = (Error){.status = STATUS_MISMATCH};
    state_explain(&layout, lane->state, rtl, "the state", error->message, sizeof error->message);
    return false;
}

/* Also holds the twin's count of toggles to the changes in the RTL's flops. */
static bool clock_and_compare_state(Lane *lane, const uint32_t *rtl, Error *error) {
    size_t words = unit_state_words(&lane->twin->config);
    uint64_t toggles_before = lane->twin->toggles;
    if (lane->reset) {
        unit_reset(lane->twin);
    } else {
        unit_clock(lane->twin, &lane->inputs);
    }
    memset(lane->state, 0, words * sizeof(uint32_t));
    unit_pack_state(lane->twin, lane->state);
    uint64_t changes = 0;
    for (size_t word = 0; word < words; word++) {
        if (lane->state[word] != rtl[word]) {
            return explain_state(lane, rtl, error);
        }
        changes += count_ones(rtl[word] ^ lane->old_state[word]);
        lane->old_state[word] = rtl[word];
    }
    return agree("the number of toggles", lane->twin->toggles - toggles_before,
                 lane->reset ? 0 : changes, error);
}

static bool blame(const Lane *lane, uint64_t clock, Error *error) {
    char name[128];
    unit_variant_name(&lane->twin->config, name, sizeof name);
    error_prefix(error, "%s, clock %" PRIu64, name, clock);
    return false;
}

static bool run_clock(Rig *rig, Lane *lanes, size_t count, uint64_t clock, Error *error) {
    for (size_t i = 0; i < count; i++) {
        Lane *lane = &lanes[i];
        lane->inputs = stimulus_next(&lane->stimulus, &lane->twin->config, lane->answered);
        lane->reset = clock == 0 || rng_below(&lane->stimulus.rng, CLOCKS_PER_RESET) == 0;
        rig_drive(rig, i, &lane->inputs, lane->reset);
    }
    if (!rig_settle(rig, error)) {
        return false;
    }
    for (size_t i = 0; clock > 0 && i < count; i++) {
        if (!compare_outputs(&lanes[i], rig_outputs(rig, i), error)) {
            return blame(&lanes[i], clock, error);
        }
    }
    if (!rig_clock(rig, error)) {
        return false;
    }
    for (size_t i = 0; i < count; i++) {
        if (!agree("the width of the state", unit_state_bits(&lanes[i].twin->config),
                   rig_state_bits(rig, i), error) ||
            !clock_and_compare_state(&lanes[i], rig_state(rig, i), error)) {
            return blame(&lanes[i], clock, error);
        }
    }
    return true;
}

bool unit_lockstep(const char *rtl_directory, UnitLockstepTotals *totals, Error *error) {
    size_t count;
    UnitConfig *configs = unit_variants(shapes, COUNT_OF(shapes), &count);
    Lane *lanes = NEW_ARRAY(Lane, count);
    for (size_t i = 0; i < count; i++) {
        lanes[i] = (Lane){
            .twin = unit_create(&configs[i]),
            .stimulus.rng = {i},
            .state = NEW_ARRAY(uint32_t, unit_state_words(&configs[i])),
            .old_state = NEW_ARRAY(uint32_t, unit_state_words(&configs[i])),
        };
    }
    Rig *rig = rig_create(rtl_directory, configs, count, error);
    bool ok = rig != NULL;
    for (uint64_t clock = 0; ok && clock < CLOCKS; clock++) {
        ok = run_clock(rig, lanes, count, clock, error);
    }
    *totals = (UnitLockstepTotals){.configurations = count, .fewest_victims = UINT64_MAX};
    for (size_t i = 0; i < count; i++) {
        if (lanes[i].victims < totals->fewest_victims) {
            totals->fewest_victims = lanes[i].victims;
        }
        unit_destroy(lanes[i].twin);
        free(lanes[i].state);
        free(lanes[i].old_state);
    }
    if (rig != NULL) {
        rig_destroy(rig);
    }
    free(lanes);
    free(configs);
    return ok;
}
