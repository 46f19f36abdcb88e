#include "fp-verdicts.h"

#include "fp-past.h"
#include "fp-report-checks.h"
#include "fp-tally.h"

#include <glib/gi18n-lib.h>

/* The reports on one job. */
typedef struct {
  const FpHearing *hearing;
  int job, n_steps;
  FpRemainder *before, *after; /* by step */
  GArray *verdicts;
} Case;

static gboolean is_all_made(const FpRemainder *remainder) {
  return fp_remainder_is_counted(remainder) && remainder->pieces == 0;
}

static gboolean has_advanced(const Case *self, int step) {
  const FpRemainder *before = &self->before[step], *after = &self->after[step];
  return after->wanted - after->pieces > before->wanted - before->pieces + FP_PIECES_TOLERANCE;
}

static gboolean is_reported_now(const Case *self, FpMoment moment) {
  const FpHearing *hearing = self->hearing;
  return moment.kind && fp_shop_instant_of(hearing->schedule->shop, moment, FALSE) >= hearing->now;
}

/* What the counts make of a status. */

/* Where neighbouring steps have the same number of pieces left, the list gives a figure for the
 * whole order. That does not show which of them has been set up. */
static gboolean shares_its_count(const Case *self, int step) {
  double pieces = self->after[step].pieces;
  return (step > 0 && self->after[step - 1].pieces == pieces) ||
         (step + 1 < self->n_steps && self->after[step + 1].pieces == pieces);
}

/* For a step of which nothing is said but its counts. */
static FpStatus status_by_counts(const Case *self, const FpTestimony *testimony) {
  int step = testimony->latest.step;
  gboolean has_no_count = !fp_remainder_is_counted(&self->after[step]);
  gboolean has_made_none = testimony->latest.good == 0 && testimony->latest.scrap == 0;
  if (has_no_count ||
      (testimony->latest.is_listed && (has_made_none || shares_its_count(self, step))))
    return FP_STATUS_PLANNED;
  if (testimony->latest.is_new)
    return FP_STATUS_PAUSED;

  const FpStepProgress *record = &testimony->before;
  gboolean was_just_running =
      record->status == FP_STATUS_RUNNING && is_reported_now(self, record->reported_at);
  return has_advanced(self, step) || was_just_running ? FP_STATUS_RUNNING : FP_STATUS_PAUSED;
}

static FpStatus settle_status(const Case *self, const FpTestimony *testimony) {
  const FpReport *report = &testimony->latest;
  const FpRemainder *remainder = &self->after[report->step];
  if (fp_report_is_typed(report))
    return report->status;

  if (report->status == FP_STATUS_DONE) {
    gboolean falls_short = report->good != FP_NOT_COUNTED && remainder->pieces > 0;
    gboolean has_rest =
        fp_report_gives_rest(report) ? fp_report_has_work_left(report) : falls_short;
    return report->is_status_implied && has_rest ? FP_STATUS_PAUSED : FP_STATUS_DONE;
  }

  gboolean is_said_to_run = report->status == FP_STATUS_RUNNING && !report->is_status_implied;
  if (is_all_made(remainder) && !is_said_to_run && report->left <= 0)
    return FP_STATUS_DONE;
  return report->status == FP_STATUS_PLANNED ? status_by_counts(self, testimony) : report->status;
}

/* A count of none says nothing about an order for a single piece. */
static gboolean counts_up_to_now(const Case *self, const FpReport *report) {
  const FpRemainder *remainder = &self->after[report->step];
  gboolean has_count = report->good != FP_NOT_COUNTED || report->pieces_left != FP_NOT_COUNTED;
  return has_count && !report->end.kind &&
         (remainder->wanted > 1 || fp_remainder_is_counted(remainder));
}

static FpVerdict verdict_of(const Case *self, const FpTestimony *testimony) {
  const FpReport *report = &testimony->latest;
  FpVerdict verdict = {.report = *report,
                       .reporter = fp_report_reporter(report),
                       .is_counted_now = counts_up_to_now(self, report)};
  FpStatus status = settle_status(self, testimony);
  gboolean is_said_open =
      !report->is_status_implied && (report->is_listed || status != FP_STATUS_PLANNED);

  verdict.report.status = status;
  verdict.is_tentative = status == FP_STATUS_RUNNING && report->status == FP_STATUS_PLANNED;
  verdict.stays_open =
      status != FP_STATUS_DONE && (is_said_open || fp_report_has_work_left(report));
  return verdict;
}

/* Who is believed. */

static gboolean has_rest_from_now(const Case *self, const FpStepProgress *record) {
  return is_reported_now(self, record->reported_at) && record->stated.at.kind;
}

/* Whether a list knows more than the bookings or the planner did. */
static gboolean list_is_ahead(const Case *self, const FpTestimony *testimony, FpStatus status) {
  const FpStepProgress *record = &testimony->before;
  if (!testimony->is_news || has_rest_from_now(self, record))
    return FALSE;
  if (status == FP_STATUS_DONE || record->status == FP_STATUS_PLANNED)
    return status != FP_STATUS_PLANNED;
  return has_advanced(self, testimony->latest.step) && !is_reported_now(self, record->reported_at);
}

/* The list lags behind a surer source. It still shows that the step has not gone on as planned. */
static void repeat_record(const Case *self, const FpTestimony *testimony, FpVerdict *verdict) {
  const FpReport *listed = &testimony->latest;
  const FpStepProgress *record = &testimony->before;
  gboolean has_all_counts =
      listed->good >= self->after[listed->step].good && !record->stated.at.kind;

  verdict->report = fp_report_of(listed->job, listed->step, record->status);
  verdict->report.row = listed->row;
  verdict->report.is_listed = TRUE;
  verdict->reporter = FP_BY_PLAN;
  verdict->is_tentative = FALSE;
  verdict->is_counted_now &= has_all_counts && fp_remainder_is_counted(&self->after[listed->step]);
}

/* These return whether the verdict is to be heard. */
static gboolean weigh_list(const Case *self, const FpTestimony *testimony, FpVerdict *verdict) {
  const FpStepProgress *record = &testimony->before;
  verdict->overrules = TRUE;
  if (record->reporter <= FP_BY_LIST)
    return TRUE;
  if (record->status == FP_STATUS_DONE)
    return FALSE;

  if (!list_is_ahead(self, testimony, verdict->report.status))
    repeat_record(self, testimony, verdict);
  return TRUE;
}

static gboolean begins_after_its_fact(const Case *self, const FpTestimony *testimony) {
  const FpShop *shop = self->hearing->schedule->shop;
  const FpFact *fact = testimony->fact;
  return fact && (fact->known & FP_KNOWN_END) && fp_moment_is_exact(testimony->latest.start) &&
         fp_report_span(shop, &testimony->latest).from >= fp_shop_instant_of(shop, fact->end, TRUE);
}

/* Bookings of some pieces may come in after the step is known to be done. */
static gboolean reopens(const Case *self, const FpTestimony *testimony) {
  int step = testimony->latest.step;
  gboolean is_corrected = is_all_made(&self->before[step]) && !is_all_made(&self->after[step]);
  return testimony->is_news && (fp_report_has_work_left(&testimony->latest) || is_corrected ||
                                begins_after_its_fact(self, testimony));
}

static gboolean weigh_bookings(const Case *self, const FpTestimony *testimony, FpVerdict *verdict) {
  const FpStepProgress *record = &testimony->before;
  FpReport *report = &verdict->report;
  if (testimony->is_superseded) {
    int row = report->row;
    *report = fp_report_of(self->job, report->step, FP_STATUS_DONE);
    report->row = row;
    verdict->stays_open = FALSE;
    return testimony->is_news && is_all_made(&self->after[report->step]);
  }

  gboolean is_old_news = !testimony->is_news && record->reporter != FP_BY_PLAN &&
                         (record->reporter != FP_BY_BOOKINGS || record->status == FP_STATUS_PAUSED);
  gboolean is_closed_since = !testimony->is_news && record->reporter == FP_BY_BOOKINGS &&
                             report->status == FP_STATUS_DONE && !report->is_status_implied;
  if (is_old_news && !is_closed_since)
    return FALSE;

  if (record->status != FP_STATUS_DONE || report->status == FP_STATUS_DONE) {
    verdict->overrules = report->status != FP_STATUS_PLANNED;
    return TRUE;
  }
  verdict->overrules = TRUE;
  return reopens(self, testimony);
}

static void judge_step(const Case *self, const FpTestimony *testimony) {
  FpVerdict verdict = verdict_of(self, testimony);
  gboolean is_heard = TRUE;
  if (verdict.reporter == FP_BY_LIST)
    is_heard = weigh_list(self, testimony, &verdict);
  else if (verdict.reporter == FP_BY_BOOKINGS)
    is_heard = weigh_bookings(self, testimony, &verdict);
  else
    verdict.overrules = TRUE;

  if (is_heard)
    g_array_append_val(self->verdicts, verdict);
}

/* Whole jobs. */

static FpStepProgress record_of(const Case *self, int step) {
  const FpSchedule *schedule = self->hearing->schedule;
  const FpJob *job = fp_plan_job(schedule->plan, self->job);
  const FpOperation *operation = fp_schedule_find_operation(schedule, self->job, step);
  return fp_job_progress_with_fact(job, fp_route_step(job->route, step)->id,
                                   fp_schedule_fact(schedule, operation));
}

/* "Open" takes back whatever a list or the plan has said of the job's steps. */
static void reopen_listed_steps(const Case *self, const FpVerdict *of_job) {
  for (int step = 0; step < self->n_steps; step++) {
    FpVerdict verdict = *of_job;
    verdict.report.step = step;
    verdict.overrules = TRUE;
    if (record_of(self, step).reporter <= FP_BY_LIST)
      g_array_append_val(self->verdicts, verdict);
  }
}

static void judge_whole_job(const Case *self, const FpReport *report) {
  const FpRemainder *of_last = &self->after[self->n_steps - 1];
  FpVerdict verdict = {.report = *report,
                       .reporter = fp_report_reporter(report),
                       .overrules = fp_report_is_typed(report)};
  gboolean has_count = report->good != FP_NOT_COUNTED || report->pieces_left != FP_NOT_COUNTED;
  if (has_count && is_all_made(of_last))
    verdict.report.status = FP_STATUS_DONE;
  else if (has_count && (report->is_status_implied || report->status == FP_STATUS_PLANNED) &&
           fp_remainder_is_counted(of_last))
    return;

  FpStepProgress last = record_of(self, self->n_steps - 1);
  gboolean planner_knows_better =
      report->is_listed && last.reporter == FP_BY_PLANNER && last.listed.status == report->status;
  if (planner_knows_better)
    return;

  if (report->is_listed && verdict.report.status == FP_STATUS_PLANNED)
    reopen_listed_steps(self, &verdict);
  else
    g_array_append_val(self->verdicts, verdict);
}

/* Scrap that is reported late. */

static gboolean has_testimony(const GArray *testimonies, int step) {
  for (guint i = 0; i < testimonies->len; i++)
    if (g_array_index(testimonies, FpTestimony, i).latest.step == step)
      return TRUE;
  return FALSE;
}

/* The scrap may show that a later step has made all it can. It may also explain why a list has
 * fewer open pieces for a later step, which then has not begun after all. */
static void follow_scrap(const Case *self, int step) {
  const FpRemainder *after = &self->after[step];
  FpStepProgress record = record_of(self, step);
  gboolean has_enough = record.status == FP_STATUS_PAUSED && after->good > 0 && is_all_made(after);
  gboolean only_seemed_begun =
      record.reporter == FP_BY_LIST && record.listed.status == FP_STATUS_PLANNED &&
      record.status != FP_STATUS_DONE && fp_remainder_is_counted(&self->before[step]) &&
      !fp_remainder_is_counted(after);
  if (!has_enough && !only_seemed_begun)
    return;

  FpVerdict verdict = {
      .report = fp_report_of(self->job, step, has_enough ? FP_STATUS_DONE : FP_STATUS_PLANNED),
      .reporter = record.reporter,
      .overrules = TRUE};
  g_array_append_val(self->verdicts, verdict);
}

static double good_pieces_expected(const FpRemainder *of_last_step) {
  return MAX(of_last_step->wanted - of_last_step->scrap, 0);
}

static void note_new_scrap(const Case *self, const FpJob *job) {
  double expected = good_pieces_expected(&self->after[self->n_steps - 1]);
  if (expected < good_pieces_expected(&self->before[self->n_steps - 1]))
    fp_oddities_add(
        self->hearing->oddities, FP_ODD_SCRAP,
        _("Scrap leaves “%s” with %.10g of its %.10g pieces. No replacements are planned."),
        job->name, expected, job->quantity);
}

/* All reports. */

static int count_on_same_step(const FpReport *reports, int count) {
  int same = 1;
  while (same < count && reports[same].step == reports->step)
    same++;
  return same;
}

static void judge_job(const FpHearing *hearing, const FpReport *reports, int count,
                      GArray *verdicts) {
  const FpJob *job = fp_plan_job(hearing->schedule->plan, reports->job);
  int n_of_job = reports->step == FP_WHOLE_JOB ? count_on_same_step(reports, count) : 0;
  if (n_of_job > 0)
    fp_tally_whole_job(hearing, reports, n_of_job);

  g_autoptr(GArray) testimonies = g_array_new(FALSE, FALSE, sizeof(FpTestimony));
  for (int first = n_of_job; first < count;) {
    int n_of_step = count_on_same_step(reports + first, count - first);
    FpTestimony testimony = fp_tally_step(hearing, reports + first, n_of_step);
    g_array_append_val(testimonies, testimony);
    first += n_of_step;
  }

  g_autofree FpRemainder *before = fp_job_list_remainders(job);
  g_autofree FpRemainder *after = fp_job_list_remainders(fp_plan_job(hearing->plan, reports->job));
  Case self = {hearing, reports->job, fp_route_n_steps(job->route), before, after, verdicts};
  for (guint i = 0; i < testimonies->len; i++)
    judge_step(&self, &g_array_index(testimonies, FpTestimony, i));
  for (int step = 0; n_of_job == 0 && step < self.n_steps; step++)
    if (after[step].wanted < before[step].wanted && !has_testimony(testimonies, step))
      follow_scrap(&self, step);
  for (int i = 0; i < n_of_job; i++)
    judge_whole_job(&self, &reports[i]);
  if (self.n_steps > 0)
    note_new_scrap(&self, job);
}

/* What is said of a job with a single step is said of that step. */
static void aim_at_only_steps(const FpPlan *plan, GArray *reports) {
  for (guint i = 0; i < reports->len; i++) {
    FpReport *report = &g_array_index(reports, FpReport, i);
    if (fp_route_n_steps(fp_plan_job(plan, report->job)->route) == 1)
      report->step = 0;
  }
}

GArray *fp_verdicts_reach(const FpHearing *hearing, const GArray *reports) {
  g_autoptr(GArray) aimed = g_array_copy((GArray *)reports);
  aim_at_only_steps(hearing->plan, aimed);

  GArray *verdicts = g_array_new(FALSE, FALSE, sizeof(FpVerdict));
  for (guint first = 0, end = 0; first < aimed->len; first = end) {
    const FpReport *of_job = &g_array_index(aimed, FpReport, first);
    while (end < aimed->len && g_array_index(aimed, FpReport, end).job == of_job->job)
      end++;
    judge_job(hearing, of_job, (int)(end - first), verdicts);
  }
  return verdicts;
}
