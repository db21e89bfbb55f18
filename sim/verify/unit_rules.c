#include <inttypes.h>
#include <stdlib.h>
#include <string.h>

#include "model/base/alloc.h"
#include "model/base/rng.h"
#include "model/base/text.h"
#include "sim/cosim/user_twin.h"
#include "sim/cosim/wave_layout.h"
#include "sim/verify/unit_checks.h"
#include "sim/verify/watchdog.h"

/* Each round takes one more of the liberties that hardware has and `run` never uses, so the first
 * round to fail names the rule. */
typedef enum { ROUND_RESET, ROUND_IDLE, ROUND_NOISE, ROUND_TICK, ROUNDS } Round;

static const char *const rules[ROUNDS] = {
    "reset every flop whose value matters; the answer depends on power-on values, or on what came "
    "before the last reset",
    "change no state on a clock with no command, except to abandon a search; the answer depends on "
    "such clocks",
    "ignore index_i and set_i where a command is not about them; the answer depends on their "
    "values during a request or a tick",
    "when a tick comes with a touch or fill, act as if it came on the next clock; the answer "
    "depends on which of the two it was",
};

/* The bench's ports. Those from CYCLE to EXPECTED_VICTIM are for waveforms alone. */
#define EACH_PORT(X)                                   \
    X(CLOCK, "input", "clk_i", 1)                      \
    X(CYCLE, "input", "cycle", 32)                     \
    X(MISMATCH, "input", "mismatch", 1)                \
    X(EXPECTED_VALID, "input", "expected_valid", 1)    \
    X(EXPECTED_VICTIM, "input", "expected_victim", 32) \
    X(VALID, "output", "victim_valid_o", 1)            \
    X(VICTIM, "output", "victim_o", 32)                \
    X(REQUEST, "input", "victim_request_i", 1)         \
    X(RESET, "input", "rst_ni", 1)                     \
    X(TOUCH, "input", "touch_i", 1)                    \
    X(FILL, "input", "fill_i", 1)                      \
    X(INVALIDATE, "input", "invalidate_i", 1)          \
    X(TICK, "input", "tick_i", 1)                      \
    X(SET, "input", "set_i", 32)                       \
    X(INDEX, "input", "index_i", 32)

#define ENUMERATOR(id, direction, name, bits) id,
#define DIRECTION(id, direction, name, bits) direction,
#define DESCRIPTION(id, direction, name, bits) {name, bits, NULL},

typedef enum { EACH_PORT(ENUMERATOR) PORTS } PortId;

static const char *const directions[PORTS] = {EACH_PORT(DIRECTION)};
static const RtlPort bench_ports[PORTS] = {EACH_PORT(DESCRIPTION)};

typedef struct {
    UnitTrial *trial;
    const char *bench;
    Round round;
    Rng rng;
    RtlModel *model; /* gets every clock */
    const RtlPort *ports[PORTS];
    Unit *twin; /* gets the commands */
    bool *held; /* the owner's valid bits */
    UnitInputs in;
    uint64_t waited; /* clocks of the search in progress */
} Episode;

static const char *bench_verilog(const UnitConfig *config) {
    char text[2048] = "module unit_bench (\n";
    for (PortId id = 0; id < PORTS; id++) {
        text_append(text, sizeof text, "    %s %s%s%s\n", directions[id],
                    bench_ports[id].bits > 1 ? "[31:0] " : "", bench_ports[id].name,
                    id + 1 < PORTS ? "," : "");
    }
    text_append(text, sizeof text,
                ");\n  replace_user #(.Entries(%" PRIu32 "), .Sets(%" PRIu32
                ")) unit (.clk_i(clk_i)",
                config->entries, config->sets);
    for (PortId id = VALID; id < PORTS; id++) {
        text_append(text, sizeof text, ", .%s(%s)", bench_ports[id].name, bench_ports[id].name);
    }
    return text_keep("%s);\nendmodule\n", text);
}

static bool chance(Episode *episode, uint64_t one_in) {
    return rng_below(&episode->rng, one_in) == 0;
}

static uint32_t below(Episode *episode, uint32_t bound) {
    return (uint32_t)rng_below(&episode->rng, bound);
}

/* Long enough to fill the unit many times over. */
static uint64_t cycles_of_episode(const UnitConfig *config) {
    return 500 + 40 * (uint64_t)config->entries * config->sets;
}

/* As an owner would: a free entry is filled before a victim is asked for, and only the tracker,
 * which has one set, invalidates. */
static UnitInputs draw_command(Episode *episode) {
    const UnitConfig *config = episode->trial->config;
    UnitInputs in = {.set = below(episode, config->sets), .index = below(episode, config->entries)};
    bool *held = episode->held + (size_t)in.set * config->entries;
    uint32_t draw = below(episode, 16);
    if (draw < 4 && episode->round >= ROUND_IDLE) {
        return in;
    }
    if (draw == 4) {
        in.tick = true;
    } else if (draw == 5 && config->sets == 1 && held[in.index]) {
        in.invalidate = true;
    } else if (draw < 12 && held[in.index]) {
        in.touch = true;
    } else {
        const bool *free_entry = memchr(held, false, config->entries);
        in.fill = free_entry != NULL;
        in.victim_request = !in.fill;
        in.index = in.fill ? (uint32_t)(free_entry - held) : in.index;
    }
    if (episode->round < ROUND_NOISE && (in.tick || in.victim_request)) {
        in.index = 0;
        in.set = in.tick ? 0 : in.set;
    }
    in.tick |= episode->round >= ROUND_TICK && (in.touch || in.fill) && chance(episode, 4);
    return in;
}

static void drive(Episode *episode) {
    /* Only early on, or a search that would never end would always be abandoned first. */
    bool abandons = episode->waited > 0 && episode->waited <= episode->trial->config->entries &&
                    chance(episode, 8 * (uint64_t)episode->trial->config->entries);
    if (episode->waited > 0 && !abandons) {
        return;
    }
    /* The twin gives its module a clock with no command after each search. */
    bool rests = episode->in.victim_request && (abandons || episode->round < ROUND_IDLE);
    episode->in = rests ? (UnitInputs){0} : draw_command(episode);
}

static bool present(Episode *episode, bool reset, UnitOutputs expected, Error *error) {
    const UnitInputs *in = &episode->in;
    const uint64_t values[PORTS] = {
        [CYCLE] = episode->trial->cycle,
        [EXPECTED_VALID] = expected.victim_valid,
        [EXPECTED_VICTIM] = expected.victim,
        [REQUEST] = in->victim_request,
        [RESET] = !reset,
        [TOUCH] = in->touch,
        [FILL] = in->fill,
        [INVALIDATE] = in->invalidate,
        [TICK] = in->tick,
        [SET] = in->set,
        [INDEX] = in->index,
    };
    for (PortId id = CYCLE; id < PORTS; id++) {
        if (id != VALID && id != VICTIM) {
            rtl_port_write(episode->ports[id], values[id]);
        }
    }
    return rtl_model_settle(episode->model, error);
}

static const char *answer_text(bool valid, uint64_t victim) {
    return valid ? text_keep("victim %" PRIu64, victim) : "no victim yet";
}

static bool judge(Episode *episode, UnitOutputs expected, Error *error) {
    if (episode->twin->failure != NULL) {
        return FAIL(error, STATUS_MISMATCH, "%s", episode->twin->failure);
    }
    bool valid = rtl_port_read(episode->ports[VALID]);
    uint64_t victim = valid ? rtl_port_read(episode->ports[VICTIM]) : 0;
    return !episode->in.victim_request ||
           (valid == expected.victim_valid && victim == expected.victim) ||
           FAIL(error, STATUS_MISMATCH,
                "the rule: %s\n  set %" PRIu32 " gives %s, and %s after the same commands alone",
                rules[episode->round], episode->in.set, answer_text(valid, victim),
                answer_text(expected.victim_valid, expected.victim));
}

/* A new twin has no past, and all its flops were 0 at power-on. */
static bool reset_both(Episode *episode, Error *error) {
    const UnitConfig *config = episode->trial->config;
    unit_destroy(episode->twin);
    episode->twin = unit_create(config);
    memset(episode->held, false, (size_t)config->entries * config->sets);
    episode->in = (UnitInputs){0};
    episode->waited = 0;
    return present(episode, true, (UnitOutputs){0}, error) &&
           rtl_model_clock(episode->model, error);
}

static bool run_cycle(Episode *episode, Error *error) {
    drive(episode);
    const UnitInputs *in = &episode->in;
    UnitOutputs expected = unit_outputs(episode->twin, in);
    if (!present(episode, false, expected, error) || !judge(episode, expected, error)) {
        return false;
    }
    unit_clock(episode->twin, in);
    episode->waited = in->victim_request && !expected.victim_valid ? episode->waited + 1 : 0;
    if (in->fill || in->invalidate || expected.victim_valid) {
        uint32_t entry = expected.victim_valid ? expected.victim : in->index;
        episode->held[(size_t)in->set * episode->trial->config->entries + entry] = in->fill;
    }
    return rtl_model_clock(episode->model, error);
}

static bool write_wave(Episode *episode, Error *error) {
    UnitTrial *trial = episode->trial;
    rtl_port_write(episode->ports[MISMATCH], true);
    rtl_model_clock(episode->model, error); /* RTL that has stopped may do so again */
    WaveLayout layout = {NULL, 1, trial->cycle, .ends_in_mismatch = true};
    return rtl_model_end_wave(episode->model, trial->wave, trial->format, WAVE_CYCLES_IN_VIEW,
                              error) &&
           wave_layout_write_ports(&layout, bench_ports, PORTS, trial->wave, error);
}

/* From power-on, with a second reset half way. It runs on a copy, so it can be run again. */
static bool run_episode(Episode episode, bool records, Error *error) {
    UnitTrial *trial = episode.trial;
    const UnitConfig *config = trial->config;
    RtlBuild build = {&((const UserKind *)config->kind)->sources, "unit_bench", episode.bench,
                      .waves = true, .quick_build = true};
    episode.model = rtl_model_create(&build, 1 + (int)below(&episode, INT32_MAX), error);
    if (episode.model == NULL) {
        return false;
    }
    for (PortId id = 0; id < PORTS; id++) {
        episode.ports[id] = rtl_model_port(episode.model, bench_ports[id].name, error);
    }
    episode.held = NEW_ARRAY(bool, (size_t)config->entries * config->sets);
    records = records && rtl_model_start_wave(episode.model, 1, &trial->unwritten);
    uint64_t length = cycles_of_episode(config);
    uint64_t next_reset = 0;
    unsigned resets = 0;
    bool passed = true;
    for (trial->cycle = 0;
         passed && (resets < 2 || trial->cycle < next_reset || episode.waited > 0);) {
        bool resets_now = trial->cycle >= next_reset && episode.waited == 0;
        watchdog_feed(++trial->cycle);
        passed = resets_now ? reset_both(&episode, error) : run_cycle(&episode, error);
        resets += resets_now;
        next_reset = resets_now ? trial->cycle + length : next_reset;
    }
    trial->wrote_wave = records && !passed && write_wave(&episode, &trial->unwritten);
    unit_destroy(episode.twin);
    rtl_model_destroy(episode.model);
    free(episode.held);
    return passed;
}

bool unit_check_rules(UnitTrial *trial, Error *error) {
    Unit *built = unit_create(trial->config);
    bool passed = built->failure == NULL || FAIL(error, STATUS_INPUT, "%s", built->failure);
    unit_destroy(built);
    Rng seeds = {trial->seed};
    for (Round round = 0; passed && round < ROUNDS; round++) {
        uint64_t until = trial->cycles_run + trial->cycles / ROUNDS;
        do {
            Episode episode = {trial, bench_verilog(trial->config), round,
                               .rng = {rng_next(&seeds)}};
            passed = run_episode(episode, false, error);
            trial->cycles_run += trial->cycle;
            if (!passed && error->status == STATUS_MISMATCH && trial->wave != NULL) {
                run_episode(episode, true, &(Error){0});
            }
        } while (passed && trial->cycles_run < until);
    }
    return passed;
}
