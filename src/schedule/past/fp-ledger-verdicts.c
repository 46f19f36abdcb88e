/* What the verdicts say of each operation, and what they imply for the other steps of its job. */
#include "fp-ledger.h"

#include "fp-freeze.h"
#include "fp-report-checks.h"

#include <glib/gi18n-lib.h>

static int operation_at(const FpLedger *ledger, int job, int step) {
  return fp_schedule_index(ledger->schedule,
                           fp_schedule_find_operation(ledger->schedule, job, step));
}

/* Taking back. */

static void take_back(FpLedgerEntry *entry, FpReporter reporter) {
  entry->status = FP_STATUS_PLANNED;
  entry->known = 0;
  entry->said = FP_NO_PLACE;
  entry->reporter = reporter;
}

/* The planner opens the later steps with it. Other sources have a row for each of those. */
static void reopen_steps(FpLedger *ledger, const FpVerdict *verdict) {
  const FpReport *report = &verdict->report;
  const FpShopJob *job = &ledger->shop->jobs[report->job];
  gboolean is_of_job = report->step == FP_WHOLE_JOB;
  int first = is_of_job ? job->first_operation : operation_at(ledger, report->job, report->step);
  FpLedgerEntry *own = &ledger->entries[first];

  gboolean is_reopened = !is_of_job && own->status == FP_STATUS_DONE;
  if (report->status == FP_STATUS_DONE || (report->status != FP_STATUS_PLANNED && !is_reopened))
    return;

  if (report->status == FP_STATUS_PLANNED && verdict->overrules)
    take_back(own, verdict->reporter);
  else if (report->status == FP_STATUS_PLANNED && own->fact && !own->known)
    take_back(own, FP_BY_PLAN);

  for (FpLedgerEntry *later = own + 1; later < ledger->entries + fp_job_end(job); later++)
    if (verdict->reporter == FP_BY_PLANNER && later->status != FP_STATUS_PLANNED)
      take_back(later, FP_BY_PLANNER);
    else if (later->fact && !later->known)
      take_back(later, later->reporter);
}

/* One step. */

static void take_place(const FpShop *shop, FpLedgerEntry *entry, FpPlace place) {
  if (place.stage < 0)
    return;

  /* A stage's name leaves the machine as it is, if that is one of the stage's. */
  gboolean is_one_machine = place.machine != FP_ALL_MACHINES;
  if (is_one_machine || entry->said.stage != place.stage)
    entry->said = place;
  if (is_one_machine || shop->machines[entry->machine].stage != place.stage)
    entry->machine = fp_shop_machine_at(shop, place.stage, MAX(place.machine, 0));
}

/* Returns which times the report gives exactly. */
static FpKnown take_times(const FpShop *shop, FpLedgerEntry *entry, const FpReport *report) {
  FpSpan span = fp_report_span(shop, report);
  FpKnown given = FP_KNOWN_STATUS;
  if (fp_moment_is_exact(report->start)) {
    given |= FP_KNOWN_START;
    entry->at.from = span.from;
  } else if (report->start.kind) {
    entry->within.from = span.from;
  }

  if (fp_moment_is_exact(report->end)) {
    given |= FP_KNOWN_END;
    entry->at.to = span.to;
  } else if (report->end.kind) {
    entry->within.to = MIN(entry->within.to, span.to);
  }

  entry->known |= given;
  return given;
}

/* One reported time may have passed the other, which was reported earlier. */
static gboolean settle_times(FpLedger *ledger, int operation, const FpReport *report, FpKnown given,
                             GError **error) {
  FpLedgerEntry *entry = &ledger->entries[operation];
  if (entry->known != FP_KNOWN_ALL || entry->at.from <= entry->at.to)
    return TRUE;
  if (fp_report_is_typed(report))
    return fp_plan_fail(error, FP_PLAN_ERROR_CONFLICT,
                        _("“%s” cannot have finished before it started."),
                        fp_ledger_job(ledger, operation)->name);

  fp_oddities_add(
      ledger->oddities, FP_ODD_BACKWARDS,
      _("Row %d contradicts an earlier report: “%s” would have finished before it started. Only the row’s time is kept."),
      report->row, fp_ledger_job(ledger, operation)->name);
  entry->known = given;
  return TRUE;
}

/* A step that is paused already keeps its stop, unless more of it has been done since. */
static gboolean has_worked_since_its_stop(const FpLedger *ledger, int operation,
                                          const FpReport *report) {
  const FpOperation *before = fp_ledger_operation(ledger, operation);
  return fp_schedule_status(ledger->schedule, before) != FP_STATUS_PAUSED || report->start.kind ||
         report->end.kind || report->place.stage >= 0;
}

static gboolean take_step(FpLedger *ledger, int operation, const FpVerdict *verdict,
                          GError **error) {
  const FpReport *report = &verdict->report;
  FpLedgerEntry *entry = &ledger->entries[operation];
  entry->stays_open = verdict->stays_open;
  if (report->status == FP_STATUS_PLANNED)
    return TRUE;

  gboolean stays_done = entry->status == FP_STATUS_DONE && entry->known && !verdict->overrules;
  if (!stays_done)
    entry->status = report->status;
  if (entry->status != FP_STATUS_DONE)
    entry->known &= ~FP_KNOWN_END;

  entry->is_heard = TRUE;
  entry->may_have_ended = FALSE;
  entry->reporter = verdict->reporter;
  entry->left = report->left;
  entry->gives_rest = fp_report_gives_rest(report);
  entry->is_tentative = verdict->is_tentative;
  entry->is_counted_now = verdict->is_counted_now;

  take_place(ledger->shop, entry, report->place);
  FpKnown given = take_times(ledger->shop, entry, report);
  if (entry->status == FP_STATUS_PAUSED && given == FP_KNOWN_STATUS)
    entry->known = given;
  if (entry->status == FP_STATUS_PAUSED)
    entry->is_pausing = has_worked_since_its_stop(ledger, operation, report);
  return settle_times(ledger, operation, report, given, error);
}

/* A whole job. */

static FpVerdict verdict_on_step(const FpVerdict *of_job, FpStatus status) {
  FpVerdict verdict = {.report = fp_report_of(of_job->report.job, 0, status),
                       .reporter = of_job->reporter};
  verdict.report.row = of_job->report.row;
  verdict.report.is_listed = of_job->report.is_listed;
  return verdict;
}

/* A job's start is that of its first step, which may be long over. */
static gboolean take_job_start(FpLedger *ledger, int first, const FpVerdict *verdict,
                               GError **error) {
  FpLedgerEntry *entry = &ledger->entries[first];
  if (entry->status == FP_STATUS_PAUSED ||
      (entry->status != FP_STATUS_PLANNED && !verdict->report.start.kind))
    return TRUE;

  FpVerdict start = verdict_on_step(verdict, MAX(entry->status, FP_STATUS_RUNNING));
  start.report.start = verdict->report.start;

  gboolean was_heard = entry->is_heard;
  if (!take_step(ledger, first, &start, error))
    return FALSE;
  entry->may_have_ended = !was_heard;
  return TRUE;
}

static void pause_job(FpLedger *ledger, const FpShopJob *job, FpReporter reporter) {
  for (int operation = job->first_operation; operation < fp_job_end(job); operation++)
    if (ledger->entries[operation].status == FP_STATUS_RUNNING) {
      fp_ledger_pause(ledger, operation, FP_NOT_KNOWN);
      ledger->entries[operation].reporter = MAX(ledger->entries[operation].reporter, reporter);
    }
}

static gboolean take_job(FpLedger *ledger, const FpVerdict *verdict, GError **error) {
  const FpShopJob *job = &ledger->shop->jobs[verdict->report.job];
  FpStatus status = verdict->report.status;
  if (status == FP_STATUS_PAUSED)
    pause_job(ledger, job, verdict->reporter);
  if (status == FP_STATUS_PLANNED || status == FP_STATUS_PAUSED)
    return TRUE;
  if (!take_job_start(ledger, job->first_operation, verdict, error))
    return FALSE;

  /* A job that is still in work cannot have gone through as planned. */
  int last = fp_job_end(job) - 1;
  const FpLedgerEntry *of_last = &ledger->entries[last];
  gboolean is_assumed_done = of_last->status == FP_STATUS_DONE && !of_last->known;
  if (status == FP_STATUS_RUNNING && !is_assumed_done)
    return TRUE;

  FpVerdict end = verdict_on_step(verdict, status);
  end.report.end = verdict->report.end;
  return take_step(ledger, last, &end, error);
}

/* What later steps imply. */

static void finish_by_later_step(FpLedger *ledger, int operation, const FpLedgerEntry *later) {
  FpLedgerEntry *entry = &ledger->entries[operation];
  if (entry->status == FP_STATUS_DONE && entry->known)
    return;

  if (entry->status == FP_STATUS_PAUSED && entry->reporter != FP_BY_LIST) {
    g_autofree char *step = fp_ledger_step_name(ledger, operation);
    fp_oddities_add(
        ledger->oddities, FP_ODD_DONE_BY_LATER_STEP,
        _("Step %s of “%s” had work left. It counts as finished, because a later step is."), step,
        fp_ledger_job(ledger, operation)->name);
  }
  entry->status = FP_STATUS_DONE;
  entry->known |= FP_KNOWN_STATUS;
  entry->reporter = MAX(later->reporter, FP_BY_LIST);
  entry->is_pausing = FALSE;
}

/* Whether work that is under way goes on although a later step has begun, as with a part of its
 * pieces. */
static gboolean overlaps(const FpLedger *ledger, int operation, const FpLedgerEntry *started) {
  const FpLedgerEntry *entry = &ledger->entries[operation];
  if (entry->status == FP_STATUS_PAUSED)
    return ledger->shop->flow == FP_FLOW_BUFFERED;
  if (entry->status != FP_STATUS_RUNNING || !entry->known)
    return FALSE;

  FpRemainder remainder = fp_ledger_remainder(ledger, operation);
  return entry->is_heard || started->fact || fp_remainder_is_counted(&remainder);
}

/* A step that has started implies those before it, unless they are said to be open. */
static void imply_earlier_steps(FpLedger *ledger, const FpShopJob *job) {
  const FpLedgerEntry *started = NULL; /* the nearest later step that is known to have started */
  const FpLedgerEntry *done = NULL;    /* the last step that is known to be done */
  for (int operation = fp_job_end(job) - 1; operation >= job->first_operation; operation--) {
    const FpLedgerEntry *entry = &ledger->entries[operation];
    gboolean stays_open = entry->stays_open && ledger->shop->flow == FP_FLOW_BUFFERED;
    if (started && !stays_open && (done || !overlaps(ledger, operation, started)))
      finish_by_later_step(ledger, operation, done ? done : started);

    if (entry->known)
      started = entry;
    if (entry->known && entry->status == FP_STATUS_DONE && !done)
      done = entry;
  }
}

void fp_ledger_close_gaps(FpLedger *ledger) {
  gboolean follows_open_step = FALSE;
  for (int operation = 0; operation < ledger->shop->n_operations; operation++) {
    FpLedgerEntry *entry = &ledger->entries[operation];
    follows_open_step &= !fp_ledger_begins_job(ledger, operation);
    if (follows_open_step && fp_entry_has_started(entry) && !entry->known)
      entry->status = FP_STATUS_PLANNED;
    else if (follows_open_step && entry->status == FP_STATUS_RUNNING)
      fp_ledger_pause(ledger, operation, FP_NOT_KNOWN);
    follows_open_step |= !fp_entry_has_started(entry);
  }
}

/* All verdicts. */

static gboolean check_older_facts(const FpLedger *ledger, GError **error) {
  for (int operation = 0; operation < ledger->shop->n_operations; operation++) {
    const FpLedgerEntry *entry = &ledger->entries[operation];
    if (((entry->known & FP_KNOWN_START) && entry->at.from > ledger->now) ||
        ((entry->known & FP_KNOWN_END) && entry->at.to > ledger->now))
      return fp_fail_later_than_now(ledger->schedule, fp_ledger_operation(ledger, operation),
                                    error);
  }
  return TRUE;
}

static gboolean take_verdict(FpLedger *ledger, const FpVerdict *verdict, GError **error) {
  const FpReport *report = &verdict->report;
  if (report->step == FP_WHOLE_JOB)
    return take_job(ledger, verdict, error);
  return take_step(ledger, operation_at(ledger, report->job, report->step), verdict, error);
}

gboolean fp_ledger_take_verdicts(FpLedger *ledger, const GArray *verdicts, GError **error) {
  for (guint i = 0; i < verdicts->len; i++)
    reopen_steps(ledger, &g_array_index(verdicts, FpVerdict, i));
  for (guint i = 0; i < verdicts->len; i++)
    if (!take_verdict(ledger, &g_array_index(verdicts, FpVerdict, i), error))
      return FALSE;

  for (int job = 0; job < ledger->shop->n_jobs; job++) {
    imply_earlier_steps(ledger, &ledger->shop->jobs[job]);
    if (fp_plan_job(ledger->plan, job)->on_hold)
      pause_job(ledger, &ledger->shop->jobs[job], FP_BY_PLAN);
  }
  fp_ledger_close_gaps(ledger);
  return check_older_facts(ledger, error);
}
