#include "sim/verify/traffic.h"

#include "model/mmu/pte.h"
#include "model/mmu/wires.h"
#include "sim/verify/referee.h"
#include "sim/verify/world.h"

enum { CLOCKS_PER_WORLD = 5000 };

/* One event in this many clocks. Each world draws its own, from calm to stormy. */
typedef struct {
    uint64_t fence, scramble, register_access, switches, reply, kill, reset;
    bool forgets_fences;
} Odds;

typedef struct {
    World world;
    Odds odds;
    Mmu *mmu;
    Referee referee;
    MmuInputs in;
    MmuOutputs out; /* of the last clock */
    unsigned space;
    bool retries;
    bool withdrawn; /* the request was killed on the last clock */
} Traffic;

static uint64_t noise(Traffic *traffic, unsigned bits) {
    return rng_next(&traffic->world.rng) & low_mask(bits);
}

static bool chance(Traffic *traffic, uint64_t one_in) {
    return world_chance(&traffic->world, one_in);
}

static void put_fence(Traffic *traffic, bool valid, Fence fence) {
    traffic->in.fence_valid = valid;
    traffic->in.fence_by_vaddr = fence.by_vaddr;
    traffic->in.fence_by_asid = fence.by_asid;
    traffic->in.fence_vaddr = fence.vaddr;
    traffic->in.fence_asid = fence.asid;
}

static void fence_after_change(Traffic *traffic, bool needed, Fence fence) {
    bool forgotten = needed && traffic->odds.forgets_fences && chance(traffic, 2);
    traffic->referee.stale |= forgotten;
    put_fence(traffic, needed && !forgotten, fence);
}

static void switch_context(Traffic *traffic) {
    unsigned space = (unsigned)rng_below(&traffic->world.rng, WORLD_SPACES);
    Context context = world_random_context(&traffic->world, space);
    traffic->in.satp_ppn = context.root >> PAGE_SHIFT;
    traffic->in.satp_asid = context.asid;
    traffic->in.satp_mode = world_random_mode(&traffic->world, traffic->mmu->config.mode);
    traffic->in.user = context.user;
    traffic->in.sum = context.sum;
    traffic->in.mxr = context.mxr;
    put_fence(traffic, space != traffic->space && !world_asids_differ(&traffic->world), (Fence){0});
    traffic->space = space;
}

/* At most one thing a clock, as each may need the fence pins. */
static void drive_system(Traffic *traffic, bool between_requests) {
    World *world = &traffic->world;
    Fence fence;
    traffic->in.fence_valid = false;
    traffic->retries = traffic->out.resp_fault == FAULT_PAGE && !chance(traffic, 4);
    if (traffic->retries) {
        bool needed =
            world_repair(world, traffic->space, traffic->in.req_vaddr, traffic->in.user, &fence);
        fence_after_change(traffic, needed, fence);
    } else if (between_requests && chance(traffic, traffic->odds.switches)) {
        switch_context(traffic);
    } else if (chance(traffic, traffic->odds.scramble)) {
        bool needed = world_scramble(world, &fence);
        fence_after_change(traffic, needed, fence);
    } else if (traffic->odds.forgets_fences && chance(traffic, 12)) {
        world_remap(world, traffic->space, traffic->in.user);
        traffic->referee.stale = true;
    } else if (chance(traffic, 10 * traffic->odds.scramble)) {
        world_change_refusals(world);
        put_fence(traffic, true, (Fence){0});
    } else if (chance(traffic, traffic->odds.fence)) {
        put_fence(traffic, true, world_random_fence(world));
    } else if (chance(traffic, 8)) {
        put_fence(traffic, false, world_random_fence(world));
    }
}

static void drive_request(Traffic *traffic) {
    MmuInputs *in = &traffic->in;
    in->req_valid = !chance(traffic, 8);
    in->req_tick = chance(traffic, 8) ? noise(traffic, PIN_UNIT_COUNT) : 0;
    if (!traffic->retries) {
        in->req_vaddr = world_random_address(&traffic->world, world_random_page(&traffic->world));
        in->req_kind = noise(traffic, 2);
        if (traffic->world.config.core.runtime_mode && in->satp_mode == SATP_BARE) {
            in->req_vaddr = world_random_physical(&traffic->world);
        }
    }
}

/* By either pin. From this very clock the others may show anything. */
static void drive_kill(Traffic *traffic) {
    MmuInputs *in = &traffic->in;
    in->req_kill = chance(traffic, traffic->odds.kill);
    traffic->withdrawn = in->req_kill && traffic->world.config.core.killable;
    if (traffic->withdrawn && chance(traffic, 2)) {
        in->req_vaddr = noise(traffic, 64);
        in->req_kind = noise(traffic, 2);
        in->req_kill = in->req_valid = chance(traffic, 2);
    }
}

static void drive_registers(Traffic *traffic) {
    MmuInputs *in = &traffic->in;
    if (in->reg_valid && !traffic->out.reg_ready && in->rst_n) {
        return;
    }
    bool handles_overflow = traffic->out.overflow != 0 && chance(traffic, 4);
    in->reg_valid =
        handles_overflow || chance(traffic, in->rst_n ? traffic->odds.register_access : 2);
    if (in->reg_valid || chance(traffic, 8)) {
        RegisterAccess access = world_random_register(&traffic->world);
        if (handles_overflow) {
            access.write = true;
            access.unit = (UnitId)lowest_one(traffic->out.overflow);
            access.name = REGISTER_CLOCK;
        }
        in->reg_write = access.write;
        in->reg_unit = access.unit;
        in->reg_name = access.name;
        in->reg_index = access.index;
        in->reg_wdata = access.wdata;
    }
}

static void drive_memory(Traffic *traffic) {
    MmuInputs *in = &traffic->in;
    in->mem_ready = chance(traffic, traffic->odds.reply);
    in->mem_rdata = noise(traffic, 64);
    if (chance(traffic, 2)) { /* noise that would pass for a pointer or a leaf */
        in->mem_rdata &= ~PTE_RESERVED & (chance(traffic, 2) ? ~low_mask(8) | PTE_V : UINT64_MAX);
    }
    in->mem_error = noise(traffic, 1);
    in->mem_conflict = noise(traffic, 1);
    if (!in->mem_ready || !mmu_wants_memory(traffic->mmu)) {
        return;
    }
    Memory *memory = traffic->world.memory;
    StageRequest request = mmu_memory_request(traffic->mmu, in);
    if (request.kind == MEM_SWAP && chance(traffic, 4)) {
        /* Another hart gets there first, with a software bit that changes no translation. */
        *memory_word(memory, request.address) ^= PTE_D << (1 + noise(traffic, 1));
    }
    StageReply reply = stage_access(&traffic->world.guard.stage, request);
    in->mem_error = reply.fault != FAULT_NONE;
    if (request.kind == MEM_READ && reply.fault == FAULT_NONE) {
        in->mem_rdata = reply.word;
    } else if (request.kind == MEM_SWAP && reply.fault == FAULT_NONE) {
        in->mem_conflict = reply.conflict;
    }
}

static void drive(Traffic *traffic) {
    bool between_requests = !traffic->in.req_valid || traffic->out.resp_valid ||
                            !traffic->in.rst_n || traffic->withdrawn;
    drive_system(traffic, between_requests);
    if (between_requests) {
        drive_request(traffic);
    }
    drive_kill(traffic);
    drive_registers(traffic);
    drive_memory(traffic);
    traffic->in.rst_n = !chance(traffic, traffic->odds.reset);
}

static void enter_world(Traffic *traffic, const MmuConfig *config, uint64_t seed) {
    MmuConfig tables = *config;
    if (config->core.runtime_mode) {
        tables.mode = (PagingMode)(seed % (config->mode + 1));
    }
    world_init(&traffic->world, &tables, seed);
    Odds *odds = &traffic->odds;
    odds->fence = UINT64_C(16) << 2 * noise(traffic, 2);
    odds->scramble = UINT64_C(24) << 2 * noise(traffic, 2);
    odds->register_access = UINT64_C(6) << 2 * noise(traffic, 2);
    odds->switches = UINT64_C(4) << 2 * noise(traffic, 2);
    odds->reply = 1 + noise(traffic, 2);
    odds->kill = UINT64_C(12) << 2 * noise(traffic, 2);
    odds->reset = chance(traffic, 8) ? 40 : 4000;
    odds->forgets_fences = chance(traffic, 4);
    switch_context(traffic);
}

static void count_clock(const Traffic *traffic, TrafficCounts *counts) {
    const MmuInputs *in = &traffic->in;
    const MmuOutputs *out = &traffic->out;
    bool translated = out->resp_valid && out->resp_fault == FAULT_NONE;
    counts->clocks++;
    counts->kills[out->state] += traffic->withdrawn;
    counts->by_mode[in->satp_mode] += translated && traffic->world.config.core.runtime_mode;
    counts->during_overflow += translated && out->overflow != 0;
    counts->fences[out->state] += in->fence_valid;
    counts->resets_in_walks += !in->rst_n && out->state == STATE_WALK;
    counts->conflicts +=
        out->mem_op == MEM_SWAP && in->mem_ready && !in->mem_error && in->mem_conflict;
    counts->register_accesses += out->reg_ready;
}

static bool run_world(Traffic *traffic, uint64_t clocks, const MmuObserver *observer,
                      TrafficCounts *counts, Error *error) {
    for (uint64_t clock = 1; clock <= clocks; clock++) {
        drive(traffic);
        if (clock == CLOCKS_PER_WORLD) {
            traffic->in.rst_n = false; /* the next world has other tables */
        }
        MmuWires wires;
        mmu_evaluate(traffic->mmu, &traffic->in, &wires);
        traffic->out = wires.outputs;
        count_clock(traffic, counts);
        if ((observer != NULL && !observer->clock(observer->context, traffic->mmu, &traffic->in,
                                                  &traffic->out, counts->clocks, error)) ||
            !referee_clock(&traffic->referee, &traffic->mmu->config, &traffic->world.guard,
                           &traffic->in, &traffic->out, error)) {
            spec_explain(&traffic->mmu->config, &traffic->world.guard, &traffic->in, error);
            return false;
        }
        mmu_commit(traffic->mmu, &traffic->in, &wires);
    }
    return true;
}

bool traffic_run(const MmuConfig *config, uint64_t seed, uint64_t clocks,
                 const MmuObserver *observer, TrafficCounts *counts, Error *error) {
    Traffic traffic = {.mmu = mmu_create(config)};
    Rng worlds = {seed};
    uint64_t first = counts->clocks;
    bool passed = true;
    while (passed && counts->clocks - first < clocks) {
        uint64_t left = clocks - (counts->clocks - first);
        enter_world(&traffic, config, rng_next(&worlds));
        passed = run_world(&traffic, left < CLOCKS_PER_WORLD ? left : CLOCKS_PER_WORLD, observer,
                           counts, error);
        world_release(&traffic.world);
    }
    for (Fault fault = FAULT_NONE; fault <= FAULT_ACCESS; fault++) {
        counts->judged[fault] += traffic.referee.judged[fault];
    }
    mmu_destroy(traffic.mmu);
    return passed;
}
