#include "fp-progress.h"

#include "fp-array.h"
#include "fp-edit.h"
#include "fp-freeze.h"
#include "fp-ledger.h"
#include "fp-past.h"
#include "fp-report-checks.h"

#include <glib/gi18n-lib.h>

/* A time that is further ahead is more likely a slip of the pen, and is refused as lying after now.
 */
#define LONGEST_LEAP (366 * FP_DAY)

/* The instant that must have come if @moment is reported, or -FP_NEVER if it says nothing. */
static FpTime instant_reached(const FpSchedule *schedule, FpMoment moment, gboolean is_end) {
  if (!moment.kind || (fp_moment_is_date(moment) && !schedule->timeline))
    return -FP_NEVER;
  /* Of a day, only its beginning is sure to have come. */
  return fp_shop_instant_of(schedule->shop, moment, is_end && moment.kind != FP_MOMENT_DAY);
}

static FpTime find_now(const FpSchedule *schedule, const FpReport *reports, int count,
                       FpMoment given) {
  if (given.kind)
    return fp_shop_instant_of(schedule->shop, given, FALSE);

  FpTime now = fp_schedule_now_or_start(schedule);
  FpTime latest = now + LONGEST_LEAP;
  for (int i = 0; i < count; i++) {
    FpTime start = instant_reached(schedule, reports[i].start, FALSE);
    FpTime end = instant_reached(schedule, reports[i].end, TRUE);
    if (start <= latest)
      now = MAX(now, start);
    if (end <= latest)
      now = MAX(now, end);
  }
  return now;
}

/* Without overtaking. */

typedef struct {
  gboolean has_started;
  int stage_reached; /* 0 on a buffered line, where it does not matter */
  FpTime start;
} Advance;

/* On a blocking line, a job cannot pass one that holds a machine further down. */
static int compare_advances(gconstpointer first, gconstpointer second, gpointer data) {
  const Advance *advances = data;
  const Advance *a = &advances[*(const int *)first], *b = &advances[*(const int *)second];
  if (a->has_started != b->has_started)
    return a->has_started ? -1 : 1;
  if (a->stage_reached != b->stage_reached)
    return b->stage_reached - a->stage_reached;
  return fp_time_compare(a->start, b->start);
}

static Advance advance_of(const FpLedger *ledger, int job) {
  const FpShop *line = ledger->shop;
  const FpLedgerEntry *steps = ledger->entries + line->jobs[job].first_operation;
  int n_steps = line->jobs[job].n_operations, n_started = 0;
  while (n_started < n_steps && fp_entry_has_started(&steps[n_started]))
    n_started++;
  if (n_started == 0)
    return (Advance){.has_started = FALSE};

  Advance advance = {.has_started = TRUE, .start = steps[0].at.from};
  if (line->flow == FP_FLOW_BUFFERED)
    return advance;

  const FpRoute *route = line->routes[job];
  if (n_started == n_steps)
    advance.stage_reached = line->n_stages;
  else
    advance.stage_reached = fp_route_alternatives(route, n_started - 1)->stage;
  return advance;
}

/* The jobs that have started lead the order, as they entered the line. */
static void order_as_it_happened(FpPlan *plan, const FpLedger *ledger) {
  const FpShop *line = ledger->shop;
  g_autofree Advance *advances = g_new0(Advance, line->n_jobs + 1);
  for (int job = 0; job < line->n_jobs; job++)
    advances[job] = advance_of(ledger, job);

  g_autoptr(GArray) before = g_array_copy(plan->order);
  g_array_sort_with_data(plan->order, compare_advances, advances);
  if (!fp_arrays_equal(before, plan->order))
    g_clear_pointer(&plan->sequence, g_array_unref);
}

/* Notes. */

static void note_reported_step(const FpLedger *ledger, int operation) {
  const FpLedgerEntry *entry = &ledger->entries[operation];
  const FpJob *job = fp_ledger_job(ledger, operation);
  FpPlace place = fp_shop_place_of(ledger->shop, entry->machine);
  g_autofree char *step = fp_ledger_step_name(ledger, operation);
  if (!fp_route_alternative_for(job->route, fp_ledger_step(ledger, operation), place.stage,
                                place.machine))
    fp_oddities_add(ledger->oddities, FP_ODD_OFF_ROUTE,
                    _("Step %s of “%s” was on “%s”, which its route does not list."), step,
                    job->name, fp_ledger_machine_name(ledger, operation));

  if ((entry->known & FP_KNOWN_START) && !fp_ledger_begins_job(ledger, operation) &&
      fp_entry_has_started(&entry[-1]) && entry->at.from < entry[-1].at.to)
    fp_oddities_add(ledger->oddities, FP_ODD_EARLY_START,
                    _("Step %s of “%s” began before the step before it was finished."), step,
                    job->name);
}

static gboolean is_overdue(const FpLedger *ledger, int operation, const FpSchedule *after) {
  int index = fp_shop_find_operation(after->shop, fp_ledger_operation(ledger, operation)->job,
                                     fp_ledger_step_id(ledger, operation));
  return after->shop->past[index].is_overdue;
}

static void note_oddities(const FpLedger *ledger, const FpSchedule *after) {
  for (int operation = 0; operation < ledger->shop->n_operations; operation++) {
    const FpLedgerEntry *entry = &ledger->entries[operation];
    if (entry->status == FP_STATUS_RUNNING && entry->left != 0 &&
        is_overdue(ledger, operation, after))
      fp_oddities_add(
          ledger->oddities, FP_ODD_OVERDUE,
          _("“%s” is still running on “%s”, but its time is used up. It is planned to end now; say how much is left."),
          fp_ledger_job(ledger, operation)->name, fp_ledger_machine_name(ledger, operation));
    if (fp_entry_has_started(entry) && entry->is_heard && entry->said.stage >= 0)
      note_reported_step(ledger, operation);
  }
}

/* The outcome. */

/* Facts of work that has not started are kept or dropped as a whole, so their count is enough. */
static gboolean has_same_facts(const FpPlan *plan, const GArray *facts) {
  if (fp_plan_n_facts(plan) != (int)facts->len)
    return FALSE;

  int n_started = 0;
  for (int i = 0; i < fp_plan_n_facts(plan); i++) {
    const FpFact *fact = fp_plan_fact(plan, i);
    if (!fp_fact_has_started(fact))
      continue;
    if (!fp_fact_equal(fact, &g_array_index(facts, FpFact, n_started)))
      return FALSE;
    n_started++;
  }
  return TRUE;
}

static gboolean has_paused_work(const FpLedger *ledger) {
  for (int operation = 0; operation < ledger->shop->n_operations; operation++)
    if (ledger->entries[operation].status == FP_STATUS_PAUSED)
      return TRUE;
  return FALSE;
}

/* Counts alone give a plan no past, so that it keeps the faster methods of one without. */
static gboolean needs_a_past(const FpLedger *ledger, const GArray *facts, gboolean is_now_given) {
  return ledger->plan->past.facts || facts->len > 0 || is_now_given || has_paused_work(ledger);
}

/* Gives the ledger's plan the facts, and an order or a sequence that goes with them. */
static void write_facts(const FpLedger *ledger, gboolean is_now_given) {
  FpPlan *plan = ledger->plan;
  FpMoment now = fp_shop_moment_at(ledger->shop, ledger->now);
  g_autoptr(GArray) facts = fp_ledger_list_facts(ledger);
  gboolean is_news = !has_same_facts(plan, facts);
  if (!needs_a_past(ledger, facts, is_now_given) ||
      (!is_news && plan->past.facts && fp_moment_equal(now, plan->past.now)))
    return;

  if (fp_shop_overtakes(ledger->shop)) {
    fp_plan_store_sequence(plan, ledger->shop, ledger->schedule->sequence);
    fp_plan_keep_turns_of_facts(plan);
  } else if (is_news) {
    order_as_it_happened(plan, ledger);
  }
  fp_plan_set_facts(plan, now, g_steal_pointer(&facts));
}

/* Gives @plan the jobs of @after, and unless the facts are the same, its past, order and sequence.
 */
static void take_outcome(FpPlan *plan, const FpSchedule *after) {
  const FpPlan *source = after->plan;
  for (int job = 0; job < fp_plan_n_jobs(plan); job++) {
    FpJob *before = plan->jobs->pdata[job];
    plan->jobs->pdata[job] = fp_job_ref(fp_plan_job(source, job));
    fp_job_unref(before);
  }
  if (source->past.facts == plan->past.facts)
    return;

  fp_plan_set_facts(plan, source->past.now, g_array_ref(source->past.facts));
  g_array_set_size(plan->order, 0);
  g_array_append_vals(plan->order, source->order->data, source->order->len);
  if (fp_shop_overtakes(after->shop))
    fp_plan_store_sequence(plan, after->shop, after->sequence);
  else
    fp_array_share(&plan->sequence, source->sequence);
}

/* A new schedule of a copy of @plan, which is about to change. Also checks @now, if it is given.
 * Work on hold is in it too, because it may be reported on. */
static FpSchedule *schedule_before(const FpPlan *plan, FpMoment now, GError **error) {
  g_autoptr(FpPlan) copy = fp_plan_copy(plan);
  for (int job = 0; job < fp_plan_n_jobs(copy); job++)
    if (fp_plan_job(copy, job)->on_hold)
      fp_plan_edit_job(copy, job)->on_hold = FALSE;

  g_autoptr(FpSchedule) schedule = fp_schedule_new(copy, error);
  if (!schedule || (now.kind && !fp_check_now(schedule, now, error)))
    return NULL;
  return g_steal_pointer(&schedule);
}

/* A new schedule of the hearing's plan, once that has what the @reports say. */
static FpSchedule *work_in(const FpHearing *hearing, const GArray *reports, GError **error) {
  g_auto(FpLedger) ledger = {0};
  fp_ledger_open(&ledger, hearing);

  g_autoptr(GArray) verdicts = fp_verdicts_reach(hearing, reports);
  if (!fp_ledger_take_verdicts(&ledger, verdicts, error) || !fp_ledger_place(&ledger, error))
    return NULL;
  fp_ledger_close_gaps(&ledger);
  fp_ledger_write_records(&ledger);
  write_facts(&ledger, hearing->is_now_given);

  FpSchedule *after = fp_schedule_new(hearing->plan, error);
  if (after)
    note_oddities(&ledger, after);
  return after;
}

gboolean fp_plan_report(FpPlan *plan, const FpReport *reports, int count, FpMoment now,
                        GPtrArray *notes, GError **error) {
  g_autoptr(FpSchedule) schedule = schedule_before(plan, now, error);
  if (!schedule)
    return FALSE;

  g_autoptr(FpPlan) reported = fp_plan_copy(plan);
  g_auto(FpOddities) oddities = {0};
  FpHearing hearing = {.schedule = schedule,
                       .plan = reported,
                       .now = find_now(schedule, reports, count, now),
                       .is_now_given = now.kind != FP_MOMENT_NONE,
                       .oddities = &oddities};
  g_autoptr(GArray) checked =
      fp_reports_check(schedule, reports, count, hearing.now, &oddities, error);
  g_autoptr(FpSchedule) after = checked ? work_in(&hearing, checked, error) : NULL;
  if (!after)
    return FALSE;

  fp_oddities_tell(&oddities, notes);
  take_outcome(plan, after);
  return TRUE;
}

gboolean fp_plan_report_exceptions(FpPlan *plan, const FpReport *reports, int count, FpMoment now,
                                   GPtrArray *notes, GError **error) {
  g_autoptr(FpSchedule) schedule = schedule_before(plan, now, error);
  if (!schedule)
    return FALSE;

  g_autoptr(FpPlan) reported = fp_plan_copy(plan);
  now = fp_shop_moment_at(schedule->shop, find_now(schedule, reports, count, now));
  gboolean moves_on = !plan->past.facts || !fp_moment_equal(now, plan->past.now);
  if (moves_on && !fp_plan_freeze(reported, now, error))
    return FALSE;
  if (!fp_plan_report(reported, reports, count, now, notes, error))
    return FALSE;

  g_autoptr(FpSchedule) after = fp_schedule_new(reported, error);
  if (!after)
    return FALSE;
  take_outcome(plan, after);
  return TRUE;
}
