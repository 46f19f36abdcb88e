/* What the values of a column say about its role, in any language. Where the headings are unknown,
 * this is all that a proposal has. Each such role is marked as guessed, and is asked about. */
#pragma once

#include "fp-grid.h"

/* Whether the column has cells, and a heading that says nothing. */
gboolean fp_column_is_unknown(const FpColumn *column);
/* Whether most columns are like that. */
gboolean fp_grid_is_in_unknown_language(const FpGrid *grid);

/* Whether its values are like those of @role. The roles that the grid has so far count too. */
gboolean fp_column_has_values_of(const FpGrid *grid, const FpColumn *column, FpRole role);

/* Before the layout is decided: heads the columns of a list of operations as its jobs, steps and
 * machines. Returns whether it is such a list. */
gboolean fp_head_operations_by_values(FpGrid *grid);

/* Once a list has its jobs and its times: proposes the quantity, the due date and the progress. */
void fp_propose_facts_by_values(FpGrid *grid);

/* In a table of bookings: finds the columns that have the machines and the steps of @plan. */
void fp_find_places_of_bookings(FpGrid *grid, const FpPlan *plan);
