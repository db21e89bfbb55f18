#include "sim/cosim/rtl_mmu.h"

#include <inttypes.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "model/base/alloc.h"
#include "model/base/text.h"
#include "sim/cosim/harness.h"
#include "sim/cosim/pin_table.h"

_Static_assert(__BYTE_ORDER__ == __ORDER_LITTLE_ENDIAN__, "state is compared as bytes");

#define PIN_POINTER(field, port, bits) uint64_t *field;

typedef struct {
    const uint8_t *value;
    uint64_t bits; /* 0: the unit is absent or keeps nothing, and the port must read 0 */
    uint32_t *expected;
    size_t bytes;
    const Mmu *packed; /* whose state `expected` holds, for as long as it has these toggles */
    uint64_t toggles;
} StatePort;

struct RtlMmu {
    RtlModel *model;
    struct {
        MMU_INPUT_PINS(PIN_POINTER)
        MMU_OUTPUT_PINS(PIN_POINTER)
    } pins;
    StatePort state[UNIT_COUNT];
    uint64_t *cycle, *reference;
    uint64_t *mismatch;
    Mmu *kernel_model; /* under SystemC: a cycle model that the kernel clocks from the signals */

    /* For the hooks of the clock in progress. */
    const Mmu *expected_model;
    const MmuOutputs *expected_outputs;
    MmuOutputs *sampled;
    const char *differing_port;
    Error *error;
};

/* The harness declares every name that is asked for here. */
static void *port_value(const RtlMmu *rtl, const char *name) {
    Error unused;
    return rtl_model_port(rtl->model, name, &unused)->value;
}

static void connect_pins(RtlMmu *rtl) {
#define CONNECT(field, port, bits) rtl->pins.field = port_value(rtl, #port);
    MMU_INPUT_PINS(CONNECT)
    MMU_OUTPUT_PINS(CONNECT)
    rtl->cycle = port_value(rtl, "cycle_i");
    rtl->reference = port_value(rtl, "reference_i");
    rtl->mismatch = port_value(rtl, "mismatch_i");
}

static bool connect_state(RtlMmu *rtl, const MmuConfig *config, UnitId unit, Error *error) {
    char name[64];
    snprintf(name, sizeof name, "%s_bits", state_ports[unit]);
    uint64_t width = harness_state_width(config, unit);
    uint64_t rtl_width = *(const uint64_t *)port_value(rtl, name);
    rtl->state[unit] = (StatePort){
        .value = port_value(rtl, state_ports[unit]),
        .bits = mmu_state_bits(config, unit),
        .expected = NEW_ARRAY(uint32_t, (width + 31) / 32),
        .bytes = (width + 7) / 8,
    };
    return rtl_width == width ||
           FAIL(error, STATUS_MISMATCH,
                "the width of %s is %" PRIu64 " in the model and %" PRIu64 " in the RTL",
                state_ports[unit], width, rtl_width);
}

/* Large designs build several times faster with their long loops left rolled. Verilator cannot
 * always do that, so it is asked only for the RTL that is known to allow it. */
static const char *const *verilator_options(const RtlMmuOptions *options) {
    static const char *const with_user_unit[] = {"-DMMUSIM_USER_UNIT", NULL};
    static const char *const built_in[] = {"--unroll-count", "64", NULL};
    if (options->user_unit != NULL) {
        return with_user_unit;
    }
    return options->rtl_directory == NULL ? built_in : NULL;
}

static RtlModel *create_model(const MmuConfig *config, const RtlMmuOptions *options, Error *error) {
    RtlSources sources;
    if (!rtl_sources_load(options->rtl_directory, options->user_unit, &sources, error)) {
        return NULL;
    }
    char *harness = harness_verilog(config);
    RtlBuild build = {
        .sources = &sources,
        .top = HARNESS_TOP,
        .wrapper = harness,
        .options = verilator_options(options),
        .simulator = options->simulator,
        .coverage = options->coverage,
        .waves = options->waves,
        .quick_build = options->quick_build,
        .on_build = options->on_build,
    };
    RtlModel *model = rtl_model_create(&build, options->seed, error);
    free(harness);
    rtl_sources_release(&sources);
    return model;
}

RtlMmu *rtl_mmu_create(const MmuConfig *config, const RtlMmuOptions *options, Error *error) {
    RtlModel *model =
        mmu_config_check_rtl(config, error) ? create_model(config, options, error) : NULL;
    if (model == NULL) {
        return NULL;
    }
    RtlMmu *rtl = NEW(RtlMmu);
    rtl->model = model;
    connect_pins(rtl);
    rtl_mmu_label(rtl, 0, 0, false);
    /* Twice, because Verilator sees no edge in the first value of a clock. */
    bool ready = true;
    for (int clocks = 0; ready && clocks < 2; clocks++) {
        ready = rtl_mmu_clock(rtl, &(MmuInputs){.rst_n = 0}, &(MmuOutputs){0}, error);
    }
    for (UnitId unit = 0; ready && unit < UNIT_COUNT; unit++) {
        ready = connect_state(rtl, config, unit, error);
    }
    if (!ready) {
        rtl_mmu_destroy(rtl);
        return NULL;
    }
    if (options->simulator == SIMULATOR_SYSTEMC) {
        rtl->kernel_model = mmu_create(config);
    }
    return rtl;
}

void rtl_mmu_destroy(RtlMmu *rtl) {
    if (rtl == NULL) {
        return;
    }
    for (UnitId unit = 0; unit < UNIT_COUNT; unit++) {
        free(rtl->state[unit].expected);
    }
    if (rtl->kernel_model != NULL) {
        mmu_destroy(rtl->kernel_model);
    }
    rtl_model_destroy(rtl->model);
    free(rtl);
}

static void append_value(Error *error, const char *side, const char *port, uint64_t value) {
    const char *names = pin_value_names(port);
    char name[32];
    text_append(error->message, sizeof error->message, "0x%" PRIx64, value);
    if (names != NULL && value < 64 && text_choice_at(names, (unsigned)value, name, sizeof name)) {
        text_append(error->message, sizeof error->message, " (%s)", name);
    }
    text_append(error->message, sizeof error->message, " in the %s", side);
}

/* False once the message has no room for more. */
static bool begin_report(RtlMmu *rtl, const char *port) {
    if (rtl->differing_port == NULL) {
        rtl->differing_port = port;
        *rtl->error = (Error){.status = STATUS_MISMATCH};
    }
    return strlen(rtl->error->message) <= sizeof rtl->error->message / 4;
}

__attribute__((cold)) static void report(RtlMmu *rtl, const char *port, uint64_t expected,
                                         uint64_t found) {
    Error *error = rtl->error;
    if (begin_report(rtl, port)) {
        text_append(error->message, sizeof error->message, "%s%s is ",
                    *error->message != '\0' ? "\n  " : "", port);
        append_value(error, "model and ", port, expected);
        append_value(error, "RTL", port, found);
    }
}

__attribute__((cold)) static void report_state(RtlMmu *rtl, const Mmu *model, UnitId unit) {
    const StatePort *state = &rtl->state[unit];
    if (state->bits == 0) {
        report(rtl, state_ports[unit], 0, *state->value);
    } else if (begin_report(rtl, state_ports[unit])) {
        StateLayout layout = {0};
        mmu_lay_out(model, unit, &layout);
        state_explain(&layout, state->value,
                      unit == UNIT_TRACKER ? "tracker" : tlb_places[unit].name, rtl->error->message,
                      sizeof rtl->error->message);
    }
}

/* A second level is large and seldom changes, so it is packed only when it has. */
static bool state_matches(StatePort *state, const Mmu *model, UnitId unit) {
    if (state->bits == 0) {
        return *state->value == 0;
    }
    if (unit != UNIT_L2TLB || state->packed != model ||
        state->toggles != mmu_toggles(model, unit)) {
        memset(state->expected, 0, state->bytes);
        mmu_pack_state(model, unit, state->expected);
        state->packed = model;
        state->toggles = mmu_toggles(model, unit);
    }
    return memcmp(state->expected, state->value, state->bytes) == 0;
}

static void compare(RtlMmu *rtl, const Mmu *model, const MmuOutputs *outputs) {
    for (UnitId unit = 0; unit < UNIT_COUNT; unit++) {
        if (!state_matches(&rtl->state[unit], model, unit)) {
            report_state(rtl, model, unit);
        }
    }
#define COMPARE(field, port, bits)                            \
    if (*rtl->pins.field != outputs->field) {                 \
        report(rtl, #port, outputs->field, *rtl->pins.field); \
    }
    MMU_OUTPUT_PINS(COMPARE)
}

static void step_kernel_model(RtlMmu *rtl) {
    MmuInputs inputs;
    MmuOutputs outputs;
#define READ_INPUT(field, port, bits) inputs.field = *rtl->pins.field;
    MMU_INPUT_PINS(READ_INPUT)
    mmu_outputs(rtl->kernel_model, &inputs, &outputs);
    compare(rtl, rtl->kernel_model, &outputs);
    mmu_clock(rtl->kernel_model, &inputs);
}

static void compare_mid_cycle(void *context) {
    RtlMmu *rtl = context;
    if (rtl->kernel_model != NULL) {
        step_kernel_model(rtl);
    }
    if (rtl->differing_port == NULL) {
        compare(rtl, rtl->expected_model, rtl->expected_outputs);
    }
}

static void sample_mid_cycle(void *context) {
    RtlMmu *rtl = context;
#define READ_OUTPUT(field, port, bits) rtl->sampled->field = *rtl->pins.field;
    MMU_OUTPUT_PINS(READ_OUTPUT)
}

static bool clock_with(RtlMmu *rtl, const MmuInputs *inputs, EdgeHook hook, Error *error) {
#define DRIVE(field, port, bits) *rtl->pins.field = inputs->field;
    MMU_INPUT_PINS(DRIVE)
    return rtl_model_step(rtl->model, hook, rtl, error);
}

bool rtl_mmu_compare(RtlMmu *rtl, const Mmu *model, const MmuInputs *inputs,
                     const MmuOutputs *outputs, Error *error) {
    rtl->expected_model = model;
    rtl->expected_outputs = outputs;
    rtl->differing_port = NULL;
    rtl->error = error;
    bool clocked = clock_with(rtl, inputs, compare_mid_cycle, error);
    if (!inputs->rst_n) {
        rtl->state[UNIT_L2TLB].packed = NULL; /* a reset counts no toggles */
    }
    return clocked && rtl->differing_port == NULL;
}

const char *rtl_mmu_differing_port(const RtlMmu *rtl) {
    return rtl->differing_port;
}

bool rtl_mmu_clock(RtlMmu *rtl, const MmuInputs *inputs, MmuOutputs *outputs, Error *error) {
    rtl->sampled = outputs;
    return clock_with(rtl, inputs, outputs != NULL ? sample_mid_cycle : NULL, error);
}

void rtl_mmu_label(RtlMmu *rtl, uint64_t cycle, uint64_t reference, bool mismatch) {
    *rtl->cycle = cycle;
    *rtl->reference = reference;
    *rtl->mismatch = mismatch;
}

RtlModel *rtl_mmu_model(const RtlMmu *rtl) {
    return rtl->model;
}
