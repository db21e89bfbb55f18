/* A command line that owns its words. Zeroed is empty. */
#pragma once

#include <stddef.h>

typedef struct {
    char **items; /* ends with NULL */
    size_t count, capacity;
} Words;

__attribute__((format(printf, 2, 3))) void words_add(Words *words, const char *format, ...);
void words_add_all(Words *words, const char *const *more);
void words_add_split(Words *words, const char *line); /* at spaces; never for what a user typed */
void words_release(Words *words);

/* Quoted if need be, so that it can be pasted into a shell. Kept for the run. */
const char *word_for_shell(const char *word);
