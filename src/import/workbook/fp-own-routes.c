/* The routes of a workbook that Flowplan exported; see fp-workbook-manifest.h. */
#include "fp-own-workbook.h"

#include "fp-cells.h"
#include "fp-edit.h"
#include "fp-stages.h"
#include "fp-step-rows.h"
#include "fp-workbook-manifest.h"

#include <glib/gi18n-lib.h>

typedef struct {
  const FpGrid *grid;
  FpPlan *plan;
  GHashTable *job_owners, *part_owners; /* a name → the owner + 1 */
  GPtrArray *parts; /* names; a part's number as an owner comes after those of the jobs */
} Reader;

static const FpColumn *column_at(const Reader *reader, int place) {
  return fp_grid_column(reader->grid, place);
}

static const char *cell_at(const Reader *reader, int row, int place) {
  return fp_grid_cell(reader->grid, row, column_at(reader, place));
}

/* -1 if it has none. */
static int owner_named(GHashTable *owners, const char *name) {
  return GPOINTER_TO_INT(g_hash_table_lookup(owners, name)) - 1;
}

/* -1 for a row without one. Deleting a job's row from the jobs sheet deletes the job. */
static int read_owner(Reader *reader, int row) {
  const char *job = cell_at(reader, row, FP_ROUTES_SHEET_JOB),
             *part = cell_at(reader, row, FP_ROUTES_SHEET_PART);
  if (*job)
    return owner_named(reader->job_owners, job);

  if (*part && !g_hash_table_contains(reader->part_owners, part)) {
    int owner = fp_plan_n_jobs(reader->plan) + (int)reader->parts->len;
    g_ptr_array_add(reader->parts, (gpointer)part);
    g_hash_table_insert(reader->part_owners, (gpointer)part, GINT_TO_POINTER(owner + 1));
  }
  return owner_named(reader->part_owners, part);
}

static gboolean read_place(Reader *reader, FpStepRow *step) {
  FpAlternative *alternative = &step->alternative;
  alternative->stage = fp_cell_stage(reader->grid, step->row,
                                     column_at(reader, FP_ROUTES_SHEET_STAGE), reader->plan);
  if (alternative->stage < 0)
    return FALSE;

  const char *machine_name = cell_at(reader, step->row, FP_ROUTES_SHEET_MACHINE);
  alternative->machine = FP_ALL_MACHINES;
  if (!*machine_name)
    return TRUE;

  const FpStage *stage = fp_plan_stage(reader->plan, alternative->stage);
  for (int machine = 0; machine < stage->machines; machine++) {
    g_autofree char *name = fp_stage_machine_name(stage, machine);
    if (fp_names_match(name, machine_name))
      alternative->machine = machine;
  }
  if (alternative->machine != FP_ALL_MACHINES)
    return TRUE;
  return fp_refuse_cell(reader->grid, step->row, column_at(reader, FP_ROUTES_SHEET_MACHINE),
                        _("“%s” has no machine “%s”."), stage->name, machine_name);
}

/* 0 for an empty cell, and for a bad one, which is reported. */
static FpTime duration_at(Reader *reader, int row, int place) {
  FpTime time = 0;
  fp_cell_duration(reader->grid, row, column_at(reader, place), reader->plan->unit, &time);
  return time;
}

static void read_times(Reader *reader, FpStepRow *step) {
  step->wait = duration_at(reader, step->row, FP_ROUTES_SHEET_WAIT);
  step->alternative.setup = duration_at(reader, step->row, FP_ROUTES_SHEET_SETUP);
  step->alternative.time = (double)duration_at(reader, step->row, FP_ROUTES_SHEET_TIME);
  if (!*cell_at(reader, step->row, FP_ROUTES_SHEET_PIECE_TIME))
    return;

  /* This only reports a bad cell: the time of a piece is finer than a duration. */
  duration_at(reader, step->row, FP_ROUTES_SHEET_PIECE_TIME);
  const FpColumn *column = column_at(reader, FP_ROUTES_SHEET_PIECE_TIME);
  FpAlternative piece = {
      .time = fp_cell_piece_time(reader->grid, step->row, column, reader->plan->unit),
      .per_piece = TRUE};
  fp_alternative_add(&step->alternative, &piece);
}

static GArray *read_rows(Reader *reader) {
  GArray *rows = g_array_new(FALSE, FALSE, sizeof(FpStepRow));
  for (int row = 0; row < fp_grid_n_rows(reader->grid); row++) {
    FpStepRow step = {.owner = read_owner(reader, row),
                      .row = row,
                      .numbered = *cell_at(reader, row, FP_ROUTES_SHEET_STEP) != '\0'};
    if (step.owner < 0 || !read_place(reader, &step))
      continue;

    fp_cell_number(reader->grid, row, column_at(reader, FP_ROUTES_SHEET_STEP),
                   FP_LARGEST_CELL_NUMBER, &step.number);
    read_times(reader, &step);
    g_array_append_val(rows, step);
  }
  return rows;
}

/* The sheet counts the steps from 1. The manifest has the numbers that their lists gave them. */
static void drop_numbers_that_only_count(FpRoute *route) {
  for (int step = 0; step < fp_route_n_steps(route); step++)
    if (fp_route_step(route, step)->number != step + 1)
      return;
  for (int step = 0; step < fp_route_n_steps(route); step++)
    fp_route_step(route, step)->number = 0;
}

static void build_routes(const Reader *reader, GArray *rows) {
  int n_jobs = fp_plan_n_jobs(reader->plan);
  fp_step_rows_sort(rows);
  for (guint first = 0; first < rows->len;) {
    FpStepRow *own = &g_array_index(rows, FpStepRow, first);
    int count = fp_step_rows_of_owner(rows, first);
    g_autoptr(FpRoute) route = fp_route_new();
    fp_step_rows_build(own, count, route);
    drop_numbers_that_only_count(route);

    if (own->owner < n_jobs)
      fp_job_set_route(fp_plan_edit_job(reader->plan, own->owner), route);
    else
      fp_plan_set_part_route(reader->plan, reader->parts->pdata[own->owner - n_jobs], route);
    first += count;
  }
}

static void give_orders_their_routes(FpPlan *plan) {
  for (int index = 0; index < fp_plan_n_jobs(plan); index++) {
    FpJob *job = fp_plan_edit_job(plan, index);
    const FpRoute *of_part = fp_plan_part_route(plan, job->part);
    if (of_part && fp_route_n_steps(job->route) == 0)
      fp_job_set_route(job, of_part);
  }
}

void fp_own_routes_read(FpGrid *grid, FpPlan *plan) {
  g_autoptr(GHashTable) job_owners = g_hash_table_new_full(g_str_hash, g_str_equal, g_free, NULL);
  for (int job = 0; job < fp_plan_n_jobs(plan); job++)
    g_hash_table_insert(job_owners, g_strdup(fp_plan_job(plan, job)->name),
                        GINT_TO_POINTER(job + 1));

  g_autoptr(GHashTable) part_owners = g_hash_table_new(g_str_hash, g_str_equal);
  g_autoptr(GPtrArray) parts = g_ptr_array_new();
  Reader reader = {.grid = grid,
                   .plan = plan,
                   .job_owners = job_owners,
                   .part_owners = part_owners,
                   .parts = parts};
  g_autoptr(GArray) rows = read_rows(&reader);
  build_routes(&reader, rows);
  give_orders_their_routes(plan);
}
