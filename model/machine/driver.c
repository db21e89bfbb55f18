#include "model/machine/driver.h"

#include <string.h>

#include "model/machine/fast_faults.h"
#include "model/machine/reduced.h"
#include "model/os/free_frames.h"

static const Counters none;

/* Copies in what the pager keeps in other forms. */
static void update_counters(Pager *pager) {
    Counters *counters = &pager->counters;
    counters->warm_references = pager->warm ? pager->time - pager->warm_since : 0;
    counters->warm_faults = pager->warm ? counters->faults - pager->faults_before_warm : 0;
    counters->resident_sum = (uint64_t)pager->residence.sum;
    counters->disk_waits = pager->disk.waits;
    counters->disk_cycles = pager->disk.waited;
}

static Counters take_reading(Machine *machine) {
    Pager *pager = &machine->pager;
    update_counters(pager);
    Counters now = machine->riscv != NULL ? port_counters(machine->riscv->port) : none;
    now.clocks = counters_cycles(&now) - now.software_cycles;
    counters_add(&now, &pager->counters, &none);
    return now;
}

/* Charges the running process with all that has been counted since the last charge. */
static void close_turn(Machine *machine) {
    Pager *pager = &machine->pager;
    Counters now = take_reading(machine);
    if (machine->riscv != NULL && machine->inputs.directory->reduction.entries > 0) {
        now.clocks -= counters_cycles(&now) - pager->dropped;
        windows_estimate(&machine->windows, machine->estimated, &now, pager->time);
        now.clocks += counters_cycles(&now);
    }
    counters_add(&pager->processes[pager->current].counters, &now, &machine->turn_start);
    machine->turn_start = now;
}

/* The same for just the counters that ENGINE_FAULTS reports, whose turns may be very quick. */
static void close_paging_turn(Machine *machine) {
    Pager *pager = &machine->pager;
    update_counters(pager);
    Counters *books = &pager->processes[pager->current].counters;
#define CHARGE_MMU(name)
#define CHARGE_ALL(name)                                            \
    books->name += pager->counters.name - machine->turn_start.name; \
    machine->turn_start.name = pager->counters.name;
#define COUNTER(name, engines, rows, help) CHARGE_##engines(name)
#include "model/design/counters.def"
}

void driver_switch_to(Machine *machine, uint32_t process) {
    if (process != machine->pager.current) {
        (machine->riscv != NULL ? close_turn : close_paging_turn)(machine);
        pager_switch_to(&machine->pager, process);
    }
}

Counters driver_totals(Machine *machine) {
    Pager *pager = &machine->pager;
    frame_time_extend(&pager->residence, pager->resident, pager->time);
    frame_time_extend(&pager->space_time, pager->resident, disk_clock(&pager->disk, pager->time));
    close_turn(machine);
    Counters totals = none;
    for (uint32_t i = 0; i < machine->inputs.directory->process_count; i++) {
        ProcessRecord *process = &pager->processes[i];
        frame_time_extend(&process->residence, process->resident, pager_process_time(pager, i));
        counters_add(&totals, &process->counters, &none);
    }
    return watch_without_held_out(&machine->watch, &totals);
}

static void end_warmup(Machine *machine) {
    Pager *pager = &machine->pager;
    driver_totals(machine);
    for (uint32_t i = 0; i < machine->inputs.directory->process_count; i++) {
        pager->processes[i].residence.sum = 0;
        pager->processes[i].counters = none;
    }
    pager->space_time.sum = 0;
    pager->warming_up = false;
    machine->evictions_before_ticks = 0;
}

static uint64_t into_interval(const Machine *machine) {
    return (machine->pager.time - machine->config.warmup) % machine->inputs.interval;
}

/* Of `count` references, how many come before a timer may fall due. */
static size_t before_timers(const Machine *machine, size_t count) {
    const Pager *pager = &machine->pager;
    if (machine->policy.tick > 0) {
        count = smaller(count, machine->next_tick - pager->time);
    }
    if (pager->time < machine->config.warmup) {
        count = smaller(count, machine->config.warmup - pager->time);
    }
    if (machine->inputs.interval > 0 && pager->time >= machine->config.warmup) {
        count = smaller(count, machine->inputs.interval - into_interval(machine));
    }
    if (machine->config.idle_clean) {
        count = smaller(count, disk_until_spare(&pager->disk, pager->time));
        /* A fault may wait out the whole queue, and so bring that time nearer. */
        count = smaller(count, disk_spare_time(&pager->disk));
    }
    return count;
}

static void fire_timers(Machine *machine) {
    Pager *pager = &machine->pager;
    if (pager->time == machine->next_tick) {
        if (pager->counters.ticks == 0) {
            machine->evictions_before_ticks = driver_totals(machine).evictions;
        }
        machine->next_tick += machine->policy.tick;
        pager_tick(pager);
    }
    if (machine->config.idle_clean && disk_until_spare(&pager->disk, pager->time) == 0) {
        free_frames_clean_one(pager);
    }
    if (pager->time == machine->config.warmup) {
        end_warmup(machine);
    } else if (machine->inputs.interval > 0 && pager->time > machine->config.warmup &&
               into_interval(machine) == 0) {
        Counters totals = driver_totals(machine);
        watch_end_interval(&machine->watch, &totals);
        if (machine->inputs.holds_out && interval_is_held_out(machine->watch.reading_count - 1)) {
            watch_hold_out(&machine->watch);
        }
    }
}

void driver_pass_hits(Machine *machine, size_t hits) {
    Pager *pager = &machine->pager;
    while (hits > 0) {
        size_t length = before_timers(machine, hits);
        hits -= length;
        pager->time += length;
        pager->dropped += length;
        pager->counters.references += length;
        reduced_charge_hits(machine, length);
        fire_timers(machine);
    }
}

void driver_mark_window(Machine *machine, WindowMark mark) {
    if (machine->riscv != NULL) {
        machine->riscv->coasts = machine->may_coast && mark == MARK_CLOSES;
    }
    if (machine->riscv != NULL && mark != MARK_NEARS) {
        const Counters now = take_reading(machine);
        windows_mark(&machine->windows, machine->estimated, mark == MARK_OPENS, &now,
                     machine->pager.time);
    }
}

/* Switches to the process of the first reference, and returns how many in a row are its own. */
static size_t begin_turn(Machine *machine, const Reference *references, size_t count) {
    const PageName *names = machine->inputs.directory->pages;
    uint32_t process = names[reference_page(references[0])].process;
    driver_switch_to(machine, process);
    size_t length = 1;
    if (machine->pager.repeats != NULL) {
        size_t first = repeats_position(machine->pager.repeats, references);
        RepeatScan firsts = repeats_firsts(machine->pager.repeats, first, first + count);
        do {
            length = repeats_next(&firsts) - first;
        } while (length < count && names[reference_page(references[length])].process == process);
        return length;
    }
    while (length < count && names[reference_page(references[length])].process == process) {
        length++;
    }
    return length;
}

/* Two references at a time, since every reference of `run` comes through here. */
static uint64_t count_fetches(const Slice *slice, const Repeats *repeats) {
    if (repeats != NULL) {
        size_t first = repeats_position(repeats, slice->references);
        return repeat_costs_unpack(repeats_sum(repeats, first, first + slice->count)).fetches;
    }
    _Static_assert(ACCESS_FETCH == 2 && ACCESS_STORE < 2, "one bit marks a fetch");
    uint64_t sums = slice->count % 2 != 0 ? slice->references[slice->count - 1] & 2 : 0;
#pragma GCC unroll 4
    for (size_t i = 0; i + 1 < slice->count; i += 2) {
        uint64_t pair;
        memcpy(&pair, slice->references + i, sizeof pair);
        sums += pair & (UINT64_C(2) << 32 | 2);
    }
    return ((sums >> 32) + (uint32_t)sums) / 2;
}

static uint64_t misses_so_far(const Machine *machine) {
    return machine->riscv != NULL ? port_misses(machine->riscv->port) : 0;
}

/* One reference at a time, each charged to its page. */
static bool run_watched(Machine *machine, const Slice *slice, Error *error) {
    Pager *pager = &machine->pager;
    for (size_t i = 0; i < slice->count; i++) {
        uint64_t faults = pager->counters.faults;
        uint64_t misses = misses_so_far(machine);
        Slice one = slice_part(slice, i, 1);
        if (!pager_run(pager, &one, error)) {
            return false;
        }
        watch_page(&machine->watch, reference_page(*one.references),
                   pager->counters.faults - faults, misses_so_far(machine) - misses);
    }
    return true;
}

static bool run_slice(Machine *machine, const Slice *slice, Error *error) {
    Pager *pager = &machine->pager;
    if (machine->inputs.top_pages > 0 && pager->time >= machine->config.warmup) {
        return run_watched(machine, slice, error);
    }
    return (fast_faults_apply(pager) ? fast_faults_run : pager_run)(pager, slice, error);
}

bool driver_run(Machine *machine, const Reference *references, const uint32_t *offsets,
                size_t count, Error *error) {
    Pager *pager = &machine->pager;
    const Slice all = {references, offsets, count, pager->time};
    for (size_t i = 0; machine->awaits_fetch && i < count; i++) {
        machine->awaits_fetch = reference_kind(references[i]) != ACCESS_FETCH;
    }

    for (size_t done = 0; done < count;) {
        size_t length = before_timers(machine, count - done);
        if (machine->inputs.directory->process_count > 1) {
            length = begin_turn(machine, references + done, length);
        }
        Slice slice = slice_part(&all, done, length);
        if (!run_slice(machine, &slice, error)) {
            return false;
        }
        done += length;
        pager->counters.references += length;
        pager->counters.instructions +=
            machine->riscv != NULL ? count_fetches(&slice, machine->pager.repeats) : 0;
        fire_timers(machine);
    }
    return true;
}
