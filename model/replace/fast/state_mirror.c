#include "model/replace/fast/state_mirror.h"

#include <stdlib.h>
#include <string.h>

#include "model/base/alloc.h"
#include "model/base/bits.h"

_Static_assert(__BYTE_ORDER__ == __ORDER_LITTLE_ENDIAN__, "state is read as bytes");

typedef uint32_t Lanes __attribute__((vector_size(16)));

enum { BLOCK_BYTES = 4 * sizeof(Lanes) };

/* A field, seen as the cells of 1, 4 or 8 bytes that the twin keeps it in. */
typedef struct {
    const uint8_t *now;
    uint8_t *seen;
    size_t bytes, cell_bytes;
    uint64_t *positions; /* of each cell in the packed state */
    uint64_t *masks;     /* of its bits that are there */
} Watched;

/* A field of one cell. */
typedef struct {
    const void *now;
    size_t bytes;
    uint64_t seen, position;
} Single;

/* A first field whose registers are whole words, which it is quicker to copy than to follow. */
typedef struct {
    const uint64_t *now;
    size_t count, words;
} Head;

struct StateMirror {
    uint32_t *words; /* the packed state, up to date from the end of the head on */
    size_t word_count, single_count, watched_count;
    Head head;
    Single singles[MAX_STATE_FIELDS];
    Watched watched[MAX_STATE_FIELDS];
};

/* Only a triangle hides bits, so that any other value that is too wide shows. */
static void place_cells(Watched *watched, const StateField *field, uint64_t position) {
    size_t in_register = field->size > 8 ? field->size / 8 : 1;
    for (size_t cell = 0; cell < watched->bytes / watched->cell_bytes; cell++) {
        uint32_t width = field->size == 0 ? 64 : state_field_width(field, cell / in_register);
        uint32_t low = (uint32_t)smaller(64 * (cell % in_register), width);
        watched->positions[cell] = position + low;
        watched->masks[cell] = field->triangular ? low_mask(width - low) : UINT64_MAX;
        position += (cell + 1) % in_register == 0 ? width : 0;
    }
}

static Watched watch(const StateField *field, uint64_t position) {
    uint64_t registers = state_field_registers(field);
    Watched watched = {
        .now = field->values,
        .bytes = field->size == 0 ? (registers + 63) / 64 * 8 : registers * field->size,
        .cell_bytes = field->size == 0 ? 8 : smaller(field->size, 8),
    };
    watched.seen = memcpy(alloc_zeroed(watched.bytes, 1), watched.now, watched.bytes);
    watched.positions = NEW_ARRAY(uint64_t, watched.bytes / watched.cell_bytes);
    watched.masks = NEW_ARRAY(uint64_t, watched.bytes / watched.cell_bytes);
    place_cells(&watched, field, position);
    return watched;
}

static inline uint64_t read_single(const Single *single) {
    return single->bytes == 8   ? *(const uint64_t *)single->now
           : single->bytes == 4 ? *(const uint32_t *)single->now
                                : *(const uint8_t *)single->now;
}

static void add_field(StateMirror *mirror, const StateField *field, uint64_t position) {
    if (field->values == NULL) {
        return;
    }
    uint64_t registers = state_field_registers(field);
    bool whole_words = field->size == 8 && field->bits % 32 == 0 && position == 0;
    if (registers == 1 && field->size != 0) {
        Single *single = &mirror->singles[mirror->single_count++];
        *single = (Single){field->values, field->size, .position = position};
        single->seen = read_single(single);
    } else if (whole_words && !field->inverted && !field->triangular) {
        mirror->head = (Head){field->values, registers, registers * field->bits / 32};
    } else {
        mirror->watched[mirror->watched_count++] = watch(field, position);
    }
}

StateMirror *state_mirror_create(const StateLayout *layout) {
    StateMirror *mirror = NEW(StateMirror);
    uint64_t position = 0;
    for (size_t i = 0; i < layout->count; i++) {
        add_field(mirror, &layout->fields[i], position);
        position += state_field_bits(&layout->fields[i]);
    }
    mirror->word_count = (position + 31) / 32;
    mirror->words = NEW_ARRAY(uint32_t, position / 32 + 4); /* flip reaches past the last cell */
    state_pack(layout, mirror->words);
    return mirror;
}

void state_mirror_destroy(StateMirror *mirror) {
    for (size_t i = 0; mirror != NULL && i < mirror->watched_count; i++) {
        free(mirror->watched[i].seen);
        free(mirror->watched[i].positions);
        free(mirror->watched[i].masks);
    }
    if (mirror != NULL) {
        free(mirror->words);
        free(mirror);
    }
}

static inline void flip(uint32_t *words, uint64_t position, uint64_t changed) {
    uint32_t *word = &words[position / 32];
    uint64_t rest = changed >> (32 - position % 32);
    word[0] ^= (uint32_t)(changed << position % 32);
    word[1] ^= (uint32_t)rest;
    word[2] ^= (uint32_t)(rest >> 32);
}

/* `size` is a constant wherever these are inlined. */
static inline void follow_cell(uint32_t *words, const Watched *field, size_t at, size_t size) {
    uint64_t now = 0;
    uint64_t seen = 0;
    memcpy(&now, field->now + at, size);
    memcpy(&seen, field->seen + at, size);
    if (now != seen) {
        memcpy(field->seen + at, &now, size);
        flip(words, field->positions[at / size], (now ^ seen) & field->masks[at / size]);
    }
}

static inline Lanes lanes_at(const void *base, size_t at) {
    Lanes lanes;
    memcpy(&lanes, (const uint8_t *)base + at, sizeof lanes);
    return lanes;
}

static inline bool any_set(Lanes lanes) {
    uint64_t halves[2];
    memcpy(halves, &lanes, sizeof halves);
    return (halves[0] | halves[1]) != 0;
}

static inline bool block_differs(const uint8_t *now, const uint8_t *seen) {
    Lanes changed = {0};
#pragma GCC unroll 4
    for (size_t at = 0; at < BLOCK_BYTES; at += sizeof(Lanes)) {
        changed |= lanes_at(now, at) ^ lanes_at(seen, at);
    }
    return any_set(changed);
}

static inline void follow(uint32_t *words, const Watched *watched, size_t size) {
    const Watched field = *watched;
    size_t at = 0;
    for (; at + BLOCK_BYTES <= field.bytes; at += BLOCK_BYTES) {
        if (block_differs(field.now + at, field.seen + at)) {
#pragma GCC unroll 8
            for (size_t offset = 0; offset < BLOCK_BYTES; offset += size) {
                follow_cell(words, &field, at + offset, size);
            }
        }
    }
    for (; at < field.bytes; at += size) {
        follow_cell(words, &field, at, size);
    }
}

__attribute__((flatten, noinline)) static void follow_field(uint32_t *words, const Watched *field) {
    if (field->cell_bytes == 8) {
        follow(words, field, 8);
    } else if (field->cell_bytes == 4) {
        follow(words, field, 4);
    } else {
        follow(words, field, 1);
    }
}

static void pack_head(Head head, uint32_t *words) {
    if (head.words == 2 * head.count) {
        memcpy(words, head.now, head.count * sizeof(uint64_t));
        return;
    }
    size_t i = 0;
#pragma GCC unroll 4
    for (; i < head.count / 4 * 4; i += 4) {
        Lanes left = lanes_at(head.now, 8 * i);
        Lanes right = lanes_at(head.now, 8 * i + 16);
        Lanes low_words = {left[0], left[2], right[0], right[2]};
        memcpy(&words[i], &low_words, sizeof low_words);
    }
    for (; i < head.count; i++) {
        words[i] = (uint32_t)head.now[i];
    }
}

static void follow_twin(StateMirror *mirror) {
    const Single *end = &mirror->singles[mirror->single_count];
    for (Single *single = mirror->singles; single < end; single++) {
        uint64_t now = read_single(single);
        if (now != single->seen) {
            flip(mirror->words, single->position, now ^ single->seen);
            single->seen = now;
        }
    }
    for (size_t i = 0; i < mirror->watched_count; i++) {
        const Watched *field = &mirror->watched[i];
        if (memcmp(field->now, field->seen, field->bytes) != 0) {
            follow_field(mirror->words, field);
        }
    }
}

void state_mirror_pack(StateMirror *mirror, uint32_t *words) {
    size_t done = mirror->head.words;
    if (done > 0) {
        pack_head(mirror->head, words);
    }
    if (done < mirror->word_count) {
        follow_twin(mirror);
        memcpy(&words[done], &mirror->words[done], (mirror->word_count - done) * sizeof *words);
    }
}
