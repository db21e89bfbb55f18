/* The vector and portable fast paths against the plain parser, on good lines and damaged ones. */
#include <inttypes.h>
#include <string.h>

#include "model/base/alloc.h"
#include "model/base/rng.h"
#include "sim/trace/format.h"
#include "tests/traces/support/reading.h"

enum { LINE_SIZE = 64 };

static int make_line(Rng *rng, const char *format, char line[LINE_SIZE]) {
    static const char *const lackey_starts[] = {"I  ", " L ", " S ", " M "};
    uint64_t value = rng_next(rng) >> (rng_below(rng, 4) == 0 ? rng_below(rng, 64) : 48);
    char address[24];
    snprintf(address, sizeof address, rng_below(rng, 8) == 0 ? "%s%0*" PRIX64 : "%s%0*" PRIx64,
             rng_below(rng, 4) == 0 ? "0x" : "", (int)rng_below(rng, 19), value);
    unsigned choice = (unsigned)rng_below(rng, 12);
    unsigned small = (unsigned)rng_below(rng, rng_below(rng, 8) == 0 ? 9000 : 17);
    if (strcmp(format, "din") == 0) {
        return snprintf(line, LINE_SIZE, "%u %s", choice < 6 ? choice : choice % 3, address);
    }
    if (strcmp(format, "hexrw") == 0) {
        return snprintf(line, LINE_SIZE, "%s %c", address, "RWrw"[choice % 4]);
    }
    if (strcmp(format, "lackey") == 0) {
        return snprintf(line, LINE_SIZE, "%s%s,%u", lackey_starts[choice % 4], address, small);
    }
    if (strcmp(format, "pages") == 0) {
        return snprintf(line, LINE_SIZE, "%" PRIu64 "%s", value, choice == 0 ? "w" : "");
    }
    assert_memory_equal(format, "ls", 2);
    return snprintf(line, LINE_SIZE, "%c %s %u", "ls"[choice % 2], address, small);
}

/* Every value of a byte gets its turn at replacing one. */
static const char *write_lines(Rng *rng, const char *format, unsigned count) {
    const char *path = scratch_path("lines");
    FILE *file = fopen(path, "wb");
    assert_non_null(file);
    for (unsigned i = 0; i < count; i++) {
        char line[LINE_SIZE];
        size_t length = (size_t)make_line(rng, format, line);
        size_t skipped = 0;
        if (i % 8 == 7) {
            line[rng_below(rng, length)] = (char)(i / 8);
        } else if (i % 32 == 11) {
            length = rng_below(rng, length);
        } else if (i % 32 == 19) {
            skipped = rng_below(rng, length);
        }
        fwrite(line + skipped, 1, length - skipped, file);
        fputs(rng_below(rng, 8) == 0 ? "\r\n" : "\n", file);
    }
    fclose(file);
    return path;
}

static void check_paths_agree(const char *path, TraceSettings settings) {
    TraceRequest request = {
        .paths = &path, .path_count = 1, .settings = &settings, .offsets = true};
    settings.path = PATH_PLAIN;
    const char *plain = read_request(request);
    assert_int_equal(strncmp(plain, "error", 5) != 0, settings.skip_bad);
    for (settings.path = PATH_FASTEST; settings.path < PATH_PLAIN; settings.path++) {
        if (strcmp(read_request(request), plain) != 0) {
            fail_msg("path %d differs on %s", settings.path, settings.format->name);
        }
    }
}

static void fast_paths_read_what_the_plain_parser_reads(void **state) {
    (void)state;
    for (size_t i = 0; trace_formats[i] != NULL; i++) {
        if (trace_formats[i]->skim == NULL) {
            continue;
        }
        Rng rng = {i};
        TraceSettings settings = settings_for(trace_formats[i]->name);
        settings.skip_bad = true;
        check_paths_agree(write_lines(&rng, trace_formats[i]->name, 40000), settings);
        /* Without --skip-bad, the messages and their line numbers must be the same. */
        settings.skip_bad = false;
        for (unsigned round = 0; round < 20; round++) {
            check_paths_agree(write_lines(&rng, trace_formats[i]->name, 200), settings);
        }
    }
}

static void the_direct_path_reads_a_real_trace_as_the_plain_one_does(void **state) {
    (void)state;
    TraceSettings settings = settings_for(NULL);
    settings.limit = 600000;
    const char *direct = read_file_with("tests/data/traces/perl.mmt", settings);
    assert_lacks(direct, "error");
    settings.path = PATH_PLAIN;
    assert_true(strcmp(read_file_with("tests/data/traces/perl.mmt", settings), direct) == 0);

    const char *path = "tests/data/traces/perl.mmt";
    const TraceRequest with_offsets = {&settings, &path, 1, .offsets = true};
    const char *plain = read_request(with_offsets);
    settings.path = PATH_FASTEST;
    assert_true(strcmp(read_request(with_offsets), plain) == 0);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(fast_paths_read_what_the_plain_parser_reads),
        cmocka_unit_test(the_direct_path_reads_a_real_trace_as_the_plain_one_does),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
