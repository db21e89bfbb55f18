/* Static timing with OpenSTA. */
#pragma once

#include "sim/cost/tools/synthesis.h"

/* When the data of the SRAMs that have `instance` in their path arrives. */
typedef struct {
    const char *instance;
    double ns;
} Arrival;

/* The shortest clock period, with inputs arriving and outputs due at the edges, but for `late`,
 * which ends with one that has no instance. */
bool synthesized_delay(const Flow *flow, const Facts *mapped, const Arrival *late, double *ns,
                       Error *error);

/* The longest path from these inputs, with any set-up; 0 if there is none. They end with NULL. */
bool synthesized_delay_from(const Flow *flow, const Facts *mapped, const char *const *ports,
                            double *ns, Error *error);

/* How much shorter the longest path to this output is than the longest of all. */
bool synthesized_margin(const Flow *flow, const Facts *mapped, const char *port, double *ns,
                        Error *error);

/* As synthesized_delay, with no cache, after OpenSTA has run the commands in `loads`. */
bool netlist_delay(const Flow *flow, const Netlist *netlist, const char *loads, const char *scratch,
                   double *ns, Error *error);

/* Runs `commands` in OpenSTA once the netlist is loaded and constrained to a clock of `period_ns`.
 * Returns what they print, allocated. */
char *opensta_run(const Flow *flow, const Netlist *netlist, double period_ns, const char *commands,
                  const char *scratch, Error *error);
