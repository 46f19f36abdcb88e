/* Which of a job's values today's list has, and in which of its columns. */
#include "fp-update-steps.h"

gboolean fp_merge_lists(const FpListMerge *merge, FpRole role) {
  const FpImport *import = merge->import;
  if (import->whole_plan)
    return TRUE;

  for (int i = 0; i < fp_grid_n_columns(import->grid); i++) {
    const FpColumn *column = fp_grid_column(import->grid, i);
    if (column->role == role && column->n_filled > 0)
      return TRUE;
  }
  return FALSE;
}

static gboolean has_values(const FpPlan *fresh, guint column) {
  for (int job = 0; job < fp_plan_n_jobs(fresh); job++)
    if (*(const char *)fp_plan_job(fresh, job)->extras->pdata[column])
      return TRUE;
  return FALSE;
}

gboolean fp_merge_lists_holds(const FpListMerge *merge) {
  const FpImport *import = merge->import;
  for (int i = 0; !import->whole_plan && i < fp_grid_n_columns(import->grid); i++)
    if (fp_role_tells_holds(fp_grid_column(import->grid, i)->role))
      return TRUE;
  return import->whole_plan;
}

/* That a status or a count has moved on is no change of the order. */
static void find_routine_columns(const FpListMerge *merge) {
  const FpGrid *grid = merge->import->grid;
  for (int i = 0; !merge->import->whole_plan && i < fp_grid_n_columns(grid); i++) {
    const FpColumn *column = fp_grid_column(grid, i);
    if (fp_role_is_progress(column->role) || fp_role_tells_holds(column->role))
      g_hash_table_add(merge->update->findings.routine_columns, g_strdup(fp_column_name(column)));
  }
}

void fp_merge_match_columns(FpListMerge *merge) {
  const GPtrArray *headings = merge->fresh->extra_columns;
  for (guint i = 0; i < headings->len; i++)
    merge->columns[i] = has_values(merge->fresh, i)
                            ? fp_plan_ensure_extra_column(merge->plan, headings->pdata[i])
                            : -1;
  find_routine_columns(merge);
}
