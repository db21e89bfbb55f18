/* rtl/paging_mode.v: satp.MODE is Bare, or a walk of 3 levels or more. No address fits any
 * other. A Bare request is answered on the same clock and leaves the TLBs alone; the tracker is
 * touched as by an entry larger than a frame. A change of mode needs no fence unless an ASID is
 * reused. */
#pragma once

#include "model/mmu/pte.h"

typedef struct {
    bool bare;
    uint8_t levels;
    bool fits; /* the address is canonical, or in Bare a physical one */
} ModeOutputs;

static inline ModeOutputs paging_mode(PagingMode widest, uint64_t satp_mode, uint64_t vaddr) {
    if (satp_mode >= SATP_SV39 && satp_mode <= SATP_SV39 + widest) {
        PagingMode mode = (PagingMode)(satp_mode - SATP_SV39);
        return (ModeOutputs){false, (uint8_t)mode_levels(mode), vaddr_is_canonical(mode, vaddr)};
    }
    bool bare = satp_mode == SATP_BARE;
    return (ModeOutputs){bare, (uint8_t)mode_levels(widest),
                         bare && vaddr >> (PAGE_SHIFT + PPN_BITS) == 0};
}
