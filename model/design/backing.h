/* Backing stores by name, each with its time to read one 4K page.
 *   hdd     Western Digital's Ultrastar DC HC310, by its specification: a mean seek of 7.4 ms, and
 *           4.16 ms for half a turn
 *   nvme    Intel's DC P3700, in AnandTech's review of the Optane P4800X: the mean of random reads
 *           at queue depth 1
 *   zswap   the abstract of Lagar-Cavilla et al., Software-Defined Far Memory in Warehouse-Scale
 *           Computers (ASPLOS 2019)
 *   remote  an estimate from ib_send_lat in Dennis Potter's master's thesis: 0.83 us to send a
 *           request over RDMA, and 2.28 us to send 4K back */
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
