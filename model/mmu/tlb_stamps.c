#include "model/mmu/tlb_stamps.h"

#include <stdlib.h>

#include "model/base/alloc.h"

void tlb_stamps_init(TlbStamps *stamps, uint32_t entry_count, unsigned bits) {
    *stamps = (TlbStamps){.entry_count = entry_count, .bits = bits};
    if (entry_count > 0) {
        stamps->stamps = NEW_ARRAY(uint64_t, entry_count);
        stamps->unwritten = NEW_ARRAY(uint64_t, bitset_words(entry_count));
    }
}

void tlb_stamps_release(TlbStamps *stamps) {
    free(stamps->stamps);
    free(stamps->unwritten);
}

void tlb_stamps_reset(TlbStamps *stamps) {
    for (uint32_t entry = 0; entry < stamps->entry_count; entry++) {
        stamps->stamps[entry] = 0;
        bitset_put(stamps->unwritten, entry, false);
    }
}

uint32_t tlb_stamps_frame(const Tlb *tlb, const MmuConfig *config, uint32_t entry) {
    uint64_t frame = tlb->leaves[entry].ppn >> (config->frame_shift - PAGE_SHIFT);
    return (uint32_t)(frame & low_mask(index_bits(config->tracker.entries)));
}

LeavingStamp tlb_stamps_leaving(const TlbStamps *stamps, const Tlb *tlb, const MmuConfig *config) {
    for (uint32_t word = 0; word < bitset_words(stamps->entry_count); word++) {
        uint64_t leaving = stamps->unwritten[word] & ~tlb->cam.valid[word];
        if (leaving != 0) {
            uint32_t entry = 64 * word + lowest_one(leaving);
            return (LeavingStamp){true, entry, tlb_stamps_frame(tlb, config, entry),
                                  stamps->stamps[entry]};
        }
    }
    return (LeavingStamp){0};
}

static void set_unwritten(TlbStamps *stamps, uint32_t entry, bool unwritten) {
    stamps->toggles += bitset_has(stamps->unwritten, entry) != unwritten;
    bitset_put(stamps->unwritten, entry, unwritten);
}

void tlb_stamps_clock(TlbStamps *stamps, const TlbStampsInputs *inputs, LeavingStamp leaving) {
    /* A victim's stamp is taken on the very clock that refills its entry. */
    if (inputs->take && !(inputs->use && inputs->entry == leaving.entry)) {
        set_unwritten(stamps, leaving.entry, false);
    }
    if (inputs->use) {
        set_unwritten(stamps, inputs->entry, inputs->tracked);
        stamps->toggles += count_ones(stamps->stamps[inputs->entry] ^ inputs->stamp);
        stamps->stamps[inputs->entry] = inputs->stamp;
    }
}

uint64_t tlb_stamps_state_bits(uint32_t entry_count, unsigned bits) {
    return (uint64_t)entry_count * (bits + 1);
}

void tlb_stamps_lay_out(const TlbStamps *stamps, StateLayout *layout) {
    uint32_t rows = stamps->entry_count;
    state_add(layout, (StateField){"stamp of entry", KEPT_IN(*stamps->stamps), .bits = stamps->bits,
                                   .rows = rows});
    state_add(layout,
              (StateField){"unwritten bit of entry", stamps->unwritten, .bits = 1, .rows = rows});
}
