#include "model/machine/machine.h"

#include <assert.h>
#include <inttypes.h>
#include <stdio.h>
#include <string.h>

#include "model/machine/accounting.h"
#include "model/machine/driver.h"
#include "model/machine/fast_faults.h"
#include "model/machine/load_control.h"
#include "model/machine/reduced.h"
#include "model/machine/shortcuts.h"
#include "model/os/ideal_hardware.h"
#include "model/os/log_reader.h"

/* What will choose the victims: the policy, or a shortcut past its tracker. */
static const PolicyKind *choose_kind(const Machine *machine) {
    const UnitConfig *tracker = &machine->policy.tracker;
    if (machine->config.engine != ENGINE_FAULTS || tracker->kind == NULL) {
        return machine->policy.kind;
    }
    bool wants_tracker =
        (machine->inputs.show_state || machine->inputs.plain) && tracker->kind->create != NULL;
    const PolicyKind *shortcut = shortcut_for(&machine->policy);
    return shortcut == NULL || (wants_tracker && tracker->entries <= tracker->kind->max_entries)
               ? machine->policy.kind
               : shortcut;
}

/* A parameter may call for a note, which only a machine can give. */
bool machine_takes_curve(const MachineConfig *config) {
    FramePolicy policy;
    return config->engine == ENGINE_FAULTS && config->scope == SCOPE_GLOBAL &&
           config->load_control == 0 && !config->idle_clean && !has_huge_pages(config) &&
           config->first_touch == FIRST_TOUCH_DISK && strchr(config->policy, ':') == NULL &&
           frame_policy_resolve(config, &policy, &(Error){0}) &&
           frame_policy_is_exact_lru(&policy) && !policy.has_pool;
}

static void attach_ideal_hardware(Machine *machine) {
    Pager *pager = &machine->pager;
    bool needs_tracker = pager->kind->unit != NULL || machine->policy.tracker.every > 0;
    UnitConfig tracker = needs_tracker ? machine->policy.tracker : (UnitConfig){0};
    tracker.store = STORE_CHIP;
    IdealHardware *ideal = ideal_hardware_create(&pager->pages, machine->config.frames, &tracker);
    pager->hardware = &ideal->hardware;
    bool slots_are_frames =
        pager->partition_count == 1 && !machine->policy.has_pool && pager->huge.mode == HUGE_NEVER;
    if (slots_are_frames && tracker.kind == NULL && !machine->inputs.plain) {
        pager->marks = ideal->marks;
    }
}

static bool attach_hardware(Machine *machine, Error *error) {
    Pager *pager = &machine->pager;
    if (machine->config.engine == ENGINE_FAULTS) {
        attach_ideal_hardware(machine);
    } else {
        MmuConfig mmu;
        if (!machine_config_hardware(&machine->config, &mmu, error)) {
            return false;
        }
        machine->riscv = riscv_hardware_create(&machine->config, &mmu, &machine->inputs,
                                               pager->kind->support, &pager->counters, error);
        if (machine->riscv == NULL) {
            return false;
        }
        pager->hardware = &machine->riscv->hardware;
    }
    pager_switch_to(pager, 0);
    return true;
}

static bool counts_instructions(const Machine *machine) {
    bool counts = false;
    for (UnitId id = 0; id < (machine->riscv != NULL ? UNIT_COUNT : UNIT_TRACKER + 1); id++) {
        const UnitKind *kind = id == UNIT_TRACKER ? machine->policy.tracker.kind
                                                  : machine->riscv->mmu.tlbs[id].unit.kind;
        counts |= kind != NULL && kind->ticks_on_fetch;
    }
    return counts;
}

static bool set_up(Machine *machine, Error *error) {
    const MachineConfig *config = &machine->config;
    if (!machine_config_check(config, error) ||
        !frame_policy_resolve(config, &machine->policy, error)) {
        return false;
    }
    if (machine->policy.kind->needs_profile && machine->inputs.profile == NULL) {
        return FAIL(error, STATUS_INPUT, "the policy %s needs an earlier run: give --profile TRACE",
                    machine->policy.kind->name);
    }
    if (!pager_init(&machine->pager, config, &machine->inputs, &machine->policy,
                    choose_kind(machine), error) ||
        !attach_hardware(machine, error)) {
        return false;
    }
    machine->page_limit = machine_needs(config) >= NEEDS_DIRECTORY
                              ? machine->inputs.directory->page_count
                              : MAX_PAGES;
    machine->next_tick = machine->policy.tick;
    machine->awaits_fetch = counts_instructions(machine);
    machine->load_control = config->load_control > 0 ? load_control_create(machine) : NULL;
    return true;
}

Machine *machine_create(const MachineConfig *config, const MachineInputs *inputs, Error *error) {
    Machine *machine = NEW(Machine);
    machine->config = *config;
    machine->inputs = *inputs;
    if (!set_up(machine, error)) {
        machine_destroy(machine);
        return NULL;
    }
    return machine;
}

void machine_destroy(Machine *machine) {
    if (machine == NULL) {
        return;
    }
    load_control_destroy(machine->load_control);
    pager_release(&machine->pager);
    watch_release(&machine->watch);
    free(machine);
}

/* The failures that cannot stop the machine where they happen. */
static bool check_hardware(const Machine *machine, Error *error) {
    if (machine->riscv != NULL && !riscv_hardware_check(machine->riscv, error)) {
        return false;
    }
    if (machine->watch.overflowed) {
        return FAIL(error, STATUS_INPUT, "a run is limited to %d intervals; lengthen --interval",
                    MAX_INTERVALS);
    }
    return !machine->pager.tracker_failed ||
           FAIL(error, STATUS_INPUT,
                "the unit of %s named a victim that is not a frame, or named only locked ones",
                machine->config.policy);
}

static bool apply_event(Machine *machine, const PagingEvent *event, Error *error) {
    if (event->kind == EVENT_DROPPED) {
        driver_pass_hits(machine, event->target);
    } else if (event->kind == EVENT_WINDOW) {
        driver_mark_window(machine, (WindowMark)event->target);
    } else if (event->kind == EVENT_LOCK) {
        driver_switch_to(machine, pager_process_of(&machine->pager, event->page));
    }
    if (event->kind == EVENT_LOCK || event->kind == EVENT_UNLOCK) {
        log_reader_run(&machine->pager);
    }
    return pager_apply_event(&machine->pager, event, error);
}

/* Load control runs the references in an order of its own, and the top pages take them singly. */
RepeatDetail machine_repeat_detail(const Machine *machine) {
    const MachineConfig *config = &machine->config;
    if (machine->inputs.plain || machine->load_control != NULL || machine->inputs.top_pages > 0) {
        return REPEATS_NONE;
    }
    if (config->engine == ENGINE_FAULTS) {
        return fast_faults_take_repeats(&machine->pager) ? REPEATS_USES : REPEATS_NONE;
    }
    bool frames_are_shared =
        machine->pager.pages.traits != NULL && machine->policy.tracker.kind != NULL;
    return config->engine == ENGINE_RUN && machine->pager.huge.mode == HUGE_NEVER &&
                   !frames_are_shared && port_can_skip(machine->riscv->port)
               ? REPEATS_COSTS
               : REPEATS_NONE;
}

static const Repeats *usable_repeats(const Machine *machine, const Batch *batch) {
    RepeatDetail wanted = batch->repeats != NULL ? machine_repeat_detail(machine) : REPEATS_NONE;
    return wanted != REPEATS_NONE && wanted <= batch->repeats->detail ? batch->repeats : NULL;
}

static bool run_references(Machine *machine, const Batch *batch, Error *error) {
    machine->pager.repeats = usable_repeats(machine, batch);
    if (machine->riscv != NULL) {
        machine->riscv->repeats = machine->pager.repeats;
    }
    machine->pager.next_uses = batch->next_uses;
    machine->pager.next_uses_start = machine->pager.time;
    if (machine->riscv != NULL && machine->riscv->mmu.tlbs[UNIT_DTLB].optimal) {
        assert(batch->next_uses.own != NULL);
        machine->riscv->next_uses = batch->next_uses.own;
        machine->riscv->next_uses_start = machine->pager.time;
    }
    if (machine->load_control != NULL) {
        return load_control_feed(machine->load_control, batch, error);
    }
    return driver_run(machine, batch->references, batch->offsets, batch->count, error);
}

bool machine_feed(Machine *machine, const Batch *batch, Error *error) {
    if (machine->inputs.directory->page_count > machine->page_limit) {
        return FAIL(error, STATUS_INPUT, "the trace has gained pages since they were counted");
    }
    /* A machine may be made before its trace is opened. */
    if (machine->pager.time == 0 && !reduced_prepare(machine, error)) {
        return false;
    }
    pager_grow(&machine->pager);
    return run_references(machine, batch, error) && apply_event(machine, &batch->event, error) &&
           check_hardware(machine, error);
}

bool machine_finish(Machine *machine, MachineStats *stats, Error *error) {
    pager_grow(&machine->pager);
    if ((machine->load_control != NULL && !load_control_finish(machine->load_control, error)) ||
        !check_hardware(machine, error)) {
        return false;
    }
    if (machine->pager.time == 0) {
        return FAIL(error, STATUS_INPUT, "the trace has no references");
    }
    if (machine->pager.time <= machine->config.warmup) {
        return FAIL(error, STATUS_INPUT,
                    "a warm-up of %" PRIu64 " references leaves nothing to measure: the trace "
                    "has %" PRIu64,
                    machine->config.warmup, machine->pager.time);
    }
    *stats = accounting_close(machine);
    reduced_qualify(machine, stats);
    return true;
}

void machine_observe(Machine *machine, const MmuObserver *observer) {
    assert(machine->config.engine == ENGINE_RUN);
    port_observe(machine->riscv->port, observer);
}

void machine_view_frame(const Machine *machine, uint32_t frame, FrameView *view) {
    const Pager *pager = &machine->pager;
    const FrameRecord *record = &pager->frames[frame];
    *view = (FrameView){.occupied = record->state == FRAME_HELD || record->state == FRAME_LOCKED};
    if (view->occupied) {
        view->page = pager->page_in[frame];
        view->modified = (pager_bits(pager, frame) & BIT_MODIFIED) != 0;
    }
    if (record->state == FRAME_LOCKED) {
        snprintf(view->state, sizeof view->state, "locked");
    } else if (pager->hardware->shown_tracker != NULL) {
        unit_describe(pager->hardware->shown_tracker, 0, frame, view->state, sizeof view->state);
    } else if (view->occupied && pager->kind->describe != NULL) {
        pager->kind->describe(pager_partition_at(pager, frame)->policy, record->slot, view->state,
                              sizeof view->state);
    }
}

bool machine_is_resident(const Machine *machine, PageId page) {
    const Pages *pages = &machine->pager.pages;
    return page < pages->count && place_is_mapped(pages->places[page]);
}

const Counters *machine_counters(const Machine *machine) {
    return &machine->pager.counters;
}
