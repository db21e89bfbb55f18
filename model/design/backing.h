/* Backing stores by name. docs/model.md gives the source of each latency. */
#pragma once

#include <stdint.h>

typedef enum { BACKING_HDD, BACKING_NVME, BACKING_ZSWAP, BACKING_REMOTE, BACKING_COUNT } Backing;

/* The time to read one 4K page. */
static inline uint64_t backing_cycles(Backing backing, uint64_t core_mhz) {
    static const uint64_t nanoseconds[BACKING_COUNT] = {[BACKING_HDD] = 11560000,
                                                        [BACKING_NVME] = 77900,
                                                        [BACKING_ZSWAP] = 6000,
                                                        [BACKING_REMOTE] = 3100};
    return (nanoseconds[backing] * core_mhz + 500) / 1000;
}
