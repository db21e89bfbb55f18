#include "sim/verify/testbed.h"

#include <inttypes.h>
#include <stdlib.h>

#include "model/mmu/wires.h"
#include "sim/verify/spec_walk.h"

enum { FIRST_TABLE = 1 << 17 }; /* the roots, by ASID, come before it */

bool testbed_expect(Testbed *bed, bool holds, const char *text, const char *file, int line) {
    if (!holds && !bed->failed) {
        bed->failed = true;
        error_set(&bed->failure, STATUS_MISMATCH, "%s:%d: expected %s", file, line, text);
    }
    return holds;
}

void testbed_expect_equal(Testbed *bed, uint64_t found, uint64_t expected, const char *text,
                          const char *file, int line) {
    if (found != expected && !bed->failed) {
        bed->failed = true;
        error_set(&bed->failure, STATUS_MISMATCH, "%s:%d: %s is 0x%" PRIx64 ", not 0x%" PRIx64,
                  file, line, text, found, expected);
    }
}

void testbed_compare(Testbed *bed, const Mmu *mmu, const MmuInputs *inputs,
                     const MmuOutputs *outputs) {
    if (bed->comparer != NULL && !bed->failed &&
        !comparer_clock(bed->comparer, mmu, inputs, outputs, 0, &bed->failure)) {
        bed->failed = true;
        spec_explain(&mmu->config, &bed->guard, inputs, &bed->failure);
    }
}

static bool observe(void *bed, const Mmu *mmu, const MmuInputs *inputs, const MmuOutputs *outputs,
                    uint64_t reference, Error *error) {
    (void)reference, (void)error;
    testbed_compare(bed, mmu, inputs, outputs);
    return true;
}

static void release(Testbed *bed) {
    if (bed->port != NULL) {
        port_destroy(bed->port);
        memory_destroy(bed->memory);
    }
    if (bed->core_mmu != NULL) {
        mmu_destroy(bed->core_mmu);
    }
    bed->port = NULL;
    bed->core_mmu = NULL;
}

void testbed_restart(Testbed *bed, uint64_t memory_latency) {
    release(bed);
    PortOptions options = {0};
    if (bed->comparer != NULL) {
        bed->failed = bed->failed || !comparer_restart(bed->comparer, &bed->failure);
        bed->observer = (MmuObserver){observe, bed};
        options = (PortOptions){.clocked = true, .observer = &bed->observer};
    }
    bed->memory = memory_create(memory_latency);
    bed->guard = guard_make(bed->memory);
    bed->port = port_create(&bed->config, &bed->guard.stage, &options, &(Error){0});
    if (bed->port == NULL) {
        abort();
    }
    bed->next_table = FIRST_TABLE;
    bed->context = (Context){.user = true};
    testbed_switch(bed, 1);
}

bool testbed_stop(Testbed *bed, Error *error) {
    release(bed);
    if (bed->failed) {
        *error = bed->failure;
    }
    return !bed->failed;
}

void testbed_switch(Testbed *bed, uint16_t asid) {
    bed->context.root = PAGE(asid + 1);
    bed->context.asid = asid;
    port_set_context(bed->port, &bed->context);
}

uint64_t testbed_pte_address(Testbed *bed, uint64_t vaddr, unsigned level) {
    uint64_t table = bed->context.root;
    for (unsigned above = mode_levels(bed->config.mode) - 1; above > level; above--) {
        uint64_t *pte = memory_word(bed->memory, pte_address(table, vaddr, above));
        if (*pte == 0) {
            *pte = pte_make(PAGE(bed->next_table++), PTE_V);
        }
        table = pte_paddr(*pte);
    }
    return pte_address(table, vaddr, level);
}

uint64_t *testbed_map(Testbed *bed, uint64_t vaddr, unsigned level, uint64_t paddr,
                      uint64_t flags) {
    uint64_t *pte = memory_word(bed->memory, testbed_pte_address(bed, vaddr, level));
    *pte = pte_make(paddr, flags);
    return pte;
}

void testbed_map_pages(Testbed *bed, uint32_t count) {
    for (uint32_t page = 0; page < count; page++) {
        testbed_map(bed, PAGE(page), 0, FRAME(page), PTE_USED);
    }
}

Translation testbed_access(Testbed *bed, AccessKind kind, uint64_t vaddr) {
    return port_translate(bed->port, &(Access){.vaddr = vaddr, .kind = kind, .page = UNNAMED_PAGE});
}

uint64_t testbed_load(Testbed *bed, uint64_t vaddr) {
    Translation translation = testbed_access(bed, ACCESS_LOAD, vaddr);
    EXPECT_EQUAL(bed, translation.fault, FAULT_NONE);
    return translation.paddr;
}

bool testbed_load_walks(Testbed *bed, uint64_t vaddr) {
    uint64_t walks = port_counters(bed->port).walks;
    testbed_load(bed, vaddr);
    return port_counters(bed->port).walks > walks;
}
