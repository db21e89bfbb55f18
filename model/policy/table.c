#include <string.h>

#include "model/base/text.h"
#include "model/policy/parts/parameters.h"
#include "model/policy/policy.h"

/* One line a policy, in the order that `list` shows them. NAME stands for NAME_policy. */
#define EACH_POLICY(X) \
    X(opt)             \
    X(fifo)            \
    X(random)          \
    X(mru)             \
    X(lru)             \
    X(lru_counter)     \
    X(lru_instruction) \
    X(lru_matrix)      \
    X(lru_triangle)    \
    X(lru_stack)       \
    X(lru_rank)        \
    X(lru_list)        \
    X(lru_trap)        \
    X(refbit)          \
    X(second_chance)   \
    X(clock)           \
    X(enhanced_clock)  \
    X(nru)             \
    X(nru_fault)       \
    X(nfu)             \
    X(aging)           \
    X(aging_all)       \
    X(lfu)             \
    X(mfu)             \
    X(gclock)          \
    X(gclock_counter)  \
    X(wsclock)         \
    X(clock_pro)       \
    X(sieve)           \
    X(marking)         \
    X(linux)           \
    X(mglru)           \
    X(car)             \
    X(arc)             \
    X(two_queue)       \
    X(s3_fifo)         \
    X(lru_k)           \
    X(lrfu)            \
    X(mq)              \
    X(lirs)            \
    X(ldf)             \
    X(vms)             \
    X(lru_random)      \
    X(lru_mru)         \
    X(profile)         \
    X(working_set)     \
    X(pff)

#define DECLARE(name) extern const PolicyKind name##_policy;
#define ADDRESS(name) &name##_policy,

EACH_POLICY(DECLARE)

const Parameter log_parameters[] = {LOG_PARAMETERS, {0}};

const PolicyKind *const policy_kinds[] = {EACH_POLICY(ADDRESS) NULL};

bool policy_parse(const char *text, const PolicyKind **kind, Spec *spec, Error *error) {
    char name[SPEC_MAX_NAME];
    spec_name(text, name);
    for (const PolicyKind *const *known = policy_kinds; *known != NULL; known++) {
        if (strcmp((*known)->name, name) == 0) {
            *kind = *known;
            return spec_parse(text, (*known)->parameters, spec, error);
        }
    }
    Suggestion suggestion = {.typed = name};
    for (const PolicyKind *const *known = policy_kinds; *known != NULL; known++) {
        suggestion_offer(&suggestion, (*known)->name);
    }
    if (suggestion.best != NULL) {
        return FAIL(error, STATUS_INPUT, "there is no frame policy '%s'; did you mean '%s'?", name,
                    suggestion.best);
    }
    return FAIL(error, STATUS_INPUT, "there is no frame policy '%s'; `mmusim list` names them all",
                name);
}

const char *support_name(Support support) {
    static const char *const names[] = {
        [SUPPORT_NONE] = "none",       [SUPPORT_REFERENCE_BIT] = "reference bit",
        [SUPPORT_COUNTER] = "counter", [SUPPORT_MATRIX] = "matrix",
        [SUPPORT_STACK] = "stack",     [SUPPORT_LIST] = "list",
        [SUPPORT_LOG] = "log",         [SUPPORT_TRAP] = "trap",
        [SUPPORT_FUTURE] = "future",
    };
    return names[support];
}
