/* The assignment problem by shortest augmenting paths, one row a call. */
#pragma once

#include <glib.h>

typedef struct {
  int size;
  const gint64 *costs; /* [row * size + column] */
  /* Once every row is added, cost - row_prices - column_prices is never negative, and the sum of
   * all prices is the least cost of an assignment. */
  gint64 *row_prices, *column_prices;
  int *row_of; /* by column */
  gint64 *distances;
  int *came_from;
  gboolean *reached;
} FpAssignment;

void fp_assignment_init(FpAssignment *assignment, const gint64 *costs, int size);
void fp_assignment_clear(FpAssignment *assignment);

/* Rows are added from 0 upwards. Returns the number of cells it looked at. */
gint64 fp_assignment_add_row(FpAssignment *assignment, int row);
