/* Verilator has two states. Icarus has four, and shows whether an X can leave the MMU. */
#include <inttypes.h>
#include <stdio.h>

#include "model/base/text.h"
#include "sim/cosim/pin_table.h"
#include "sim/verify/shapes.h"
#include "sim/verify/traffic.h"
#include "tests/support/program.h"
#include "tests/support/testing.h"

enum {
    INPUT_PIN_COUNT = sizeof(MmuInputs) / sizeof(uint64_t),
    OUTPUT_PIN_COUNT = PIN_COUNT - INPUT_PIN_COUNT,
};

enum { CLOCKS = 4000, TEXT_SIZE = 8192 };

/* The first pin takes the lowest bits. */
static void write_bits(FILE *file, const Pin *pins, const uint64_t *values, size_t count) {
    for (size_t pin = count; pin-- > 0;) {
        for (unsigned bit = pins[pin].bits; bit-- > 0;) {
            fputc('0' + (int)(values[pin] >> bit & 1), file);
        }
    }
}

#define INPUT_VALUE(field, port, bits) inputs->field,
#define OUTPUT_VALUE(field, port, bits) outputs->field,

static bool record_clock(void *file, const Mmu *mmu, const MmuInputs *inputs,
                         const MmuOutputs *outputs, uint64_t reference, Error *error) {
    (void)mmu, (void)reference, (void)error;
    write_bits(file, mmu_pins + INPUT_PIN_COUNT, (uint64_t[]){MMU_OUTPUT_PINS(OUTPUT_VALUE)},
               OUTPUT_PIN_COUNT);
    write_bits(file, mmu_pins, (uint64_t[]){MMU_INPUT_PINS(INPUT_VALUE)}, INPUT_PIN_COUNT);
    fputc('\n', file);
    return true;
}

static const char *record_traffic(const MmuConfig *config) {
    const char *path = scratch_path("recording.txt");
    FILE *file = fopen(path, "w");
    assert_non_null(file);
    Error error;
    /* The seed must give a lookup before any fence of everything, which would clear the X. */
    assert_done(traffic_run(config, 2, CLOCKS, &(MmuObserver){record_clock, file},
                            &(TrafficCounts){0}, &error),
                error);
    assert_int_equal(fclose(file), 0);
    return path;
}

/* Returns the width of the bus. */
static unsigned connect(char *text, const char *bus, const Pin *pins, size_t count) {
    unsigned position = 0;
    for (size_t pin = 0; pin < count; position += pins[pin++].bits) {
        text_append(text, TEXT_SIZE, ",\n  .%s(%s[%u+:%u])", pins[pin].port, bus, position,
                    pins[pin].bits);
    }
    return position;
}

static void write_includes(const MmuConfig *config, const char *recording) {
    char text[TEXT_SIZE] = "mmu #(";
    RtlParameter parameters[MAX_RTL_PARAMETERS];
    size_t count = mmu_config_parameters(config, parameters);
    for (size_t i = 0; i < count; i++) {
        text_append(text, sizeof text, "%s\n  .%s(%s%" PRIu64 ")", i > 0 ? "," : "",
                    parameters[i].name, rtl_parameter_prefix(&parameters[i]), parameters[i].value);
    }
    text_append(text, sizeof text, ") dut (.clk_i(clk_i)");
    unsigned input_bits = connect(text, "inputs", mmu_pins, INPUT_PIN_COUNT);
    unsigned output_bits = connect(text, "outputs", mmu_pins + INPUT_PIN_COUNT, OUTPUT_PIN_COUNT);
    text_append(text, sizeof text, ");\n");
    scratch_file("instance.vh", text);

    snprintf(text, sizeof text,
             "localparam Clocks = %d, InputBits = %u, OutputBits = %u, Recording = \"%s\";\n",
             CLOCKS, input_bits, output_bits, recording);
    scratch_file("declarations.vh", text);
}

/* `replacement` is a file to take in place of its namesake in rtl/, or NULL. */
static const char *simulate(const Shape *shape, const char *replacement) {
    MmuConfig config = shape_config(shape);
    write_includes(&config, record_traffic(&config));
    const char *program = scratch_path("four_state.vvp");
    Outcome compiled =
        run_program(WORDS("iverilog", "-g2005", "-Irtl", "-I", scratch_path("."), "-yrtl",
                          "-yrtl/replace", "-o", program, "tests/stress/four_state.v", replacement),
                    NULL);
    assert_string_equal(compiled.err, "");
    assert_int_equal(compiled.status, 0);
    return run_program(WORDS("vvp", "-n", program), NULL).out;
}

static void no_x_leaves_the_mmu_after_reset(void **state) {
    (void)state;
    for (unsigned number = 0; number < CORE_SHAPES; number++) {
        assert_contains(simulate(&core_shapes[number], NULL), "clean for 4000 clocks");
    }
}

static void a_missing_reset_shows_as_x(void **state) {
    (void)state;
    Outcome edited =
        run_program(WORDS("sed", "s/if (!rst_ni) valid_q/if (0) valid_q/", "rtl/cam.v"), NULL);
    assert_contains(edited.out, "if (0) valid_q");
    assert_contains(simulate(&core_shapes[SHAPE_PLAIN], scratch_file("cam.v", edited.out)),
                    "X on an output");
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(no_x_leaves_the_mmu_after_reset),
        cmocka_unit_test(a_missing_reset_shows_as_x),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
