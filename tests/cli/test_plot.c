/* The layout of a figure: its axes, and the places of its labels. */
#include <math.h>
#include <string.h>

#include "model/base/alloc.h"
#include "model/base/rng.h"
#include "model/base/text.h"
#include "sim/output/plot.h"
#include "tests/support/testing.h"

static const char *tics_of(Scale scale, Notation notation, double least, double most) {
    Axis axis = {.scale = scale, .notation = notation};
    axis_include(&axis, most);
    axis_include(&axis, least);
    axis_fit(&axis);
    assert_true(axis_share(&axis, least) >= 0 && axis_share(&axis, most) < 1);
    const char *text = "";
    for (size_t i = 0; i < axis.tic_count; i++) {
        text = text_keep("%s%s|", text, axis.tics[i].text);
    }
    return text;
}

static void tics_are_round_and_few(void **state) {
    (void)state;
    assert_string_equal(tics_of(SCALE_FITTED, AS_NUMBERS, 1, 3.3), "1|1.5|2|2.5|3|");
    assert_string_equal(tics_of(SCALE_FITTED, AS_NUMBERS, 300, 9000), "500|1k|2k|5k|10k|");
    assert_string_equal(tics_of(SCALE_FITTED, AS_PERCENTAGES, -9, 4), "-10%|-5%|0%|5%|");
    assert_string_equal(tics_of(SCALE_FITTED, AS_PERCENTAGES, 0, 1e-14),
                        "-0.1%|-0.05%|0%|0.05%|0.1%|");
    assert_string_equal(tics_of(SCALE_FROM_ZERO, AS_NUMBERS, 2e6, 3e6), "0|1M|2M|3M|");
    assert_string_equal(tics_of(SCALE_EASED, AS_PERCENTAGES, 0, 1400), "0%|1%|10%|100%|1,000%|");
    assert_string_equal(tics_of(SCALE_LOG, AS_SIZES, 1 << 20, 1 << 30),
                        "1 MiB|8 MiB|64 MiB|512 MiB|");
    assert_string_equal(tics_of(SCALE_LOG, AS_SIZES, 40 << 10, 56 << 10), "40 KiB|56 KiB|");
    assert_string_equal(tics_of(SCALE_LOG, AS_NUMBERS, 0, 39), "0|39|");
    assert_string_equal(tics_of(SCALE_LOG, AS_NUMBERS, 0, 123545), "0|124k|");
    assert_string_equal(tics_of(SCALE_LOG, AS_NUMBERS, 0, 0), "0|");
}

static void a_long_text_keeps_both_ends_and_whole_letters(void **state) {
    (void)state;
    assert_string_equal(text_fitted("short", false, 100), "short");
    for (int width = 40; width < 140; width += 7) {
        const char *fitted = text_fitted("aéééééééééééééz", true, width);
        assert_true(text_width(fitted, true) <= width);
        assert_int_equal(fitted[0], 'a');
        assert_int_equal(fitted[strlen(fitted) - 1], 'z');
        assert_int_equal((strlen(fitted) - strlen("a…z")) % strlen("é"), 0);
    }
}

static bool are_apart(Box one, Box other) {
    return one.right <= other.left || other.right <= one.left || one.top <= other.bottom ||
           other.top <= one.bottom;
}

/* From points all in one corner to points all over. */
static void labels_cover_neither_each_other_nor_a_point(void **state) {
    (void)state;
    const Box area = {0, 0, 430, 260};
    Rng rng = {1};
    for (uint64_t spread = 1; spread < 240; spread *= 3) {
        Label labels[10];
        for (size_t i = 0; i < COUNT_OF(labels); i++) {
            labels[i] = (Label){
                {410 - (double)rng_below(&rng, spread), 20 + (double)rng_below(&rng, spread)},
                .radius = 6,
                .width = 40 + (double)rng_below(&rng, 120),
                .height = LINE_HEIGHT};
        }
        labels_place(labels, COUNT_OF(labels), area, NULL, 0);
        for (const Label *one = labels; one < labels + COUNT_OF(labels); one++) {
            assert_true(one->is_placed);
            assert_true(one->box.left >= 0 && one->box.right <= area.right &&
                        one->box.bottom >= 0 && one->box.top <= area.top);
            for (const Label *other = labels; other < labels + COUNT_OF(labels); other++) {
                Point at = other->point;
                assert_true(one == other || are_apart(one->box, other->box));
                assert_true(are_apart(one->box, (Box){at.x - 4, at.y - 4, at.x + 4, at.y + 4}));
            }
        }
    }
}

static void absurd_points_are_left_out(void **state) {
    (void)state;
    Plot plot;
    plot_start(&plot, "p", "title");
    plot.x = plot.y = (Axis){"label", .scale = SCALE_LOG};
    plot_series(&plot, "s", USING_XY);
    plot_point(&plot, 1.7e308, 1);
    plot_point(&plot, 1, 5e-324);
    plot_point(&plot, NAN, 1);
    plot_point(&plot, 2, 3);
    Drawing drawing;
    assert_true(plot_finish(&plot, &drawing));
    assert_string_equal(drawing.data, "# index 0: \"s\"\n2 3\n");
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(tics_are_round_and_few),
        cmocka_unit_test(a_long_text_keeps_both_ends_and_whole_letters),
        cmocka_unit_test(labels_cover_neither_each_other_nor_a_point),
        cmocka_unit_test(absurd_points_are_left_out),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
