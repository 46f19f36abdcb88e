/* Applies a grid's mapping to its columns. Nothing here guesses. */
#pragma once

#include "fp-grid.h"

/* Gives each column the role and the readings that the mapping has for it, and nothing that a
 * proposal has left on it. The mapping must have every column, in the grid's sequence. */
void fp_grid_apply_mapping(FpGrid *grid);

/* What follows from the roles: the column with each time's unit and base quantity, and the stage
 * of each setup. */
void fp_grid_link_columns(FpGrid *grid);

/* A new string: "Saw" for both "Saw setup" and "Saw run time". */
char *fp_column_stage_name(const FpColumn *column);
