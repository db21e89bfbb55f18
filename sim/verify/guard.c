#include "sim/verify/guard.h"

#include <assert.h>

/* A refusal takes as long as a read, and changes nothing. */
static StageReply serve(Stage *stage, const StageRequest *request) {
    const Guard *guard = (const Guard *)stage;
    Stage *memory = memory_stage(guard->memory);
    for (const RefusedRange *range = guard->refused; range < guard->refused + guard->count;
         range++) {
        if (request->address - range->address < range->bytes &&
            (range->refusal == REFUSE_ALL || request->kind != MEM_READ)) {
            StageReply read = stage_access(memory, (StageRequest){.address = request->address});
            return (StageReply){.cycles = read.cycles, .served_by = stage, .fault = FAULT_ACCESS};
        }
    }
    return stage_access(memory, *request);
}

Guard guard_make(Memory *memory) {
    return (Guard){.stage.access = serve, .memory = memory};
}

void guard_refuse(Guard *guard, uint64_t address, uint64_t bytes, Refusal refusal) {
    assert(guard->count < GUARD_MAX_RANGES);
    guard->refused[guard->count++] = (RefusedRange){address, bytes, refusal};
}

void guard_allow_all(Guard *guard) {
    guard->count = 0;
}
