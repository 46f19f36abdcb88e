/* Which format a plan needs. Format 1 is a matrix of times, and one order that decides the rest.
 * Format 2 has routes, sequences and facts. Format 3 has the records and the cycles. */
#include "fp-plan-file.h"

#include "fp-hours.h"
#include "fp-job-order.h"
#include "fp-records.h"
#include "fp-timed-freeze.h"

gboolean fp_plan_keeps_rates(const FpPlan *plan) {
  if (fp_plan_n_operations(plan) > FP_MAX_SHOP_OPERATIONS)
    return FALSE;
  for (int job = 0; job < fp_plan_n_jobs(plan); job++)
    if (fp_route_has_rates(fp_plan_job(plan, job)->route))
      return TRUE;
  return FALSE;
}

gboolean fp_plan_saves_as_matrix(const FpPlan *plan) {
  return fp_plan_is_a_grid(plan) && !fp_plan_keeps_rates(plan);
}

/* Format 1 could name such a rule, but its plans were timed by their order all the same. */
static gboolean has_rule_for_single_machines(const FpPlan *plan) {
  return plan->dispatch_fixed && plan->dispatch != FP_DISPATCH_ORDER &&
         plan->flow == FP_FLOW_BUFFERED && !fp_plan_has_parallel_stage(plan);
}

static gboolean past_fits_format_1(const FpPlan *plan) {
  g_auto(FpTimedFreeze) freeze = {0};
  return !plan->past.facts || fp_plan_get_timed_freeze(plan, &freeze);
}

static gboolean has_cycles(const FpPlan *plan) {
  for (int job = 0; job < fp_plan_n_jobs(plan); job++)
    if (fp_route_has_cycles(fp_plan_job(plan, job)->route))
      return TRUE;

  g_autoptr(GPtrArray) parts = fp_plan_list_parts(plan);
  for (guint i = 0; i < parts->len; i++)
    if (fp_route_has_cycles(fp_plan_part_route(plan, parts->pdata[i])))
      return TRUE;
  return FALSE;
}

int fp_plan_format_version(const FpPlan *plan) {
  if (fp_records_are_essential(plan) || has_cycles(plan))
    return 3;

  gboolean is_bare_matrix =
      fp_plan_saves_as_matrix(plan) && !fp_plan_names_parts(plan) && !fp_plan_names_machines(plan);
  gboolean order_decides = plan->dispatch != FP_DISPATCH_FREE && !plan->sequence &&
                           !has_rule_for_single_machines(plan) && fp_plan_started_jobs_lead(plan);
  gboolean has_one_calendar = !fp_plan_has_special_hours(plan) && !plan->unbroken;
  if (!is_bare_matrix || !order_decides || !has_one_calendar || plan->baseline.jobs)
    return 2;
  return past_fits_format_1(plan) ? 1 : 2;
}

void fp_plan_migrate(FpPlan *plan, int version) {
  if (version == 1 && has_rule_for_single_machines(plan))
    plan->dispatch_fixed = FALSE;
}
