/* The cosim command, as a user runs it. The tests share a few configurations, because each costs
 * a build. */
#include <inttypes.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

#include "model/base/text.h"
#include "model/mmu/wires.h"
#include "sim/cosim/exercised.h"
#include "sim/cosim/history.h"
#include "sim/cosim/rtl_mmu.h"
#include "sim/system/files.h"
#include "sim/verify/shapes.h"
#include "sim/verify/traffic.h"
#include "tests/cosim/support/vcd.h"
#include "tests/support/program.h"
#include "tests/support/testing.h"

#define SMALL "--frames", "4", "--tlb", "4", "--tlb-policy", "fifo"
#define MATRIX SMALL, "--policy", "lru-matrix"
#define TWO_DESIGNS SMALL, "--policy", "lru-matrix,clock"
#define REAL_TRACE "tests/data/traces/gzip.lackey.xz", "--limit", "3000"
#define TEXTBOOK "--refs", "0,1,2,3,2,1,0,3,2,3"

static Error error;

static void assert_file_contains(const char *path, const char *part) {
    char *text = file_read(path, NULL, &error);
    assert_done(text != NULL, error);
    assert_contains(text, part);
    free(text);
}

/* Of two designs. Returns the first's result. */
static json_t *assert_matches_run(const char *simulator, const char *const *words) {
    json_t *expected = mmusim_results(join_words(WORDS("run"), words));
    json_t *results =
        mmusim_results(join_words(WORDS("cosim", "--sim", simulator, "--jobs", "2"), words));
    assert_int_equal(json_array_size(results), 2);
    for (size_t i = 0; i < 2; i++) {
        json_t *result = json_array_get(results, i);
        const char *key = NULL;
        json_t *value = NULL;
        json_object_foreach(json_array_get(expected, i), key, value) {
            if (strcmp(key, "engine") != 0 && !json_equal(value, json_object_get(result, key))) {
                fail_msg("%s differs between run and cosim", key);
            }
        }
        assert_string_equal(text_of(result, "sim"), simulator);
        assert_true(count_of(result, "evictions") > 0);
        assert_true(count_of(result, "cycles_compared") > count_of(result, "references"));
        assert_int_equal(count_of(result, "mismatches"), 0);
    }
    return json_array_get(results, 0);
}

static void verilator_gives_the_results_of_run(void **state) {
    (void)state;
    assert_matches_run("verilator", WORDS(REAL_TRACE, TWO_DESIGNS));
}

static void systemc_gives_the_results_of_run(void **state) {
    (void)state;
    assert_matches_run("systemc", WORDS(REAL_TRACE, TWO_DESIGNS));
}

/* The hardware is that of the example waveform. */
static void huge_pages_under_pressure_give_the_results_of_run(void **state) {
    (void)state;
    const char *trace = scratch_path("zipf.pages");
    assert_int_equal(MMUSIM("gen", "zipf", "--pages", "4000", "--stores", "0.2", "--length", "3000",
                            "--out", trace)
                         .status,
                     0);
    json_t *result = assert_matches_run(
        "verilator", WORDS(trace, "--frames", "1100", "--tlb", "4", "--tlb-policy", "fifo",
                           "--policy", "fifo,mru", "--huge", "promote:threshold=4"));
    assert_true(count_of(result, "copied_pages") > 0 && count_of(result, "splits") > 0);
}

static void a_window_holds_its_references_and_no_others(void **state) {
    (void)state;
    mmusim_result(WORDS("cosim", TEXTBOOK, MATRIX, "--wave", scratch_path("a window.vcd"),
                        "--wave-from", "4", "--wave-to", "6"));
    Vcd vcd = vcd_read(scratch_path("a window.vcd"));
    assert_int_equal(vcd_value(&vcd, "reference", vcd.first_cycle), 4);
    assert_int_equal(vcd_value(&vcd, "tlb_miss_o", vcd.first_cycle), 1);
    assert_int_equal(vcd_value(&vcd, "reference", vcd.last_cycle), 6);
    assert_int_equal(vcd_value(&vcd, "req_vaddr_i", vcd.last_cycle), 0x1000);
    assert_int_equal(vcd_value(&vcd, "cycle", vcd.last_cycle), vcd.last_cycle);
    free(vcd.text);
    assert_file_contains(scratch_path("a window.gtkw"), "[dumpfile] \"a window.vcd\"");
}

/* GTKWave silently drops a row whose name or width is wrong. */
static void every_signal_of_the_layout_is_in_the_waveform(void **state) {
    (void)state;
    mmusim_result(WORDS("cosim", TEXTBOOK, MATRIX, "--wave", scratch_path("layout.vcd")));
    Vcd vcd = vcd_read(scratch_path("layout.vcd"));
    char *layout = file_read(scratch_path("layout.gtkw"), NULL, &error);
    assert_done(layout != NULL, error);
    int signals = 0;
    for (char *at = strstr(layout, "TOP."); at != NULL; at = strstr(at + 1, "TOP."), signals++) {
        const char *name = (char *)memrchr(at, '.', strcspn(at, "[\n")) + 1;
        int length = (int)strcspn(name, "[\n");
        int range = name[length] == '[' ? (int)strcspn(name + length, "]") + 1 : 0;
        char *declaration =
            text_format(" %.*s%s%.*s $end", length, name, range ? " " : "", range, name + length);
        assert_non_null(strstr(vcd.text, declaration));
        free(declaration);
    }
    assert_true(signals > 20);
    assert_contains(layout, "#{row_3}");
    free(layout);
    free(vcd.text);
}

static void assert_same_cycles(const Vcd *vcd, const Vcd *whole) {
    const char *const *names = WORDS("reference", "state_o", "resp_paddr_o", "mem_addr_o",
                                     "reg_rdata_o", "tracker_state_o", "dtlb_state_o");
    for (; *names != NULL; names++) {
        for (uint64_t cycle = vcd->first_cycle; cycle <= vcd->last_cycle; cycle += 17) {
            assert_int_equal(vcd_value(vcd, *names, cycle), vcd_value(whole, *names, cycle));
        }
    }
}

static void each_design_has_its_own_waveform_under_both_simulators(void **state) {
    (void)state;
    Outcome outcome = MMUSIM("cosim", TEXTBOOK, TWO_DESIGNS, "--wave", scratch_path("v.vcd"));
    assert_contains(outcome.err, "v-2.vcd (policy clock");
    mmusim_results(
        WORDS("cosim", TEXTBOOK, TWO_DESIGNS, "--wave", scratch_path("s.vcd"), "--sim", "systemc"));
    const char *const pairs[][2] = {{"v-1.vcd", "s-1.vcd"}, {"v-2.vcd", "s-2.vcd"}};
    for (size_t i = 0; i < 2; i++) {
        Vcd verilator = vcd_read(scratch_path(pairs[i][0]));
        Vcd systemc = vcd_read(scratch_path(pairs[i][1]));
        assert_int_equal(systemc.last_cycle, verilator.last_cycle);
        assert_same_cycles(&systemc, &verilator);
        assert_int_equal(vcd_value(&systemc, "tracker_state_o", systemc.last_cycle) != 0, i == 0);
        free(verilator.text);
        free(systemc.text);
    }
}

/* A copy of the RTL with `old` replaced in one file. */
static const char *broken_rtl(const char *name, const char *file, const char *old,
                              const char *new) {
    const char *directory = scratch_path(name);
    RtlSources sources;
    assert_done(rtl_sources_load(NULL, NULL, &sources, &error), error);
    assert_done(rtl_sources_write(&sources, directory, &error), error);
    rtl_sources_release(&sources);

    char *path = text_format("%s/%s", directory, file);
    char *text = file_read(path, NULL, &error);
    assert_done(text != NULL, error);
    const char *at = strstr(text, old);
    assert_non_null(at);
    char *edited = text_format("%.*s%s%s", (int)(at - text), text, new, at + strlen(old));
    assert_done(file_write(path, edited, strlen(edited), &error), error);
    free(edited);
    free(text);
    free(path);
    return directory;
}

/* Reference 1001 is the first to need a victim: frame 0, and the RTL says 1. */
static void assert_wrong_victim_caught(const char *simulator) {
    const char *rtl = broken_rtl("wrong victim", "replace/replace_unit.v",
                                 "victim_valid_o ? victim :", "victim_valid_o ? victim ^ 1 :");
    char references[2100] = "";
    for (int i = 0; i < 1000; i++) {
        text_append(references, sizeof references, "%d,", i % 4);
    }
    text_append(references, sizeof references, "4,0,1");
    Outcome outcome = MMUSIM("cosim", "--refs", references, MATRIX, "--rtl", rtl, "--sim",
                             simulator, "--wave", scratch_path("wrong.vcd"));
    assert_refused(outcome, 1, "reg_rdata_o is 0x0 in the model and 0x1 in the RTL");
    assert_contains(outcome.err, scratch_path("wrong-mismatch.vcd"));

    Vcd whole = vcd_read(scratch_path("wrong.vcd"));
    Vcd last = vcd_read(scratch_path("wrong-mismatch.vcd"));
    char place[64];
    snprintf(place, sizeof place, "mismatch at cycle %" PRIu64 ", reference 1001 ",
             last.last_cycle);
    assert_contains(outcome.err, place);
    assert_int_equal(whole.last_cycle, last.last_cycle);
    assert_int_equal(last.last_cycle - last.first_cycle + 1, HISTORY_CYCLES);
    assert_int_equal(vcd_value(&last, "mismatch", last.last_cycle), 1);
    assert_int_equal(vcd_value(&last, "mismatch", last.last_cycle - 1), 0);
    assert_int_equal(vcd_value(&last, "reg_rdata_o", last.last_cycle), 1);
    assert_same_cycles(&last, &whole);
    free(whole.text);
    free(last.text);
}

static void a_wrong_pin_stops_verilator_with_the_cycles_before_it(void **state) {
    (void)state;
    assert_wrong_victim_caught("verilator");
}

static void a_wrong_pin_stops_systemc_with_the_cycles_before_it(void **state) {
    (void)state;
    assert_wrong_victim_caught("systemc");
}

/* Nothing is evicted, so no pin ever shows this fault. */
static void wrong_state_alone_is_caught_and_leaves_a_waveform_unasked(void **state) {
    (void)state;
    const char *rtl = broken_rtl("wrong state", "replace/replace_lru_matrix.v", "One << index_i",
                                 "One << (index_i & 2)");
    assert_done(directory_make(scratch_path("here"), &error), error);
    Outcome outcome = run_program(WORDS("env", "-C", scratch_path("here"), mmusim_path(), "cosim",
                                        TEXTBOOK, MATRIX, "--rtl", rtl),
                                  NULL);
    assert_refused(outcome, 1,
                   "tracker, lru-matrix row 0: model 0b1100, RTL 0b1110\n"
                   "  tracker, lru-matrix row 1: model 0b1101, RTL 0b0000\n");
    assert_contains(outcome.err, "reference 3 ");
    assert_contains(outcome.err, "is in mmusim-mismatch.fst");
    struct stat status;
    assert_int_equal(stat(scratch_path("here/mmusim-mismatch.fst"), &status), 0);
    assert_true(status.st_size > 1000);
    assert_file_contains(scratch_path("here/mmusim-mismatch.gtkw"), "-Mismatch");

    /* Here it is on the very last clock, which the model has run ahead of the RTL. */
    outcome =
        MMUSIM("cosim", "--refs", "0,1,1", MATRIX, "--rtl", rtl, "--wave", scratch_path("end.fst"));
    assert_refused(outcome, 1, "mismatch at cycle 150, reference 3 ");
}

#define LIST "--frames", "65536", "--tlb", "4", "--tlb-policy", "fifo", "--policy", "lru-list"

/* Only the SRAM's ports show it: its words are not compared, and nothing is evicted. */
static void a_wrong_pointer_write_is_caught_among_65536_frames(void **state) {
    (void)state;
    const char *rtl = broken_rtl("wrong link", "lru_list.v", "newer_q, Older, rdata_i",
                                 "newer_q, Older, frame_i");
    Outcome outcome = MMUSIM("cosim", "--refs", "0,1,2,3,1,4", LIST, "--rtl", rtl, "--wave",
                             scratch_path("link.fst"));
    assert_refused(outcome, 1, "sram_wdata_o is 0x0 in the model and 0x1 in the RTL");
}

static void a_flop_without_its_reset_is_caught(void **state) {
    (void)state;
    const char *rtl =
        broken_rtl("no reset", "replace/replace_store.v", "ArrayReset != 0 && !rst_ni", "1'b0");
    assert_refused(MMUSIM("cosim", TEXTBOOK, MATRIX, "--rtl", rtl, "--wave", scratch_path("r.fst")),
                   1, "mismatch at cycle 1, reference 1 ");
}

static void an_edit_that_the_trace_cannot_reach_is_left_to_random_traffic(void **state) {
    (void)state;
    const char *rtl =
        broken_rtl("no permissions", "permission.v", "privilege_fits && kind_fits", "1'b1");
    Outcome outcome = MMUSIM("cosim", TEXTBOOK, MATRIX, "--rtl", rtl);
    assert_int_equal(outcome.status, 0);
    assert_contains(outcome.err, "permissions: a refused load, a refused store, a refused fetch");
    assert_contains(outcome.err, "an eviction");
    assert_contains(outcome.err, "mmusim verify --rtl");
    assert_lacks(outcome.err, "second-level"); /* there is none to exercise */
    assert_lacks(MMUSIM("cosim", REAL_TRACE, MATRIX, "--rtl", rtl).err, "victim frame");
    assert_contains(outcome.err, "victim frame");
}

static bool watch(void *exercised, const Mmu *mmu, const MmuInputs *inputs,
                  const MmuOutputs *outputs, uint64_t reference, Error *failure) {
    (void)reference, (void)failure;
    exercised_watch(exercised, &mmu->config, inputs, outputs);
    return true;
}

static void random_traffic_exercises_all_that_a_trace_can_lack(void **state) {
    (void)state;
    for (unsigned number = 0; number < CORE_SHAPES; number++) {
        MmuConfig config = shape_config(&core_shapes[number]);
        Exercised exercised = {0};
        assert_done(traffic_run(&config, 1, 300000, &(MmuObserver){watch, &exercised},
                                &(TrafficCounts){0}, &error),
                    error);
        char *lacks = exercised_lacks(&exercised, &config);
        assert_string_equal(lacks, "");
        free(lacks);
    }
}

static void bad_requests_are_refused(void **state) {
    (void)state;
    const char *wave = scratch_path("refused.fst");
    assert_refused(MMUSIM("cosim", TEXTBOOK, "--wave", "a.png"), 2, ".fst or .vcd");
    assert_refused(MMUSIM("cosim", TEXTBOOK, "--wave-to", "3"), 2, "needs --wave");
    assert_refused(MMUSIM("cosim", TEXTBOOK, "--wave", wave, "--wave-from", "5", "--wave-to", "3"),
                   2, "is after --wave-to");
    assert_refused(MMUSIM("cosim", TEXTBOOK, MATRIX, "--wave", wave, "--wave-from", "11"), 2,
                   "after the last reference, 10");
    assert_int_equal(access(wave, F_OK), -1);
    assert_refused(MMUSIM("cosim", TEXTBOOK, "--wave", scratch_path("no/a.fst")), 2,
                   "No such file");
    const char *trace = scratch_file("trace.vcd", "1\n2\n");
    assert_refused(MMUSIM("cosim", trace, "--wave", trace), 2, "is the input");
    assert_refused(MMUSIM("cosim", TEXTBOOK, "--rtl", scratch_path("none")), 2, "No such file");
    assert_refused(MMUSIM("cosim", TEXTBOOK, "--tlb-policy", "opt"), 2, "no hardware");
    assert_refused(MMUSIM("cosim", TEXTBOOK, "--policy", "lru-matrix", "--frames", "4096"), 2,
                   "at most");
    assert_refused(MMUSIM("cosim", TEXTBOOK, MATRIX, "--rtl",
                          broken_rtl("typo", "mmu.v", "endmodule", "wire; endmodule")),
                   3, "rtl/mmu.v:");
}

static void a_full_disk_is_named(void **state) {
    (void)state;
    assert_int_equal(symlink("/dev/full", scratch_path("full.fst")), 0);
    assert_refused(MMUSIM("cosim", TEXTBOOK, MATRIX, "--wave", scratch_path("full.fst")), 2,
                   "No space left on device");
}

/* The script fails if an event that it labels is not in the waveform. */
static void the_examples_show_what_their_markers_say(void **state) {
    (void)state;
    Outcome outcome =
        run_program(WORDS("waveforms/regenerate", mmusim_path(), scratch_path("")), NULL);
    assert_string_equal(outcome.err, "");
    assert_int_equal(outcome.status, 0);
    assert_file_contains(scratch_path("wrap.gtkw"), "[markername] Athe clock wraps");
}

static Outcome without_tools(const char *command) {
    return run_program(WORDS("env", "PATH=/nonexistent", mmusim_path(), command, TEXTBOOK), NULL);
}

static void only_cosim_needs_the_tools(void **state) {
    (void)state;
    assert_int_equal(without_tools("faults").status, 0);
    assert_int_equal(without_tools("run").status, 0);
    assert_refused(without_tools("cosim"), 3, "install the package verilator");
    assert_lacks(run_program(WORDS("readelf", "-d", mmusim_path()), NULL).out, "systemc");
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(verilator_gives_the_results_of_run),
        cmocka_unit_test(systemc_gives_the_results_of_run),
        cmocka_unit_test(huge_pages_under_pressure_give_the_results_of_run),
        cmocka_unit_test(a_window_holds_its_references_and_no_others),
        cmocka_unit_test(every_signal_of_the_layout_is_in_the_waveform),
        cmocka_unit_test(each_design_has_its_own_waveform_under_both_simulators),
        cmocka_unit_test(a_wrong_pin_stops_verilator_with_the_cycles_before_it),
        cmocka_unit_test(a_wrong_pin_stops_systemc_with_the_cycles_before_it),
        cmocka_unit_test(wrong_state_alone_is_caught_and_leaves_a_waveform_unasked),
        cmocka_unit_test(a_wrong_pointer_write_is_caught_among_65536_frames),
        cmocka_unit_test(a_flop_without_its_reset_is_caught),
        cmocka_unit_test(an_edit_that_the_trace_cannot_reach_is_left_to_random_traffic),
        cmocka_unit_test(random_traffic_exercises_all_that_a_trace_can_lack),
        cmocka_unit_test(bad_requests_are_refused),
        cmocka_unit_test(a_full_disk_is_named),
        cmocka_unit_test(the_examples_show_what_their_markers_say),
        cmocka_unit_test(only_cosim_needs_the_tools),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
