/* A core on the pins of a testbed's MMU, a clock at a time, for what no transaction of the port
 * does. Memory answers on its second clock. */
#pragma once

#include "sim/verify/testbed.h"

enum { CORE_MOST_CLOCKS = 200 }; /* that anything here should take */

typedef struct {
    Testbed *bed; /* for its page tables, and its RTL, which is compared on every clock */
    MmuInputs in;
    MmuOutputs out; /* of the last clock */
    uint64_t clocks;
} Core;

/* In the testbed's context, and its widest mode. The testbed must be new, and its port
 * is then not to be used. */
Core core_start(Testbed *bed);

void core_clock(Core *core);

/* Puts a request on the pins. */
void core_ask(Core *core, AccessKind kind, uint64_t vaddr);

/* These hold their pins until they are answered. */
MmuOutputs core_translate(Core *core, AccessKind kind, uint64_t vaddr);
uint64_t core_register(Core *core, const RegisterAccess *access);
