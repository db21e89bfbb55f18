#include <fcntl.h>
#include <signal.h>
#include <string.h>
#include <sys/stat.h>
#include <sys/wait.h>
#include <time.h>
#include <unistd.h>

#include "model/base/text.h"
#include "sim/output/result.h"
#include "sim/sweep/store.h"
#include "sim/system/cache.h"
#include "sim/system/cache_usage.h"
#include "sim/system/files.h"
#include "sim/system/parallel.h"
#include "tests/support/program.h"
#include "tests/support/testing.h"

enum { ENTRY = 256 << 10, HOUR = 3600 };

static Error error;

static int use_a_new_cache(void **state) {
    (void)state;
    static int caches;
    setenv("XDG_CACHE_HOME", scratch_path(text_keep("a cache %d", caches++)), 1);
    return unsetenv(CACHE_LIMIT_VARIABLE);
}

static const char *key(unsigned number) {
    return text_keep("%08x%056d", number, 0);
}

static const char *entry(unsigned number) {
    return text_keep("%s/%s", cache_shelf_path("timing"), key(number));
}

static bool exists(const char *path) {
    struct stat status;
    return lstat(path, &status) == 0;
}

/* Bytes that no file system can compress. */
static bool fill(const char *directory, const char *name, Error *failure) {
    uint64_t *words = NEW_ARRAY(uint64_t, ENTRY / 8);
    for (size_t i = 1; i < ENTRY / 8; i++) {
        words[i] = words[i - 1] * 6364136223846793005U + 1;
    }
    bool written = file_write_in(directory, name, words, ENTRY, failure);
    free(words);
    return written;
}

static bool build(void *context, const char *scratch, Error *failure) {
    (void)context;
    return fill(scratch, "keep/result", failure);
}

static bool fetch(unsigned number) {
    Error failure;
    const char *path = cache_fetch("timing", key(number), build, NULL, &failure);
    return path != NULL && exists(text_keep("%s/result", path));
}

static const char *aged(const char *path, time_t seconds) {
    const struct timespec then = {.tv_sec = time(NULL) - seconds};
    assert_int_equal(
        utimensat(AT_FDCWD, path, (struct timespec[]){then, then}, AT_SYMLINK_NOFOLLOW), 0);
    return path;
}

/* As release 0.1 or a killed run leaves it: the ledger does not know of it. */
static const char *planted(const char *path, time_t age) {
    assert_done(fill(path, "result", &error), error);
    return aged(path, age);
}

static const char *planted_file(const char *shelf, const char *name, time_t age) {
    const char *directory = text_keep("%s/%s", cache_root(), shelf);
    assert_done(fill(directory, name, &error), error);
    return aged(text_keep("%s/%s", directory, name), age);
}

static const char *present(unsigned count) {
    const char *marks = "";
    for (unsigned i = 0; i < count; i++) {
        marks = text_keep("%s%c", marks, exists(entry(i)) ? 'x' : '-');
    }
    return marks;
}

static void the_least_recently_used_go_first(void **state) {
    (void)state;
    for (unsigned i = 0; i < 5; i++) {
        planted(entry(i), (time_t)(10 - i) * HOUR);
    }
    assert_true(fetch(1));
    cache_trim(UINT64_C(6) * ENTRY);
    assert_string_equal(present(6), "xxxxx-");
    assert_true(fetch(5));
    cache_trim(UINT64_C(4) * ENTRY);
    assert_string_equal(present(6), "-x--xx");
}

static void what_a_run_adds_is_counted_without_a_survey(void **state) {
    (void)state;
    assert_true(fetch(0));
    cache_trim(UINT64_C(3) * ENTRY);
    for (unsigned i = 1; i < 4; i++) {
        planted(entry(i), HOUR);
    }
    assert_true(fetch(4));
    cache_trim(UINT64_C(3) * ENTRY);
    assert_string_equal(present(5), "xxxxx");
    assert_true(fetch(5) && fetch(6));
    cache_trim(UINT64_C(3) * ENTRY);
    assert_string_equal(present(7), "-----xx");
}

static void an_old_or_damaged_ledger_is_not_believed(void **state) {
    (void)state;
    const char *texts[] = {text_keep("0 %ld\n", time(NULL) - 25L * HOUR), "rubbish", ""};
    for (size_t i = 0; i < COUNT_OF(texts); i++) {
        planted(entry(0), HOUR);
        planted(entry(1), 0);
        assert_done(file_write_text_in(cache_root(), "ledger", texts[i], &error), error);
        assert_true(fetch(1));
        cache_trim(ENTRY * 3 / 2);
        assert_string_equal(present(2), "-x");
    }
}

static void an_entry_stays_while_another_process_holds_it(void **state) {
    (void)state;
    int ready[2];
    assert_int_equal(pipe(ready), 0);
    pid_t child = fork();
    if (child == 0) {
        _exit(write(ready[1], fetch(0) ? "y" : "n", 1) == 1 ? pause() : 1);
    }
    char answer = 0;
    assert_int_equal(read(ready[0], &answer, 1), 1);
    bool fetched = answer == 'y' && fetch(1);
    cache_trim(0);
    const char *while_held = present(2);
    kill(child, SIGKILL);
    waitpid(child, NULL, 0);
    assert_true(fetched);
    assert_string_equal(while_held, "x-");
    assert_true(fetch(1));
    cache_trim(0);
    assert_string_equal(present(2), "--");
}

static bool fetch_and_read(void *context, size_t index, Error *failure) {
    (void)context;
    const char *path = cache_fetch("timing", key((unsigned)index % 3), build, NULL, failure);
    usleep(2000); /* time for a trim to strike */
    char *text = path != NULL ? file_read_in(path, "result", failure) : NULL;
    bool read = text != NULL;
    free(text);
    return read;
}

static void racing_runs_with_no_room_never_lose_an_entry(void **state) {
    (void)state;
    pid_t children[4];
    for (size_t i = 0; i < COUNT_OF(children); i++) {
        if ((children[i] = fork()) == 0) {
            bool ok = true;
            for (int run = 0; ok && run < 15; run++) {
                ok = parallel_run(3, 6, fetch_and_read, NULL, &error);
                cache_trim(0);
            }
            _exit(!ok);
        }
    }
    int failures = 0;
    for (size_t i = 0; i < COUNT_OF(children); i++) {
        int status = 1;
        waitpid(children[i], &status, 0);
        failures += status != 0;
    }
    assert_int_equal(failures, 0);
    assert_string_equal(present(3), "---");
}

static void leftovers_go_once_they_are_old(void **state) {
    (void)state;
    const char *old[] = {planted(text_keep("%s.partial", entry(1)), 2L * HOUR),
                         planted_file("timing", text_keep("%s.lock", key(1)), 2L * HOUR),
                         planted_file("points", ".mmusim-7-0.partial", 2L * HOUR)};
    const char *young = planted_file("points", ".mmusim-8-0.partial", 0);
    assert_true(fetch(0));
    cache_trim(UINT64_MAX);
    for (size_t i = 0; i < COUNT_OF(old); i++) {
        assert_false(exists(old[i]));
    }
    assert_true(exists(young) && exists(entry(0)));
}

static void what_is_not_ours_stays(void **state) {
    (void)state;
    const char *elsewhere = planted(scratch_path("elsewhere"), 2L * HOUR);
    const char *theirs[] = {
        planted_file("timing", "notes.txt", 2L * HOUR),
        planted_file("timing", text_keep("%s.mine", key(1)), 2L * HOUR),
        planted_file("timing", "abc", 2L * HOUR),
        planted_file("mine", key(1), 2L * HOUR),
        planted_file("../other", key(1), 2L * HOUR),
        text_keep("%s/result", elsewhere),
        entry(2),
    };
    assert_int_equal(symlink(elsewhere, entry(2)), 0);
    assert_true(fetch(0));
    assert_int_equal(symlink(elsewhere, text_keep("%s/link", entry(0))), 0);
    cache_trim(0);
    assert_false(exists(entry(0)));
    for (size_t i = 0; i < COUNT_OF(theirs); i++) {
        assert_true(exists(theirs[i]));
    }
}

static void a_study_s_points_count_only_in_the_cache(void **state) {
    (void)state;
    const char *stores[] = {cache_shelf_path("points"), scratch_path("a study/points")};
    for (size_t i = 0; i < COUNT_OF(stores); i++) {
        Result result = result_blank();
        const char *point = text_keep("%s/%s", stores[i], key(0));
        assert_done(store_save(stores[i], key(0), &result, &error), error);
        aged(point, 3L * HOUR);
        planted(entry(1), HOUR);
        assert_true(store_load(stores[i], key(0), &result));
        cache_trim(ENTRY);
        assert_true(exists(point));
        assert_int_equal(exists(entry(1)), i == 1);
    }
}

static void the_program_trims_as_it_ends(void **state) {
    (void)state;
    const char *old = planted(entry(0), HOUR);
    setenv(CACHE_LIMIT_VARIABLE, "200K", 1);
    assert_int_equal(MMUSIM("faults", "--refs", "1").status, 0);
    assert_true(exists(old));
    assert_int_equal(MMUSIM("cost", "--unit", "fifo", "--entries", "2").status, 0);
    assert_false(exists(old));
}

static void a_bad_limit_is_refused(void **state) {
    (void)state;
    const char *bad[] = {"lots", "-1", "1.5G", "4 G", "99999999999999999999"};
    for (size_t i = 0; i < COUNT_OF(bad); i++) {
        setenv(CACHE_LIMIT_VARIABLE, bad[i], 1);
        assert_refused(MMUSIM("cost"), 2, text_keep("500M or 4G, or none; not '%s'", bad[i]));
    }
    uint64_t limit = 0;
    setenv(CACHE_LIMIT_VARIABLE, "none", 1);
    assert_true(cache_limit(&limit, &error) && limit == UINT64_MAX);
    setenv(CACHE_LIMIT_VARIABLE, "", 1);
    assert_true(cache_limit(&limit, &error) && limit == UINT64_C(4) << 30);
}

#define TEST(name) cmocka_unit_test_setup(name, use_a_new_cache)

int main(void) {
    const struct CMUnitTest tests[] = {
        TEST(the_least_recently_used_go_first),
        TEST(what_a_run_adds_is_counted_without_a_survey),
        TEST(an_old_or_damaged_ledger_is_not_believed),
        TEST(an_entry_stays_while_another_process_holds_it),
        TEST(racing_runs_with_no_room_never_lose_an_entry),
        TEST(leftovers_go_once_they_are_old),
        TEST(what_is_not_ours_stays),
        TEST(a_study_s_points_count_only_in_the_cache),
        TEST(the_program_trims_as_it_ends),
        TEST(a_bad_limit_is_refused),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
