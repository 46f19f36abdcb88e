#include "fp-progress-steps.h"

#include "fp-pieces.h"

#include <glib/gi18n-lib.h>
#include <math.h>

/* ERP systems number steps 10, 20, 30. */
#define STEP_OF_TENS 10

/* A @stage of -1 is one that is not said, and fits any step. */
static gboolean can_be_at(const FpRoute *route, int step, int stage) {
  for (int i = 0; i < fp_route_step(route, step)->n_alternatives; i++)
    if (fp_route_alternatives(route, step)[i].stage == stage)
      return TRUE;
  return stage < 0;
}

static void row_clear(gpointer data) {
  g_free(((FpProgressRow *)data)->problem);
}

GArray *fp_progress_rows_new(void) {
  GArray *rows = g_array_new(FALSE, FALSE, sizeof(FpProgressRow));
  g_array_set_clear_func(rows, row_clear);
  return rows;
}

static gboolean count_in_tens(const GArray *rows) {
  gboolean has_numbers = FALSE;
  for (guint i = 0; i < rows->len; i++) {
    const FpProgressRow *row = &g_array_index(rows, FpProgressRow, i);
    if (row->is_numbered && fmod(row->number, STEP_OF_TENS) != 0)
      return FALSE;
    has_numbers |= row->is_numbered;
  }
  return has_numbers;
}

void fp_step_finder_init(FpStepFinder *finder, const FpPlan *plan, const GArray *rows) {
  *finder = (FpStepFinder){.plan = plan,
                           .facts = fp_fact_index_new(plan),
                           .in_tens = count_in_tens(rows),
                           .taken = g_array_new(FALSE, FALSE, sizeof(FpReport))};
}

void fp_step_finder_clear(FpStepFinder *finder) {
  fp_fact_index_free(finder->facts);
  g_array_unref(finder->taken);
}

/* By number. */

/* Whether the route's numbers say more than the places of its steps do. */
static gboolean has_own_numbers(const FpRoute *route) {
  for (int step = 0; step < fp_route_n_steps(route); step++)
    if (fp_route_step(route, step)->number && fp_route_step(route, step)->number != step + 1)
      return TRUE;
  return FALSE;
}

/* The step with the number @place from 1, or -1. */
static int step_at(const FpRoute *route, double place) {
  if (place < 1 || place > fp_route_n_steps(route) || place != floor(place))
    return -1;
  return (int)place - 1;
}

static int count_steps_at(const FpRoute *route, int stage) {
  int count = 0;
  for (int step = 0; step < fp_route_n_steps(route); step++)
    count += can_be_at(route, step, stage);
  return count;
}

gboolean fp_progress_is_history(const FpPlan *plan, const FpProgressRow *row) {
  const FpRoute *route = fp_plan_job(plan, row->report.job)->route;
  if (!row->is_numbered || row->report.status != FP_STATUS_DONE || fp_route_n_steps(route) == 0)
    return FALSE;

  int first = fp_route_step(route, 0)->number;
  gboolean may_be_a_place = first >= STEP_OF_TENS && row->number < STEP_OF_TENS;
  return !may_be_a_place && row->number < first;
}

/* -1 unless the route comes to @stage just once. */
static int only_step_at(const FpRoute *route, int stage) {
  if (stage < 0 || count_steps_at(route, stage) != 1)
    return -1;

  int step = 0;
  while (!can_be_at(route, step, stage))
    step++;
  return step;
}

/* The number may be a step's own, its place, or ten times that. A route of ten steps or more may
 * have a step 10 in more than one of these senses, and then the machine tells. -1 if none fits. */
static int step_by_number(const FpRoute *route, double number, int stage, gboolean in_tens) {
  gboolean is_numbered = has_own_numbers(route);
  int by_own = is_numbered ? fp_route_find_number(route, number) : -1;
  int by_place = step_at(route, number);
  int by_tens = in_tens && !is_numbered ? step_at(route, number / STEP_OF_TENS) : -1;

  if (by_own >= 0 && (by_place < 0 || can_be_at(route, by_own, stage)))
    return by_own;
  if (by_place >= 0 && (by_tens < 0 || can_be_at(route, by_place, stage)))
    return by_place;
  if (by_tens >= 0 && (can_be_at(route, by_tens, stage) || count_steps_at(route, stage) == 0))
    return by_tens;

  /* A high number may be from another numbering, but a low one is simply wrong. Where the route has
   * numbers, one that it lacks is a new step, such as rework on a machine that the job has been on.
   */
  return number >= STEP_OF_TENS && !is_numbered ? only_step_at(route, stage) : -1;
}

static int step_by_id_or_label(const FpRoute *route, const FpProgressRow *row) {
  for (int step = 0; step < fp_route_n_steps(route); step++) {
    const FpCarried *carried = fp_route_step(route, step)->carried;
    if ((*row->id && g_str_equal(row->id, fp_carried_id(carried))) ||
        (*row->step && fp_names_match(row->step, fp_carried_label(carried))))
      return step;
  }
  return -1;
}

/* By machine, where the job comes to it several times. */

static gboolean shares_a_time(const FpReport *report, FpMoment from, FpMoment to) {
  return (fp_moment_is_exact(report->start) && fp_moment_equal(report->start, from)) ||
         (fp_moment_is_exact(report->end) && fp_moment_equal(report->end, to));
}

static gboolean was_read_before(const FpStepFinder *finder, const FpJob *job, guint step_id,
                                const FpReport *report) {
  for (int i = 0; i < fp_job_n_bookings(job); i++) {
    const FpBooking *booking = fp_job_booking(job, i);
    if (booking->step_id == step_id && shares_a_time(report, booking->from, booking->to))
      return TRUE;
  }

  FpMoment none = {0};
  const FpFact *fact = fp_fact_index_find(finder->facts, job->id, step_id);
  return fact && shares_a_time(report, fact->known & FP_KNOWN_START ? fact->start : none,
                               fact->known & FP_KNOWN_END ? fact->end : none);
}

static gboolean is_finished_by_earlier_rows(const FpStepFinder *finder, int index, int step) {
  const FpJob *job = fp_plan_job(finder->plan, index);
  g_autofree FpRemainder *remainders = fp_job_list_remainders(job);
  double pieces = remainders[step].pieces;
  for (guint i = 0; i < finder->taken->len; i++) {
    const FpReport *earlier = &g_array_index(finder->taken, FpReport, i);
    if (earlier->job != index || earlier->step != step)
      continue;

    pieces -= MAX(earlier->good, 0) + earlier->scrap;
    gboolean is_whole = earlier->good == FP_NOT_COUNTED ? !fp_report_has_work_left(earlier)
                                                        : pieces < FP_PIECES_TOLERANCE;
    if (earlier->status == FP_STATUS_DONE && (is_whole || !earlier->is_status_implied))
      return TRUE;
  }
  return FALSE;
}

/* A visit that only a list has as done may be the very one that the row tells of. */
static gboolean was_over_before(const FpStepFinder *finder, const FpReport *report, int step) {
  const FpJob *job = fp_plan_job(finder->plan, report->job);
  guint step_id = fp_route_step(job->route, step)->id;
  FpStepProgress record =
      fp_job_progress_with_fact(job, step_id, fp_fact_index_find(finder->facts, job->id, step_id));
  if (record.status != FP_STATUS_DONE)
    return is_finished_by_earlier_rows(finder, report->job, step);

  FpMoment began = report->start.kind ? report->start : report->end;
  gboolean may_be_this = record.reporter == FP_BY_LIST && report->status == FP_STATUS_DONE &&
                         (!record.listed.at.kind || began.value < record.listed.at.value);
  return !may_be_this || is_finished_by_earlier_rows(finder, report->job, step);
}

/* The visit that has the row's times already, or else the first that was not over before it. */
static int choose_visit(FpStepFinder *finder, const FpReport *report) {
  const FpJob *job = fp_plan_job(finder->plan, report->job);
  for (int step = 0; step < fp_route_n_steps(job->route); step++)
    if (can_be_at(job->route, step, report->place.stage) &&
        was_read_before(finder, job, fp_route_step(job->route, step)->id, report))
      return step;

  for (int step = 0; step < fp_route_n_steps(job->route); step++) {
    if (!can_be_at(job->route, step, report->place.stage) || was_over_before(finder, report, step))
      continue;
    FpReport taken = *report;
    taken.step = step;
    g_array_append_val(finder->taken, taken);
    return step;
  }
  return -1;
}

/* Either way. */

static gboolean fail_to_find_step(const FpPlan *plan, const FpProgressRow *row, GError **error) {
  const FpJob *job = fp_plan_job(plan, row->report.job);
  int stage = row->report.place.stage;
  int n_there = stage >= 0 ? count_steps_at(job->route, stage) : 0;

  if (g_ascii_isdigit(*row->step) && has_own_numbers(job->route)) {
    g_autofree char *numbers = fp_route_format_numbers(job->route);
    return fp_plan_fail(error, FP_PLAN_ERROR_INVALID, _("“%s” has no such step. Its steps are %s."),
                        job->name, numbers);
  }
  if (g_ascii_isdigit(*row->step) && n_there <= 1)
    return fp_plan_fail(error, FP_PLAN_ERROR_INVALID,
                        _("“%s” has no such step. Its steps count from 1 to %d."), job->name,
                        fp_route_n_steps(job->route));
  return fp_plan_fail(
      error, FP_PLAN_ERROR_INVALID,
      n_there == 0
          ? _("“%s” has no step at “%s”. Give the step’s place in its route, from 1.")
          : _("“%s” has several steps at “%s”. Give the step’s place in its route, from 1."),
      job->name, fp_plan_stage(plan, stage)->name);
}

/* A file of all bookings still has the old numbers of a route that has been renumbered. */
static int follow_renumbering(const FpStepFinder *finder, const FpReport *report, int by_number) {
  const FpJob *job = fp_plan_job(finder->plan, report->job);
  if (report->place.stage < 0 || !fp_moment_is_exact(report->end) ||
      was_read_before(finder, job, fp_route_id_at(job->route, by_number), report))
    return by_number;

  FpReport by_end = *report;
  by_end.start = (FpMoment){0};
  for (int step = 0; step < fp_route_n_steps(job->route); step++)
    if (can_be_at(job->route, step, report->place.stage) &&
        was_read_before(finder, job, fp_route_step(job->route, step)->id, &by_end) &&
        fp_moment_is_exact(report->start) && report->start.value < report->end.value)
      return step;
  return by_number;
}

static int find_step(FpStepFinder *finder, const FpProgressRow *row) {
  const FpRoute *route = fp_plan_job(finder->plan, row->report.job)->route;
  int stage = row->report.place.stage;
  if (row->is_numbered) {
    int step = step_by_number(route, row->number, stage, finder->in_tens);
    finder->went_by_tens_alone |=
        step >= 0 && !has_own_numbers(route) && stage < 0 && row->number != step + 1;
    return follow_renumbering(finder, &row->report, step);
  }
  if (g_ascii_isdigit(*row->step))
    return -1;
  return count_steps_at(route, stage) > 1 ? choose_visit(finder, &row->report)
                                          : only_step_at(route, stage);
}

gboolean fp_step_finder_find(FpStepFinder *finder, FpProgressRow *row, GError **error) {
  const FpJob *job = fp_plan_job(finder->plan, row->report.job);
  row->report.step = step_by_id_or_label(job->route, row);
  if (row->report.step >= 0)
    return TRUE;

  gboolean names_a_step =
      g_ascii_isdigit(*row->step) || row->is_numbered || row->report.place.stage >= 0;
  if (!names_a_step && *row->id && fp_route_carries_columns(job->route))
    return fp_plan_fail(error, FP_PLAN_ERROR_INVALID, _("“%s” has no step with the ID “%s”."),
                        job->name, row->id);

  row->report.step = names_a_step ? find_step(finder, row) : FP_WHOLE_JOB;
  return !names_a_step || row->report.step >= 0 || fail_to_find_step(finder->plan, row, error);
}
