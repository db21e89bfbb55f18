#include "sim/verify/cases.h"

/* The plainest come first, as the first to fail is the one that is reported. */
#define EACH_GROUP(X) \
    X(translation)    \
    X(fences)         \
    X(counting)       \
    X(tracker)        \
    X(list)           \
    X(arrays)         \
    X(stale)          \
    X(core)           \
    X(races)

#define DECLARE(name) extern const Case name##_cases[];
#define ADDRESS(name) name##_cases,

EACH_GROUP(DECLARE)

const Case *const case_groups[] = {EACH_GROUP(ADDRESS) NULL};

bool case_run(const Case *directed, const MmuConfig *config, Comparer *comparer, Error *error) {
    Testbed bed = {*config, .comparer = comparer};
    testbed_restart(&bed, TESTBED_LATENCY);
    directed->run(&bed);
    return testbed_stop(&bed, error);
}
