#include "fp-import-state.h"

#include "fp-format.h"
#include "fp-typing.h"

#include <glib/gi18n-lib.h>

gboolean fp_import_skips_bad_rows(const FpImport *import) {
  const FpImportOptions *options = import->options;
  gboolean is_daily = options->kind == FP_IMPORT_PROGRESS ||
                      (options->kind == FP_IMPORT_JOBS && options->mode == FP_MERGE_UPDATE);
  gboolean is_mostly_good =
      import->grid && 2 * (int)import->messages->bad_cells->len <= fp_grid_n_rows(import->grid);
  return options->skip_bad_rows ||
         (is_daily && is_mostly_good && !options->is_strict && !import->whole_plan);
}

FpMoment fp_import_as_of(const FpImport *import, const FpPlan *plan) {
  const FpImportOptions *options = import->options;
  if (options->now.kind)
    return options->now;
  if (options->as_planned_until.kind)
    return options->as_planned_until;

  FpMoment today = fp_plan_today(plan);
  const FpMoment candidates[] = {options->clock, import->printed};
  for (gsize i = 0; today.kind && i < G_N_ELEMENTS(candidates); i++)
    if (candidates[i].kind && candidates[i].value >= today.value)
      return candidates[i];
  return (FpMoment){0};
}

void fp_give_plan_a_start(FpImport *import, FpPlan *plan, FpMoment start) {
  plan->calendar.start = start;
  g_autofree char *text = fp_format_moment(start, plan->unit);
  fp_note(import->messages, _("The list has dates, so the plan was given the start %s."), text);
}
