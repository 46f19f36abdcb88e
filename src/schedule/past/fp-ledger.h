/* The ledger holds the past of every operation while verdicts are being worked in. Reported times
 * hold as they are. Times that a report leaves out are estimated, and work that was only taken to
 * have gone as planned gives way to both. All its times are instants. */
#pragma once

#include "fp-pieces.h"
#include "fp-verdicts.h"

/* In place of an instant. */
#define FP_NOT_KNOWN (-FP_NEVER)

typedef struct {
  FpStatus status;
  FpKnown known;
  int machine;
  FpPlace said;       /* where it must have been, or FP_NO_PLACE */
  FpSpan at;          /* as known, or else as last thought */
  FpSpan within;      /* where an estimate has to lie */
  const FpFact *fact; /* what the plan had of it, or NULL */

  /* From the verdicts at hand. */
  gboolean is_heard;   /* one of them is about it */
  FpReporter reporter; /* of the one that has decided its status, or else FP_BY_PLAN */
  FpTime left;         /* or FP_SKIP */
  gboolean gives_rest; /* in time or in pieces */
  gboolean stays_open, is_tentative, is_counted_now; /* as in FpVerdict */

  gboolean may_have_ended; /* it counts as running only while nothing has followed it */
  gboolean is_placed;      /* its machine and its times are settled */
  gboolean is_pausing;     /* its record is to say that it is paused */
  FpTime worked_until;     /* of work that is pausing; or FP_NOT_KNOWN */
} FpLedgerEntry;

typedef struct {
  const FpSchedule *schedule; /* before the reports, and with nothing on hold */
  const FpShop *shop;
  FpPlan *plan;           /* its jobs have the new counts, and take the new records */
  FpLedgerEntry *entries; /* by operation */
  FpTime now;
  FpOddities *oddities;
} FpLedger;

static inline const FpOperation *fp_ledger_operation(const FpLedger *ledger, int operation) {
  return &ledger->schedule->operations[operation];
}

static inline const FpJob *fp_ledger_job(const FpLedger *ledger, int operation) {
  return fp_plan_job(ledger->plan, fp_ledger_operation(ledger, operation)->job);
}

static inline guint fp_ledger_step_id(const FpLedger *ledger, int operation) {
  return fp_schedule_route_step(ledger->schedule, fp_ledger_operation(ledger, operation))->id;
}

/* Its place in its job's own route. */
static inline int fp_ledger_step(const FpLedger *ledger, int operation) {
  return fp_schedule_route_place(ledger->schedule, fp_ledger_operation(ledger, operation));
}

static inline gboolean fp_ledger_begins_job(const FpLedger *ledger, int operation) {
  return fp_schedule_step(ledger->schedule, fp_ledger_operation(ledger, operation)) == 0;
}

static inline const char *fp_ledger_machine_name(const FpLedger *ledger, int operation) {
  return ledger->schedule->lanes[ledger->entries[operation].machine].name;
}

/* Whether it becomes a fact. */
static inline gboolean fp_entry_has_started(const FpLedgerEntry *entry) {
  return entry->status == FP_STATUS_RUNNING || entry->status == FP_STATUS_DONE;
}

/* fp-ledger.c */

/* Starts from what the plan has. */
void fp_ledger_open(FpLedger *ledger, const FpHearing *hearing);
void fp_ledger_clear(FpLedger *ledger);
/* How the route has it done on the machine of its entry. */
const FpAlternative *fp_ledger_alternative(const FpLedger *ledger, int operation);
/* How long it is taken to have lasted there. */
FpTime fp_ledger_route_time(const FpLedger *ledger, int operation);
FpRemainder fp_ledger_remainder(const FpLedger *ledger, int operation);
/* A new string: what the planner's lists call the step. */
char *fp_ledger_step_name(const FpLedger *ledger, int operation);
/* @worked_until may be FP_NOT_KNOWN. */
void fp_ledger_pause(FpLedger *ledger, int operation, FpTime worked_until);

/* fp-ledger-verdicts.c: notes what the @verdicts say and imply. */
gboolean fp_ledger_take_verdicts(FpLedger *ledger, const GArray *verdicts, GError **error);
/* Behind a step that is open, running work is paused and assumed work has not begun. */
void fp_ledger_close_gaps(FpLedger *ledger);

/* fp-ledger-times.c: gives every entry that has started its machine and its times. */
gboolean fp_ledger_place(FpLedger *ledger, GError **error);

/* fp-ledger-records.c, once all entries are placed: derives what is left of running work, and
 * writes the jobs' records. */
void fp_ledger_write_records(FpLedger *ledger);

/* fp-ledger-facts.c, after that: a new array of FpFact. */
GArray *fp_ledger_list_facts(const FpLedger *ledger);

G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC(FpLedger, fp_ledger_clear)
