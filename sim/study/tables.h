/* The tables of a study, for the terminal and the report alike. */
#pragma once

#include "sim/study/standings.h"

/* Each table uses some of it. */
typedef struct {
    Result row;
    Standing standing;
    const char *value_design, *remarks;
    double value_area, figure, stretch;
    bool value_extrapolated;
    bool chosen; /* the answer's choice, or the best design of a case */
} Line;

/* Free the lines. */
typedef struct {
    const Column *columns;
    Line *lines;
    size_t count;
} Table;

Table table_of_designs(const Result *rows, size_t count);
Table table_of_cases(const Study *study); /* with the best design and best value of each */
Table table_of_standings(const Standings *standings, bool all); /* or only the notable ones */
Table table_of_tlbs(const Study *study);
