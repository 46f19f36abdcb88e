#include "fp-overtime.h"

#include "fp-analysis.h"
#include "fp-hours.h"

/* Later days are not tried. */
#define LONGEST_LOOK_AHEAD (366 * FP_DAY)

/* Overtime lengthens the working time itself, so plans are compared on the clock. */
typedef struct {
  double weighted;
  FpTime sum;
} Lateness;

typedef struct {
  const FpSchedule *schedule;
  FpPlan *plan; /* with its sequences stored */
  FpTime now;   /* an instant */
  Lateness lateness;
  double best_gain;
  FpOvertimeHint *hint;
} Trials;

static Lateness lateness_of(const FpSchedule *schedule) {
  Lateness total = {0};
  for (int job = 0; job < schedule->shop->n_jobs; job++) {
    if (!fp_schedule_is_late(schedule, job))
      continue;
    FpTime lateness = fp_schedule_clock_lateness(schedule, job);
    total.sum += lateness;
    total.weighted += (double)lateness * fp_plan_job(schedule->plan, job)->priority;
  }
  return total;
}

static void try_period(Trials *trials, int machine, FpPeriod period) {
  const char *name = trials->schedule->lanes[machine].name;
  g_autoptr(FpPlan) plan = fp_plan_copy(trials->plan);
  if (!fp_plan_add_period(plan, FP_OVERTIME, name, period.from, period.to, NULL))
    return;
  g_autoptr(FpSchedule) schedule = fp_schedule_new(plan, NULL);
  if (!schedule)
    return;

  Lateness lateness = lateness_of(schedule);
  double gain = trials->lateness.weighted - lateness.weighted;
  if (gain <= trials->best_gain)
    return;

  FpOvertimeHint *hint = trials->hint;
  trials->best_gain = gain;
  g_clear_pointer(&hint->plan, fp_plan_unref);
  hint->plan = fp_plan_ref(plan);
  fp_set_text(&hint->machine, name);
  hint->period = period;
  hint->gain = trials->lateness.sum - lateness.sum;
  hint->fewer_late = trials->schedule->totals.late_jobs - schedule->totals.late_jobs;
}

/* The instant after which no late job has work left on any machine. */
static FpTime end_of_late_work(const FpSchedule *schedule) {
  FpTime end = 0;
  for (int job = 0; job < schedule->shop->n_jobs; job++)
    if (fp_schedule_is_late(schedule, job))
      end = MAX(end, schedule->completions[job]);
  return fp_schedule_instants(schedule, 0, end).to;
}

typedef struct {
  int machine;
  FpTime day, load;
} Candidate;

static int compare_busiest_first(gconstpointer first, gconstpointer second) {
  const Candidate *a = first, *b = second;
  return fp_time_compare(b->load, a->load);
}

/* Each machine on each day from today on, for as long as both it and some late job have work. */
static GArray *list_candidates(const Trials *trials) {
  const FpSchedule *schedule = trials->schedule;
  GTimeZone *zone = fp_timeline_get_zone(schedule->timeline);
  FpTime today = fp_time_floor(fp_instant_to_civil(zone, trials->now), FP_DAY);
  FpTime late_until = end_of_late_work(schedule);

  GArray *candidates = g_array_new(FALSE, FALSE, sizeof(Candidate));
  for (int machine = 0; machine < schedule->shop->n_machines; machine++) {
    int count = schedule->lanes[machine].count;
    if (count == 0)
      continue;

    FpTime busy_until =
        fp_schedule_operation_instants(schedule, fp_schedule_turn(schedule, machine, count - 1)).to;
    FpTime last = fp_instant_to_civil(zone, MIN(late_until, busy_until));
    last = MIN(last, trials->now + LONGEST_LOOK_AHEAD);

    FpLoad load = fp_analysis_load(schedule, machine);
    for (FpTime day = today; day < last; day += FP_DAY) {
      Candidate candidate = {.machine = machine, .day = day, .load = load.busy + load.changeover};
      g_array_append_val(candidates, candidate);
    }
  }
  g_array_sort(candidates, compare_busiest_first);
  return candidates;
}

static void try_candidate(Trials *trials, const Candidate *candidate) {
  const FpShop *shop = trials->schedule->shop;
  FpPlace place = fp_shop_place_of(shop, candidate->machine);
  FpPeriod period;
  if (!fp_plan_find_spare_hours(trials->plan, place, candidate->day, FP_OVERTIME_TRIED, &period))
    return;
  if (fp_shop_instant_of(shop, period.from, FALSE) >= trials->now)
    try_period(trials, candidate->machine, period);
}

static void try_all(Trials *trials, double seconds, GCancellable *cancellable) {
  gint64 deadline = g_get_monotonic_time() + (gint64)(seconds * G_USEC_PER_SEC);
  g_autoptr(GArray) candidates = list_candidates(trials);
  trials->hint->n_possible = (int)candidates->len;

  for (guint i = 0; i < candidates->len; i++) {
    if (g_get_monotonic_time() >= deadline || g_cancellable_is_cancelled(cancellable))
      break;
    try_candidate(trials, &g_array_index(candidates, Candidate, i));
    trials->hint->n_tried++;
  }
}

FpOvertimeHint *fp_overtime_find(const FpPlan *plan, double seconds, GCancellable *cancellable,
                                 GError **error) {
  g_autoptr(FpSchedule) schedule = fp_schedule_new(plan, error);
  if (!schedule)
    return NULL;

  FpOvertimeHint *hint = g_new0(FpOvertimeHint, 1);
  if (!schedule->timeline || schedule->totals.late_jobs == 0)
    return hint;

  g_autoptr(FpPlan) stored = fp_plan_copy(plan);
  if (fp_shop_overtakes(schedule->shop))
    fp_plan_store_sequence(stored, schedule->shop, schedule->sequence);

  Trials trials = {.schedule = schedule,
                   .plan = stored,
                   .now = fp_schedule_now_or_start(schedule),
                   .lateness = lateness_of(schedule),
                   .hint = hint};
  try_all(&trials, seconds, cancellable);
  return hint;
}

void fp_overtime_hint_free(FpOvertimeHint *hint) {
  g_clear_pointer(&hint->plan, fp_plan_unref);
  g_free(hint->machine);
  g_free(hint);
}
