/* The routes of a workbook that Flowplan exported; see fp-workbook-manifest.h. */
#include "fp-steps.h"

#include "fp-edit.h"
#include "fp-stages.h"
#include "fp-step-rows.h"
#include "fp-workbook-manifest.h"

typedef struct {
  FpImport *import;
  const FpGrid *grid;
  FpPlan *plan;
  GHashTable *owners; /* a job's or a part's name, after one letter for which → the owner + 1 */
  GPtrArray *parts;   /* names; a part's number as an owner comes after those of the jobs */
} Reader;

static const char *cell_at(const Reader *reader, int row, int column) {
  return fp_grid_cell(reader->grid, row, fp_grid_column(reader->grid, column));
}

static gboolean refuse(Reader *reader, int row, int column, char *cause) {
  fp_grid_bad_cell(reader->import, reader->grid, row, fp_grid_column(reader->grid, column), cause);
  g_free(cause);
  return FALSE;
}

static gboolean read_owner(Reader *reader, FpStepRow *step) {
  const char *job = cell_at(reader, step->row, FP_ROUTES_SHEET_JOB),
             *part = cell_at(reader, step->row, FP_ROUTES_SHEET_PART);
  g_autofree char *key = *job ? g_strconcat("J", job, NULL) : g_strconcat("P", part, NULL);
  step->owner = GPOINTER_TO_INT(g_hash_table_lookup(reader->owners, key)) - 1;
  if (step->owner >= 0)
    return TRUE;
  /* Deleting a job's row from the jobs sheet deletes the job. */
  if (*job || !*part)
    return FALSE;

  step->owner = fp_plan_n_jobs(reader->plan) + (int)reader->parts->len;
  g_ptr_array_add(reader->parts, (gpointer)part);
  g_hash_table_insert(reader->owners, g_steal_pointer(&key), GINT_TO_POINTER(step->owner + 1));
  return TRUE;
}

static gboolean read_place(Reader *reader, FpStepRow *step) {
  const char *stage_name = cell_at(reader, step->row, FP_ROUTES_SHEET_STAGE),
             *machine_name = cell_at(reader, step->row, FP_ROUTES_SHEET_MACHINE);
  FpAlternative *alternative = &step->alternative;
  alternative->stage = fp_plan_find_stage(reader->plan, stage_name);
  alternative->machine = FP_ALL_MACHINES;
  if (alternative->stage < 0)
    return refuse(reader, step->row, FP_ROUTES_SHEET_STAGE,
                  g_strdup_printf(_("The plan has no stage “%s”."), stage_name));

  const FpStage *stage = fp_plan_stage(reader->plan, alternative->stage);
  for (int machine = 0; *machine_name && machine < stage->machines; machine++) {
    g_autofree char *name = fp_stage_machine_name(stage, machine);
    if (fp_names_match(name, machine_name))
      alternative->machine = machine;
  }
  return !*machine_name || alternative->machine != FP_ALL_MACHINES ||
         refuse(reader, step->row, FP_ROUTES_SHEET_MACHINE,
                g_strdup_printf(_("“%s” has no machine “%s”."), stage->name, machine_name));
}

/* 0 for an empty cell, and for a bad one, which is reported. */
static FpTime duration_at(Reader *reader, int row, int column) {
  FpTime time = 0;
  int n_rounded = 0;
  fp_cell_duration(reader->import, reader->grid, row, fp_grid_column(reader->grid, column),
                   reader->plan->unit, 1, &time, &n_rounded);
  return time;
}

static void read_times(Reader *reader, FpStepRow *step) {
  step->wait = duration_at(reader, step->row, FP_ROUTES_SHEET_WAIT);
  step->alternative.setup = duration_at(reader, step->row, FP_ROUTES_SHEET_SETUP);
  step->alternative.time = (double)duration_at(reader, step->row, FP_ROUTES_SHEET_TIME);
  if (!*cell_at(reader, step->row, FP_ROUTES_SHEET_PIECE_TIME))
    return;

  duration_at(reader, step->row, FP_ROUTES_SHEET_PIECE_TIME);
  const FpColumn *column = fp_grid_column(reader->grid, FP_ROUTES_SHEET_PIECE_TIME);
  FpAlternative piece = {
      .time = fp_cell_piece_time(reader->grid, step->row, column, reader->plan->unit),
      .per_piece = TRUE};
  fp_alternative_add(&step->alternative, &piece);
}

static GArray *read_rows(Reader *reader) {
  GArray *rows = g_array_new(FALSE, FALSE, sizeof(FpStepRow));
  for (int row = 0; row < fp_grid_n_rows(reader->grid); row++) {
    FpStepRow step = {.row = row, .numbered = *cell_at(reader, row, FP_ROUTES_SHEET_STEP) != '\0'};
    if (!read_owner(reader, &step) || !read_place(reader, &step))
      continue;
    fp_cell_number(reader->import, reader->grid, row,
                   fp_grid_column(reader->grid, FP_ROUTES_SHEET_STEP), 1e12, &step.number);
    read_times(reader, &step);
    g_array_append_val(rows, step);
  }
  return rows;
}

void fp_own_routes_read(FpImport *import, FpGrid *grid, FpPlan *plan) {
  g_autoptr(GHashTable) owners = g_hash_table_new_full(g_str_hash, g_str_equal, g_free, NULL);
  g_autoptr(GPtrArray) parts = g_ptr_array_new();
  Reader reader = {.import = import, .grid = grid, .plan = plan, .owners = owners, .parts = parts};
  int n_jobs = fp_plan_n_jobs(plan);
  for (int job = 0; job < n_jobs; job++)
    g_hash_table_insert(owners, g_strconcat("J", fp_plan_job(plan, job)->name, NULL),
                        GINT_TO_POINTER(job + 1));

  g_autoptr(GArray) rows = read_rows(&reader);
  fp_step_rows_sort(rows);
  for (guint first = 0; first < rows->len; first += fp_step_rows_of_owner(rows, first)) {
    const FpStepRow *own = &g_array_index(rows, FpStepRow, first);
    g_autoptr(FpRoute) route = fp_route_new();
    fp_step_rows_build(own, fp_step_rows_of_owner(rows, first), route);
    if (own->owner < n_jobs)
      fp_job_set_route(fp_plan_edit_job(plan, own->owner), route);
    else
      fp_plan_set_part_route(plan, parts->pdata[own->owner - n_jobs], route);
  }

  for (int index = 0; index < n_jobs; index++) {
    FpJob *job = fp_plan_edit_job(plan, index);
    const FpRoute *of_part = fp_plan_part_route(plan, job->part);
    if (of_part && fp_route_n_steps(job->route) == 0)
      fp_job_set_route(job, of_part);
  }
}
