/* The plan as it was sent to the floor, and how a schedule differs from that. */
#pragma once

#include "fp-schedule.h"

/* Fills @baseline with the work of @schedule that is not yet done. The caller clears it. */
void fp_baseline_take(FpBaseline *baseline, const FpSchedule *schedule);

/* Whether both send the same work to the same machines at the same times. */
gboolean fp_baseline_equal(const FpBaseline *a, const FpBaseline *b);

/* Where the baseline has an open operation. */
typedef struct {
  int machine; /* -1 for an operation that is new */
  int before;  /* the open operation before it there, or -1 */
} FpHome;

static inline gboolean fp_is_away(FpHome home, int machine, int before) {
  return home.machine >= 0 && (home.machine != machine || home.before != before);
}

/* A new array by operation. @shop is that of @plan. */
FpHome *fp_baseline_homes(const FpBaseline *baseline, const FpPlan *plan, const FpShop *shop);

/* How many open operations have another machine or predecessor than at @homes. @scratch has room
 * for a number for each operation and each machine, and one more. */
int fp_count_away(const FpShop *shop, const FpOperation *operations, const FpHome *homes,
                  int *scratch);

/* The same for a schedule, and out of how many. */
int fp_baseline_count_moved(const FpBaseline *baseline, const FpSchedule *schedule, int *n_open);

typedef enum {
  FP_CHANGE_LATE,
  FP_CHANGE_ON_TIME,
  FP_CHANGE_MACHINE,
  FP_CHANGE_DAY,
  FP_CHANGE_NEW,
  FP_CHANGE_GONE,
  FP_CHANGE_UNPLANNED, /* it has been put on hold, or has lost its route */
  FP_N_CHANGE_KINDS
} FpChangeKind;

/* The names used in files, in the order of the enumeration, then NULL. */
extern const char *const fp_change_ids[];

typedef struct {
  FpChangeKind kind;
  int job, step;    /* -1 for a job that is gone, and for a change to a whole job */
  const char *name; /* the job's; it belongs to the plan or the baseline */
  FpPlace was_at;   /* of a step */
  FpTime was, is;   /* instants: a step's start, or a job's finish */
} FpChange;

/* Whether the plan has a time for it now. */
static inline gboolean fp_change_has_a_time(const FpChange *change) {
  return change->kind != FP_CHANGE_GONE && change->kind != FP_CHANGE_UNPLANNED;
}

/* A new array of FpChange, by kind and then by time. Work that has started is past changing. */
GArray *fp_baseline_list_changes(const FpBaseline *baseline, const FpSchedule *schedule);
