#include <inttypes.h>
#include <string.h>
#include <zlib.h>

#include "model/base/alloc.h"
#include "model/base/rng.h"
#include "sim/trace/native/layout.h"
#include "sim/trace/output/writer.h"
#include "tests/traces/support/reading.h"

static const char *convert(const char *from, const char *to, const TraceWriter *writer,
                           TraceSettings settings) {
    const char *path = scratch_path(to);
    Error error;
    Reader *reader = reader_open(from, &settings, &error);
    assert_done(reader != NULL, error);
    FILE *file = fopen(path, "wb");
    Transcribed done;
    assert_done(transcribe(reader, writer, file, &done, &error), error);
    fclose(file);
    reader_close(reader);
    return path;
}

static void assert_same(const char *text, const char *expected) {
    assert_lacks(expected, "error");
    if (strcmp(text, expected) != 0) {
        fail_msg("%.200s\nis not\n%.200s", text, expected);
    }
}

typedef struct {
    unsigned lines, processes;
    uint64_t pages;
    bool page_numbers, events;
} Shape;

static void write_location(FILE *file, Shape shape, uint64_t location) {
    fprintf(file, shape.page_numbers ? " %" PRIu64 : " 0x%" PRIx64, location);
}

/* In the spelling that the events writer uses, so that a round trip gives the same bytes. */
static const char *write_random_trace(Rng *rng, Shape shape) {
    static const char *const kinds[] = {"load", "store", "fetch", "modify", "lock", "unlock"};
    unsigned shift = shape.page_numbers ? 0 : 12;
    uint64_t base = rng_next(rng) >> (1 + rng_below(rng, 63));
    uint64_t unused_page = (base >> shift) + shape.pages + 20000;
    const char *path = scratch_path("random.events");
    FILE *file = fopen(path, "w");
    assert_non_null(file);
    for (unsigned line = 0; line < shape.lines; line++) {
        fprintf(file, "%" PRIu64, rng_below(rng, shape.processes) * 1000003);
        if (shape.events && line > 0 && rng_below(rng, 20) == 0) {
            bool is_share = rng_below(rng, 2) == 0;
            fputs(is_share ? " share" : " map-file", file);
            write_location(file, shape, (unused_page += 64) << shift);
            if (is_share) {
                fputs(" 0", file);
                write_location(file, shape, base >> shift << shift);
            }
            fputc('\n', file);
            continue;
        }
        fprintf(file, " %s", kinds[rng_below(rng, shape.events && line > 0 ? 6 : 4)]);
        write_location(file, shape, base + rng_below(rng, shape.pages << shift));
        uint64_t size = rng_below(rng, rng_below(rng, 16) == 0 ? 3U << shift : 3);
        if (size > 0) {
            fprintf(file, " %" PRIu64, size);
        }
        fputc('\n', file);
    }
    fclose(file);
    return path;
}

/* A few random lines need not look like a trace, so their format is named. */
static TraceSettings as_events(TraceSettings settings) {
    settings.format = settings_for("events").format;
    return settings;
}

static void check_round_trip(Rng *rng, Shape shape) {
    const char *text = write_random_trace(rng, shape);
    TraceSettings settings = settings_for(NULL);
    const char *native = convert(text, "random.mmt", &native_writer, as_events(settings));
    assert_same(blob_read(convert(native, "back.events", &events_writer, settings)).bytes,
                blob_read(text).bytes);
    assert_same(read_file_with(native, settings), read_file_with(text, as_events(settings)));

    TraceSettings of_text = as_events(settings);
    assert_same(read_request((TraceRequest){&settings, &native, 1, .offsets = true}),
                read_request((TraceRequest){&of_text, &text, 1, .offsets = true}));

    settings.limit = 1 + rng_below(rng, 2 * (uint64_t)shape.lines);
    const char *limited = read_file_with(text, as_events(settings));
    assert_same(read_file_with(native, settings), limited);
    if (shape.lines < 10000) {
        assert_same(read_file_with(convert(text, "head.mmt", &native_writer, as_events(settings)),
                                   settings_for(NULL)),
                    limited);
        settings.page_bits = shape.events ? 12 : 8 + (unsigned)rng_below(rng, 14);
        TraceRequest request = {
            .path_count = 1, .settings = &settings, .offsets = rng_below(rng, 2)};
        request.paths = &native;
        const char *from_native = read_request(request);
        request.paths = &text;
        settings = as_events(settings);
        assert_same(from_native, read_request(request));
    }
}

static void random_traces_survive_a_round_trip(void **state) {
    (void)state;
    for (uint64_t seed = 1; seed <= 120; seed++) {
        Rng rng = {seed};
        Shape shape = {.page_numbers = seed % 2 == 0, .events = seed % 3 == 0};
        shape.lines = 1 + (unsigned)rng_below(&rng, seed % 5 == 0 ? 4 : 1200);
        shape.processes = 1 + (unsigned)rng_below(&rng, 4);
        shape.pages = UINT64_C(1) << rng_below(&rng, 30);
        check_round_trip(&rng, shape);
    }
}

static void traces_of_several_blocks_survive_a_round_trip(void **state) {
    (void)state;
    Rng rng = {1};
    check_round_trip(&rng, (Shape){.lines = 230000, .processes = 2, .pages = 300});
    check_round_trip(
        &rng, (Shape){.lines = 200000, .processes = 1, .pages = 40000, .page_numbers = true});
}

/* The first block is read as records, which numbers the locked page first, and the rest directly.
 */
static void blocks_with_and_without_events_agree_on_pages(void **state) {
    (void)state;
    const char *text =
        scratch_file("mixed.events", "1 lock 999999\n1 load 0 300000\n2 store 5 9\n");
    const char *native = convert(text, "mixed.mmt", &native_writer, settings_for(NULL));
    assert_same(read_file_with(native, settings_for(NULL)),
                read_file_with(text, settings_for(NULL)));
}

/* Direct blocks leave their names to the directory, and later records must find them there: before
 * the first lock, and after it has put the ids out of step. */
static void records_name_pages_that_were_read_directly(void **state) {
    (void)state;
    const char *text =
        scratch_file("late.events", "2 store 5 9\n7 load 0 300000\n7 lock 999999\n"
                                    "2 load 5 9\n7 load 0 300000\n7 load 300000 300000\n"
                                    "7 unlock 999999\n7 load 500000 9\n2 load 5 9\n");
    const char *native = convert(text, "late.mmt", &native_writer, settings_for(NULL));
    assert_same(read_file_with(native, settings_for(NULL)),
                read_file_with(text, settings_for(NULL)));
}

/* These files are never to be written again: later versions must go on reading them. */
static void version_1_files_are_still_read(void **state) {
    (void)state;
    const char *back =
        convert(sample_path("mmt"), "old.events", &events_writer, settings_for(NULL));
    assert_string_equal(blob_read(back).bytes,
                        "1 map-file 0x10000 8192\n2 share 0x50000 1 0x10000 8192\n1 lock 0x20000\n"
                        "2 store 0x51008 8\n1 load 0x11008\n1 unlock 0x20000\n");

    const char *large = "tests/data/formats/version-1.mmt";
    assert_string_equal(
        blob_read(convert(large, "large.events", &events_writer, settings_for(NULL))).bytes,
        blob_read("tests/data/formats/version-1.events").bytes);
    assert_same(read_file_with(large, settings_for(NULL)),
                read_file_with("tests/data/formats/version-1.events", settings_for(NULL)));
}

static void every_cut_and_every_flipped_bit_is_refused(void **state) {
    (void)state;
    Blob blob =
        blob_read(convert(sample_path("lackey"), "s.mmt", &native_writer, settings_for(NULL)));
    for (size_t at = 0; at < blob.size; at++) {
        assert_unreadable(read_file_with(blob_save("cut", blob.bytes, at), settings_for("mmt")),
                          "cut");
        for (unsigned bit = 0; bit < 8; bit++) {
            blob.bytes[at] = (char)(blob.bytes[at] ^ 1 << bit);
            assert_unreadable(
                read_file_with(blob_save("flipped", blob.bytes, blob.size), settings_for(NULL)),
                "flipped");
            blob.bytes[at] = (char)(blob.bytes[at] ^ 1 << bit);
        }
    }
    run_script("cat s.mmt s.mmt >twice.mmt");
    assert_unreadable(read_file_with(scratch_path("twice.mmt"), settings_for(NULL)),
                      "more after the end");
    blob.bytes[8] = 3;
    assert_unreadable(read_file_with(blob_save("new", blob.bytes, blob.size), settings_for(NULL)),
                      "version 3");
}

/* Its checksum is right, so only the check of each reference stands in the way. */
static void a_reference_to_no_page_or_of_no_kind_is_refused(void **state) {
    (void)state;
    const char *path =
        convert(scratch_file("one", "7\n"), "one.mmt", &native_writer, settings_for(NULL));
    enum {
        BLOCK_AT = FILE_HEADER_SIZE + CHECKSUM_SIZE,
        BLOCK_HEADER_SIZE = 44,
        BLOCK_SIZE = BLOCK_HEADER_SIZE + 2 + 2 + 1
    };
    static const char *const outcomes[] = {"L7", "S7", "F7", "corrupt", "corrupt"};
    for (size_t reference = 0; reference < COUNT_OF(outcomes); reference++) {
        uint8_t *bytes = (uint8_t *)blob_read(path).bytes;
        bytes[BLOCK_AT + BLOCK_HEADER_SIZE + 2] = (uint8_t)reference;
        uint32_t checksum = htole32(
            (uint32_t)crc32(crc32(0, bytes, FILE_HEADER_SIZE), bytes + BLOCK_AT, BLOCK_SIZE));
        memcpy(bytes + BLOCK_AT + BLOCK_SIZE, &checksum, CHECKSUM_SIZE);
        const char *forged = blob_save("forged", bytes, BLOCK_AT + BLOCK_SIZE + CHECKSUM_SIZE);
        TraceSettings settings = settings_for(NULL);
        settings.limit = 1;
        assert_contains(read_file_with(forged, settings), outcomes[reference]);
        settings.path = PATH_PLAIN;
        assert_contains(read_file_with(forged, settings), outcomes[reference]);
    }
}

static void a_page_too_wide_for_the_mode_is_found_on_the_direct_path(void **state) {
    (void)state;
    TraceSettings settings = settings_for(NULL);
    const char *native = convert(scratch_file("wide", "0 1f\n0 7ffd00000000\n"), "wide.mmt",
                                 &native_writer, settings);
    assert_unreadable(
        read_request((TraceRequest){
            .paths = &native, .path_count = 1, .settings = &settings, .address_bits = 39}),
        "reference 2: address 0x7ffd00000000 is too wide for sv39");
}

static void din_and_lackey_come_back_as_they_were(void **state) {
    (void)state;
    TraceSettings settings = settings_for(NULL);
    const char *lackey = sample_path("lackey");
    const char *native = convert(lackey, "lackey.mmt", &native_writer, settings);
    assert_string_equal(blob_read(convert(native, "back", &lackey_writer, settings)).bytes,
                        blob_read(lackey).bytes);
    const char *din = convert(native, "split.din", &din_writer, settings);
    assert_same(read_file_with(din, settings), read_file_with(lackey, settings));
    native = convert(din, "din.mmt", &native_writer, settings);
    assert_string_equal(blob_read(convert(native, "back", &din_writer, settings)).bytes,
                        blob_read(din).bytes);
    assert_same(
        read_file_with(convert(sample_path("arc"), "arc", &lackey_writer, settings), settings),
        read_file_with(sample_path("arc"), settings));
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(random_traces_survive_a_round_trip),
        cmocka_unit_test(traces_of_several_blocks_survive_a_round_trip),
        cmocka_unit_test(blocks_with_and_without_events_agree_on_pages),
        cmocka_unit_test(records_name_pages_that_were_read_directly),
        cmocka_unit_test(version_1_files_are_still_read),
        cmocka_unit_test(every_cut_and_every_flipped_bit_is_refused),
        cmocka_unit_test(a_reference_to_no_page_or_of_no_kind_is_refused),
        cmocka_unit_test(a_page_too_wide_for_the_mode_is_found_on_the_direct_path),
        cmocka_unit_test(din_and_lackey_come_back_as_they_were),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
