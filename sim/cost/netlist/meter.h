/* Follows a block of the C model with its netlist, and counts the changes of each net. */
#pragma once

#include "sim/cost/netlist/memories.h"

/* A port of the block, in or out, on one clock. Those that the netlist lacks are passed over. A
 * port of over 64 bits is given as several in a row, low bits first. */
typedef struct {
    const char *port;
    uint64_t value;
} PortValue;

typedef struct {
    Bench bench;
    Sampler *sampler; /* NULL if the meter must see every clock from reset */
    Stepper *stepper;
    Memories *memories; /* with the stepper; a sampler is given their data as a port */
    uint32_t *state;    /* zeroed, for the caller to pack state_o into when there is a sampler */
    bool counting;      /* set by the caller: false while leading in to a window */
    bool follows;       /* the last clock; the caller clears it after leaving clocks out */
    uint64_t *values;   /* of the ports; NULL until the first clock */
    uint64_t clocks;    /* counted */
} Meter;

/* `state_bits` is as in Block. */
Meter *meter_create(const Netlist *netlist, uint64_t state_bits);

/* Takes the same ports in the same order on each clock: all but clk_i and rst_ni. */
bool meter_clock(Meter *meter, const PortValue *pins, size_t count, Error *error);
bool meter_finish(Meter *meter, Error *error);
void meter_destroy(Meter *meter);

/* References `start` up to `end`, of which those before `counted` only lead in. */
typedef struct {
    uint64_t start, counted, end;
} Window;

/* The windows of a trace that a meter is shown. */
typedef struct {
    Window *windows;
    size_t count;
    uint64_t references; /* counted */
} Schedule;

/* `wanted` references of those from `warmup` up to `total`; 0 for the default. With no
 * meter there are no windows. Free `windows`. */
Schedule meter_schedule(const Meter *meter, uint64_t warmup, uint64_t total, uint64_t wanted);
