#include "sim/cost/pricing/figures.h"

#include <math.h>

Figures figures_unknown(void) {
    Figures figures = {.clocks_per_reference = NAN};
    for (int i = 0; i < FIGURE_COUNT; i++) {
        figures.values[i] = figures.fit_errors[i] = NAN;
    }
    return figures;
}

void figures_without_sram(Figures *figures) {
    for (Figure i = FIGURE_SRAM_BITS; i <= FIGURE_SRAM_ACCESS_ENERGY; i++) {
        figures->values[i] = 0;
    }
}

void figures_join(Figures *sum, Figure figure, double more) {
    double *value = &sum->values[figure];
    bool is_worst = figure == FIGURE_DELAY || figure == FIGURE_SRAM_DELAY ||
                    figure == FIGURE_SRAM_ACCESS_ENERGY;
    if (figure == FIGURE_FMAX) {
        *value = fmin(*value, more);
    } else {
        *value = is_worst ? greater(*value, more) : *value + more;
    }
}

void figures_add(Figures *sum, const Figures *more) {
    for (Figure i = 0; i < FIGURE_COUNT; i++) {
        figures_join(sum, i, more->values[i]);
        if (isnan(sum->fit_errors[i]) || fabs(more->fit_errors[i]) > fabs(sum->fit_errors[i])) {
            sum->fit_errors[i] = more->fit_errors[i];
        }
    }
    sum->extrapolated |= more->extrapolated;
    sum->estimated |= more->estimated;
    sum->too_large_for_fpga |= more->too_large_for_fpga;
    if (sum->extrapolated || sum->too_large_for_fpga) {
        sum->values[FIGURE_FMAX] = NAN;
    }
    sum->clocks_per_reference = more->clocks_per_reference;
    if (sum->energy_references == 0 || more->energy_references < sum->energy_references) {
        sum->energy_references = more->energy_references;
    }
}

/* So that the last digits of a sum do not pass for precision. */
static double rounded(double value, double parts) {
    return round(value * parts) / parts;
}

static uint64_t whole(double value) {
    return isnan(value) ? UNKNOWN_COUNT : (uint64_t)llround(value);
}

static unsigned source_of(const Figures *figures, Figure figure) {
    if (isnan(figures->values[figure])) {
        return UNKNOWN_CHOICE;
    }
    if (figure == FIGURE_ENERGY && figures->leaves_out_software) {
        return PRICE_HARDWARE_ONLY;
    }
    if (figures->estimated && !figures->extrapolated && figure != FIGURE_LUTS) {
        return PRICE_ESTIMATED;
    }
    return figures->extrapolated ? PRICE_EXTRAPOLATED : PRICE_MEASURED;
}

Prices figures_to_prices(const Figures *figures, double nand_area) {
    const double *values = figures->values;
    const double *errors = figures->fit_errors;
    double clocks = figures->clocks_per_reference;
    double noise = values[FIGURE_AREA_NOISE];
    bool has_sram = values[FIGURE_SRAM_BITS] > 0;
    bool fit_is_known = figures->too_large_for_fpga || !isnan(values[FIGURE_FMAX]);
    return (Prices){
        .flops = whole(values[FIGURE_FLOPS]),
        .area_um2 = rounded(values[FIGURE_AREA], 1e3),
        .gate_equivalents = rounded(values[FIGURE_AREA] / nand_area, 1e2),
        .leakage_nw = rounded(values[FIGURE_LEAKAGE], 1e4),
        .area_source = source_of(figures, FIGURE_AREA),
        .area_fit_error = rounded(errors[FIGURE_AREA], 1e4),
        .area_noise = rounded(noise / (noise > 0 ? values[FIGURE_AREA] : 1), 1e4),
        .sram_bits = whole(values[FIGURE_SRAM_BITS]),
        .sram_area_um2 = rounded(values[FIGURE_SRAM_AREA], 1e3),
        .sram_leakage_nw = rounded(values[FIGURE_SRAM_LEAKAGE], 1e4),
        .sram_access_ns = has_sram ? rounded(values[FIGURE_SRAM_DELAY], 1e3) : NAN,
        .sram_access_pj = has_sram ? rounded(values[FIGURE_SRAM_ACCESS_ENERGY], 1e6) : NAN,
        .delay_ns = rounded(values[FIGURE_DELAY], 1e3),
        .delay_source = source_of(figures, FIGURE_DELAY),
        .delay_fit_error = rounded(errors[FIGURE_DELAY], 1e4),
        .energy_pj_per_ref = rounded(values[FIGURE_ENERGY] * clocks, 1e6),
        .clock_energy_pj_per_ref = rounded(values[FIGURE_CLOCK_ENERGY] * clocks, 1e6),
        .energy_references =
            figures->energy_references > 0 ? figures->energy_references : UNKNOWN_COUNT,
        .energy_source = source_of(figures, FIGURE_ENERGY),
        .energy_fit_error = rounded(errors[FIGURE_ENERGY], 1e4),
        .luts = whole(values[FIGURE_LUTS]),
        .fmax_mhz = rounded(values[FIGURE_FMAX], 1e2),
        .fpga_source = source_of(figures, FIGURE_LUTS),
        .fpga_fit_error = rounded(errors[FIGURE_LUTS], 1e4),
        .fpga_fits = fit_is_known ? !figures->too_large_for_fpga : UNKNOWN_CHOICE,
    };
}
