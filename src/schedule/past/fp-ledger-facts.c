/* From the ledger's entries to the plan's facts. */
#include "fp-ledger.h"

#include "fp-past.h"
#include "fp-start-order.h"

/* A time that lies further outside the shifts was most likely just booked then. */
#define LONGEST_WORK_OFF_SHIFT (6 * FP_HOUR)

static FpTime unless_too_long(FpTime off_shift) {
  return off_shift > 0 && off_shift <= LONGEST_WORK_OFF_SHIFT ? off_shift : 0;
}

/* The machine's working time within @span, and what the span has before and after its shifts.
 * Running work is not taken to have gone on after them. */
static FpTime measure_work(const FpLedger *ledger, const FpLedgerEntry *entry, FpSpan span) {
  const FpShop *shop = ledger->shop;
  const FpShopMachine *machine = &shop->machines[entry->machine];
  gboolean is_done = entry->status == FP_STATUS_DONE;
  const FpTimeOff *off = is_done ? machine->time_off : machine->off_shift;

  FpSpan working = {fp_shop_working_time_at(shop, span.from),
                    fp_shop_working_time_at(shop, span.to)};
  FpTime on_shift = fp_time_off_uptime(off, working.from, working.to);

  /* Work that was done wholly outside the shifts counts up to the limit for both sides of one. */
  if (on_shift == 0)
    return is_done ? MIN(span.to - span.from, 2 * LONGEST_WORK_OFF_SHIFT) : 0;
  /* No instants are known for shifts before the plan's start. */
  if (working.from < 0)
    return on_shift;

  FpSpan inner = fp_shop_instants(shop, fp_time_off_clear(off, working.from, 0),
                                  fp_time_off_advance(off, working.from, on_shift));
  FpTime before = unless_too_long(inner.from - span.from);
  FpTime after = is_done ? unless_too_long(span.to - inner.to) : 0;
  return before + on_shift + after;
}

/* Whether the plan's fact still has the entry's machine and times. */
static gboolean is_as_it_was(const FpLedger *ledger, int operation) {
  const FpLedgerEntry *entry = &ledger->entries[operation];
  const FpOperation *before = fp_ledger_operation(ledger, operation);
  FpSpan was = fp_schedule_operation_instants(ledger->schedule, before);
  if (!entry->fact || entry->status != fp_schedule_status(ledger->schedule, before) ||
      entry->machine != before->machine || entry->at.from != was.from)
    return FALSE;

  if (entry->status == FP_STATUS_DONE)
    return entry->at.to == was.to;
  return entry->left == FP_SKIP &&
         fp_shop_instant_of(ledger->shop, entry->fact->end, FALSE) <= ledger->now;
}

static FpFact fact_of(const FpLedger *ledger, int operation) {
  const FpShop *shop = ledger->shop;
  const FpLedgerEntry *entry = &ledger->entries[operation];
  if (is_as_it_was(ledger, operation)) {
    FpFact fact = *entry->fact;
    fact.known = entry->known;
    return fact;
  }

  const FpOperation *before = fp_ledger_operation(ledger, operation);
  FpStoredTurn turn = fp_schedule_stored_turn(ledger->schedule, before);
  FpPlace place = fp_shop_place_of(shop, entry->machine);
  gboolean is_done = entry->status == FP_STATUS_DONE;
  FpSpan span = {entry->at.from, is_done ? entry->at.to : ledger->now};
  gboolean is_measured = !is_done || (entry->known & FP_KNOWN_END);

  FpFact fact = {.job_id = turn.job_id,
                 .step_id = turn.step_id,
                 .stage = place.stage,
                 .machine = place.machine,
                 .kind = is_done ? FP_FACT_DONE : FP_FACT_RUNNING,
                 .known = entry->known,
                 .changeover_start = fp_shop_moment_at(shop, span.from),
                 .start = fp_shop_moment_at(shop, span.from),
                 .end = fp_shop_moment_at(shop, span.to),
                 .work = is_measured ? measure_work(ledger, entry, span)
                                     : fp_ledger_route_time(ledger, operation),
                 .left = is_done ? FP_SKIP : entry->left};

  gboolean starts_alike = entry->fact && entry->machine == before->machine &&
                          fp_moment_equal(entry->fact->start, fact.start);
  if (starts_alike)
    fact.changeover_start = entry->fact->changeover_start;
  return fact;
}

/* Machine by machine, each in turn. */
static int compare_turns(gconstpointer first, gconstpointer second, gpointer data) {
  const FpLedger *ledger = data;
  int a_index = *(const int *)first, b_index = *(const int *)second;
  const FpLedgerEntry *a = &ledger->entries[a_index], *b = &ledger->entries[b_index];
  if (a->machine != b->machine)
    return a->machine - b->machine;
  if (a->status != b->status)
    return a->status == FP_STATUS_RUNNING ? 1 : -1;

  int order = fp_start_order(a->at, b->at);
  if (order != 0)
    return order;
  return fp_ledger_operation(ledger, a_index)->turn - fp_ledger_operation(ledger, b_index)->turn;
}

/* Changeovers under way and work that no-wait jobs are bound to hold only while nothing differs. */
static void keep_expectations(const FpLedger *ledger, GArray *facts) {
  const FpPlan *plan = ledger->schedule->plan;
  for (int i = 0; i < fp_plan_n_facts(plan); i++)
    if (!fp_fact_has_started(fp_plan_fact(plan, i)))
      g_array_append_vals(facts, fp_plan_fact(plan, i), 1);
}

/* Whether the plan's past already has this "now", and every entry as it is. */
static gboolean nothing_differs(const FpLedger *ledger) {
  if (!ledger->schedule->plan->past.facts || fp_schedule_now(ledger->schedule) != ledger->now)
    return FALSE;

  for (int operation = 0; operation < ledger->shop->n_operations; operation++) {
    const FpLedgerEntry *entry = &ledger->entries[operation];
    gboolean is_same = fp_entry_has_started(entry) ? is_as_it_was(ledger, operation) : !entry->fact;
    if (!is_same)
      return FALSE;
  }
  return TRUE;
}

GArray *fp_ledger_list_facts(const FpLedger *ledger) {
  g_autoptr(GArray) started = g_array_new(FALSE, FALSE, sizeof(int));
  for (int operation = 0; operation < ledger->shop->n_operations; operation++)
    if (fp_entry_has_started(&ledger->entries[operation]))
      g_array_append_val(started, operation);
  g_array_sort_with_data(started, compare_turns, (gpointer)ledger);

  GArray *facts = g_array_new(FALSE, FALSE, sizeof(FpFact));
  for (guint i = 0; i < started->len; i++) {
    FpFact fact = fact_of(ledger, g_array_index(started, int, i));
    g_array_append_val(facts, fact);
  }
  if (nothing_differs(ledger))
    keep_expectations(ledger, facts);
  return facts;
}
