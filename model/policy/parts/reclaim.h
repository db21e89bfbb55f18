/* What `linux` and `mglru` have in common: a fault that finds no free frame evicts a whole
 * batch. Each makes this the first member of its state.
 *
 * Unlike the kernel, they treat file pages as anonymous, give a shared page one R, and have no
 * read-ahead or background reclaim. Their state has a word for one evicted page a frame. `make
 * check-linux` compares them with a real kernel. */
#pragma once

#include "model/policy/parts/list.h"
#include "model/policy/services.h"

enum {
    /* A round at priority p looks at about 1/2^p of the pages. Reclaim starts here and goes down.
     */
    FIRST_PRIORITY = 12,
    SHADOW_BITS = 64, /* the kernel keeps a word for each page in swap */
};

typedef struct {
    Partition *partition;
    Link *links;
    List chosen; /* still mapped, until they are evicted */
    uint32_t batch;
    void (*choose)(void *policy);             /* may add frames to `chosen`, and does in the end */
    void (*spare)(void *policy, Frame frame); /* takes back one that has left `chosen` */
} Reclaim;

/* Allocates `size` zeroed bytes that begin with a Reclaim, whose two functions are yet to be set.
 */
void *reclaim_allocate(size_t size, Partition *partition, const Spec *spec, uint32_t frames);

void reclaim_fault(void *policy, PageId page);
Frame reclaim_victim(void *policy);
const char *reclaim_caveat(const Spec *spec, uint32_t frames);

/* What was left for the page when it was chosen, or 0. It serves once. */
static inline uint32_t reclaim_take_shadow(Reclaim *reclaim, PageId page) {
    uint32_t *place = os_shadow(reclaim->partition, page);
    uint32_t shadow = *place;
    *place = 0;
    return shadow;
}

void reclaim_add(Reclaim *reclaim, Frame frame, uint32_t shadow);
/* For the hook `remove`, on a chosen frame. */
void reclaim_remove(Reclaim *reclaim, Frame frame, Removal why);
