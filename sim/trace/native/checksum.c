/* A CRC is a remainder of polynomials. So 16 bytes may be dropped, if their product with the right
 * power of x is added to bytes further on. What is left at the end goes to zlib. */
#include "sim/trace/native/checksum.h"

#include <zlib.h>

#ifdef __x86_64__
#include <immintrin.h>

enum { LANES = 8, STEP = LANES * 16, FEWEST_TO_FOLD = 32 * STEP };

/* x to this power, modulo the CRC's polynomial, with its bits in the order that a product needs. */
static long long power_of_x(unsigned exponent) {
    return (long long)crc32_combine(1U << 31, 0, exponent / 8) << 1;
}

__attribute__((target("pclmul"))) static uint32_t fold(uint32_t checksum, const uint8_t *bytes,
                                                       size_t size) {
    const __m128i powers = _mm_set_epi64x(power_of_x(8 * STEP - 32), power_of_x(8 * STEP + 32));
    const __m128i *next = (const __m128i *)bytes;
    __m128i lanes[LANES];
    for (size_t i = 0; i < LANES; i++) {
        lanes[i] = _mm_loadu_si128(next++);
    }
    lanes[0] ^= _mm_cvtsi32_si128((int)~checksum);
    for (size_t done = STEP; done < size; done += STEP) {
#pragma GCC unroll 8
        for (size_t i = 0; i < LANES; i++) {
            lanes[i] = _mm_clmulepi64_si128(lanes[i], powers, 0x00) ^
                       _mm_clmulepi64_si128(lanes[i], powers, 0x11) ^ _mm_loadu_si128(next++);
        }
    }
    return (uint32_t)crc32_z(UINT32_MAX, (const uint8_t *)lanes, STEP);
}
#endif

uint32_t checksum_extend(uint32_t checksum, const uint8_t *bytes, size_t size) {
    size_t folded = 0;
#ifdef __x86_64__
    if (size >= FEWEST_TO_FOLD && __builtin_cpu_supports("pclmul")) {
        folded = size - size % STEP;
        checksum = fold(checksum, bytes, folded);
    }
#endif
    return (uint32_t)crc32_z(checksum, bytes + folded, size - folded);
}
