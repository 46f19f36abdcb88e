/* Makes reports of the rows of a table of progress. */
#include "fp-table-readers.h"

#include "fp-format.h"
#include "fp-list-memory.h"
#include "fp-names.h"
#include "fp-past.h"
#include "fp-progress-cells.h"
#include "fp-progress-steps.h"
#include "fp-progress.h"
#include "fp-waiting-rows.h"

/* Rows of one kind that are not recorded get one note. */
typedef struct {
  int count, first_row;
  const char *first_name;
} Tally;

typedef struct {
  FpProgressCells cells;
  FpImport *import;
  FpPlan *plan;
  GHashTable *exactly, *loosely, *closed; /* jobs by their names */
  int *job_of_id;
  GArray *rows;    /* FpProgressRow: those about jobs of the plan */
  GArray *unknown; /* FpProgressRow: those about work that no list has had */
  Tally history;
} Reader;

static void reader_init(Reader *reader, FpImport *import, FpPlan *plan) {
  *reader = (Reader){.import = import,
                     .plan = plan,
                     .exactly = fp_plan_jobs_by_name(plan),
                     .loosely = fp_plan_jobs_by_loose_name(plan),
                     .closed = fp_plan_closed_jobs_by_name(plan),
                     .job_of_id = fp_plan_jobs_by_id(plan),
                     .rows = fp_progress_rows_new(),
                     .unknown = fp_progress_rows_new()};
  fp_progress_cells_init(&reader->cells, import->grid, plan,
                         plan->calendar.start.kind != FP_MOMENT_NONE);
}

static void reader_clear(Reader *reader) {
  g_hash_table_unref(reader->exactly);
  g_hash_table_unref(reader->loosely);
  g_hash_table_unref(reader->closed);
  g_free(reader->job_of_id);
  g_array_unref(reader->rows);
  g_array_unref(reader->unknown);
}

G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC(Reader, reader_clear)

static const char *cell_at(const Reader *reader, int row, FpRole role) {
  return fp_progress_cell(&reader->cells, row, role);
}

static FpProgressRow *row_at(const GArray *rows, guint index) {
  return &g_array_index(rows, FpProgressRow, index);
}

/* Jobs. */

/* -1 if there is none. */
static int find_job(const Reader *reader, const char *name) {
  const FpJob *exact = g_hash_table_lookup(reader->exactly, name);
  if (exact)
    return reader->job_of_id[exact->id];
  g_autofree char *loose = fp_loose_name(name);
  return GPOINTER_TO_INT(g_hash_table_lookup(reader->loosely, loose)) - 1;
}

/* Under "Step" there may be the name of a stage. */
static gboolean read_place(const Reader *reader, FpProgressRow *row, GError **error) {
  gboolean step_may_be_place = fp_cell_is_blank(row->machine) && !g_ascii_isdigit(*row->step);
  const char *name = step_may_be_place ? row->step : row->machine;
  return fp_cell_is_blank(name) ||
         fp_plan_require_place(reader->plan, name, &row->report.place, error);
}

static void count_as_history(Reader *reader, const FpProgressRow *row) {
  if (reader->history.count == 0)
    reader->history = (Tally){.first_row = row->report.row, .first_name = row->job};
  reader->history.count++;
}

/* A booking that comes late still says what its machine is set up for. */
static void take_late_booking(Reader *reader, FpProgressRow *row, const FpClosedJob *job) {
  count_as_history(reader, row);
  FpMoment end = row->report.end;
  if (!read_place(reader, row, NULL) || row->report.place.stage < 0 || !fp_moment_is_exact(end) ||
      !reader->plan->past.facts ||
      fp_moment_is_date(end) != fp_moment_is_date(reader->plan->past.now))
    return;

  FpPlace place = row->report.place;
  if (place.machine != FP_ALL_MACHINES || fp_plan_stage(reader->plan, place.stage)->machines == 1)
    fp_plan_add_set_up(reader->plan, (FpSetUp){.stage = place.stage,
                                               .machine = MAX(place.machine, 0),
                                               .family = g_intern_string(job->family),
                                               .since = end});
}

static void take_row_without_job(Reader *reader, FpProgressRow *row) {
  g_autofree char *loose = fp_loose_name(row->job);
  const FpClosedJob *closed = g_hash_table_lookup(reader->closed, loose);
  if (closed) {
    take_late_booking(reader, row, closed);
    return;
  }
  row->problem = g_strdup_printf(_("There is no job “%s”."), row->job);
  row->problem_role = FP_ROLE_NAME;
  g_array_append_vals(reader->unknown, row, 1);
}

static gboolean is_about_same_step(const Reader *reader, const FpProgressRow *row, int index,
                                   const char *name) {
  return g_str_equal(row->job, name) && g_str_equal(row->id, cell_at(reader, index, FP_ROLE_ID)) &&
         g_str_equal(row->step, cell_at(reader, index, FP_ROLE_STEP)) &&
         g_str_equal(row->machine, cell_at(reader, index, FP_ROLE_MACHINE));
}

/* A negative count takes pieces off an earlier row. That row needs a time, by which the plan knows
 * the booking if it has it already. Returns whether the row at @index was such a reversal. */
static gboolean take_reversal(Reader *reader, int index, const char *name) {
  const FpColumn *counts = reader->cells.by_role[FP_ROLE_COMPLETED];
  double pieces;
  if (!counts ||
      !fp_parse_number(cell_at(reader, index, FP_ROLE_COMPLETED), counts->decimal, &pieces) ||
      pieces >= 0)
    return FALSE;

  for (guint i = reader->rows->len; i > 0; i--) {
    FpProgressRow *booked = row_at(reader->rows, i - 1);
    if (is_about_same_step(reader, booked, index, name) && booked->report.good >= -pieces &&
        fp_moment_is_exact(booked->report.end)) {
      booked->report.good += pieces;
      return TRUE;
    }
  }
  return FALSE;
}

static void read_row(Reader *reader, int index, const char *name) {
  FpRowProgress progress;
  if (take_reversal(reader, index, name) ||
      !fp_progress_cells_read(&reader->cells, index, &progress))
    return;

  FpProgressRow row = {.report = progress.report,
                       .row = index,
                       .is_merely_open = !progress.says_something,
                       .job = name,
                       .id = cell_at(reader, index, FP_ROLE_ID),
                       .step = cell_at(reader, index, FP_ROLE_STEP),
                       .machine = cell_at(reader, index, FP_ROLE_MACHINE)};
  row.report.job = find_job(reader, name);
  row.is_numbered = fp_parse_number(row.step, FP_DECIMAL_ANY, &row.number);
  if (row.is_merely_open && (progress.word != FP_SAYS_OPEN || row.report.job < 0))
    return;

  g_autoptr(GError) error = NULL;
  if (row.report.job < 0)
    take_row_without_job(reader, &row);
  else if (read_place(reader, &row, &error))
    g_array_append_val(reader->rows, row);
  else
    fp_refuse_cell(
        reader->cells.grid, index,
        reader->cells.by_role[fp_cell_is_blank(row.machine) ? FP_ROLE_STEP : FP_ROLE_MACHINE], "%s",
        error->message);
}

static void read_rows(Reader *reader) {
  const char *name = "";
  for (int index = 0; index < fp_grid_n_rows(reader->cells.grid); index++) {
    /* Reports name a job only in its first row. */
    if (*cell_at(reader, index, FP_ROLE_NAME))
      name = cell_at(reader, index, FP_ROLE_NAME);
    read_row(reader, index, name);
  }
}

/* Steps. */

/* "Open" does not say whether work has begun, so it only corrects what is taken to be done. */
static gboolean corrects_the_plan(const FpStepFinder *finder, FpReport *report) {
  const FpJob *job = fp_plan_job(finder->plan, report->job);
  if (report->step == FP_WHOLE_JOB)
    report->step = fp_route_n_steps(job->route) - 1;
  const FpFact *fact =
      fp_fact_index_find(finder->facts, job->id, fp_route_id_at(job->route, report->step));
  return fact && fact->kind == FP_FACT_DONE && !fact->known;
}

static FpRole role_that_names_step(const FpProgressRow *row) {
  if (*row->step)
    return FP_ROLE_STEP;
  return *row->machine ? FP_ROLE_MACHINE : FP_ROLE_ID;
}

/* A new array of FpReport. */
static GArray *find_steps(Reader *reader) {
  g_auto(FpStepFinder) finder = {0};
  fp_step_finder_init(&finder, reader->plan, reader->rows);

  GArray *reports = g_array_new(FALSE, FALSE, sizeof(FpReport));
  for (guint i = 0; i < reader->rows->len; i++) {
    FpProgressRow row = *row_at(reader->rows, i);
    g_autoptr(GError) error = NULL;
    if (fp_progress_is_history(reader->plan, &row)) {
      count_as_history(reader, &row);
    } else if (!fp_step_finder_find(&finder, &row, &error)) {
      row.problem = g_strdup(error->message);
      row.problem_role = role_that_names_step(&row);
      g_array_append_val(reader->unknown, row);
    } else if (!row.is_merely_open || corrects_the_plan(&finder, &row.report)) {
      g_array_append_val(reports, row.report);
    }
  }

  if (finder.went_by_tens_alone)
    fp_note(
        reader->import->messages,
        _("The steps 10, 20, 30 were read as the first, second and third of each route. If the numbers have gaps, add a column with the machines."));
  return reports;
}

/* Rows that are not recorded. */

static void note_history(const Reader *reader) {
  const Tally *history = &reader->history;
  if (history->count > 0)
    fp_note(
        reader->import->messages,
        ngettext(
            "%d row is about work that is no longer in the plan: row %d, for “%s”.",
            "%d rows are about work that is no longer in the plan. The first is row %d, for “%s”.",
            history->count),
        history->count, history->first_row, history->first_name);
}

/* The bookings may be ahead of the list. But a file that knows nothing of the plan is the wrong
 * one.
 */
static void settle_unknown_rows(const Reader *reader, int n_known) {
  const FpImportOptions *options = reader->import->options;
  const GArray *unknown = reader->unknown;
  if (unknown->len == 0)
    return;

  if (options->is_strict || (n_known == 0 && options->mode != FP_MERGE_UPDATE)) {
    for (const FpProgressRow *row = row_at(unknown, 0); row < row_at(unknown, unknown->len); row++)
      fp_refuse_cell(reader->cells.grid, row->row, reader->cells.by_role[row->problem_role], "%s",
                     row->problem);
    return;
  }

  const FpProgressRow *first = row_at(unknown, 0);
  fp_waiting_rows_keep(reader->plan, unknown);
  fp_note(
      reader->import->messages,
      ngettext(
          "%d row is about work that the plan does not have. It is tried again with the next list. Row %d: %s",
          "%d rows are about work that the plan does not have. They are tried again with the next list. Row %d: %s",
          unknown->len),
      (int)unknown->len, first->report.row, first->problem);
}

/* Recording. */

static void note_what_was_read(FpImport *import, const FpPlan *plan, const GArray *reports) {
  int n_done = 0, n_begun = 0;
  for (guint i = 0; i < reports->len; i++) {
    const FpReport *report = &g_array_index(reports, FpReport, i);
    gboolean has_pieces = report->good > 0 || report->scrap > 0;
    if (report->status == FP_STATUS_DONE)
      n_done++;
    else
      n_begun += report->status != FP_STATUS_PLANNED || has_pieces;
  }

  g_autofree char *now = fp_format_moment(plan->past.now, plan->unit);
  fp_note(import->messages,
          _("Progress was read as of %s. Rows with finished work: %d; with work under way: %d."),
          now, n_done, n_begun);
}

gboolean fp_record_reports(FpImport *import, FpPlan *plan, const GArray *reports, GError **error) {
  import->n_reports = (int)reports->len;
  FpMoment as_of = fp_import_as_of(import, plan);
  if (fp_import_is_stopped_by_cells(import) || (reports->len == 0 && !as_of.kind))
    return TRUE;
  if (plan->past.facts && as_of.kind == plan->past.now.kind && as_of.value < plan->past.now.value) {
    g_autofree char *now = fp_format_moment(plan->past.now, plan->unit);
    fp_note(import->messages,
            _("The plan stood at %s already. It now goes back to an earlier time."), now);
  }

  if (!fp_plan_report(plan, (const FpReport *)reports->data, (int)reports->len, as_of,
                      import->messages->notes, error))
    return FALSE;

  if (plan->past.facts)
    note_what_was_read(import, plan, reports);
  return TRUE;
}

gboolean fp_progress_read_table(FpImport *import, FpPlan *plan, GError **error) {
  g_auto(Reader) reader;
  reader_init(&reader, import, plan);
  read_rows(&reader);
  g_autoptr(GArray) reports = find_steps(&reader);
  note_history(&reader);
  settle_unknown_rows(&reader, (int)reports->len + reader.history.count);
  return fp_record_reports(import, plan, reports, error);
}
