#include "sim/verify/core.h"

#include "model/mmu/wires.h"

Core core_start(Testbed *bed) {
    bed->core_mmu = mmu_create(&bed->config);
    return (Core){bed, .in = {.rst_n = true,
                              .satp_mode = SATP_SV39 + bed->config.mode,
                              .satp_ppn = bed->context.root >> PAGE_SHIFT,
                              .satp_asid = bed->context.asid,
                              .user = bed->context.user}};
}

void core_clock(Core *core) {
    Mmu *mmu = core->bed->core_mmu;
    MmuInputs *in = &core->in;
    in->mem_ready = core->out.mem_valid && !in->mem_ready;
    if (in->mem_ready) {
        StageRequest request = mmu_memory_request(mmu, in);
        stage_reply_to_pins(request.kind, stage_access(&core->bed->guard.stage, request), in);
    }
    mmu_outputs(mmu, in, &core->out);
    core->clocks++;
    testbed_compare(core->bed, mmu, in, &core->out);
    mmu_clock(mmu, in);
}

static void clock_until(Core *core, const uint64_t *pin) {
    unsigned clocks = 0;
    do {
        core_clock(core);
    } while (!*pin && EXPECT(core->bed, ++clocks < CORE_MOST_CLOCKS));
}

void core_ask(Core *core, AccessKind kind, uint64_t vaddr) {
    core->in.req_valid = true;
    core->in.req_kind = kind;
    core->in.req_vaddr = vaddr;
}

MmuOutputs core_translate(Core *core, AccessKind kind, uint64_t vaddr) {
    core_ask(core, kind, vaddr);
    clock_until(core, &core->out.resp_valid);
    core->in.req_valid = false;
    return core->out;
}

uint64_t core_register(Core *core, const RegisterAccess *access) {
    core->in.reg_valid = true;
    core->in.reg_write = access->write;
    core->in.reg_unit = access->unit;
    core->in.reg_name = access->name;
    core->in.reg_index = access->index;
    core->in.reg_wdata = access->wdata;
    clock_until(core, &core->out.reg_ready);
    core->in.reg_valid = false;
    return core->out.reg_rdata;
}
