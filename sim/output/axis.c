#include "sim/output/axis.h"

#include <math.h>

#include "model/base/alloc.h"
#include "model/base/text.h"
#include "sim/output/rows.h"

enum { WANTED_TICS = 6 };

void axis_include(Axis *axis, double value) {
    bool first = axis->value_count++ == 0;
    axis->least = first ? value : fmin(axis->least, value);
    axis->most = first ? value : fmax(axis->most, value);
    if (value > 0 && (axis->least_positive == 0 || value < axis->least_positive)) {
        axis->least_positive = value;
    }
}

void axis_add_tic(Axis *axis, double value, const char *text) {
    if (axis->tic_count < MOST_TICS) {
        axis->tics[axis->tic_count++] = (Tic){value, text};
    }
}

static const char *tic_text(Notation notation, double value) {
    static const char *const prefixes[] = {"", "k", "M", "G", "T", "P"};
    if (notation == AS_SIZES && value >= 0 && value < 0x1p63) {
        return bytes_text((uint64_t)value);
    }
    if (notation == AS_PERCENTAGES && value >= 1000 && value < 1e6 && fmod(value, 1000) == 0) {
        return text_keep("%.0f,000%%", value / 1000);
    }
    size_t thousands = 0;
    for (; notation == AS_NUMBERS && fabs(value) >= 1000 && thousands + 1 < COUNT_OF(prefixes);
         thousands++) {
        value /= 1000;
    }
    return text_keep("%g%s", value, notation == AS_PERCENTAGES ? "%" : prefixes[thousands]);
}

static void offer_tic(Axis *axis, double value) {
    if (value >= axis->from && value <= axis->to &&
        (value == 0 || axis->least > 0 || value >= axis->least_positive / 2 ||
         axis->scale != SCALE_LOG)) {
        axis_add_tic(axis, value, tic_text(axis->notation, value));
    }
}

static void fit_linear(Axis *axis) {
    double least = axis->scale == SCALE_FROM_ZERO ? fmin(axis->least, 0) : axis->least;
    double span = axis->most - least;
    double margin = span > 0
                        ? fmax((axis->has_labels ? 0.17 : 0.08) * span, 0.002 * fabs(axis->most))
                        : fmax(0.1 * fabs(axis->most), 1);
    margin = fmax(margin, axis->notation == AS_PERCENTAGES ? 0.1 : 0); /* less is rounding */
    axis->from = axis->scale == SCALE_FROM_ZERO && least == 0 ? 0 : least - margin;
    axis->to = axis->most + margin;
    double least_step = (axis->to - axis->from) / WANTED_TICS;
    double step = pow(10, floor(log10(least_step)));
    step *= step >= least_step ? 1 : 2 * step >= least_step ? 2 : 5 * step >= least_step ? 5 : 10;
    for (int i = 0; i <= WANTED_TICS; i++) {
        offer_tic(axis, (ceil(axis->from / step) + i) * step + 0.0); /* never "-0" */
    }
}

static void add_log_tics(Axis *axis, double least) {
    double base = axis->notation == AS_SIZES ? 2 : 10;
    double span = log(axis->to / least) / log(base);
    int stride = (int)ceil(span / (base == 2 ? WANTED_TICS - 1 : WANTED_TICS) + 1e-9);
    for (int power = (int)floor(log(least) / log(base)); pow(base, power) <= axis->to;
         power += stride) {
        offer_tic(axis, pow(base, power));
        if (base == 10 && span < 2.4) {
            offer_tic(axis, 2 * pow(base, power));
            offer_tic(axis, 5 * pow(base, power));
        }
    }
}

static void offer_rounded_tic(Axis *axis, double value) {
    double unit = pow(10, floor(log10(value)) - 2);
    offer_tic(axis, axis->notation == AS_SIZES ? value : round(value / unit) * unit);
}

static void fit_log(Axis *axis) {
    double least = axis->least_positive > 0 ? axis->least_positive : 1;
    double most = fmax(axis->most, least);
    double margin = fmax(pow(most / least, axis->has_labels ? 0.15 : 0.06), 1.15);
    axis->from = least / margin;
    axis->to = most * margin;
    if (axis->least <= 0) {
        axis->place_of_zero = least / fmax(pow(most / least, 0.25), 6);
        axis->from = axis->place_of_zero / margin;
        axis_add_tic(axis, 0, "0");
    }
    size_t before = axis->tic_count;
    if (axis->most > 0) {
        add_log_tics(axis, least);
    }
    if (axis->most > 0 && axis->tic_count < before + 2) { /* no two round numbers are in range */
        axis->tic_count = before;
        offer_rounded_tic(axis, least);
        if (most > 1.2 * least) {
            offer_rounded_tic(axis, most);
        }
    }
}

static void fit_eased(Axis *axis) {
    double span = log1p(fmax(axis->most, 1));
    axis->from = expm1(-0.13 * span);
    axis->to = expm1(1.08 * span);
    offer_tic(axis, 0);
    add_log_tics(axis, 1);
}

void axis_fit(Axis *axis) {
    if (axis->scale == SCALE_FITTED && axis->least > 0 && axis->most > 8 * axis->least) {
        axis->scale = SCALE_LOG;
    }
    if (axis->scale != SCALE_GIVEN) {
        (axis->scale == SCALE_LOG     ? fit_log
         : axis->scale == SCALE_EASED ? fit_eased
                                      : fit_linear)(axis);
    }
}

double axis_share(const Axis *axis, double value) {
    if (axis->scale == SCALE_EASED) {
        return (log1p(value) - log1p(axis->from)) / (log1p(axis->to) - log1p(axis->from));
    }
    if (axis->scale != SCALE_LOG) {
        return (value - axis->from) / (axis->to - axis->from);
    }
    return log((value > 0 ? value : axis->place_of_zero) / axis->from) / log(axis->to / axis->from);
}
