/* The small changes that can be made to a Verilog file, and a copy of it that holds many at
 * once. In the copy each changed expression becomes `mutant_id == 7 ? changed : original`, with
 * the id read from the environment, so that one build serves every mutant.
 *
 * A mutant swaps an operator, drops an inversion or a term, flips a number's low bit, sticks a
 * condition, or makes a register hold. Where none of those applies, it flips the result's low
 * bit. Parameters, widths, loop bounds, case labels and plain wiring are not mutated. */
#pragma once

#include "tests/mutate/support/expressions.h"

#define MUTANT_VARIABLE "MMUSIM_MUTANT"
#define REACHED_VARIABLE "MMUSIM_MUTANT_REACHED" /* the copy sets it when the changed code runs */

typedef struct {
    Expression expression;
    size_t first, end; /* the tokens that are replaced */
    char *replacement;
    unsigned line;
    char *description; /* such as "ready_o = ... idle [[ && -> || ]] !flush ..." */
    unsigned id;       /* 0 leaves it out of the copy */
} Mutant;

typedef struct {
    const char *text; /* borrowed */
    Tokens tokens;
    Mutant *at;
    size_t count, capacity;
} Mutants;

Mutants mutants_find(const char *text);
void mutants_release(Mutants *mutants);

char *mutants_write_copy(const Mutants *mutants); /* allocated */
