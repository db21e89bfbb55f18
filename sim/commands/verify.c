#include "sim/verify/verify.h"
#include "sim/commands/shared.h"

static bool run(const Arguments *arguments, Error *error) {
    VerifySettings settings = {.output = command_output(arguments),
                               .inputs = arguments_inputs(arguments)};
    ARGUMENTS_FILL(arguments, verify_options, &settings);
    ARGUMENTS_FILL(arguments, user_unit_options, &settings.unit);
    ARGUMENTS_FILL(arguments, jobs_options, &settings.parallel);
    return verify_and_print(&settings, error);
}

const Command verify_command = {
    .name = "verify",
    .summary = "check edited Verilog, or your own unit, with no trace",
    .description =
        "Runs directed cases and random traffic through the Verilog, in a few small configurations "
        "that hold every module between them. They reach what no trace does: permissions, fences, "
        "malformed PTEs, refused accesses and resets. Every pin and all replacement state must "
        "equal the model's, and each translation the RISC-V specification's. With --unit-rtl it "
        "holds your unit to the rules of its interface: by itself, in a TLB and as frame tracker. "
        "A "
        "fault stops it with exit status 1, the cause, a waveform and the command that repeats it.",
    .groups = {&verify_options, &user_unit_options, &jobs_options, &output_options},
    .examples = {"mmusim verify --rtl my-rtl", "mmusim verify --unit-rtl my_unit.v",
                 "mmusim verify --rtl my-rtl --configuration 0..39 --cycles 2500000 --seed 2"},
    .run = run,
};
