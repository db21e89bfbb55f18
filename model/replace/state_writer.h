/* Lays fields end to end, lowest bit first, as Verilator holds a wide signal. */
#pragma once

#include <stdbool.h>
#include <stdint.h>
#include <string.h>

typedef struct {
    uint32_t *words; /* zeroed */
    uint64_t position;
} StateWriter;

/* `value` must fit in `bits`, which is at most 64. */
static inline void state_write(StateWriter *writer, uint64_t value, unsigned bits) {
    uint32_t *word = &writer->words[writer->position / 32];
    unsigned offset = writer->position % 32;
    writer->position += bits;
    if (value == 0) {
        return;
    }
    *word |= (uint32_t)(value << offset);
    for (value >>= 32 - offset; value != 0; value >>= 32) {
        *++word |= (uint32_t)value;
    }
}

/* `bits` divides 32, and is a constant wherever this is inlined. */
static inline void pack_small_fields(uint32_t *words, const uint64_t *fields, size_t count,
                                     unsigned bits) {
    const size_t in_word = 32 / bits;
    for (; count >= in_word; count -= in_word, fields += in_word) {
        uint64_t word = 0;
#pragma GCC unroll 8
        for (size_t i = 0; i < in_word; i++) {
            word |= fields[i] << i * bits;
        }
        *words++ = (uint32_t)word;
    }
    for (size_t i = 0; i < count; i++) {
        *words |= (uint32_t)(fields[i] << i * bits);
    }
}

/* Each field is `fields[i] ^ invert`. Pricing does this on every clock, so the widths that
 * line up with words are copied, and narrow ones are gathered into words first. */
static inline void state_write_each_wide(StateWriter *writer, const uint64_t *fields, size_t count,
                                         unsigned bits, uint64_t invert) {
    uint32_t *words = &writer->words[writer->position / 32];
    bool plain = writer->position % 32 == 0 && invert == 0;
    if (plain && bits == 4) {
        pack_small_fields(words, fields, count, 4);
    } else if (plain && bits == 8) {
        pack_small_fields(words, fields, count, 8);
    } else if (plain && bits == 64 && __BYTE_ORDER__ == __ORDER_LITTLE_ENDIAN__) {
        memcpy(words, fields, count * sizeof *fields);
    } else if (plain && bits == 32) {
        for (size_t i = 0; i < count; i++) {
            words[i] = (uint32_t)fields[i];
        }
    } else {
        StateWriter local = *writer;
        for (size_t i = 0; i < count;) {
            uint64_t gathered = 0;
            unsigned filled = 0;
            for (; i < count && filled + bits <= 64; i++, filled += bits) {
                gathered |= (fields[i] ^ invert) << filled;
            }
            state_write(&local, gathered, filled);
        }
    }
    writer->position += count * bits;
}
