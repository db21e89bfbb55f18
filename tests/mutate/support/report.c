#include "tests/mutate/support/report.h"

#include <stdlib.h>
#include <string.h>

#include "model/base/text.h"

enum { PERCENT_REQUIRED = 95 };

static const char *next_line(const char *line) {
    line += strcspn(line, "\n");
    return line + (*line == '\n');
}

static bool names_a_mutant(const char *line) {
    return strchr(" #\n", *line) == NULL;
}

static bool names(const char *line, const Trial *trial) {
    char *key = text_format("%s: %s\n", trial->path, trial->mutant->description);
    bool same = strncmp(line, key, strlen(key)) == 0;
    free(key);
    return same;
}

/* The indented line that ends the mutant's group, or NULL. */
static const char *reason_for(const Trial *trial, const char *line) {
    while (*line != '\0' && !names(line, trial)) {
        line = next_line(line);
    }
    while (names_a_mutant(line)) {
        line = next_line(line);
    }
    return *line == ' ' ? line : NULL;
}

/* Returns how many have no reason. */
static size_t print_survivors(const Campaign *campaign, const char *explanations, FILE *out) {
    size_t unexplained = 0;
    for (size_t i = 0; i < campaign->count; i++) {
        const Trial *trial = &campaign->trials[i];
        if (trial->verdict == VERDICT_SURVIVED || trial->verdict == VERDICT_BROKE) {
            const char *reason = reason_for(trial, explanations);
            unexplained += reason == NULL;
            reason = reason != NULL ? reason : "    NOT EXPLAINED";
            fprintf(out, "%s: %s\n%.*s (line %u%s)\n", trial->path, trial->mutant->description,
                    (int)strcspn(reason, "\n"), reason, trial->mutant->line,
                    trial->verdict == VERDICT_BROKE ? "; it broke the run" : "");
        }
    }
    return unexplained;
}

static size_t print_stale(const Campaign *campaign, const char *line, FILE *out) {
    size_t stale = 0;
    for (; *line != '\0'; line = next_line(line)) {
        bool found = !names_a_mutant(line);
        for (size_t i = 0; !found && i < campaign->count; i++) {
            found =
                campaign->trials[i].verdict != VERDICT_CAUGHT && names(line, &campaign->trials[i]);
        }
        if (!found) {
            fprintf(out, "%.*s\n    NO SUCH SURVIVOR\n", (int)strcspn(line, "\n"), line);
            stale++;
        }
    }
    return stale;
}

typedef struct {
    size_t run, caught;
} Score;

static Score print_scores(const Campaign *campaign, FILE *out) {
    Score total = {0}, file = {0};
    fprintf(out, "\n%-34s %7s %7s\n", "file", "mutants", "caught");
    for (size_t i = 0; i < campaign->count; i++) {
        const Trial *trial = &campaign->trials[i];
        file.run += trial->verdict != VERDICT_NOT_RUN;
        file.caught += trial->verdict == VERDICT_CAUGHT;
        if ((i + 1 == campaign->count || trial[1].path != trial->path) && file.run > 0) {
            fprintf(out, "%-34s %7zu %7zu\n", trial->path, file.run, file.caught);
            total = (Score){total.run + file.run, total.caught + file.caught};
            file = (Score){0};
        }
    }
    return total;
}

bool campaign_report(const Campaign *campaign, const char *explanations, FILE *out, Error *error) {
    size_t unexplained = print_survivors(campaign, explanations, out);
    size_t stale = print_stale(campaign, explanations, out);
    Score score = print_scores(campaign, out);
    if (score.run == 0) {
        return FAIL(error, STATUS_INPUT, "no mutant was run");
    }
    fprintf(out, "\n%zu of %zu mutants caught (%.1f%%); the RTL has %zu in all\n", score.caught,
            score.run, 100.0 * (double)score.caught / (double)score.run, campaign->count);
    if (100 * score.caught < PERCENT_REQUIRED * score.run) {
        return FAIL(error, STATUS_MISMATCH, "under %d%% were caught", PERCENT_REQUIRED);
    }
    return unexplained + stale == 0 ||
           FAIL(error, STATUS_MISMATCH,
                "%zu survivors need a test or a reason, and %zu reasons are out of date",
                unexplained, stale);
}
