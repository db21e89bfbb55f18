/* What a user may ask of lru-list. It is no replace_unit: its twin is model/mmu/list_tracker.h. */
#include "model/design/config.h"
#include "model/replace/unit.h"

const Parameter lru_list_parameters[] = {
    {"store", PARAMETER_CHOICE, "sram", 0, 0, "sram|memory", "where the links are kept"},
    {"queue", PARAMETER_COUNT, "8", 1, MAX_TOUCH_QUEUE, NULL, "touches that can wait for the list"},
    {"full", PARAMETER_CHOICE, "stall", 0, 0, "stall|drop",
     "a touch that finds the queue full holds up the MMU, or is lost"},
    {"feed", PARAMETER_CHOICE, "all", 0, 0, "all|miss",
     "the list sees every reference, or only fills of the last TLB level"},
    {0},
};

const UnitKind lru_list_unit = {
    .name = "lru-list",
    .parameters = lru_list_parameters,
    .exact_lru = true,
    .max_entries = MAX_FRAMES,
    .max_rtl_entries = MAX_FRAMES,
};
