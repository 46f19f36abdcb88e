/* Makes reports of the rows that say what really happened. */
#include "fp-steps.h"

#include "fp-edit.h"
#include "fp-format.h"
#include "fp-progress-steps.h"
#include "fp-schedule.h"

typedef struct {
  FpImport *import;
  const FpGrid *grid;
  FpPlan *plan;
  const FpColumn *by_role[FP_N_ROLES];
  GArray *rows; /* FpProgressRow */
  GHashTable *unknown_statuses;
} Reading;

static void reading_init(Reading *reading, FpImport *import, FpPlan *plan) {
  *reading = (Reading){.import = import,
                       .grid = import->grid,
                       .plan = plan,
                       .rows = g_array_new(FALSE, FALSE, sizeof(FpProgressRow)),
                       .unknown_statuses = g_hash_table_new(g_str_hash, g_str_equal)};
  for (int i = 0; i < fp_grid_n_columns(import->grid); i++)
    reading->by_role[fp_grid_column(import->grid, i)->role] = fp_grid_column(import->grid, i);
}

static void reading_clear(Reading *reading) {
  g_array_unref(reading->rows);
  g_hash_table_unref(reading->unknown_statuses);
}

G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC(Reading, reading_clear)

static const char *cell_at(const Reading *reading, int row, FpRole role) {
  return reading->by_role[role] ? fp_grid_cell(reading->grid, row, reading->by_role[role]) : "";
}

static gboolean is_empty(const Reading *reading, int row, FpRole role) {
  return fp_value_kind(cell_at(reading, row, role)) == FP_VALUE_EMPTY;
}

/* Takes @cause. */
static gboolean refuse(const Reading *reading, int row, FpRole role, char *cause) {
  fp_grid_bad_cell(reading->import, reading->grid, row, reading->by_role[role], cause);
  g_free(cause);
  return FALSE;
}

/* Cells. */

/* A tick says that it happened, but not when. */
static gboolean is_tick(const char *cell) {
  static const char *const ticks[] = {"x",    "X",    "y", "Y", "yes", "Yes", "ja",
                                      "true", "TRUE", "✓", "✔", "☑",   NULL};
  return g_strv_contains(ticks, cell);
}

static gboolean read_moment(const Reading *reading, int row, FpRole role, FpMoment *moment) {
  const char *cell = cell_at(reading, row, role);
  if (is_empty(reading, row, role) || is_tick(cell))
    return TRUE;
  if (!fp_cell_moment(reading->import, reading->grid, row, reading->by_role[role],
                      reading->plan->unit, moment))
    return FALSE;

  gboolean is_time_of_day =
      !fp_moment_is_date(*moment) && strchr(cell, ':') && reading->plan->calendar.start.kind;
  return !is_time_of_day ||
         refuse(reading, row, role,
                g_strdup_printf(_("“%s” needs its day. Write 2026-03-27 14:00."), cell));
}

static gboolean read_left(const Reading *reading, int row, FpReport *report) {
  const FpColumn *time = reading->by_role[FP_ROLE_REMAINING],
                 *pieces = reading->by_role[FP_ROLE_PIECES_LEFT];
  const char *unit = strrchr(cell_at(reading, row, FP_ROLE_REMAINING), ' ');
  int n_rounded = 0;
  if (unit && fp_words_is(unit + 1, FP_WORD_PIECE))
    return fp_cell_number(reading->import, reading->grid, row, time, 1e12, &report->pieces_left);

  int chosen_unit = reading->import->options->unit;
  return (!time || fp_cell_duration(reading->import, reading->grid, row, time,
                                    chosen_unit >= 0 ? (FpUnit)chosen_unit : reading->plan->unit, 1,
                                    &report->left, &n_rounded)) &&
         (!pieces ||
          fp_cell_number(reading->import, reading->grid, row, pieces, 1e12, &report->pieces_left));
}

/* -1 if the cell does not say. */
static int read_status(const Reading *reading, int row) {
  const char *cell = cell_at(reading, row, FP_ROLE_STATUS);
  int status = -1;
  if (*cell && !fp_progress_parse_status(cell, &status) &&
      g_hash_table_add(reading->unknown_statuses, (gpointer)cell))
    fp_note(
        reading->import,
        _("The status “%s” is not known, so that work stays in the plan as it is. Write done, running or not started."),
        cell);
  return status;
}

/* A list of jobs also has the time left of work that has not begun, and none of work that is done.
 * -1 if the row says nothing. */
static int status_of(const Reading *reading, int row, const FpReport *report) {
  int said = read_status(reading, row);
  gboolean has_started = !is_empty(reading, row, FP_ROLE_STARTED),
           has_ended = !is_empty(reading, row, FP_ROLE_FINISHED);
  gboolean is_table = reading->import->kind == FP_IMPORT_PROGRESS;
  const FpColumn *starts = reading->by_role[FP_ROLE_STARTED];
  gboolean times_may_be_planned = starts && fp_words_is(starts->title, FP_WORD_START);
  if (said == FP_STATUS_DONE || (said >= 0 && times_may_be_planned))
    return said;
  if (has_ended)
    return FP_STATUS_DONE;

  gboolean says_what_is_left = report->left != FP_SKIP || report->pieces_left >= 0;
  if (!has_started && said != FP_STATUS_RUNNING && !(is_table && says_what_is_left && said < 0))
    return said;
  gboolean has_nothing_left = says_what_is_left && report->left <= 0 && report->pieces_left <= 0;
  return has_nothing_left && said != FP_STATUS_RUNNING ? FP_STATUS_DONE : FP_STATUS_RUNNING;
}

static gboolean is_merely_open(const Reading *reading, int row, const FpReport *report) {
  return report->row < 0 && fp_words_is(cell_at(reading, row, FP_ROLE_STATUS), FP_WORD_OPEN);
}

/* FALSE if a cell is bad. A row that says nothing gets a negative number. */
static gboolean read_report(const Reading *reading, int row, FpReport *report) {
  if (!read_moment(reading, row, FP_ROLE_STARTED, &report->start) ||
      !read_moment(reading, row, FP_ROLE_FINISHED, &report->end) ||
      !read_left(reading, row, report))
    return FALSE;

  int status = status_of(reading, row, report);
  report->row = status < 0 ? -1 : g_array_index(reading->grid->rows, int, row) + 1;
  report->status = MAX(status, FP_STATUS_PLANNED);
  if (report->status != FP_STATUS_DONE)
    report->end = (FpMoment){FP_MOMENT_NONE, 0};
  if (report->status == FP_STATUS_PLANNED)
    report->start = report->end;

  /* Scrap leaves pieces open on finished work, and lists often keep the planned time there. */
  if (report->status == FP_STATUS_DONE)
    report->pieces_left = -1;
  if (report->status == FP_STATUS_DONE && reading->import->kind != FP_IMPORT_PROGRESS)
    report->left = FP_SKIP;
  return TRUE;
}

/* Recording. */

static void ensure_start(const Reading *reading, const GArray *reports) {
  FpMoment earliest = {FP_MOMENT_NONE, 0};
  for (guint i = 0; i < reports->len; i++) {
    const FpReport *report = &g_array_index(reports, FpReport, i);
    FpMoment first = report->start.kind ? report->start : report->end;
    if (fp_moment_is_date(first) && (!earliest.kind || first.value < earliest.value))
      earliest = first;
  }
  if (reading->plan->calendar.start.kind || !earliest.kind ||
      reading->import->kind == FP_IMPORT_PROGRESS)
    return;

  reading->plan->calendar.start = earliest;
  g_autofree char *start = fp_format_moment(earliest, reading->plan->unit);
  fp_note(reading->import, _("The list has dates, so the plan was given the start %s."), start);
}

/* "Open" does not say whether work has begun, so it cannot correct the plan by itself. */
static void note_open_rows(const Reading *reading) {
  g_autoptr(FpPlan) plan = fp_plan_copy(reading->plan);
  g_autoptr(FpSchedule) schedule = plan->past.facts ? fp_schedule_new(plan, NULL) : NULL;
  for (guint i = 0; schedule && i < reading->rows->len; i++) {
    const FpProgressRow *row = &g_array_index(reading->rows, FpProgressRow, i);
    int job = row->report.job, last = fp_schedule_n_steps(schedule, job) - 1;
    if (!row->is_open || last < 0)
      continue;

    const FpOperation *operation = fp_schedule_operation(
        schedule, job, row->report.step == FP_WHOLE_JOB ? last : row->report.step);
    if (fp_schedule_status(schedule, operation) == FP_STATUS_DONE &&
        !fp_schedule_past(schedule, operation)->fact->known)
      fp_note(
          reading->import,
          _("Row %d has “%s” as open, but it is taken to be done on “%s” as planned. If it is not, mark it as not started."),
          g_array_index(reading->grid->rows, int, row->row) + 1, fp_plan_job(plan, job)->name,
          schedule->lanes[operation->machine].name);
  }
}

static gboolean record(const Reading *reading, GError **error) {
  FpImport *import = reading->import;
  g_autoptr(GArray) reports = g_array_new(FALSE, FALSE, sizeof(FpReport));
  int counts[FP_STATUS_DONE + 1] = {0};
  for (guint i = 0; i < reading->rows->len; i++) {
    const FpReport *report = &g_array_index(reading->rows, FpProgressRow, i).report;
    if (report->row < 0)
      continue;
    g_array_append_vals(reports, report, 1);
    counts[report->status]++;
  }

  import->n_reports = (int)reports->len;
  gboolean is_all_to_come =
      counts[FP_STATUS_RUNNING] + counts[FP_STATUS_DONE] == 0 && !reading->plan->past.facts;
  gboolean is_refused = import->bad_cells->len > 0 && !import->options->skip_bad_rows;
  if (is_refused)
    return TRUE;
  if (!import->options->now.kind && (reports->len == 0 || is_all_to_come)) {
    note_open_rows(reading);
    return TRUE;
  }

  ensure_start(reading, reports);
  if (!fp_plan_report(reading->plan, (const FpReport *)reports->data, (int)reports->len,
                      import->options->now, import->notes, error))
    return FALSE;

  g_autofree char *now = fp_format_moment(reading->plan->past.now, reading->plan->unit);
  fp_note(import, _("Progress was read as of %s. Rows with work that is done: %d; running: %d."),
          now, counts[FP_STATUS_DONE], counts[FP_STATUS_RUNNING]);
  note_open_rows(reading);
  return TRUE;
}

/* A list of jobs. */

/* The route has only the pieces that are still to be made, so the time since the start must not
 * come off again. */
static void count_completed_pieces(const Reading *reading, FpProgressRow *row) {
  FpReport *report = &row->report;
  double made, quantity = fp_plan_job(reading->plan, report->job)->quantity;
  gboolean has_made_some =
      fp_parse_number(cell_at(reading, row->row, FP_ROLE_COMPLETED), FP_DECIMAL_ANY, &made) &&
      made > 0;
  if (has_made_some && quantity > 0 && report->status == FP_STATUS_RUNNING &&
      report->left == FP_SKIP)
    report->pieces_left = quantity;
}

static void read_listed_step(const Reading *reading, FpProgressRow *row) {
  row->report.place =
      fp_plan_find_place(reading->plan, cell_at(reading, row->row, FP_ROLE_MACHINE));
  row->is_numbered =
      fp_parse_number(cell_at(reading, row->row, FP_ROLE_STEP), FP_DECIMAL_ANY, &row->number);
}

/* Each of a step's alternatives has its row, and a status without a time does not tell which. */
static void forget_doubtful_places(const Reading *reading) {
  for (guint i = 0; i < reading->rows->len; i++) {
    FpReport *report = &g_array_index(reading->rows, FpProgressRow, i).report;
    const FpRoute *route = fp_plan_job(reading->plan, report->job)->route;
    gboolean has_times = report->start.kind || report->end.kind;
    if (report->row >= 0 && !has_times && fp_route_step(route, report->step)->n_alternatives > 1)
      report->place = FP_NO_PLACE;
  }
}

/* An order's status stands in each of its rows, and then says nothing about any one step. */
static void find_statuses_of_whole_jobs(const Reading *reading) {
  FpProgressRow *rows = (FpProgressRow *)reading->rows->data;
  for (guint first = 0, end; first < reading->rows->len; first = end) {
    gboolean all_merely_run = TRUE;
    for (end = first; end < reading->rows->len && rows[end].report.job == rows[first].report.job;
         end++)
      all_merely_run &= rows[end].report.status == FP_STATUS_RUNNING &&
                        rows[end].report.start.value == rows[first].report.start.value;
    if (!all_merely_run || rows[first].report.step == rows[end - 1].report.step)
      continue;

    rows[first].report.step = FP_WHOLE_JOB;
    for (guint i = first + 1; i < end; i++)
      rows[i].report.row = -1;
  }
}

gboolean fp_progress_read_list(FpImport *import, FpPlan *plan, GError **error) {
  if (import->job_rows->len == 0)
    return TRUE;

  g_auto(Reading) reading;
  reading_init(&reading, import, plan);
  g_autofree int *job_of_id = fp_plan_jobs_by_id(plan);
  gboolean by_operation = import->layout == FP_LAYOUT_OPERATIONS;
  for (guint i = 0; i < import->job_rows->len; i++) {
    FpJobRow listed = g_array_index(import->job_rows, FpJobRow, i);
    FpProgressRow row = {
        .report = fp_report_of(job_of_id[listed.job_id], FP_WHOLE_JOB, FP_STATUS_PLANNED),
        .row = listed.row};
    if (row.report.job < 0)
      continue;
    if (!read_report(&reading, listed.row, &row.report))
      row.report.row = -1;
    row.is_open = is_merely_open(&reading, listed.row, &row.report);
    count_completed_pieces(&reading, &row);
    if (by_operation)
      read_listed_step(&reading, &row);
    g_array_append_val(reading.rows, row);
  }

  if (by_operation) {
    fp_progress_steps_by_rank(plan, (FpProgressRow *)reading.rows->data, (int)reading.rows->len);
    forget_doubtful_places(&reading);
    find_statuses_of_whole_jobs(&reading);
  }
  return record(&reading, error);
}

/* A table of progress. */

static int find_job(GHashTable *jobs, GHashTable *loosely, const int *job_of_id, const char *name) {
  const FpJob *exact = g_hash_table_lookup(jobs, name);
  g_autofree char *loose = fp_loose_name(name);
  return exact ? job_of_id[exact->id] : GPOINTER_TO_INT(g_hash_table_lookup(loosely, loose)) - 1;
}

/* Under "Step" there may be the name of a stage. */
static gboolean read_step_and_place(const Reading *reading, FpProgressRow *row) {
  g_autoptr(GError) error = NULL;
  const char *step = cell_at(reading, row->row, FP_ROLE_STEP);
  row->is_numbered = fp_parse_number(step, FP_DECIMAL_ANY, &row->number);
  FpRole naming = is_empty(reading, row->row, FP_ROLE_MACHINE) && !row->is_numbered
                      ? FP_ROLE_STEP
                      : FP_ROLE_MACHINE;
  return is_empty(reading, row->row, naming) ||
         fp_plan_require_place(reading->plan, cell_at(reading, row->row, naming),
                               &row->report.place, &error) ||
         refuse(reading, row->row, naming, g_strdup(error->message));
}

/* Beside today's list, a finished job that neither it nor the plan has is simply history. */
static void read_table_rows(const Reading *reading) {
  g_autoptr(GHashTable) jobs = fp_plan_jobs_by_name(reading->plan);
  g_autoptr(GHashTable) loosely = fp_plan_jobs_by_loose_name(reading->plan);
  g_autofree int *job_of_id = fp_plan_jobs_by_id(reading->plan);
  const char *name = "";
  for (int index = 0; index < fp_grid_n_rows(reading->grid); index++) {
    if (*cell_at(reading, index, FP_ROLE_NAME))
      name = cell_at(reading, index, FP_ROLE_NAME);
    FpProgressRow row = {.report = fp_report_of(-1, FP_WHOLE_JOB, FP_STATUS_PLANNED), .row = index};
    if (!read_report(reading, index, &row.report))
      continue;
    row.report.job = find_job(jobs, loosely, job_of_id, name);
    row.is_open = row.report.job >= 0 && is_merely_open(reading, index, &row.report);
    if (row.report.row < 0 && !row.is_open)
      continue;
    if (row.report.job < 0 && reading->import->options->mode == FP_MERGE_UPDATE &&
        row.report.status == FP_STATUS_DONE)
      fp_note(reading->import, _("Row %d is about “%s”, which is no longer in the plan."),
              row.report.row, name);
    else if (row.report.job < 0)
      refuse(reading, index, FP_ROLE_NAME, g_strdup_printf(_("There is no job “%s”."), name));
    else if (read_step_and_place(reading, &row))
      g_array_append_val(reading->rows, row);
  }
}

static void find_steps(const Reading *reading) {
  FpProgressRow *rows = (FpProgressRow *)reading->rows->data;
  gboolean in_tens = fp_progress_counts_in_tens(rows, (int)reading->rows->len),
           went_by_tens_alone = FALSE;
  for (FpProgressRow *row = rows; row < rows + reading->rows->len; row++) {
    g_autoptr(GError) error = NULL;
    const FpJob *job = fp_plan_job(reading->plan, row->report.job);
    if (fp_progress_is_history(reading->plan, row)) {
      fp_note(reading->import, _("Row %d is about a step of “%s” that is no longer in the plan."),
              row->report.row, job->name);
      row->report.row = -1;
      continue;
    }

    if (!fp_progress_find_step(reading->plan, row, in_tens, &error)) {
      refuse(reading, row->row,
             row->is_numbered || !reading->by_role[FP_ROLE_MACHINE] ? FP_ROLE_STEP
                                                                    : FP_ROLE_MACHINE,
             g_strdup(error->message));
      row->report.row = -1;
      row->is_open = FALSE;
    }
    went_by_tens_alone |= !error && !fp_route_has_numbers(job->route) && row->is_numbered &&
                          row->report.place.stage < 0 && row->number != row->report.step + 1;
  }
  if (went_by_tens_alone)
    fp_note(
        reading->import,
        _("The steps 10, 20, 30 were read as the first, second and third of each route. If the numbers have gaps, add a column with the machines."));
}

gboolean fp_progress_read_table(FpImport *import, FpPlan *plan, GError **error) {
  if (!fp_columns_apply_options(import->grid, error))
    return FALSE;
  fp_progress_find_columns(import, import->grid);

  g_auto(Reading) reading;
  reading_init(&reading, import, plan);
  gboolean says_something = FALSE;
  for (FpRole role = FP_ROLE_STATUS; role < FP_N_ROLES; role++)
    says_something |= reading.by_role[role] != NULL;
  if (!reading.by_role[FP_ROLE_NAME] || !says_something)
    return fp_import_fail(
        error, FP_IMPORT_ERROR_LAYOUT,
        _("This is no table of progress. It needs the headings Job, Step, Machine, Started, Finished and Remaining, or at least Job and one of the last three."));
  if (!fp_cells_decide_formats(import, import->grid, error))
    return FALSE;

  for (int i = 0; i < fp_grid_n_columns(import->grid); i++) {
    const FpColumn *column = fp_grid_column(import->grid, i);
    if (column->role == FP_ROLE_IGNORE && !column->chosen && column->n_filled > 0)
      fp_note(import, _("The column “%s” is not used."), column->heading);
  }
  read_table_rows(&reading);
  find_steps(&reading);
  return record(&reading, error);
}
