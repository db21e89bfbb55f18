#include "sim/cosim/verilate.h"

#include <glob.h>
#include <inttypes.h>
#include <stdlib.h>
#include <string.h>

#include "model/base/text.h"
#include "sim/cosim/toolchain.h"
#include "sim/system/cache.h"
#include "sim/system/files.h"

typedef struct {
    const RtlBuild *build;
    Toolchain toolchain;
    Words verilator;
} Recipe;

static bool ends_with(const char *text, const char *end) {
    size_t length = strlen(text);
    return length >= strlen(end) && strcmp(text + length - strlen(end), end) == 0;
}

static Words verilator_command(const RtlBuild *build) {
    Words words = {0};
    words_add(&words, "verilator");
    words_add(&words, build->simulator == SIMULATOR_SYSTEMC ? "--sc" : "--cc");
    words_add_all(&words, (const char *[]){"--top-module", build->top, NULL});
    words_add_split(&words, "--Mdir . --prefix Vtop --timescale-override 1ns/1ns --no-timing "
                            "--x-assign fast -Wno-fatal -Wno-lint -Wno-style -Wno-SYMRSVDWORD "
                            "--quiet-exit --error-limit 5 --unroll-count 4096 -Irtl");
    if (build->simulator == SIMULATOR_SYSTEMC) {
        /* In Verilator 5.006 this pass lets logic read an sc_out back, a delta cycle too early. */
        words_add(&words, "-fno-dfg");
    }
    if (build->waves) {
        words_add_split(&words,
                        "--trace-fst --no-trace-params --trace-max-array 64 --trace-max-width");
        words_add(&words, "%d", WIDEST_TRACED_SIGNAL);
    }
    if (build->coverage != COVERAGE_NONE) {
        words_add(&words, build->coverage == COVERAGE_LINE ? "--coverage-line" : "--coverage");
    }
    for (size_t i = 0; i < build->parameter_count; i++) {
        const RtlParameter *parameter = &build->parameters[i];
        words_add(&words, "-G%s=%s%" PRIu64, parameter->name, rtl_parameter_prefix(parameter),
                  parameter->value);
    }
    words_add_all(&words, build->options);
    for (size_t i = 0; i < build->sources->count; i++) {
        const char *path = build->sources->files[i].path;
        const char *slash = strrchr(path, '/');
        if (ends_with(path, ".v")) {
            words_add(&words, "rtl/%s", path);
        } else if (slash != NULL) {
            words_add(&words, "-Irtl/%.*s", (int)(slash - path), path);
        }
    }
    words_add(&words, "wrapper.v");
    return words;
}

/* Reads "VL_IN8(&name,7,0);" or "sc_in<bool> &name;". A SystemC port's type tells its width. */
static void list_port(const char *line, FILE *list) {
    line += strspn(line, " ");
    bool plain = strncmp(line, "VL_IN", 5) == 0 || strncmp(line, "VL_OUT", 6) == 0;
    const char *name = strchr(line, '&');
    if (name == NULL || !(plain || strstr(line, "sc_in<") || strstr(line, "sc_out<"))) {
        return;
    }
    int length = (int)strcspn(++name, ",;)");
    long bits = 0;
    if (name[length] == ',') {
        char *rest = NULL;
        long high = strtol(name + length + 1, &rest, 10);
        bits = labs(high - strtol(rest + 1, NULL, 10)) + 1;
    }
    if (name[length] != ')') { /* an unpacked array is left out */
        fprintf(list, "PORT(%.*s, %ld)\n", length, name, bits);
    }
}

static bool write_port_list(const char *scratch, Error *error) {
    char *header = file_read_in(scratch, "Vtop.h", error);
    AtomicFile list;
    bool written =
        header != NULL && atomic_file_open(&list, text_keep("%s/ports.inc", scratch), error);
    for (char *rest = header; written && rest != NULL;) {
        list_port(strsep(&rest, "\n"), list.stream);
    }
    free(header);
    return written && atomic_file_commit(&list, error);
}

/* Two files, compiled side by side: "hot" for what runs on every clock, and "cold" for the rest,
 * which is most of the text and not worth optimising. */
static bool write_unit(const RtlBuild *build, const char *scratch, bool hot, Error *error) {
    AtomicFile unit;
    if (!atomic_file_open(&unit, text_keep("%s/%s.cpp", scratch, hot ? "hot" : "cold"), error)) {
        return false;
    }
    fputs("#include \"runtime/prelude.hpp\"\n", unit.stream);
    if (!hot || build->quick_build) {
        fputs("#pragma GCC optimize(\"O0\")\n", unit.stream);
    }
    fprintf(unit.stream, "#define VM_TRACE %d\n#define VM_COVERAGE %d\n", build->waves,
            build->coverage != COVERAGE_NONE);

    const char *pattern = text_keep("%s/Vtop*.cpp", scratch);
    glob_t found = {0};
    glob(pattern, 0, NULL, &found);
    for (size_t i = 0; i < found.gl_pathc; i++) {
        const char *name = strrchr(found.gl_pathv[i], '/') + 1;
        if (hot != (strstr(name, "__Slow") || strstr(name, "__Trace") || strstr(name, "__Syms"))) {
            fprintf(unit.stream, "#include \"%s\"\n", name);
        }
    }
    globfree(&found);

    if (hot) {
        fputs("#include \"sim/cosim/glue/bridge.cpp\"\n", unit.stream);
    }
    return atomic_file_commit(&unit, error);
}

static bool compile(const Recipe *recipe, const char *scratch, Error *error) {
    bool systemc = recipe->build->simulator == SIMULATOR_SYSTEMC;
    Words compiles[2];
    for (int i = 0; i < 2; i++) {
        compiles[i] = toolchain_compiler(&recipe->toolchain);
        words_add_all(&compiles[i], (const char *[]){"-c", i == 0 ? "hot.cpp" : "cold.cpp",
                                                     systemc ? "-DVM_SC=1" : NULL, NULL});
    }
    if (!toolchain_run(compiles, 2, scratch, error)) {
        return false;
    }
    Words link = {0};
    words_add_all(&link, (const char *[]){"g++", "-shared", "-s", "-Wl,--gc-sections", "-o",
                                          "keep/design.so", "hot.o", "cold.o", "runtime/runtime.a",
                                          "-lz", "-pthread", systemc ? "-lsystemc" : NULL, NULL});
    return toolchain_run(&link, 1, scratch, error);
}

static bool build_design(void *context, const char *scratch, Error *error) {
    Recipe *recipe = context;
    const RtlBuild *build = recipe->build;
    if (build->on_build != NULL) {
        build->on_build();
    }
    const char *wrapper = build->wrapper != NULL ? build->wrapper : "";
    const char *rtl = text_keep("%s/rtl", scratch);
    return rtl_sources_write(build->sources, rtl, error) &&
           file_write_text_in(scratch, "wrapper.v", wrapper, error) &&
           toolchain_run(&recipe->verilator, 1, scratch, error) &&
           toolchain_furnish(&recipe->toolchain, scratch, error) &&
           write_port_list(scratch, error) && write_unit(build, scratch, true, error) &&
           write_unit(build, scratch, false, error) && compile(recipe, scratch, error);
}

static void make_key(const Recipe *recipe, char key[DIGEST_TEXT_SIZE]) {
    const RtlBuild *build = recipe->build;
    Digest digest;
    digest_start(&digest);
    digest_add_text(&digest, MMUSIM_VERSION);
    digest_add_text(&digest, recipe->toolchain.key);
    digest_add_text(&digest, build->wrapper != NULL ? build->wrapper : "");
    digest_add_text(&digest, build->quick_build ? "quick" : "optimised");
    rtl_sources_digest(build->sources, &digest);
    for (size_t i = 0; i < recipe->verilator.count; i++) {
        digest_add_text(&digest, recipe->verilator.items[i]);
    }
    digest_finish(&digest, key);
}

const char *verilate(const RtlBuild *build, Error *error) {
    Recipe recipe = {.build = build};
    if (!toolchain_find(&recipe.toolchain, error)) {
        return NULL;
    }
    recipe.verilator = verilator_command(build);
    char key[DIGEST_TEXT_SIZE];
    make_key(&recipe, key);
    const char *entry = cache_fetch("verilated", key, build_design, &recipe, error);
    words_release(&recipe.verilator);
    return entry != NULL ? text_keep("%s/design.so", entry) : NULL;
}
