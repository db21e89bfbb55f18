#include "sim/verify/referee.h"

#include <inttypes.h>
#include <string.h>

#include "model/mmu/pte.h"
#include "model/mmu/registers.h"
#include "model/workload/reference.h"

enum { MOST_STALLED_CLOCKS = 20000 };

static bool judge_response(const MmuConfig *config, Guard *guard, const MmuInputs *in,
                           const MmuOutputs *out, Error *error) {
    SpecOutcome spec = spec_walk(config, guard, in);
    if (out->resp_fault != spec.fault || out->resp_paddr != spec.paddr) {
        return FAIL(error, STATUS_MISMATCH,
                    "0x%" PRIx64 " gave fault %" PRIu64 " and address 0x%" PRIx64
                    "; the specification gives %d and 0x%" PRIx64,
                    in->req_vaddr, out->resp_fault, out->resp_paddr, spec.fault, spec.paddr);
    }
    bool reports = config->core.reports_cause;
    if (out->resp_cause != (reports ? spec_cause(spec.fault, in) : 0) ||
        out->resp_level != (reports ? spec.level : 0)) {
        return FAIL(error, STATUS_MISMATCH,
                    "0x%" PRIx64 " gave cause %" PRIu64 " and level %" PRIu64
                    ", against the specification",
                    in->req_vaddr, out->resp_cause, out->resp_level);
    }
    return spec.fault != FAULT_NONE || !spec.updates ||
           FAIL(error, STATUS_MISMATCH, "0x%" PRIx64 " was translated with A or D still clear",
                in->req_vaddr);
}

/* Judges a swap that went through against memory as it was just before. */
static bool judge_swap(const MmuConfig *config, Guard *guard, const MmuInputs *in,
                       const MmuOutputs *out, Error *error) {
    memory_write(guard->memory, out->mem_addr, out->mem_expected);
    SpecOutcome spec = spec_walk(config, guard, in);
    memory_write(guard->memory, out->mem_addr, out->mem_wdata);
    return (spec.updates && spec.pte_address == out->mem_addr &&
            spec.updated_pte == out->mem_wdata) ||
           FAIL(error, STATUS_MISMATCH,
                "the specification does not write 0x%" PRIx64 " to 0x%" PRIx64, out->mem_wdata,
                out->mem_addr);
}

static bool is_frozen(const MmuConfig *config, const MmuOutputs *out) {
    return config->core.overflow_freezes && out->overflow >> UNIT_TRACKER & 1;
}

static bool judge_tracker(const MmuConfig *config, const MmuOutputs *out, Error *error) {
    uint64_t frame_bytes = UINT64_C(1) << config->frame_shift;
    uint64_t base = core_frame_base(&config->core);
    bool counts = out->resp_valid && out->resp_fault == FAULT_NONE && !is_frozen(config, out);
    bool in_frame = counts && out->resp_paddr >= base &&
                    out->resp_paddr < base + config->tracker.entries * frame_bytes;
    uint64_t frame = in_frame ? (out->resp_paddr - base) / frame_bytes : 0;
    return (out->frame_touch == in_frame && out->frame == frame) ||
           FAIL(error, STATUS_MISMATCH, "address 0x%" PRIx64 " touched the wrong frame",
                out->resp_paddr);
}

/* Each stamp that reaches memory answers a touch of its frame. */
static bool judge_stamp(Referee *referee, const MmuConfig *config, const MmuInputs *in,
                        const MmuOutputs *out, Error *error) {
    if (config->tracker.kind == &lru_list_unit) {
        return true;
    }
    referee->unstamped[out->frame % REFEREE_FRAMES] += out->frame_touch;
    if (out->reg_ready && !is_frozen(config, out) && in->reg_write &&
        in->reg_unit == UNIT_TRACKER && in->reg_index < config->tracker.entries &&
        (in->reg_name == REGISTER_FILL || in->reg_name == REGISTER_TOUCH)) {
        referee->unstamped[in->reg_index % REFEREE_FRAMES]++;
    }
    if (out->mem_op != MEM_WRITE || !in->mem_ready) {
        return true;
    }
    uint64_t frame = (out->mem_addr - core_stamp_base(&config->core)) / sizeof(uint64_t);
    return (frame < config->tracker.entries && referee->unstamped[frame % REFEREE_FRAMES]-- > 0) ||
           FAIL(error, STATUS_MISMATCH, "frame %" PRIu64 " was stamped but not touched", frame);
}

static bool judge_protocol(Referee *referee, const MmuInputs *in, const MmuOutputs *out,
                           Error *error) {
    const MmuOutputs *held = &referee->waiting;
    if (held->mem_valid &&
        !(out->mem_valid && out->mem_op == held->mem_op && out->mem_addr == held->mem_addr &&
          out->mem_wdata == held->mem_wdata && out->mem_expected == held->mem_expected)) {
        return FAIL(error, STATUS_MISMATCH, "a memory access changed before its reply");
    }
    referee->waiting = *out;
    referee->waiting.mem_valid = out->mem_valid && !in->mem_ready && in->rst_n;

    if (out->resp_valid && (!in->req_valid || in->fence_valid)) {
        return FAIL(error, STATUS_MISMATCH, "a response with no request, or during a fence");
    }
    referee->stalled = in->req_valid && !out->resp_valid ? referee->stalled + 1 : 0;
    return referee->stalled < MOST_STALLED_CLOCKS ||
           FAIL(error, STATUS_MISMATCH, "a request has waited %d clocks", MOST_STALLED_CLOCKS);
}

/* A withdrawn request gets no answer, and begins no access for its walk. */
static bool judge_kill(Referee *referee, const MmuConfig *config, const MmuInputs *in,
                       const MmuOutputs *out, Error *error) {
    bool shares_port =
        config->tracker.kind == &lru_list_unit; /* a read may be the list's, or wait for it */
    bool walks = out->mem_op == MEM_SWAP || (out->mem_op == MEM_READ && !shares_port);
    bool begins = out->mem_valid && walks && !referee->waiting.mem_valid;
    if (referee->killed && begins) {
        return FAIL(error, STATUS_MISMATCH, "a killed request began a memory access");
    }
    bool kills = config->core.killable && (in->req_kill || !in->req_valid);
    referee->killed = kills || (referee->killed && !out->walk_start);
    return !(kills && out->resp_valid) ||
           FAIL(error, STATUS_MISMATCH, "a killed request was answered");
}

/* Only software empties a full clock, and a unit that freezes holds up no request. */
static bool judge_overflow(Referee *referee, const MmuConfig *config, const MmuInputs *in,
                           const MmuOutputs *out, Error *error) {
    if (!config->core.overflow_freezes) {
        return true;
    }
    if ((referee->full_clocks & ~out->overflow) != 0) {
        return FAIL(error, STATUS_MISMATCH, "a full clock wrapped");
    }
    bool rewrites = out->reg_ready && in->reg_write && in->reg_name == REGISTER_CLOCK;
    referee->full_clocks = in->rst_n ? out->overflow & ~((uint64_t)rewrites << in->reg_unit) : 0;
    bool may_start =
        in->req_valid && !out->busy && !in->reg_valid && !in->fence_valid && !in->req_kill;
    return !may_start || out->resp_valid || out->tlb_hit || out->tlb_miss ||
           FAIL(error, STATUS_MISMATCH, "an overflow held up a request");
}

bool referee_clock(Referee *referee, const MmuConfig *config, Guard *guard, const MmuInputs *inputs,
                   const MmuOutputs *outputs, Error *error) {
    if (!judge_kill(referee, config, inputs, outputs, error) ||
        !judge_overflow(referee, config, inputs, outputs, error) ||
        !judge_protocol(referee, inputs, outputs, error) ||
        !judge_tracker(config, outputs, error) ||
        !judge_stamp(referee, config, inputs, outputs, error)) {
        return false;
    }
    if (!inputs->rst_n) {
        memset(referee->unstamped, 0, sizeof referee->unstamped);
    }
    referee->overtaken = inputs->fence_valid || (referee->overtaken && !outputs->walk_start);
    bool swapped = outputs->mem_op == MEM_SWAP && inputs->mem_ready && !inputs->mem_error &&
                   !inputs->mem_conflict;
    if (!referee->stale) {
        if (swapped && !referee->overtaken && !referee->killed &&
            !judge_swap(config, guard, inputs, outputs, error)) {
            return false;
        }
        if (outputs->resp_valid && !judge_response(config, guard, inputs, outputs, error)) {
            return false;
        }
        referee->judged[outputs->resp_fault] += outputs->resp_valid;
    }
    if (!inputs->rst_n ||
        (inputs->fence_valid && !inputs->fence_by_vaddr && !inputs->fence_by_asid)) {
        referee->stale = false;
    }
    return true;
}
