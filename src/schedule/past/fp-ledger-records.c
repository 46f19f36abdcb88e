/* From the ledger's entries to the jobs' records. */
#include "fp-ledger.h"

#include "fp-past.h"

#include <glib/gi18n-lib.h>

/* The time in which the machine of @entry could work between two instants. */
static FpTime uptime_between(const FpLedger *ledger, const FpLedgerEntry *entry, FpTime from,
                             FpTime to) {
  const FpShop *shop = ledger->shop;
  FpSpan working = {fp_shop_working_time_at(shop, from), fp_shop_working_time_at(shop, to)};
  if (working.to <= working.from)
    return 0;
  return fp_time_off_uptime(shop->machines[entry->machine].time_off, working.from, working.to);
}

static FpTime run_left(const FpLedger *ledger, int operation, const FpRemainder *remainder) {
  return fp_remainder_run(remainder, fp_ledger_alternative(ledger, operation),
                          fp_ledger_job(ledger, operation)->quantity);
}

/* Running work. */

static FpTime later_of(const FpLedger *ledger, FpTime instant, FpMoment moment) {
  return moment.kind ? MAX(instant, fp_shop_instant_of(ledger->shop, moment, TRUE)) : instant;
}

/* The time up to which the step's remainder has all its work, or FP_NOT_KNOWN. */
static FpTime counted_until(const FpLedger *ledger, int operation, const FpStepProgress *record) {
  const FpJob *job = fp_ledger_job(ledger, operation);
  gboolean is_listed = record->listed.good > 0 || record->listed.open != FP_NOT_COUNTED;
  if (ledger->entries[operation].is_counted_now || (is_listed && !record->listed.at.kind))
    return ledger->now;

  FpTime until = later_of(ledger, FP_NOT_KNOWN, record->stated.at);
  until = later_of(ledger, until, record->stop.at);
  if (is_listed)
    until = later_of(ledger, until,
                     record->reporter == FP_BY_LIST ? record->reported_at : record->listed.at);
  for (int i = 0; i < fp_job_n_bookings(job); i++) {
    const FpBooking *booking = fp_job_booking(job, i);
    if (booking->step_id == record->step_id)
      until = later_of(ledger, until, booking->to);
  }
  return MIN(until, ledger->now);
}

/* Where the step last was, as far as that is known. One file may both end a stint and begin the
 * next, so that no pause was ever recorded. */
static FpPlace last_place(const FpLedger *ledger, int operation, const FpStepProgress *record,
                          FpTime stopped) {
  const FpJob *job = fp_ledger_job(ledger, operation);
  for (int i = 0; i < fp_job_n_bookings(job); i++) {
    const FpBooking *booking = fp_job_booking(job, i);
    if (booking->step_id == record->step_id && booking->stage >= 0 &&
        booking->machine != FP_ALL_MACHINES &&
        later_of(ledger, FP_NOT_KNOWN, booking->to) == stopped)
      return (FpPlace){booking->stage, booking->machine};
  }
  return (FpPlace){record->stop.stage, record->stop.machine};
}

/* Whether the step has gone on where it stopped at @stopped, with nothing in between. */
static gboolean has_resumed_in_place(const FpLedger *ledger, int operation,
                                     const FpStepProgress *record, FpTime stopped) {
  const FpLedgerEntry *entry = &ledger->entries[operation];
  FpPlace place = fp_shop_place_of(ledger->shop, entry->machine);
  FpPlace last = last_place(ledger, operation, record, stopped);
  if (last.stage >= 0 && (last.stage != place.stage || last.machine != place.machine))
    return FALSE;

  for (int other = 0; other < ledger->shop->n_operations; other++) {
    const FpLedgerEntry *of_other = &ledger->entries[other];
    if (other != operation && of_other->is_placed && of_other->machine == entry->machine &&
        of_other->at.to > stopped)
      return FALSE;
  }
  return TRUE;
}

static gboolean has_new_remainder(const FpLedger *ledger, int operation,
                                  const FpRemainder *remainder) {
  const FpJob *job =
      fp_plan_job(ledger->schedule->plan, fp_ledger_operation(ledger, operation)->job);
  g_autofree FpRemainder *remainders = fp_job_list_remainders(job);
  const FpRemainder *before = &remainders[fp_ledger_step(ledger, operation)];
  return before->pieces != remainder->pieces || before->run != remainder->run;
}

/* Without a count, a fact's own work says how much of the route's time is left. With one, that
 * would take the same pieces off twice. */
static void derive_time_left(FpLedger *ledger, int operation) {
  FpLedgerEntry *entry = &ledger->entries[operation];
  const FpStepProgress *record =
      fp_job_find_progress(fp_ledger_job(ledger, operation), fp_ledger_step_id(ledger, operation));
  FpStepProgress blank = fp_step_progress_new(fp_ledger_step_id(ledger, operation));
  FpRemainder remainder = fp_ledger_remainder(ledger, operation);
  gboolean has_rest = fp_remainder_is_counted(&remainder) || remainder.run != FP_SKIP;
  if (entry->left != FP_SKIP || (!has_rest && !entry->is_counted_now))
    return;

  const FpOperation *before = fp_ledger_operation(ledger, operation);
  gboolean runs_on =
      entry->fact && entry->fact->kind == FP_FACT_RUNNING && entry->machine == before->machine &&
      entry->at.from == fp_schedule_operation_instants(ledger->schedule, before).from;
  gboolean is_in_time = fp_schedule_operation_instants(ledger->schedule, before).to > ledger->now;
  if (runs_on && is_in_time && !entry->is_counted_now &&
      !has_new_remainder(ledger, operation, &remainder))
    return;

  record = record ? record : &blank;
  FpTime counted = counted_until(ledger, operation, record);
  FpTime left = run_left(ledger, operation, &remainder);
  gboolean is_new_stint = counted != FP_NOT_KNOWN && counted < ledger->now &&
                          (entry->known & FP_KNOWN_START) && entry->at.from >= counted;
  if (is_new_stint && !has_resumed_in_place(ledger, operation, record, counted))
    left += fp_ledger_alternative(ledger, operation)->setup;

  /* If nothing says when the pieces were counted, they may have been counted just now. */
  FpTime from = counted == FP_NOT_KNOWN ? ledger->now : MAX(counted, entry->at.from);
  FpTime worked = uptime_between(ledger, entry, from, ledger->now);

  /* Work that should be over by now, but is not reported so, has evidently not run on. Then only
   * the last count is known. */
  FpTime once_overdue = fp_remainder_is_counted(&remainder) ? left : 0;
  entry->left = worked < left ? left - worked : once_overdue;
}

/* Paused work. */

/* What is left by the clock, with any of the setup; FP_NEVER if that is not known. */
static FpTime rest_by_the_clock(const FpLedger *ledger, int operation) {
  const FpSchedule *schedule = ledger->schedule;
  const FpLedgerEntry *entry = &ledger->entries[operation];
  FpSpan was = fp_schedule_operation_instants(schedule, fp_ledger_operation(ledger, operation));
  gboolean is_timed = entry->worked_until != FP_NOT_KNOWN;

  /* The planner sees work that only runs as planned, and pauses it as it is shown. */
  gboolean was_running = entry->fact && entry->fact->kind == FP_FACT_RUNNING &&
                         (entry->fact->known || entry->reporter == FP_BY_PLANNER);
  if (was_running && entry->at.from == was.from)
    return uptime_between(ledger, entry, is_timed ? entry->worked_until : fp_schedule_now(schedule),
                          was.to);
  if (!is_timed || !(entry->known & FP_KNOWN_START))
    return FP_NEVER;
  return fp_ledger_route_time(ledger, operation) -
         uptime_between(ledger, entry, entry->at.from, entry->worked_until);
}

static void record_pause(const FpLedger *ledger, int operation, FpStepProgress *record) {
  const FpLedgerEntry *entry = &ledger->entries[operation];
  FpTime stopped = entry->worked_until;
  if (stopped == FP_NOT_KNOWN)
    stopped = entry->is_placed ? entry->at.to : fp_schedule_now_or_start(ledger->schedule);
  FpPlace place = fp_shop_place_of(ledger->shop, entry->machine);
  record->stop = (FpStop){place.stage, place.machine,
                          fp_shop_moment_at(ledger->shop, MIN(stopped, ledger->now))};

  FpRemainder remainder = fp_ledger_remainder(ledger, operation);
  if (entry->gives_rest || entry->is_counted_now || fp_remainder_is_counted(&remainder))
    return;
  FpTime rest = rest_by_the_clock(ledger, operation);
  if (rest < run_left(ledger, operation, &remainder))
    record->stated = (FpStatedRest){.pieces = FP_NOT_COUNTED, .run = MAX(rest, 0)};
}

/* The planner's corrections. */

static gboolean takes_back_a_report(const FpLedgerEntry *entry) {
  gboolean was_done = entry->fact && entry->fact->kind == FP_FACT_DONE;
  return entry->reporter == FP_BY_PLANNER && entry->fact && entry->fact->known &&
         (!fp_entry_has_started(entry) || (was_done && entry->status != FP_STATUS_DONE));
}

/* As a booking that is known already, the row that the planner has overruled does nothing when its
 * file is read again. */
static void remember_overruled_row(FpJob *job, const FpFact *fact) {
  if (!(fact->known & (FP_KNOWN_START | FP_KNOWN_END)) || fp_job_has_bookings(job, fact->step_id))
    return;

  FpMoment none = {0};
  fp_job_add_booking(job, &(FpBooking){.step_id = fact->step_id,
                                       .stage = -1,
                                       .machine = FP_ALL_MACHINES,
                                       .from = fact->known & FP_KNOWN_START ? fact->start : none,
                                       .to = fact->known & FP_KNOWN_END ? fact->end : none,
                                       .good = FP_NOT_COUNTED});
}

static void restore_all_pieces(const FpLedger *ledger, int operation, FpStepProgress *record) {
  record->stated = FP_NO_STATED_REST;
  FpRemainder remainder = fp_ledger_remainder(ledger, operation);
  if (fp_remainder_is_counted(&remainder))
    record->stated = (FpStatedRest){.pieces = remainder.wanted,
                                    .of_quantity = fp_ledger_job(ledger, operation)->quantity,
                                    .run = FP_SKIP,
                                    .at = record->reported_at};
}

/* Records. */

static gboolean needs_record(const FpLedger *ledger, int operation) {
  const FpLedgerEntry *entry = &ledger->entries[operation];
  const FpJob *job = fp_ledger_job(ledger, operation);
  guint step_id = fp_ledger_step_id(ledger, operation);
  if (entry->is_pausing || takes_back_a_report(entry))
    return TRUE;

  const FpStepProgress *record = fp_job_find_progress(job, step_id);
  if (entry->reporter == FP_BY_PLAN)
    return record && entry->known && record->status != entry->status && entry->is_heard;
  if (entry->reporter == FP_BY_LIST && entry->status != FP_STATUS_PLANNED)
    return TRUE;
  return record || fp_job_has_bookings(job, step_id);
}

static void write_record(FpLedger *ledger, int operation) {
  const FpLedgerEntry *entry = &ledger->entries[operation];
  FpJob *job = fp_plan_edit_job(ledger->plan, fp_ledger_operation(ledger, operation)->job);
  guint step_id = fp_ledger_step_id(ledger, operation);
  FpStepProgress before = fp_job_progress_with_fact(job, step_id, entry->fact);
  if (takes_back_a_report(entry))
    remember_overruled_row(job, entry->fact);

  FpStepProgress *record = fp_job_edit_progress(job, step_id);
  *record = before;
  record->status = entry->status;
  record->reporter =
      entry->reporter != FP_BY_PLAN ? entry->reporter : MAX(before.reporter, FP_BY_LIST);
  if (entry->reporter != FP_BY_PLAN)
    record->reported_at = fp_shop_moment_at(ledger->shop, ledger->now);

  if (entry->is_pausing)
    record_pause(ledger, operation, record);
  else if (entry->status != FP_STATUS_PAUSED)
    record->stop = FP_NO_STOP;

  gboolean was_estimated = !record->stated.at.kind;
  if (entry->status == FP_STATUS_PLANNED && entry->reporter == FP_BY_PLANNER)
    restore_all_pieces(ledger, operation, record);
  else if (entry->status == FP_STATUS_DONE || (entry->status == FP_STATUS_PLANNED && was_estimated))
    record->stated = FP_NO_STATED_REST;
}

/* Steps out of sequence. */

/* How far a step has got, as a number that never rises along a route that is in sequence. */
static int reach_of(const FpLedgerEntry *entry) {
  return entry->status == FP_STATUS_DONE ? 2 : entry->status == FP_STATUS_RUNNING;
}

/* The first operation that has got less far than a later step of the job's own route, or -1. */
static int find_passed_step(const FpLedger *ledger, int job) {
  int passed = -1, furthest = 0;
  for (int step = ledger->shop->jobs[job].n_operations - 1; step >= 0; step--) {
    int operation = fp_schedule_index(ledger->schedule,
                                      fp_schedule_find_operation(ledger->schedule, job, step));
    const FpLedgerEntry *entry = &ledger->entries[operation];
    if (reach_of(entry) < furthest)
      passed = operation;

    /* Steps that merely run side by side as planned may end in either sequence. */
    furthest = MAX(furthest, entry->known ? reach_of(entry) : MIN(reach_of(entry), 1));
  }
  return passed;
}

static void mark_sequence(FpLedger *ledger, int job) {
  int passed = find_passed_step(ledger, job);
  if ((passed >= 0) == fp_plan_job(ledger->plan, job)->is_out_of_sequence)
    return;

  fp_plan_edit_job(ledger->plan, job)->is_out_of_sequence = passed >= 0;
  if (passed < 0)
    return;
  g_autofree char *step = fp_ledger_step_name(ledger, passed);
  fp_oddities_add(
      ledger->oddities, FP_ODD_OUT_OF_SEQUENCE,
      _("Step %s of “%s” is still open, although a later step is finished. It stays in the plan."),
      step, fp_ledger_job(ledger, passed)->name);
}

void fp_ledger_write_records(FpLedger *ledger) {
  for (int operation = 0; operation < ledger->shop->n_operations; operation++) {
    if (ledger->entries[operation].status == FP_STATUS_RUNNING)
      derive_time_left(ledger, operation);
    if (needs_record(ledger, operation))
      write_record(ledger, operation);
  }

  for (int job = 0; job < ledger->shop->n_jobs; job++) {
    mark_sequence(ledger, job);
    if (fp_plan_job(ledger->plan, job) != fp_plan_job(ledger->schedule->plan, job))
      fp_job_prune_progress(fp_plan_edit_job(ledger->plan, job));
  }
}
