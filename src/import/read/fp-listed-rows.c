#include "fp-listed-rows.h"

#include "fp-pieces.h"

guint fp_listed_rows_of_job(const FpImport *import, guint first) {
  guint end = first;
  while (end < import->listed_rows->len &&
         fp_listed_row(import, end)->job_id == fp_listed_row(import, first)->job_id)
    end++;
  return end - first;
}

gboolean fp_listed_row_has_begun(const FpListedRow *row) {
  const FpReport *report = &row->progress.report;
  gboolean has_fewer_open =
      report->pieces_left != FP_NOT_COUNTED && report->pieces_left < row->quantity;
  return report->status != FP_STATUS_PLANNED || report->good > 0 || report->scrap > 0 ||
         has_fewer_open;
}

gboolean fp_list_tells_progress(const FpImport *import) {
  for (guint i = 0; i < import->listed_rows->len; i++)
    if (fp_listed_row_has_begun(fp_listed_row(import, i)))
      return TRUE;
  return FALSE;
}

/* Rows of one step. */

static int compare_rows(gconstpointer first, gconstpointer second) {
  const FpListedRow *a = first, *b = second;
  if (a->job_id != b->job_id)
    return a->job_id < b->job_id ? -1 : 1;
  return (a->step_id > b->step_id) - (a->step_id < b->step_id);
}

static gboolean is_further(const FpListedRow *a, const FpListedRow *b) {
  static const int reach[FP_N_STATUSES] = {
      [FP_STATUS_PAUSED] = 1, [FP_STATUS_RUNNING] = 2, [FP_STATUS_DONE] = 3};
  const FpReport *of_a = &a->progress.report, *of_b = &b->progress.report;
  if (of_a->status != of_b->status)
    return reach[of_a->status] > reach[of_b->status];
  if (of_a->good != of_b->good)
    return of_a->good > of_b->good;
  return (of_a->start.kind || of_a->end.kind) && !of_b->start.kind && !of_b->end.kind;
}

/* Of a step's alternatives, the one that was used has its progress. Rows whose times were added up
 * are done only when all of them are. */
static void join_rows_of_steps(GArray *rows, const FpPlan *fresh, const int *job_of_id) {
  guint n_kept = 0;
  for (guint i = 0; i < rows->len; i++) {
    FpListedRow row = g_array_index(rows, FpListedRow, i);
    FpListedRow *last = n_kept > 0 ? &g_array_index(rows, FpListedRow, n_kept - 1) : NULL;
    if (job_of_id[row.job_id] < 0)
      continue;
    if (!last || compare_rows(last, &row) != 0) {
      g_array_index(rows, FpListedRow, n_kept) = row;
      n_kept++;
      continue;
    }

    const FpRoute *route = fp_plan_job(fresh, job_of_id[row.job_id])->route;
    gboolean are_alternatives =
        fp_route_step(route, fp_route_find_step(route, row.step_id))->n_alternatives > 1;
    if (are_alternatives ? is_further(&row, last) : is_further(last, &row))
      *last = row;
  }
  g_array_set_size(rows, n_kept);
}

/* What is said of a whole order stands in each of its rows. */

static gboolean all_say_the_same(const FpListedRow *rows, guint count) {
  const FpReport *first = &rows->progress.report;
  for (guint i = 1; i < count; i++) {
    const FpReport *report = &rows[i].progress.report;
    if (report->status != first->status || !fp_moment_equal(report->start, first->start))
      return FALSE;
  }
  return count > 1;
}

static gboolean all_count_the_same(const FpListedRow *rows, guint count) {
  for (guint i = 1; i < count; i++)
    if (rows[i].progress.report.good != rows->progress.report.good ||
        rows[i].progress.report.scrap != rows->progress.report.scrap ||
        rows[i].progress.report.pieces_left != rows->progress.report.pieces_left)
      return FALSE;
  return count > 1;
}

/* An order's status says nothing about any one step. Their own counts may. */
static void settle_status_of_order(FpListedRow *rows, guint count) {
  FpStatus status = rows->progress.report.status;
  if ((status != FP_STATUS_RUNNING && status != FP_STATUS_PAUSED) || !all_say_the_same(rows, count))
    return;

  if (all_count_the_same(rows, count)) {
    rows->step_id = 0;
    for (guint i = 1; i < count; i++)
      rows[i].job_id = 0;
    return;
  }
  for (guint i = 0; i < count; i++) {
    FpReport *report = &rows[i].progress.report;
    report->status = FP_STATUS_PLANNED;
    report->is_status_implied = TRUE;
    report->start = (FpMoment){0};
    report->left = FP_SKIP;
    rows[i].progress.word = FP_SAYS_NOTHING;
  }
}

/* It must not shrink the order again at each step. */
static void settle_scrap_of_order(FpListedRow *rows, guint count) {
  gboolean is_of_order = all_count_the_same(rows, count);
  for (guint i = 1; is_of_order && i < count; i++)
    rows[i].progress.report.scrap = 0;
}

static void drop_rows_without_job(GArray *rows) {
  guint n_kept = 0;
  for (guint i = 0; i < rows->len; i++)
    if (g_array_index(rows, FpListedRow, i).job_id) {
      g_array_index(rows, FpListedRow, n_kept) = g_array_index(rows, FpListedRow, i);
      n_kept++;
    }
  g_array_set_size(rows, n_kept);
}

void fp_listed_rows_sort(FpImport *import) {
  drop_rows_without_job(import->listed_rows);
  g_array_sort(import->listed_rows, compare_rows);
}

void fp_listed_rows_join(FpImport *import, const FpPlan *fresh) {
  g_autofree int *job_of_id = fp_plan_jobs_by_id(fresh);
  fp_listed_rows_sort(import);
  join_rows_of_steps(import->listed_rows, fresh, job_of_id);
}

void fp_listed_rows_settle(FpImport *import) {
  for (guint first = 0, count; first < import->listed_rows->len; first += count) {
    count = fp_listed_rows_of_job(import, first);
    settle_status_of_order(fp_listed_row(import, first), count);
    settle_scrap_of_order(fp_listed_row(import, first), count);
  }
  drop_rows_without_job(import->listed_rows);
}

/* Open work. */

static void enter_row(FpJob *job, guint step_id, const FpReport *report, gboolean has_scrap) {
  fp_job_edit_progress(job, step_id)->listed =
      (FpListedProgress){.status = report->status,
                         .good = MAX(report->good, 0),
                         .scrap = has_scrap ? report->scrap : 0,
                         .open = report->pieces_left};
}

FpTime fp_listed_rows_open_work(const FpListedRow *rows, guint count, const FpJob *job,
                                const FpRoute *route) {
  g_autoptr(FpJob) counted = fp_job_copy(job);
  fp_job_set_route(counted, route);
  for (const FpListedRow *row = rows; row < rows + count; row++)
    for (int step = 0; step < fp_route_n_steps(route); step++)
      if (!row->step_id || row->step_id == fp_route_step(route, step)->id)
        enter_row(counted, fp_route_step(route, step)->id, &row->progress.report,
                  row->step_id || step == 0);

  g_autoptr(FpRoute) remaining = fp_job_remaining_route(counted);
  FpTime work = 0;
  for (int step = 0; step < fp_route_n_steps(remaining); step++) {
    const FpStepProgress *record = fp_job_find_progress(counted, fp_route_step(route, step)->id);
    FpStatus status = record ? record->listed.status : FP_STATUS_PLANNED;
    const FpAlternative *first = fp_route_alternatives(remaining, step);
    gboolean is_all_made =
        first->time == 0 && fp_route_alternatives(route, step)->time > 0 && job->quantity > 0;
    gboolean is_set_up = status == FP_STATUS_RUNNING && rows->step_id;
    if (status != FP_STATUS_DONE && !is_all_made)
      work += fp_alternative_work(first, job->quantity) - (is_set_up ? first->setup : 0);
  }
  return work;
}
