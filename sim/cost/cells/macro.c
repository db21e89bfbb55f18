#include "sim/cost/cells/macro.h"

#include <math.h>
#include <string.h>

#include "model/base/alloc.h"
#include "model/base/text.h"

/* Where the tables are read: a light load, and the slew of a netlist's clock. */
#define LOAD_PF 0.01
#define SLEW_NS 0.1

typedef struct {
    const LibertyFile *file;
    Error *error;
    bool failed;
} Reader;

/* NaN if the group has no such table. */
static double value_of(Reader *reader, const Statement *group, const char *name, double scale) {
    const LibertyFile *file = reader->file;
    const Statement *table = statement_find(group->children, name);
    Tables tables = {0};
    if (table == NULL || reader->failed) {
        return NAN;
    }
    reader->failed = !tables_add(file->arena, &tables, table, file->syntax,
                                 (TableScale){file->pf, file->ns, scale}, reader->error);
    return reader->failed ? NAN : tables_sum(&tables, LOAD_PF, SLEW_NS);
}

/* The longest delay anywhere in the group: that from the clock to the data. */
static double access_time(Reader *reader, const Statement *group) {
    double ns = fmax(value_of(reader, group, "cell_rise", reader->file->ns),
                     value_of(reader, group, "cell_fall", reader->file->ns));
    for (const Statement *child = group->children; child != NULL; child = child->next) {
        ns = fmax(ns, access_time(reader, child));
    }
    return ns;
}

/* Of both edges and all supply pins, under the condition of `state`; 0 unless it is the first. */
static double energy_in(Reader *reader, const Statement *clock, const Statement *state) {
    double scale = reader->file->pf * reader->file->volts * reader->file->volts;
    double pj = 0;
    bool begun = false;
    FOR_EACH_CHILD(group, clock, "internal_power") {
        if (strcmp(statement_text(group, "when", ""), statement_text(state, "when", "")) == 0) {
            begun |= group == state;
            if (!begun) {
                return 0;
            }
            pj += fmax(0, value_of(reader, group, "rise_power", scale)) +
                  fmax(0, value_of(reader, group, "fall_power", scale)) +
                  fmax(0, value_of(reader, group, "power", 2 * scale));
        }
    }
    return pj;
}

/* Liberty does not say which states of the control pins read or write. Those that take over half
 * the energy of the dearest are taken to, and an access costs their mean. */
static double access_energy(Reader *reader, const Statement *clock) {
    double most = 0;
    FOR_EACH_CHILD(state, clock, "internal_power") {
        most = fmax(most, energy_in(reader, clock, state));
    }
    double sum = 0;
    unsigned count = 0;
    FOR_EACH_CHILD(state, clock, "internal_power") {
        double pj = energy_in(reader, clock, state);
        sum += pj > most / 2 ? pj : 0;
        count += pj > most / 2;
    }
    return count > 0 ? sum / count : NAN;
}

static bool is_within(double number, double most) {
    return number >= 1 && number <= most && number == floor(number);
}

static bool read_macro(const LibertyFile *file, const Statement *cell, const Statement *memory,
                       Macro *macro, Error *error) {
    double address_bits = statement_number(memory, "address_width", NAN);
    double width = statement_number(memory, "word_width", NAN);
    double area = statement_number(cell, "area", NAN);
    if (!is_within(address_bits, 32) || !is_within(width, 65536) || !(area > 0 && isfinite(area))) {
        return FAIL(error, STATUS_INPUT, "it needs an area, an address_width and a word_width");
    }
    Reader reader = {file, error, false};
    *macro = (Macro){
        .name = text_intern(cell->value),
        .words = UINT64_C(1) << (unsigned)address_bits,
        .width = (uint64_t)width,
        .area = area,
        .leakage = statement_number(cell, "cell_leakage_power", NAN) * file->nw,
        .access_ns = access_time(&reader, cell),
        .access_pj = NAN,
    };
    FOR_EACH_CHILD(pin, cell, "pin") {
        if (strcasecmp(statement_text(pin, "clock", ""), "true") == 0) {
            macro->access_pj = fmax(macro->access_pj, access_energy(&reader, pin));
        }
    }
    return !reader.failed;
}

bool macros_add(Macros *macros, const LibertyFile *file, Error *error) {
    size_t before = macros->count;
    FOR_EACH_CHILD(cell, file->syntax, "cell") {
        const Statement *memory = statement_find(cell->children, "memory");
        if (memory == NULL || strcmp(statement_text(memory, "type", ""), "ram") != 0) {
            continue;
        }
        Macro macro;
        if (!read_macro(file, cell, memory, &macro, error)) {
            error_prefix(error, "cell %s", cell->value);
            return false;
        }
        LIST_ADD(macros) = macro;
    }
    return macros->count > before ||
           FAIL(error, STATUS_INPUT,
                "it has no cell with a memory group of type ram; logic cells go in --liberty");
}

/* Least squares of the relative error, over the ten one-port macros of IHP SG13G2. The terms are
 * the bits, the columns, the rows and the control; a bit line grows as the root of the words.
 * Those macros have 64 to 4,096 words of 8 to 64 bits. The worst errors over them are 2.8% in
 * area, 0.1% in leakage, 12% in time and 11% in energy. */
Macro macro_estimate(uint64_t words, uint64_t width, GateUnits gate) {
    double rows = (double)words;
    double columns = (double)width;
    return (Macro){
        .name = "the estimate",
        .words = words,
        .width = width,
        .area = gate.area * (0.4471 * rows * columns + 68.15 * columns + 79.51 * sqrt(rows)),
        .leakage = gate.leakage * 0.1488 * rows * columns,
        .access_ns = gate.ns * (0.543 * sqrt(rows) + 30),
        .access_pj = gate.pj * (8.69 * columns * sqrt(rows) + 89.8 * columns + 1.195 * rows),
    };
}
