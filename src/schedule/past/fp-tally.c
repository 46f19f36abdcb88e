#include "fp-tally.h"

#include "fp-past.h"
#include "fp-report-checks.h"
#include "fp-stints.h"

static FpMoment now_of(const FpHearing *hearing) {
  return fp_shop_moment_at(hearing->schedule->shop, hearing->now);
}

static FpTime instant_of(const FpHearing *hearing, FpMoment moment) {
  return moment.kind ? fp_shop_instant_of(hearing->schedule->shop, moment, TRUE) : -FP_NEVER;
}

/* Rests that are stated. */

static gboolean has_stated_rest(const FpStepProgress *record) {
  return record && (record->stated.pieces != FP_NOT_COUNTED || record->stated.run != FP_SKIP);
}

static FpTime run_left(const FpJob *job, int step) {
  g_autofree FpRemainder *remainders = fp_job_list_remainders(job);
  return fp_remainder_run(&remainders[step], fp_route_alternatives(job->route, step),
                          job->quantity);
}

/* A newer count replaces a stated rest once it leaves less. A rest without a time was only
 * estimated, so any count replaces it. */
static void drop_outdated_rest(const FpHearing *hearing, FpJob *job, int step) {
  guint step_id = fp_route_step(job->route, step)->id;
  if (!has_stated_rest(fp_job_find_progress(job, step_id)))
    return;

  FpStepProgress *record = fp_job_edit_progress(job, step_id);
  FpStatedRest stated = record->stated;
  FpTime by_statement = run_left(job, step);
  record->stated = FP_NO_STATED_REST;
  gboolean is_outdated = instant_of(hearing, stated.at) < hearing->now &&
                         (!stated.at.kind || run_left(job, step) < by_statement);
  if (!is_outdated)
    record->stated = stated;
}

static gboolean has_stopped(const FpReport *report) {
  return report->status == FP_STATUS_PAUSED ||
         (report->status == FP_STATUS_DONE && fp_report_has_work_left(report));
}

/* The time that is left of running work is kept by its fact, and needs no record. */
static void state_rest(const FpHearing *hearing, FpJob *job, guint step_id,
                       const FpReport *report) {
  gboolean gives_pieces = !report->is_listed && report->pieces_left != FP_NOT_COUNTED;
  gboolean needs_record = has_stopped(report) || fp_job_find_progress(job, step_id);
  gboolean gives_time = report->left != FP_SKIP && needs_record;
  if (!gives_pieces && !gives_time)
    return;

  FpMoment at = fp_moment_is_exact(report->end) ? report->end : now_of(hearing);
  FpStepProgress *record = fp_job_edit_progress(job, step_id);
  if (fp_report_is_typed(report) ||
      instant_of(hearing, at) >= instant_of(hearing, record->stated.at))
    record->stated = (FpStatedRest){.pieces = gives_pieces ? report->pieces_left : FP_NOT_COUNTED,
                                    .of_quantity = job->quantity,
                                    .run = report->left,
                                    .at = at};
}

/* Lists. */

/* A time left that only the step's fact has must not be lost to a count that is no newer. */
static void keep_rest_of_fact(FpJob *job, const FpFact *fact) {
  if (!fact || !fact->known || fact->left == FP_SKIP || fp_job_find_progress(job, fact->step_id))
    return;

  FpStatedRest *stated = &fp_job_edit_progress(job, fact->step_id)->stated;
  stated->run = fact->left;
  stated->at = fact->end;
}

/* Returns whether the list says something else than the last one did. */
static gboolean enter_totals(const FpHearing *hearing, FpJob *job, int step,
                             const FpReport *report) {
  FpListedProgress *listed =
      &fp_job_edit_progress(job, fp_route_step(job->route, step)->id)->listed;
  FpListedProgress said = {.status = report->status,
                           .good = MAX(report->good, 0),
                           .scrap = report->scrap,
                           .open = report->pieces_left < job->quantity ? report->pieces_left
                                                                       : FP_NOT_COUNTED,
                           .at = listed->at,
                           .is_absent = report->is_absent};

  /* The counts of a step outlast its row, because its scrap still shrinks the later steps. */
  if (report->is_absent) {
    said.good = listed->good;
    said.scrap = listed->scrap;
    said.open = listed->open;
  }

  gboolean is_recounted =
      said.good != listed->good || said.scrap != listed->scrap || said.open != listed->open;
  gboolean is_news = is_recounted || said.status != listed->status;
  if (is_recounted || (is_news && said.good == 0 && said.open == FP_NOT_COUNTED))
    said.at = hearing->is_now_given ? now_of(hearing) : (FpMoment){0};
  *listed = said;

  if (is_recounted)
    drop_outdated_rest(hearing, job, step);
  return is_news;
}

/* Bookings. */

/* A step that is simply started and finished needs no bookings, because its fact says it all. */
static gboolean needs_bookings(const FpJob *job, const FpTestimony *testimony,
                               const GArray *stints) {
  const FpReport *latest = &testimony->latest;
  return stints->len > 1 || fp_report_counts_pieces(latest) || has_stopped(latest) ||
         testimony->before.status == FP_STATUS_PAUSED ||
         fp_job_has_bookings(job, testimony->before.step_id);
}

static gboolean ended_before_its_fact(const FpHearing *hearing, const FpTestimony *testimony) {
  const FpFact *fact = testimony->fact;
  const FpShop *shop = hearing->schedule->shop;
  return fact && (fact->known & FP_KNOWN_START) && fp_moment_is_exact(testimony->latest.end) &&
         fact->kind == FP_FACT_RUNNING &&
         fp_report_span(shop, &testimony->latest).to <=
             fp_shop_instant_of(shop, fact->start, FALSE);
}

static void enter_bookings(const FpHearing *hearing, FpJob *job, int step, const GArray *stints,
                           FpTestimony *testimony) {
  const FpShop *shop = hearing->schedule->shop;
  guint step_id = testimony->before.step_id;
  testimony->latest = g_array_index(stints, FpReport, stints->len - 1);
  testimony->is_superseded = ended_before_its_fact(hearing, testimony) ||
                             fp_stint_is_superseded(shop, job, step_id, &testimony->latest);
  if (!testimony->is_superseded && !needs_bookings(job, testimony, stints)) {
    testimony->is_news = TRUE;
    state_rest(hearing, job, step_id, &testimony->latest);
    return;
  }

  g_autofree gboolean *is_news = fp_stints_book(shop, job, step_id, stints);
  for (guint i = 0; i < stints->len; i++) {
    const FpReport *stint = &g_array_index(stints, FpReport, i);
    if (is_news[i] && fp_report_counts_pieces(stint))
      drop_outdated_rest(hearing, job, step);
    if (is_news[i] || testimony->before.reporter != FP_BY_PLANNER)
      state_rest(hearing, job, step_id, stint);
    testimony->is_news |= is_news[i];
  }
}

FpTestimony fp_tally_step(const FpHearing *hearing, const FpReport *reports, int count) {
  const FpSchedule *schedule = hearing->schedule;
  int step = reports->step;
  FpJob *job = fp_plan_edit_job(hearing->plan, reports->job);
  guint step_id = fp_route_step(job->route, step)->id;
  const FpFact *fact =
      fp_schedule_fact(schedule, fp_schedule_find_operation(schedule, reports->job, step));
  if (reports->is_listed)
    keep_rest_of_fact(job, fact);
  FpTestimony testimony = {.latest = reports[count - 1],
                           .before = fp_job_progress_with_fact(job, step_id, fact),
                           .fact = fact};

  if (fp_report_reporter(reports) == FP_BY_BOOKINGS) {
    g_autoptr(GArray) stints = fp_stints_of(schedule->shop, job, reports, count, hearing->oddities);
    enter_bookings(hearing, job, step, stints, &testimony);
    return testimony;
  }

  testimony.is_news = !reports->is_listed || enter_totals(hearing, job, step, &testimony.latest);
  if (!reports->is_listed || testimony.before.reporter <= FP_BY_LIST)
    state_rest(hearing, job, step_id, &testimony.latest);
  return testimony;
}

void fp_tally_whole_job(const FpHearing *hearing, const FpReport *reports, int count) {
  g_autoptr(GArray) counts = g_array_new(FALSE, FALSE, sizeof(FpReport));
  for (int i = 0; i < count; i++) {
    FpReport report = reports[i];
    report.left = FP_SKIP;
    report.place = FP_NO_PLACE;
    if (report.is_listed || fp_report_counts_pieces(&report) || fp_report_gives_rest(&report))
      g_array_append_val(counts, report);
  }

  int n_steps = fp_route_n_steps(fp_plan_job(hearing->plan, reports->job)->route);
  for (int step = 0; counts->len > 0 && step < n_steps; step++) {
    FpReport *first = &g_array_index(counts, FpReport, 0);
    for (guint i = 0; i < counts->len; i++) {
      first[i].step = step;
      /* The first step's scrap shrinks all the others already. */
      if (step > 0)
        first[i].scrap = 0;
    }
    fp_tally_step(hearing, first, (int)counts->len);
  }
}
