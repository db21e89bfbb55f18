/* The vector forms of the native format's decoding, against the plain ones. */
#include <zlib.h>

#include "model/base/alloc.h"
#include "model/base/rng.h"
#include "sim/trace/native/checksum.h"
#include "sim/trace/native/reference_column.h"
#include "tests/support/testing.h"

static void the_checksum_is_zlibs_at_every_size_and_alignment(void **state) {
    (void)state;
    static uint8_t bytes[6000];
    Rng rng = {1};
    for (size_t i = 0; i < sizeof bytes; i++) {
        bytes[i] = (uint8_t)rng_next(&rng);
    }
    for (size_t size = 0; size + 16 < sizeof bytes; size++) {
        uint32_t before = (uint32_t)rng_next(&rng);
        const uint8_t *start = bytes + rng_below(&rng, 16);
        assert_int_equal(checksum_extend(before, start, size), crc32_z(before, start, size));
    }
}

enum { COUNT = 75, PAGES = 9000 };

/* In two reads, so that the second starts from what the first left. */
static bool decodes(const Reference *references, size_t width, size_t split) {
    uint8_t bytes[4 * COUNT];
    for (size_t i = 0; i < COUNT; i++) {
        Reference stored = references[i] - (width == 4 && i > 0 ? references[i - 1] : 0);
        for (size_t byte = 0; byte < width; byte++) {
            bytes[width * i + byte] = (uint8_t)(stored >> 8 * byte);
        }
    }
    ReferenceColumn column;
    Reference read[COUNT];
    assert_true(reference_column_start(&column, (ByteCursor){bytes, bytes + width * COUNT}, COUNT));
    if (!reference_column_read(&column, PAGES, read, split) ||
        !reference_column_read(&column, PAGES, read + split, COUNT - split)) {
        return false;
    }
    assert_memory_equal(read, references, sizeof read);
    return true;
}

static void a_bad_reference_is_found_in_every_place(void **state) {
    (void)state;
    Rng rng = {2};
    for (size_t width = 2; width <= 4; width += 2) {
        const Reference bad[] = {3, reference_make(PAGES, ACCESS_LOAD),
                                 width == 2 ? 0xfffc : 1U << 31};
        for (size_t place = 0; place < COUNT; place++) {
            Reference references[COUNT];
            for (size_t i = 0; i < COUNT; i++) {
                references[i] =
                    reference_make((PageId)rng_below(&rng, PAGES), (AccessKind)rng_below(&rng, 3));
            }
            references[place] = reference_make(PAGES - 1, ACCESS_FETCH);
            assert_true(decodes(references, width, place));
            for (size_t i = 0; i < COUNT_OF(bad); i++) {
                references[place] = bad[i];
                assert_false(decodes(references, width, 0));
                assert_false(decodes(references, width, place));
            }
        }
    }
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(the_checksum_is_zlibs_at_every_size_and_alignment),
        cmocka_unit_test(a_bad_reference_is_found_in_every_place),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
