#include "tests/support/program.h"

#include <fcntl.h>
#include <spawn.h>
#include <stdio.h>
#include <string.h>
#include <sys/wait.h>
#include <unistd.h>

#include "model/base/alloc.h"
#include "model/base/text.h"
#include "sim/system/files.h"
#include "tests/support/testing.h"

/* Reachable until exit, so that the leak checker has nothing to say about it. */
static void *keep(void *block) {
    static void **kept;
    static size_t count;
    static size_t capacity;
    kept = alloc_grow(kept, &capacity, count + 1, sizeof(void *));
    kept[count++] = block;
    return block;
}

static char scratch_directory[] = "/tmp/mmusim-test-XXXXXX";
static pid_t scratch_owner;

static void remove_scratch(void) {
    if (scratch_owner == getpid()) {
        directory_remove(scratch_directory);
    }
}

const char *scratch_path(const char *name) {
    if (scratch_owner == 0) {
        assert_non_null(mkdtemp(scratch_directory));
        scratch_owner = getpid();
        atexit(remove_scratch);
    }
    return keep(text_format("%s/%s", scratch_directory, name));
}

const char *scratch_file(const char *name, const char *text) {
    const char *path = scratch_path(name);
    FILE *file = fopen(path, "wb");
    assert_non_null(file);
    fputs(text, file);
    assert_int_equal(fclose(file), 0);
    return path;
}

static const char *read_and_close(FILE *file) {
    fseek(file, 0, SEEK_END);
    size_t size = (size_t)ftell(file);
    rewind(file);
    char *text = keep(alloc_zeroed(size + 1, 1));
    assert_int_equal(fread(text, 1, size, file), size);
    fclose(file);
    return text;
}

Outcome run_program(const char *const *words, const char *input) {
    FILE *out = tmpfile();
    FILE *err = tmpfile();
    assert_true(out != NULL && err != NULL);
    posix_spawn_file_actions_t actions;
    posix_spawn_file_actions_init(&actions);
    posix_spawn_file_actions_addopen(&actions, STDIN_FILENO, input ? input : "/dev/null", O_RDONLY,
                                     0);
    posix_spawn_file_actions_adddup2(&actions, fileno(out), STDOUT_FILENO);
    posix_spawn_file_actions_adddup2(&actions, fileno(err), STDERR_FILENO);
    pid_t child = 0;
    int cause = posix_spawnp(&child, words[0], &actions, NULL, (char *const *)words, environ);
    posix_spawn_file_actions_destroy(&actions);
    if (cause != 0) {
        fail_msg("cannot start %s: %s", words[0], strerror(cause));
    }
    int status = 0;
    assert_int_equal(waitpid(child, &status, 0), child);
    return (Outcome){
        .status = WIFEXITED(status) ? WEXITSTATUS(status) : 128 + WTERMSIG(status),
        .out = read_and_close(out),
        .err = read_and_close(err),
    };
}

const char *mmusim_path(void) {
    const char *path = getenv("MMUSIM");
    if (path == NULL) {
        path = keep(realpath("build/mmusim", NULL));
    }
    assert_non_null(path);
    return path;
}

const char *const *join_words(const char *const *first, const char *const *second) {
    const char *const *parts[] = {first, second};
    const char **joined = NULL;
    size_t count = 0;
    size_t capacity = 0;
    for (size_t part = 0; part < COUNT_OF(parts); part++) {
        for (const char *const *word = parts[part]; *word != NULL; word++) {
            joined = alloc_grow(joined, &capacity, count + 2, sizeof(char *));
            joined[count++] = *word;
        }
    }
    assert_non_null(joined);
    return keep(joined);
}

Outcome run_mmusim(const char *const *words, const char *input) {
    return run_program(join_words(WORDS(mmusim_path()), words), input);
}

json_t *mmusim_document(const char *const *words) {
    Outcome outcome = run_mmusim(join_words(WORDS(words[0], "--json"), words + 1), NULL);
    if (outcome.status != 0) {
        fail_msg("mmusim %s: exit %d: %s", words[0], outcome.status, outcome.err);
    }
    json_error_t problem;
    json_t *document = keep(json_loads(outcome.out, JSON_REJECT_DUPLICATES, &problem));
    if (document == NULL) {
        fail_msg("not JSON (%s):\n%s", problem.text, outcome.out);
    }
    assert_int_equal(count_of(document, "schema"), 1);
    return document;
}

json_t *mmusim_results(const char *const *words) {
    json_t *results = json_object_get(mmusim_document(words), "results");
    assert_true(json_is_array(results));
    return results;
}

json_t *mmusim_result(const char *const *words) {
    json_t *results = mmusim_results(words);
    assert_int_equal(json_array_size(results), 1);
    return json_array_get(results, 0);
}

static void require_key(bool holds, const json_t *result, const char *key, const char *type) {
    if (!holds) {
        const char *text = keep(json_dumps(result, JSON_ENCODE_ANY));
        fail_msg("no %s '%s' in %s", type, key, text != NULL ? text : "nothing");
    }
}

uint64_t count_of(const json_t *result, const char *key) {
    const json_t *value = json_object_get(result, key);
    require_key(json_is_integer(value), result, key, "count");
    return (uint64_t)json_integer_value(value);
}

double real_of(const json_t *result, const char *key) {
    const json_t *value = json_object_get(result, key);
    require_key(json_is_number(value), result, key, "number");
    return json_number_value(value);
}

const char *text_of(const json_t *result, const char *key) {
    const json_t *value = json_object_get(result, key);
    require_key(json_is_string(value), result, key, "text");
    return json_string_value(value);
}

bool keeps_stored(const json_t *stored, const json_t *now) {
    json_t *copy = json_deep_copy(now);
    const char *key = NULL;
    const json_t *value = NULL;
    json_object_foreach((json_t *)now, key, value) {
        if (json_is_null(value) && json_object_get(stored, key) == NULL) {
            json_object_del(copy, key);
        }
    }
    bool kept = json_equal(stored, copy);
    json_decref(copy);
    return kept;
}

void assert_refused(Outcome outcome, int status, const char *cause) {
    if (outcome.status != status) {
        fail_msg("exit %d, not %d: %s", outcome.status, status, outcome.err);
    }
    assert_string_equal(outcome.out, "");
    assert_contains(outcome.err, cause);
}
