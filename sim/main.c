#include <errno.h>
#include <malloc.h>
#include <signal.h>
#include <string.h>
#include <unistd.h>

#include "model/base/alloc.h"
#include "model/base/text.h"
#include "sim/cli/help.h"
#include "sim/output/notes.h"
#include "sim/system/cache_usage.h"

static void report_exhaustion(size_t bytes) {
    fprintf(stderr, "mmusim: out of memory: the host refused %zu bytes\n", bytes);
    _exit(STATUS_INPUT);
}

static void write_version(FILE *file) {
    fputs("mmusim " MMUSIM_VERSION "\n", file);
}

static const struct {
    const char *word;
    void (*write)(FILE *file);
} pages[] = {
    {"help", help_write_overview},         {"--help", help_write_overview},
    {"-h", help_write_overview},           {"--version", write_version},
    {"--man-page", help_write_man_page},   {"--bash-completion", help_write_bash_completion},
    {"--reference", help_write_reference},
};

static bool refuse_command(const char *typed, Error *error) {
    static const Synonym synonyms[] = {
        {"run", "sim|simulate|tlb"},
        {"study", "sweep|compare|explore|report"},
        {"cost", "synth|synthesize|area|power"},
        {"cosim", "rtl|wave"},
        {"verify", "check|test|stress"},
        {"record", "trace|capture"},
        {"info", "stats|stat|analyze|inspect"},
        {"gen", "generate"},
        {"list", "policies|formats|units"},
        {0},
    };
    Suggestion suggestion = {.typed = typed, .best = synonym_find(synonyms, typed)};
    for (size_t i = 0; commands[i] != NULL; i++) {
        suggestion_offer(&suggestion, commands[i]->name);
    }
    for (size_t i = 0; i < COUNT_OF(pages); i++) {
        suggestion_offer(&suggestion, pages[i].word);
    }
    if (suggestion.best != NULL) {
        return FAIL(error, STATUS_INPUT, "there is no command '%s'; did you mean %s?", typed,
                    suggestion.best);
    }
    return FAIL(error, STATUS_INPUT, "there is no command '%s'; see 'mmusim --help'", typed);
}

static bool dispatch(const char *const *words, Error *error) {
    bool asks_for_help = strcmp(words[0], "help") == 0 && words[1] != NULL;
    for (size_t i = 0; !asks_for_help && i < COUNT_OF(pages); i++) {
        if (strcmp(words[0], pages[i].word) == 0) {
            pages[i].write(stdout);
            return true;
        }
    }
    words += asks_for_help;
    const Command *command = command_find(words[0]);
    if (command == NULL) {
        return refuse_command(words[0], error);
    }
    Arguments *arguments = arguments_parse(command, words, error);
    bool ok = arguments != NULL;
    if (ok && (asks_for_help || arguments_ask_for_help(arguments))) {
        help_write_command(stdout, command);
    } else if (ok) {
        uint64_t most_cached = 0;
        ok = cache_limit(&most_cached, error) && arguments_spare_inputs(arguments, error) &&
             command->run(arguments, error);
        cache_trim(most_cached);
        if (!ok && error->status != STATUS_MISMATCH) {
            arguments_add_config_lines(arguments, error);
        }
    }
    arguments_destroy(arguments);
    return ok;
}

int main(int word_count, char **words) {
    if (word_count < 2) {
        help_write_overview(stderr);
        return STATUS_INPUT;
    }
    alloc_on_exhaustion(report_exhaustion);
    /* Left to itself, glibc reuses the arrays of a freed machine, and clears every empty frame. */
    mallopt(M_MMAP_THRESHOLD, 1 << 20);
    /* Past a limit on file size a write should fail with a cause, like a full disk. */
    signal(SIGXFSZ, SIG_IGN);

    Error error = {0};
    bool ok = dispatch((const char *const *)words + 1, &error);
    progress_end();
    if ((fflush(stdout) != 0 || ferror(stdout)) && ok) {
        ok = FAIL(&error, STATUS_INPUT, "cannot write the results: %s", strerror(errno));
    }
    if (!ok) {
        note("%s", error.message);
    }
    return ok ? STATUS_DONE : (int)error.status;
}
