/* A plan in, a plan with a better order or better sequences out. */
#pragma once

#include "fp-method.h"

#include <gio/gio.h>

typedef struct {
  const FpMethod *method;
  double parameters[FP_MAX_PARAMETERS];
  double time_limit; /* seconds; 0: the method decides */
  gint64 iterations; /* 0: the method decides. The same seed, iterations and threads give the same
                        order. */
  guint32 seed;
  int threads; /* 0: all cores */
  /* Of the plans within 1 % of the best found and with no more late jobs, take the one nearest to
   * the plan's baseline, if it has one. */
  gboolean steady;
} FpSolveOptions;

typedef struct {
  double seconds, value;
} FpTracePoint;

/* Values of the objective are in milliseconds, as fp_schedule_value() gives them. */
typedef struct {
  FpPlan *plan;
  double value, lower_bound;
  gboolean optimal;
  double seconds;
  GArray *trace; /* FpTracePoint, one for each gain */
  /* NB-COIN: the learned chance of each job at each position, [position * size + job], where
   * jobs are counted in the result's order. Pinned jobs are left out. NULL otherwise. */
  float *chances;
  int chances_size;
} FpResult;

/* Called on the solving thread, at most ten times a second. It owns @best. */
typedef void (*FpProgressFunc)(FpResult *best, gpointer data);

/* The defaults of @method, or of the default method if it is NULL. */
void fp_solve_options_init(FpSolveOptions *options, const FpMethod *method);

/* Blocks until the method ends. Cancelling is no error: it gives the best plan so far. */
FpResult *fp_solve(const FpPlan *plan, const FpSolveOptions *options, GCancellable *cancellable,
                   FpProgressFunc progress, gpointer data, GError **error);

/* The same in a GTask worker. @progress, which may be NULL, and @done are called on the calling
 * thread's main context, @progress never after @done. */
void fp_solve_async(const FpPlan *plan, const FpSolveOptions *options, GCancellable *cancellable,
                    FpProgressFunc progress, GAsyncReadyCallback done, gpointer data);
FpResult *fp_solve_finish(GAsyncResult *result, GError **error);

/* The plan's own order with its bound, as a result. */
FpResult *fp_assess(const FpPlan *plan, GError **error);

/* A plan with @job where it costs least and all others in their sequence: a new reference to @plan
 * itself if there is no better place. */
FpPlan *fp_place_job(const FpPlan *plan, int job, GCancellable *cancellable, GError **error);

void fp_result_free(FpResult *result);

G_DEFINE_AUTOPTR_CLEANUP_FUNC(FpResult, fp_result_free)
