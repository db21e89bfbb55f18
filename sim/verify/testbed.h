/* An MMU with page tables to try it on. With a comparer it is clocked beside the RTL, so that what
 * is expected of it holds for both; without one, its port skips ahead. After the first failure the
 * model goes on alone, so a case need not look for one. */
#pragma once

#include "model/mmu/memory.h"
#include "model/mmu/port.h"
#include "model/mmu/pte.h"
#include "sim/verify/comparer.h"
#include "sim/verify/guard.h"

enum { TESTBED_LATENCY = 3 };

#define PAGE(number) ((uint64_t)(number) << PAGE_SHIFT)
#define HUGE_PAGE(number) ((uint64_t)(number) << level_shift(1))
#define GIANT_PAGE(number) ((uint64_t)(number) << level_shift(2))
#define FRAME(number) (FRAME_BASE + PAGE(number))
#define PTE_RWXU (PTE_V | PTE_R | PTE_W | PTE_X | PTE_U)
#define PTE_USED (PTE_RWXU | PTE_A | PTE_D)

/* Set the first two members, and call testbed_restart. */
typedef struct {
    MmuConfig config;   /* it must pass mmu_config_check */
    Comparer *comparer; /* may be NULL */
    Memory *memory;
    Guard guard; /* what the MMU reaches it through */
    Port *port;
    Mmu *core_mmu; /* see core_start */
    MmuObserver observer;
    Context context;
    uint64_t next_table;
    bool failed;
    Error failure;
} Testbed;

/* A new MMU and empty memory, in user mode under ASID 1. */
void testbed_restart(Testbed *bed, uint64_t memory_latency);

/* Releases it, and gives the first failure. */
bool testbed_stop(Testbed *bed, Error *error);

/* EXPECT gives the condition back, to end a loop that a broken model would not. */
#define EXPECT(bed, condition) testbed_expect(bed, condition, #condition, __FILE__, __LINE__)
#define EXPECT_EQUAL(bed, found, expected) \
    testbed_expect_equal(bed, (uint64_t)(found), (uint64_t)(expected), #found, __FILE__, __LINE__)

bool testbed_expect(Testbed *bed, bool holds, const char *text, const char *file, int line);
void testbed_expect_equal(Testbed *bed, uint64_t found, uint64_t expected, const char *text,
                          const char *file, int line);

/* For a clock that does not come from the port. */
void testbed_compare(Testbed *bed, const Mmu *mmu, const MmuInputs *inputs,
                     const MmuOutputs *outputs);

/* Each ASID has page tables of its own. */
void testbed_switch(Testbed *bed, uint16_t asid);

/* The physical address of a PTE in the current space. Makes the tables above it. */
uint64_t testbed_pte_address(Testbed *bed, uint64_t vaddr, unsigned level);
uint64_t *testbed_map(Testbed *bed, uint64_t vaddr, unsigned level, uint64_t paddr, uint64_t flags);

/* Pages 0 to count - 1, to the frames of the same numbers, with A and D set. */
void testbed_map_pages(Testbed *bed, uint32_t count);

Translation testbed_access(Testbed *bed, AccessKind kind, uint64_t vaddr);

/* These expect success. */
uint64_t testbed_load(Testbed *bed, uint64_t vaddr);
bool testbed_load_walks(Testbed *bed, uint64_t vaddr);
