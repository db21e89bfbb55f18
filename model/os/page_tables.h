/* Each process's page tables, in simulated memory. Tables are made when first needed and never
 * freed, so a pointer to a PTE lasts. */
#pragma once

#include "model/design/counters.h"
#include "model/mmu/config.h"
#include "model/mmu/memory.h"
#include "model/mmu/pte.h"
#include "model/workload/page_directory.h"

/* A gigabyte of the host's memory. */
enum { MAX_PAGE_TABLES = 1 << 18 };

typedef struct {
    uint64_t *word; /* NULL until the page is first mapped */
    uint64_t address;
    bool huge; /* it is, or last was, the 2M leaf above the page */
} LeafPte;

typedef struct {
    Memory *memory;
    Stage *stage; /* the first that the kernel's and the MMU's accesses meet */
    Counters *counters;
    const PageDirectory *directory;
    PagingMode mode;
    unsigned page_shift;
    uint32_t table_count;
    uint64_t *roots; /* by process; 0 until it has one */
    size_t root_capacity;
    LeafPte *leaves; /* by page */
    size_t leaf_capacity;
    bool uncharged; /* writes are, for now, as if made before the run */
} PageTables;

PageTables page_tables_make(const PageDirectory *directory, const MmuConfig *mmu,
                            uint64_t memory_latency, Counters *counters);
void page_tables_release(PageTables *tables);

/* The physical address of the process's top table. */
uint64_t page_tables_root(PageTables *tables, uint32_t process);

/* Whether the paging mode can express the page's address. */
bool page_tables_reach(const PageTables *tables, PageId page);

static inline uint64_t page_tables_address(const PageTables *tables, PageId page) {
    return page_directory_mapped(tables->directory, page) << tables->page_shift;
}

/* The page's leaf PTE, or NULL if it was never mapped. */
static inline uint64_t *page_tables_leaf(const PageTables *tables, PageId page) {
    return page < tables->leaf_capacity ? tables->leaves[page].word : NULL;
}

/* Where the page is, while it is mapped. */
static inline uint64_t page_tables_paddr(const PageTables *tables, PageId page) {
    const LeafPte *leaf = &tables->leaves[page];
    return pte_paddr(*leaf->word) +
           (leaf->huge ? page_tables_address(tables, page) & low_mask(level_shift(1)) : 0);
}

/* Makes the tables down to the page's own leaf, or to the 2M one above it. */
bool page_tables_extend(PageTables *tables, PageId page, bool huge, Error *error);
/* The page's leaf is now that of `other`. */
void page_tables_join(PageTables *tables, PageId page, PageId other);
/* Sets an empty table aside, for a 2M leaf that may be split. */
bool page_tables_reserve(PageTables *tables, uint64_t *table, Error *error);

/* The kernel's write of a PTE, counted and charged. Returns the old one. */
uint64_t page_tables_write(PageTables *tables, uint64_t address, uint64_t pte);
