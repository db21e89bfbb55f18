/* The fast path of ENGINE_FAULTS: pager_run with the ideal hardware folded in, for the common case
 * of one partition, no pool, and no shared, locked or file-backed page.
 *
 * Where faults are rare it passes over the quiet references: those that would hit, find R and M as
 * they would leave them, and tell the policy nothing, going by the Hits that it declares. */
#pragma once

#include "model/os/pager.h"

/* The answer holds until the next event. */
bool fast_faults_apply(const Pager *pager);

/* Whether it can use Pager.repeats. */
bool fast_faults_take_repeats(const Pager *pager);

/* As pager_run. */
bool fast_faults_run(Pager *pager, const Slice *slice, Error *error);
