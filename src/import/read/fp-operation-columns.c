#include "fp-operation-columns.h"

#include "fp-carried-columns.h"

#include <math.h>

#define LONGEST_SUFFIX 3
#define MOST_DIGITS 9
/* More than there are ASCII characters, so that a suffix counts as the digits of a fraction. */
#define SUFFIX_BASE 256.0

gboolean fp_parse_step_label(const char *cell, double *number) {
  gsize n_letters = strspn(cell, G_CSET_A_2_Z G_CSET_a_2_z);
  cell += n_letters > 0 ? n_letters + strspn(cell + n_letters, "-_. ") : 0;
  gsize n_digits = strspn(cell, "0123456789");
  const char *suffix = cell + n_digits + strspn(cell + n_digits, "-./ ");
  if (n_digits == 0 || n_digits > MOST_DIGITS || (!*suffix && n_letters == 0) ||
      strlen(suffix) > LONGEST_SUFFIX)
    return FALSE;

  double value = (double)g_ascii_strtoull(cell, NULL, 10), weight = 1;
  for (; g_ascii_isalnum(*suffix); suffix++) {
    weight /= SUFFIX_BASE;
    value += g_ascii_toupper(*suffix) * weight;
  }
  if (*suffix)
    return FALSE;
  *number = value;
  return TRUE;
}

typedef struct {
  const FpColumn *column;
  const char *heading; /* as the plan has it */
} OwnColumn;

/* A new array by job: whether its rows differ. A value in the first row alone is the order's, as in
 * a report that does not repeat it. */
static gboolean *find_jobs_that_differ(const FpJobReader *reader, const int *job_of_row,
                                       const FpColumn *column) {
  gboolean *differs = fp_plan_new_by_job(gboolean, reader->plan);
  g_autofree const char **firsts = fp_plan_new_by_job(const char *, reader->plan);
  for (int row = 0; row < fp_grid_n_rows(reader->grid); row++) {
    int job = job_of_row[row];
    const char *cell = fp_grid_cell(reader->grid, row, column);
    if (job >= 0 && !firsts[job])
      firsts[job] = cell;
    else if (job >= 0)
      differs[job] |= *cell && !g_str_equal(cell, firsts[job]);
  }
  return differs;
}

/* Says whether the operations have values of their own in the extra column with @index. */
static gboolean clear_values_of_jobs(FpJobReader *reader, const int *job_of_row,
                                     const FpColumn *column, guint index) {
  g_autofree gboolean *differs = find_jobs_that_differ(reader, job_of_row, column);
  gboolean any = FALSE;
  for (int job = 0; job < fp_plan_n_jobs(reader->plan); job++) {
    if (differs[job])
      fp_set_text((char **)&fp_plan_edit_job(reader->plan, job)->extras->pdata[index], "");
    any |= differs[job];
  }
  return any;
}

/* In a list that has one row a job today, such as a filtered one, the values only look like the
 * orders'. */
static void clear_values_of_all_jobs(FpJobReader *reader, guint index) {
  for (int job = 0; job < fp_plan_n_jobs(reader->plan); job++)
    fp_set_text((char **)&fp_plan_edit_job(reader->plan, job)->extras->pdata[index], "");
}

/* A new array of OwnColumn. A routing has no orders, so all its columns are the operations'. */
static GArray *list_own_columns(FpJobReader *reader, const int *job_of_row) {
  GArray *own = g_array_new(FALSE, FALSE, sizeof(OwnColumn));
  g_autoptr(GPtrArray) known = fp_plan_list_operation_columns(reader->base);
  gboolean recalls = reader->import->options->mode != FP_MERGE_REPLACE;

  guint index = 0;
  for (int i = 0; i < fp_grid_n_columns(reader->grid); i++) {
    const FpColumn *column = fp_grid_column(reader->grid, i);
    if (!fp_role_is_carried(column->role))
      continue;

    OwnColumn found = {column, reader->plan->extra_columns->pdata[index]};
    gboolean differs = clear_values_of_jobs(reader, job_of_row, column, index);
    gboolean was_own = recalls && fp_columns_find(known, found.heading);
    if (was_own && !differs)
      clear_values_of_all_jobs(reader, index);
    if (column->n_filled > 0 && (differs || was_own || reader->of_parts))
      g_array_append_val(own, found);
    index++;
  }
  return own;
}

/* A step's number, if a step cannot keep it as a whole number from 1. */
static const char *label_of(const FpJobReader *reader, int row) {
  const char *cell = fp_reader_cell(reader, row, FP_ROLE_STEP);
  double number;
  if (!*cell || !fp_parse_number(cell, reader->by_role[FP_ROLE_STEP]->decimal, &number))
    return cell;
  return number >= 1 && number <= G_MAXINT && number == floor(number) ? "" : cell;
}

GPtrArray *fp_read_operation_columns(FpJobReader *reader, const int *job_of_row) {
  const FpGrid *grid = reader->grid;
  g_autoptr(GArray) own = list_own_columns(reader, job_of_row);
  g_autofree FpCarriedCell *cells = g_new0(FpCarriedCell, own->len + 1);

  const FpColumn *ids = reader->by_role[FP_ROLE_ID];
  GPtrArray *by_row = g_ptr_array_new_with_free_func((GDestroyNotify)fp_carried_unref);
  for (int row = 0; row < fp_grid_n_rows(grid); row++) {
    for (guint i = 0; i < own->len; i++) {
      const OwnColumn *column = &g_array_index(own, OwnColumn, i);
      cells[i] = (FpCarriedCell){column->heading, fp_grid_cell(grid, row, column->column)};
    }
    g_ptr_array_add(by_row, fp_carried_new(fp_grid_optional_cell(grid, row, ids),
                                           label_of(reader, row), cells, (int)own->len));
  }
  return by_row;
}
