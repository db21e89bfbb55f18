/* Writes the waveform of a killed walk, which no trace can cause, for waveforms/regenerate. */
#include <stdio.h>
#include <string.h>

#include "sim/cosim/wave_layout.h"
#include "sim/verify/core.h"
#include "sim/verify/shapes.h"

static void kill_a_store(Core *core) {
    core_clock(core);
    core_ask(core, ACCESS_STORE, PAGE(1));
    while (!(core->in.mem_ready && core->out.walk_level == 1)) {
        core_clock(core);
    }
    core->in.req_kill = true;
    core_clock(core);
    core->in.req_kill = false;
    core_translate(core, ACCESS_LOAD, PAGE(2));
    core_clock(core);
}

int main(int count, char **words) {
    if (count != 2 || strrchr(words[1], '.') == NULL) {
        fprintf(stderr, "usage: kill_wave FILE.fst|FILE.vcd\n");
        return STATUS_INPUT;
    }
    const char *path = words[1];
    Shape shape = {
        .mode = MODE_SV48, .dtlb = {4, 0, "fifo"}, .tracker = {4, 0, "lru-matrix"}, .core = "kill"};
    MmuConfig config = shape_config(&shape);
    Comparer comparer = {&config, .build = {.waves = true, .quick_build = true}};
    Testbed bed = {config, .comparer = &comparer};
    testbed_restart(&bed, 1);
    testbed_map(&bed, PAGE(1), 0, FRAME(1), PTE_RWXU);
    testbed_map(&bed, PAGE(2), 0, FRAME(2), PTE_USED);

    Error error;
    Core core = core_start(&bed);
    bool started = bed.failed || rtl_model_start_wave(rtl_mmu_model(comparer.rtl), 1, &error);
    kill_a_store(&core);
    WaveFormat format = strcmp(strrchr(path, '.'), ".vcd") == 0 ? WAVE_VCD : WAVE_FST;
    bool written =
        testbed_stop(&bed, &error) && started &&
        rtl_model_end_wave(rtl_mmu_model(comparer.rtl), path, format, 0, &error) &&
        wave_layout_write(&(WaveLayout){&config, 1, .last_cycle = core.clocks}, path, &error);
    comparer_release(&comparer);
    if (!written) {
        fprintf(stderr, "kill_wave: %s\n", error.message);
    }
    return written ? STATUS_DONE : (int)error.status;
}
