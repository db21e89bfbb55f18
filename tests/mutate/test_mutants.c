/* The mutation tester itself: what it changes, what it leaves, and what it counts as a catch. */
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>

#include "model/base/text.h"
#include "sim/system/files.h"
#include "tests/mutate/support/report.h"
#include "tests/support/program.h"
#include "tests/support/testing.h"

static void assert_mutants(const char *verilog, const char *expected) {
    Mutants mutants = mutants_find(verilog);
    char found[2048] = "";
    for (size_t i = 0; i < mutants.count; i++) {
        text_append(found, sizeof found, "%s\n", mutants.at[i].description);
    }
    assert_string_equal(found, expected);
    mutants_release(&mutants);
}

static void operators_terms_and_conditions_are_changed(void **state) {
    (void)state;
    assert_mutants("if (a && !b) q[i] <= 2'd2;", "if ( a [[ && -> || ]] !b\n"
                                                 "if ( [[ a -> 1'b1 ]] && !b\n"
                                                 "if ( a && [[ !b -> 1'b1 ]]\n"
                                                 "if ( a && [[ ! ->  ]] b\n"
                                                 "if ( [[ a && !b -> 1'b0 ]]\n"
                                                 "if ( [[ a && !b -> 1'b1 ]]\n"
                                                 "q[i] <= [[ 2'd2 -> 2'd3 ]]\n"
                                                 "q[i] <= [[ 2'd2 -> q[i] ]]\n");
    assert_mutants("m #(.W(A + 1)) u (.a_i(x <= y), .b_o(z[i+1]));", "a_i( x [[ <= -> < ]] y\n");
    assert_mutants("assign y = x[i+1+:W] | {N-1{z}};", "y = ... +:W] [[ | -> & ]] {N- ...\n");
}

static void comments_constants_and_sinks_are_left_alone(void **state) {
    (void)state;
    assert_mutants("module m #(parameter A = 1 + 2) (input [A-1:0] a); // x = y + 1;\n"
                   "`define B c = \\\n d + 1;\n"
                   "function integer f(input integer n); f = n + 1; endfunction\n"
                   "localparam C = A - 1; /* x = !y; */ genvar g; wire unused = &a;\n"
                   "for (g = 0; g < A; g = g + 1) if (g == 1) begin end\n"
                   "if (fits(A)) begin end endmodule",
                   "");
}

static void the_copy_chooses_a_mutant_at_run_time(void **state) {
    (void)state;
    Mutants mutants = mutants_find("module m(); assign y = a + b - c; endmodule\n");
    mutants.at[1].id = 7;
    char *copy = mutants_write_copy(&mutants);
    assert_contains(copy, "module m(); integer mutant_id;");
    assert_contains(copy, "mutant_id, \" == 7 && ");
    assert_contains(copy, ")\") ? ((a + b + c )) : ((a + b - c  )); endmodule\n");
    free(copy);
    mutants_release(&mutants);
}

/* Runs the 20 mutants of a small design against a script, and reports on them. */
static bool judge(const char *script, const char *explanations, Error *error) {
    char verilog[1024] = "module mmu();\n";
    for (int i = 1; i <= 20; i++) {
        text_append(verilog, sizeof verilog, "assign y%d = !x;\n", i);
    }
    const char *rtl = scratch_path("rtl");
    assert_done(file_write_in(rtl, "mmu.v", verilog, strlen(verilog), error), *error);
    const Suite suite = {"a small design", "", scratch_file("suite", script)};
    assert_int_equal(chmod(suite.program, 0700), 0);
    Campaign campaign;
    assert_done(campaign_load(&campaign, rtl, &suite, error), *error);
    campaign_sample(&campaign, &(PathFilter){0}, SIZE_MAX, 1);
    bool passed = campaign_run(&campaign, 1, error) &&
                  campaign_report(&campaign, explanations, stdout, error);
    campaign_release(&campaign);
    return passed;
}

#define SUITE(cases) "#!/bin/sh\ncase $" MUTANT_VARIABLE " in " cases " *) exit 1;; esac\n"
#define REASON(number) "mmu.v: y" #number " = [[ ! ->  ]] x\n    Because.\n"

static void a_survivor_needs_a_reason_that_is_up_to_date(void **state) {
    (void)state;
    Error error;
    assert_done(judge(SUITE("0|3) exit 0;;"), REASON(3), &error), error);
    assert_false(judge(SUITE("0|3) exit 0;;"), REASON(4), &error));
    assert_contains(error.message, "1 survivors need");
    assert_false(judge(SUITE("0) exit 0;;"), REASON(21), &error));
    assert_contains(error.message, "1 reasons are out of date");
    assert_false(judge(SUITE("0) exit 0;;"), REASON(3), &error));
    assert_contains(error.message, "1 reasons are out of date");
}

static void only_a_mismatch_is_a_catch(void **state) {
    (void)state;
    Error error;
    assert_false(judge(SUITE("0) exit 0;; 3) exit 3;; 4) kill $$;;"), REASON(3) REASON(4), &error));
    assert_contains(error.message, "under 95%");
    assert_false(judge(SUITE(""), "", &error));
    assert_contains(error.message, "fails with no mutant active");
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(operators_terms_and_conditions_are_changed),
        cmocka_unit_test(comments_constants_and_sinks_are_left_alone),
        cmocka_unit_test(the_copy_chooses_a_mutant_at_run_time),
        cmocka_unit_test(a_survivor_needs_a_reason_that_is_up_to_date),
        cmocka_unit_test(only_a_mismatch_is_a_catch),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
