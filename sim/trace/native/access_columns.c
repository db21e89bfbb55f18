#include "sim/trace/native/access_columns.h"

#include "sim/trace/input/stream.h"

bool access_columns_read(AccessColumns *columns, Reference first, TraceRecord *access) {
    uint64_t shape = 0;
    uint64_t step = 0;
    if (!varint_read(&columns->sizes, &shape) || shape >> 1 > MAX_ACCESS_SIZE ||
        (columns->shift > 0 && !varint_read(&columns->steps, &step))) {
        return false;
    }
    uint32_t *offset = &columns->last_offsets[offset_slot(first)];
    *offset = (uint32_t)((*offset + zigzag_decode(step)) & low_mask(columns->shift));
    *access = (TraceRecord){.address = *offset,
                            .size = (uint32_t)(shape >> 1),
                            .kind = shape & 1 ? RECORD_MODIFY : (RecordKind)reference_kind(first)};
    return true;
}

enum { WINDOW = 64 }; /* bytes of steps, which bounds the accesses too */

/* Decodes a step of one byte or two at every position, in loops that the compiler makes of vectors.
 * Returns a bit for each byte that is not the last of its step. */
static inline uint64_t decode_window(const uint8_t *restrict bytes, int16_t *restrict steps) {
    for (size_t i = 0; i < WINDOW; i++) {
        uint16_t high = (uint16_t)(bytes[i + 1] << 7) & (bytes[i] >= 0x80 ? UINT16_MAX : 0);
        uint16_t step = (bytes[i] & 0x7f) | high;
        steps[i] = (int16_t)(step >> 1 ^ -(step & 1));
    }
    uint64_t continues = 0;
#pragma GCC unroll 8
    for (size_t i = 0; i < WINDOW; i += 8) {
        uint64_t tops = little_endian(bytes + i, 8) & UINT64_C(0x8080808080808080);
        continues |= tops * UINT64_C(0x0002040810204081) >> 56 << i; /* gathers them in one byte */
    }
    return continues;
}

/* The fast path: a row of small accesses, each one reference, with steps of one byte or two.
 * Returns false if something else follows them. */
static inline bool read_window(AccessColumns *columns, const Reference *references,
                               uint32_t *restrict offsets, size_t *count) {
    const uint8_t *sizes = columns->sizes.at;
    const uint32_t mask = (uint32_t)low_mask(columns->shift);
    int16_t steps[WINDOW];
    uint64_t continues = decode_window(columns->steps.at, steps);
    uint64_t long_steps = continues & continues >> 1;
    /* A step that starts in the last byte is left for the next window. */
    unsigned end = lowest_one(long_steps | UINT64_C(1) << (WINDOW - 1));
    uint64_t starts = ~(continues << 1);
    uint64_t wanted = starts & low_mask(end);
    uint8_t shapes = 0;
    for (size_t i = 0; i < WINDOW; i++) {
        shapes |= sizes[i];
    }
    /* Below this offset no access of the window needs a look at its size. */
    const uint32_t safe = (shapes & 0x81) == 0 && shapes <= mask ? mask - shapes / 2U : 0;
    size_t done = 0;
    for (; wanted != 0; wanted &= wanted - 1, done++) {
        uint32_t *last = &columns->last_offsets[offset_slot(references[done])];
        int32_t step = steps[lowest_one(wanted)];
        uint32_t offset = (*last + (uint32_t)step) & mask;
        if (__builtin_expect(offset >= safe, 0) &&
            ((sizes[done] & 0x81) != 0 || offset + sizes[done] / 2U > mask + 1)) {
            break;
        }
        offsets[done] = *last = offset;
    }
    columns->sizes.at += done;
    columns->steps.at += wanted != 0 ? lowest_one(wanted) : end + (~starts >> end & 1);
    *count += done;
    return wanted == 0 && long_steps == 0;
}

__attribute__((noinline)) static size_t
read_simple(AccessColumns *columns, const Reference *references, uint32_t *offsets, size_t count) {
    size_t done = 0;
    while (count - done >= WINDOW && columns->sizes.end - columns->sizes.at >= WINDOW &&
           columns->steps.end - columns->steps.at > WINDOW && columns->shift > 0 &&
           read_window(columns, references + done, offsets + done, &done)) {
    }
    return done;
}

bool access_columns_offsets(AccessColumns *columns, const Reference *references, uint32_t *offsets,
                            size_t count) {
    for (size_t done = 0; done < count; done++) {
        if (columns->pieces_done == columns->pieces) {
            done += read_simple(columns, references + done, offsets + done, count - done);
            if (done == count) {
                break;
            }
            if (!access_columns_read(columns, references[done], &columns->access)) {
                return false;
            }
            columns->pieces = record_references(&columns->access, columns->shift);
            columns->pieces_done = 0;
        }
        offsets[done] =
            record_piece(&columns->access, columns->shift, columns->pieces_done++).offset;
    }
    return true;
}
