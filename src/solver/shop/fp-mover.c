#include "fp-mover.h"

#define MOST_MACHINES_TRIED 3
#define MOST_STEPS_FOLLOWING 12
/* For each so many options of an operation, one more is drawn to choose the fastest from. */
#define OPTIONS_A_DRAW 3
/* A step that comes too late for the next one does far more harm than one that comes early. */
#define HARM_OF_LATE 4
#define HARM_OF_EARLY 0.25

#define WORK_TO_STEP_ON 3
#define WORK_TO_JUDGE_A_GAP 15

/* A place for a step that follows. */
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
  if (behind == moved)
    behind = self->entries[moved].behind;
  return (FpGap){.machine = machine, .before = before, .behind = behind};
}

gboolean fp_mover_step_on(const FpMover *self, int moved, FpGap *gap, FpMoverDirection direction) {
  int passed = direction == FP_TO_LATER ? gap->behind : gap->before;
  if (passed == FP_NOBODY)
    return FALSE;

  int before = direction == FP_TO_LATER ? passed : self->entries[passed].before;
  *gap = fp_mover_gap_behind(self, moved, gap->machine, before);
  self->table->work += WORK_TO_STEP_ON;
  return TRUE;
}

static FpTime middle_of(const FpMover *self, int operation) {
  return (self->entries[operation].start + self->entries[operation].end) / 2;
}

FpGap fp_mover_gap_at(const FpMover *self, int moved, int machine, FpTime time) {
  int near = moved;
  if (machine != self->entries[moved].machine)
    near = fp_timetable_near(self->table, machine, time);

  FpGap gap = fp_mover_gap_behind(self, moved, machine, near);
  while (gap.before != FP_NOBODY && middle_of(self, gap.before) > time)
    fp_mover_step_on(self, moved, &gap, FP_TO_EARLIER);
  while (gap.behind != FP_NOBODY && middle_of(self, gap.behind) < time)
    fp_mover_step_on(self, moved, &gap, FP_TO_LATER);
  return gap;
}

static FpTime changeover_between(const FpMover *self, int machine, int first, int second) {
  const FpShop *shop = self->table->shop;
  if (!fp_shop_has(shop, FP_HAS_CHANGEOVERS) || second == FP_NOBODY)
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
  for (int i = 0; i < n_options / OPTIONS_A_DRAW; i++) {
    const FpOption *other = &options[fp_random_below(self->random, n_options)];
    option = other->time < option->time ? other : option;
  }
  *time = option->time;
  return option->first_machine + fp_random_below(self->random, option->n_machines);
}

/* For a step whose job needs it to be over at @needed. */
static double lag_going_back(FpTime start, FpTime end, FpTime needed) {
  return HARM_OF_LATE * (double)MAX(end - needed, 0) +
         HARM_OF_EARLY * (double)MAX(needed - start, 0);
}

/* Looks from @edge on in @direction: forward it is when the job is ready, back when it must end. */
static void look_along(const FpMover *self, int moved, int machine, FpTime time, FpTime edge,
                       FpMoverDirection direction, Offer *best) {
  gboolean forward = direction == FP_TO_LATER;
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
      *best = (Offer){.gap = gap, .start = start, .harm = harm};
    self->table->work += WORK_TO_JUDGE_A_GAP;

    gboolean fits = pushed == 0 && (forward || end <= edge);
    if (fits || n_left == 0 || !fp_mover_step_on(self, moved, &gap, direction))
      return;
  }
}

/* Moves @operation to the least harmful place that its own machine or a few others have. */
static gboolean follow(const FpMover *self, int operation, FpTime edge,
                       FpMoverDirection direction) {
  const FpEntry *entry = &self->entries[operation];
  Offer best = {.harm = G_MAXDOUBLE};
  look_along(self, operation, entry->machine, entry->time, edge, direction, &best);

  int n_machines = fp_shop_has_choice(self->table->shop, operation) ? MOST_MACHINES_TRIED : 1;
  for (int i = 1; i < n_machines; i++) {
    FpTime time;
    int machine = fp_mover_random_machine(self, operation, &time);
    if (machine != entry->machine)
      look_along(self, operation, machine, time, edge, direction, &best);
  }
  return fp_timetable_move(self->table, operation, best.gap.machine, best.gap.before, best.start);
}

/* The next step of the job or else of the first that comes after it; FP_NOBODY if there is none. */
static int next_step(const FpMover *self, int operation) {
  if (!self->entries[operation].is_last)
    return operation + 1;

  const int *firsts = self->table->problem->first_followers + self->entries[operation].job;
  return firsts[0] < firsts[1] ? fp_timetable_first_of_follower(self->table, firsts[0]) : FP_NOBODY;
}

FpTime fp_mover_ready(const FpMover *self, int operation) {
  const FpEntry *entry = &self->entries[operation];
  if (!entry->is_first)
    return entry[-1].out;

  const FpShopJob *job = &self->table->shop->jobs[entry->job];
  FpTime ready = job->ready;
  for (int i = 0; i < job->n_after; i++) {
    int earlier = fp_timetable_last_of_earlier(self->table, job, i);
    if (earlier != FP_NOBODY)
      ready = MAX(ready, self->entries[earlier].out);
  }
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
    if (!follow(self, next, ready, FP_TO_LATER))
      return FALSE;
    operation = next;
  }
  return TRUE;
}

/* Brings what @operation waits for ahead of it, up to @n_steps steps back. */
static gboolean bring_earlier_steps(const FpMover *self, int operation, int n_steps) {
  const FpEntry *entry = &self->entries[operation];
  const FpShopJob *job = &self->table->shop->jobs[entry->job];
  int n_earlier = entry->is_first ? job->n_after : 1;

  for (int i = 0; n_steps > 0 && i < n_earlier; i++) {
    int earlier =
        entry->is_first ? fp_timetable_last_of_earlier(self->table, job, i) : operation - 1;
    if (earlier == FP_NOBODY || self->entries[earlier].out <= entry->start)
      continue;

    FpTime wait = self->entries[earlier].out - self->entries[earlier].end;
    if (!follow(self, earlier, entry->start - wait, FP_TO_EARLIER) ||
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
  return ready < self->entries[operation].start && follow(self, operation, ready, FP_TO_LATER) &&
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
