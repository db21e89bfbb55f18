#include "sim/system/words.h"

#include <stdlib.h>
#include <string.h>

#include "model/base/alloc.h"
#include "model/base/text.h"
#include "sim/system/text_stream.h"

void words_add(Words *words, const char *format, ...) {
    words->items = alloc_grow(words->items, &words->capacity, words->count + 2, sizeof(char *));
    va_list values;
    va_start(values, format);
    words->items[words->count++] = text_vformat(format, values);
    va_end(values);
}

void words_add_all(Words *words, const char *const *more) {
    for (; more != NULL && *more != NULL; more++) {
        words_add(words, "%s", *more);
    }
}

void words_add_split(Words *words, const char *line) {
    for (size_t length; *line != '\0'; line += length + (line[length] == ' ')) {
        length = strcspn(line, " ");
        words_add(words, "%.*s", (int)length, line);
    }
}

void words_release(Words *words) {
    for (size_t i = 0; i < words->count; i++) {
        free(words->items[i]);
    }
    free(words->items);
    *words = (Words){0};
}

const char *word_for_shell(const char *word) {
    static const char plain[] =
        "abcdefghijklmnopqrstuvwxyzABCDEFGHIJKLMNOPQRSTUVWXYZ0123456789_-+=:,./";
    if (*word != '\0' && word[strspn(word, plain)] == '\0') {
        return text_intern(word);
    }
    TextStream text;
    FILE *out = text_stream_open(&text);
    for (; *word != '\0'; word++) {
        fputs(*word == '\'' ? "'\\''" : (char[]){*word, '\0'}, out);
    }
    char *inside = text_stream_close(&text);
    const char *quoted = text_keep("'%s'", inside);
    free(inside);
    return quoted;
}
