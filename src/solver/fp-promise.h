/* "When can I promise this?" */
#pragma once

#include "fp-schedule.h"

typedef struct {
  int job;
  FpTime was, is; /* when it finishes, as instants */
  gboolean turns_late;
} FpDelay;

typedef struct {
  FpSchedule *schedule; /* of the plan with the job fitted in */
  FpTime finish;        /* an instant */
  GArray *delays;       /* FpDelay: the jobs that finish later for it, those that turn late first */
} FpPromiseOption;

typedef struct {
  /* The earliest finish found that makes no other job late, and no late one later. It has no
   * schedule if the job has to go ahead of others, because they wait for it. */
  FpPromiseOption safe;
  FpPromiseOption soonest;
} FpPromise;

/* For a @job of @plan that has not started, against the plan without it. It ends within about
 * @seconds. */
FpPromise *fp_promise_find(const FpPlan *plan, int job, double seconds, GError **error);
void fp_promise_free(FpPromise *promise);

#define FP_PROMISE_SECONDS 1.6

G_DEFINE_AUTOPTR_CLEANUP_FUNC(FpPromise, fp_promise_free)
