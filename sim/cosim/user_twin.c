#include "sim/cosim/user_twin.h"

#include <inttypes.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "model/base/alloc.h"
#include "model/base/bits.h"
#include "model/base/text.h"
#include "sim/cosim/rtl_model.h"

enum { CHECKED_ENTRIES = 4 };
enum { PATIENCE_CLOCKS = 1024, PATIENCE_CLOCKS_PER_ENTRY = 64 };

/* RESET to REQUEST are the commands; IDLE is a clock with none. */
typedef enum {
    RESET,
    TOUCH,
    FILL,
    INVALIDATE,
    TICK,
    REQUEST,
    SET,
    INDEX,
    CLOCK,
    VICTIM_VALID,
    VICTIM,
    PORT_COUNT,
    IDLE,
} PortId;

static const char *const port_names[PORT_COUNT] = {
    "rst_ni", "touch_i", "fill_i", "invalidate_i",   "tick_i",   "victim_request_i",
    "set_i",  "index_i", "clk_i",  "victim_valid_o", "victim_o",
};

typedef struct {
    Unit unit;
    const UserKind *kind;
    RtlModel *model;
    const RtlPort *ports[PORT_COUNT];
    PortId command;  /* on the ports now */
    uint32_t waited; /* clocks of this search so far */
    bool requested;  /* on the last clock */
    Error error;
} Twin;

static unsigned width_of(PortId port, const UnitConfig *config) {
    if (port == INDEX || port == VICTIM) {
        return index_bits(config->entries);
    }
    return port == SET ? index_bits(config->sets) : 1;
}

static bool find_ports(Twin *twin, const UnitConfig *config, Error *error) {
    for (PortId id = 0; id < PORT_COUNT; id++) {
        const RtlPort *port = twin->ports[id] = rtl_model_port(twin->model, port_names[id], error);
        if (port == NULL) {
            return FAIL(error, STATUS_INPUT, "replace_user lacks the port %s", port_names[id]);
        }
        if (port->bits != width_of(id, config)) {
            return FAIL(error, STATUS_INPUT,
                        "with Entries=%" PRIu32 " and Sets=%" PRIu32
                        ", the port %s must have %u bit%s, not %u",
                        config->entries, config->sets, port->name, width_of(id, config),
                        width_of(id, config) > 1 ? "s" : "", (unsigned)port->bits);
        }
    }
    return true;
}

/* Verilator's excerpts are numbered by the joined text, and its search path is not the user's. */
static char *locate_complaint(const UserSource *source, const char *complaint) {
    char *copy = alloc_string(complaint);
    char kept[sizeof(Error)] = "";
    char *rest = copy;
    for (const char *line; (line = strtok_r(rest, "\n", &rest)) != NULL;) {
        if (*line == '%' || line[strspn(line, " ")] == ':') {
            text_append(kept, sizeof kept, "%s%s", *kept != '\0' ? "\n" : "", line);
        }
    }
    free(copy);
    return user_source_locate(source, kept);
}

static bool build(Twin *twin, const UnitConfig *config, Error *error) {
    RtlBuild recipe = {
        .sources = &twin->kind->sources,
        .top = "replace_user",
        .parameters = (RtlParameter[]){{"Entries", config->entries}, {"Sets", config->sets}},
        .parameter_count = 2,
    };
    twin->model = rtl_model_create(&recipe, 0, error);
    const char *complaint = twin->model == NULL ? strstr(error->message, "%Error") : NULL;
    if (complaint != NULL) {
        char *copy = locate_complaint(&twin->kind->source, complaint);
        error_set(
            error, STATUS_INPUT,
            "it does not compile as module replace_user #(Entries, Sets).%s Verilator says:\n%s",
            strstr(copy, "find include file")
                ? " Name the directory of an include with --unit-include."
                : "",
            copy);
        free(copy);
    }
    return twin->model != NULL && find_ports(twin, config, error);
}

/* The owner of the unit reports this; until then the twin does nothing and answers entry 0. */
static void give_up(Twin *twin) {
    error_prefix(&twin->error, "%s", twin->kind->path);
    twin->unit.failure = twin->error.message;
}

static void present(Twin *twin, PortId command, uint32_t set, uint32_t index) {
    for (PortId id = RESET; command != twin->command && id <= REQUEST; id++) {
        rtl_port_write(twin->ports[id], (id == command) != (id == RESET));
    }
    twin->command = command;
    rtl_port_write(twin->ports[SET], set);
    rtl_port_write(twin->ports[INDEX], index);
}

static void clock_once(Unit *unit, PortId command, uint32_t set, uint32_t index) {
    Twin *twin = (Twin *)unit;
    if (unit->failure != NULL) {
        return;
    }
    present(twin, command, set, index);
    twin->requested = command == REQUEST;
    twin->waited = twin->requested ? twin->waited + 1 : 0;
    if (!rtl_model_clock(twin->model, &twin->error)) {
        give_up(twin);
    }
}

static bool ask(Twin *twin, uint32_t set, uint32_t *answer, Error *error) {
    uint32_t entries = twin->unit.config.entries;
    present(twin, REQUEST, set, 0);
    if (!rtl_model_settle(twin->model, error)) {
        return false;
    }
    if (rtl_port_read(twin->ports[VICTIM_VALID]) == 0) {
        *answer = NO_VICTIM_YET;
        return twin->waited < PATIENCE_CLOCKS + PATIENCE_CLOCKS_PER_ENTRY * entries ||
               FAIL(error, STATUS_INPUT,
                    "the unit never answers: victim_valid_o is still low after %" PRIu32
                    " clocks of victim_request_i",
                    twin->waited);
    }
    twin->waited = 0;
    *answer = (uint32_t)rtl_port_read(twin->ports[VICTIM]);
    return *answer < entries ||
           FAIL(error, STATUS_INPUT,
                "the unit's victim %" PRIu32 " is out of range: its entries are 0 to %" PRIu32,
                *answer, entries - 1);
}

/* Looking changes no flop, but it does drive the ports. */
static uint32_t victim(const Unit *unit, uint32_t set) {
    Twin *twin = (Twin *)unit;
    uint32_t answer = 0;
    if (unit->failure == NULL && !ask(twin, set, &answer, &twin->error)) {
        give_up(twin);
    }
    return unit->failure == NULL ? answer : 0;
}

static Unit *create(const UnitConfig *config) {
    Twin *twin = NEW(Twin);
    twin->kind = (const UserKind *)config->kind;
    twin->command = IDLE;
    if (!build(twin, config, &twin->error)) {
        give_up(twin);
    }
    return &twin->unit;
}

static void destroy(Unit *unit) {
    rtl_model_destroy(((Twin *)unit)->model);
    free(unit);
}

static void reset(Unit *unit) {
    clock_once(unit, RESET, 0, 0);
}

static void touch(Unit *unit, uint32_t set, uint32_t index) {
    clock_once(unit, TOUCH, set, index);
}

static void fill(Unit *unit, uint32_t set, uint32_t index) {
    clock_once(unit, FILL, set, index);
}

static void invalidate(Unit *unit, uint32_t set, uint32_t index) {
    clock_once(unit, INVALIDATE, set, index);
}

static void tick(Unit *unit) {
    clock_once(unit, TICK, 0, 0);
}

static void search_step(Unit *unit, uint32_t set) {
    clock_once(unit, REQUEST, set, 0);
}

static void search_idle(Unit *unit) {
    if (((Twin *)unit)->requested) {
        clock_once(unit, IDLE, 0, 0);
    }
}

/* The module's flops cannot be seen; replace_unit shows one zero bit in their place. */
static uint64_t state_bits(const UnitConfig *config) {
    (void)config;
    return 1;
}

static void lay_out(const Unit *unit, StateLayout *layout) {
    (void)unit;
    state_add(layout, (StateField){"state_o", .bits = 1, .binary = true});
}

static void describe(const Unit *unit, uint32_t set, uint32_t index, char *text, size_t size) {
    (void)unit, (void)set, (void)index;
    snprintf(text, size, "%s", "");
}

static const Parameter parameters[] = {
    {"tick", PARAMETER_COUNT, NULL, 1, 1e15, NULL,
     "references between ticks (default: ten times the entries)"},
    {0},
};

const UnitKind user_twin = {
    .name = "user",
    .summary = "the module in --unit-rtl",
    .module = "replace_user",
    .parameters = parameters,
    .max_entries = MAX_USER_ENTRIES,
    .max_rtl_entries = MAX_USER_ENTRIES,
    .create = create,
    .destroy = destroy,
    .reset = reset,
    .touch = touch,
    .fill = fill,
    .invalidate = invalidate,
    .tick = tick,
    .victim = victim,
    .search_step = search_step,
    .search_idle = search_idle,
    .state_bits = state_bits,
    .lay_out = lay_out,
    .describe = describe,
};

bool user_twin_check(const UserKind *kind, Error *error) {
    Twin twin = {.kind = kind};
    bool built = build(&twin, &(UnitConfig){.entries = CHECKED_ENTRIES, .sets = 1}, error);
    rtl_model_destroy(twin.model);
    if (!built) {
        error_prefix(error, "%s", kind->path);
    }
    return built;
}
