#include "fp-job-reader.h"

#include "fp-edit.h"
#include "fp-step-rows.h"

#include <math.h>

gboolean fp_reader_is_per_piece(const FpJobReader *reader, int row, const FpColumn *column) {
  FpChoice choice = reader->import->options->per_piece;
  /* Set-up is for the whole lot, whatever the other times are for. */
  gboolean is_setup = column->role == FP_ROLE_SETUP || column->word == FP_WORD_CHANGEOVER;
  return choice == FP_CHOICE_AUTO ? fp_unit_in_row(reader->grid, row, column).per_piece
                                  : choice == FP_CHOICE_YES && !is_setup;
}

const char *fp_reader_cell(const FpJobReader *reader, int row, FpRole role) {
  return reader->by_role[role] ? fp_grid_cell(reader->grid, row, reader->by_role[role]) : "";
}

void fp_reader_settle_priorities(FpJobReader *reader) {
  const FpColumn *column = reader->by_role[FP_ROLE_PRIORITY];
  if (!column || reader->import->whole_plan)
    return;

  double lowest = G_MAXDOUBLE, highest = 0, number;
  for (int row = 0; row < fp_grid_n_rows(reader->grid); row++)
    if (fp_parse_number(fp_grid_cell(reader->grid, row, column), column->decimal, &number)) {
      lowest = MIN(lowest, number);
      highest = MAX(highest, number);
    }
  if (lowest >= highest || highest >= FP_MAX_PRIORITY)
    return;

  FpDoubt *doubt = fp_doubt(reader->import, _("Which end of “%s” is urgent?"), column->heading);
  if (!fp_doubt_offer_switch(reader->import, doubt, FP_SWITCH_PRIORITY, TRUE,
                             _("The highest number"), _("The lowest number")))
    reader->priority_mirror = highest + MAX(lowest, 1);
}

static gboolean read_priority(FpJobReader *reader, int row, FpJob *job) {
  const char *cell = fp_reader_cell(reader, row, FP_ROLE_PRIORITY);
  for (FpWord word = FP_WORD_URGENT; *cell && !g_ascii_isdigit(*cell) && word <= FP_WORD_LOW;
       word++)
    if (fp_words_is(cell, word)) {
      job->priority = word == FP_WORD_URGENT ? 2 : word == FP_WORD_LOW ? 0.5 : 1;
      return TRUE;
    }
  gboolean good =
      fp_cell_number(reader->import, reader->grid, row, reader->by_role[FP_ROLE_PRIORITY],
                     FP_MAX_PRIORITY, &job->priority);
  if (reader->priority_mirror > 0 && fp_value_kind(cell) == FP_VALUE_NUMBER)
    job->priority = MAX(reader->priority_mirror - job->priority, 0);
  job->priority = round(job->priority * 1000) / 1000;
  return good;
}

/* In a text file, a row with cells missing or to spare has lost or gained a separator. */
static gboolean check_length(FpJobReader *reader, int row) {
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

/* A spreadsheet drops the zeros before a part's number, in the one list and not in the other. */
static void read_part(const FpJobReader *reader, const char *cell, FpJob *job) {
  static const char zeros[] = "000000000000000000";
  fp_set_text(&job->part, cell);
  if (cell[strspn(cell, "0123456789")] || fp_plan_part_route(reader->base, cell))
    return;

  for (int n_zeros = 0; n_zeros < (int)sizeof zeros; n_zeros++) {
    g_autofree char *padded = g_strdup_printf("%.*s%s", n_zeros, zeros, cell + strspn(cell, "0"));
    if (fp_plan_part_route(reader->base, padded)) {
      fp_set_text(&job->part, padded);
      return;
    }
  }
}

/* The first value among a job's rows counts. But one step's progress must not pass for the job's.
 */
static void carry(const FpColumn *column, const char *cell, gboolean is_first_row, char **extra) {
  if (fp_role_is_progress(column->role) && !is_first_row) {
    if (!g_str_equal(*extra, cell))
      fp_set_text(extra, "");
  } else if (*cell && !**extra) {
    fp_set_text(extra, cell);
  }
}

/* Everything about a job but its name and times. FALSE if a cell is bad. */
static gboolean read_facts(FpJobReader *reader, int row, int index) {
  FpImport *import = reader->import;
  const FpGrid *grid = reader->grid;
  FpJob *job = fp_plan_edit_job(reader->plan, index);
  gboolean good = TRUE;
  for (int i = 0, extra = 0; i < fp_grid_n_columns(grid); i++) {
    const FpColumn *column = fp_grid_column(grid, i);
    const char *cell = column->role == FP_ROLE_STAGE ? "" : fp_grid_cell(grid, row, column);
    if (fp_role_is_carried(column->role))
      carry(column, cell, !reader->has_a_row[index], (char **)&job->extras->pdata[extra++]);
    if (!*cell)
      continue;
    if (column->role == FP_ROLE_FAMILY)
      fp_set_text(&job->family, reader->families ? fp_spell(reader->families, cell) : cell);
    else if (column->role == FP_ROLE_PART)
      read_part(reader, cell, job);
    else if ((column->role == FP_ROLE_AFTER || column->role == FP_ROLE_PARENT) &&
             fp_value_kind(cell) != FP_VALUE_EMPTY)
      g_array_append_vals(reader->after_cells, &(FpAfterCell){index, row, column->role}, 1);
    else if (column->role == FP_ROLE_QUANTITY)
      good &= fp_cell_number(import, grid, row, column, 1e12, &reader->ordered[index]);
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

/* It has one cell of words and nothing else. */
gboolean fp_reader_is_remark(FpJobReader *reader, int row) {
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
  /* In Flowplan's own workbook, the times are on another sheet. */
  if (text && reader->import->whole_plan && !reader->by_role[FP_ROLE_STAGE])
    return FALSE;
  if (text)
    g_hash_table_add(reader->import->left_out, g_strdup(text));
  if (text && !grid->transposed)
    fp_note(reader->import, _("Row %d (“%s”) has no times and was left out."),
            g_array_index(grid->rows, int, row) + 1, text);
  else if (text)
    fp_note(reader->import, _("“%s” has no times and was left out."), text);
  return TRUE;
}

int fp_reader_add_job(FpJobReader *reader, const char *name, GError **error) {
  int index = fp_plan_n_jobs(reader->plan);
  double last = G_MAXDOUBLE;
  if (!fp_plan_check_size(index + 1, 0, error))
    return -1;
  g_autofree char *numbered = g_strdup_printf("J%d", index + 1);
  fp_plan_add_job(reader->plan, *name ? name : numbered);
  g_array_append_val(reader->positions, last);
  return index;
}

void fp_reader_refuse(FpJobReader *reader, int row, const FpColumn *column, int job,
                      const char *cause) {
  fp_grid_bad_cell(reader->import, reader->grid, row, column, cause);
  reader->bad[job] = TRUE;
}

/* What remains of the quantity is planned. */
static gboolean read_completed(FpJobReader *reader, int row, int job) {
  const FpColumn *column = reader->by_role[FP_ROLE_COMPLETED];
  double ordered = reader->ordered[job], made = 0;
  gboolean good = !column || fp_cell_number(reader->import, reader->grid, row, column, 1e12, &made);
  fp_plan_edit_job(reader->plan, job)->quantity = MAX(ordered - made, 0);
  reader->share = ordered > 0 ? MAX(ordered - made, 0) / ordered : 1;
  return good;
}

void fp_reader_read_facts(FpJobReader *reader, int row, int job) {
  reader->bad[job] |= !check_length(reader, row);
  reader->bad[job] |= !read_facts(reader, row, job);
  reader->bad[job] |= !read_completed(reader, row, job);
  reader->has_a_row[job] = TRUE;

  FpJobRow listed = {row, fp_plan_job(reader->plan, job)->id};
  if (reader->has_progress)
    g_array_append_val(reader->import->job_rows, listed);
}

/* FP_SKIP for an empty or a bad cell. */
static FpTime read_duration(FpJobReader *reader, int row, const FpColumn *column, int job,
                            double factor, int *n_rounded) {
  FpTime time = FP_SKIP;
  if (fp_cell_duration(reader->import, reader->grid, row, column, reader->plan->unit, factor, &time,
                       n_rounded))
    return time;
  reader->bad[job] = TRUE;
  return FP_SKIP;
}

static gboolean lacks_quantity(const FpJobReader *reader, int row, int job) {
  return !reader->of_parts && fp_plan_job(reader->plan, job)->quantity == 0 &&
         fp_value_kind(fp_reader_cell(reader, row, FP_ROLE_QUANTITY)) == FP_VALUE_EMPTY;
}

static gboolean add_piece_time(FpJobReader *reader, int row, const FpColumn *column, int job,
                               FpAlternative *alternative) {
  /* What has to fit into a duration, and is rounded, is the time for the whole quantity. */
  int n_rounded = 0;
  double quantity = reader->of_parts ? 1 : fp_plan_job(reader->plan, job)->quantity;
  if (read_duration(reader, row, column, job, quantity, &n_rounded) == FP_SKIP)
    return FALSE;
  reader->n_rounded += reader->of_parts ? 0 : n_rounded;
  reader->n_per_piece++;
  if (lacks_quantity(reader, row, job) && !reader->bad[job])
    fp_reader_refuse(reader, row, reader->by_role[FP_ROLE_QUANTITY], job,
                     _("The times are for one piece, but there is no quantity."));

  FpAlternative piece = {.time = fp_cell_piece_time(reader->grid, row, column, reader->plan->unit),
                         .per_piece = TRUE};
  fp_alternative_add(alternative, &piece);
  return TRUE;
}

gboolean fp_reader_add_time(FpJobReader *reader, int row, const FpColumn *column, int job,
                            FpAlternative *alternative) {
  if (fp_reader_is_per_piece(reader, row, column) &&
      (reader->of_parts || reader->by_role[FP_ROLE_QUANTITY]))
    return add_piece_time(reader, row, column, job, alternative);

  double share = column->role == FP_ROLE_SETUP ? 1 : reader->share;
  FpTime time = read_duration(reader, row, column, job, share, &reader->n_rounded);
  if (time == FP_SKIP)
    return FALSE;
  FpAlternative whole = column->role == FP_ROLE_SETUP ? (FpAlternative){.setup = time}
                                                      : (FpAlternative){.time = (double)time};
  fp_alternative_add(alternative, &whole);
  return TRUE;
}

FpTime fp_reader_read_wait(FpJobReader *reader, int row, const FpColumn *column, int job) {
  FpTime wait = read_duration(reader, row, column, job, 1, &reader->n_rounded);
  return MAX(wait, 0);
}
