#include "sim/evaluate/inclusion.h"

#include <stdlib.h>

#include "model/base/alloc.h"
#include "model/base/text.h"
#include "sim/sweep/sweep.h"

enum { MAX_SIZES = 1024, MAX_PAGES_SHOWN = 16 };

typedef struct {
    Result about; /* the design, without its frames, and the trace */
    const char *inclusion;
    uint64_t after_reference, smaller_frames, larger_frames;
    const char *page, *smaller_holds, *larger_holds; /* no page: it holds */
} Inclusion;

#define IF_BROKEN(member, TYPE) KEY(Inclusion, member, TYPE, .role = KEY_IF_KNOWN)
static const Field verdict_fields[] = {
    IF_BROKEN(after_reference, COUNT), IF_BROKEN(page, TEXT),
    IF_BROKEN(smaller_frames, COUNT),  IF_BROKEN(smaller_holds, TEXT),
    IF_BROKEN(larger_frames, COUNT),   IF_BROKEN(larger_holds, TEXT),
};
static const Field inclusion_key[] = {KEY(Inclusion, inclusion, TEXT, )};

static bool is_of_design(const Field *key, const void *result) {
    return (key->role & PART_DESIGN) && result_has(key, result);
}

static const KeySet verdict_keys[] = {{&result_fields, .has = is_of_design},
                                      KEYS(Inclusion, verdict_fields),
                                      RESULT_KEYS(Inclusion, about),
                                      KEYS(Inclusion, inclusion_key),
                                      {0}};

typedef struct {
    uint32_t frames;
    Machine *machine;
    uint64_t evictions; /* up to the reference before */
} Size;

typedef struct {
    Workload *workload;
    Size *sizes; /* ascending */
    size_t count;
    uint64_t references;
    /* Under OPT, by page. It evicts the first loaded of the pages that never return, and which that
     * is depends on the size; they cannot fault, so they are left out of the comparison. */
    bool *finished;
    Inclusion *verdict;
    bool broken;
} Check;

static const char *residents(const Check *check, const Size *size) {
    char list[512] = "";
    unsigned shown = 0;
    for (uint32_t frame = 0; frame < size->frames && shown <= MAX_PAGES_SHOWN; frame++) {
        FrameView view;
        machine_view_frame(size->machine, frame, &view);
        if (view.occupied) {
            text_append(list, sizeof list, "%s%s", shown > 0 ? " " : "",
                        shown < MAX_PAGES_SHOWN ? workload_page_name(check->workload, view.page)
                                                : "...");
            shown++;
        }
    }
    return text_intern(list);
}

static void compare(Check *check, const Size *smaller, const Size *larger) {
    for (uint32_t frame = 0; frame < smaller->frames && !check->broken; frame++) {
        FrameView view;
        machine_view_frame(smaller->machine, frame, &view);
        if (view.occupied && !machine_is_resident(larger->machine, view.page) &&
            (check->finished == NULL || !check->finished[view.page])) {
            check->broken = true;
            Inclusion *verdict = check->verdict;
            verdict->after_reference = check->references;
            verdict->page = workload_page_name(check->workload, view.page);
            verdict->smaller_frames = smaller->frames;
            verdict->smaller_holds = residents(check, smaller);
            verdict->larger_frames = larger->frames;
            verdict->larger_holds = residents(check, larger);
        }
    }
}

static bool step(void *context, const Batch *batch, Error *error) {
    Check *check = context;
    if (check->workload->directory.reduction.entries > 0) {
        return FAIL(error, STATUS_INPUT,
                    "--check-inclusion looks after every reference, and the trace is reduced");
    }
    if (check->finished != NULL && batch->count > 0) {
        check->finished[reference_page(batch->references[0])] =
            batch->next_uses.shared[0] == NEVER_AGAIN;
    }
    check->references += batch->count;
    for (size_t i = 0; i < check->count && !check->broken; i++) {
        Size *size = &check->sizes[i];
        if (!machine_feed(size->machine, batch, error)) {
            return false;
        }
        /* Both hold the page just referenced, so only an eviction by the larger can break it. */
        const Counters *now = machine_counters(size->machine);
        if (i > 0 && now->evictions != size->evictions) {
            compare(check, size - 1, size);
        }
        size->evictions = now->evictions;
    }
    return true;
}

static int by_frames(const void *left, const void *right) {
    return ORDER(((const Size *)left)->frames, ((const Size *)right)->frames);
}

static bool check_curve(Workload *workload, const MachineConfig *curve, size_t count,
                        Inclusion *verdict, Error *error) {
    Check check = {workload, NEW_ARRAY(Size, count), count, .verdict = verdict};
    if (machine_needs(curve) == NEEDS_NEXT_USES) {
        check.finished = NEW_ARRAY(bool, workload->directory.page_count);
    }
    MachineInputs inputs = workload_inputs(workload);
    bool ok = true;
    for (size_t i = 0; ok && i < count; i++) {
        check.sizes[i].frames = curve[i].frames;
        check.sizes[i].machine = machine_create(&curve[i], &inputs, error);
        ok = check.sizes[i].machine != NULL;
    }
    Pass pass = {step, &check, "simulating", check.finished != NULL, .singly = true};
    qsort(check.sizes, count, sizeof(Size), by_frames);
    fields_reset(verdict_keys[1].table, verdict);
    verdict->about = result_blank();
    result_set_design(&verdict->about, curve);
    verdict->about.design.frames = (uint32_t)UNKNOWN_COUNT;
    ok = ok && workload_pass(workload, &pass, error);
    result_set_reading(&verdict->about, &workload->reading);
    verdict->inclusion = check.broken ? "broken" : "holds";
    for (size_t i = 0; i < count; i++) {
        machine_destroy(check.sizes[i].machine);
    }
    free(check.sizes);
    free(check.finished);
    return ok;
}

static const Column columns[] = {
    COLUMN(Inclusion, about.design.policy, "policy"),
    SETTING_COLUMNS(Inclusion, about.design),
    COLUMN(Inclusion, inclusion, "inclusion"),
    COLUMN(Inclusion, after_reference, "after\nreference", .show = SHOW_IF_USED),
    COLUMN(Inclusion, page, "lost\npage", .show = SHOW_IF_USED),
    COLUMN(Inclusion, smaller_frames, "frames", .show = SHOW_IF_USED),
    COLUMN(Inclusion, smaller_holds, "hold", .show = SHOW_IF_USED),
    COLUMN(Inclusion, larger_frames, "but\nframes", .show = SHOW_IF_USED),
    COLUMN(Inclusion, larger_holds, "hold", .show = SHOW_IF_USED),
    {0},
};

static bool check_curves(const Sweep *sweep, const Designs *designs, Inclusion *verdicts,
                         size_t *count, Error *error) {
    for (size_t i = 0; i < designs->count; i += designs->items[i].curve_length) {
        workload_expect(sweep->jobs[i].workload, machine_needs(&designs->items[i]),
                        i > 0 ? PASSES_FEW : PASSES_ONE);
    }
    bool ok = true;
    for (size_t i = 0; ok && i < designs->count; i += designs->items[i].curve_length) {
        Inclusion *verdict = &verdicts[(*count)++];
        ok = workload_prepare(sweep->jobs[i].workload, error) &&
             check_curve(sweep->jobs[i].workload, &designs->items[i],
                         designs->items[i].curve_length, verdict, error);
    }
    return ok;
}

bool inclusion_check(const EvaluationSettings *settings, const Designs *designs, Error *error) {
    for (const MachineConfig *at = designs->items; at < designs->items + designs->count; at++) {
        if (at->curve_length < 2 || at->curve_length > MAX_SIZES) {
            return FAIL(error, STATUS_INPUT,
                        "--check-inclusion compares 2 to %d sizes, as in --frames 1..8", MAX_SIZES);
        }
        if (at->load_control > 0 || at->warmup > 0) {
            return FAIL(error, STATUS_INPUT,
                        "--check-inclusion looks after every reference in the trace's order, so it "
                        "cannot go with --load-control or --warmup");
        }
    }
    if (settings->steps) {
        return FAIL(error, STATUS_INPUT, "--check-inclusion cannot go with --steps");
    }
    Inclusion *verdicts = NEW_ARRAY(Inclusion, designs->count / 2);
    size_t count = 0;
    Sweep sweep;
    bool ok = sweep_plan(&sweep, &settings->sweep, designs, error);
    for (size_t i = 0; ok && i < designs->count; i++) {
        designs->items[i] = sweep.jobs[i].design; /* which has its frames */
    }
    ok = ok && check_curves(&sweep, designs, verdicts, &count, error);
    sweep_release(&sweep);
    size_t broken = 0;
    for (size_t i = 0; i < count; i++) {
        broken += verdicts[i].page != NULL;
    }
    if (ok) {
        rows_print(&settings->output, ROWS(verdict_keys, verdicts, count), columns, NULL);
        ok = broken == 0 ||
             FAIL(error, STATUS_MISMATCH, "inclusion is broken for %zu of %zu", broken, count);
    }
    free(verdicts);
    return ok;
}
