/* What really happened: reports from the floor become the plan's facts and its jobs' records.
 *
 * They pass through three stages. fp-report-checks.h mends or refuses what cannot be true.
 * fp-verdicts.h adds up the counts and decides who is believed about each step. fp-ledger.h then
 * gives the work its machines and its times. docs/model.md has the rules. */
#pragma once

#include "fp-report.h"

/* Records the @count @reports as of @now, before which nothing else has started. Without a @now it
 * stays as it was, or moves on to the latest reported time. Adds new sentences to @notes, which may
 * be NULL. Typed reports that contradict the facts are refused, and those from files are settled.
 * After a failure @plan is as it was. */
gboolean fp_plan_report(FpPlan *plan, const FpReport *reports, int count, FpMoment now,
                        GPtrArray *notes, GError **error);

/* The same, but all else is taken to have gone as planned until then. */
gboolean fp_plan_report_exceptions(FpPlan *plan, const FpReport *reports, int count, FpMoment now,
                                   GPtrArray *notes, GError **error);
