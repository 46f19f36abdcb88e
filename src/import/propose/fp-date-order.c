/* Settles whether 03/04/2026 is in March or in April by the dates that the plan has. */
#include "fp-propose-steps.h"

#include "fp-moments.h"

/* A reading is likelier if the other has dates so many times further from today. */
#define CLEARLY_FURTHER 3
/* Work is reported within so long, and most orders are due within so long. */
#define RECENT_PAST (14 * FP_DAY)
#define NEAR_FUTURE (45 * FP_DAY)

/* How the dates of a column fit the plan, in one of the two readings. */
typedef struct {
  int n_known;     /* that the plan's jobs have too */
  FpTime furthest; /* from today */
} Fit;

static gpointer day_key(FpMoment moment) {
  return GINT_TO_POINTER((int)(moment.value / FP_DAY));
}

static GHashTable *list_days(const FpPlan *plan, FpRole role) {
  GHashTable *days = g_hash_table_new(NULL, NULL);
  for (int index = 0; fp_role_is_due_or_release(role) && index < fp_plan_n_jobs(plan); index++) {
    const FpJob *job = fp_plan_job(plan, index);
    FpMoment moment = role == FP_ROLE_DUE ? job->due : job->release;
    if (fp_moment_is_date(moment))
      g_hash_table_add(days, day_key(moment));
  }
  return days;
}

/* Only the dates count that can be read both ways. */
static Fit measure(const FpProposal *proposal, const FpColumn *column, FpDateOrder order,
                   FpMoment today) {
  const FpGrid *grid = proposal->grid;
  g_autoptr(GHashTable) days = list_days(proposal->base, column->role);
  Fit fit = {0};
  for (int row = 0; row < fp_grid_n_judged(grid); row++) {
    const char *cell = fp_grid_cell(grid, row, column);
    FpMoment moment;
    if (fp_parse_cell_date(grid, column, cell, FP_DATES_UNKNOWN, &moment) ||
        !fp_parse_cell_date(grid, column, cell, order, &moment))
      continue;
    fit.n_known += g_hash_table_contains(days, day_key(moment));
    fit.furthest = MAX(fit.furthest, ABS(moment.value - today.value));
  }
  return fit;
}

static gboolean is_clearly_nearer(Fit near, Fit far, FpTime usual) {
  return near.furthest <= usual && far.furthest > usual &&
         far.furthest > CLEARLY_FURTHER * near.furthest;
}

FpDateOrder fp_order_dates_by_plan(const FpProposal *proposal, const FpColumn *column,
                                   gboolean *is_sure) {
  FpMoment today = fp_moment_is_date(proposal->as_of) ? proposal->as_of : proposal->context.today;
  Fit day = measure(proposal, column, FP_DATES_DAY_FIRST, today);
  Fit month = measure(proposal, column, FP_DATES_MONTH_FIRST, today);

  *is_sure = proposal->is_update;
  if (proposal->keeps_jobs && (day.n_known > 0) != (month.n_known > 0))
    return day.n_known > 0 ? FP_DATES_DAY_FIRST : FP_DATES_MONTH_FIRST;
  if (!fp_moment_is_date(today))
    return FP_DATES_UNKNOWN;

  *is_sure = fp_role_holds_past_times(column->role);
  FpTime usual = *is_sure ? RECENT_PAST : NEAR_FUTURE;
  if (is_clearly_nearer(day, month, usual))
    return FP_DATES_DAY_FIRST;
  return is_clearly_nearer(month, day, usual) ? FP_DATES_MONTH_FIRST : FP_DATES_UNKNOWN;
}
