#include "sim/sweep/store.h"

#include <stdlib.h>
#include <string.h>

#include "model/base/text.h"
#include "sim/output/json.h"
#include "sim/system/cache_usage.h"
#include "sim/system/digest.h"
#include "sim/system/files.h"

/* A file is the result on one line, then a checksum that also covers the key. So a file that was
 * cut short, edited or renamed is run again and not believed. */
static void checksum(const char *key, const char *line, char sum[DIGEST_TEXT_SIZE]) {
    Digest digest;
    digest_start(&digest);
    digest_add_text(&digest, key);
    digest_add_text(&digest, line);
    digest_finish(&digest, sum);
}

static void note_use(const char *directory, const char *key, bool is_new) {
    char *path = text_format("%s/%s", directory, key);
    cache_note_use(path, is_new);
    free(path);
}

bool store_load(const char *directory, const char *key, Result *result) {
    Error ignored;
    char *text = file_read_in(directory, key, &ignored);
    char *rest = text;
    const char *line = strsep(&rest, "\n");
    const char *stored_sum = strsep(&rest, "\n");
    json_t *object = NULL;
    if (stored_sum) {
        char sum[DIGEST_TEXT_SIZE];
        checksum(key, line, sum);
        object = strcmp(sum, stored_sum) == 0 ? json_loads(line, 0, NULL) : NULL;
    }
    free(text);
    bool loaded = object != NULL && result_from_json(object, result, &ignored);
    json_decref(object);
    if (loaded) {
        note_use(directory, key, false);
    }
    return loaded;
}

bool store_save(const char *directory, const char *key, const Result *result, Error *error) {
    char *line = result_to_line(result);
    char sum[DIGEST_TEXT_SIZE];
    checksum(key, line, sum);
    char *text = text_format("%s\n%s\n", line, sum);
    bool saved = file_write_text_in(directory, key, text, error);
    free(text);
    free(line);
    if (saved) {
        note_use(directory, key, true);
    }
    return saved;
}
