/* The ports of rtl/mmu.v, but for clk_i. Glue, comparison and waveforms follow from these lists,
 * whose rows are X(field, port, bits). docs/hardware.md gives their timing. */
#pragma once

#include <stdint.h>

#include "model/design/unit_id.h"

/* The inputs:
 *   rst_n               synchronous reset, active low
 *   satp_ppn, _asid     the top page table, and the address space; bits above AsidBits are ignored
 *   user, sum, mxr      the access is from U-mode; the two bits of sstatus
 *   req_valid, _vaddr   a request, and its virtual address
 *   req_kind            0 load, 1 store, 2 fetch
 *   req_tick            bit u ticks unit u (a UnitId), if the request succeeds
 *   fence_valid         SFENCE.VMA
 *   fence_by_vaddr      rs1 is not x0, and is fence_vaddr; if not canonical, it removes nothing
 *   fence_by_asid       rs2 is not x0, and is fence_asid; global entries stay
 *   mem_ready, _rdata   memory replies, with the word that it found
 *   mem_error           it refuses the access
 *   mem_conflict        a swap did not find mem_expected, and stored nothing
 *   reg_valid, _write   a register access, and whether it writes reg_wdata
 *   reg_unit, _name     a UnitId, and a RegisterName of registers.h
 *   reg_index           the frame or entry meant; for a probe, the ASID
 *   satp_mode           with RuntimeMode: 0 Bare, 8 Sv39, 9 Sv48, 10 Sv57, up to Levels
 *   req_kill            with Killable: withdraws the request, which gets no response */
#define MMU_INPUT_PINS(X)                  \
    X(rst_n, rst_ni, 1)                    \
    X(satp_ppn, satp_ppn_i, 44)            \
    X(satp_asid, satp_asid_i, 16)          \
    X(user, user_i, 1)                     \
    X(sum, sum_i, 1)                       \
    X(mxr, mxr_i, 1)                       \
    X(req_valid, req_valid_i, 1)           \
    X(req_vaddr, req_vaddr_i, 64)          \
    X(req_kind, req_kind_i, 2)             \
    X(req_tick, req_tick_i, 4)             \
    X(fence_valid, fence_valid_i, 1)       \
    X(fence_by_vaddr, fence_by_vaddr_i, 1) \
    X(fence_by_asid, fence_by_asid_i, 1)   \
    X(fence_vaddr, fence_vaddr_i, 64)      \
    X(fence_asid, fence_asid_i, 16)        \
    X(mem_ready, mem_ready_i, 1)           \
    X(mem_rdata, mem_rdata_i, 64)          \
    X(mem_error, mem_error_i, 1)           \
    X(mem_conflict, mem_conflict_i, 1)     \
    X(reg_valid, reg_valid_i, 1)           \
    X(reg_write, reg_write_i, 1)           \
    X(reg_unit, reg_unit_i, 2)             \
    X(reg_name, reg_name_i, 3)             \
    X(reg_index, reg_index_i, 32)          \
    X(reg_wdata, reg_wdata_i, 64)          \
    X(satp_mode, satp_mode_i, 4)           \
    X(req_kill, req_kill_i, 1)

/* What a core and its memory connect to:
 *   resp_valid, _paddr  the response, and its physical address
 *   resp_fault          a Fault
 *   busy                a miss or a fence is in progress, a stamp is on its way to memory, or a
 *                       touch is stalled
 *   mem_valid, _op      an access, and its MemOp
 *   mem_addr, _wdata    the physical address of an aligned word, and what to store there
 *   mem_expected        what a swap must find
 *   reg_ready, _rdata   a register access ends, with what it read
 *   overflow            bit u: unit u's clock register is full, or the tracker's log is
 *   resp_cause          with ReportsCause: the code for scause
 *   resp_level          with it too: the page's size, 0 for 4K, 1 for 2M and so on */
#define MMU_FUNCTION_PINS(X)            \
    X(resp_valid, resp_valid_o, 1)      \
    X(resp_fault, resp_fault_o, 2)      \
    X(resp_paddr, resp_paddr_o, 56)     \
    X(busy, busy_o, 1)                  \
    X(mem_valid, mem_valid_o, 1)        \
    X(mem_op, mem_op_o, 2)              \
    X(mem_addr, mem_addr_o, 56)         \
    X(mem_wdata, mem_wdata_o, 64)       \
    X(mem_expected, mem_expected_o, 64) \
    X(reg_ready, reg_ready_o, 1)        \
    X(reg_rdata, reg_rdata_o, 64)       \
    X(overflow, overflow_o, 4)          \
    X(resp_cause, resp_cause_o, 4)      \
    X(resp_level, resp_level_o, 3)

/* Those of the pins above that an instance may leave out, and that older RTL lacks. */
#define MMU_CORE_PORTS "satp_mode_i req_kill_i resp_cause_o resp_level_o"

/* For counters and waveforms. Synthesis may leave them unconnected.
 *   state               an MmuState
 *   tlb_hit, _miss      the outcome of a lookup in the first level; l2tlb_* in the second
 *   evict               a TLB entry is evicted
 *   way                 the way that is hit, evicted or filled
 *   walk_start          a walk begins; with walk_cache_hit, below the root
 *   walk_level          of the PTE that the walker is at; 0 holds the 4K leaves
 *   frame_touch, frame  a translation touches this frame of the tracker */
#define MMU_EVENT_PINS(X)                  \
    X(state, state_o, 3)                   \
    X(tlb_hit, tlb_hit_o, 1)               \
    X(tlb_miss, tlb_miss_o, 1)             \
    X(l2tlb_hit, l2tlb_hit_o, 1)           \
    X(l2tlb_miss, l2tlb_miss_o, 1)         \
    X(evict, evict_o, 1)                   \
    X(way, way_o, 16)                      \
    X(walk_start, walk_start_o, 1)         \
    X(walk_cache_hit, walk_cache_hit_o, 1) \
    X(walk_level, walk_level_o, 3)         \
    X(frame_touch, frame_touch_o, 1)       \
    X(frame, frame_o, 26)                  \
    MMU_SRAM_PINS(X)

/* The ports of the tracker's SRAM, which are compared in place of its words. sram_rdata shows
 * only on the clock after a read. RTL without an SRAM need not have these. */
#define MMU_SRAM_PINS(X)                \
    X(sram_enable, sram_enable_o, 1)    \
    X(sram_write, sram_write_o, 1)      \
    X(sram_address, sram_address_o, 27) \
    X(sram_wdata, sram_wdata_o, 64)     \
    X(sram_rdata, sram_rdata_o, 64)

#define MMU_OUTPUT_PINS(X) MMU_FUNCTION_PINS(X) MMU_EVENT_PINS(X)

/* Replacement state, as X(UnitId, port). A port is mmu_state_bits() wide, or one zero bit where
 * that is 0, and holds what mmu_pack_state() packs. Synthesis leaves these unconnected. */
#define MMU_STATE_PINS(X)                \
    X(UNIT_TRACKER, tracker_state_o)     \
    X(UNIT_ITLB, itlb_state_o)           \
    X(UNIT_DTLB, dtlb_state_o)           \
    X(UNIT_L2TLB, l2tlb_state_o)         \
    X(UNIT_ITLB_HUGE, itlb_huge_state_o) \
    X(UNIT_DTLB_HUGE, dtlb_huge_state_o)

#define MMU_PIN_FIELD(field, port, bits) uint64_t field;

typedef struct MmuInputs {
    MMU_INPUT_PINS(MMU_PIN_FIELD)
} MmuInputs;

/* Every output is defined on every clock: 0 when it has nothing to say. */
typedef struct MmuOutputs {
    MMU_OUTPUT_PINS(MMU_PIN_FIELD)
} MmuOutputs;

typedef enum {
    STATE_LOOKUP,
    STATE_L2_LOOKUP,
    STATE_WALK,
    STATE_L2_EVICT,
    STATE_L2_FILL,
    STATE_EVICT,
    STATE_FILL,
} MmuState;

enum { SATP_BARE = 0, SATP_SV39 = 8 }; /* Sv48 and Sv57 follow */

typedef enum { FAULT_NONE, FAULT_PAGE, FAULT_ACCESS } Fault;

/* A swap stores mem_wdata only if the word still equals mem_expected; if not, mem_conflict. */
typedef enum { MEM_READ, MEM_SWAP, MEM_WRITE } MemOp;

/* X(port, the names of its values from 0 up), for text_choice_at. */
#define MMU_NAMED_PINS(X)                                           \
    X(state_o, "LOOKUP|L2_LOOKUP|WALK|L2_EVICT|L2_FILL|EVICT|FILL") \
    X(req_kind_i, "load|store|fetch")                               \
    X(resp_fault_o, "none|page_fault|access_fault")                 \
    X(mem_op_o, "read|swap|write")                                  \
    X(reg_unit_i, "tracker|itlb|dtlb|l2tlb")                        \
    X(reg_name_i, "victim|fill|touch|invalidate|value|clock|probe")
