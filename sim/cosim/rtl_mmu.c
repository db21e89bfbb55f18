#include "sim/cosim/rtl_mmu.h"

#include <inttypes.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "model/base/alloc.h"
#include "model/base/text.h"
#include "model/mmu/wires.h"
#include "model/replace/fast/state_mirror.h"
#include "sim/cosim/harness.h"
#include "sim/cosim/pin_table.h"

_Static_assert(__BYTE_ORDER__ == __ORDER_LITTLE_ENDIAN__, "state is compared as bytes");

#define PIN_POINTER(field, port, bits) uint64_t *field;

typedef struct {
    UnitId unit;
    const uint8_t *value;
    size_t bytes;
    size_t first_word; /* in an Expectation */
} StatePort;

struct Expectation {
    MmuOutputs outputs;
    uint32_t state[];
};

/* Of the state of one cycle model. */
typedef struct {
    uint64_t serial;
    StateMirror *units[UNIT_COUNT];
} Mirrors;

struct RtlMmu {
    RtlModel *model;
    struct {
        MMU_INPUT_PINS(PIN_POINTER)
        MMU_OUTPUT_PINS(PIN_POINTER)
    } pins;
    const MmuOutputs *outputs;   /* the same pins; NULL unless Verilator has kept their order */
    StatePort state[UNIT_COUNT]; /* of the units that keep any */
    size_t state_count, state_words;
    const uint8_t *must_be_zero[UNIT_COUNT]; /* the ports of the others */
    StateLayout layouts[UNIT_COUNT];         /* for their names */
    uint64_t *cycle, *reference;
    uint64_t *mismatch;
    Mmu *kernel_model; /* under SystemC: a cycle model that the kernel clocks from the signals */
    Mirrors mirrors, kernel_mirrors;
    Expectation *of_model, *of_kernel_model;

    /* For the hooks of the clock in progress. */
    const Expectation *expected;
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
#define PIN_PLACE(field, port, bits) rtl->pins.field,
    const uint64_t *const outputs[] = {MMU_OUTPUT_PINS(PIN_PLACE)};
    rtl->outputs = (const MmuOutputs *)outputs[0];
    for (size_t i = 1; i < COUNT_OF(outputs); i++) {
        rtl->outputs = outputs[i] == outputs[i - 1] + 1 ? rtl->outputs : NULL;
    }
    rtl->cycle = port_value(rtl, "cycle_i");
    rtl->reference = port_value(rtl, "reference_i");
    rtl->mismatch = port_value(rtl, "mismatch_i");
}

static bool connect_state(RtlMmu *rtl, const MmuConfig *config, UnitId unit, Error *error) {
    char name[64];
    snprintf(name, sizeof name, "%s_bits", state_ports[unit]);
    uint64_t width = harness_state_width(config, unit);
    uint64_t rtl_width = *(const uint64_t *)port_value(rtl, name);
    static const uint8_t zero = 0;
    const uint8_t *value = port_value(rtl, state_ports[unit]);
    size_t bytes = (mmu_state_bits(config, unit) + 7) / 8;
    rtl->must_be_zero[unit] = bytes == 0 ? value : &zero;
    if (bytes > 0) {
        rtl->state[rtl->state_count++] = (StatePort){unit, value, bytes, rtl->state_words};
        rtl->state_words += (bytes + 3) / 4;
    }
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
    rtl->of_model = rtl_mmu_new_expectation(rtl);
    if (options->simulator == SIMULATOR_SYSTEMC) {
        rtl->of_kernel_model = rtl_mmu_new_expectation(rtl);
        rtl->kernel_model = mmu_create(config);
    }
    return rtl;
}

void rtl_mmu_destroy(RtlMmu *rtl) {
    if (rtl == NULL) {
        return;
    }
    for (UnitId unit = 0; unit < UNIT_COUNT; unit++) {
        state_mirror_destroy(rtl->mirrors.units[unit]);
        state_mirror_destroy(rtl->kernel_mirrors.units[unit]);
    }
    if (rtl->kernel_model != NULL) {
        mmu_destroy(rtl->kernel_model);
    }
    free(rtl->of_model);
    free(rtl->of_kernel_model);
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

/* State comes first, as a wrong pin may only follow from it. */
__attribute__((cold)) static void compare_one_by_one(RtlMmu *rtl, const Expectation *expected) {
    for (const StatePort *port = rtl->state; port < rtl->state + rtl->state_count; port++) {
        const uint32_t *model = &expected->state[port->first_word];
        if (memcmp(model, port->value, port->bytes) != 0 &&
            begin_report(rtl, state_ports[port->unit])) {
            state_explain(&rtl->layouts[port->unit], model, port->value,
                          port->unit == UNIT_TRACKER ? "tracker" : tlb_places[port->unit].name,
                          rtl->error->message, sizeof rtl->error->message);
        }
    }
    for (UnitId unit = 0; unit < UNIT_COUNT; unit++) {
        if (*rtl->must_be_zero[unit] != 0) {
            report(rtl, state_ports[unit], 0, *rtl->must_be_zero[unit]);
        }
    }
#define COMPARE(field, port, bits)                                     \
    if (*rtl->pins.field != expected->outputs.field) {                 \
        report(rtl, #port, expected->outputs.field, *rtl->pins.field); \
    }
    MMU_OUTPUT_PINS(COMPARE)
}

/* A quick look, which passes only a clock on which everything is equal. It has few branches, as
 * they would spoil the prediction of those in the RTL. */
__attribute__((always_inline)) static inline void compare(RtlMmu *rtl,
                                                          const Expectation *expected) {
    const MmuOutputs *found = rtl->outputs != NULL ? rtl->outputs : &expected->outputs;
    uint64_t differs = rtl->outputs == NULL;
#define GATHER(field, port, bits) differs |= found->field ^ expected->outputs.field;
    MMU_OUTPUT_PINS(GATHER)
#pragma GCC unroll 8
    for (UnitId unit = 0; unit < UNIT_COUNT; unit++) {
        differs |= *rtl->must_be_zero[unit];
    }
    for (const StatePort *port = rtl->state; port < rtl->state + rtl->state_count; port++) {
        differs |= (unsigned)memcmp(&expected->state[port->first_word], port->value, port->bytes);
    }
    if (differs != 0) {
        compare_one_by_one(rtl, expected);
    }
}

__attribute__((cold)) static void follow_model(RtlMmu *rtl, Mirrors *mirrors, const Mmu *model) {
    mirrors->serial = model->serial;
    for (UnitId unit = 0; unit < UNIT_COUNT; unit++) {
        rtl->layouts[unit].count = 0;
        mmu_lay_out(model, unit, &rtl->layouts[unit]);
        state_mirror_destroy(mirrors->units[unit]);
        mirrors->units[unit] = state_mirror_create(&rtl->layouts[unit]);
    }
}

static void expect(RtlMmu *rtl, Mirrors *mirrors, const Mmu *model, const MmuOutputs *outputs,
                   Expectation *expected) {
    if (mirrors->serial != model->serial) {
        follow_model(rtl, mirrors, model);
    }
    expected->outputs = *outputs;
    for (const StatePort *port = rtl->state; port < rtl->state + rtl->state_count; port++) {
        state_mirror_pack(mirrors->units[port->unit], &expected->state[port->first_word]);
    }
}

__attribute__((noinline)) static void step_kernel_model(RtlMmu *rtl) {
    MmuInputs inputs;
    MmuOutputs outputs;
#define READ_INPUT(field, port, bits) inputs.field = *rtl->pins.field;
    MMU_INPUT_PINS(READ_INPUT)
    mmu_outputs(rtl->kernel_model, &inputs, &outputs);
    expect(rtl, &rtl->kernel_mirrors, rtl->kernel_model, &outputs, rtl->of_kernel_model);
    compare(rtl, rtl->of_kernel_model);
    mmu_clock(rtl->kernel_model, &inputs);
}

static void compare_mid_cycle(void *context) {
    RtlMmu *rtl = context;
    if (__builtin_expect(rtl->kernel_model != NULL, false)) {
        step_kernel_model(rtl);
    }
    if (__builtin_expect(rtl->differing_port == NULL, true)) {
        compare(rtl, rtl->expected);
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

Expectation *rtl_mmu_new_expectation(const RtlMmu *rtl) {
    return alloc_zeroed(1, sizeof(Expectation) + rtl->state_words * sizeof(uint32_t));
}

void rtl_mmu_expect(RtlMmu *rtl, const Mmu *model, const MmuOutputs *outputs,
                    Expectation *expected) {
    expect(rtl, &rtl->mirrors, model, outputs, expected);
}

__attribute__((flatten)) bool rtl_mmu_check(RtlMmu *rtl, const MmuInputs *inputs,
                                            const Expectation *expected, Error *error) {
    rtl->expected = expected;
    rtl->differing_port = NULL;
    rtl->error = error;
    return clock_with(rtl, inputs, compare_mid_cycle, error) && rtl->differing_port == NULL;
}

bool rtl_mmu_compare(RtlMmu *rtl, const Mmu *model, const MmuInputs *inputs,
                     const MmuOutputs *outputs, Error *error) {
    rtl_mmu_expect(rtl, model, outputs, rtl->of_model);
    return rtl_mmu_check(rtl, inputs, rtl->of_model, error);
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
