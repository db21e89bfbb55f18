/* The cycle model of rtl/mmu.v, pin for pin. */
#pragma once

#include "model/mmu/config.h"
#include "model/mmu/pins.h"

typedef struct Mmu Mmu;

/* `config` must have passed mmu_config_check. The model starts as the RTL does after a clock with
 * rst_ni low. */
Mmu *mmu_create(const MmuConfig *config);
void mmu_destroy(Mmu *mmu);
void mmu_reset(Mmu *mmu);

/* The outputs before the rising edge. Those of the memory port depend on no input of that port. */
void mmu_outputs(const Mmu *mmu, const MmuInputs *inputs, MmuOutputs *outputs);

/* The rising edge. Note that zeroed inputs hold rst_n low. */
void mmu_clock(Mmu *mmu, const MmuInputs *inputs);

/* The replacement state of a TLB level or the tracker: its unit's state_o. Where time stamps are
 * not on chip, the tracker's is that of its stamp writer and then, for store=tlb, of the
 * first-level TLBs' stamps. `words` is zeroed, and is filled lowest bit first. */
uint64_t mmu_state_bits(const MmuConfig *config, UnitId id);
void mmu_lay_out(const Mmu *mmu, UnitId id, StateLayout *layout);
void mmu_pack_state(const Mmu *mmu, UnitId id, uint32_t *words);

/* Changes of those bits, and of the SRAM's, since the model was created. */
uint64_t mmu_toggles(const Mmu *mmu, UnitId id);

/* For display only; NULL where there is no unit. */
const Unit *mmu_unit(const Mmu *mmu, UnitId id);
