/* A stage before memory that refuses chosen accesses, as physical memory protection would. */
#pragma once

#include <stddef.h>

#include "model/mmu/memory.h"

enum { GUARD_MAX_RANGES = 8 };

typedef enum { REFUSE_WRITES, REFUSE_ALL } Refusal;

typedef struct {
    uint64_t address, bytes;
    Refusal refusal;
} RefusedRange;

typedef struct {
    Stage stage;
    Memory *memory;
    RefusedRange refused[GUARD_MAX_RANGES];
    size_t count;
} Guard;

/* It refuses nothing yet, and borrows the memory. */
Guard guard_make(Memory *memory);

/* Makes accesses to [address, address + bytes) fail, until guard_allow_all. */
void guard_refuse(Guard *guard, uint64_t address, uint64_t bytes, Refusal refusal);
void guard_allow_all(Guard *guard);
