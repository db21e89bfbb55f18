/* What a reader must know before trusting a study's answer. The sentences are to be released. */
#pragma once

#include "sim/study/standings.h"
#include "sim/system/words.h"

/* May be empty. Unless it is to be `whole`, it does not name the cases that are not typical. */
Words caveats_of_study(const Study *study, const Standings *standings, bool whole);

/* How the front and the choices are defined. */
Words caveats_method(const Study *study);

size_t count_roomy_cases(const Study *study); /* those that evict nothing */

/* "thrashes or is mostly first touches" */
const char *what_ails_the_cases(const Study *study);

/* After a space, how to get a typical case in place of one with this status. Empty if the study has
 * one, or a caveat says that no size of memory would give one. */
const char *case_remedy(const Study *study, CaseStatus status);
