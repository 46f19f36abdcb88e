#include "fp-job-copies.h"

#include "fp-edit.h"
#include "fp-listed-rows.h"

int *fp_match_extra_columns(FpPlan *plan, const FpPlan *fresh) {
  int *columns = g_new0(int, fresh->extra_columns->len);
  for (guint i = 0; i < fresh->extra_columns->len; i++)
    columns[i] = fp_plan_ensure_extra_column(plan, fresh->extra_columns->pdata[i]);
  return columns;
}

void fp_copy_extras(FpJob *copy, const FpJob *original, const int *columns) {
  for (guint i = 0; i < original->extras->len; i++)
    if (columns[i] >= 0)
      fp_set_text((char **)&copy->extras->pdata[columns[i]], original->extras->pdata[i]);
}

FpJob *fp_copy_listed_job(FpPlan *plan, const FpJob *original, const FpRoute *route,
                          const int *columns, GHashTable *taken) {
  FpJob *copy = fp_plan_copy_job(plan, original, taken);
  const FpRoute *of_part = *copy->part ? fp_plan_part_route(plan, copy->part) : NULL;
  fp_job_set_route(copy, fp_route_n_steps(route) == 0 && of_part ? of_part : route);
  fp_copy_extras(copy, original, columns);
  return copy;
}

/* An id that no job of @fresh has is that of a job which the plan had before. */
static guint id_of_copy(const int *fresh_job_of_id, FpJob *const *copies, guint id) {
  if (fresh_job_of_id[id] < 0)
    return id;
  return copies[fresh_job_of_id[id]] ? copies[fresh_job_of_id[id]]->id : 0;
}

void fp_copy_after(const FpJob *original, const int *fresh_job_of_id, FpJob *const *copies,
                   FpJob *copy) {
  for (int i = 0; i < fp_job_n_after(original); i++) {
    guint id = id_of_copy(fresh_job_of_id, copies, g_array_index(original->after, guint, i));
    if (id)
      fp_job_add_after(copy, id);
  }
}

void fp_follow_copies(FpImport *import, const int *fresh_job_of_id, FpJob *const *copies) {
  for (guint i = 0; i < import->listed_rows->len; i++) {
    FpListedRow *row = fp_listed_row(import, i);
    row->job_id = id_of_copy(fresh_job_of_id, copies, row->job_id);
  }
  fp_listed_rows_sort(import);
}
