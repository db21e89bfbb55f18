#include "model/replace/state_layout.h"

#include <inttypes.h>

#include "model/base/bits.h"
#include "model/base/text.h"
#include "model/replace/state_writer.h"

enum { MOST_LINES = 3, MOST_COLUMNS = 32 };

static uint32_t row_of(const StateField *field, uint64_t index) {
    return field->first_row + (field->rows > 0 ? (uint32_t)(index % field->rows) : 0);
}

uint32_t state_field_width(const StateField *field, uint64_t index) {
    return field->triangular ? row_of(field, index) : field->bits;
}

uint64_t state_field_bits(const StateField *field) {
    uint64_t first_and_last =
        state_field_width(field, 0) + state_field_width(field, field->rows - 1);
    return state_field_registers(field) * first_and_last / 2;
}

/* Word `word` of a register, as the twin keeps it. */
static uint64_t kept_word(const StateField *field, uint64_t index, uint32_t word) {
    if (field->values == NULL) {
        return 0;
    }
    switch (field->size) {
    case 0:
        return ((const uint64_t *)field->values)[index / 64] >> index % 64 & 1;
    case sizeof(uint8_t):
        return ((const uint8_t *)field->values)[index];
    case sizeof(uint32_t):
        return ((const uint32_t *)field->values)[index];
    default:
        return ((const uint64_t *)field->values)[index * (field->size / 8) + word];
    }
}

static void pack_field(const StateField *field, StateWriter *writer) {
    if (field->size == sizeof(uint64_t) && !field->triangular) {
        state_write_each_wide(writer, field->values, state_field_registers(field), field->bits,
                              field->inverted ? low_mask(field->bits) : 0);
        return;
    }
    for (uint64_t index = 0; index < state_field_registers(field); index++) {
        uint32_t width = state_field_width(field, index);
        for (uint32_t low = 0; low < width; low += 64) {
            unsigned bits = (unsigned)smaller(width - low, 64);
            uint64_t kept = kept_word(field, index, low / 64);
            state_write(writer, field->inverted ? ~kept & low_mask(bits) : kept, bits);
        }
    }
}

void state_pack(const StateLayout *layout, uint32_t *words) {
    StateWriter writer = {.words = words};
    for (size_t i = 0; i < layout->count; i++) {
        pack_field(&layout->fields[i], &writer);
    }
}

typedef struct {
    const uint8_t *model, *rtl;
    const char *place;
    char *text;
    size_t size;
    uint64_t differing; /* registers */
} Explanation;

static uint64_t read_bits(const uint8_t *state, uint64_t position, unsigned bits) {
    uint64_t value = 0;
    for (unsigned bit = 0; bit < bits; bit++, position++) {
        value |= (uint64_t)(state[position / 8] >> position % 8 & 1) << bit;
    }
    return value;
}

static void append_value(Explanation *out, const StateField *field, const char *side,
                         uint64_t value, unsigned bits) {
    if (!field->binary) {
        text_append(out->text, out->size, "%s %" PRIu64, side, value);
        return;
    }
    text_append(out->text, out->size, "%s 0b", side);
    while (bits-- > 0) {
        text_append(out->text, out->size, "%d", (int)(value >> bits & 1));
    }
}

static void begin_line(Explanation *out) {
    text_append(out->text, out->size, "%s%s, ", *out->text != '\0' ? "\n  " : "", out->place);
}

static void append_name(Explanation *out, const StateField *field, uint64_t index) {
    begin_line(out);
    if (field->sets > 1) {
        text_append(out->text, out->size, "set %" PRIu64 ", ",
                    field->rows > 0 ? index / field->rows : index);
    }
    text_append(out->text, out->size, "%s %s", field->owner, field->name);
    if (field->rows > 0) {
        text_append(out->text, out->size, " %" PRIu32, row_of(field, index));
    }
}

/* Of a long row, only the first columns that differ are shown. */
static void explain_register(Explanation *out, const StateField *field, uint64_t index,
                             uint64_t position) {
    uint32_t width = state_field_width(field, index);
    uint32_t most = field->binary ? MOST_COLUMNS : 64;
    for (uint32_t low = 0; low < width; low += most) {
        unsigned bits = (unsigned)smaller(width - low, most);
        uint64_t model = read_bits(out->model, position + low, bits);
        uint64_t rtl = read_bits(out->rtl, position + low, bits);
        if (model == rtl) {
            continue;
        }
        if (++out->differing <= MOST_LINES) {
            append_name(out, field, index);
            if (width > most) {
                text_append(out->text, out->size, ", columns %" PRIu32 " to %" PRIu32,
                            low + bits - 1, low);
            }
            append_value(out, field, ": model", model, bits);
            append_value(out, field, ", RTL", rtl, bits);
        }
        return;
    }
}

void state_explain(const StateLayout *layout, const void *model, const void *rtl, const char *place,
                   char *text, size_t size) {
    Explanation out = {model, rtl, place, text, size, .differing = 0};
    uint64_t position = 0;
    for (size_t i = 0; i < layout->count; i++) {
        const StateField *field = &layout->fields[i];
        for (uint64_t index = 0; index < state_field_registers(field); index++) {
            explain_register(&out, field, index, position);
            position += state_field_width(field, index);
        }
    }
    if (out.differing == 0) {
        begin_line(&out);
        text_append(text, size, "a value in the model is too wide for its register");
    } else if (out.differing > MOST_LINES) {
        text_append(text, size, "\n  %s: %" PRIu64 " registers differ in all", place,
                    out.differing);
    }
}
