#include "sim/trace/native/access_columns.h"

static inline uint32_t step_from(uint32_t last, uint64_t step, uint32_t mask) {
    return (uint32_t)(last + zigzag_decode(step)) & mask;
}

bool access_columns_read(AccessColumns *columns, Reference first, TraceRecord *access) {
    uint64_t shape = 0;
    uint64_t step = 0;
    if (!varint_read(&columns->sizes, &shape) || shape >> 1 > MAX_ACCESS_SIZE ||
        (columns->shift > 0 && !varint_read(&columns->steps, &step))) {
        return false;
    }
    uint32_t *offset = &columns->last_offsets[offset_slot(first)];
    *offset = step_from(*offset, step, (uint32_t)low_mask(columns->shift));
    *access = (TraceRecord){.address = *offset,
                            .size = (uint32_t)(shape >> 1),
                            .kind = shape & 1 ? RECORD_MODIFY : (RecordKind)reference_kind(first)};
    return true;
}

/* The fast path: a row of small accesses, each one reference, with steps of one byte or two. */
static size_t read_simple(AccessColumns *columns, const Reference *references,
                          uint32_t *restrict offsets, size_t count) {
    const uint8_t *sizes = columns->sizes.at;
    const uint8_t *steps = columns->steps.at;
    const uint32_t mask = (uint32_t)low_mask(columns->shift);
    count = smaller(count, (size_t)(columns->sizes.end - sizes));
    count = smaller(count, columns->shift > 0 ? (size_t)(columns->steps.end - steps) / 2 : 0);
    size_t done = 0;
    for (; done < count; done++) {
        uint32_t shape = sizes[done];
        uint32_t is_long = steps[0] >> 7;
        uint32_t high = steps[1] & -is_long;
        uint32_t *last = &columns->last_offsets[offset_slot(references[done])];
        uint32_t offset = step_from(*last, (steps[0] & 0x7fU) | high << 7, mask);
        if (((shape & 0x81) | (high & 0x80)) != 0 || offset + shape / 2 > mask + 1) {
            break;
        }
        offsets[done] = *last = offset;
        steps += 1 + is_long;
    }
    columns->sizes.at += done;
    columns->steps.at = steps;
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
