/* The reference timing: when every operation runs, given an order. Each operation starts as early
 * as the rules allow; docs/model.md states them. */
#pragma once

#include "fp-line.h"

typedef struct {
  FpTime makespan, flowtime;
  gint64 tardiness; /* in milliseconds times the line's weights */
  int late_jobs;
} FpTotals;

/* Working memory for timing many orders of one line. */
typedef struct FpTimer FpTimer;

FpTimer *fp_timer_new(const FpLine *line);
void fp_timer_free(FpTimer *timer);

/* Times the @count jobs of @order. @operations ([job * n_stages + stage]) may be NULL; only the
 * open operations of those jobs are written. */
FpTotals fp_timer_run(FpTimer *timer, const int *order, int count, FpDispatch dispatch,
                      FpOperation *operations);

/* When each job of the last run ended, by job. */
const FpTime *fp_timer_completions(const FpTimer *timer);

/* How the last run left each machine. */
const FpMachineState *fp_timer_machines(const FpTimer *timer);

/* Whether no job's times depend on the jobs after it, so that fp_timing_place_job() applies. */
gboolean fp_timing_goes_job_by_job(const FpLine *line, FpDispatch dispatch);

/* Takes @job through the line after the jobs that left @machines as they are, and returns its
 * completion. @route (one a stage) may be NULL. */
FpTime fp_timing_place_job(const FpLine *line, FpMachineState *machines, int job,
                           FpOperation *route);

/* When @work begun at @from ends on @machine, pausing for its downtime. */
FpTime fp_timing_advance(const FpLineMachine *machine, FpTime from, FpTime work);

static inline void fp_totals_add(FpTotals *totals, const FpLineJob *job, FpTime completion) {
  totals->makespan = MAX(totals->makespan, completion);
  totals->flowtime += completion;
  if (completion > job->due) {
    totals->tardiness += (completion - job->due) * job->weight;
    totals->late_jobs++;
  }
}

G_DEFINE_AUTOPTR_CLEANUP_FUNC(FpTimer, fp_timer_free)
