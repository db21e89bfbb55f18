/* Whether a case is one that people run in, and so may decide the verdict. */
#pragma once

#include "sim/study/study.h"
#include "sim/study/what_if.h"

/* With fewer faults on pages that were in memory before, luck outweighs the policy. */
enum { FEWEST_REFAULTS = 100 };

CaseStatus case_status(const Case *group, WhatIf what_if);

/* One of CASE_STATUSES. */
const char *case_status_name(CaseStatus status);

/* With no typical case: the time of the fewest faults that would make one, over that of its
 * references. Above 1, memory small enough to give those faults thrashes. Otherwise NaN. */
double study_shortfall(const Study *study);

/* Gives each case and its rows their status, and says which decide. */
void study_find_regimes(Study *study);
