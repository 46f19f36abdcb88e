#include "fp-assignment.h"

/* The column numbered `size` is imaginary: it holds the row being added. */
void fp_assignment_init(FpAssignment *assignment, const gint64 *costs, int size) {
  *assignment = (FpAssignment){size,
                               costs,
                               g_new0(gint64, size),
                               g_new0(gint64, size + 1),
                               g_new(int, size + 1),
                               g_new(gint64, size + 1),
                               g_new(int, size + 1),
                               g_new(gboolean, size + 1)};
  for (int column = 0; column <= size; column++)
    assignment->row_of[column] = -1;
}

void fp_assignment_clear(FpAssignment *assignment) {
  g_free(assignment->row_prices);
  g_free(assignment->column_prices);
  g_free(assignment->row_of);
  g_free(assignment->distances);
  g_free(assignment->came_from);
  g_free(assignment->reached);
}

/* One step of Dijkstra's search, from the row that holds @from. Returns the nearest column. */
static int reach_nearest(FpAssignment *self, int from) {
  int row = self->row_of[from], nearest = 0;
  const gint64 *costs = self->costs + (gsize)row * self->size;
  gint64 offset = self->distances[from] - self->row_prices[row], least = G_MAXINT64;
  self->reached[from] = TRUE;
  for (int column = 0; column < self->size; column++) {
    if (self->reached[column])
      continue;
    gint64 distance = offset + costs[column] - self->column_prices[column];
    if (distance < self->distances[column]) {
      self->distances[column] = distance;
      self->came_from[column] = from;
    }
    if (self->distances[column] < least) {
      least = self->distances[column];
      nearest = column;
    }
  }
  return nearest;
}

gint64 fp_assignment_add_row(FpAssignment *assignment, int row) {
  int size = assignment->size, column = size;
  gint64 looked_at = 0;
  for (int i = 0; i <= size; i++) {
    assignment->distances[i] = i == size ? 0 : G_MAXINT64;
    assignment->reached[i] = FALSE;
  }
  for (assignment->row_of[size] = row; assignment->row_of[column] >= 0; looked_at += size)
    column = reach_nearest(assignment, column);
  for (int i = 0; i <= size; i++)
    if (assignment->reached[i]) {
      gint64 slack = assignment->distances[column] - assignment->distances[i];
      assignment->row_prices[assignment->row_of[i]] += slack;
      assignment->column_prices[i] -= slack;
    }
  for (; column != size; column = assignment->came_from[column])
    assignment->row_of[column] = assignment->row_of[assignment->came_from[column]];
  return looked_at;
}
