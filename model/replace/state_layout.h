/* What a module's state_o is made of, and where its twin keeps each part. Packing, comparison and
 * the names in a mismatch all follow from this one description. */
#pragma once

#include <assert.h>
#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

/* One register, or equal ones by set and then by row. */
typedef struct {
    const char *name;   /* a row's number follows it: "stamp of entry" */
    const void *values; /* in the twin, for as long as that lasts; NULL if they are all 0 */
    size_t size;        /* the bytes that each takes there, low word first; 0 in a bitset */
    uint32_t bits;      /* of each, which its value must fit */
    uint32_t sets;      /* 0 if the sets share it */
    uint32_t rows;      /* in a set; 0 for a single register */
    uint32_t first_row; /* its number */
    bool inverted;      /* the twin keeps the complement */
    bool triangular;    /* row r has only its low r bits */
    bool binary;        /* it is a row of bits, not a number */
    const char *owner;
} StateField;

/* The `values` and `size` of a field, from its first register. */
#define KEPT_IN(first) &(first), sizeof(first)

enum { MAX_STATE_FIELDS = 16 };

/* The fields lie end to end, lowest bit first. */
typedef struct {
    const char *owner; /* of the fields that are added next: "lru-matrix" */
    size_t count;
    StateField fields[MAX_STATE_FIELDS];
} StateLayout;

static inline void state_add(StateLayout *layout, StateField field) {
    assert(layout->count < MAX_STATE_FIELDS);
    field.owner = layout->owner;
    layout->fields[layout->count++] = field;
}

#define STATE_REGISTER(layout, name, value, width) \
    state_add(layout, (StateField){name, KEPT_IN(value), .bits = (width)})

static inline uint64_t state_field_registers(const StateField *field) {
    return (uint64_t)(field->sets > 0 ? field->sets : 1) * (field->rows > 0 ? field->rows : 1);
}

uint32_t state_field_width(const StateField *field, uint64_t index); /* of that register */
uint64_t state_field_bits(const StateField *field);

/* As Verilator holds a wide signal, in zeroed `words`. */
void state_pack(const StateLayout *layout, uint32_t *words);

/* Appends a line for each of the first few registers in which two packed states differ, such
 * as "DTLB, set 2, lru-matrix row 3: model 0b0110, RTL 0b0010" if `place` is "DTLB". */
void state_explain(const StateLayout *layout, const void *model, const void *rtl, const char *place,
                   char *text, size_t size);
