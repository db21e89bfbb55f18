#include "sim/cosim/wave_layout.h"

#include <ctype.h>
#include <inttypes.h>
#include <math.h>
#include <string.h>

#include "model/base/alloc.h"
#include "model/base/bits.h"
#include "model/base/text.h"
#include "sim/cosim/harness.h"
#include "sim/cosim/pin_table.h"
#include "sim/cosim/rtl_model.h"
#include "sim/system/files.h"

#define HARNESS_SCOPE "TOP." HARNESS_TOP "."
#define MMU_SCOPE HARNESS_SCOPE "mmu."

/* GTKWave's flags for a row. */
typedef enum {
    ROW_HEX = 0x22,
    ROW_DECIMAL = 0x24,
    ROW_BINARY = 0x28,
    ROW_TEXT = 0x820,
    ROW_OPEN_GROUP = 0x800200,
    ROW_END_GROUP = 0x1000200,
} RowStyle;

enum { MOST_ENTRIES_SHOWN = 16, VIEW_PIXELS = 1150 };

typedef struct {
    const char *port;
    RowStyle style; /* ROW_TEXT shows the name of the value */
} Row;

typedef struct {
    const char *title;
    Row rows[9]; /* ends with a row that has no port */
} Group;

static const Group groups[] = {
    {"Translation",
     {{"req_kind_i", ROW_TEXT},
      {"req_vaddr_i", ROW_HEX},
      {"state_o", ROW_TEXT},
      {"resp_valid_o", ROW_BINARY},
      {"resp_fault_o", ROW_TEXT},
      {"resp_paddr_o", ROW_HEX}}},
    {"TLB",
     {{"tlb_hit_o", ROW_BINARY},
      {"tlb_miss_o", ROW_BINARY},
      {"evict_o", ROW_BINARY},
      {"way_o", ROW_DECIMAL},
      {"fence_valid_i", ROW_BINARY}}},
    {"Walker and memory",
     {{"walk_level_o", ROW_DECIMAL},
      {"mem_op_o", ROW_TEXT},
      {"mem_addr_o", ROW_HEX},
      {"mem_ready_i", ROW_BINARY},
      {"mem_rdata_i", ROW_HEX},
      {"mem_wdata_o", ROW_HEX}}},
    {"Frame tracker and registers",
     {{"frame_touch_o", ROW_BINARY},
      {"frame_o", ROW_DECIMAL},
      {"reg_name_i", ROW_TEXT},
      {"reg_index_i", ROW_DECIMAL},
      {"reg_ready_o", ROW_BINARY},
      {"reg_rdata_o", ROW_DECIMAL},
      {"overflow_o", ROW_BINARY}}},
};

static const Group kill_group = {
    "Kill", {{"req_valid_i", ROW_BINARY}, {"req_kill_i", ROW_BINARY}, {"busy_o", ROW_BINARY}}};
static const Group context_group = {"Context and fences",
                                    {{"rst_ni", ROW_BINARY},
                                     {"satp_asid_i", ROW_HEX},
                                     {"user_i", ROW_BINARY},
                                     {"fence_by_vaddr_i", ROW_BINARY},
                                     {"fence_vaddr_i", ROW_HEX},
                                     {"fence_by_asid_i", ROW_BINARY},
                                     {"fence_asid_i", ROW_HEX}}};
static const Group sram_group = {"SRAM",
                                 {{"sram_enable_o", ROW_BINARY},
                                  {"sram_write_o", ROW_BINARY},
                                  {"sram_address_o", ROW_DECIMAL},
                                  {"sram_wdata_o", ROW_DECIMAL},
                                  {"sram_rdata_o", ROW_DECIMAL}}};

static const Group second_level = {
    "Second level",
    {{"l2tlb_hit_o", ROW_BINARY}, {"l2tlb_miss_o", ROW_BINARY}, {"busy_o", ROW_BINARY}}};

static void write_signal(FILE *out, RowStyle style, const char *scope, const char *name,
                         uint64_t bits) {
    fprintf(out, "@%x\n%s%s", style, scope, name);
    if (bits > 1) {
        fprintf(out, "[%" PRIu64 ":0]", bits - 1);
    }
    fputc('\n', out);
}

static void write_row(FILE *out, const Row *row) {
    if (row->style == ROW_TEXT) {
        fprintf(out, "@%x\n+{%s} " HARNESS_SCOPE "%s_name[%d:0]\n", ROW_TEXT, row->port, row->port,
                HARNESS_NAME_BITS - 1);
    } else {
        write_signal(out, row->style, MMU_SCOPE, row->port, pin_bits(row->port));
    }
}

static void write_group_edge(FILE *out, RowStyle edge, const char *title) {
    fprintf(out, "@%x\n-%s\n", edge, title);
}

static void write_group(FILE *out, const Group *group) {
    write_group_edge(out, ROW_OPEN_GROUP, group->title);
    for (const Row *row = group->rows; row->port != NULL; row++) {
        write_row(out, row);
    }
    write_group_edge(out, ROW_END_GROUP, group->title);
}

static void write_list(FILE *out, const UnitConfig *unit) {
    const char *queue = MMU_SCOPE "g_tracker.u_tracker.g_list.u_list.u_queue.";
    const char *list = MMU_SCOPE "g_tracker.u_tracker.g_list.u_list.u_list.";
    uint64_t bits = index_bits(unit->entries);
    write_signal(out, ROW_BINARY, queue, "full", 1);
    write_signal(out, ROW_BINARY, queue, "waiting_o", 1);
    write_signal(out, ROW_DECIMAL, list, "frame_i", bits);
    write_signal(out, ROW_BINARY, list, "done_o", 1);
    write_signal(out, ROW_DECIMAL, list, "newest_q", bits);
    write_signal(out, ROW_DECIMAL, list, "oldest_q", bits);
}

/* A row made of `count` bits of a state port, from `left` towards the low or the high end. */
static void write_slice(FILE *out, const char *port, uint64_t width, uint64_t left, int step,
                        uint64_t count) {
    for (uint64_t i = 0; i < count; i++) {
        uint64_t bit = step > 0 ? left + i : left - i;
        fprintf(out, " (%" PRIu64 ")" MMU_SCOPE "%s[%" PRIu64 ":0]", width - 1 - bit, port,
                width - 1);
    }
    fputc('\n', out);
}

/* A small matrix or set of time stamps gets a row for each entry, as in the textbooks. */
static void write_entries(FILE *out, const UnitConfig *unit, const char *port, uint64_t width) {
    uint64_t entries = unit->entries;
    if (unit->sets != 1 || entries < 2 || entries > MOST_ENTRIES_SHOWN) {
        return;
    }
    if (strcmp(unit->kind->name, "lru-matrix") == 0) {
        for (uint64_t row = 0; row < entries; row++) {
            fprintf(out, "@%x\n#{row_%" PRIu64 "}", ROW_BINARY, row);
            write_slice(out, port, width, row * entries, 1, entries);
        }
    } else if (strcmp(unit->kind->name, "lru-counter") == 0 && unit->store == STORE_CHIP) {
        for (uint64_t entry = 0; entry <= entries; entry++) {
            fprintf(out, entry < entries ? "@%x\n#{stamp_%" PRIu64 "}" : "@%x\n#{clock}",
                    ROW_DECIMAL, entry);
            write_slice(out, port, width, (entry + 1) * unit->bits - 1, -1, unit->bits);
        }
    }
}

static void write_unit(FILE *out, const MmuConfig *hardware, UnitId id) {
    static const char *const titles[UNIT_COUNT] = {"Frames", "ITLB",      "DTLB",
                                                   "L2 TLB", "Huge ITLB", "Huge DTLB"};
    const UnitConfig *unit = mmu_config_unit(hardware, id);
    uint64_t width = harness_state_width(hardware, id);
    if (unit == NULL || width > WIDEST_TRACED_SIGNAL) {
        return;
    }
    char title[64];
    snprintf(title, sizeof title, "%s: %s", titles[id], unit->kind->name);
    write_group_edge(out, ROW_OPEN_GROUP, title);
    write_signal(out, ROW_HEX, MMU_SCOPE, state_ports[id], width);
    write_entries(out, unit, state_ports[id], width);
    if (unit->kind == &lru_list_unit) {
        write_list(out, unit);
    }
    write_group_edge(out, ROW_END_GROUP, title);
}

static void write_mismatch(FILE *out, const WaveLayout *layout) {
    const char *port = layout->differing_port;
    write_group_edge(out, ROW_OPEN_GROUP, "Mismatch");
    write_signal(out, ROW_BINARY, HARNESS_SCOPE, "mismatch", 1);
    if (port != NULL) {
        uint64_t bits = pin_bits(port);
        for (UnitId unit = 0; unit < UNIT_COUNT; unit++) {
            if (strcmp(port, state_ports[unit]) == 0) {
                bits = harness_state_width(layout->hardware, unit);
            }
        }
        write_signal(out, ROW_HEX, MMU_SCOPE, port, bits);
    }
    write_group_edge(out, ROW_END_GROUP, "Mismatch");
}

/* Bare names let the pair be moved. A save file cannot quote, so an awkward name is left out, and
 * the user gives GTKWave both files. */
static void write_names(FILE *out, const char *wave_path, const char *layout_path) {
    for (const char *at = basename(wave_path); *at != '\0'; at++) {
        if (*at == '"' || iscntrl((unsigned char)*at)) {
            return;
        }
    }
    fprintf(out, "[dumpfile] \"%s\"\n[savefile] \"%s\"\n", basename(wave_path),
            basename(layout_path));
}

static void write_view(FILE *out, const WaveLayout *layout) {
    uint64_t cycles = layout->last_cycle - layout->first_cycle + 1;
    uint64_t in_view = cycles < WAVE_CYCLES_IN_VIEW ? cycles : WAVE_CYCLES_IN_VIEW;
    uint64_t left = layout->first_cycle;
    int64_t cursor = -1;
    if (layout->ends_in_mismatch) {
        left = layout->last_cycle - in_view * 3 / 4;
        cursor = (int64_t)layout->last_cycle * CLOCK_PERIOD_NS;
    }
    /* At zoom -z, 200 pixels show 2^z nanoseconds. */
    double zoom = -log2((double)(in_view * CLOCK_PERIOD_NS) * 200 / VIEW_PIXELS);
    fprintf(out, "[timestart] %" PRIu64 "\n[size] 1540 1050\n*%.3f %" PRId64 "\n",
            left * CLOCK_PERIOD_NS, zoom, cursor);
    /* A cursor adds a column of values beside the names. */
    fprintf(out, "[sst_width] 1\n[signals_width] %d\n[sst_expanded] 0\n", cursor < 0 ? 280 : 400);
}

const char *wave_layout_path(const char *wave_path) {
    return text_keep("%.*s.gtkw", (int)(strrchr(wave_path, '.') - wave_path), wave_path);
}

bool wave_layout_write(const WaveLayout *layout, const char *wave_path, Error *error) {
    const char *path = wave_layout_path(wave_path);
    AtomicFile file;
    if (!atomic_file_open(&file, path, error)) {
        return false;
    }
    FILE *out = file.stream;
    write_names(out, wave_path, path);
    write_view(out, layout);

    write_signal(out, ROW_BINARY, MMU_SCOPE, "clk_i", 1);
    write_signal(out, ROW_DECIMAL, HARNESS_SCOPE, "cycle", 64);
    write_signal(out, ROW_DECIMAL, HARNESS_SCOPE, "reference", 64);
    write_signal(out, ROW_DECIMAL, HARNESS_SCOPE, "page", 64);
    if (layout->ends_in_mismatch) {
        write_mismatch(out, layout);
    }
    if (layout->hardware->core.killable) {
        write_group(out, &kill_group);
    }
    for (const Group *group = groups; group < groups + COUNT_OF(groups); group++) {
        write_group(out, group);
        if (strcmp(group->title, "TLB") == 0 && layout->hardware->tlbs[UNIT_L2TLB].entries > 0) {
            write_group(out, &second_level);
        }
        if (strcmp(group->title, "TLB") == 0 && layout->shows_context) {
            write_group(out, &context_group);
        }
    }
    if (layout->hardware->tracker.store == STORE_SRAM) {
        write_group(out, &sram_group);
    }
    for (UnitId unit = 0; unit < UNIT_COUNT; unit++) {
        write_unit(out, layout->hardware, unit);
    }
    return atomic_file_commit(&file, error);
}

bool wave_layout_write_ports(const WaveLayout *layout, const RtlPort *ports, size_t count,
                             const char *wave_path, Error *error) {
    const char *path = wave_layout_path(wave_path);
    AtomicFile file;
    if (!atomic_file_open(&file, path, error)) {
        return false;
    }
    write_names(file.stream, wave_path, path);
    write_view(file.stream, layout);
    for (const RtlPort *port = ports; port < ports + count; port++) {
        write_signal(file.stream, port->bits > 1 ? ROW_DECIMAL : ROW_BINARY, "TOP.", port->name,
                     port->bits);
    }
    return atomic_file_commit(&file, error);
}
