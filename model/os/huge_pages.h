/* 2M pages among the 4K ones.
 *
 * A huge page takes 512 aligned frames, and as many slots. Its frames are reserved until the
 * program uses them, and only then does the policy hold them, each as a page of its own. The
 * hardware has one R and one M for them all, so the kernel copies a bit to every page before it
 * clears it for one.
 *
 * A promotion copies the resident pages and reads or zeroes the rest, with a transfer for each
 * 4K. A region with a shared or file-backed page stays small. To evict one page the huge page is
 * split, which writes a PTE for each used page and is charged 512 scans. */
#pragma once

#include "model/os/pager.h"

typedef struct HugePage {
    HugeLeaf leaf;
    uint8_t copied_bits[HUGE_FRAMES]; /* PageBits that a page has besides the leaf's */
    unsigned shown_bits;              /* those of the leaf that the policy knows of */
} HugePage;

/* The one that maps the page, or NULL. */
static inline HugePage *huge_page_of(const Pager *pager, PageId page) {
    return pager->huge_pages > 0 ? region_of(&pager->regions, page)->huge : NULL;
}

/* At a fault on the page: makes its region a huge page, if it is due and there is room. */
bool huge_promote_if_due(Pager *pager, PageId page, MapReason reason, Error *error);

/* Gives an absent page of a huge page its frame. That frame's slot becomes free. */
Frame huge_claim(Pager *pager, PageId page, MapReason reason);

/* If the page is in a huge page: maps its used pages one by one, and frees the other frames. */
void huge_split(Pager *pager, PageId page);
/* Splits huge pages of the partition until it has a free slot, or none is left. */
void huge_split_for_room(Partition *partition);
/* The page will be shared or mapped from a file. */
void huge_forbid(Pager *pager, PageId page);

/* Before a bit of the leaf is cleared for the sake of this frame. */
void huge_copy_bit(const Pager *pager, HugePage *huge, Frame frame, PageBit bit);
/* After an access: tells the policy of every page that has gained a bit with the leaf. */
void huge_show_bits(const Pager *pager, HugePage *huge);
