#include "sim/cost/tools/timing.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

#include "model/base/text.h"
#include "sim/cost/netlist/memories.h"
#include "sim/system/files.h"
#include "sim/system/text_stream.h"

#define PERIOD_NS 100.0

/* OpenSTA goes on after an error, hence the catch. The library's units apply. */
#define SCRIPT                                                                      \
    "if {[catch {\n"                                                                \
    "read_liberty cells.lib\n"                                                      \
    "read_verilog netlist.v\n"                                                      \
    "link_design block\n"                                                           \
    "create_clock -name clock -period %g %s\n"                                      \
    "if {[llength [all_registers]]} {set_clock_transition %g [get_clocks clock]}\n" \
    "set_input_transition %g [all_inputs]\n"                                        \
    "set_load %g [all_outputs]\n"                                                   \
    "foreach port [all_inputs] {\n"                                                 \
    "  if {[get_name $port] ne \"n%u\"} {\n"                                        \
    "    set_input_delay 0 -clock clock $port\n"                                    \
    "  }\n"                                                                         \
    "}\n"                                                                           \
    "set_output_delay 0 -clock clock [all_outputs]\n"                               \
    "%s\n"                                                                          \
    "} failure]} {puts \"Error: $failure\"}\n"                                      \
    "exit\n"

#define FIND_SLACK                                      \
    "set paths [find_timing_paths %s -sort_by_slack]\n" \
    "puts \"paths: [llength $paths]\"\n"                \
    "if {[llength $paths]} {puts \"slack in seconds: [[lindex $paths 0] slack]\"}"

char *opensta_run(const Flow *flow, const Netlist *netlist, double period_ns, const char *commands,
                  const char *scratch, Error *error) {
    const Liberty *liberty = flow->library->liberty;
    char source[16] = "";
    if (netlist->clock != NO_NET) {
        snprintf(source, sizeof source, "n%u", netlist->clock);
    }
    double slew = INPUT_SLEW_NS / liberty->ns;
    const char *script = text_keep(SCRIPT, period_ns / liberty->ns, source, slew, slew,
                                   output_load_pf(liberty) / liberty->pf, netlist->clock, commands);
    char *verilog = netlist_to_verilog(netlist);
    char *output = NULL;
    bool ran =
        flow_write_library(flow, scratch, error) &&
        file_write_text_in(scratch, "netlist.v", verilog, error) &&
        file_write_text_in(scratch, "script.tcl", script, error) &&
        flow_run(TOOL_OPENSTA, (const char *const[]){"-no_init", "-no_splash", "script.tcl", NULL},
                 scratch, &output, error);
    free(verilog);
    if (ran && strstr(output, "Error") != NULL) {
        error_set(error, STATUS_TOOL, "sta (package opensta) failed: %s", strstr(output, "Error"));
        free(output);
        return NULL;
    }
    return output;
}

/* Of the paths that `filter` picks, of which there may be none; or of all, if it is empty. */
static bool time_paths(const Flow *flow, const Netlist *netlist, const char *setup,
                       const char *filter, const char *scratch, double *ns, Error *error) {
    char *output = opensta_run(flow, netlist, PERIOD_NS, text_keep("%s" FIND_SLACK, setup, filter),
                               scratch, error);
    if (output == NULL) {
        return false;
    }
    *ns = *filter != '\0' && number_after(output, "paths:") == 0
              ? 0
              : PERIOD_NS - number_after(output, "slack in seconds:") * 1e9;
    bool found = !isnan(*ns) || FAIL(error, STATUS_TOOL,
                                     "sta (package opensta) reported no path: %.1000s", output);
    free(output);
    return found;
}

static double rounded(double ns) {
    return round(ns * 1000) / 1000;
}

bool netlist_delay(const Flow *flow, const Netlist *netlist, const char *loads, const char *scratch,
                   double *ns, Error *error) {
    double exact = NAN;
    bool found = time_paths(flow, netlist, loads, "", scratch, &exact, error);
    *ns = rounded(exact);
    return found;
}

typedef struct {
    const Flow *flow;
    const Facts *mapped;
    const Arrival *late; /* may be NULL */
    const char *end;     /* -from or -to the ports; NULL for every path */
    const char *const *ports;
} Paths;

/* As OpenSTA commands. Allocated. */
static char *arrivals(const Paths *paths, const Netlist *netlist) {
    TextStream text;
    FILE *commands = text_stream_open(&text);
    for (const Arrival *late = paths->late; late != NULL && late->instance != NULL; late++) {
        for (size_t i = 0; i < netlist->wire_count; i++) {
            const NamedWire *wire = &netlist->wires[i];
            for (size_t bit = 0; is_memory_data(wire, late->instance) && bit < wire->width; bit++) {
                fprintf(commands, "set_input_delay %g -clock clock n%u\n",
                        late->ns / paths->flow->library->liberty->ns, wire->nets[bit]);
            }
        }
    }
    return text_stream_close(&text);
}

static const char *filter_of(const Paths *paths, const Netlist *netlist) {
    if (paths->end == NULL) {
        return "";
    }
    const char *nets = "";
    for (const char *const *port = paths->ports; *port != NULL; port++) {
        Net net;
        for (unsigned bit = 0; (net = netlist_find(netlist, *port, bit)) != NO_NET; bit++) {
            nets = text_keep("%s n%u", nets, net);
        }
    }
    return text_keep("%s [get_ports {%s}]", paths->end, nets);
}

static bool find_delay(const void *context, const char *scratch, Facts *facts, Error *error) {
    const Paths *paths = context;
    Netlist *netlist = synthesized_netlist(paths->flow, paths->mapped, error);
    if (netlist == NULL) {
        return false;
    }
    char *late = arrivals(paths, netlist);
    facts->delay_ns = 0; /* of bare wires */
    bool found = netlist->gate_count == 0 ||
                 time_paths(paths->flow, netlist, late, filter_of(paths, netlist), scratch,
                            &facts->delay_ns, error);
    free(late);
    netlist_destroy(netlist);
    return found;
}

static bool longest_path(Paths paths, double *ns, Error *error) {
    Digest key;
    if (!flow_start_key(TOOL_OPENSTA, &key, error)) {
        return false;
    }
    digest_add_text(&key, paths.mapped->key);
    digest_add_text(&key, SCRIPT FIND_SLACK);
    for (const Arrival *late = paths.late; late != NULL && late->instance != NULL; late++) {
        digest_add_text(&key, text_keep("%s %a", late->instance, late->ns));
    }
    if (paths.end != NULL) {
        digest_add_text(&key, text_keep("%s %s", paths.end, text_join(paths.ports, " ")));
    }
    Facts facts;
    bool found = facts_fetch("timing", &key, find_delay, &paths, &facts, error);
    *ns = facts.delay_ns;
    return found;
}

bool synthesized_delay(const Flow *flow, const Facts *mapped, const Arrival *late, double *ns,
                       Error *error) {
    double exact = NAN;
    bool found = longest_path((Paths){flow, mapped, .late = late}, &exact, error);
    *ns = rounded(exact);
    return found;
}

bool synthesized_delay_from(const Flow *flow, const Facts *mapped, const char *const *ports,
                            double *ns, Error *error) {
    return longest_path((Paths){flow, mapped, .end = "-from", ports}, ns, error);
}

bool synthesized_margin(const Flow *flow, const Facts *mapped, const char *port, double *ns,
                        Error *error) {
    const char *const ports[] = {port, NULL};
    double all = 0;
    double to_port = 0;
    bool found = longest_path((Paths){flow, mapped, .late = NULL}, &all, error) &&
                 longest_path((Paths){flow, mapped, .end = "-to", ports}, &to_port, error);
    *ns = all - to_port;
    return found;
}
