/* The multi-generation LRU of Linux 6.1, for anonymous pages in a memory cgroup at its limit. A
 * page that is found referenced joins the youngest generation, though it stays on its old list
 * until eviction comes to it. Aging sweeps the page tables, and then opens a new generation.
 *
 * There are two to four generations, and the victims are the pages of the oldest with R clear.
 * One with R set promotes those in use among the PTEs around it too. A page that returns before
 * its generation is used up stays for one more. Each list entry and PTE read is a scan, and a
 * page's own R is found by os_charge_lookup. parts/reclaim.h says what is left out. */
#include <stdio.h>
#include <string.h>

#include "model/policy/parts/history_bits.h"
#include "model/policy/parts/leaf_tables.h"
#include "model/policy/parts/reclaim.h"

enum {
    GENERATIONS = 4,
    PROTECTED_GENERATIONS = 2, /* the youngest, from which nothing is evicted */
    NEIGHBOURS = 64,           /* the PTEs read around a referenced one */
    PTES_PER_LINE = 8,         /* a table is worth a sweep if each cache line has a page in use */
    LEAST_SWEPT_PAGES = 64,    /* a smaller process is passed over */
    SORTED_PER_BATCH = 64,     /* a scan gives up after this many entries for each that it wants */
    MOST_UNFILED = 64,
    FILTER_SHIFT = 15,
    FILTER_BITS = 1 << FILTER_SHIFT,
};

typedef enum { LISTED, TAKEN, TAKEN_IN_USE, CHOSEN } State;

typedef struct {
    uint32_t table;
    uint16_t index;
    uint8_t generation : 2, list : 2; /* modulo GENERATIONS */
    /* It came back before the generation that it left was used up. Such a page is in the top tier
     * and all other anonymous ones in the bottom, so the kernel's balancing of tiers never acts. */
    bool refaulted : 1;
    uint8_t state; /* a State */
} Page;

typedef struct {
    uint64_t swept_at; /* in its own time */
    uint32_t pages;
    bool ever_swept;
    enum { SWEEP_NONE, SWEEP_BUSY, SWEEP_ALL } sweep; /* which of its tables, in this aging */
} Process;

/* A Bloom filter of the tables that are worth a sweep. */
typedef struct {
    uint8_t bytes[FILTER_BITS / 8];
} Filter;

typedef struct {
    Reclaim reclaim;
    Page *pages;
    List lists[GENERATIONS];
    uint32_t sizes[GENERATIONS];
    uint32_t oldest, youngest;
    bool sweeps;
    LeafTables tables;
    /* New pages enter the tables together, before anything reads them, so that the host's cache
     * misses overlap. */
    Frame unfiled[MOST_UNFILED];
    uint32_t unfiled_count;
    Filter filters[2]; /* by the parity of the youngest generation */
    Process *processes;
    size_t process_capacity;
    uint32_t process_count;
} Generations;

static const Parameter parameters[] = {
    {"batch", PARAMETER_COUNT, "64", 1, 4096, NULL,
     "pages taken from the oldest generation at once; a reclaim aims to free half as many"},
    {"sweep", PARAMETER_COUNT, "1", 0, 1, NULL, "whether aging reads the page tables"},
    {0},
};

static uint32_t filter_bit(const LeafTable *table, unsigned which) {
    return leaf_table_hash(table->process, table->number) >> (64 - FILTER_SHIFT * (which + 1)) &
           (FILTER_BITS - 1);
}

static void filter_add(Filter *filter, const LeafTable *table) {
    for (unsigned which = 0; which < 2; which++) {
        uint32_t bit = filter_bit(table, which);
        filter->bytes[bit / 8] |= (uint8_t)(1 << bit % 8);
    }
}

static bool filter_has(const Filter *filter, const LeafTable *table) {
    uint32_t first = filter_bit(table, 0);
    uint32_t second = filter_bit(table, 1);
    return filter->bytes[first / 8] >> first % 8 & filter->bytes[second / 8] >> second % 8 & 1;
}

static void set_generation(Generations *self, Page *page, uint32_t generation) {
    self->sizes[page->generation]--;
    page->generation = generation % GENERATIONS;
    page->refaulted = false;
    self->sizes[page->generation]++;
}

static void enlist(Generations *self, Frame frame) {
    Page *page = &self->pages[frame];
    page->list = page->generation;
    list_append(&self->lists[page->list], self->reclaim.links, frame);
}

static void add_youngest(void *policy, Frame frame) {
    Generations *self = policy;
    Page *page = &self->pages[frame];
    page->state = LISTED;
    page->generation = self->youngest % GENERATIONS;
    self->sizes[page->generation]++;
    enlist(self, frame);
}

static void file_new_pages(Generations *self) {
    Partition *partition = self->reclaim.partition;
    uint64_t numbers[MOST_UNFILED];
    uint32_t count = self->unfiled_count;
    for (uint32_t i = 0; i < count; i++) {
        numbers[i] = os_page_number(partition, os_page_in(partition, self->unfiled[i]));
    }
    for (uint32_t i = 0; i < count; i++) {
        uint32_t process = os_page_process(partition, os_page_in(partition, self->unfiled[i]));
        if (process >= self->process_count) {
            self->process_count = process + 1;
            self->processes =
                arena_grow(os_arena(partition), self->processes, &self->process_capacity,
                           self->process_count, sizeof(Process));
        }
        self->processes[process].pages++;
        Page *page = &self->pages[self->unfiled[i]];
        page->table = leaf_tables_find(&self->tables, process, numbers[i]);
        page->index = numbers[i] % TABLE_ENTRIES;
        prefetch(&self->tables.groups[page->table][page->index / GROUP_ENTRIES]);
    }
    for (uint32_t i = 0; i < count; i++) {
        const Page *page = &self->pages[self->unfiled[i]];
        leaf_tables_set(&self->tables, page->table, page->index, self->unfiled[i]);
    }
    self->unfiled_count = 0;
}

/* Reads a run of PTEs, and promotes the pages in use. A busy table goes into the filter. */
static void read_ptes(Generations *self, uint32_t table, uint32_t first, uint32_t count,
                      Filter *filter) {
    Partition *partition = self->reclaim.partition;
    os_charge_scan(partition, count);
    /* Lists that are built with no branch let the host overlap its cache misses. */
    Frame found[TABLE_ENTRIES];
    uint32_t mapped = 0;
    for (uint32_t index = first; index < first + count; index++) {
        found[mapped] = leaf_tables_get(&self->tables, table, index);
        mapped += found[mapped] != NO_FRAME;
    }
    uint32_t used = os_keep_referenced(partition, found, mapped);
    for (uint32_t i = 0; i < used; i++) {
        prefetch(&self->pages[found[i]]);
    }
    for (uint32_t i = 0; i < used; i++) {
        Page *page = &self->pages[found[i]];
        if (page->state == CHOSEN) {
            continue; /* its R is what spares it */
        }
        os_clear_referenced(partition, found[i]);
        if (page->state != LISTED) {
            page->state = TAKEN_IN_USE;
        } else if (count == TABLE_ENTRIES || page->generation != self->youngest % GENERATIONS) {
            set_generation(self, page, self->youngest);
        }
    }
    if (used * PTES_PER_LINE >= count) {
        filter_add(filter, &self->tables.tables[table]);
    }
}

static uint32_t first_neighbour(const Page *page) {
    uint32_t first = page->index > NEIGHBOURS / 2 ? page->index - NEIGHBOURS / 2U : 0;
    return first < TABLE_ENTRIES - NEIGHBOURS ? first : TABLE_ENTRIES - NEIGHBOURS;
}

static void look_around(Generations *self, const Page *page) {
    read_ptes(self, page->table, first_neighbour(page), NEIGHBOURS,
              &self->filters[self->youngest % 2]);
}

/* A process that has not run since its last sweep is passed over. Its first takes in every table.
 */
static void plan_sweep(Generations *self, uint32_t id) {
    Process *process = &self->processes[id];
    uint64_t now = os_process_time(self->reclaim.partition, id);
    bool ran = now != process->swept_at || id == os_current_process(self->reclaim.partition);
    process->sweep = !ran || process->pages < LEAST_SWEPT_PAGES ? SWEEP_NONE
                     : process->ever_swept                      ? SWEEP_BUSY
                                                                : SWEEP_ALL;
    process->swept_at = now;
    process->ever_swept = true;
}

static void age(Generations *self) {
    Filter *next = &self->filters[(self->youngest + 1) % 2];
    memset(next, 0, sizeof *next);
    for (uint32_t id = 0; self->sweeps && id < self->process_count; id++) {
        plan_sweep(self, id);
    }
    for (uint32_t index = 0; index < self->tables.count; index++) {
        const LeafTable *table = &self->tables.tables[index];
        const Process *process = &self->processes[table->process];
        os_charge_scan(self->reclaim.partition, process->sweep != SWEEP_NONE); /* its pointer */
        if (process->sweep == SWEEP_ALL ||
            (process->sweep == SWEEP_BUSY &&
             filter_has(&self->filters[self->youngest % 2], table))) {
            leaf_tables_prefetch(&self->tables, index, 0, TABLE_ENTRIES);
            read_ptes(self, index, 0, TABLE_ENTRIES, next);
        }
    }
    self->youngest++;
}

static uint32_t evictable_generations(const Generations *self) {
    return self->youngest - self->oldest + 1 - PROTECTED_GENERATIONS;
}

static uint32_t listed_pages(const Generations *self) {
    return self->sizes[0] + self->sizes[1] + self->sizes[2] + self->sizes[3];
}

/* With one generation left to evict, it should hold a quarter, and the youngest at most half. */
static bool needs_aging(const Generations *self) {
    uint64_t young = self->sizes[self->youngest % GENERATIONS];
    uint64_t old = self->sizes[self->oldest % GENERATIONS];
    uint32_t all = listed_pages(self);
    return evictable_generations(self) == 0 ||
           (evictable_generations(self) == 1 && (2 * young > all || 4 * old < all));
}

/* Takes a batch off the oldest list, and files the promoted pages that it meets. Returns the
 * entries looked at, or 0 if the list ran out with none to take. */
static uint32_t take_batch(Generations *self, List *taken) {
    Link *links = self->reclaim.links;
    List *list = &self->lists[self->oldest % GENERATIONS];
    uint32_t most = SORTED_PER_BATCH * self->reclaim.batch;
    uint32_t seen = 0;
    for (; list->count > 0 && seen < most && taken->count < self->reclaim.batch; seen++) {
        Frame frame = list->first;
        Page *page = &self->pages[frame];
        list_remove(list, links, frame);
        if (page->generation != self->oldest % GENERATIONS) {
            enlist(self, frame);
        } else if (page->refaulted) {
            set_generation(self, page, self->oldest + 1);
            enlist(self, frame);
            self->lists[page->list].first = frame;
        } else {
            page->state = TAKEN;
            self->sizes[page->generation]--;
            list_append(taken, links, frame);
        }
    }
    os_charge_scan(self->reclaim.partition, seen);
    return taken->count > 0 || seen == most ? seen : 0;
}

static void prefetch_batch(const Generations *self, const List *taken) {
    Frame frame = taken->first;
    for (uint32_t i = 0; i < taken->count; i++, frame = self->reclaim.links[frame].next) {
        const Page *page = &self->pages[frame];
        if (os_referenced(self->reclaim.partition, frame)) {
            leaf_tables_prefetch(&self->tables, page->table, first_neighbour(page), NEIGHBOURS);
        } else {
            prefetch(leaf_tables_entry(&self->tables, page->table, page->index));
        }
    }
}

static void check_batch(Generations *self, List *taken) {
    Reclaim *reclaim = &self->reclaim;
    prefetch_batch(self, taken);
    while (taken->count > 0) {
        Frame frame = taken->first;
        Page *page = &self->pages[frame];
        if (page->state == TAKEN) {
            os_charge_lookup(reclaim->partition, frame);
            if (os_referenced(reclaim->partition, frame)) {
                look_around(self, page);
            }
        }
        list_remove(taken, reclaim->links, frame);
        if (page->state == TAKEN) {
            page->state = CHOSEN;
            reclaim_add(reclaim, frame, self->oldest + 1);
        } else {
            add_youngest(self, frame);
        }
    }
}

/* Returns the progress made, which is 0 once only the protected generations are left. */
static uint32_t evict_batch(Generations *self) {
    List taken = {0};
    uint32_t progress = take_batch(self, &taken);
    uint32_t oldest = self->oldest;
    while (evictable_generations(self) > 0 && self->lists[self->oldest % GENERATIONS].count == 0) {
        self->oldest++;
    }
    check_batch(self, &taken);
    return evictable_generations(self) > 0 ? progress + (self->oldest != oldest) : 0;
}

static bool has_enough(const Generations *self) {
    return 2 * self->reclaim.chosen.count >= self->reclaim.batch;
}

/* The first round of a reclaim makes do without aging. */
static void run_round(Generations *self, unsigned priority) {
    uint32_t began = self->youngest;
    for (uint32_t done = 0; !has_enough(self) && self->youngest - began < 2;) {
        uint32_t quota = listed_pages(self) >> priority;
        if (priority < FIRST_PRIORITY && needs_aging(self)) {
            age(self);
        }
        uint32_t progress = quota > 0 && evictable_generations(self) > 0 ? evict_batch(self) : 0;
        done += progress;
        if (progress == 0 || done >= quota) {
            return;
        }
    }
}

static void choose(void *policy) {
    file_new_pages(policy);
    for (unsigned priority = FIRST_PRIORITY + 1; priority-- > 0 && !has_enough(policy);) {
        run_round(policy, priority);
    }
}

static void *create(Partition *partition, const Spec *spec, uint32_t frames) {
    Generations *self = reclaim_allocate(sizeof *self, partition, spec, frames);
    self->reclaim.choose = choose;
    self->reclaim.spare = add_youngest;
    self->pages = ARENA_NEW(os_arena(partition), Page, frames);
    self->youngest = GENERATIONS - 1;
    self->sweeps = spec_count(spec, "sweep");
    leaf_tables_init(os_arena(partition), &self->tables);
    return self;
}

static void remove_frame(void *policy, Frame frame, Removal why) {
    Generations *self = policy;
    const Page *page = &self->pages[frame];
    if (self->unfiled_count > 0) {
        file_new_pages(self);
    }
    if (page->state == CHOSEN) {
        reclaim_remove(&self->reclaim, frame, why);
    } else {
        list_remove(&self->lists[page->list], self->reclaim.links, frame);
        self->sizes[page->generation]--;
    }
    self->processes[self->tables.tables[page->table].process].pages--;
    leaf_tables_set(&self->tables, page->table, page->index, NO_FRAME);
}

static void insert(void *policy, Frame frame, PageId id) {
    Generations *self = policy;
    self->pages[frame].refaulted = reclaim_take_shadow(&self->reclaim, id) == self->oldest + 1;
    add_youngest(self, frame);
    self->unfiled[self->unfiled_count++] = frame;
    if (self->unfiled_count == MOST_UNFILED) {
        file_new_pages(self);
    }
}

/* The kernel's page flags give three bits to the generation and four to the tier. */
static uint64_t history_bits(const Spec *spec, uint32_t frames) {
    return frames * (link_bits(frames) + 3 + 4 + SHADOW_BITS) +
           spec_count(spec, "sweep") * 2 * FILTER_BITS;
}

static void describe(const void *policy, Frame frame, char *text, size_t size) {
    const Generations *self = policy;
    const Page *page = &self->pages[frame];
    bool referenced = os_referenced(self->reclaim.partition, frame);
    if (page->state == CHOSEN) {
        snprintf(text, size, "R%d chosen", referenced);
    } else {
        snprintf(text, size, "R%d age %u%s", referenced,
                 (self->youngest - page->generation) % GENERATIONS, page->refaulted ? "*" : "");
    }
}

const PolicyKind mglru_policy = {
    .name = "mglru",
    .summary = "Linux 6.1's multi-generation LRU, which sweeps page tables, for anonymous pages",
    .support = SUPPORT_REFERENCE_BIT,
    .parameters = parameters,
    .varies_frames = true,
    .hits = HITS_NONE,
    .create = create,
    .fault = reclaim_fault,
    .victim = reclaim_victim,
    .remove = remove_frame,
    .insert = insert,
    .history_bits = history_bits,
    .caveat = reclaim_caveat,
    .describe = describe,
};
