/* What a run has asked of the MMU, judged from its pins. Lockstep says nothing of the rest. */
#pragma once

#include "model/mmu/config.h"

typedef struct {
    uint32_t seen; /* a bit for each behaviour */
    bool has_asid;
    uint64_t first_asid;
} Exercised;

void exercised_watch(Exercised *exercised, const MmuConfig *config, const MmuInputs *inputs,
                     const MmuOutputs *outputs);

/* What this hardware can do and has not done, each line after a newline. Allocated; empty if
 * nothing. With no `config`, what any hardware can do. */
char *exercised_lacks(const Exercised *exercised, const MmuConfig *config);
