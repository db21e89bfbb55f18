#include "sim/verify/world.h"

#include "model/base/alloc.h"
#include "model/mmu/pte.h"

/* A PTE on the way to `vaddr`. No table is reachable by two paths, but for the shared ones. */
typedef struct {
    unsigned space, level;
    uint64_t vaddr, address;
} Slot;

static uint64_t below(World *world, uint64_t bound) {
    return rng_below(&world->rng, bound);
}

static unsigned top_level(const World *world) {
    return mode_levels(world->config.mode) - 1;
}

static uint64_t sign_extend(const World *world, uint64_t vaddr) {
    unsigned top = mode_address_bits(world->config.mode) - 1;
    return vaddr >> top & 1 ? vaddr | ~low_mask(top) : vaddr & low_mask(top);
}

static uint64_t mix(uint64_t first, uint64_t second) {
    Rng rng = {first};
    rng.state = rng_next(&rng) ^ second;
    return rng_next(&rng);
}

/* A quarter of the top-level entries are the same in every space. Only they may be global. */
static bool is_shared(const World *world, uint64_t vaddr) {
    return mix(world->salt, vaddr >> level_shift(top_level(world))) % 4 == 0;
}

static uint64_t table_at(const World *world, uint64_t name) {
    return mix(world->salt, name) & low_mask(PPN_BITS) << PAGE_SHIFT;
}

static uint64_t root_of(const World *world, unsigned space) {
    return table_at(world, space);
}

static uint64_t random_pointer(World *world, Slot slot) {
    uint64_t owner = is_shared(world, slot.vaddr) ? WORLD_SPACES : slot.space;
    uint64_t path = mix(mix(owner, slot.level), slot.vaddr >> level_shift(slot.level));
    return pte_make(table_at(world, path + world_chance(world, 8)), PTE_V);
}

/* Mostly in or just past the tracked frames. */
static uint64_t random_paddr(World *world) {
    uint64_t frames = (uint64_t)world->config.tracker.entries + 1;
    uint64_t paddr =
        core_frame_base(&world->config.core) + below(world, frames << world->config.frame_shift);
    if (world_chance(world, 6)) {
        paddr ^= UINT64_C(1) << below(world, PAGE_SHIFT + PPN_BITS);
    } else if (world_chance(world, 8)) {
        paddr = rng_next(&world->rng) & low_mask(PAGE_SHIFT + PPN_BITS);
    }
    return paddr;
}

static uint64_t random_leaf(World *world, Slot slot, uint64_t flags) {
    return pte_make(random_paddr(world) & ~low_mask(level_shift(slot.level)), flags | PTE_V);
}

static bool is_pointer(uint64_t pte) {
    return (pte & (PTE_V | PTE_R | PTE_W | PTE_X)) == PTE_V;
}

static uint64_t random_pte(World *world, Slot slot) {
    static const unsigned pointer_spoilers[] = {0, 2, 4, 6, 7, 54, 58, 61, 63};
    if (slot.level == 0 ? world_chance(world, 12) : !world_chance(world, 3)) {
        uint64_t spoiler = UINT64_C(1)
                           << pointer_spoilers[below(world, COUNT_OF(pointer_spoilers))];
        return random_pointer(world, slot) ^ (world_chance(world, 2) ? spoiler : 0);
    }
    uint64_t pte = random_leaf(world, slot, below(world, 1U << PTE_PPN_SHIFT));
    if (world_chance(world, 3)) {
        pte ^= UINT64_C(1) << below(world, 64);
    }
    return is_pointer(pte) ? pte | PTE_R : pte;
}

static Slot top_slot(const World *world, unsigned space, uint64_t vaddr) {
    unsigned level = top_level(world);
    return (Slot){space, level, vaddr, pte_address(root_of(world, space), vaddr, level)};
}

static Slot slot_below(Slot slot, uint64_t pte) {
    slot.level--;
    slot.address = pte_address(pte_paddr(pte), slot.vaddr, slot.level);
    return slot;
}

static Slot random_slot_in(World *world, unsigned space) {
    Slot slot = top_slot(world, space, world->pages[world_random_page(world)]);
    uint64_t level = world_chance(world, 2) ? 0 : below(world, top_level(world) + 1);
    while (slot.level > level && is_pointer(memory_read(world->memory, slot.address))) {
        slot = slot_below(slot, memory_read(world->memory, slot.address));
    }
    return slot;
}

static Slot random_slot(World *world) {
    return random_slot_in(world, (unsigned)below(world, WORLD_SPACES));
}

/* Each root has its own copy of a shared entry. */
static bool is_copied(const World *world, Slot slot) {
    return slot.level == top_level(world) && is_shared(world, slot.vaddr);
}

static uint64_t copy_of(const World *world, Slot slot, unsigned space) {
    return is_copied(world, slot) ? top_slot(world, space, slot.vaddr).address : slot.address;
}

static void write_pte(World *world, Slot slot, uint64_t pte) {
    pte = is_shared(world, slot.vaddr) && world_chance(world, 3) ? pte | PTE_G : pte & ~PTE_G;
    if (is_copied(world, slot) && (pte & (PTE_R | PTE_X))) {
        pte |= PTE_A | PTE_D; /* the walker would set them in one copy only */
    }
    for (unsigned space = 0; space < WORLD_SPACES; space++) {
        memory_write(world->memory, copy_of(world, slot, space), pte);
    }
}

/* For the change of a PTE that was `old`. An invalid one was never cached. */
static bool fence_for(World *world, Slot slot, uint64_t old, Fence *fence) {
    *fence = (Fence){.vaddr = slot.vaddr, .asid = world->asids[slot.space]};
    fence->vaddr ^= below(world, UINT64_C(1) << level_shift(slot.level));
    fence->by_vaddr = !is_pointer(old) && !world_chance(world, 8);
    fence->by_asid = !is_shared(world, slot.vaddr) && !world_chance(world, 4);
    return old & PTE_V;
}

bool world_scramble(World *world, Fence *fence) {
    Slot slot = random_slot(world);
    uint64_t old = memory_read(world->memory, slot.address);
    write_pte(world, slot, random_pte(world, slot));
    return fence_for(world, slot, old, fence);
}

static void map_from(World *world, Slot slot, bool user, uint64_t superpage_odds) {
    while (slot.level > 0 && !world_chance(world, superpage_odds * slot.level)) {
        uint64_t pointer = random_pointer(world, slot);
        write_pte(world, slot, pointer);
        slot = slot_below(slot, pointer);
    }
    uint64_t flags = PTE_R | PTE_W | PTE_X | (user ? PTE_U : 0);
    write_pte(world, slot, random_leaf(world, slot, flags | below(world, 16) * PTE_A));
}

bool world_repair(World *world, unsigned space, uint64_t vaddr, bool user, Fence *fence) {
    Slot slot = top_slot(world, space, sign_extend(world, vaddr));
    uint64_t old = memory_read(world->memory, slot.address);
    while (slot.level > 0 && is_pointer(old) && !(old & (PTE_RESERVED | PTE_D | PTE_A | PTE_U))) {
        slot = slot_below(slot, old);
        old = memory_read(world->memory, slot.address);
    }
    bool needs_fence = fence_for(world, slot, old, fence);
    map_from(world, slot, user, world->superpage_odds);
    return needs_fence;
}

void world_remap(World *world, unsigned space, bool user) {
    map_from(world, random_slot_in(world, space), user, 2);
}

void world_change_refusals(World *world) {
    guard_allow_all(&world->guard);
    if (world_chance(world, 8)) {
        guard_refuse(&world->guard, core_stamp_base(&world->config.core), PTE_BYTES, REFUSE_WRITES);
    } else if (world_chance(world, 2)) {
        Slot slot = random_slot(world);
        Refusal refusal = world_chance(world, 2) ? REFUSE_ALL : REFUSE_WRITES;
        for (unsigned space = 0; space < WORLD_SPACES; space++) {
            guard_refuse(&world->guard, copy_of(world, slot, space), PTE_BYTES, refusal);
        }
    }
}

static bool has_huge_array(const MmuConfig *config) {
    return tlb_has_huge_array(config, UNIT_ITLB) || tlb_has_huge_array(config, UNIT_DTLB);
}

static void choose_pages(World *world) {
    const MmuConfig *config = &world->config;
    uint64_t entries = config->tlbs[UNIT_ITLB].entries + config->tlbs[UNIT_DTLB].entries +
                       config->tlbs[UNIT_L2TLB].entries;
    uint64_t count = 2 + below(world, 3 * entries);
    world->page_count = (uint32_t)(count < WORLD_MAX_PAGES ? count : WORLD_MAX_PAGES);
    world->pages[0] = sign_extend(world, rng_next(&world->rng) << PAGE_SHIFT);
    if (world_chance(world, 3)) { /* near the start of its superpages, as the tracked frames are */
        world->pages[0] &= ~(low_mask(LEVEL_BITS) << (config->frame_shift + 1) |
                             low_mask(LEVEL_BITS) << (config->frame_shift + LEVEL_BITS));
        world->pages[0] = sign_extend(world, world->pages[0]);
    }
    for (uint32_t i = 1; i < world->page_count; i++) {
        uint64_t bit = PAGE_SHIFT + below(world, LEVEL_BITS * (uint64_t)mode_levels(config->mode));
        bit = world_chance(world, 3) ? config->frame_shift + below(world, 3) : bit;
        if ((config->index_by_size || has_huge_array(config)) && world_chance(world, 3)) {
            bit = level_shift((unsigned)below(world, mode_levels(config->mode))) + below(world, 3);
        }
        world->pages[i] = sign_extend(world, world->pages[below(world, i)] ^ UINT64_C(1) << bit);
    }
}

bool world_asids_differ(const World *world) {
    return world->config.asid_bits >= WORLD_SPACES - 1;
}

void world_init(World *world, const MmuConfig *config, uint64_t seed) {
    *world = (World){.config = *config, .memory = memory_create(seed % 3), .rng = {seed}};
    world->guard = guard_make(world->memory);
    world->salt = rng_next(&world->rng);
    world->superpage_odds = world_chance(world, 2) ? 4 : 200;
    choose_pages(world);
    world->asids[0] = (uint16_t)rng_next(&world->rng);
    uint64_t first_bit = below(world, MAX_ASID_BITS);
    for (unsigned space = 1; space < WORLD_SPACES; space++) {
        uint64_t bit = (first_bit + space) % (config->asid_bits > 0 ? config->asid_bits : 1);
        world->asids[space] = (uint16_t)(world->asids[0] ^ 1U << bit);
    }
}

void world_release(World *world) {
    memory_destroy(world->memory);
}

Context world_random_context(World *world, unsigned space) {
    uint64_t ignored_bits = rng_next(&world->rng) << world->config.asid_bits;
    Context context = {root_of(world, space), (uint16_t)(world->asids[space] ^ ignored_bits),
                       .sum = false};
    context.user = !world_chance(world, 4);
    context.sum = world_chance(world, 2);
    context.mxr = world_chance(world, 2);
    return context;
}

uint64_t world_random_mode(World *world, PagingMode widest) {
    if (world_chance(world, 8)) {
        return SATP_BARE;
    }
    uint64_t any = below(world, 16);
    bool is_paged = any >= SATP_SV39 && any <= SATP_SV39 + widest;
    return !is_paged && world_chance(world, 12) ? any : SATP_SV39 + world->config.mode;
}

uint64_t world_random_physical(World *world) {
    uint64_t paddr = random_paddr(world);
    return world_chance(world, 8) ? paddr ^ UINT64_C(1) << (55 + below(world, 9)) : paddr;
}

uint32_t world_random_page(World *world) {
    uint32_t *recent = &world->recent[below(world, COUNT_OF(world->recent))];
    if (world_chance(world, 3)) {
        *recent = (uint32_t)below(world, world->page_count);
    }
    return *recent;
}

uint64_t world_random_address(World *world, uint32_t page) {
    uint64_t vaddr = world->pages[page] | below(world, 1U << PAGE_SHIFT);
    unsigned top = mode_address_bits(world->config.mode) - 1;
    return world_chance(world, 64) ? vaddr ^ UINT64_C(1) << (top + below(world, 64 - top)) : vaddr;
}

Fence world_random_fence(World *world) {
    Fence fence = {.vaddr = world_random_address(world, world_random_page(world))};
    fence.asid = world_random_context(world, (unsigned)below(world, WORLD_SPACES)).asid;
    fence.by_vaddr = !world_chance(world, 4);
    fence.by_asid = world_chance(world, 2);
    return fence;
}

RegisterAccess world_random_register(World *world) {
    RegisterAccess access = {.name = (RegisterName)below(world, 8)};
    UnitId any = (UnitId)below(world, PIN_UNIT_COUNT);
    bool has_registers =
        any != UNIT_TRACKER && world->config.tlbs[any].unit.overflow == OVERFLOW_RENORM;
    access.unit = has_registers || world_chance(world, 3) ? any : UNIT_TRACKER;
    bool usually_read = access.name == REGISTER_VICTIM || access.name == REGISTER_PROBE;
    access.write = usually_read == world_chance(world, 3);
    access.wdata = rng_next(&world->rng);
    if (access.wdata % 8 == 0) { /* nothing else brings a wide clock near its end */
        access.wdata = UINT64_MAX - (access.wdata >> 61);
    }
    if (access.name == REGISTER_PROBE) {
        Fence probe = world_random_fence(world);
        access.index = probe.asid;
        access.wdata = probe.vaddr ^ (world_chance(world, 4) ? UINT64_C(1) << 63 : 0);
    } else if (access.unit == UNIT_TRACKER) {
        access.index = (uint32_t)below(world, world->config.tracker.entries + 1);
    } else {
        const TlbConfig *tlb = &world->config.tlbs[access.unit];
        uint64_t sets = tlb->entries > 0 ? tlb->entries / tlb->ways : 0;
        bool may_stray = sets == 0 || world_chance(world, 2);
        uint32_t set = (uint32_t)below(world, sets + may_stray);
        uint64_t ways = may_stray ? 2 * (uint64_t)tlb->ways + 1 : tlb->ways;
        access.index = register_tlb_index(set, (uint32_t)below(world, ways));
        access.name = world_chance(world, 2) ? REGISTER_VALUE : access.name;
    }
    if (world_chance(world, 16)) {
        access.index ^= 1U << below(world, 32);
    }
    return access;
}
