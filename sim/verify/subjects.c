#include "sim/verify/subjects.h"

#include <inttypes.h>
#include <stdlib.h>
#include <string.h>

#include "model/base/text.h"

enum { LAST_CONFIGURATION = 9999, MOST_UNIT_ENTRIES = 4096 };

/* A power of two, an odd size, and sets. */
static const char *const default_unit_sizes[] = {"4", "7", "12/3", NULL};

bool case_is_wanted(const VerifySettings *settings, const char *name) {
    return settings->only == NULL || strcmp(settings->only, name) == 0;
}

static const char *check_name(RandomCheck check) {
    char name[32];
    text_choice_at(RANDOM_CHECKS, check, name, sizeof name);
    return text_intern(name);
}

const char *subject_check_name(const Subject *subject) {
    return check_name(subject->check);
}

static bool has_work(const VerifySettings *settings, const Subject *subject) {
    bool wanted = case_is_wanted(settings, subject_check_name(subject));
    for (const Case *const *group = case_groups; *group != NULL; group++) {
        for (const Case *directed = *group; directed->name != NULL; directed++) {
            wanted |= case_suits(directed, subject->configuration) &&
                      case_is_wanted(settings, directed->name);
        }
    }
    return wanted;
}

static void add(const VerifySettings *settings, Subjects *subjects, Subject subject) {
    subject.translations = subject.page_faults = subject.access_faults = UNKNOWN_COUNT;
    if (has_work(settings, &subject)) {
        LIST_ADD(subjects) = subject;
    }
}

static const char *units_of(const MmuConfig *config) {
    char names[256] = "";
    for (UnitId id = 0; id < UNIT_COUNT; id++) {
        const UnitConfig *unit = mmu_config_unit(config, id);
        for (UnitId earlier = 0; unit != NULL && earlier < id; earlier++) {
            const UnitConfig *other = mmu_config_unit(config, earlier);
            unit = other != NULL && other->kind == unit->kind ? NULL : unit;
        }
        if (unit != NULL) {
            text_append(names, sizeof names, "%s%s", *names != '\0' ? " " : "", unit->kind->name);
        }
    }
    return text_intern(names);
}

static bool add_shapes(const VerifySettings *settings, Subjects *subjects, Error *error) {
    const Field number = {FIELD_COUNT, .size = sizeof(uint64_t), .name = "configuration",
                          .most = LAST_CONFIGURATION};
    const char *text = settings->configurations != NULL ? settings->configurations
                                                        : text_keep("0..%d", CHOSEN_SHAPES - 1);
    FieldList numbers = {0};
    bool read = field_parse_list(&number, text, 1, &numbers, error);
    for (size_t i = 0; read && i < numbers.count; i++) {
        Shape shape = shape_numbered((unsigned)numbers.items[i].count);
        MmuConfig config = shape_config(&shape);
        char hardware[512];
        shape_describe(&shape, hardware, sizeof hardware);
        add(settings, subjects,
            (Subject){numbers.items[i].count, NULL, text_intern(hardware), units_of(&config),
                      .config = config, .check = RANDOM_TRAFFIC});
    }
    free(numbers.items);
    return read;
}

static bool add_unit(const VerifySettings *settings, const UnitKind *user, const char *text,
                     Subjects *subjects, Error *error) {
    const Field field = {FIELD_GEOMETRY, .size = sizeof(Geometry), .name = "unit-size", .least = 1,
                         .most = MOST_UNIT_ENTRIES};
    FieldValue size;
    if (!field_parse(&field, text, &size, error)) {
        return false;
    }
    uint32_t ways = size.geometry.ways;
    uint32_t sets = size.geometry.entries / ways;
    MmuConfig in_tlb =
        shape_config(&(Shape){.asid_bits = 2, .dtlb = {size.geometry.entries, ways, "fifo"}});
    UnitConfig *unit = &in_tlb.tlbs[UNIT_DTLB].unit;
    if (!unit_config_parse("user:tick=7", ways, sets, 1, user, unit, error) ||
        !mmu_config_check_rtl(&in_tlb, error)) {
        error_prefix(error, "--unit-size %s", text);
        return false;
    }
    MmuConfig as_tracker = shape_config(&(Shape){.dtlb = {4, 0, "fifo"}});
    as_tracker.tracker = *unit;

    static const char *const places[] = {[UNIT_RULES] = "by itself",
                                         [UNIT_IN_A_TLB] = "in a TLB",
                                         [UNIT_AS_TRACKER] = "as frame tracker"};
    for (RandomCheck check = UNIT_RULES; check <= (sets == 1 ? UNIT_AS_TRACKER : UNIT_IN_A_TLB);
         check++) {
        add(settings, subjects,
            (Subject){UNKNOWN_COUNT, text,
                      text_keep("your unit %s, Entries=%" PRIu32 ", Sets=%" PRIu32, places[check],
                                ways, sets),
                      text_keep("user %s, %s", text, places[check]),
                      .config = check == UNIT_AS_TRACKER ? as_tracker : in_tlb, .check = check});
    }
    return true;
}

static bool refuse_case(const char *typed, Error *error) {
    Suggestion suggestion = {.typed = typed};
    for (RandomCheck check = 0; check <= UNIT_AS_TRACKER; check++) {
        suggestion_offer(&suggestion, check_name(check));
    }
    for (const Case *const *group = case_groups; *group != NULL; group++) {
        for (const Case *directed = *group; directed->name != NULL; directed++) {
            suggestion_offer(&suggestion, directed->name);
        }
    }
    if (suggestion.best == NULL) {
        return FAIL(error, STATUS_INPUT,
                    "there is no case '%s'; verify --json lists those that run", typed);
    }
    if (strcmp(suggestion.best, typed) != 0) {
        return FAIL(error, STATUS_INPUT, "there is no case '%s'; did you mean %s?", typed,
                    suggestion.best);
    }
    return FAIL(error, STATUS_INPUT, "the case %s does not run on this hardware; %s", typed,
                strncmp(typed, "unit_", 5) == 0 ? "see --unit-rtl and --unit-size"
                                                : "leave out --configuration and --unit-rtl");
}

bool subjects_choose(const VerifySettings *settings, const UnitKind *user, Subjects *subjects,
                     Error *error) {
    *subjects = (Subjects){0};
    if (user == NULL && *settings->unit_sizes != NULL) {
        return FAIL(error, STATUS_INPUT, "--unit-size needs --unit-rtl");
    }
    bool chosen = true;
    const char *const *size =
        *settings->unit_sizes != NULL ? settings->unit_sizes : default_unit_sizes;
    for (; chosen && user != NULL && *size != NULL; size++) {
        chosen = add_unit(settings, user, *size, subjects, error);
    }
    /* A unit's author need not wait for the RTL that was shipped. */
    if (chosen && (user == NULL || settings->rtl != NULL || settings->configurations != NULL)) {
        chosen = add_shapes(settings, subjects, error);
    }
    return chosen && (subjects->count > 0 || refuse_case(settings->only, error));
}
