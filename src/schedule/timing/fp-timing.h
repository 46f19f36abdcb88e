/* The reference timing: when every operation runs. Each starts as early as the rules allow;
 * docs/model.md states them. */
#pragma once

#include "fp-placing.h"

/* An operation on its machine. In a list of them, each comes after all that it waits for: so the
 * list gives every machine its sequence, and cannot hold a circle. */
typedef struct {
  int operation, machine;
} FpTurn;

/* Working memory for timing many orders or lists of one shop, which must outlive it. */
typedef struct FpTimer FpTimer;

FpTimer *fp_timer_new(const FpShop *shop);
void fp_timer_free(FpTimer *timer);

/* Times a list of open operations. @operations (by operation) may be NULL. */
FpTotals fp_timer_run_turns(FpTimer *timer, const FpTurn *turns, int count,
                            FpOperation *operations);

/* Times the @count jobs of @order on a line without overtaking, where @dispatch picks machines and
 * turns. @operations may be NULL; only the open ones of those jobs are written, and one whose
 * machine is not negative stays on that machine. */
FpTotals fp_timer_run(FpTimer *timer, const int *order, int count, FpDispatch dispatch,
                      FpOperation *operations);

/* The totals of some jobs of the last list, as in fp_totals_of(). */
FpTotals fp_timer_totals(const FpTimer *timer, const int *jobs, int count);

/* When each job of the last run ended, by job. */
const FpTime *fp_timer_completions(const FpTimer *timer);

/* How the last run left each machine. */
const FpMachineState *fp_timer_machines(const FpTimer *timer);

/* Whether no job's times depend on the jobs after it, so that fp_timing_place_job() applies. */
gboolean fp_timing_goes_job_by_job(const FpShop *line, FpDispatch dispatch);

/* Takes @job through the line after the jobs that left @machines as they are, and returns its
 * completion. @operations may be NULL. One whose machine is not negative stays on that machine. */
FpTime fp_timing_place_job(const FpShop *line, FpMachineState *machines, int job,
                           FpOperation *operations);

/* On a frozen blocking line: the first job that would have to leave its machine before a job ahead
 * of it in @order can pass; -1 if there is none. @operations are as above. */
int fp_timing_find_deadlock(const FpShop *line, const int *order, FpOperation *operations);

G_DEFINE_AUTOPTR_CLEANUP_FUNC(FpTimer, fp_timer_free)
