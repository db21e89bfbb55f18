/* Starting tools, and caching what they make. */
#include <signal.h>
#include <string.h>
#include <sys/stat.h>
#include <sys/wait.h>
#include <unistd.h>

#include "model/base/alloc.h"
#include "model/base/text.h"
#include "sim/system/cache.h"
#include "sim/system/files.h"
#include "sim/system/tool.h"
#include "tests/support/program.h"
#include "tests/support/testing.h"

static Error error;

static int use_awkward_directories(void **state) {
    (void)state;
    return setenv("XDG_CACHE_HOME", scratch_path("a cache"), 1) ||
           mkdir(scratch_path("a tmp"), 0700) || setenv("TMPDIR", scratch_path("a tmp"), 1);
}

static void assert_prints(ToolCall call, const char *expected) {
    char *output = NULL;
    assert_done(tool_run(&call, &output, &error), error);
    assert_string_equal(output, expected);
    free(output);
}

static void words_reach_the_tool_as_they_are(void **state) {
    (void)state;
    assert_prints((ToolCall){.words = WORDS("printf", "[%s]", "a b", "$HOME", "*;'")},
                  "[a b][$HOME][*;']");
    assert_prints((ToolCall){.words = WORDS("pwd"), .directory = "/usr"}, "/usr\n");
    assert_prints((ToolCall){.words = WORDS("printenv", "TMPDIR")}, "/tmp\n");
}

static void a_missing_tool_names_its_package(void **state) {
    (void)state;
    assert_false(tool_run(&(ToolCall){WORDS("no-such-tool"), "its-package", NULL}, NULL, &error));
    assert_int_equal(error.status, STATUS_TOOL);
    assert_contains(error.message, "no-such-tool was not found; install the package its-package");
}

static void a_failure_quotes_the_end_of_the_output(void **state) {
    (void)state;
    ToolCall call = {.words = WORDS("sh", "-c", "seq 100000; echo the cause >&2; exit 7")};
    assert_false(tool_run(&call, NULL, &error));
    assert_int_equal(error.status, STATUS_TOOL);
    assert_contains(error.message, "status 7");
    assert_contains(error.message, "100000\nthe cause");

    call.words = WORDS("sh", "-c", "kill -9 $$");
    assert_false(tool_run(&call, NULL, &error));
    assert_contains(error.message, "was killed");
}

static void assert_version(const char *tool, const char *expected) {
    const char *version = tool_version(&(ToolCall){.words = WORDS(tool)}, &error);
    assert_done(version != NULL, error);
    assert_string_equal(version, expected);
}

static void a_version_is_asked_again_only_when_the_tool_changes(void **state) {
    (void)state;
    const char *tool = scratch_file("tool", "#!/bin/sh\ncat \"$0.version\"\n");
    assert_int_equal(chmod(tool, 0700), 0);
    scratch_file("tool.version", "1.0\nmore\n");
    assert_version(tool, "1.0");
    scratch_file("tool.version", "2.0\n");
    assert_version(tool, "1.0");
    scratch_file("tool", "#!/bin/sh\n\ncat \"$0.version\"\n");
    assert_version(tool, "2.0");
}

static void a_warning_is_not_taken_for_the_version(void **state) {
    (void)state;
    const char *tool = scratch_file("noisy", "#!/bin/sh\necho warning >&2\necho 3.0\n");
    assert_int_equal(chmod(tool, 0700), 0);
    assert_version(tool, "3.0");
    scratch_file("noisy", "#!/bin/sh\necho 4.0 >&2\n");
    assert_version(tool, "4.0");
}

typedef enum { BUILD_WELL, BUILD_AND_FAIL, BUILD_AND_DIE } Behaviour;

/* Adds a line to the file "builds" each time that it runs. */
static bool build(void *context, const char *scratch, Error *failure) {
    Behaviour behaviour = *(Behaviour *)context;
    FILE *log = fopen(scratch_path("builds"), "a");
    fprintf(log, "%s\n", scratch);
    fclose(log);
    if (!path_is_plain(scratch) || !file_write_in(scratch, "keep/result", "42", 2, failure)) {
        return false;
    }
    if (behaviour == BUILD_AND_DIE) {
        raise(SIGKILL);
    }
    usleep(50000); /* long enough for the other racers to arrive */
    return behaviour == BUILD_WELL || FAIL(failure, STATUS_TOOL, "it broke");
}

static bool fetch(const char *key, Behaviour behaviour) {
    const char *entry = cache_fetch("timing", key, build, &behaviour, &error);
    char *path = text_format("%s/result", entry != NULL ? entry : "");
    char *result = entry != NULL ? file_read(path, NULL, &error) : NULL;
    bool right = result != NULL && strcmp(result, "42") == 0;
    free(result);
    free(path);
    return right;
}

static pid_t fetch_in_child(const char *key, Behaviour behaviour) {
    pid_t child = fork();
    if (child == 0) {
        _exit(!fetch(key, behaviour));
    }
    return child;
}

/* Since the last call. Also clears up after a build that was killed. */
static int count_builds(void) {
    char *log = file_read(scratch_path("builds"), NULL, &error);
    int count = 0;
    for (char *rest = log; rest != NULL && *rest != '\0'; count++) {
        directory_remove(strsep(&rest, "\n"));
    }
    free(log);
    unlink(scratch_path("builds"));
    return count;
}

static void racing_processes_build_once(void **state) {
    (void)state;
    pid_t children[6];
    for (size_t i = 0; i < COUNT_OF(children); i++) {
        children[i] = fetch_in_child("raced", BUILD_WELL);
    }
    for (size_t i = 0; i < COUNT_OF(children); i++) {
        int status = 1;
        waitpid(children[i], &status, 0);
        assert_int_equal(status, 0);
    }
    assert_int_equal(count_builds(), 1);
}

static void a_failed_or_killed_build_leaves_no_entry(void **state) {
    (void)state;
    assert_false(fetch("fragile", BUILD_AND_FAIL));
    assert_string_equal(error.message, "it broke");
    int status = 0;
    waitpid(fetch_in_child("fragile", BUILD_AND_DIE), &status, 0);
    assert_true(WIFSIGNALED(status));
    assert_done(fetch("fragile", BUILD_WELL), error);
    assert_done(fetch("fragile", BUILD_AND_FAIL), error);
    assert_int_equal(count_builds(), 3);
}

static void a_cache_that_cannot_be_made_says_how_to_move_it(void **state) {
    (void)state;
    setenv("XDG_CACHE_HOME", scratch_file("not a directory", ""), 1);
    assert_false(fetch("any", BUILD_WELL));
    assert_int_equal(error.status, STATUS_TOOL);
    assert_contains(error.message, "XDG_CACHE_HOME");
    assert_contains(error.message, "Not a directory");
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(words_reach_the_tool_as_they_are),
        cmocka_unit_test(a_missing_tool_names_its_package),
        cmocka_unit_test(a_failure_quotes_the_end_of_the_output),
        cmocka_unit_test(a_version_is_asked_again_only_when_the_tool_changes),
        cmocka_unit_test(a_warning_is_not_taken_for_the_version),
        cmocka_unit_test(racing_processes_build_once),
        cmocka_unit_test(a_failed_or_killed_build_leaves_no_entry),
        cmocka_unit_test(a_cache_that_cannot_be_made_says_how_to_move_it),
    };
    return cmocka_run_group_tests(tests, use_awkward_directories, NULL);
}
