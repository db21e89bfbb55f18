#include "sim/trace/native/reference_column.h"

#include "sim/trace/input/stream.h"

#ifdef __x86_64__
#include <immintrin.h>
#endif

/* A fixed count lets the compiler use whatever vectors every host of this kind has. */
enum { GROUP = 256 };

bool reference_column_start(ReferenceColumn *column, ByteCursor bytes, size_t count) {
    size_t size = (size_t)(bytes.end - bytes.at);
    *column = (ReferenceColumn){.at = bytes.at, .left = count, .wide = size == 4 * count};
    return column->wide || size == 2 * count;
}

/* Returns nonzero if any is past `highest`, or is of kind 3. */
static inline uint16_t widen(const uint8_t *restrict bytes, Reference *restrict references,
                             size_t count, uint16_t highest) {
    uint16_t faults = 0;
    for (size_t i = 0; i < count; i++) {
        uint16_t stored = 0;
        memcpy(&stored, bytes + 2 * i, sizeof stored);
        stored = le16toh(stored);
        faults |= (uint16_t)(stored > highest ? UINT16_MAX : 0);
        faults |= (uint16_t)((stored & 3) == 3 ? UINT16_MAX : 0);
        references[i] = stored;
    }
    return faults;
}

static bool read_narrow(const uint8_t *bytes, Reference *references, size_t count,
                        uint16_t highest) {
    uint16_t faults = 0;
    size_t done = 0;
    for (; done + GROUP <= count; done += GROUP) {
        faults |= widen(bytes + 2 * done, references + done, GROUP, highest);
    }
    return (faults | widen(bytes + 2 * done, references + done, count - done, highest)) == 0;
}

static bool read_wide(const uint8_t *bytes, Reference *references, size_t count, Reference highest,
                      Reference previous) {
    uint32_t faults = 0;
    for (size_t i = 0; i < count; i++) {
        references[i] = previous += (Reference)little_endian(bytes + 4 * i, 4);
        faults |= (previous > highest) | ((previous & 3) == 3);
    }
    return faults == 0;
}

/* The same two for a multiple of VECTOR_GROUP references. Each keeps the highest reference in every
 * lane, and the highest kind. */
enum { VECTOR_GROUP = 16 };

#ifdef __x86_64__
#define VECTOR __attribute__((target("avx2")))
#define has_vectors() __builtin_cpu_supports("avx2")

VECTOR static bool are_same(__m256i one, __m256i other) {
    return _mm256_testz_si256(one ^ other, one ^ other);
}

VECTOR static bool vector_narrow(const uint8_t *bytes, Reference *references, size_t count,
                                 uint16_t highest) {
    const __m256i limit = _mm256_set1_epi16((short)highest);
    const __m256i kind_limit = _mm256_slli_epi16(_mm256_set1_epi16(ACCESS_FETCH), 14);
    __m256i most = limit;
    __m256i most_kind = kind_limit;
#pragma GCC unroll 2
    for (size_t i = 0; i < count; i += 16) {
        const __m128i *halves = (const __m128i *)(bytes + 2 * i);
        __m256i stored = _mm256_loadu_si256((const __m256i *)halves);
        most = _mm256_max_epu16(most, stored);
        most_kind = _mm256_max_epu16(most_kind, _mm256_slli_epi16(stored, 14));
        __m256i *into = (__m256i *)(references + i);
        _mm256_storeu_si256(into, _mm256_cvtepu16_epi32(_mm_loadu_si128(halves)));
        _mm256_storeu_si256(into + 1, _mm256_cvtepu16_epi32(_mm_loadu_si128(halves + 1)));
    }
    return are_same(most, limit) && are_same(most_kind, kind_limit);
}

VECTOR static bool vector_wide(const uint8_t *bytes, Reference *references, size_t count,
                               Reference highest, Reference previous) {
    const __m256i limit = _mm256_set1_epi32((int)highest);
    const __m256i kind_limit = _mm256_slli_epi32(_mm256_set1_epi32(ACCESS_FETCH), 30);
    __m256i most = limit;
    __m256i most_kind = kind_limit;
    __m256i before = _mm256_set1_epi32((int)previous);
#pragma GCC unroll 2
    for (size_t i = 0; i < count; i += 8) {
        /* Running sums within each half, and then across the two. */
        __m256i sums = _mm256_loadu_si256((const __m256i *)(bytes + 4 * i));
        sums = _mm256_add_epi32(sums, _mm256_slli_si256(sums, 4));
        sums = _mm256_add_epi32(sums, _mm256_slli_si256(sums, 8));
        __m256i totals = _mm256_shuffle_epi32(sums, 0xff);
        sums = _mm256_add_epi32(sums, _mm256_permute2x128_si256(totals, totals, 0x08));
        __m256i decoded = _mm256_add_epi32(sums, before);
        before = _mm256_add_epi32(before, _mm256_permutevar8x32_epi32(sums, _mm256_set1_epi32(7)));
        most = _mm256_max_epu32(most, decoded);
        most_kind = _mm256_max_epu32(most_kind, _mm256_slli_epi32(decoded, 30));
        _mm256_storeu_si256((__m256i *)(references + i), decoded);
    }
    return are_same(most, limit) && are_same(most_kind, kind_limit);
}
#else
#define has_vectors() false
#define vector_narrow read_narrow
#define vector_wide read_wide
#endif

static bool read_part(ReferenceColumn *column, Reference highest, Reference *references,
                      size_t count, bool in_vectors) {
    const uint8_t *bytes = column->at;
    column->at += (column->wide ? 4 : 2) * count;
    column->left -= count;
    if (!column->wide) {
        return (in_vectors ? vector_narrow : read_narrow)(
            bytes, references, count, highest < UINT16_MAX ? (uint16_t)highest : UINT16_MAX);
    }
    bool ok =
        (in_vectors ? vector_wide : read_wide)(bytes, references, count, highest, column->previous);
    column->previous = references[count - 1];
    return ok;
}

bool reference_column_read(ReferenceColumn *column, size_t page_count, Reference *references,
                           size_t count) {
    if (count > column->left || page_count == 0) {
        return false;
    }
    const Reference highest = reference_make((PageId)page_count, ACCESS_LOAD) - 1;
    size_t most = has_vectors() ? count - count % VECTOR_GROUP : 0;
    return (most == 0 || read_part(column, highest, references, most, true)) &&
           (most == count || read_part(column, highest, references + most, count - most, false));
}
