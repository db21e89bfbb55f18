#include "sim/cost/tools/flow.h"

#include <inttypes.h>
#include <string.h>

#include "model/base/text.h"
#include "sim/cosim/user_unit.h"
#include "sim/system/files.h"
#include "sim/system/rtl_sources.h"

static const Field synthesis_fields[] = {
    FIELD(SynthesisSettings, liberty, FILES, "liberty", "FILE",
          .help = "cells in place of OSU 0.18 um, compressed or not; repeat for several files"),
    FIELD(SynthesisSettings, dont_use, TEXTS, "dont-use", "GLOB,...",
          .help = "cells to leave out, such as '*_lp,SDF*'"),
    FIELD(SynthesisSettings, sram, FILES, "sram", "FILE",
          .help = "the Liberty file of an SRAM macro; repeat it for several. With none, SRAM is "
                  "estimated"),
    FIELD(SynthesisSettings, core_energy, REAL, "core-energy", "PJ",
          .help = "a cycle of software; by default a small core's, scaled to the cells"),
    FIELD(SynthesisSettings, memory_energy, REAL, "memory-energy", "PJ",
          .help = "an access to memory; by default on-chip memory's, or DRAM's behind --cache, "
                  "scaled to the cells"),
    FIELD(SynthesisSettings, fpga, FLAG, "fpga",
          .help = "also map to an iCE40 HX8K, for LUTs and fmax"),
    FIELD(SynthesisSettings, synthesis_limit, COUNT, "synthesis-limit", "BITS", "5000",
          "a unit with more state than this is extrapolated from smaller ones", .least = 1,
          .most = MAX_SYNTHESIS_LIMIT),
    FIELD(SynthesisSettings, energy_references, COUNT, "energy-references", "N", NULL,
          "references to simulate: 4096 spread out, or the first million for a whole MMU or your "
          "unit",
          .least = 1, .most = MAX_RECORDED_REFERENCES),
};

const FieldTable synthesis_options = FIELD_TABLE("Synthesis", SynthesisSettings, synthesis_fields);

static const Field route_fields[] = {
    FIELD(SynthesisSettings, route, FLAG, "route",
          .help =
              "also place and route a small unit with qflow, for its area and delay with wires"),
};

const FieldTable route_options = FIELD_TABLE("Layout", SynthesisSettings, route_fields);

static const struct {
    const char *const *version;
    const char *package;
} tools[] = {
    [TOOL_YOSYS] = {(const char *const[]){"yosys", "-V", NULL}, "yosys"},
    [TOOL_OPENSTA] = {(const char *const[]){"sta", "-version", NULL}, "opensta"},
    [TOOL_NEXTPNR] = {(const char *const[]){"nextpnr-ice40", "--version", NULL}, "nextpnr-ice40"},
    [TOOL_QFLOW] = {(const char *const[]){"qflow", "-v", NULL}, "qflow"},
};

bool flow_read(const SynthesisSettings *settings, CostDepth depth, Flow *flow, Error *error) {
    if (settings->route && settings->liberty[0] != NULL) {
        return FAIL(error, STATUS_INPUT,
                    "--route has layouts only for the OSU 0.18 um cells, so it takes no --liberty");
    }
    *flow = (Flow){
        .library = library_find(settings->liberty, settings->dont_use, error),
        .delay = depth == COST_AREA_AND_DELAY,
        .fpga = settings->fpga,
        .route = settings->route,
        .core_energy = settings->core_energy,
        .memory_energy = settings->memory_energy,
        .synthesis_limit = settings->synthesis_limit,
        .energy_references =
            settings->energy_references != UNKNOWN_COUNT ? settings->energy_references : 0,
    };
    flow->srams = flow->library != NULL ? sram_library_find(settings->sram, error) : NULL;
    return flow->srams != NULL;
}

static const char *cells_left_out(const Flow *flow) {
    return *flow->library->dont_use != '\0' ? flow->library->dont_use : NULL;
}

void flow_report(const Flow *flow, const Figures *figures, Result *result) {
    result->parts |= PART_PRICES;
    result->prices = figures_to_prices(figures, flow->library->liberty->nand->area);
    result->liberty = text_intern(flow->library->liberty->name);
    result->dont_use = cells_left_out(flow);
    result->sram = flow->srams->names;
    result->synthesis_limit = flow->synthesis_limit;
}

bool flow_write_library(const Flow *flow, const char *scratch, Error *error) {
    const Library *library = flow->library;
    const char *ports =
        text_keep("set_driving_cell %s\nset_load %g\n", library->liberty->buffer->name,
                  output_load_pf(library->liberty) * 1000);
    return file_write_text_in(scratch, "cells.lib", library->text, error) &&
           file_write_text_in(scratch, "abc.constr", ports, error);
}

bool flow_run(FlowTool tool, const char *const *options, const char *scratch, char **output,
              Error *error) {
    const char *words[MAX_TOOL_OPTIONS + 2] = {tools[tool].version[0]};
    for (size_t i = 0; i < MAX_TOOL_OPTIONS && options[i] != NULL; i++) {
        words[i + 1] = options[i];
    }
    bool ran = tool_run(&(ToolCall){words, .directory = scratch}, output, error);
    if (!ran) {
        error_prefix(error, "package %s", tools[tool].package);
    }
    return ran;
}

static const char *version_of(FlowTool tool, Error *error) {
    return tool_version(&(ToolCall){.words = tools[tool].version, .package = tools[tool].package},
                        error);
}

bool flow_start_key(FlowTool tool, Digest *key, Error *error) {
    const char *version = version_of(tool, error);
    if (version == NULL) {
        return false;
    }
    digest_start(key);
    digest_add_text(key, MMUSIM_VERSION);
    digest_add_text(key, version);
    return true;
}

#define MADE_WITH(member) KEY(SynthesisTools, member, TEXT, .role = KEY_IF_KNOWN)
static const Field tool_fields[] = {
    MADE_WITH(rtl_sha256), MADE_WITH(liberty),         MADE_WITH(liberty_sha256),
    MADE_WITH(dont_use),   MADE_WITH(synthesis_limit), MADE_WITH(energy_references),
    MADE_WITH(sram),       MADE_WITH(sram_sha256),     MADE_WITH(yosys),
    MADE_WITH(opensta),    MADE_WITH(nextpnr),         MADE_WITH(qflow),
};

const KeySet synthesis_tool_keys[] = {KEYS(SynthesisTools, tool_fields), {0}};

static bool describe_tool(FlowTool tool, const char **text, Error *error) {
    *text = version_of(tool, error);
    return *text != NULL;
}

bool synthesis_describe(const SynthesisSettings *settings, const UnitKind *user_unit, bool energy,
                        SynthesisTools *made_with, Error *error) {
    Flow flow;
    const char *rtl = rtl_digest(NULL, user_unit_verilog(user_unit), error);
    if (rtl == NULL || !flow_read(settings, COST_AREA_AND_DELAY, &flow, error)) {
        return false;
    }
    *made_with = (SynthesisTools){
        .rtl_sha256 = rtl,
        .liberty = text_intern(flow.library->liberty->name),
        .liberty_sha256 = text_intern(flow.library->digest),
        .dont_use = cells_left_out(&flow),
        .sram = flow.srams->names,
        .sram_sha256 = flow.srams->names != NULL ? text_intern(flow.srams->digest) : NULL,
        .synthesis_limit = text_keep("%" PRIu64, flow.synthesis_limit),
        .energy_references = energy && flow.energy_references != 0
                                 ? text_keep("%" PRIu64, flow.energy_references)
                                 : NULL,
    };
    return describe_tool(TOOL_YOSYS, &made_with->yosys, error) &&
           describe_tool(TOOL_OPENSTA, &made_with->opensta, error) &&
           (!flow.fpga || describe_tool(TOOL_NEXTPNR, &made_with->nextpnr, error)) &&
           (!flow.route || describe_tool(TOOL_QFLOW, &made_with->qflow, error));
}
