#include "fp-job-reader.h"

#include "fp-edit.h"
#include "fp-row-units.h"
#include "fp-step-rows.h"

#include <math.h>

/* Priorities are kept to a thousandth. */
#define PRIORITY_STEPS 1000
/* In bytes. A shorter text where a time belongs is a mistyped time. */
#define SHORTEST_REMARK 8
#define MOST_LEADING_ZEROS 18

gboolean fp_reader_is_per_piece(const FpJobReader *reader, int row, const FpColumn *column) {
  return fp_unit_in_row(reader->grid, row, column).per_piece;
}

const char *fp_reader_cell(const FpJobReader *reader, int row, FpRole role) {
  return fp_grid_optional_cell(reader->grid, row, reader->by_role[role]);
}

int fp_reader_add_job(FpJobReader *reader, const char *name, GError **error) {
  int index = fp_plan_n_jobs(reader->plan);
  if (!fp_plan_check_size(index + 1, 0, error))
    return -1;

  g_autofree char *numbered = g_strdup_printf("J%d", index + 1);
  fp_plan_add_job(reader->plan, *name ? name : numbered);

  /* A job without a position goes after all that have one. */
  double position = G_MAXDOUBLE;
  g_array_append_val(reader->positions, position);
  return index;
}

void fp_reader_refuse(FpJobReader *reader, int row, const FpColumn *column, int job,
                      const char *cause) {
  fp_refuse_cell(reader->grid, row, column, "%s", cause);
  reader->bad[job] = TRUE;
}

/* Priorities. */

/* What the plan knows of the urgent end holds for a list that is added to it or updates it. */
static FpListMemory recall_priorities(const FpJobReader *reader) {
  gboolean starts_afresh = reader->import->options->mode == FP_MERGE_REPLACE;
  return starts_afresh ? (FpListMemory){0} : reader->base->lists;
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
  if (lowest > highest || highest >= FP_MAX_PRIORITY)
    return;

  FpListMemory known = recall_priorities(reader);
  const FpMapping *mapping = reader->grid->mapping;
  gboolean is_high =
      fp_switch_is_on(mapping, FP_SWITCH_PRIORITY, known.urgent_end != FP_URGENT_LOW);

  /* The same number must give the same weight every day. */
  if (!is_high)
    reader->priority_mirror =
        known.priority_mirror > 0 ? known.priority_mirror : highest + MAX(lowest, 1);
  if (mapping->switches[FP_SWITCH_PRIORITY] != FP_CHOICE_AUTO) {
    reader->plan->lists.urgent_end = is_high ? FP_URGENT_HIGH : FP_URGENT_LOW;
    reader->plan->lists.priority_mirror = reader->priority_mirror;
  }
}

/* A number beyond those of the first list still gets a weight, and a lower one than theirs. */
static double mirror_priority(double mirror, double number) {
  return number <= mirror - 1 ? mirror - number : 1 / (number - mirror + 2);
}

static gboolean parse_priority_word(const char *cell, double *priority) {
  static const struct {
    FpWord word;
    double priority;
  } words[] = {{FP_WORD_URGENT, 2}, {FP_WORD_NORMAL, 1}, {FP_WORD_LOW, 0.5}};

  if (g_ascii_isdigit(*cell))
    return FALSE;
  for (gsize i = 0; i < G_N_ELEMENTS(words); i++)
    if (fp_words_is(cell, words[i].word)) {
      *priority = words[i].priority;
      return TRUE;
    }
  return FALSE;
}

static gboolean read_priority(FpJobReader *reader, int row, FpJob *job) {
  const char *cell = fp_reader_cell(reader, row, FP_ROLE_PRIORITY);
  if (parse_priority_word(cell, &job->priority))
    return TRUE;

  gboolean good = fp_cell_number(reader->grid, row, reader->by_role[FP_ROLE_PRIORITY],
                                 FP_MAX_PRIORITY, &job->priority);
  if (reader->priority_mirror > 0 && fp_value_kind(cell) == FP_VALUE_NUMBER)
    job->priority = mirror_priority(reader->priority_mirror, job->priority);
  job->priority = round(job->priority * PRIORITY_STEPS) / PRIORITY_STEPS;
  return good;
}

/* A job's facts. */

/* Whether the row ends before a time that the header asks for, and no correction has given one. */
static gboolean is_missing(const FpGrid *grid, int row, const FpColumn *column) {
  int table_row, table_column;
  fp_grid_locate(grid, row, column, &table_row, &table_column);
  if (column->role != FP_ROLE_STAGE || table_column < fp_table_row_length(grid->table, table_row))
    return FALSE;

  gboolean is_asked_for = grid->header_length == 0 || table_column < grid->header_length;
  gboolean is_corrected =
      fp_grid_cell(grid, row, column) != fp_table_cell(grid->table, table_row, table_column);
  return is_asked_for && !is_corrected;
}

static gboolean is_spare(const FpGrid *grid, int row, const FpColumn *column) {
  gboolean is_beyond_header =
      !grid->transposed && grid->header_length > 0 && column->source >= grid->header_length;
  return is_beyond_header && column->origin != FP_ORIGIN_PLANNER &&
         *fp_grid_cell(grid, row, column);
}

/* In a text file, a row with cells missing or to spare has lost or gained a separator. */
static gboolean check_length(FpJobReader *reader, int row) {
  const FpGrid *grid = reader->grid;
  if (!grid->table->book->separator)
    return TRUE;

  for (int i = 0; i < fp_grid_n_columns(grid); i++) {
    const FpColumn *column = fp_grid_column(grid, i);
    if (is_spare(grid, row, column))
      return fp_refuse_cell(grid, row, column,
                            _("“%s” stands beyond the last heading: the row has too many cells."),
                            fp_grid_cell(grid, row, column));
    if (is_missing(grid, row, column))
      return fp_refuse_cell(
          grid, row, column, "%s",
          _("The row ends too early. Write a time here, or a dash to skip the stage."));
  }
  return TRUE;
}

/* A spreadsheet drops the zeros before a part's number, in the one list and not in the other. */
static void read_part(const FpJobReader *reader, const char *cell, FpJob *job) {
  fp_set_text(&job->part, cell);
  if (!fp_cell_has_only(cell, "0123456789") || fp_plan_part_route(reader->base, cell))
    return;

  g_autoptr(GString) padded = g_string_new(cell + strspn(cell, "0"));
  for (int n_zeros = 0; n_zeros <= MOST_LEADING_ZEROS; n_zeros++) {
    if (fp_plan_part_route(reader->base, padded->str)) {
      fp_set_text(&job->part, padded->str);
      return;
    }
    g_string_prepend_c(padded, '0');
  }
}

/* The first value among a job's rows counts. But a step's progress must not pass for the job's. */
static void carry(const FpColumn *column, const char *cell, gboolean is_first_row, char **extra) {
  if (fp_role_is_progress(column->role) && !is_first_row) {
    if (!g_str_equal(*extra, cell))
      fp_set_text(extra, "");
  } else if (*cell && !**extra) {
    fp_set_text(extra, cell);
  }
}

static gboolean means_pinned(const char *cell) {
  return !fp_cell_is_blank(cell) && !fp_words_is(cell, FP_WORD_NO);
}

static void keep_after_cell(FpJobReader *reader, int row, const FpColumn *column, int job) {
  FpAfterCell cell = {.job = job, .row = row, .role = column->role};
  if (!fp_cell_is_blank(fp_grid_cell(reader->grid, row, column)))
    g_array_append_val(reader->after_cells, cell);
}

static gboolean is_negative(const FpJobReader *reader, int row, const FpColumn *column) {
  const char *cell = fp_grid_cell(reader->grid, row, column);
  double number;
  return *cell == '-' && fp_parse_number(cell, column->decimal, &number) && number < 0;
}

static gboolean needs_quantity(const FpJobReader *reader, int row) {
  for (int i = 0; i < fp_grid_n_columns(reader->grid); i++) {
    const FpColumn *column = fp_grid_column(reader->grid, i);
    if (fp_role_holds_work(column->role) && fp_reader_is_per_piece(reader, row, column))
      return TRUE;
  }
  return !reader->by_role[FP_ROLE_STAGE] || fp_reader_counts_pieces(reader);
}

/* A by-product has a negative quantity. */
static gboolean read_quantity(FpJobReader *reader, int row, const FpColumn *column, int job) {
  if (is_negative(reader, row, column) && !needs_quantity(reader, row)) {
    reader->n_negative++;
    return TRUE;
  }
  return fp_cell_number(reader->grid, row, column, FP_LARGEST_CELL_NUMBER, &reader->ordered[job]);
}

static FpTime end_of(FpMoment due) {
  return due.value + (due.kind == FP_MOMENT_DAY ? FP_DAY : 0);
}

/* Each step may have its own date, and the rows may be sorted by machine. */
static gboolean read_due(FpJobReader *reader, int row, const FpColumn *column, FpJob *job) {
  FpMoment due = job->due;
  if (!fp_cell_moment(reader->grid, row, column, reader->plan->unit, &due))
    return FALSE;
  if (!job->due.kind || end_of(due) > end_of(job->due))
    job->due = due;
  return TRUE;
}

/* FALSE if the cell is bad. */
static gboolean read_fact(FpJobReader *reader, int row, const FpColumn *column, int index) {
  const FpGrid *grid = reader->grid;
  const char *cell = fp_grid_cell(grid, row, column);
  if (!*cell)
    return TRUE;

  FpJob *job = fp_plan_edit_job(reader->plan, index);
  switch (column->role) {
  case FP_ROLE_FAMILY:
    fp_set_text(&job->family, reader->families ? fp_spell(reader->families, cell) : cell);
    return TRUE;
  case FP_ROLE_PART:
    read_part(reader, cell, job);
    return TRUE;
  case FP_ROLE_AFTER:
  case FP_ROLE_PARENT:
    keep_after_cell(reader, row, column, index);
    return TRUE;
  case FP_ROLE_PINNED:
    job->pinned = means_pinned(cell);
    return TRUE;
  case FP_ROLE_PRIORITY:
    return read_priority(reader, row, job);
  case FP_ROLE_QUANTITY:
    return read_quantity(reader, row, column, index);
  case FP_ROLE_POSITION:
    return fp_cell_number(grid, row, column, FP_LARGEST_CELL_NUMBER,
                          &g_array_index(reader->positions, double, index));
  case FP_ROLE_RELEASE:
    /* Of a job's rows, the first has its release. */
    if (job->release.kind)
      return TRUE;
    return fp_cell_moment(grid, row, column, reader->plan->unit, &job->release);
  case FP_ROLE_DUE:
    return read_due(reader, row, column, job);
  default:
    return TRUE;
  }
}

/* Everything about a job but its name and times. FALSE if a cell is bad. */
static gboolean read_facts(FpJobReader *reader, int row, int job) {
  const FpGrid *grid = reader->grid;
  char **extra = (char **)fp_plan_edit_job(reader->plan, job)->extras->pdata;
  gboolean good = TRUE;
  for (int i = 0; i < fp_grid_n_columns(grid); i++) {
    const FpColumn *column = fp_grid_column(grid, i);
    if (fp_role_is_carried(column->role)) {
      carry(column, fp_grid_cell(grid, row, column), !reader->has_a_row[job], extra);
      extra++;
    } else if (column->role != FP_ROLE_STAGE) {
      good &= read_fact(reader, row, column, job);
    }
  }
  return good;
}

static gboolean says_hold(const FpJobReader *reader, int row) {
  for (guint i = 0; i < reader->hold_columns->len; i++)
    if (fp_cell_says_hold(reader->grid, row, reader->hold_columns->pdata[i]))
      return TRUE;
  return FALSE;
}

/* FALSE if a cell is bad. */
static gboolean read_progress(FpJobReader *reader, int row, int index) {
  FpJob *job = fp_plan_edit_job(reader->plan, index);
  FpListedRow listed = {.row = row, .job_id = job->id, .quantity = job->quantity};
  if (!fp_progress_cells_read(reader->progress, row, &listed.progress))
    return FALSE;

  listed.progress.report.is_new = TRUE;
  job->on_hold |= listed.progress.report.status != FP_STATUS_DONE && says_hold(reader, row);
  g_array_append_val(reader->import->listed_rows, listed);
  return TRUE;
}

void fp_reader_read_facts(FpJobReader *reader, int row, int job) {
  reader->bad[job] |= !check_length(reader, row);
  reader->bad[job] |= !read_facts(reader, row, job);
  fp_plan_edit_job(reader->plan, job)->quantity = reader->ordered[job];
  reader->has_a_row[job] = TRUE;
  if (!reader->of_parts && !reader->import->whole_plan)
    reader->bad[job] |= !read_progress(reader, row, job);
}

/* Times. */

/* FP_SKIP for an empty or a bad cell. */
static FpTime read_duration(FpJobReader *reader, int row, const FpColumn *column, int job,
                            double factor, int *n_rounded) {
  gboolean has_overrun = is_negative(reader, row, column) && fp_column_reads(column, FP_READ_LEFT);
  if (has_overrun)
    return 0;

  FpTime time = FP_SKIP;
  if (fp_cell_scaled_duration(reader->grid, row, column, reader->plan->unit, factor, &time,
                              n_rounded))
    return time;
  reader->bad[job] = TRUE;
  return FP_SKIP;
}

static gboolean lacks_quantity(const FpJobReader *reader, int row, int job) {
  return !reader->of_parts && fp_plan_job(reader->plan, job)->quantity == 0 &&
         fp_cell_is_blank(fp_reader_cell(reader, row, FP_ROLE_QUANTITY));
}

/* 0 unless the time is for a cycle that makes a whole number of pieces, and more than one. */
static int cycle_of(const FpJobReader *reader, int row, const FpColumn *column) {
  if (!column->base_column || column->base_column->role != FP_ROLE_CYCLE)
    return 0;
  double pieces = fp_unit_in_row(reader->grid, row, column).pieces;
  return pieces > 1 && pieces <= FP_LARGEST_CYCLE && pieces == floor(pieces) ? (int)pieces : 0;
}

static gboolean add_piece_time(FpJobReader *reader, int row, const FpColumn *column, int job,
                               FpAlternative *alternative) {
  /* What has to fit into a duration, and is rounded, is the time for the whole quantity. */
  int n_rounded = 0;
  double quantity = reader->of_parts ? 1 : fp_plan_job(reader->plan, job)->quantity;
  if (read_duration(reader, row, column, job, quantity, &n_rounded) == FP_SKIP)
    return FALSE;

  if (!reader->of_parts)
    reader->n_rounded += n_rounded;
  reader->n_per_piece++;
  if (lacks_quantity(reader, row, job) && !reader->bad[job])
    fp_reader_refuse(reader, row, reader->by_role[FP_ROLE_QUANTITY], job,
                     _("The times are for one piece, but there is no quantity."));

  FpAlternative piece = {.time = fp_cell_piece_time(reader->grid, row, column, reader->plan->unit),
                         .per_piece = TRUE,
                         .cycle = cycle_of(reader, row, column)};
  fp_alternative_add(alternative, &piece);
  return TRUE;
}

gboolean fp_reader_add_time(FpJobReader *reader, int row, const FpColumn *column, int job,
                            FpAlternative *alternative) {
  if (fp_reader_is_per_piece(reader, row, column) &&
      (reader->of_parts || reader->by_role[FP_ROLE_QUANTITY]))
    return add_piece_time(reader, row, column, job, alternative);

  gboolean is_setup = column->role == FP_ROLE_SETUP;
  FpTime time = read_duration(reader, row, column, job, 1, &reader->n_rounded);
  if (time == FP_SKIP)
    return FALSE;

  FpAlternative whole = {0};
  if (is_setup)
    whole.setup = time;
  else
    whole.time = (double)time;
  fp_alternative_add(alternative, &whole);
  return TRUE;
}

FpTime fp_reader_read_wait(FpJobReader *reader, int row, const FpColumn *column, int job) {
  FpTime wait = read_duration(reader, row, column, job, 1, &reader->n_rounded);
  return wait == FP_SKIP ? 0 : wait;
}

/* Remarks. */

/* In a table without names, a remark stands under the first stage. */
static gboolean is_meant_as_time(const FpGrid *grid, int index, const char *cell) {
  if (fp_grid_column(grid, index)->role != FP_ROLE_STAGE)
    return FALSE;
  return index > 0 || fp_value_kind(cell) != FP_VALUE_TEXT || strlen(cell) < SHORTEST_REMARK;
}

/* The row's one cell of words; "" if it has no cell at all, and NULL if it has more than that. */
static const char *only_text(const FpGrid *grid, int row) {
  const char *text = "";
  for (int i = 0; i < fp_grid_n_columns(grid); i++) {
    const FpColumn *column = fp_grid_column(grid, i);
    const char *cell = fp_grid_cell(grid, row, column);
    gboolean is_serial = column->role == FP_ROLE_IGNORE && fp_value_kind(cell) == FP_VALUE_NUMBER;
    if (!*cell || is_serial)
      continue;
    if (*text || is_meant_as_time(grid, i, cell))
      return NULL;
    text = cell;
  }
  return text;
}

gboolean fp_reader_leave_out_remark(FpJobReader *reader, int row) {
  const char *text = only_text(reader->grid, row);
  if (!text)
    return FALSE;
  if (!*text)
    return TRUE;
  /* In Flowplan's own workbook, the times are on another sheet. */
  if (reader->import->whole_plan && !reader->by_role[FP_ROLE_STAGE])
    return FALSE;

  g_hash_table_add(reader->import->left_out, g_strdup(text));
  if (reader->grid->transposed)
    fp_warn(reader->import->messages, _("“%s” has no times and was left out."), text);
  else
    fp_warn(reader->import->messages, _("Row %d (“%s”) has no times and was left out."),
            fp_grid_row_number(reader->grid, row), text);
  return TRUE;
}
