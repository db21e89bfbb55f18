/* What the kernel knows of each virtual page. */
#pragma once

#include "model/policy/policy.h"
#include "model/workload/page_flags.h"

/* Where a page is, in one word so that a hit costs one load. All mappings of a page agree. */
typedef int32_t Place;

enum { PLACE_UNTOUCHED = 0, PLACE_DISK = -1 };

static inline Place place_mapped(Frame frame) {
    return (Place)frame + 1;
}

static inline Place place_pooled(Frame frame) {
    return -2 - (Place)frame;
}

static inline bool place_is_mapped(Place place) {
    return place > PLACE_UNTOUCHED;
}

static inline bool place_is_pooled(Place place) {
    return place < PLACE_DISK;
}

/* Of a mapped or pooled page. */
static inline Frame place_frame(Place place) {
    return (Frame)(place_is_mapped(place) ? place - 1 : -2 - place);
}

typedef struct {
    PageId original;     /* the mapping that the others were joined to */
    PageId next_mapping; /* a ring */
    bool file_backed;    /* of the original */
} PageTraits;

/* Of a page, for each kind of reference that is quiet; 0 for the others. */
typedef struct {
    Place by_kind[4];
} QuietPlaces;

/* Zeroed is empty. */
typedef struct {
    Place *places;
    PageTraits *traits; /* NULL until a page is shared or mapped from a file */
    uint32_t *shadows;  /* the policy's; grown only as it asks for them */
    /* NULL until a fast path asks for them. With these it marks the references that would hit and
     * change nothing, so whatever could make one matter again must call pages_disturb. */
    PageFlags *quiet;
    QuietPlaces *quiet_places; /* instead, for a path that needs the frame of each */
    size_t count, capacity, trait_capacity, shadow_capacity, quiet_capacity;
} Pages;

void pages_grow(Pages *pages, size_t count);
void pages_release(Pages *pages);

void pages_keep_quiet(Pages *pages, bool with_places);

static inline void pages_disturb(Pages *pages, PageId page) {
    if (pages->quiet != NULL) {
        pages->quiet[page].all = 0;
    } else if (pages->quiet_places != NULL) {
        pages->quiet_places[page] = (QuietPlaces){{0}};
    }
}

/* Makes `page`, which has no other mapping, one more mapping of `target`. */
void pages_share(Pages *pages, PageId page, PageId target);
void pages_back_with_file(Pages *pages, PageId page);

static inline PageId pages_original(const Pages *pages, PageId page) {
    return pages->traits != NULL ? pages->traits[page].original : page;
}

static inline PageId pages_next_mapping(const Pages *pages, PageId page) {
    return pages->traits != NULL ? pages->traits[page].next_mapping : page;
}

static inline bool pages_is_shared(const Pages *pages, PageId page) {
    return pages_next_mapping(pages, page) != page;
}

static inline bool pages_is_file_backed(const Pages *pages, PageId original) {
    return pages->traits != NULL && pages->traits[original].file_backed;
}

#define NO_PAGE UINT32_MAX

/* The mapping after `mapping` on a round that began at `first`, or NO_PAGE when it is over. */
static inline PageId pages_mapping_after(const Pages *pages, PageId mapping, PageId first) {
    PageId next = pages_next_mapping(pages, mapping);
    return next != first ? next : NO_PAGE;
}

#define EACH_MAPPING(mapping, pages, page)               \
    for (PageId(mapping) = (page); (mapping) != NO_PAGE; \
         (mapping) = pages_mapping_after(pages, mapping, page))

static inline void pages_move(Pages *pages, PageId page, Place place) {
    pages_disturb(pages, page);
    EACH_MAPPING(mapping, pages, page) {
        pages->places[mapping] = place;
    }
}
