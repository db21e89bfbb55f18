#include "tests/bench/figures.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

#include "model/base/alloc.h"
#include "model/base/text.h"
#include "sim/output/rows.h"

typedef struct {
    const char *what, *target, *verdict, *answers;
    double figure, base, other;
} Figure;

static Figure *rows;
static size_t row_count, row_capacity;
static bool failed;

double answer_of(const Runner *ours, size_t row, const char *key) {
    json_t *document = json_loads(ours->output, 0, NULL);
    json_t *results = json_object_get(document, "results");
    json_t *number =
        json_object_get(results != NULL ? json_array_get(results, row) : document, key);
    double value = json_is_number(number) ? json_number_value(number) : NAN;
    json_decref(document);
    return value;
}

double figure_after(const Runner *peer, const char *label) {
    const char *found = strstr(peer->output, label);
    return found != NULL ? strtod(found + strlen(label), NULL) : NAN;
}

void add_row(const char *what, double figure, Bound bound, double target) {
    char wanted[32];
    snprintf(wanted, sizeof wanted, "%s %g", bound == AT_LEAST ? ">=" : "<=", target);
    bool met = bound == AT_LEAST ? figure >= target : figure <= target;
    rows = alloc_grow(rows, &row_capacity, row_count + 1, sizeof *rows);
    Figure *row = &rows[row_count++];
    const char *verdict = isnan(figure) ? "FAILED" : met ? "met" : "SHORT";
    *row = (Figure){text_intern(what), text_intern(wanted), verdict, NULL, figure, NAN, NAN};
    failed = failed || isnan(figure);
    fprintf(stderr, "%s: %.2f\n", what, figure);
}

void add_ratio(const char *what, const Runner *base, const Runner *other, Bound bound,
               double target, bool equal) {
    add_row(what, other->seconds / base->seconds, bound, target);
    Figure *row = &rows[row_count - 1];
    row->base = base->seconds;
    row->other = other->seconds;
    row->answers = equal ? "equal" : "DIFFER";
    failed = failed || !equal;
}

bool figures_print(void) {
    static const Column columns[] = {
        COLUMN(Figure, what, "what"),
        COLUMN(Figure, figure, "figure", .decimals = 2),
        COLUMN(Figure, target, "target"),
        COLUMN(Figure, verdict, ""),
        COLUMN(Figure, other, "above the\nline, s", .decimals = 3),
        COLUMN(Figure, base, "below the\nline, s", .decimals = 3),
        COLUMN(Figure, answers, "answers"),
        {0},
    };
    rows_write_table(stdout, ROWS(NULL, rows, row_count), columns);
    return !failed;
}
