/* The columns that a proposal may still give a role to. */
#pragma once

#include "fp-grid.h"

/* Whether its role comes from the planner or from a saved mapping. */
static inline gboolean fp_column_is_mapped(const FpColumn *column) {
  return column->origin != FP_ORIGIN_PROPOSAL;
}

/* Columns start out ignored; these have not been looked at yet. */
static inline gboolean fp_column_is_open(const FpColumn *column) {
  return !fp_column_is_mapped(column) && !column->is_left_out && column->role == FP_ROLE_IGNORE;
}

/* Whether it has cells, and the proposal has found no use for them. */
static inline gboolean fp_column_is_spare(const FpColumn *column) {
  return !fp_column_is_mapped(column) && !column->is_left_out && column->n_filled > 0 &&
         !fp_role_affects_the_plan(column->role);
}

/* Whether no column has @role, and one may get it. */
static inline gboolean fp_grid_lacks(const FpGrid *grid, FpRole role) {
  return !fp_grid_find_role(grid, role) && !fp_mapping_leaves_vacant(grid->mapping, role);
}

/* Whether there are quantities for times of one piece. Those for routes come with the orders. */
static inline gboolean fp_grid_has_quantities(const FpGrid *grid) {
  return grid->mapping->kind == FP_IMPORT_ROUTES || fp_grid_find_role(grid, FP_ROLE_QUANTITY);
}

/* Whether a mapping has said which columns have @role, or that none has. */
gboolean fp_grid_is_settled(const FpGrid *grid, FpRole role);

/* Whether it has so many columns without a use that a number may be anything. */
gboolean fp_grid_is_wide(const FpGrid *grid);

/* The first column whose heading has that meaning, or NULL. */
FpColumn *fp_grid_find_word(const FpGrid *grid, FpWord word);

/* Gives @role to the first open column that @suits, if the grid lacks it. */
void fp_grid_offer_role(FpGrid *grid, FpRole role, gboolean (*suits)(const FpColumn *column));

/* Keeps @column from getting any role, for a @reason that has a %s for its name. */
void fp_column_leave_out(const FpGrid *grid, FpColumn *column, const char *reason);
