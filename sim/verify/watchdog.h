/* Ends the program when Verilog loops for ever within one clock, as nothing can return from that.
 * It goes by the calling thread's CPU time, so neither a busy host nor a build sets it off. */
#pragma once

#include <stdint.h>

/* It would say "PLACE, at cycle N: the Verilog hangs", and then `advice`. Both must last. */
void watchdog_start(const char *place, const char *advice);
void watchdog_stop(void);

/* Before each cycle. It does no harm to a thread that has no watchdog. */
void watchdog_feed(uint64_t cycle);
