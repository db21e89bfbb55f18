#include "sim/cost/pricing/tiling.h"

#include <math.h>
#include <stdlib.h>

#include "model/base/alloc.h"
#include "sim/output/result.h"

static uint64_t covering(uint64_t whole, uint64_t part) {
    return (whole + part - 1) / part;
}

/* `share` is the part of the accesses that they serve. */
static void add_macros(Tiling *strip, const Macro *macro, uint64_t count, double share) {
    if (count > 0) {
        strip->banks += count;
        strip->whole.area += (double)count * macro->area;
        strip->whole.leakage += (double)count * macro->leakage;
        strip->whole.access_ns = greater(strip->whole.access_ns, macro->access_ns);
        strip->whole.access_pj += share * macro->access_pj;
    }
}

static Tiling strip_of(uint64_t words, const Macro *bulk, const Macro *tail) {
    uint64_t rest = words % bulk->words;
    double share = (double)rest / (double)words;
    Tiling strip = {.whole.width = bulk->width < tail->width ? bulk->width : tail->width};
    add_macros(&strip, bulk, words / bulk->words, 1 - share);
    add_macros(&strip, tail, covering(rest, tail->words), share);
    return strip;
}

static Tiling side_by_side(Tiling one, Tiling other) {
    one.banks = one.banks > other.banks ? one.banks : other.banks;
    one.whole.area += other.whole.area;
    one.whole.leakage += other.whole.leakage;
    one.whole.access_ns = greater(one.whole.access_ns, other.whole.access_ns);
    one.whole.access_pj += other.whole.access_pj;
    return one;
}

static Tiling cheapest(uint64_t words, uint64_t width, const Macro *macros, size_t count) {
    Tiling *best = NEW_ARRAY(Tiling, width + 1); /* for each number of bits */
    for (uint64_t bits = 1; bits <= width; bits++) {
        for (size_t pair = 0; pair < count * count; pair++) {
            Tiling strip = strip_of(words, &macros[pair / count], &macros[pair % count]);
            uint64_t left = bits > strip.whole.width ? bits - strip.whole.width : 0;
            Tiling tiling = side_by_side(best[left], strip);
            if (pair == 0 || tiling.whole.area < best[bits].whole.area) {
                best[bits] = tiling;
            }
        }
    }
    Tiling tiling = best[width];
    free(best);
    return tiling;
}

Tiling tile_memory(uint64_t words, uint64_t width, const Macros *macros, GateUnits gate) {
    if (macros->count > 0) {
        return cheapest(words, width, macros->items, macros->count);
    }
    uint64_t strip = covering(width, covering(width, ESTIMATED_WIDTH));
    uint64_t deepest = ESTIMATED_WORDS / covering(strip * ESTIMATED_WORDS, ESTIMATED_BITS);
    Macro macro = macro_estimate(covering(words, covering(words, deepest)), strip, gate);
    return cheapest(words, width, &macro, 1);
}
