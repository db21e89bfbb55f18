/* Fast paths. A unit gets one by declaring in its UnitKind the property that the path rests on.
 * Each leaves the same state and toggles as clocking does. */
#pragma once

#include "model/replace/unit.h"

/* For `stamps_each_use` and `flops_per_pair`. Either may decline, by returning false. */
bool stamps_touch_run(Unit *unit, const UnitPlace *places, size_t count);
bool pair_order_touch_run(Unit *unit, const UnitPlace *places, size_t count);

/* For `touches_once`. */
void fresh_touch_run(Unit *unit, const UnitPlace *places, size_t count);

/* For `evicts_lowest_key`. */
uint32_t indexed_search(Unit *unit, uint32_t set, uint32_t *cycles);
