#include "sim/study/report/names.h"

#include <string.h>

#include "model/base/text.h"
#include "sim/output/plot.h"
#include "sim/study/phrases.h"

/* The start of the part of the path that ends before `end`. */
static const char *part_before(const char *path, const char *end) {
    while (end > path && end[-1] == '/') {
        end--;
    }
    while (end > path && end[-1] != '/') {
        end--;
    }
    return end;
}

static bool ends_with_parts(const char *path, const char *parts) {
    size_t before = strlen(path) - strlen(parts);
    return strlen(path) >= strlen(parts) && strcmp(path + before, parts) == 0 &&
           (before == 0 || path[before - 1] == '/');
}

const char *trace_name(const Study *study, const char *path) {
    if (!path) {
        return NULL;
    }
    const char *name = part_before(path, path + strlen(path));
    for (size_t i = 0; i < study->about.trace_count; i++) {
        const char *other = study->about.traces[i].reading.trace;
        while (other && name > path && strcmp(other, path) != 0 && ends_with_parts(other, name)) {
            name = part_before(path, name);
        }
    }
    return text_intern(name);
}

double memory_size(const Result *row) {
    return row_memory_bytes(row) > 0 ? (double)row_memory_bytes(row) : row->design.frames;
}

const char *memory_name(const Result *row) {
    uint64_t bytes = row_memory_bytes(row);
    return bytes > 0 ? bytes_text(bytes) : phrase_count(row->design.frames, "frame");
}

const char *case_name(const Study *study, const Case *group, bool with_memory) {
    return text_keep("%s%s%s%s", trace_name(study, group->rows->reading.trace),
                     with_memory ? " in " : "", with_memory ? memory_name(group->rows) : "",
                     group->conditions);
}

const char *backing_plain_name(const char *backing) {
    int index = text_choice_index("hdd|nvme", backing);
    return index < 0 ? backing : (const char *[]){"hard disk", "NVMe"}[index];
}

/* From "I 32 D 64/4 L2 512 huge D 8". The ways and the arrays for huge pages are left to the table
 * of settings. */
const char *tlb_plain_shape(const char *shape) {
    const char *first = "";
    const char *second = NULL;
    for (const char *word = shape; *word && *word != 'h'; word += strspn(word, " ")) {
        int digits = (int)strspn(word, "0123456789");
        if (digits > 0 && second) {
            second = text_keep(" and a second level of %.*s", digits, word);
        } else if (digits > 0) {
            first = text_keep("%s%s%.*s", first, *first ? " + " : "", digits, word);
        }
        second = *word == 'L' ? "" : second;
        word += strcspn(word, " ");
    }
    return text_keep("%s of %s entries%s", strchr(first, '+') ? "split TLBs" : "a TLB", first,
                     second ? second : "");
}

const char *pick_name(Pick pick) {
    return pick.design ? text_keep("%s (%s)", support_plain_name(pick.support), pick.design)
                       : "none";
}

const Look *look_of(const Looks *looks, const char *design) {
    for (const Look *look = looks->items; look < looks->items + looks->count; look++) {
        if (look->design == design) {
            return look;
        }
    }
    return NULL;
}

static void offer(Looks *looks, size_t most, const Standings *standings, const char *design,
                  const char *support) {
    if (!design || looks->count >= most || look_of(looks, design)) {
        return;
    }
    Look look = {
        NULL, design, support, design, plot_colour(looks->count), plot_marker(looks->count)};
    for (size_t i = 0; i < standings->count; i++) {
        look.standing = standings->items[i].design == design ? &standings->items[i] : look.standing;
    }
    looks->items[looks->count++] = look;
}

/* Its kind, with as much of the design as says more or tells it from the others. */
static const char *short_name(const Looks *looks, const Look *look) {
    size_t length = strcspn(look->design, ": ");
    bool is_alone = true;
    for (const Look *other = looks->items; other < looks->items + looks->count; other++) {
        if (other == look || other->support != look->support) {
            continue;
        }
        is_alone = false;
        if (strcspn(other->design, ": ") == length &&
            strncmp(other->design, look->design, length) == 0) {
            return look->design;
        }
    }
    const char *kind = support_plain_name(look->support);
    kind += strncmp(kind, "a ", 2) == 0 ? 2 : 0;
    bool says_more = strncmp(look->design, "lru", 3) != 0 && !memchr(look->design, '=', length);
    return is_alone && !says_more ? kind : text_keep("%s: %.*s", kind, (int)length, look->design);
}

Looks looks_choose(const Study *study, const Standings *standings) {
    enum { FEW = 6 };
    const Verdict *verdict = study->verdict;
    Looks looks = {0};
    offer(&looks, MOST_LOOKS, standings, verdict->choice.design, verdict->choice.support);
    for (size_t i = 0; i < verdict->kind_count; i++) {
        const Standing *kind = &verdict->kinds[i].standing;
        offer(&looks, MOST_LOOKS, standings, kind->design, kind->support);
    }
    for (size_t i = 0; i < standings->count; i++) {
        const Standing *next = &standings->items[i];
        bool leads = i == 0 || next == standings->fastest;
        offer(&looks, leads ? MOST_LOOKS : FEW, standings, next->design, next->support);
    }
    for (const Result *row = study->rows; row < study->rows + study->row_count; row++) {
        offer(&looks, FEW, standings, row->ranked ? row->design_name : NULL, row->stats.support);
    }
    for (size_t i = 0; i < looks.count; i++) {
        looks.items[i].name = short_name(&looks, &looks.items[i]);
    }
    return looks;
}
