#include "fp-route.h"

#include <math.h>

/* A time for a piece is kept to the nanosecond. */
#define NANOSECONDS_A_MILLISECOND 1e6

FpRoute *fp_route_new(void) {
  FpRoute *route = g_new(FpRoute, 1);
  *route = (FpRoute){.steps = g_array_new(FALSE, FALSE, sizeof(FpStep)),
                     .alternatives = g_array_new(FALSE, FALSE, sizeof(FpAlternative)),
                     .next_step_id = 1};
  g_atomic_ref_count_init(&route->references);
  return route;
}

FpRoute *fp_route_copy(const FpRoute *route) {
  FpRoute *copy = fp_route_new();
  g_array_append_vals(copy->steps, route->steps->data, route->steps->len);
  g_array_append_vals(copy->alternatives, route->alternatives->data, route->alternatives->len);
  copy->next_step_id = route->next_step_id;
  for (int step = 0; step < fp_route_n_steps(copy); step++)
    fp_carried_ref(fp_route_step(copy, step)->carried);
  return copy;
}

FpRoute *fp_route_ref(const FpRoute *route) {
  FpRoute *shared = (FpRoute *)route;
  g_atomic_ref_count_inc(&shared->references);
  return shared;
}

void fp_route_unref(FpRoute *route) {
  if (!g_atomic_ref_count_dec(&route->references))
    return;

  for (int step = 0; step < fp_route_n_steps(route); step++)
    fp_carried_unref(fp_route_step(route, step)->carried);
  g_array_unref(route->steps);
  g_array_unref(route->alternatives);
  g_free(route);
}

static const FpAlternative *alternative_at(const FpRoute *route, guint index) {
  return &g_array_index(route->alternatives, FpAlternative, index);
}

double fp_round_piece_time(double milliseconds) {
  return round(milliseconds * NANOSECONDS_A_MILLISECOND) / NANOSECONDS_A_MILLISECOND;
}

int fp_route_find_step(const FpRoute *route, guint id) {
  /* Until a route is edited, its ids count its steps. */
  if (id >= 1 && id <= route->steps->len && fp_route_step(route, (int)id - 1)->id == id)
    return (int)id - 1;

  for (int step = 0; step < fp_route_n_steps(route); step++)
    if (fp_route_step(route, step)->id == id)
      return step;
  return -1;
}

int fp_route_find_number(const FpRoute *route, double number) {
  if (number <= 0)
    return -1;
  for (int step = 0; step < fp_route_n_steps(route); step++)
    if (fp_route_step(route, step)->number == number)
      return step;
  return -1;
}

int fp_route_find_stage(const FpRoute *route, int stage) {
  for (int step = 0; step < fp_route_n_steps(route); step++)
    for (int i = 0; i < fp_route_step(route, step)->n_alternatives; i++)
      if (fp_route_alternatives(route, step)[i].stage == stage)
        return step;
  return -1;
}

const FpAlternative *fp_route_alternative_for(const FpRoute *route, int step, int stage,
                                              int machine) {
  const FpAlternative *by_stage = NULL;
  for (int i = 0; i < fp_route_step(route, step)->n_alternatives; i++) {
    const FpAlternative *alternative = &fp_route_alternatives(route, step)[i];
    if (alternative->stage == stage && alternative->machine == machine)
      return alternative;
    if (alternative->stage == stage && alternative->machine == FP_ALL_MACHINES && !by_stage)
      by_stage = alternative;
  }
  return by_stage;
}

const FpAlternative *fp_route_alternative_or_first(const FpRoute *route, int step, int stage,
                                                   int machine) {
  const FpAlternative *listed = fp_route_alternative_for(route, step, stage, machine);
  return listed ? listed : fp_route_alternatives(route, step);
}

gboolean fp_route_fits_a_line(const FpRoute *route) {
  if (route->alternatives->len != route->steps->len)
    return FALSE;

  int reached = -1;
  for (int step = 0; step < fp_route_n_steps(route); step++) {
    const FpAlternative *only = alternative_at(route, step);
    if (only->stage <= reached || only->machine != FP_ALL_MACHINES ||
        fp_route_step(route, step)->wait > 0)
      return FALSE;
    reached = only->stage;
  }
  return TRUE;
}

gboolean fp_route_has_numbers(const FpRoute *route) {
  for (int step = 0; step < fp_route_n_steps(route); step++)
    if (fp_route_step(route, step)->number > 0)
      return TRUE;
  return FALSE;
}

char *fp_route_step_name(const FpRoute *route, int step) {
  const FpStep *named = fp_route_step(route, step);
  if (*fp_carried_label(named->carried))
    return g_strdup(named->carried->label);
  return g_strdup_printf("%d", named->number > 0 ? named->number : step + 1);
}

char *fp_route_format_numbers(const FpRoute *route) {
  GString *text = g_string_new(NULL);
  for (int step = 0; step < fp_route_n_steps(route); step++)
    g_string_append_printf(text, "%s%d", step > 0 ? " " : "", fp_route_step(route, step)->number);
  return g_string_free(text, FALSE);
}

gboolean fp_route_counts_pieces(const FpRoute *route) {
  for (guint i = 0; i < route->alternatives->len; i++)
    if (alternative_at(route, i)->per_piece)
      return TRUE;
  return FALSE;
}

gboolean fp_route_has_rates(const FpRoute *route) {
  for (guint i = 0; i < route->alternatives->len; i++)
    if (alternative_at(route, i)->per_piece || alternative_at(route, i)->setup > 0)
      return TRUE;
  return FALSE;
}

gboolean fp_route_has_cycles(const FpRoute *route) {
  for (guint i = 0; i < route->alternatives->len; i++)
    if (alternative_at(route, i)->cycle > 0)
      return TRUE;
  return FALSE;
}

gboolean fp_route_carries_columns(const FpRoute *route) {
  for (int step = 0; step < fp_route_n_steps(route); step++)
    if (fp_route_step(route, step)->carried)
      return TRUE;
  return FALSE;
}

gboolean fp_alternatives_equal(const FpAlternative *a, const FpAlternative *b) {
  return a->stage == b->stage && a->machine == b->machine && a->setup == b->setup &&
         a->time == b->time && a->per_piece == b->per_piece && a->cycle == b->cycle;
}

gboolean fp_route_steps_work_alike(const FpRoute *a, int a_step, const FpRoute *b, int b_step) {
  const FpStep *first = fp_route_step(a, a_step), *second = fp_route_step(b, b_step);
  if (first->n_alternatives != second->n_alternatives || first->wait != second->wait)
    return FALSE;

  for (int i = 0; i < first->n_alternatives; i++)
    if (!fp_alternatives_equal(&fp_route_alternatives(a, a_step)[i],
                               &fp_route_alternatives(b, b_step)[i]))
      return FALSE;
  return TRUE;
}

gboolean fp_route_equal(const FpRoute *a, const FpRoute *b) {
  if (a == b)
    return TRUE;
  if (a->steps->len != b->steps->len)
    return FALSE;

  for (int step = 0; step < fp_route_n_steps(a); step++) {
    const FpStep *first = fp_route_step(a, step), *second = fp_route_step(b, step);
    if (first->number != second->number || !fp_carried_equal(first->carried, second->carried) ||
        !fp_route_steps_work_alike(a, step, b, step))
      return FALSE;
  }
  return TRUE;
}

FpRoute *fp_route_with_stages(const FpRoute *route, const int *stages) {
  FpRoute *copy = NULL;
  for (guint i = 0; i < route->alternatives->len; i++) {
    int stage = alternative_at(route, i)->stage;
    if (stages[stage] == stage)
      continue;
    if (!copy)
      copy = fp_route_copy(route);
    g_array_index(copy->alternatives, FpAlternative, i).stage = stages[stage];
  }
  return copy ? copy : fp_route_ref(route);
}

/* Edits. */

/* The alternatives of the steps from @first on have moved by @distance. */
static void follow_alternatives(FpRoute *route, int first, int distance) {
  for (int step = first; step < fp_route_n_steps(route); step++)
    fp_route_step(route, step)->first_alternative += distance;
}

/* Inserts a step like @model, which says how many @alternatives there are. */
static void insert_whole_step(FpRoute *route, int step, FpStep model,
                              const FpAlternative *alternatives) {
  if (step < fp_route_n_steps(route))
    model.first_alternative = fp_route_step(route, step)->first_alternative;
  else
    model.first_alternative = (int)route->alternatives->len;

  g_array_insert_vals(route->alternatives, model.first_alternative, alternatives,
                      model.n_alternatives);
  g_array_insert_val(route->steps, step, model);
  follow_alternatives(route, step + 1, model.n_alternatives);
}

static void remove_whole_step(FpRoute *route, int step) {
  FpStep removed = *fp_route_step(route, step);
  g_array_remove_range(route->alternatives, removed.first_alternative, removed.n_alternatives);
  g_array_remove_index(route->steps, step);
  follow_alternatives(route, step, -removed.n_alternatives);
}

void fp_route_insert_step(FpRoute *route, int step, const FpAlternative *alternative) {
  insert_whole_step(route, step, (FpStep){.id = route->next_step_id, .n_alternatives = 1},
                    alternative);
  route->next_step_id++;
}

/* A GArray keeps its memory when it shrinks. */
static void reserve(GArray *array, int count) {
  guint length = array->len;
  g_array_set_size(array, length + count);
  g_array_set_size(array, length);
}

void fp_route_reserve(FpRoute *route, int n_steps) {
  reserve(route->steps, n_steps);
  reserve(route->alternatives, n_steps);
}

void fp_route_append_step(FpRoute *route, const FpAlternative *alternative) {
  FpStep step = {.id = route->next_step_id,
                 .first_alternative = (int)route->alternatives->len,
                 .n_alternatives = 1};
  g_array_append_val(route->steps, step);
  g_array_append_vals(route->alternatives, alternative, 1);
  route->next_step_id++;
}

int fp_route_append_copy(FpRoute *route, const FpRoute *source, int step, guint id) {
  FpStep copy = *fp_route_step(source, step);
  copy.id = id ? id : route->next_step_id;
  copy.carried = fp_carried_ref(copy.carried);
  route->next_step_id = MAX(route->next_step_id, copy.id + 1);

  int place = fp_route_n_steps(route);
  insert_whole_step(route, place, copy, fp_route_alternatives(source, step));
  return place;
}

void fp_route_set_carried(FpRoute *route, int step, const FpCarried *carried) {
  FpCarried *before = fp_route_step(route, step)->carried;
  fp_route_step(route, step)->carried = fp_carried_ref(carried);
  fp_carried_unref(before);
}

void fp_route_add_alternative(FpRoute *route, int step, const FpAlternative *alternative) {
  FpStep *at = fp_route_step(route, step);
  g_array_insert_vals(route->alternatives, at->first_alternative + at->n_alternatives, alternative,
                      1);
  at->n_alternatives++;
  follow_alternatives(route, step + 1, 1);
}

void fp_route_remove_alternative(FpRoute *route, int step, int alternative) {
  FpStep *at = fp_route_step(route, step);
  if (at->n_alternatives == 1) {
    fp_carried_unref(at->carried);
    remove_whole_step(route, step);
    return;
  }
  g_array_remove_index(route->alternatives, at->first_alternative + alternative);
  at->n_alternatives--;
  follow_alternatives(route, step + 1, -1);
}

void fp_route_move_step(FpRoute *route, int from, int to) {
  FpStep moved = *fp_route_step(route, from);
  g_autofree FpAlternative *alternatives =
      g_memdup2(fp_route_alternatives(route, from), moved.n_alternatives * sizeof(FpAlternative));
  remove_whole_step(route, from);
  insert_whole_step(route, to, moved, alternatives);
}

void fp_route_set_numbers(FpRoute *route, const char *numbers) {
  /* One word more than there are steps shows that there are too many. */
  g_auto(GStrv) words = g_strsplit(numbers, " ", fp_route_n_steps(route) + 1);
  if (g_strv_length(words) != route->steps->len)
    return;
  for (int step = 0; step < fp_route_n_steps(route); step++) {
    gint64 number = g_ascii_strtoll(words[step], NULL, 10);
    fp_route_step(route, step)->number = (int)CLAMP(number, 0, G_MAXINT);
  }
}

void fp_route_sort_by_stage(FpRoute *route) {
  for (int step = 1; step < fp_route_n_steps(route); step++) {
    int stage = fp_route_alternatives(route, step)->stage, place = step;
    while (place > 0 && fp_route_alternatives(route, place - 1)->stage > stage)
      place--;
    if (place < step)
      fp_route_move_step(route, step, place);
  }
}
