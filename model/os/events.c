/* What a trace can say besides references: sharing, locking and mapping files.
 *
 * The mappings of a shared page have one frame, are mapped and unmapped together, and count
 * against the process that the others were joined to. A lock reads its page in as a prepage, not
 * a fault, and locks do not nest. An unlocked page is new to the policy. */
#include <inttypes.h>

#include "model/os/free_frames.h"
#include "model/os/huge_pages.h"
#include "model/os/pager.h"

static bool refuse(const Pager *pager, PageId page, const char *cause, Error *error) {
    const PageDirectory *directory = pager->inputs->directory;
    PageName name = directory->pages[page];
    return FAIL(error, STATUS_INPUT,
                "after %" PRIu64 " references: page %#" PRIx64 " of process %" PRIu64 " %s",
                pager->time, name.number, directory->process_labels[name.process], cause);
}

static bool share(Pager *pager, PageId page, PageId target, Error *error) {
    Pages *pages = &pager->pages;
    if (pages_original(pages, page) == pages_original(pages, target)) {
        return true;
    }
    if (pages_is_shared(pages, page)) {
        return refuse(pager, page, "is shared already, so it cannot join another page", error);
    }
    if (pages->places[page] != PLACE_UNTOUCHED) {
        return refuse(pager, page, "has been used, so it cannot become a mapping of another page",
                      error);
    }
    huge_forbid(pager, page);
    huge_forbid(pager, target);
    pages_share(pages, page, target);
    Place place = pages->places[page];
    return !place_is_mapped(place) ||
           pager->hardware->kind->map(pager->hardware, page, place_frame(place),
                                      (Mapping){.reason = MAP_ALIAS}, error);
}

static bool map_file(Pager *pager, PageId page, Error *error) {
    Pages *pages = &pager->pages;
    if (pages->places[page] != PLACE_UNTOUCHED &&
        !pages_is_file_backed(pages, pages_original(pages, page))) {
        return refuse(pager, page, "has been used, so it cannot be mapped from a file", error);
    }
    huge_forbid(pager, page);
    pages_back_with_file(pages, page);
    return true;
}

static bool lock(Pager *pager, PageId page, Error *error) {
    if (!pager_prepage(pager, page, error)) {
        return false;
    }
    Frame frame = place_frame(pager->pages.places[page]);
    if (pager->frames[frame].state == FRAME_HELD) {
        pager_withdraw(pager, frame, REMOVED_WITHDRAWN);
        pager->frames[frame].state = FRAME_LOCKED;
        pager->locked++;
    }
    free_frames_run_daemon(pager);
    return true;
}

static void unlock(Pager *pager, PageId page) {
    Place place = pager->pages.places[page];
    if (place_is_mapped(place) && pager->frames[place_frame(place)].state == FRAME_LOCKED) {
        pager->locked--;
        pager_hand_over(pager, place_frame(place), false);
    }
}

bool pager_apply_event(Pager *pager, const PagingEvent *event, Error *error) {
    switch (event->kind) {
    case EVENT_SHARE:
        return share(pager, event->page, event->target, error);
    case EVENT_MAP_FILE:
        return map_file(pager, event->page, error);
    case EVENT_LOCK:
        return lock(pager, event->page, error);
    case EVENT_UNLOCK:
        unlock(pager, event->page);
        break;
    case EVENT_DROPPED: /* the driver's */
    case EVENT_WINDOW:
    case EVENT_NONE:
        break;
    }
    return true;
}
