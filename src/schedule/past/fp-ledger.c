#include "fp-ledger.h"

static FpLedgerEntry entry_of(const FpLedger *ledger, const FpOperation *operation) {
  const FpSchedule *schedule = ledger->schedule;
  FpLedgerEntry entry = {.status = fp_schedule_status(schedule, operation),
                         .machine = operation->machine,
                         .said = FP_NO_PLACE,
                         .at = fp_schedule_operation_instants(schedule, operation),
                         .within = {-FP_NEVER, ledger->now},
                         .fact = fp_schedule_fact(schedule, operation),
                         .left = FP_SKIP,
                         .worked_until = FP_NOT_KNOWN};
  if (!entry.fact)
    return entry;

  entry.known = entry.fact->known;
  entry.may_have_ended = entry.status == FP_STATUS_RUNNING;
  if (entry.known & (FP_KNOWN_START | FP_KNOWN_END))
    entry.said = fp_shop_place_of(schedule->shop, operation->machine);
  return entry;
}

/* A list that was read without a time is taken to be as of the next one that is given. So it makes
 * no difference whether the time comes with the list or with the bookings after it. */
static void date_undated_list(FpLedger *ledger, int operation) {
  FpLedgerEntry *entry = &ledger->entries[operation];
  FpJob *job = fp_plan_edit_job(ledger->plan, fp_ledger_operation(ledger, operation)->job);
  FpStepProgress *record = fp_job_edit_progress(job, fp_ledger_step_id(ledger, operation));
  record->listed.at = fp_shop_moment_at(ledger->shop, ledger->now);
  if (record->reporter != FP_BY_LIST)
    return;

  record->reported_at = record->listed.at;
  gboolean began_with_the_list = entry->status == FP_STATUS_RUNNING &&
                                 entry->known == FP_KNOWN_STATUS &&
                                 fp_moment_equal(entry->fact->start, entry->fact->end);
  if (began_with_the_list)
    entry->at.from = ledger->now;
}

static void recall_list(FpLedger *ledger, int operation, gboolean is_now_given) {
  guint step_id = fp_ledger_step_id(ledger, operation);
  const FpStepProgress *record = fp_job_find_progress(fp_ledger_job(ledger, operation), step_id);
  if (!record)
    return;
  if (is_now_given && fp_listed_progress_lacks_time(&record->listed))
    date_undated_list(ledger, operation);

  /* If a list has it running at this very time, other work on its machine has not ended it. */
  record = fp_job_find_progress(fp_ledger_job(ledger, operation), step_id);
  if (record->reporter == FP_BY_LIST && record->status == FP_STATUS_RUNNING &&
      fp_shop_instant_of(ledger->shop, record->reported_at, FALSE) >= ledger->now)
    ledger->entries[operation].may_have_ended = FALSE;
}

void fp_ledger_open(FpLedger *ledger, const FpHearing *hearing) {
  const FpSchedule *schedule = hearing->schedule;
  *ledger = (FpLedger){.schedule = schedule,
                       .shop = schedule->shop,
                       .plan = hearing->plan,
                       .entries = g_new0(FpLedgerEntry, schedule->shop->n_operations + 1),
                       .now = hearing->now,
                       .oddities = hearing->oddities};

  for (int operation = 0; operation < schedule->shop->n_operations; operation++) {
    ledger->entries[operation] = entry_of(ledger, &schedule->operations[operation]);
    recall_list(ledger, operation, hearing->is_now_given);
  }
}

void fp_ledger_clear(FpLedger *ledger) {
  g_free(ledger->entries);
}

const FpAlternative *fp_ledger_alternative(const FpLedger *ledger, int operation) {
  FpPlace place = fp_shop_place_of(ledger->shop, ledger->entries[operation].machine);
  return fp_route_alternative_or_first(fp_ledger_job(ledger, operation)->route,
                                       fp_ledger_step(ledger, operation), place.stage,
                                       place.machine);
}

FpTime fp_ledger_route_time(const FpLedger *ledger, int operation) {
  const FpOperation *before = fp_ledger_operation(ledger, operation);
  double quantity = fp_ledger_job(ledger, operation)->quantity;
  if (ledger->entries[operation].fact)
    return fp_alternative_work(fp_ledger_alternative(ledger, operation), quantity);

  /* Work that has not been running had only its rest to do. */
  FpPlace place = fp_shop_place_of(ledger->shop, ledger->entries[operation].machine);
  return fp_alternative_work(
      fp_route_alternative_or_first(ledger->shop->routes[before->job],
                                    fp_schedule_step(ledger->schedule, before), place.stage,
                                    place.machine),
      quantity);
}

FpRemainder fp_ledger_remainder(const FpLedger *ledger, int operation) {
  g_autofree FpRemainder *remainders = fp_job_list_remainders(fp_ledger_job(ledger, operation));
  return remainders[fp_ledger_step(ledger, operation)];
}

char *fp_ledger_step_name(const FpLedger *ledger, int operation) {
  return fp_route_step_name(fp_ledger_job(ledger, operation)->route,
                            fp_ledger_step(ledger, operation));
}

void fp_ledger_pause(FpLedger *ledger, int operation, FpTime worked_until) {
  FpLedgerEntry *entry = &ledger->entries[operation];
  entry->status = FP_STATUS_PAUSED;
  entry->is_pausing = TRUE;
  entry->worked_until = worked_until;
  if (worked_until == FP_NOT_KNOWN)
    entry->known = FP_KNOWN_STATUS;
}
