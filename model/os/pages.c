#include "model/os/pages.h"

#include <stdlib.h>

#include "model/base/alloc.h"

/* Gives the pages from `first` on their traits: private, and backed by swap. */
static void add_traits(Pages *pages, size_t first) {
    pages->traits =
        alloc_grow(pages->traits, &pages->trait_capacity, pages->count, sizeof(PageTraits));
    for (PageId page = (PageId)first; page < pages->count; page++) {
        pages->traits[page] = (PageTraits){.original = page, .next_mapping = page};
    }
}

void pages_keep_quiet(Pages *pages, bool with_places) {
    size_t *capacity = &pages->quiet_capacity;
    if (with_places) {
        pages->quiet_places =
            alloc_grow(pages->quiet_places, capacity, pages->count, sizeof(QuietPlaces));
    } else {
        pages->quiet = alloc_grow(pages->quiet, capacity, pages->count, sizeof(PageFlags));
    }
}

void pages_grow(Pages *pages, size_t count) {
    size_t known = pages->count;
    if (count <= known) {
        return;
    }
    pages->places = alloc_grow(pages->places, &pages->capacity, count, sizeof(Place));
    pages->count = count;
    if (pages->traits != NULL) {
        add_traits(pages, known);
    }
    if (pages->quiet_capacity > 0) {
        pages_keep_quiet(pages, pages->quiet_places != NULL);
    }
}

void pages_release(Pages *pages) {
    free(pages->places);
    free(pages->traits);
    free(pages->shadows);
    free(pages->quiet);
    free(pages->quiet_places);
}

static PageTraits *traits_of(Pages *pages, PageId page) {
    if (pages->traits == NULL) {
        add_traits(pages, 0);
    }
    return &pages->traits[page];
}

void pages_share(Pages *pages, PageId page, PageId target) {
    PageTraits *joined = traits_of(pages, target);
    pages->traits[page] =
        (PageTraits){.original = joined->original, .next_mapping = joined->next_mapping};
    joined->next_mapping = page;
    pages->places[page] = pages->places[target];
}

void pages_back_with_file(Pages *pages, PageId page) {
    traits_of(pages, pages_original(pages, page))->file_backed = true;
}
