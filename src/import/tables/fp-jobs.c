/* Makes jobs of a grid whose columns have their roles. */
#include "fp-steps.h"

#include "fp-edit.h"

#include <math.h>

typedef struct {
  FpImport *import;
  const FpGrid *grid;
  FpPlan *plan;
  const FpColumn *by_role[FP_N_ROLES];
  GArray *positions; /* double, by job */
  guint8 *bad;       /* by job */
  int n_rounded, n_multiplied;
} Reader;

static gboolean is_per_piece(const Reader *reader, const FpColumn *column) {
  FpChoice choice = reader->import->options->per_piece;
  /* Set-up is for the whole lot, whatever the other times are for. */
  return choice == FP_CHOICE_AUTO ? column->per_piece
                                  : choice == FP_CHOICE_YES && column->word != FP_WORD_CHANGEOVER;
}

static const char *cell_of(const Reader *reader, int row, FpRole role) {
  return reader->by_role[role] ? fp_grid_cell(reader->grid, row, reader->by_role[role]) : "";
}

static gboolean read_priority(Reader *reader, int row, FpJob *job) {
  const char *cell = cell_of(reader, row, FP_ROLE_PRIORITY);
  for (FpWord word = FP_WORD_URGENT; *cell && !g_ascii_isdigit(*cell) && word <= FP_WORD_LOW;
       word++)
    if (fp_words_is(cell, word)) {
      job->priority = word == FP_WORD_URGENT ? 2 : word == FP_WORD_LOW ? 0.5 : 1;
      return TRUE;
    }
  gboolean good =
      fp_cell_number(reader->import, reader->grid, row, reader->by_role[FP_ROLE_PRIORITY],
                     FP_MAX_PRIORITY, &job->priority);
  job->priority = round(job->priority * 1000) / 1000;
  return good;
}

/* Everything about a job but its name and times. FALSE if a cell is bad. */
static gboolean read_facts(Reader *reader, int row, int index) {
  FpImport *import = reader->import;
  const FpGrid *grid = reader->grid;
  FpJob *job = fp_plan_edit_job(reader->plan, index);
  gboolean good = TRUE;
  for (int i = 0, extra = 0; i < fp_grid_n_columns(grid); i++) {
    const FpColumn *column = fp_grid_column(grid, i);
    const char *cell = column->role == FP_ROLE_STAGE ? "" : fp_grid_cell(grid, row, column);
    extra += column->role == FP_ROLE_EXTRA;
    if (!*cell)
      continue;
    if (column->role == FP_ROLE_EXTRA && !*(char *)job->extras->pdata[extra - 1])
      fp_set_text((char **)&job->extras->pdata[extra - 1], cell);
    else if (column->role == FP_ROLE_FAMILY)
      fp_set_text(&job->family, cell);
    else if (column->role == FP_ROLE_QUANTITY)
      good &= fp_cell_number(import, grid, row, column, 1e12, &job->quantity);
    else if (column->role == FP_ROLE_PRIORITY)
      good &= read_priority(reader, row, job);
    else if (column->role == FP_ROLE_RELEASE && !job->release.kind)
      good &= fp_cell_moment(import, grid, row, column, reader->plan->unit, &job->release);
    else if (column->role == FP_ROLE_DUE)
      good &= fp_cell_moment(import, grid, row, column, reader->plan->unit, &job->due);
    else if (column->role == FP_ROLE_POSITION)
      good &= fp_cell_number(import, grid, row, column, 1e12,
                             &g_array_index(reader->positions, double, index));
    else if (column->role == FP_ROLE_PINNED)
      job->pinned = fp_value_kind(cell) != FP_VALUE_EMPTY && !g_str_equal(cell, "0") &&
                    g_ascii_strcasecmp(cell, "false") != 0;
  }
  return good;
}

static gboolean read_time(Reader *reader, int row, const FpColumn *column, const FpJob *job,
                          FpTime *time) {
  gboolean per_piece = is_per_piece(reader, column) && reader->by_role[FP_ROLE_QUANTITY];
  *time = FP_SKIP;
  if (!fp_cell_duration(reader->import, reader->grid, row, column, reader->plan->unit,
                        per_piece ? job->quantity : 1, time, &reader->n_rounded))
    return FALSE;
  reader->n_multiplied += per_piece;
  if (per_piece && *time != FP_SKIP && job->quantity == 0 &&
      fp_value_kind(cell_of(reader, row, FP_ROLE_QUANTITY)) == FP_VALUE_EMPTY) {
    if (!reader->bad[job->id - 1])
      fp_grid_bad_cell(reader->import, reader->grid, row, reader->by_role[FP_ROLE_QUANTITY],
                       _("The times are for one piece, but there is no quantity."));
    return FALSE;
  }
  return TRUE;
}

/* In a text file, a row with cells missing or to spare has lost or gained a separator. */
static gboolean check_length(Reader *reader, int row) {
  const FpGrid *grid = reader->grid;
  if (!grid->table->book->separator)
    return TRUE;
  for (int i = 0; i < fp_grid_n_columns(grid); i++) {
    const FpColumn *column = fp_grid_column(grid, i);
    int table_row, table_column;
    fp_grid_locate(grid, row, column, &table_row, &table_column);
    const char *cell = fp_grid_cell(grid, row, column);
    gboolean missing = column->role == FP_ROLE_STAGE &&
                       table_column >= fp_table_row_length(grid->table, table_row) &&
                       cell == fp_table_cell(grid->table, -1, -1) &&
                       (grid->header_length == 0 || table_column < grid->header_length);
    gboolean spare = !grid->transposed && grid->header_length > 0 &&
                     table_column >= grid->header_length && *cell && !column->chosen;
    if (missing || spare) {
      g_autofree char *cause =
          spare ? g_strdup_printf(
                      _("“%s” stands beyond the last heading: the row has too many cells."), cell)
                : g_strdup(
                      _("The row ends too early. Write a time here, or a dash to skip the stage."));
      fp_grid_bad_cell(reader->import, grid, row, column, cause);
      return FALSE;
    }
  }
  return TRUE;
}

/* A section title, a signature or the like: one cell of words and nothing else. */
static gboolean is_remark(Reader *reader, int row) {
  const FpGrid *grid = reader->grid;
  const char *text = NULL;
  for (int i = 0; i < fp_grid_n_columns(grid); i++) {
    const FpColumn *column = fp_grid_column(grid, i);
    const char *cell = fp_grid_cell(grid, row, column);
    if (!*cell || (column->role == FP_ROLE_IGNORE && fp_value_kind(cell) == FP_VALUE_NUMBER))
      continue;
    if (text || (column->role == FP_ROLE_STAGE &&
                 (i > 0 || fp_value_kind(cell) != FP_VALUE_TEXT || strlen(cell) < 8)))
      return FALSE;
    text = cell;
  }
  if (text && !grid->transposed)
    fp_note(reader->import, _("Row %d (“%s”) has no times and was left out."),
            g_array_index(grid->rows, int, row) + 1, text);
  else if (text)
    fp_note(reader->import, _("“%s” has no times and was left out."), text);
  return TRUE;
}

/* The new job's index, or -1 beyond the limit. */
static int add_job(Reader *reader, const char *name, GError **error) {
  int index = fp_plan_n_jobs(reader->plan);
  double last = G_MAXDOUBLE;
  if (!fp_plan_check_size(index + 1, 0, error))
    return -1;
  g_autofree char *numbered = g_strdup_printf("J%d", index + 1);
  fp_plan_add_job(reader->plan, *name ? name : numbered);
  g_array_append_val(reader->positions, last);
  return index;
}

static gboolean read_job_rows(Reader *reader, GError **error) {
  const FpGrid *grid = reader->grid;
  g_autoptr(GHashTable) taken = fp_name_table_new(NULL);
  for (int i = 0; i < fp_grid_n_columns(grid); i++)
    if (fp_grid_column(grid, i)->role == FP_ROLE_STAGE) {
      const char *title = fp_grid_column(grid, i)->title;
      g_autofree char *name = *title ? fp_unique_name(taken, title) : NULL;
      fp_plan_add_stage(reader->plan, name);
    }
  for (int row = 0; row < fp_grid_n_rows(grid); row++) {
    if (is_remark(reader, row))
      continue;
    int index = add_job(reader, cell_of(reader, row, FP_ROLE_NAME), error);
    if (index < 0)
      return FALSE;
    FpJob *job = fp_plan_edit_job(reader->plan, index);
    reader->bad[index] = !check_length(reader, row);
    reader->bad[index] |= !read_facts(reader, row, index);
    for (int i = 0, stage = 0; i < fp_grid_n_columns(grid); i++)
      if (fp_grid_column(grid, i)->role == FP_ROLE_STAGE)
        reader->bad[index] |= !read_time(reader, row, fp_grid_column(grid, i), job,
                                         &g_array_index(job->times, FpTime, stage++));
  }
  return TRUE;
}

typedef struct {
  int job, stage, row;
  double step;
  FpTime time;
} Operation;

static int compare_operations(gconstpointer first, gconstpointer second) {
  const Operation *a = first, *b = second;
  return a->job != b->job ? a->job - b->job : (a->step > b->step) - (a->step < b->step);
}

static gboolean read_operation(Reader *reader, Operation *operation) {
  const FpGrid *grid = reader->grid;
  gboolean good = check_length(reader, operation->row);
  good &= read_facts(reader, operation->row, operation->job);
  if (reader->by_role[FP_ROLE_STEP])
    good &= fp_cell_number(reader->import, grid, operation->row, reader->by_role[FP_ROLE_STEP],
                           1e12, &operation->step);
  for (int i = 0; i < fp_grid_n_columns(grid); i++) {
    FpTime time = FP_SKIP;
    if (fp_grid_column(grid, i)->role == FP_ROLE_STAGE)
      good &= read_time(reader, operation->row, fp_grid_column(grid, i),
                        fp_plan_job(reader->plan, operation->job), &time);
    if (time != FP_SKIP)
      operation->time = MAX(operation->time, 0) + time;
  }
  return good;
}

/* Lists the operations, and in @stages the names of their stages. */
static gboolean collect_operations(Reader *reader, GArray *operations, GPtrArray *stages,
                                   GError **error) {
  g_autoptr(GHashTable) job_numbers = g_hash_table_new(g_str_hash, g_str_equal);
  g_autoptr(GHashTable) stage_numbers =
      g_hash_table_new_full(g_str_hash, g_str_equal, g_free, NULL);
  const char *name = "";
  for (int row = 0; row < fp_grid_n_rows(reader->grid); row++) {
    const char *stage = cell_of(reader, row, FP_ROLE_MACHINE);
    if (!*stage && is_remark(reader, row))
      continue;
    /* Reports name a job only in its first row. */
    if (*cell_of(reader, row, FP_ROLE_NAME))
      name = cell_of(reader, row, FP_ROLE_NAME);
    Operation operation = {GPOINTER_TO_INT(g_hash_table_lookup(job_numbers, name)) - 1, 0, row, 0,
                           FP_SKIP};
    if (operation.job < 0 && (operation.job = add_job(reader, name, error)) < 0)
      return FALSE;
    g_hash_table_insert(job_numbers, (gpointer)name, GINT_TO_POINTER(operation.job + 1));
    if (!*stage) {
      fp_grid_bad_cell(reader->import, reader->grid, row, reader->by_role[FP_ROLE_MACHINE],
                       _("The stage is missing."));
      reader->bad[operation.job] = TRUE;
      continue;
    }
    g_autofree char *folded = g_utf8_casefold(stage, -1);
    operation.stage = GPOINTER_TO_INT(g_hash_table_lookup(stage_numbers, folded)) - 1;
    if (operation.stage < 0) {
      operation.stage = (int)stages->len;
      g_ptr_array_add(stages, (gpointer)stage);
      g_hash_table_insert(stage_numbers, g_steal_pointer(&folded), GINT_TO_POINTER(stages->len));
    }
    if (!fp_plan_check_size(0, stages->len, error))
      return FALSE;
    reader->bad[operation.job] |= !read_operation(reader, &operation);
    g_array_append_val(operations, operation);
  }
  return TRUE;
}

static gboolean read_operation_rows(Reader *reader, GError **error) {
  g_autoptr(GArray) list = g_array_new(FALSE, FALSE, sizeof(Operation));
  g_autoptr(GPtrArray) stages = g_ptr_array_new();
  g_autoptr(FpRoutes) routes = fp_routes_new();
  if (!collect_operations(reader, list, stages, error))
    return FALSE;
  g_array_sort(list, compare_operations);
  const Operation *operations = (const Operation *)list->data;
  for (guint i = 1; i < list->len; i++) {
    const Operation *from = &operations[i - 1], *to = &operations[i];
    const char *job = fp_plan_job(reader->plan, to->job)->name;
    if (from->job == to->job && from->stage == to->stage)
      fp_note(reader->import,
              _("“%s” has two operations in a row at “%s”; their times were added."), job,
              (char *)stages->pdata[to->stage]);
    else if (from->job == to->job && !fp_routes_add(routes, from->stage, to->stage))
      return fp_import_fail(
          error, FP_IMPORT_ERROR_LAYOUT,
          _("Row %d: “%s” goes from “%s” to “%s”, but earlier operations go the other way. All jobs must pass the stages in one sequence."),
          g_array_index(reader->grid->rows, int, to->row) + 1, job,
          (char *)stages->pdata[from->stage], (char *)stages->pdata[to->stage]);
  }
  int order[FP_MAX_STAGES], place[FP_MAX_STAGES] = {0};
  fp_routes_sort(routes, (int)stages->len, order);
  for (int i = 0; i < (int)stages->len; i++) {
    fp_plan_add_stage(reader->plan, stages->pdata[order[i]]);
    place[order[i]] = i;
  }
  for (guint i = 0; i < list->len; i++) {
    FpJob *job = fp_plan_edit_job(reader->plan, operations[i].job);
    FpTime before = fp_job_time(job, place[operations[i].stage]);
    if (operations[i].time != FP_SKIP)
      fp_job_set_time(job, place[operations[i].stage],
                      MIN(MAX(before, 0) + operations[i].time, FP_MAX_DURATION));
  }
  return TRUE;
}

static int compare_positions(gconstpointer first, gconstpointer second, gpointer data) {
  double a = ((const double *)data)[*(const int *)first],
         b = ((const double *)data)[*(const int *)second];
  return (a > b) - (a < b);
}

static void finish_jobs(Reader *reader) {
  FpPlan *plan = reader->plan;
  g_autoptr(GHashTable) taken = fp_name_table_new(plan);
  g_autoptr(GHashTable) seen = g_hash_table_new(g_str_hash, g_str_equal);
  g_autofree int *kept = g_new(int, fp_plan_n_jobs(plan) + 1);
  int n_kept = 0, n_renamed = 0, n_skipped = 0;
  for (int index = 0; index < fp_plan_n_jobs(plan); index++) {
    if (reader->bad[index])
      continue;
    FpJob *job = fp_plan_edit_job(plan, kept[n_kept++] = index);
    if (g_hash_table_contains(seen, job->name)) {
      g_autofree char *repeated = job->name;
      job->name = fp_unique_name(taken, repeated);
      n_renamed++;
    }
    g_hash_table_add(seen, job->name);
    for (int stage = 0; stage < fp_plan_n_stages(plan); stage++)
      n_skipped += fp_job_time(job, stage) == FP_SKIP;
  }
  g_array_sort_with_data(plan->order, compare_positions, reader->positions->data);
  fp_plan_keep_jobs(plan, kept, n_kept);
  if (n_renamed)
    fp_note(reader->import,
            g_dngettext(GETTEXT_PACKAGE,
                        "%d job has the name of an earlier one, and got a number after it.",
                        "%d jobs have the names of earlier ones, and got numbers after them.",
                        n_renamed),
            n_renamed);
  if (n_skipped && !reader->import->whole_plan)
    fp_note(reader->import,
            g_dngettext(GETTEXT_PACKAGE, "%d time is empty: that job skips the stage.",
                        "%d times are empty: those jobs skip the stage.", n_skipped),
            n_skipped);
}

static void note_times(const Reader *reader) {
  FpImport *import = reader->import;
  const FpColumn *quantity = reader->by_role[FP_ROLE_QUANTITY];
  if (reader->n_rounded)
    fp_note(import,
            g_dngettext(GETTEXT_PACKAGE, "%d time was rounded to the millisecond.",
                        "%d times were rounded to the millisecond.", reader->n_rounded),
            reader->n_rounded);
  if (reader->n_multiplied)
    fp_note(import, _("Times for one piece were multiplied by “%s”."), quantity->heading);
  else if (quantity && import->options->per_piece == FP_CHOICE_AUTO && !import->whole_plan)
    fp_note(import,
            _("The times were read as being for the whole job, and not multiplied by “%s”."),
            quantity->heading);
  else if (!quantity && reader->by_role[FP_ROLE_STAGE] &&
           is_per_piece(reader, reader->by_role[FP_ROLE_STAGE]))
    fp_note(import, _("The times are for one piece, but there is no quantity."));
  if (reader->by_role[FP_ROLE_PRIORITY] &&
      reader->by_role[FP_ROLE_PRIORITY]->n_numbers < reader->by_role[FP_ROLE_PRIORITY]->n_filled)
    fp_note(import, _("The priorities high, normal and low were read as 2, 1 and 0.5."));
}

FpPlan *fp_jobs_read(FpImport *import, FpUnit unit, GError **error) {
  g_autoptr(FpPlan) plan = fp_plan_new();
  g_autoptr(GArray) positions = g_array_new(FALSE, FALSE, sizeof(double));
  g_autoptr(GHashTable) taken = fp_name_table_new(NULL);
  g_autofree guint8 *bad = g_new0(guint8, FP_MAX_JOBS);
  Reader reader = {
      .import = import, .grid = import->grid, .plan = plan, .positions = positions, .bad = bad};
  plan->unit = unit;
  if (!fp_cells_decide_formats(import, import->grid, error))
    return NULL;
  for (int i = 0; i < fp_grid_n_columns(import->grid); i++) {
    const FpColumn *column = fp_grid_column(import->grid, i);
    reader.by_role[column->role] = column;
    if (column->role == FP_ROLE_EXTRA) {
      g_autofree char *key = fp_grid_column_key(import->grid, column);
      g_ptr_array_add(plan->extra_columns, fp_unique_name(taken, key));
    }
    if (column->role == FP_ROLE_STAGE && column->word == FP_WORD_CHANGEOVER &&
        import->layout == FP_LAYOUT_OPERATIONS)
      fp_note(import, _("“%s” was added to each operation’s time."), column->heading);
  }
  if (!(import->layout == FP_LAYOUT_OPERATIONS ? read_operation_rows : read_job_rows)(&reader,
                                                                                      error))
    return NULL;
  finish_jobs(&reader);
  note_times(&reader);
  return g_steal_pointer(&plan);
}
