/* What `verify` prints. */
#pragma once

#include "sim/verify/subjects.h"

typedef struct {
    const Subject *subject;
    uint64_t configuration, seed, cycle;
    const char *hardware, *name, *cause;
    const char *wave, *layout; /* NULL if there is none; then `no_wave` says why */
    const char *no_wave;
    const char *repeat;
} Failure;

/* The case and the hardware in words, and the command that runs only those. Kept for the run. */
const char *report_place(const VerifySettings *settings, const Subject *subject, const char *name);
const char *report_repeat(const VerifySettings *settings, const Subject *subject, const char *name);

/* `failure` may be NULL. Otherwise this fails with it as the message, and prints no table. */
bool report_print(const VerifySettings *settings, const Subjects *subjects, const Failure *failure,
                  Error *error);

/* Rewords Verilator's refusal of a user's files, which is then bad input and not a failed tool. */
void report_build_error(const VerifySettings *settings, const Subject *subject,
                        const UnitKind *user, Error *error);
