#pragma once

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

static inline uint64_t low_mask(unsigned bits) {
    return bits >= 64 ? UINT64_MAX : (UINT64_C(1) << bits) - 1;
}

static inline unsigned count_ones(uint64_t value) {
#if defined(__POPCNT__) || !defined(__x86_64__)
    return (unsigned)__builtin_popcountll(value);
#else
    /* Without the instruction GCC calls into libgcc, which is slower than this. */
    value -= (value >> 1) & 0x5555555555555555U;
    value = (value & 0x3333333333333333U) + ((value >> 2) & 0x3333333333333333U);
    value = (value + (value >> 4)) & 0x0f0f0f0f0f0f0f0fU;
    return (unsigned)((value * 0x0101010101010101U) >> 56);
#endif
}

/* For a hot loop: a second copy of the function, for hosts with the instruction. It must count with
 * ONES, since count_ones chooses its method before the copy's target is known. */
#ifdef __x86_64__
#define WITH_POPCOUNT __attribute__((target_clones("popcnt", "default")))
#else
#define WITH_POPCOUNT
#endif
#define ONES(word) ((unsigned)__builtin_popcountll(word))

/* `value` must not be zero. */
static inline unsigned lowest_one(uint64_t value) {
    return (unsigned)__builtin_ctzll(value);
}

/* Verilog's $clog2. */
static inline unsigned ceil_log2(uint64_t value) {
    return value <= 1 ? 0 : 64 - (unsigned)__builtin_clzll(value - 1);
}

/* The width of an index port: never zero, even for one entry. */
static inline unsigned index_bits(uint64_t entries) {
    return entries <= 2 ? 1 : ceil_log2(entries);
}

static inline bool is_power_of_two(uint64_t value) {
    return value != 0 && (value & (value - 1)) == 0;
}

static inline uint64_t smaller(uint64_t left, uint64_t right) {
    return left < right ? left : right;
}

/* For qsort: -1, 0 or 1. */
#define ORDER(left, right) (((left) > (right)) - ((left) < (right)))

/* Fibonacci hashing into a table of 2^bits slots; `bits` is at least 1. */
static inline size_t hash_to_bits(uint64_t key, unsigned bits) {
    return (size_t)(key * 0x9e3779b97f4a7c15U >> (64 - bits));
}

/* The bits that change as a counter goes up by `steps`, without wrapping. Each step sets one, and
 * clears as many as it does not add. */
static inline uint64_t counting_toggles(uint64_t from, uint64_t steps) {
    return 2 * steps + count_ones(from) - count_ones(from + steps);
}

/* Each writes a register of a twin, and counts the bits that change. */
static inline void write_flops(uint64_t *toggles, uint32_t *flops, uint32_t value) {
    *toggles += count_ones(*flops ^ value);
    *flops = value;
}

static inline void write_flop(uint64_t *toggles, bool *flop, bool value) {
    *toggles += *flop != value;
    *flop = value;
}
