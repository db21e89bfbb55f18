/* An MMU with page tables to test it on. Each test runs twice: clocked, with the RTL compared on
 * every clock, so that what it asserts holds for both; and skipping ahead. */
#pragma once

#include "model/mmu/memory.h"
#include "model/mmu/port.h"
#include "model/mmu/pte.h"
#include "sim/verify/guard.h"
#include "sim/verify/shapes.h"
#include "sim/verify/traffic.h"
#include "tests/support/testing.h"

enum { TESTBED_LATENCY = 3 };

#define PAGE(number) ((uint64_t)(number) << PAGE_SHIFT)
#define FRAME(number) (FRAME_BASE + PAGE(number))
#define PTE_RWXU (PTE_V | PTE_R | PTE_W | PTE_X | PTE_U)
#define PTE_USED (PTE_RWXU | PTE_A | PTE_D)

typedef struct {
    bool with_rtl;
    MmuConfig config;
    Memory *memory;
    Guard guard; /* what the MMU reaches it through */
    Port *port;
    RtlMmu *rtl;
    MmuObserver comparer;
    Context context;
    uint64_t next_table;
} Testbed;

int testbed_with_rtl(void **state);
int testbed_skipping(void **state);
int testbed_teardown(void **state); /* fails if the RTL differed */

// clang-format off
#define ON_RTL(test) {#test " (model and RTL)", test, testbed_with_rtl, testbed_teardown, NULL}
#define SKIPPING(test) {#test " (skipping ahead)", test, testbed_skipping, testbed_teardown, NULL}
#define ON_BOTH(test) ON_RTL(test), SKIPPING(test)
// clang-format on

/* A new MMU and empty memory, in user mode under ASID 1. A test may start more than one in turn. */
Testbed *testbed_start(void **state, const Shape *shape, uint64_t memory_latency);

static inline Testbed *testbed_core(void **state, unsigned core_shape) {
    return testbed_start(state, &core_shapes[core_shape], TESTBED_LATENCY);
}

/* Each ASID has page tables of its own. */
void testbed_switch(Testbed *bed, uint16_t asid);

/* The physical address of a PTE in the current space. Makes the tables above it. */
uint64_t testbed_pte_address(Testbed *bed, uint64_t vaddr, unsigned level);
uint64_t *testbed_map(Testbed *bed, uint64_t vaddr, unsigned level, uint64_t paddr, uint64_t flags);

/* Pages 0 to count - 1, to the frames of the same numbers, with A and D set. */
void testbed_map_pages(Testbed *bed, uint32_t count);

Translation testbed_access(Testbed *bed, AccessKind kind, uint64_t vaddr);

/* These require success. */
uint64_t testbed_load(Testbed *bed, uint64_t vaddr);
bool testbed_load_walks(Testbed *bed, uint64_t vaddr);
