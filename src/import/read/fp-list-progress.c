#include "fp-list-progress.h"

#include "fp-listed-rows.h"
#include "fp-past.h"
#include "fp-progress.h"
#include "fp-table-readers.h"

typedef struct {
  FpImport *import;
  FpPlan *plan;
  FpFactIndex *facts;
  gboolean open_is_not_begun; /* the list has other words or counts for work that has begun */
  GArray *reports;
} Recording;

static gboolean tells_of_work_in_progress(const FpImport *import) {
  for (guint i = 0; i < import->listed_rows->len; i++) {
    const FpListedRow *row = fp_listed_row(import, i);
    if (fp_listed_row_has_begun(row) && row->progress.report.status != FP_STATUS_DONE)
      return TRUE;
  }
  return FALSE;
}

/* Each of a step's alternatives has its row, and a status without a time does not tell which. */
static FpPlace place_of(const Recording *recording, const FpListedRow *row, const FpStep *step) {
  const FpGrid *grid = recording->import->grid;
  const FpReport *report = &row->progress.report;
  gboolean has_times = report->start.kind || report->end.kind;
  if (row->row < 0 || !step || (!has_times && step->n_alternatives > 1))
    return FP_NO_PLACE;
  return fp_plan_find_place(
      recording->plan,
      fp_grid_optional_cell(grid, row->row, fp_grid_find_role(grid, FP_ROLE_MACHINE)));
}

static gboolean is_taken_as_done(const Recording *recording, const FpJob *job, int step) {
  const FpFact *fact =
      fp_fact_index_find(recording->facts, job->id, fp_route_id_at(job->route, step));
  return fact && fact->kind == FP_FACT_DONE;
}

static gboolean has_a_later_step_done(const FpJob *job, const FpListedRow *rows, guint count,
                                      int step) {
  for (guint i = 0; i < count; i++)
    if (rows[i].progress.report.status == FP_STATUS_DONE &&
        fp_route_find_step(job->route, rows[i].step_id) > step)
      return TRUE;
  return FALSE;
}

/* Without statuses, a count of none says "open" where a later step has pieces. */
static gboolean is_passed_without_pieces(const FpJob *job, const FpListedRow *rows, guint count,
                                         const FpListedRow *row) {
  if (!row->step_id || row->progress.word != FP_SAYS_NOTHING || row->progress.report.good != 0 ||
      fp_listed_row_has_begun(row))
    return FALSE;

  int step = fp_route_find_step(job->route, row->step_id);
  for (guint i = 0; i < count; i++)
    if (rows[i].progress.report.good > 0 && fp_route_find_step(job->route, rows[i].step_id) > step)
      return TRUE;
  return FALSE;
}

/* That a step is in the list at all shows that it is not done, but not whether it has begun. */
static void add_reports_of_job(const Recording *recording, int index, const FpListedRow *rows,
                               guint count) {
  const FpJob *job = fp_plan_job(recording->plan, index);
  for (const FpListedRow *row = rows; row < rows + count; row++) {
    FpReport report = row->progress.report;
    report.job = index;
    report.step = row->step_id ? fp_route_find_step(job->route, row->step_id) : FP_WHOLE_JOB;
    report.place =
        place_of(recording, row, row->step_id ? fp_route_step(job->route, report.step) : NULL);

    FpStatusWord word = row->progress.word;
    if (is_passed_without_pieces(job, rows, count, row)) {
      report.is_status_implied = FALSE;
      g_array_append_val(recording->reports, report);
      continue;
    }
    if (word == FP_SAYS_OPEN && report.status == FP_STATUS_PLANNED)
      report.is_status_implied = FALSE;

    gboolean is_said_open =
        word == FP_SAYS_OPEN &&
        (recording->open_is_not_begun ||
         (row->step_id && has_a_later_step_done(job, rows, count, report.step)));
    gboolean is_not_done = word == FP_SAYS_OPEN || word == FP_SAYS_NOTHING;
    if (!row->progress.says_something && !is_said_open && !row->step_id)
      report.step = fp_route_n_steps(job->route) - 1;
    if (row->progress.says_something || is_said_open ||
        (is_not_done && is_taken_as_done(recording, job, report.step)))
      g_array_append_val(recording->reports, report);
  }
}

static void ensure_start(FpImport *import, FpPlan *plan, const GArray *reports) {
  FpMoment earliest = {FP_MOMENT_NONE, 0};
  for (guint i = 0; !plan->calendar.start.kind && i < reports->len; i++) {
    const FpReport *report = &g_array_index(reports, FpReport, i);
    FpMoment first = report->start.kind ? report->start : report->end;
    if (fp_moment_is_date(first) && (!earliest.kind || first.value < earliest.value))
      earliest = first;
  }
  if (earliest.kind)
    fp_give_plan_a_start(import, plan, earliest);
}

static void keep_rows_that_are_back(FpImport *import) {
  for (guint i = 0; i < import->listed_rows->len; i++)
    if (!fp_listed_row(import, i)->is_back)
      fp_listed_row(import, i)->job_id = 0;
  fp_listed_rows_sort(import);
}

gboolean fp_import_record_progress(FpImport *import, FpPlan *plan, GError **error) {
  if (fp_import_is_stopped_by_cells(import))
    return TRUE;
  if (!fp_list_tells_progress(import))
    keep_rows_that_are_back(import);

  /* A time that is given moves the plan on, unless the caller has more to record. */
  const FpImportOptions *options = import->options;
  if (import->listed_rows->len == 0 &&
      (!options->now.kind || options->keeps_unlisted || options->defers_progress))
    return TRUE;

  g_autoptr(FpFactIndex) facts = fp_fact_index_new(plan);
  g_autoptr(GArray) reports = g_array_new(FALSE, FALSE, sizeof(FpReport));
  g_autofree int *job_of_id = fp_plan_jobs_by_id(plan);
  Recording recording = {import, plan, facts, tells_of_work_in_progress(import), reports};
  for (guint first = 0, count; first < import->listed_rows->len; first += count) {
    const FpListedRow *rows = fp_listed_row(import, first);
    count = fp_listed_rows_of_job(import, first);
    if (job_of_id[rows->job_id] >= 0)
      add_reports_of_job(&recording, job_of_id[rows->job_id], rows, count);
  }

  ensure_start(import, plan, reports);
  return fp_record_reports(import, plan, reports, error);
}
