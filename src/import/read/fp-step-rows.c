#include "fp-step-rows.h"

static int compare_rows(gconstpointer first, gconstpointer second) {
  const FpStepRow *a = first, *b = second;
  if (a->owner != b->owner)
    return a->owner - b->owner;
  return (a->number > b->number) - (a->number < b->number);
}

/* g_array_sort() is stable. */
void fp_step_rows_sort(GArray *rows) {
  g_array_sort(rows, compare_rows);
}

int fp_step_rows_of_owner(const GArray *rows, guint first) {
  const FpStepRow *all = (const FpStepRow *)rows->data;
  guint end = first;
  while (end < rows->len && all[end].owner == all[first].owner)
    end++;
  return (int)(end - first);
}

/* A time for the job beside a time for a piece can only be kept as setup. */
static FpAlternative as_per_piece(FpAlternative alternative) {
  if (!alternative.per_piece) {
    alternative.setup += (FpTime)alternative.time;
    alternative.time = 0;
  }
  alternative.per_piece = TRUE;
  return alternative;
}

void fp_alternative_add(FpAlternative *sum, const FpAlternative *more) {
  FpAlternative added = *more;
  if (sum->per_piece != added.per_piece) {
    *sum = as_per_piece(*sum);
    added = as_per_piece(added);
  }
  if (sum->time == 0 || (added.time > 0 && added.cycle != sum->cycle))
    sum->cycle = sum->time == 0 ? added.cycle : 0;
  sum->setup = MIN(sum->setup + added.setup, FP_MAX_DURATION);
  sum->time = MIN(sum->time + added.time, (double)FP_MAX_DURATION);
  if (sum->per_piece)
    sum->time = fp_round_piece_time(sum->time);
}

static FpAlternative *same_machine_in(FpRoute *route, int step, const FpAlternative *wanted) {
  for (int i = 0; i < fp_route_step(route, step)->n_alternatives; i++) {
    FpAlternative *alternative = &fp_route_alternatives(route, step)[i];
    if (alternative->stage == wanted->stage && alternative->machine == wanted->machine)
      return alternative;
  }
  return NULL;
}

/* Rows of one step on one machine are bookings that add up. */
static void join_step(FpRoute *route, int step, const FpStepRow *row) {
  FpAlternative *same = same_machine_in(route, step, &row->alternative);
  if (same)
    fp_alternative_add(same, &row->alternative);
  else
    fp_route_add_alternative(route, step, &row->alternative);
  fp_route_step(route, step)->wait = MAX(fp_route_step(route, step)->wait, row->wait);
}

static gboolean is_same_step(const FpStepRow *a, const FpStepRow *b) {
  return a->row == b->row || (a->numbered && b->numbered && a->number == b->number);
}

/* 0 if it has none that a step can keep. */
static int whole_number_of(const FpStepRow *row) {
  gboolean fits = row->numbered && row->number >= 1 && row->number <= G_MAXINT;
  return fits && row->number == (int)row->number ? (int)row->number : 0;
}

int fp_step_rows_build(FpStepRow *rows, int count, FpRoute *route) {
  const FpStepRow *opening = NULL; /* the row that began the last step */
  for (FpStepRow *row = rows; row < rows + count; row++) {
    int last = fp_route_n_steps(route) - 1;
    if (opening && row->only_waits) {
      FpStep *step = fp_route_step(route, last);
      step->wait = MIN(step->wait + row->wait, FP_MAX_DURATION);
    } else if (opening && is_same_step(opening, row)) {
      join_step(route, last, row);
      row->step_id = fp_route_step(route, last)->id;
    } else {
      fp_route_append_step(route, &row->alternative);
      fp_route_step(route, last + 1)->wait = row->wait;
      fp_route_step(route, last + 1)->number = whole_number_of(row);
      fp_route_set_carried(route, last + 1, row->carried);
      row->step_id = fp_route_step(route, last + 1)->id;
      opening = row;
    }
  }

  int n_with_choice = 0;
  for (int step = 0; step < fp_route_n_steps(route); step++)
    n_with_choice += fp_route_step(route, step)->n_alternatives > 1;
  return n_with_choice;
}
