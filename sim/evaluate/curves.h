/* Judges a sweep by its fault-rate curves: one for each run of designs that differ only in
 * frames. A curve's characteristic number is the area under it, by trapezoids between the sizes
 * swept, in frames x faults a reference. Its mean distance from OPT gives each size equal
 * weight. */
#pragma once

#include "model/design/space.h"
#include "sim/output/result.h"

typedef struct {
    Result about; /* the design, without its frames */
    uint64_t least_frames, most_frames;
    double characteristic_number, warm_characteristic_number;
    double worst_over_opt_percent, mean_over_opt_percent;
    uint64_t belady_anomalies;
} FaultCurve;

/* Marks each design's result with its distance from OPT, if OPT is in the sweep, and with Belady's
 * anomaly. Returns a FaultCurve for each curve of two or more sizes; free its items. */
Rows curves_evaluate(const Designs *designs, Result *results);

/* Sets a result against OPT's with --opt-frames. */
void curves_mark_competitive(Result *result, const Result *opt);
