/* rtl/stamp_writer.v: the clock register and a write buffer of one stamp, for stamps that are
 * kept in memory. With store=memory each touch fills the buffer; with store=tlb each leaving
 * entry. Of two entries for one frame, the last to leave decides its stamp. A write that memory
 * refuses is lost. */
#pragma once

#include "model/mmu/stage.h"
#include "model/mmu/tlb_stamps.h"

typedef struct {
    uint64_t clock;
    bool full;
    uint32_t frame;
    uint64_t stamp; /* store=tlb only: otherwise the clock is the stamp */
    uint64_t toggles;
} StampWriter;

typedef struct {
    bool touch;
    bool no_entry; /* the touch has no TLB entry to wait in */
    uint32_t frame;
    bool clock_write;
    uint64_t value;
    LeavingStamp leaving;
    bool written; /* memory has taken the buffer's stamp */
} StampWriterInputs;

/* What a touch on this clock would stamp. */
static inline uint64_t stamp_writer_next(const StampWriter *writer, const UnitConfig *config) {
    return (writer->clock + 1) & low_mask(config->bits);
}

static inline bool stamp_writer_overflow(const StampWriter *writer, const UnitConfig *config) {
    return config->overflow == OVERFLOW_RENORM && writer->clock == low_mask(config->bits);
}

static inline uint64_t stamp_address(const MmuConfig *config, uint32_t frame) {
    return core_stamp_base(&config->core) + sizeof(uint64_t) * frame;
}

static inline StageRequest stamp_writer_request(const StampWriter *writer,
                                                const MmuConfig *config) {
    uint64_t stamp = config->tracker.store == STORE_TLB ? writer->stamp : writer->clock;
    return (StageRequest){.kind = MEM_WRITE,
                          .address = stamp_address(config, writer->frame),
                          .wdata = stamp,
                          .requester = BY_TRACKER};
}

void stamp_writer_clock(StampWriter *writer, const UnitConfig *config,
                        const StampWriterInputs *inputs);

/* A clock of a full writer with no input but `written`. */
static inline void stamp_writer_written(StampWriter *writer) {
    writer->full = false;
    writer->toggles++;
}

/* The module's state_o: clock, full, frame and, for store=tlb, stamp. */
uint64_t stamp_writer_state_bits(const UnitConfig *config);
void stamp_writer_lay_out(const StampWriter *writer, const UnitConfig *config, StateLayout *layout);
