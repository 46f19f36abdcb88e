/* Makes jobs of a grid whose columns have their roles. */
#include "fp-job-reader.h"

#include "fp-after.h"
#include "fp-edit.h"
#include "fp-stage-order.h"
#include "fp-step-rows.h"

/* A row a job. */

static void add_stage_columns(FpJobReader *reader) {
  g_autoptr(GHashTable) taken = fp_name_table_new(NULL);
  for (int i = 0; i < fp_grid_n_columns(reader->grid); i++) {
    const FpColumn *column = fp_grid_column(reader->grid, i);
    if (column->role != FP_ROLE_STAGE)
      continue;
    g_autofree char *name = *column->title ? fp_unique_name(taken, column->title) : NULL;
    fp_plan_add_stage(reader->plan, name);
  }
}

static void add_wait(FpJobReader *reader, int row, const FpColumn *column, int job,
                     FpRoute *route) {
  FpTime wait = fp_reader_read_wait(reader, row, column, job);
  if (wait > 0 && fp_route_n_steps(route) == 0) {
    fp_reader_refuse(reader, row, column, job,
                     _("A wait follows a step, but the job has no time to the left of it."));
  } else if (wait > 0) {
    FpStep *last = fp_route_step(route, fp_route_n_steps(route) - 1);
    last->wait = MIN(last->wait + wait, FP_MAX_DURATION);
  }
}

static void read_route_across(FpJobReader *reader, int row, int job) {
  FpRoute *route = fp_job_edit_route(fp_plan_edit_job(reader->plan, job));
  FpAlternative next = {.machine = FP_ALL_MACHINES}; /* gathers setups until its stage comes */
  fp_route_reserve(route, fp_plan_n_stages(reader->plan));

  for (int i = 0; i < fp_grid_n_columns(reader->grid); i++) {
    const FpColumn *column = fp_grid_column(reader->grid, i);
    if (column->role == FP_ROLE_WAIT)
      add_wait(reader, row, column, job, route);
    if (column->role == FP_ROLE_SETUP && !column->follows_stage)
      fp_reader_add_time(reader, row, column, job, &next);
    if (column->role != FP_ROLE_STAGE)
      continue;

    if (i + 1 < fp_grid_n_columns(reader->grid) && column[1].follows_stage)
      fp_reader_add_time(reader, row, column + 1, job, &next);
    gboolean has_time = fp_reader_add_time(reader, row, column, job, &next);
    if (has_time || next.setup > 0)
      fp_route_append_step(route, &next);
    next = (FpAlternative){.stage = next.stage + 1, .machine = FP_ALL_MACHINES};
  }

  /* A setup to the right of all stages is that of the last. */
  if (next.setup > 0 && fp_route_n_steps(route) > 0)
    fp_alternative_add(fp_route_alternatives(route, fp_route_n_steps(route) - 1), &next);
}

/* An order for a part whose times are for a piece. */
static void check_quantity(FpJobReader *reader, int row, int index) {
  FpJob *job = fp_plan_edit_job(reader->plan, index);
  const FpRoute *route = fp_plan_part_route(reader->base, job->part);
  const FpColumn *quantities = reader->by_role[FP_ROLE_QUANTITY];
  if (!route || !fp_route_counts_pieces(route) || reader->bad[index])
    return;

  if (!quantities) {
    job->quantity = 1;
    reader->n_per_piece++;
  } else if (fp_cell_is_blank(fp_reader_cell(reader, row, FP_ROLE_QUANTITY))) {
    fp_reader_refuse(reader, row, quantities, index,
                     _("The times are for one piece, but there is no quantity."));
  }
}

static gboolean read_job_rows(FpJobReader *reader, GError **error) {
  add_stage_columns(reader);
  gboolean are_orders = fp_plan_n_stages(reader->plan) == 0;
  FpRole naming = reader->by_role[FP_ROLE_NAME] ? FP_ROLE_NAME : FP_ROLE_PART;

  for (int row = 0; row < fp_grid_n_rows(reader->grid); row++) {
    /* An order may be no more than the name of a part, and then looks like a remark. */
    gboolean orders_a_part =
        fp_plan_n_parts(reader->base) > 0 &&
        fp_plan_part_route(reader->base, fp_reader_cell(reader, row, FP_ROLE_PART));
    if (!orders_a_part && fp_reader_leave_out_remark(reader, row))
      continue;
    int job = fp_reader_add_job(reader, fp_reader_cell(reader, row, naming), error);
    if (job < 0)
      return FALSE;

    fp_reader_read_facts(reader, row, job);
    read_route_across(reader, row, job);
    if (are_orders)
      check_quantity(reader, row, job);
  }
  return TRUE;
}

/* Once all rows are read. */

static void number_repeated_names(FpJobReader *reader) {
  g_autoptr(GHashTable) taken = fp_name_table_new(reader->plan);
  g_autoptr(GHashTable) seen = g_hash_table_new(g_str_hash, g_str_equal);
  int n_renamed = 0;
  for (int index = 0; index < fp_plan_n_jobs(reader->plan); index++) {
    FpJob *job = fp_plan_edit_job(reader->plan, index);
    if (reader->bad[index])
      continue;
    if (g_hash_table_contains(seen, job->name)) {
      g_autofree char *repeated = job->name;
      job->name = fp_unique_name(taken, repeated);
      n_renamed++;
    }
    g_hash_table_add(seen, job->name);
  }

  if (n_renamed)
    fp_note(reader->import->messages,
            g_dngettext(GETTEXT_PACKAGE,
                        "%d job has the name of an earlier one, and got a number after it.",
                        "%d jobs have the names of earlier ones, and got numbers after them.",
                        n_renamed),
            n_renamed);
}

/* A parent that is not in the list is not planned here. The reader's jobs are its own to change. */
static void link_to_parent(FpJobReader *reader, FpAfterCell cell, GHashTable *jobs) {
  FpJob *parent = g_hash_table_lookup(jobs, fp_reader_cell(reader, cell.row, FP_ROLE_PARENT));
  const FpJob *job = fp_plan_job(reader->plan, cell.job);
  if (parent && parent != job)
    fp_job_add_after(parent, job->id);
}

/* Today's list may still name a job that was finished and removed some days ago. */
static void read_after_if_there(FpJobReader *reader, FpAfterCell cell, GHashTable *known) {
  FpJob *job = fp_plan_edit_job(reader->plan, cell.job);
  g_auto(GStrv) names = fp_name_list_split(fp_reader_cell(reader, cell.row, FP_ROLE_AFTER));
  for (char **name = names; *name; name++) {
    /* The name may need its quotes again. */
    g_autoptr(GString) alone = g_string_new(NULL);
    fp_name_list_append(alone, *name);
    if (!fp_job_read_after(job, alone->str, known, NULL))
      fp_note(
          reader->import->messages,
          _("“%s” comes after “%s”, which is neither in the list nor in the plan, and counts as finished."),
          job->name, *name);
  }
}

/* A new table from name to job: those of the list, and those of the plan if they are to stay. */
static GHashTable *list_known_jobs(const FpJobReader *reader) {
  GHashTable *known = fp_plan_jobs_by_name(reader->plan);
  if (reader->import->options->mode == FP_MERGE_REPLACE)
    return known;

  for (int job = 0; job < fp_plan_n_jobs(reader->base); job++) {
    const FpJob *earlier = fp_plan_job(reader->base, job);
    if (!g_hash_table_contains(known, earlier->name))
      g_hash_table_insert(known, earlier->name, (gpointer)earlier);
  }
  return known;
}

static void read_after(FpJobReader *reader, FpAfterCell cell, GHashTable *known) {
  FpJob *job = fp_plan_edit_job(reader->plan, cell.job);
  g_autoptr(GError) error = NULL;
  if (!fp_job_read_after(job, fp_reader_cell(reader, cell.row, FP_ROLE_AFTER), known, &error))
    fp_reader_refuse(reader, cell.row, reader->by_role[FP_ROLE_AFTER], cell.job, error->message);
}

static void read_after_cells(FpJobReader *reader) {
  if (reader->after_cells->len == 0)
    return;

  g_autoptr(GHashTable) own = fp_plan_jobs_by_name(reader->plan);
  g_autoptr(GHashTable) known = list_known_jobs(reader);
  for (guint i = 0; i < reader->after_cells->len; i++) {
    FpAfterCell cell = g_array_index(reader->after_cells, FpAfterCell, i);
    if (cell.role == FP_ROLE_PARENT)
      link_to_parent(reader, cell, own);
    else if (reader->import->options->mode == FP_MERGE_UPDATE)
      read_after_if_there(reader, cell, known);
    else
      read_after(reader, cell, known);
  }
}

static int compare_positions(gconstpointer first, gconstpointer second, gpointer data) {
  const double *positions = data;
  double a = positions[*(const int *)first], b = positions[*(const int *)second];
  return (a > b) - (a < b);
}

/* Without one of its steps, a job would get a date that cannot be kept. So a bad row costs the
 * whole job, and the planner is told so. */
static void leave_out_job(FpJobReader *reader, const FpJob *job) {
  FpImport *import = reader->import;
  g_hash_table_add(import->left_out, g_strdup(job->name));
  if (!fp_import_is_by_operation(import) || !fp_import_skips_bad_rows(import))
    return;

  if (import->options->mode == FP_MERGE_UPDATE && fp_plan_find_job(reader->base, job->name) >= 0)
    fp_warn(import->messages, _("“%s” has a bad row, so it stays in the plan as it was."),
            job->name);
  else
    fp_warn(import->messages, _("“%s” has a bad row, and was left out with all its steps."),
            job->name);
}

static void keep_good_jobs(FpJobReader *reader) {
  FpPlan *plan = reader->plan;
  g_autofree int *kept = g_new(int, fp_plan_n_jobs(plan));
  int n_kept = 0;
  for (int job = 0; job < fp_plan_n_jobs(plan); job++)
    if (reader->bad[job])
      leave_out_job(reader, fp_plan_job(plan, job));
    else
      kept[n_kept++] = job;

  g_array_sort_with_data(plan->order, compare_positions, reader->positions->data);
  fp_plan_keep_jobs(plan, kept, n_kept);
}

static void find_columns(FpJobReader *reader) {
  g_autoptr(GHashTable) taken = fp_name_table_new(NULL);
  for (int i = 0; i < fp_grid_n_columns(reader->grid); i++) {
    const FpColumn *column = fp_grid_column(reader->grid, i);
    reader->by_role[column->role] = column;
    if (!reader->import->whole_plan && fp_role_tells_holds(column->role))
      g_ptr_array_add(reader->hold_columns, (gpointer)column);
    if (fp_role_is_carried(column->role))
      g_ptr_array_add(reader->plan->extra_columns, fp_unique_name(taken, fp_column_name(column)));
  }
}

FpPlan *fp_jobs_read(FpImport *import, const FpPlan *base, FpUnit unit, GError **error) {
  g_autoptr(FpPlan) plan = fp_plan_new();
  g_autoptr(GArray) positions = g_array_new(FALSE, FALSE, sizeof(double));
  g_autoptr(GArray) after_cells = g_array_new(FALSE, FALSE, sizeof(FpAfterCell));
  g_autofree guint8 *bad = g_new0(guint8, FP_MAX_JOBS);
  g_autofree guint8 *has_a_row = g_new0(guint8, FP_MAX_JOBS);
  g_autofree double *ordered = g_new0(double, FP_MAX_JOBS);
  g_autoptr(FpSpellings) families = import->whole_plan ? NULL : fp_spellings_new(base);
  g_autoptr(GPtrArray) hold_columns = g_ptr_array_new();
  FpProgressCells progress;
  fp_progress_cells_init(&progress, import->grid, plan,
                         base->calendar.start.kind != FP_MOMENT_NONE);
  FpJobReader reader = {.import = import,
                        .grid = import->grid,
                        .base = base,
                        .plan = plan,
                        .of_parts = import->grid->mapping->kind == FP_IMPORT_ROUTES,
                        .progress = &progress,
                        .hold_columns = hold_columns,
                        .positions = positions,
                        .after_cells = after_cells,
                        .bad = bad,
                        .has_a_row = has_a_row,
                        .ordered = ordered,
                        .families = families};

  plan->unit = unit;
  /* Ids must tell the new jobs from those of the base, which they may come after. */
  plan->next_job_id = base->next_job_id;
  find_columns(&reader);
  fp_reader_settle_priorities(&reader);

  gboolean by_operation = fp_import_is_by_operation(import);
  gboolean is_read =
      by_operation ? fp_reader_read_operations(&reader, error) : read_job_rows(&reader, error);
  if (!is_read)
    return NULL;

  number_repeated_names(&reader);
  read_after_cells(&reader);
  if (reader.lists_a_shop)
    fp_sort_stages_by_flow(plan);
  keep_good_jobs(&reader);
  fp_listed_rows_join(import, plan);
  fp_reader_settle_quantities(&reader);
  fp_listed_rows_settle(import);
  fp_reader_write_notes(&reader);
  return g_steal_pointer(&plan);
}
