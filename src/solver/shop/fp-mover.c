#include "fp-mover.h"

#define MOST_MACHINES_TRIED 3
#define MOST_STEPS_FOLLOWING 12

typedef struct {
  FpGap gap;
  FpTime start;
  double harm;
} Offer;

/* Gaps. */

FpGap fp_mover_gap_behind(const FpMover *self, int moved, int machine, int before) {
  if (before == moved)
    before = self->entries[moved].before;
  int behind = before == FP_NOBODY ? self->table->firsts[machine] : self->entries[before].behind;
  return (FpGap){machine, before, behind == moved ? self->entries[moved].behind : behind};
}

gboolean fp_mover_step_on(const FpMover *self, int moved, FpGap *gap, int direction) {
  int passed = direction > 0 ? gap->behind : gap->before;
  if (passed == FP_NOBODY)
    return FALSE;
  *gap = fp_mover_gap_behind(self, moved, gap->machine,
                             direction > 0 ? passed : self->entries[passed].before);
  self->table->work += 3;
  return TRUE;
}

static FpTime middle_of(const FpMover *self, int operation) {
  return (self->entries[operation].start + self->entries[operation].end) / 2;
}

FpGap fp_mover_gap_at(const FpMover *self, int moved, int machine, FpTime time) {
  int near = machine == self->entries[moved].machine
                 ? moved
                 : fp_timetable_near(self->table, machine, time);
  FpGap gap = fp_mover_gap_behind(self, moved, machine, near);
  while (gap.before != FP_NOBODY && middle_of(self, gap.before) > time)
    fp_mover_step_on(self, moved, &gap, -1);
  while (gap.behind != FP_NOBODY && middle_of(self, gap.behind) < time)
    fp_mover_step_on(self, moved, &gap, 1);
  return gap;
}

static FpTime changeover_between(const FpMover *self, int machine, int first, int second) {
  const FpShop *shop = self->table->shop;
  if (!shop->has_changeovers || second == FP_NOBODY)
    return 0;
  int family = first == FP_NOBODY ? shop->initial[machine].family : self->entries[first].family;
  return fp_shop_changeover(shop, shop->machines[machine].stage, family,
                            self->entries[second].family);
}

FpTime fp_mover_opening(const FpMover *self, int moved, FpGap gap) {
  FpTime free = gap.before == FP_NOBODY ? self->table->shop->initial[gap.machine].free
                                        : self->entries[gap.before].end;
  return free + changeover_between(self, gap.machine, gap.before, moved);
}

/* By when @moved should have ended, so as to delay nothing. */
static FpTime closing_of(const FpMover *self, int moved, FpGap gap) {
  if (gap.behind == FP_NOBODY)
    return FP_NEVER;
  return self->entries[gap.behind].start - changeover_between(self, gap.machine, moved, gap.behind);
}

/* Steps that follow. */

int fp_mover_random_machine(const FpMover *self, int operation, FpTime *time) {
  const FpShop *shop = self->table->shop;
  const FpOption *options = fp_shop_options(shop, operation);
  int n_options = shop->steps[operation].n_options;
  const FpOption *option = &options[fp_random_below(self->random, n_options)];

  /* Of many machines, the faster ones come up more often. */
  for (int i = 0; i < n_options / 3; i++) {
    const FpOption *other = &options[fp_random_below(self->random, n_options)];
    option = other->time < option->time ? other : option;
  }
  *time = option->time;
  return option->first_machine + fp_random_below(self->random, option->n_machines);
}

/* A step that comes too late for the next one does far more harm than one that comes early. */
static double lag_going_back(FpTime start, FpTime end, FpTime needed) {
  return 4 * (double)MAX(end - needed, 0) + (double)MAX(needed - start, 0) / 4;
}

/* Looks from @edge on in @direction: forward it is when the job is ready, back when it must end. */
static void look_along(const FpMover *self, int moved, int machine, FpTime time, FpTime edge,
                       int direction, Offer *best) {
  gboolean forward = direction > 0;
  FpGap gap = fp_mover_gap_at(self, moved, machine, forward ? edge : edge - time);
  FpTime ready = forward ? edge : self->table->shop->jobs[self->entries[moved].job].ready;
  for (int n_left = self->patience;; n_left--) {
    FpTime opening = fp_mover_opening(self, moved, gap), closing = closing_of(self, moved, gap);
    FpTime start = MAX(opening, ready);
    if (!forward)
      start = MAX(start, MIN(closing, edge) - time);

    FpTime end = start + time, pushed = MAX(end - closing, 0);
    double lag = forward ? (double)(end - edge) : lag_going_back(start, end, edge);
    double harm = (double)pushed + self->own_weight * lag;
    if (harm < best->harm)
      *best = (Offer){gap, start, harm};
    self->table->work += 15;

    gboolean fits = pushed == 0 && (forward || end <= edge);
    if (fits || n_left == 0 || !fp_mover_step_on(self, moved, &gap, direction))
      return;
  }
}

static gboolean follow(const FpMover *self, int operation, FpTime edge, int direction) {
  const FpEntry *entry = &self->entries[operation];
  Offer best = {.harm = G_MAXDOUBLE};
  look_along(self, operation, entry->machine, entry->time, edge, direction, &best);
  for (int i = 1; i < MOST_MACHINES_TRIED && fp_shop_has_choice(self->table->shop, operation);
       i++) {
    FpTime time;
    int machine = fp_mover_random_machine(self, operation, &time);
    if (machine != entry->machine)
      look_along(self, operation, machine, time, edge, direction, &best);
  }
  return fp_timetable_move(self->table, operation, best.gap.machine, best.gap.before, best.start);
}

/* The next step of the job or else of the first that comes after it; FP_NOBODY if there is none. */
static int next_step(const FpMover *self, int operation) {
  const FpProblem *problem = self->table->problem;
  const int *followers = problem->first_followers + self->entries[operation].job;
  if (!self->entries[operation].is_last)
    return operation + 1;
  if (followers[0] == followers[1])
    return FP_NOBODY;
  return problem->shop->jobs[problem->followers[followers[0]]].first_operation;
}

FpTime fp_mover_ready(const FpMover *self, int operation) {
  const FpEntry *entry = &self->entries[operation];
  const FpShopJob *job = &self->table->shop->jobs[entry->job];
  FpTime ready = entry->is_first ? job->ready : entry[-1].out;
  for (int i = 0; entry->is_first && i < job->n_after; i++)
    if (fp_timetable_last_of_earlier(self->table, job, i) != FP_NOBODY)
      ready = MAX(ready, self->entries[fp_timetable_last_of_earlier(self->table, job, i)].out);
  return ready;
}

static gboolean bring_later_steps(const FpMover *self, int operation) {
  for (int i = 0; i < MOST_STEPS_FOLLOWING; i++) {
    int next = next_step(self, operation);
    if (next == FP_NOBODY)
      break;
    FpTime ready = fp_mover_ready(self, next);
    if (ready <= self->entries[next].start && !self->closes_up)
      break;
    if (!follow(self, next, ready, 1))
      return FALSE;
    operation = next;
  }
  return TRUE;
}

/* Brings what @operation waits for ahead of it, up to @n_steps steps back. */
static gboolean bring_earlier_steps(const FpMover *self, int operation, int n_steps) {
  const FpEntry *entry = &self->entries[operation];
  const FpShopJob *job = &self->table->shop->jobs[entry->job];
  for (int i = 0; n_steps > 0 && i < (entry->is_first ? job->n_after : 1); i++) {
    int earlier =
        entry->is_first ? fp_timetable_last_of_earlier(self->table, job, i) : operation - 1;
    if (earlier == FP_NOBODY || self->entries[earlier].out <= entry->start)
      continue;
    FpTime wait = self->entries[earlier].out - self->entries[earlier].end;
    if (!follow(self, earlier, entry->start - wait, -1) ||
        !bring_earlier_steps(self, earlier, n_steps - 1))
      return FALSE;
  }
  return TRUE;
}

gboolean fp_mover_bring_job(const FpMover *self, int operation) {
  return bring_earlier_steps(self, operation, MOST_STEPS_FOLLOWING) &&
         bring_later_steps(self, operation);
}

/* If its job is not ready in time for the gap, the earlier steps are expected to hurry. */
gboolean fp_mover_put(const FpMover *self, int operation, FpGap gap) {
  const FpEntry *entry = &self->entries[operation];
  FpTime opening = fp_mover_opening(self, operation, gap), ready = fp_mover_ready(self, operation);
  FpTime latest = closing_of(self, operation, gap) - entry->time;
  return fp_timetable_move(self->table, operation, gap.machine, gap.before,
                           MAX(opening, MIN(ready, latest)));
}

gboolean fp_mover_close_up(FpMover *self, int operation) {
  FpTime ready = fp_mover_ready(self, operation);
  self->closes_up = TRUE;
  return ready < self->entries[operation].start && follow(self, operation, ready, 1) &&
         bring_later_steps(self, operation);
}

int fp_mover_cause_of_start(const FpMover *self, int operation) {
  const FpEntry *entry = &self->entries[operation];
  const FpShopJob *job = &self->table->shop->jobs[entry->job];
  if (entry->start > fp_mover_ready(self, operation))
    return entry->before;
  if (!entry->is_first)
    return operation - 1;

  for (int i = 0; i < job->n_after; i++) {
    int earlier = fp_timetable_last_of_earlier(self->table, job, i);
    if (earlier != FP_NOBODY && self->entries[earlier].out == entry->start)
      return earlier;
  }
  return FP_NOBODY;
}
