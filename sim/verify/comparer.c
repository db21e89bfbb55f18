#include "sim/verify/comparer.h"

#include <inttypes.h>

#include "model/base/text.h"
#include "model/mmu/pte.h"
#include "model/mmu/wires.h"
#include "sim/cosim/pin_table.h"
#include "sim/cosim/wave_layout.h"
#include "sim/verify/watchdog.h"

#define SAY(error, ...) text_append((error)->message, sizeof(error)->message, __VA_ARGS__)

bool comparer_restart(Comparer *comparer, Error *error) {
    comparer_release(comparer);
    comparer->cycle = comparer->responses = comparer->fence_cycle = comparer->pte_cycle = 0;
    watchdog_feed(0);
    comparer->rtl = rtl_mmu_create(comparer->config, &comparer->build, error);
    if (comparer->rtl != NULL && comparer->build.waves) {
        comparer->history = history_create(comparer->rtl);
    }
    return comparer->rtl != NULL;
}

void comparer_release(Comparer *comparer) {
    history_destroy(comparer->history);
    rtl_mmu_destroy(comparer->rtl);
    comparer->history = NULL;
    comparer->rtl = NULL;
}

static void say_value(Error *error, const char *port, uint64_t value) {
    char name[32];
    if (text_choice_at(pin_value_names(port), (unsigned)value, name, sizeof name)) {
        SAY(error, "%s", name);
    } else {
        SAY(error, "%s %" PRIu64, port, value);
    }
}

static void say_pins(const MmuInputs *in, const MmuOutputs *out, Error *error) {
    if (!in->rst_n) {
        SAY(error, "\n  rst_ni is low");
    }
    if (in->req_valid) {
        SAY(error, "\n  the request: ");
        say_value(error, "req_kind_i", in->req_kind);
        SAY(error, " at 0x%" PRIx64 ", in %s-mode, ASID 0x%" PRIx64 "%s%s; the model is in ",
            in->req_vaddr, in->user ? "U" : "S", in->satp_asid, in->sum ? ", SUM" : "",
            in->mxr ? ", MXR" : "");
        say_value(error, "state_o", out->state);
    }
    if (in->reg_valid) {
        SAY(error, "\n  the register access: %s ", in->reg_write ? "write" : "read");
        say_value(error, "reg_name_i", in->reg_name);
        SAY(error, " of ");
        say_value(error, "reg_unit_i", in->reg_unit);
        SAY(error, ", index 0x%" PRIx64, in->reg_index);
    }
}

static void say_past(const Comparer *comparer, Error *error) {
    if (comparer->pte_cycle > 0) {
        char flags[] = "DAGUXWRV";
        for (unsigned bit = 0; bit < 8; bit++) {
            if (!(comparer->pte >> bit & 1)) {
                flags[7 - bit] = '-';
            }
        }
        SAY(error,
            "\n  the last PTE read, at cycle %" PRIu64 ": 0x%" PRIx64 " (%s), of level %" PRIu64,
            comparer->pte_cycle, comparer->pte, flags, comparer->pte_level);
    }
    const MmuInputs *fence = &comparer->at_fence;
    if (comparer->fence_cycle > 0) {
        SAY(error, "\n  the last fence, at cycle %" PRIu64 ": %s, %s", comparer->fence_cycle,
            fence->fence_by_vaddr ? text_keep("address 0x%" PRIx64, fence->fence_vaddr)
                                  : "every address",
            fence->fence_by_asid ? text_keep("ASID 0x%" PRIx64, fence->fence_asid) : "every ASID");
    }
}

static void remember(Comparer *comparer, const Mmu *mmu, const MmuInputs *in,
                     const MmuOutputs *out) {
    if (in->fence_valid) {
        comparer->fence_cycle = comparer->cycle;
        comparer->at_fence = *in;
    }
    if (in->mem_ready && !in->mem_error && out->mem_valid && out->mem_op == MEM_READ &&
        mmu_walker_has_port(mmu)) {
        comparer->pte_cycle = comparer->cycle;
        comparer->pte = in->mem_rdata;
        comparer->pte_level = out->walk_level;
    }
    comparer->responses += out->resp_valid;
    exercised_watch(&comparer->exercised, comparer->config, in, out);
}

/* The model runs a user's unit too, and notes when it breaks the interface. */
static bool units_keep_their_rules(const Mmu *mmu, Error *error) {
    for (UnitId id = 0; id < UNIT_COUNT; id++) {
        const Unit *unit = mmu_unit(mmu, id);
        if (unit != NULL && unit->failure != NULL) {
            return FAIL(error, STATUS_MISMATCH, "%s", unit->failure);
        }
    }
    return true;
}

bool comparer_clock(void *context, const Mmu *mmu, const MmuInputs *inputs,
                    const MmuOutputs *outputs, uint64_t reference, Error *error) {
    (void)reference;
    Comparer *comparer = context;
    comparer->all_cycles++;
    watchdog_feed(++comparer->cycle);

    if (comparer->history != NULL) {
        uint64_t request = comparer->responses + 1;
        history_record(comparer->history, comparer->cycle, request, inputs);
        rtl_mmu_label(comparer->rtl, comparer->cycle, request, false);
    }
    remember(comparer, mmu, inputs, outputs);
    bool agree = rtl_mmu_compare(comparer->rtl, mmu, inputs, outputs, error);
    if ((comparer->build.user_unit == NULL || units_keep_their_rules(mmu, error)) && agree) {
        return true;
    }
    say_pins(inputs, outputs, error);
    say_past(comparer, error);
    return false;
}

bool comparer_write_wave(Comparer *comparer, const char *path, WaveFormat format, Error *error) {
    if (comparer->cycle == 0) {
        return FAIL(error, STATUS_MISMATCH, "the fault comes before the first cycle");
    }
    WaveLayout layout = {comparer->config, .last_cycle = comparer->cycle, .ends_in_mismatch = true,
                         .differing_port = rtl_mmu_differing_port(comparer->rtl),
                         .shows_context = true};
    return history_replay(comparer->history, &layout.first_cycle, error) &&
           rtl_model_end_wave(rtl_mmu_model(comparer->rtl), path, format, WAVE_CYCLES_IN_VIEW,
                              error) &&
           wave_layout_write(&layout, path, error);
}
