#include "fp-progress-steps.h"

#include <glib/gi18n-lib.h>
#include <math.h>

static gboolean can_be_at(const FpRoute *route, int step, int stage) {
  for (int i = 0; i < fp_route_step(route, step)->n_alternatives; i++)
    if (fp_route_alternatives(route, step)[i].stage == stage)
      return TRUE;
  return stage < 0;
}

/* By rank. */

static int compare_rows(gconstpointer first, gconstpointer second, gpointer unused) {
  const FpProgressRow *a = first, *b = second;
  if (a->report.job != b->report.job)
    return a->report.job - b->report.job;
  return (a->number > b->number) - (a->number < b->number);
}

/* The last step before @end that can be done at @stage; or -1. */
static int last_step_at(const FpRoute *route, int end, int stage) {
  int step = end - 1;
  while (step >= 0 && !can_be_at(route, step, stage))
    step--;
  return step;
}

void fp_progress_steps_by_rank(const FpPlan *plan, FpProgressRow *rows, int count) {
  g_qsort_with_data(rows, count, sizeof(FpProgressRow), compare_rows, NULL);
  for (int i = count - 1, end = 0; i >= 0; i--) {
    FpReport *report = &rows[i].report;
    const FpRoute *route = fp_plan_job(plan, report->job)->route;
    const FpProgressRow *later =
        i + 1 < count && rows[i + 1].report.job == report->job ? &rows[i + 1] : NULL;
    if (!later)
      end = fp_route_n_steps(route);

    /* Alternatives are one step, and so are rows in a row at one stage of a line. */
    gboolean may_share =
        later && end < fp_route_n_steps(route) && can_be_at(route, end, report->place.stage);
    gboolean is_alternative = may_share && rows[i].is_numbered && rows[i].number == later->number &&
                              fp_route_step(route, end)->n_alternatives > 1;
    int step = is_alternative ? end : last_step_at(route, end, report->place.stage);
    if (step < 0 && may_share)
      step = end;

    /* A row without a time has not become a step. */
    report->step = MAX(step, 0);
    if (step < 0)
      report->row = -1;
    else
      end = step;
  }
}

/* By number or machine. */

gboolean fp_progress_counts_in_tens(const FpProgressRow *rows, int count) {
  gboolean has_numbers = FALSE;
  for (int i = 0; i < count; i++) {
    if (rows[i].is_numbered && fmod(rows[i].number, 10) != 0)
      return FALSE;
    has_numbers |= rows[i].is_numbered;
  }
  return has_numbers;
}

/* The step with the number @place from 1, or -1. */
static int step_at(const FpRoute *route, double place) {
  return place >= 1 && place <= fp_route_n_steps(route) && place == floor(place) ? (int)place - 1
                                                                                 : -1;
}

static int count_steps_at(const FpRoute *route, int stage) {
  int count = 0;
  for (int step = 0; step < fp_route_n_steps(route); step++)
    count += can_be_at(route, step, stage);
  return count;
}

gboolean fp_progress_is_history(const FpPlan *plan, const FpProgressRow *row) {
  const FpRoute *route = fp_plan_job(plan, row->report.job)->route;
  return row->is_numbered && row->report.status == FP_STATUS_DONE &&
         step_at(route, row->number) < 0 && fp_route_n_steps(route) > 0 && row->number >= 10 &&
         row->number < fp_route_step(route, 0)->number;
}

gboolean fp_progress_find_step(const FpPlan *plan, FpProgressRow *row, gboolean in_tens,
                               GError **error) {
  FpReport *report = &row->report;
  const FpJob *job = fp_plan_job(plan, report->job);
  int stage = report->place.stage;
  report->step = FP_WHOLE_JOB;
  if (!row->is_numbered && stage < 0)
    return TRUE;

  /* A route of ten steps or more may have a step 10 of its own. */
  gboolean knows_numbers = fp_route_has_numbers(job->route);
  int by_number = row->is_numbered ? fp_route_find_number(job->route, row->number) : -1;
  int by_place = row->is_numbered ? step_at(job->route, row->number) : -1;
  int by_tens =
      row->is_numbered && in_tens && !knows_numbers ? step_at(job->route, row->number / 10) : -1;
  int n_there = stage >= 0 ? count_steps_at(job->route, stage) : 0;
  if (by_number >= 0 && (by_place < 0 || can_be_at(job->route, by_number, stage)))
    report->step = by_number;
  else if (by_place >= 0 && (by_tens < 0 || can_be_at(job->route, by_place, stage)))
    report->step = by_place;
  else if (by_tens >= 0 && (can_be_at(job->route, by_tens, stage) || n_there == 0))
    report->step = by_tens;
  else if (n_there == 1 && (!row->is_numbered || row->number >= 10))
    report->step = last_step_at(job->route, fp_route_n_steps(job->route), stage);
  if (report->step != FP_WHOLE_JOB)
    return TRUE;

  g_autofree char *numbers = fp_route_format_numbers(job->route);
  if (row->is_numbered && knows_numbers)
    return fp_plan_fail(error, FP_PLAN_ERROR_INVALID, _("“%s” has no such step. Its steps are %s."),
                        job->name, numbers);
  if (row->is_numbered && n_there <= 1)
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
