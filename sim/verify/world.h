/* Random address spaces, and an operating system that keeps changing them. The addresses, and the
 * ASIDs, differ from one another in single bits, so that every bit of a comparator matters. */
#pragma once

#include "model/base/rng.h"
#include "model/mmu/memory.h"
#include "model/mmu/port.h"
#include "sim/verify/guard.h"

enum { WORLD_SPACES = 3, WORLD_MAX_PAGES = 160 };

typedef struct {
    MmuConfig config;
    Memory *memory;
    Guard guard; /* what the MMU reaches it through */
    Rng rng;
    uint64_t salt; /* places the tables */
    uint64_t pages[WORLD_MAX_PAGES];
    uint32_t page_count;
    uint32_t recent[4];
    uint16_t asids[WORLD_SPACES];
    unsigned superpage_odds; /* one PTE in this many, above level 0 */
} World;

/* Two worlds from one seed stay alike for as long as they are treated alike. */
void world_init(World *world, const MmuConfig *config, uint64_t seed);
void world_release(World *world);

static inline bool world_chance(World *world, uint64_t one_in) {
    return rng_below(&world->rng, one_in) == 0;
}

/* Otherwise a switch of address space needs a fence. */
bool world_asids_differ(const World *world);

Context world_random_context(World *world, unsigned space);

/* For satp.MODE: mostly the mode of the tables, or else Bare, or one that is wider than `widest`.
 */
uint64_t world_random_mode(World *world, PagingMode widest);

/* For Bare mode. Now and then it is too wide. */
uint64_t world_random_physical(World *world);

/* An index into `pages`, often a recent one. */
uint32_t world_random_page(World *world);

/* An address in that page, or now and then one that is not canonical. */
uint64_t world_random_address(World *world, uint32_t page);

Fence world_random_fence(World *world);
RegisterAccess world_random_register(World *world);

/* Each changes page tables, and returns whether a fence must follow; then `fence` is one that is
 * just wide enough, or by chance wider. A scramble writes any PTE, often a malformed one; a repair
 * makes the page accessible. */
bool world_scramble(World *world, Fence *fence);
bool world_repair(World *world, unsigned space, uint64_t vaddr, bool user, Fence *fence);

/* Maps a recent page afresh, often at another size. A TLB that holds it is then stale. */
void world_remap(World *world, unsigned space, bool user);

/* Makes memory refuse another PTE or stamp, or none. Everything must then be fenced. */
void world_change_refusals(World *world);
