/* The privileged specification's "Virtual Address Translation Process", step by step, with no cache
 * and no clock. It uses none of the model's logic, so a mistake that the model and the RTL share
 * still shows. */
#pragma once

#include "model/mmu/config.h"
#include "sim/verify/guard.h"

typedef struct {
    Fault fault;
    const char *rule; /* that gave the fault */
    uint64_t paddr;
    unsigned level; /* of the leaf */
    /* Step 9 wants this written before the translation may be used. */
    bool updates;
    uint64_t pte_address, updated_pte;
} SpecOutcome;

/* The exception code of a fault, or 0. */
unsigned spec_cause(Fault fault, const MmuInputs *pins);

/* For the context and request on `pins`. Leaves memory as it is. */
SpecOutcome spec_walk(const MmuConfig *config, Guard *guard, const MmuInputs *pins);

/* If there is a request on `pins`, ends the message with a line on what it should get, and why. */
void spec_explain(const MmuConfig *config, Guard *guard, const MmuInputs *pins, Error *error);
