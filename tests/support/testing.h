/* cmocka, with the headers that it wants first. */
#pragma once

#include <setjmp.h>
#include <stdarg.h>
#include <stddef.h>
#include <stdint.h>
#include <stdio.h>
#include <stdlib.h>

#include <cmocka.h>

#include "model/base/error.h"

/* cmocka's assertions do not return on failure, but the static analyzer cannot see that. */
#ifdef __clang_analyzer__
#undef assert_true
#undef assert_non_null
#undef fail
#define assert_true(condition) ((condition) ? (void)0 : abort())
#define assert_non_null(pointer) ((pointer) != NULL ? (void)0 : abort())
#define fail() abort()
#endif

/* Fails with the message of `error` unless the call succeeded. */
#define assert_done(succeeded, error)        \
    do {                                     \
        if (!(succeeded)) {                  \
            fail_msg("%s", (error).message); \
        }                                    \
    } while (0)

/* For code that may run outside a test: exits with the error unless the call succeeded. */
static inline void insist(bool succeeded, const Error *error) {
    if (!succeeded) {
        fprintf(stderr, "%s\n", error->message);
        exit((int)error->status);
    }
}

/* The number in an environment variable, unless that is unset or empty. */
uint64_t from_environment(const char *name, uint64_t otherwise);

void assert_contains(const char *text, const char *part);
void assert_lacks(const char *text, const char *part);
