/* Arrays of structs that have field tables. Tables, CSV and JSON are three views of them. */
#pragma once

#include <stdio.h>

#include "model/design/config.h"

/* Bits of a key's `role`. A name such as "outer.inner" is nested. */
enum {
    KEY_IF_KNOWN = 1 << 0,  /* left out, where another would be null or false */
    KEY_ANY_COUNT = 1 << 1, /* an id, which may be UNKNOWN_COUNT itself */
    KEY_BOOLEAN = 1 << 2,   /* the choice "false|true", for a flag that may be unknown */
    KEY_NEXT_BIT = 1 << 3,
};

/* The field for a member that is named as its key. */
#define KEY(Struct, member, TYPE, ...) FIELD(Struct, member, TYPE, #member, __VA_ARGS__)

/* The keys of a row, or of a struct within it. A row's sets end with an empty one. */
typedef struct {
    const FieldTable *table;
    size_t offset;
    bool (*has)(const Field *field, const void *record); /* NULL: every key, as its role says */
    const char *list; /* in place of a table: the key of a member that is Rows */
} KeySet;

/* For an array of fields, at file scope. */
#define KEYS(Struct, fields) \
    { .table = &(const FieldTable)FIELD_TABLE(NULL, Struct, fields) }

/* Borrows its items. In a list, a row whose first key is unknown is null. */
typedef struct {
    const KeySet *keys;
    const void *items;
    size_t count, size;
} Rows;

#define ROWS(keys, items, count) ((Rows){keys, items, count, sizeof *(items)})

static inline const void *rows_at(Rows rows, size_t index) {
    return (const char *)rows.items + index * rows.size;
}

/* As a column's decimals: the figures of price_text, or of bytes_text. */
enum { AS_PRICE = -1, AS_BYTES = -2 };

/* Tables of columns end with an entry that has no heading. */
typedef struct {
    const char *heading; /* may hold one line break */
    int decimals;        /* for reals */
    /* Left out when every row has the same value, or when every value is zero or unknown. */
    enum { SHOW_ALWAYS, SHOW_IF_VARIED, SHOW_IF_USED, SHOW_SETTINGS } show;
    bool (*is_extrapolated)(const void *row); /* for a price; NULL: never */
    Field field;                              /* with a `value`, it is a choice */
} Column;

/* COLUMN(Struct, member, heading, decimals, show, is_extrapolated) */
#define COLUMN(Struct, member, ...)                                                              \
    {                                                                                            \
        .field.type = _Generic(((Struct *)0)->member, bool: FIELD_FLAG, uint32_t: FIELD_COUNT, \
            uint64_t: FIELD_COUNT, double: FIELD_REAL, Geometry: FIELD_GEOMETRY,             \
            const char *: FIELD_TEXT),                                                       \
        .field.offset = offsetof(Struct, member), .field.size = sizeof(((Struct *)0)->member), \
        .heading = __VA_ARGS__ \
    }

/* Stands for each setting of the MachineConfig `member` that varies, besides policies, frames and
 * TLBs. */
#define SETTING_COLUMNS(Struct, member) \
    { .heading = "", .show = SHOW_SETTINGS, .field.offset = offsetof(Struct, member) }

/* A table needs no key sets: its columns say where to look. */
bool column_is_shown(Rows rows, const Column *column);
Column *columns_shown(Rows rows, const Column *columns); /* allocated */
bool column_is_text(const Column *column, const void *row);
char *column_cell(const Column *column, const void *row); /* allocated */

char *count_text(uint64_t count); /* 13,585; allocated */

const char *bytes_text(uint64_t bytes); /* 128 KiB, 2.79 MiB */

/* Three significant figures, or all the whole digits: 2.49, 13,585. A fit is good for two:
 * ~220,000, ~4.2e10. Allocated. */
char *price_text(double value, bool extrapolated);

void rows_write_table(FILE *file, Rows rows, const Column *columns);

/* Every key, and no text can act as a formula. */
void rows_write_csv(FILE *file, Rows rows);

/* Follows the results in JSON, unless it is empty. A table of them ends with an entry that has no
 * key. */
typedef struct {
    const char *key;
    Rows rows;
    bool is_object; /* the one row, in place of an array */
} Appendix;

typedef struct {
    bool json, csv;
} OutputSettings;

extern const FieldTable output_options;

bool output_is_table(const OutputSettings *output);

/* Writes to stdout in the form that the options ask for. `appendices` may be NULL. */
void rows_print(const OutputSettings *output, Rows rows, const Column *columns,
                const Appendix *appendices);
