/* A GTKWave save file for a waveform of the MMU: its signals in groups, with states named. */
#pragma once

#include "model/mmu/config.h"
#include "sim/cosim/glue/bridge.h"

/* GTKWave opens at the start if the saved view would run past the end, so a waveform that ends in
 * a mismatch needs this many idle cycles after it. */
enum { WAVE_CYCLES_IN_VIEW = 40 };

typedef struct {
    const MmuConfig *hardware;
    uint64_t first_cycle, last_cycle;
    bool ends_in_mismatch;      /* the view then opens on the last cycles */
    const char *differing_port; /* shown at the top; may be NULL */
    bool shows_context; /* resets, privilege and the kinds of fence, which a trace hardly varies */
} WaveLayout;

/* The save file's path: that of the waveform, with .gtkw for its extension. Allocated. */
const char *wave_layout_path(const char *wave_path);

bool wave_layout_write(const WaveLayout *layout, const char *wave_path, Error *error);

/* For another top, with no `hardware`: a row for each of these ports of it. */
bool wave_layout_write_ports(const WaveLayout *layout, const RtlPort *ports, size_t count,
                             const char *wave_path, Error *error);
