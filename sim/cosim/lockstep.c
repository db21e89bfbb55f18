#include "sim/cosim/lockstep.h"

#include <inttypes.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

#include "model/base/alloc.h"
#include "model/base/text.h"
#include "sim/cosim/exercised.h"
#include "sim/cosim/history.h"
#include "sim/cosim/user_unit.h"
#include "sim/cosim/wave_layout.h"
#include "sim/cosim/wave_request.h"
#include "sim/output/notes.h"
#include "sim/system/files.h"

static const Field lockstep_fields[] = {
    FIELD(LockstepSettings, sim, CHOICE, "sim", "verilator|systemc", "verilator",
          .help = "what clocks the RTL"),
    FIELD(LockstepSettings, rtl, FILE, "rtl", "DIR",
          .help = "an edited copy of rtl/, in place of the built-in one"),
    FIELD(LockstepSettings, waves.path, FILE, "wave", "FILE",
          .help = "write a waveform, FILE.fst or FILE.vcd, and a GTKWave layout beside it"),
    FIELD(LockstepSettings, waves.from, COUNT, "wave-from", "N",
          .help = "the first reference in the waveform, from 1"),
    FIELD(LockstepSettings, waves.to, COUNT, "wave-to", "N",
          .help = "the last reference in the waveform", .least = 1),
};

const FieldTable lockstep_options = FIELD_TABLE("Co-simulation", LockstepSettings, lockstep_fields);

/* Flops start at random, the same on every run, so that one that misses its reset is caught. */
enum { POWER_ON_SEED = 1 };

typedef enum { WAVE_AHEAD, WAVE_OPEN, WAVE_OVER } WavePhase;

/* The model runs this many clocks, and then the RTL the same ones. Whatever comes between two
 * clocks of the RTL slows the RTL's own code too, so all that can be done ahead is. */
enum { CLOCKS_AHEAD = 64 };
_Static_assert(HISTORY_CYCLES % CLOCKS_AHEAD == 0, "see history_record");

struct Lockstep {
    MmuObserver observer;
    MmuConfig hardware;
    const char *simulator;
    const char *design_name;
    bool one_of_several;
    bool edited_rtl;
    Exercised exercised;
    RtlMmu *rtl;
    History *history;
    uint64_t cycles, reference, mismatches; /* as far as the RTL has come */
    uint64_t model_cycles;
    Expectation *expected[CLOCKS_AHEAD];

    WaveRequest wave;
    WavePhase phase;
    uint64_t first_wave_cycle;
};

static bool save_wave(Lockstep *lockstep, const char *path, const WaveLayout *layout,
                      Error *error) {
    uint64_t idle_cycles = layout->ends_in_mismatch ? WAVE_CYCLES_IN_VIEW : 0;
    return rtl_model_end_wave(rtl_mmu_model(lockstep->rtl), path, lockstep->wave.format,
                              idle_cycles, error) &&
           wave_layout_write(layout, path, error);
}

static bool close_window(Lockstep *lockstep, Error *error) {
    WaveLayout layout = {&lockstep->hardware, lockstep->first_wave_cycle,
                         .last_cycle = lockstep->cycles};
    lockstep->phase = WAVE_OVER;
    return save_wave(lockstep, lockstep->wave.path, &layout, error);
}

/* Opens or closes the waveform before a clock of `reference`. */
static bool follow_window(Lockstep *lockstep, uint64_t reference, Error *error) {
    if (lockstep->phase == WAVE_OPEN) {
        return reference <= lockstep->wave.last_reference || close_window(lockstep, error);
    }
    if (reference < lockstep->wave.first_reference) {
        return true;
    }
    lockstep->phase = WAVE_OPEN;
    lockstep->first_wave_cycle = lockstep->cycles + 1;
    return rtl_model_start_wave(rtl_mmu_model(lockstep->rtl), lockstep->first_wave_cycle, error);
}

/* A mismatch deserves its waveform even when the current directory is read-only. */
static bool find_room_for_mismatch(WaveRequest *wave, Error *error) {
    if (wave->path != NULL || access(".", W_OK) == 0) {
        return true;
    }
    const char *directory = directory_make_scratch(error);
    if (directory != NULL) {
        wave->mismatch_path = text_keep("%s/%s", directory, wave->mismatch_path);
    }
    return directory != NULL;
}

static void explain_mismatch(Lockstep *lockstep, Error *error) {
    char difference[sizeof error->message];
    memcpy(difference, error->message, sizeof difference);
    error_set(error, STATUS_MISMATCH,
              "mismatch at cycle %" PRIu64 ", reference %" PRIu64 " (%s):\n  %s\n",
              lockstep->cycles, lockstep->reference, lockstep->design_name, difference);

    WaveLayout layout = {&lockstep->hardware, .last_cycle = lockstep->cycles,
                         .ends_in_mismatch = true,
                         .differing_port = rtl_mmu_differing_port(lockstep->rtl)};
    Error failure;
    if ((lockstep->phase != WAVE_OPEN || close_window(lockstep, &failure)) &&
        find_room_for_mismatch(&lockstep->wave, &failure) &&
        history_replay(lockstep->history, &layout.first_cycle, &failure) &&
        save_wave(lockstep, lockstep->wave.mismatch_path, &layout, &failure)) {
        text_append(error->message, sizeof error->message,
                    "the waveform of cycles %" PRIu64 " to %" PRIu64 " is in %s",
                    layout.first_cycle, layout.last_cycle, lockstep->wave.mismatch_path);
    } else {
        text_append(error->message, sizeof error->message, "there is no waveform of it: %s",
                    failure.message);
    }
}

static bool catch_up(Lockstep *lockstep, Error *error) {
    const PastClock *clock = history_at(lockstep->history, lockstep->cycles + 1);
    for (; lockstep->cycles < lockstep->model_cycles; clock++) {
        if (__builtin_expect(lockstep->phase != WAVE_OVER, false)) {
            if (!follow_window(lockstep, clock->reference, error)) {
                return false;
            }
            rtl_mmu_label(lockstep->rtl, lockstep->cycles + 1, clock->reference, false);
        }
        const Expectation *expected = lockstep->expected[lockstep->cycles++ % CLOCKS_AHEAD];
        lockstep->reference = clock->reference;
        if (!rtl_mmu_check(lockstep->rtl, &clock->inputs, expected, error)) {
            lockstep->mismatches++;
            history_end_at(lockstep->history, lockstep->cycles);
            explain_mismatch(lockstep, error);
            return false;
        }
    }
    return true;
}

static bool on_clock(void *context, const Mmu *mmu, const MmuInputs *inputs,
                     const MmuOutputs *outputs, uint64_t reference, Error *error) {
    Lockstep *lockstep = context;
    if (lockstep->edited_rtl) {
        exercised_watch(&lockstep->exercised, &lockstep->hardware, inputs, outputs);
    }
    rtl_mmu_expect(lockstep->rtl, mmu, outputs,
                   lockstep->expected[lockstep->model_cycles++ % CLOCKS_AHEAD]);
    history_record(lockstep->history, lockstep->model_cycles, reference, inputs);
    return lockstep->model_cycles % CLOCKS_AHEAD != 0 || catch_up(lockstep, error);
}

static void announce_build(void) {
    note("building the RTL with Verilator; each configuration is built once and cached");
}

Lockstep *lockstep_create(const LockstepSettings *settings, const MachineConfig *design,
                          size_t position, size_t design_count, Error *error) {
    Lockstep *lockstep = NEW(Lockstep);
    lockstep->observer = (MmuObserver){on_clock, lockstep};
    lockstep->one_of_several = design_count > 1;
    lockstep->design_name =
        text_keep("policy %s, %" PRIu32 " frames, TLB policy %s%s", design->policy, design->frames,
                  design->tlbs[UNIT_DTLB].policy, machine_config_label(design).text);
    RtlMmuOptions options = {
        .rtl_directory = settings->rtl,
        .user_unit = user_unit_verilog(design->user_unit),
        .seed = POWER_ON_SEED,
        .simulator = settings->sim,
        .waves = true,
        .on_build = announce_build,
    };
    lockstep->edited_rtl = options.rtl_directory != NULL;
    lockstep->simulator = options.simulator == SIMULATOR_SYSTEMC ? "systemc" : "verilator";
    if (wave_request_make(&settings->waves, position, design_count, &lockstep->wave, error) &&
        machine_config_hardware(design, &lockstep->hardware, error)) {
        lockstep->rtl = rtl_mmu_create(&lockstep->hardware, &options, error);
    }
    if (lockstep->rtl == NULL) {
        lockstep_destroy(lockstep);
        return NULL;
    }
    for (size_t i = 0; i < CLOCKS_AHEAD; i++) {
        lockstep->expected[i] = rtl_mmu_new_expectation(lockstep->rtl);
    }
    lockstep->history = history_create(lockstep->rtl);
    lockstep->phase = lockstep->wave.path != NULL ? WAVE_AHEAD : WAVE_OVER;
    return lockstep;
}

const MmuObserver *lockstep_observer(Lockstep *lockstep) {
    return &lockstep->observer;
}

static void announce_wave(const Lockstep *lockstep) {
    const char *layout = wave_layout_path(lockstep->wave.path);
    if (lockstep->one_of_several) {
        note("each design has its own waveform, numbered as the results are");
        note("wrote %s (%s); open %s in GTKWave", lockstep->wave.path, lockstep->design_name,
             layout);
    } else {
        note("wrote %s; open %s in GTKWave", lockstep->wave.path, layout);
    }
}

/* A trace leaves much of the MMU idle, and "0 mismatches" must not vouch for an edit there. */
static void announce_unexercised(const Lockstep *lockstep) {
    char *lacks = exercised_lacks(&lockstep->exercised, &lockstep->hardware);
    if (*lacks != '\0') {
        note("the RTL matched (%s), but this trace did not exercise:%s\n"
             "random traffic does: run `mmusim verify --rtl DIR`",
             lockstep->design_name, lacks);
    }
    free(lacks);
}

bool lockstep_finish(Lockstep *lockstep, Result *result, Error *error) {
    if (!catch_up(lockstep, error)) {
        return false;
    }
    if (lockstep->phase == WAVE_AHEAD) {
        return FAIL(error, STATUS_INPUT,
                    "--wave-from %" PRIu64 " is after the last reference, %" PRIu64,
                    lockstep->wave.first_reference, lockstep->reference);
    }
    if (lockstep->phase == WAVE_OPEN && !close_window(lockstep, error)) {
        return false;
    }
    if (lockstep->wave.path != NULL) {
        announce_wave(lockstep);
    }
    if (lockstep->edited_rtl) {
        announce_unexercised(lockstep);
    }
    result->sim = text_intern(lockstep->simulator);
    result->cycles_compared = lockstep->cycles;
    result->mismatches = lockstep->mismatches;
    return true;
}

void lockstep_destroy(Lockstep *lockstep) {
    for (size_t i = 0; i < CLOCKS_AHEAD; i++) {
        free(lockstep->expected[i]);
    }
    history_destroy(lockstep->history);
    rtl_mmu_destroy(lockstep->rtl);
    free(lockstep);
}
