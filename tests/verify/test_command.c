/* The verify command, as a user runs it. A build takes seconds, so one copy of the RTL and one unit
 * hold all the faults, and the environment picks one. */
#include <string.h>

#include "model/base/text.h"
#include "sim/system/files.h"
#include "sim/system/rtl_sources.h"
#include "sim/verify/cases.h"
#include "tests/cosim/support/vcd.h"
#include "tests/cost/support/toy_library.h"
#include "tests/support/program.h"
#include "tests/support/testing.h"
#include "tests/verify/support/default_run.h"

#define HAS(fault) "$c1(\"(getenv(\\\"FAULT_" fault "\\\") != 0)\")"

static Error error;

static const char *read_text(const char *path) {
    char *text = file_read(path, NULL, &error);
    assert_done(text != NULL, error);
    const char *kept = text_intern(text);
    free(text);
    return kept;
}

static const char *copy_of_rtl(const char *name) {
    RtlSources sources;
    assert_done(rtl_sources_load(NULL, NULL, &sources, &error), error);
    assert_done(rtl_sources_write(&sources, scratch_path(name), &error), error);
    rtl_sources_release(&sources);
    return scratch_path(name);
}

static void edit(const char *directory, const char *file, const char *old, const char *new) {
    const char *text = replaced(read_text(text_keep("%s/%s", directory, file)), old, new);
    assert_done(file_write_text_in(directory, file, text, &error), error);
}

static const char *faulty_rtl(void) {
    const char *rtl = copy_of_rtl("my 'rtl'");
    edit(rtl, "permission.v", "= privilege_fits &&",
         "= (privilege_fits || " HAS("PERMISSION") ") &&");
    edit(rtl, "cam.v", "= fence_by_asid_i ?", "= fence_by_asid_i && !" HAS("ASID") " ?");
    edit(rtl, "walker.v", "|| rdata_i[63:54] != 0", "|| rdata_i[63:54] != 0 && !" HAS("PTE"));
    edit(rtl, "replace/replace_lru_matrix.v", "= touch_i ||", "= touch_i && !" HAS("LRU") " ||");
    edit(rtl, "cam.v", "endmodule",
         "always @(posedge clk_i) while (fence_i && fence_by_asid_i && " HAS(
             "HANG") ") $c(\";\");\nendmodule");
    assert_done(file_write_text_in(rtl, "added.v", "module added; endmodule\n", &error), error);
    return rtl;
}

static Outcome with_fault(const char *fault, const char *const *words) {
    const char *setting = text_keep("FAULT_%s=1", fault);
    return run_program(join_words(WORDS("env", setting, mmusim_path(), "verify", "--cycles", "8000",
                                        "--wave", scratch_path("fault.vcd")),
                                  words),
                       NULL);
}

static void assert_wave_ends_in_the_fault(const char *message) {
    uint64_t cycle = strtoull(strstr(message, "at cycle ") + strlen("at cycle "), NULL, 10);
    Vcd vcd = vcd_read(scratch_path("fault.vcd"));
    assert_int_equal(vcd_value(&vcd, "cycle", cycle), cycle);
    assert_int_equal(vcd_value(&vcd, "mismatch", cycle), 1);
    assert_int_equal(vcd_value(&vcd, "mismatch", cycle - 1), 0);
    free(vcd.text);
    assert_contains(read_text(scratch_path("fault.gtkw")), "mismatch\n");
}

static void the_shipped_rtl_passes_and_nothing_is_left_out(void **state) {
    (void)state;
    json_t *document = mmusim_document(WORDS("verify", "--seed", text_keep("%d", DEFAULT_RUN_SEED),
                                             "--cycles", text_keep("%d", DEFAULT_RUN_CYCLES)));
    const json_t *summary = json_object_get(document, "summary");
    assert_true(json_is_true(json_object_get(summary, "passed")));
    assert_int_equal(count_of(summary, "configurations"), CHOSEN_SHAPES);
    assert_true(count_of(summary, "cycles") > DEFAULT_RUN_CYCLES * (uint64_t)CHOSEN_SHAPES);
    assert_true(count_of(summary, "access_faults") > 1000);
    size_t cases = 0;
    for (const Case *const *group = case_groups; *group != NULL; group++) {
        for (const Case *directed = *group; directed->name != NULL; directed++) {
            cases++;
        }
    }
    assert_int_equal(json_array_size(json_object_get(document, "cases")), cases);
    /* Only greater sizes, and what Verilator cannot show. */
    assert_int_equal(json_array_size(json_object_get(document, "not_reached")), 2);
}

static void a_short_run_says_what_it_did_not_reach(void **state) {
    (void)state;
    Outcome outcome =
        with_fault("NONE", WORDS("--rtl", faulty_rtl(), "--configuration", "0", "--case",
                                 "lru_evicts_b_even_after_an_invalidation"));
    assert_int_equal(outcome.status, 0);
    for (const char *const *part =
             WORDS("1 directed case held", "of the directed cases", "configurations that",
                   "units: fifo, random", "a refused store", "them: added.v\n");
         *part != NULL; part++) {
        assert_contains(outcome.out, *part);
    }
}

static void each_fault_is_named_with_its_cause_and_a_waveform(void **state) {
    (void)state;
    static const char *const faults[][4] = {
        {"PERMISSION", "privilege_sum_and_mxr", "resp_fault_o is 0x1 (page_fault) in the model",
         "U bit refuses"},
        {"ASID", "a_fence_by_asid_spares", "tlb_hit_o is 0x1 in the model",
         ": every address, ASID 0x2"},
        {"PTE", "found by random_traffic", "seed 1", "reserved bits 54 to 63"},
        {"LRU", "\n  on configuration 0 (sv48", "DTLB, lru-matrix row", "the request: load"},
    };
    for (size_t i = 0; i < COUNT_OF(faults); i++) {
        Outcome outcome =
            with_fault(faults[i][0], WORDS("--rtl", faulty_rtl(), "--configuration", "0"));
        for (size_t part = 1; part < 4; part++) {
            assert_refused(outcome, 1, faults[i][part]);
        }
        assert_wave_ends_in_the_fault(outcome.err);
    }
}

static void the_command_in_the_json_repeats_the_fault(void **state) {
    (void)state;
    Outcome outcome = with_fault(
        "PTE", WORDS("--rtl", faulty_rtl(), "--configuration", "0", "--seed", "5", "--json"));
    assert_int_equal(outcome.status, 1);
    json_t *document = json_loads(outcome.out, 0, NULL);
    assert_true(json_is_false(json_object_get(json_object_get(document, "summary"), "passed")));
    const json_t *failure = json_object_get(document, "failure");
    const char *script = text_keep("cd \"$1\" && export FAULT_PTE=1 && \"$0\"%s",
                                   text_of(failure, "repeat") + strlen("mmusim"));
    Outcome again = run_program(WORDS("sh", "-c", script, mmusim_path(), scratch_path("")), NULL);
    assert_refused(again, 1,
                   text_keep("at cycle %d:\n  %s\n", (int)count_of(failure, "cycle"),
                             text_of(failure, "cause")));
    assert_contains(read_text(scratch_path("mmusim-mismatch.gtkw")), "mmusim-mismatch.fst");
    json_decref(document);
}

static void rtl_that_hangs_or_does_not_compile_is_named(void **state) {
    (void)state;
    assert_refused(with_fault("HANG", WORDS("--rtl", faulty_rtl(), "--configuration", "0")), 1,
                   "the Verilog hangs");
    const char *rtl = copy_of_rtl("broken");
    assert_int_equal(remove(scratch_path("broken/permission.v")), 0);
    assert_refused(MMUSIM("verify", "--rtl", rtl, "--jobs", "1"), 2, "lacks permission.v");
    edit(rtl, "mmu.v", "endmodule", "wire; endmodule");
    assert_refused(MMUSIM("verify", "--rtl", rtl, "--jobs", "1"), 2, "rtl/mmu.v:");
}

static const char *faulty_unit(void) {
    const char *text = read_text("sim/cost/example/two_bit_clock.v");
    static const char *const edits[][2] = {
        {"hand_q[s]   <= 0;", "if (!" HAS("RESET") ") hand_q[s] <= 0;"},
        {"if (victim_request_i) hand_q",
         "if (victim_request_i || " HAS(
             "IDLE") " && !(touch_i || fill_i || invalidate_i || tick_i)) hand_q"},
        {"victim_request_i ? hand :",
         "victim_request_i ? hand ^ (" HAS("NOISE") " ? index_i : 0) :"},
        {"touch_i && count != 3", "touch_i && count != 3 && !(tick_i && " HAS("TICK") ")"},
        {"victim_request_i && count == 0", "victim_request_i && count == 0 && !" HAS("SILENT")},
    };
    for (size_t i = 0; i < COUNT_OF(edits); i++) {
        text = replaced(text, edits[i][0], edits[i][1]);
    }
    return scratch_file("mine.v", text);
}

static void a_unit_is_held_to_each_rule_of_its_interface(void **state) {
    (void)state;
    const char *const *words =
        WORDS("--unit-rtl", faulty_unit(), "--unit-size", "4", "--jobs", "1");
    Outcome sound = with_fault("NONE", words);
    assert_int_equal(sound.status, 0);
    assert_contains(sound.out, "in a TLB");
    assert_contains(sound.out, "as frame tracker");
    static const char *const faults[][2] = {
        {"RESET", "reset every flop"}, {"IDLE", "a clock with no command"},
        {"NOISE", "ignore index_i"},   {"TICK", "when a tick comes"},
        {"SILENT", "never answers"},
    };
    for (size_t i = 0; i < COUNT_OF(faults); i++) {
        Outcome outcome = with_fault(faults[i][0], words);
        assert_refused(outcome, 1, faults[i][1]);
        assert_contains(outcome.err, "--unit-size 4 --case unit_rules");
        assert_wave_ends_in_the_fault(outcome.err);
    }
}

static void bad_requests_are_refused(void **state) {
    (void)state;
    assert_refused(MMUSIM("verify", "--rtl", scratch_path("none")), 2, "No such file");
    assert_refused(MMUSIM("verify", "--case", "random_trafic"), 2, "did you mean random_traffic?");
    assert_refused(MMUSIM("verify", "--case", "unit_rules"), 2, "--unit-rtl");
    assert_refused(MMUSIM("verify", "--configuration", "one"), 2, "configuration");
    assert_refused(MMUSIM("verify", "--unit-size", "4"), 2, "needs --unit-rtl");
    assert_refused(MMUSIM("verify", "--unit-rtl", faulty_unit(), "--unit-size", "12/4"), 2,
                   "3 sets");
    assert_refused(MMUSIM("verify", "--wave", "a.png"), 2, ".fst or .vcd");
    assert_refused(run_program(WORDS("env", "PATH=/nonexistent", mmusim_path(), "verify"), NULL), 3,
                   "install the package verilator");
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(the_shipped_rtl_passes_and_nothing_is_left_out),
        cmocka_unit_test(a_short_run_says_what_it_did_not_reach),
        cmocka_unit_test(each_fault_is_named_with_its_cause_and_a_waveform),
        cmocka_unit_test(the_command_in_the_json_repeats_the_fault),
        cmocka_unit_test(rtl_that_hangs_or_does_not_compile_is_named),
        cmocka_unit_test(a_unit_is_held_to_each_rule_of_its_interface),
        cmocka_unit_test(bad_requests_are_refused),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
