/* lru-list on the MMU's pins: what a touch costs, and what a full queue does to it. */
#include "sim/verify/cases.h"

enum { MOVE_CLOCKS = 8, FRAMES = 4 };

/* Pages 0 to 3 are in the TLB and the list, 0 the oldest, and the queue is empty. */
static void settle(Testbed *bed) {
    testbed_map_pages(bed, FRAMES);
    for (uint32_t page = 0; page < FRAMES; page++) {
        testbed_load(bed, PAGE(page));
    }
    EXPECT_EQUAL(bed, port_read(bed->port, REGISTER_VICTIM, 0), 0);
    port_reset_counters(bed->port);
}

static void load_pages(Testbed *bed, const char *digits) {
    for (; *digits != '\0'; digits++) {
        testbed_load(bed, PAGE(*digits - '0'));
    }
}

/* From the oldest up. */
static void expect_order(Testbed *bed, const char *digits) {
    for (; *digits != '\0'; digits++) {
        uint32_t frame = (uint32_t)(*digits - '0');
        EXPECT_EQUAL(bed, port_read(bed->port, REGISTER_VICTIM, 0), frame);
        port_write(bed->port, REGISTER_TOUCH, frame, 0);
    }
}

static void a_move_is_two_reads_and_six_writes_and_the_victim_waits_for_it(Testbed *bed) {
    settle(bed);
    load_pages(bed, "1");
    port_read(bed->port, REGISTER_VICTIM, 0);
    Counters counters = port_counters(bed->port);
    EXPECT_EQUAL(bed, counters.sram_reads, 2);
    EXPECT_EQUAL(bed, counters.sram_writes, 6);
    EXPECT_EQUAL(bed, counters.cycles[CYCLES_FRAME_VICTIM], MOVE_CLOCKS + 1);
    expect_order(bed, "0231");
}

static void the_newest_frame_costs_nothing_and_the_oldest_one_read(Testbed *bed) {
    settle(bed);
    load_pages(bed, "333333");
    EXPECT_EQUAL(bed, port_counters(bed->port).toggles[UNIT_TRACKER], 0);
    load_pages(bed, "000000");
    EXPECT_EQUAL(bed, port_counters(bed->port).sram_reads, 1);
    EXPECT_EQUAL(bed, port_counters(bed->port).sram_writes, 0);
    EXPECT_EQUAL(bed, port_cycles(bed->port), 12);
    expect_order(bed, "1230");
}

static void a_full_queue_drops_references_but_never_softwares_touches(Testbed *bed) {
    settle(bed); /* the queue has three places */
    load_pages(bed, "12103");
    EXPECT_EQUAL(bed, port_counters(bed->port).touch_drops, 2);
    EXPECT_EQUAL(bed, port_cycles(bed->port), 5);
    port_write(bed->port, REGISTER_TOUCH, 3, 0);
    Counters counters = port_counters(bed->port);
    EXPECT_EQUAL(bed, counters.touch_stalls, 1);
    EXPECT_EQUAL(bed, counters.cycles[CYCLES_TOUCH_STALL], MOVE_CLOCKS - 5);
    expect_order(bed, "0213");
}

static void frames_join_in_any_order_and_an_invalidated_one_goes_last(Testbed *bed) {
    port_write(bed->port, REGISTER_FILL, 4, 0);
    port_write(bed->port, REGISTER_FILL, 0, 0);
    port_write(bed->port, REGISTER_INVALIDATE, 3, 0);
    port_write(bed->port, REGISTER_INVALIDATE, 0, 0); /* the newest */
    port_write(bed->port, REGISTER_TOUCH, 8 + 1, 0);  /* out of range, and no alias of 1 */
    expect_order(bed, "03124");
}

static void with_feed_miss_only_a_fill_of_the_last_level_touches(Testbed *bed) {
    settle(bed);
    load_pages(bed, "10122"); /* hits in each level */
    EXPECT_EQUAL(bed, port_read(bed->port, REGISTER_VICTIM, 0), 0);
    EXPECT_EQUAL(bed, port_counters(bed->port).link_reads, 0);

    port_fence(bed->port, &(Fence){0});
    load_pages(bed, "1");
    port_read(bed->port, REGISTER_VICTIM, 0);
    EXPECT_EQUAL(bed, port_counters(bed->port).link_reads, 2);
    EXPECT_EQUAL(bed, port_counters(bed->port).link_writes, 6);
    static const uint64_t older_and_newer[FRAMES][2] = {{1, 2}, {3, 0}, {0, 3}, {2, 1}};
    for (uint64_t word = 0; word < 2 * (uint64_t)FRAMES; word++) {
        EXPECT_EQUAL(bed, memory_read(bed->memory, core_stamp_base(&bed->config.core) + 8 * word),
                     older_and_newer[word / 2][word % 2]);
    }
}

static void hits_go_on_beside_the_lists_accesses_and_a_walk_waits_for_one(Testbed *bed) {
    settle(bed);
    testbed_map_pages(bed, FRAMES + 1);
    port_write(bed->port, REGISTER_TOUCH, 1, 0);
    load_pages(bed, "333");
    EXPECT_EQUAL(bed, port_cycles(bed->port), 1 + 3);
    load_pages(bed, "4"); /* the second read begins in the lookup of the L2 TLB */
    EXPECT(bed, port_counters(bed->port).cycles[CYCLES_TOUCH_STALL] >= TESTBED_LATENCY);
    expect_order(bed, "02314");
}

const Case list_cases[] = {
    CASE(a_move_is_two_reads_and_six_writes_and_the_victim_waits_for_it, ON(LIST_IN_SRAM)),
    CASE(the_newest_frame_costs_nothing_and_the_oldest_one_read, ON(LIST_IN_SRAM)),
    CASE(a_full_queue_drops_references_but_never_softwares_touches, ON(LIST_IN_SRAM)),
    CASE(frames_join_in_any_order_and_an_invalidated_one_goes_last, ON(LIST_IN_SRAM)),
    CASE(with_feed_miss_only_a_fill_of_the_last_level_touches, ON(LIST_IN_MEMORY)),
    CASE(hits_go_on_beside_the_lists_accesses_and_a_walk_waits_for_one, ON(LIST_IN_MEMORY)),
    {0},
};
