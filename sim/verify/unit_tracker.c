#include <stdlib.h>

#include "model/base/alloc.h"
#include "model/base/rng.h"
#include "sim/verify/unit_checks.h"

#define NO_PAGE UINT32_MAX

typedef struct {
    Testbed *bed;
    uint32_t frames;
    uint32_t *pages; /* by frame */
} Owner;

/* `frames` if there is none. */
static uint32_t frame_of(const Owner *owner, uint32_t page) {
    uint32_t frame = 0;
    while (frame < owner->frames && owner->pages[frame] != page) {
        frame++;
    }
    return frame;
}

static void unmap(Owner *owner, uint32_t frame) {
    uint64_t vaddr = PAGE(owner->pages[frame]);
    testbed_map(owner->bed, vaddr, 0, 0, 0);
    port_fence(owner->bed->port, &(Fence){.by_vaddr = true, .vaddr = vaddr});
    owner->pages[frame] = NO_PAGE;
}

static void fault_in(Owner *owner, uint32_t page) {
    Testbed *bed = owner->bed;
    uint32_t frame = frame_of(owner, NO_PAGE);
    if (frame == owner->frames) {
        frame = (uint32_t)port_read(bed->port, REGISTER_VICTIM, 0);
        unmap(owner, frame);
    }
    owner->pages[frame] = page;
    testbed_map(bed, PAGE(page), 0, FRAME(frame), PTE_USED);
    testbed_load(bed, PAGE(page));
    port_write(bed->port, REGISTER_FILL, frame, 0);
}

void unit_check_as_tracker(Testbed *bed, uint64_t seed, uint64_t cycles) {
    uint32_t frames = bed->config.tracker.entries;
    Owner owner = {bed, frames, NEW_ARRAY(uint32_t, frames)};
    for (uint32_t frame = 0; frame < frames; frame++) {
        owner.pages[frame] = NO_PAGE;
    }
    Rng rng = {seed};
    while (!bed->failed && bed->comparer->cycle < cycles) {
        /* Low pages are the more popular. */
        uint32_t page = (uint32_t)rng_below(&rng, 1 + rng_below(&rng, 2 * (uint64_t)frames + 2));
        uint32_t frame = frame_of(&owner, page);
        if (frame == frames) {
            fault_in(&owner, page);
        } else if (rng_below(&rng, 32) == 0) {
            unmap(&owner, frame);
            port_write(bed->port, REGISTER_INVALIDATE, frame, 0);
        } else {
            testbed_load(bed, PAGE(page));
        }
    }
    free(owner.pages);
}
