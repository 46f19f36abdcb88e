#include "fp-report-checks.h"

#include <glib/gi18n-lib.h>

typedef struct {
  const FpSchedule *schedule;
  FpTime now;
  FpOddities *oddities;
} Checking;

FpSpan fp_report_span(const FpShop *shop, const FpReport *report) {
  FpSpan span = {fp_shop_instant_of(shop, report->start, FALSE),
                 fp_shop_instant_of(shop, report->end, TRUE)};
  /* In working time, work of no length has no side of a break. */
  if (report->start.kind == FP_MOMENT_ELAPSED && fp_moment_equal(report->start, report->end))
    span.to = span.from;
  return span;
}

static const FpJob *job_of(const Checking *checking, const FpReport *report) {
  return fp_plan_job(checking->schedule->plan, report->job);
}

static gboolean ends_before_it_starts(const Checking *checking, const FpReport *report) {
  FpSpan span = fp_report_span(checking->schedule->shop, report);
  return report->start.kind && report->end.kind && span.to < span.from;
}

static gboolean starts_after_now(const Checking *checking, const FpReport *report) {
  return report->start.kind &&
         fp_report_span(checking->schedule->shop, report).from > checking->now;
}

/* Of a day, only the beginning must have come. */
static gboolean ends_after_now(const Checking *checking, const FpReport *report) {
  FpTime end = fp_report_span(checking->schedule->shop, report).to;
  return report->end.kind && (fp_moment_is_exact(report->end) ? end : end - FP_DAY) > checking->now;
}

static gboolean is_done_with_a_rest(const FpReport *report) {
  return report->status == FP_STATUS_DONE && !report->is_status_implied && !report->is_listed &&
         fp_report_has_work_left(report);
}

static gboolean lacks_a_quantity(const Checking *checking, const FpReport *report) {
  return job_of(checking, report)->quantity == 0 && report->left == FP_SKIP &&
         report->pieces_left > 0;
}

static gboolean check_typed(const Checking *checking, const FpReport *report, GError **error) {
  const char *name = job_of(checking, report)->name;
  if (ends_before_it_starts(checking, report))
    return fp_plan_fail(error, FP_PLAN_ERROR_CONFLICT,
                        _("“%s” cannot have finished before it started."), name);
  if (is_done_with_a_rest(report))
    return fp_plan_fail(error, FP_PLAN_ERROR_CONFLICT,
                        _("“%s” cannot be finished and have work left."), name);
  if (lacks_a_quantity(checking, report))
    return fp_plan_fail(
        error, FP_PLAN_ERROR_CONFLICT,
        _("“%s” has no quantity, so give the time that is left instead of the pieces."), name);
  if (!starts_after_now(checking, report) && !ends_after_now(checking, report))
    return TRUE;

  g_autofree char *now = fp_schedule_format_instant(checking->schedule, checking->now);
  return fp_plan_fail(
      error, FP_PLAN_ERROR_CONFLICT,
      _("“%s” has a time that is later than now (%s). Correct it, or give a later time as now."),
      name, now);
}

/* A time that has not come is often the ERP system's own plan, so it must not finish any work. */
static void drop_future_times(const Checking *checking, FpReport *report) {
  gboolean starts_later = starts_after_now(checking, report);
  if (!starts_later && !ends_after_now(checking, report))
    return;

  g_autofree char *now = fp_schedule_format_instant(checking->schedule, checking->now);
  fp_oddities_add(
      checking->oddities, FP_ODD_FUTURE,
      _("Row %d has a time for “%s” that is later than now (%s). That time is ignored."),
      report->row, job_of(checking, report)->name, now);
  report->end = (FpMoment){0};
  if (starts_later)
    report->start = (FpMoment){0};
  if (report->is_status_implied)
    report->status = report->start.kind ? FP_STATUS_RUNNING : FP_STATUS_PLANNED;
}

static void mend(const Checking *checking, FpReport *report) {
  const char *name = job_of(checking, report)->name;
  if (ends_before_it_starts(checking, report)) {
    fp_oddities_add(checking->oddities, FP_ODD_BACKWARDS,
                    _("Row %d has “%s” finished before it started. Its start is ignored."),
                    report->row, name);
    report->start = (FpMoment){0};
  }
  drop_future_times(checking, report);

  if (is_done_with_a_rest(report)) {
    fp_oddities_add(
        checking->oddities, FP_ODD_DONE_WITH_REST,
        _("Row %d has “%s” as finished, but with work left. That work stays in the plan."),
        report->row, name);
    report->status = FP_STATUS_PAUSED;
  }
  if (lacks_a_quantity(checking, report)) {
    fp_oddities_add(
        checking->oddities, FP_ODD_NO_QUANTITY,
        _("Row %d gives the pieces that are left of “%s”, which has no quantity. Give the time that is left instead."),
        report->row, name);
    if (report->status == FP_STATUS_DONE && report->is_status_implied)
      report->status = FP_STATUS_PAUSED;
  }
}

/* Without a quantity, a count says nothing about the time that is left. */
static void drop_counts(FpReport *report) {
  report->pieces_left = FP_NOT_COUNTED;
  report->good = FP_NOT_COUNTED;
  report->scrap = 0;
}

static int compare_reports(gconstpointer first, gconstpointer second) {
  const FpReport *a = first, *b = second;
  return a->job != b->job ? a->job - b->job : a->step - b->step;
}

GArray *fp_reports_check(const FpSchedule *schedule, const FpReport *reports, int count, FpTime now,
                         FpOddities *oddities, GError **error) {
  Checking checking = {schedule, now, oddities};
  g_autoptr(GArray) checked = g_array_sized_new(FALSE, FALSE, sizeof(FpReport), count);
  for (int i = 0; i < count; i++) {
    FpReport report = reports[i];
    if (!schedule->timeline && (fp_moment_is_date(report.start) || fp_moment_is_date(report.end))) {
      g_set_error_literal(error, FP_PLAN_ERROR, FP_PLAN_ERROR_CONFLICT,
                          _("Progress on a date needs the plan’s start. Set a start date."));
      return NULL;
    }
    if (!fp_report_is_typed(&report))
      mend(&checking, &report);
    else if (!check_typed(&checking, &report, error))
      return NULL;

    if (job_of(&checking, &report)->quantity == 0)
      drop_counts(&report);
    if (fp_route_n_steps(job_of(&checking, &report)->route) > 0)
      g_array_append_val(checked, report);
  }

  g_array_sort(checked, compare_reports);
  return g_steal_pointer(&checked);
}
