/* Decides whether jobs are rows, columns, or spread over a row for each operation. */
#include "fp-propose-steps.h"
#include "fp-value-roles.h"

#include "fp-operation-layout.h"

#define SAMPLED_LABELS 50
/* By so much the labels on one side must look more like stages than those on the other. */
#define CLEAR_LEAD 0.5
/* A list with a row a job has no more columns than this. */
#define WIDEST_LIST (FP_MAX_STAGES + 20)

/* 1 if @label looks like a stage's name, -1 if like a job's, and otherwise 0. */
static int stage_likeness(const char *label) {
  if (fp_is_numbered_stage(label))
    return 1;
  if (fp_is_numbered_job(label))
    return -1;

  g_autofree char *stem = g_strdup(label);
  g_strdelimit(stem, "0123456789", ' ');
  return fp_words_is(stem, FP_WORD_PROCESS) ? 1 : 0;
}

static gboolean jobs_are_columns(const FpGrid *grid) {
  const FpColumn *labels = fp_grid_column(grid, 0);
  int rows = MIN(fp_grid_n_rows(grid), SAMPLED_LABELS),
      columns = MIN(fp_grid_n_columns(grid) - 1, SAMPLED_LABELS);
  if (rows == 0 || columns == 0)
    return FALSE;

  /* The mean likeness of the first column's cells, and of the other headings. */
  double down = 0, across = 0;
  for (int row = 0; row < rows; row++)
    down += (double)stage_likeness(fp_grid_cell(grid, row, labels)) / rows;
  for (int i = 1; i <= columns; i++)
    across += (double)stage_likeness(fp_grid_column(grid, i)->title) / columns;

  if (fp_word_is_place(labels->word) || fp_column_names_steps(labels))
    return across - down < CLEAR_LEAD;
  gboolean only_fits_turned =
      fp_grid_n_columns(grid) > WIDEST_LIST && fp_grid_n_rows(grid) <= FP_MAX_STAGES;
  if (only_fits_turned && grid->has_header && labels->word != FP_WORD_NAME && across < CLEAR_LEAD)
    return TRUE;
  return down - across >= CLEAR_LEAD;
}

/* The header has the jobs' names. */
FpGrid *fp_grid_transpose(const FpGrid *grid) {
  FpGrid *turned = fp_grid_new(grid->table, grid->mapping, &grid->context);
  const FpColumn *labels = fp_grid_column(grid, 0);
  gboolean has_labels = !fp_column_is_numeric(labels) || labels->word != FP_WORD_NONE ||
                        (grid->has_header && !*labels->heading);
  turned->transposed = TRUE;
  turned->has_header = has_labels;

  for (int i = has_labels ? 1 : 0; i < fp_grid_n_columns(grid); i++)
    if (!fp_grid_column(grid, i)->is_left_out)
      g_array_append_val(turned->rows, fp_grid_column(grid, i)->source);

  if (grid->has_header) {
    FpColumn *names =
        fp_grid_add_column(turned, grid->header_row, has_labels ? labels->heading : "");
    names->word = FP_WORD_NAME;
  }
  for (int row = 0; row < fp_grid_n_judged(grid); row++) {
    const char *heading = has_labels ? fp_grid_cell(grid, row, labels) : "";
    FpColumn *column = fp_grid_add_column(turned, fp_grid_source_of_row(grid, row), heading);
    if (!column->unit.length && column->word != FP_WORD_QUANTITY &&
        column->word != FP_WORD_PRIORITY)
      column->unit.length = labels->unit.length;
  }

  fp_grid_finish(turned);
  return turned;
}

/* An empty column says nothing about the layout, whatever its heading. A "Line" of words is a
 * machine. */
static void weigh_headings_by_cells(FpGrid *grid) {
  for (int i = 0; i < fp_grid_n_columns(grid); i++) {
    FpColumn *column = fp_grid_column(grid, i);
    gboolean shapes_the_list = fp_word_is_place(column->word) || column->word == FP_WORD_STEP ||
                               column->word == FP_WORD_PRODUCT;
    if (column->n_filled == 0 && shapes_the_list)
      column->word = FP_WORD_OTHER;

    gboolean has_words = column->n_filled > 0 && !fp_column_is_numeric(column);
    if (i > 0 && has_words && fp_words_name(column->title, FP_WORD_LINE) &&
        !fp_grid_find_word(grid, FP_WORD_MACHINE))
      column->word = FP_WORD_MACHINE;
  }
}

/* To name a column of machines is to choose a row an operation, and to have none is not to. */
static FpLayout mapped_layout(const FpProposal *proposal) {
  const FpMapping *said = proposal->said;
  if (said->layout != FP_LAYOUT_AUTO)
    return said->layout;
  if (fp_mapping_has_role(said, FP_ROLE_MACHINE))
    return FP_LAYOUT_OPERATIONS;
  if (fp_mapping_leaves_vacant(said, FP_ROLE_MACHINE))
    return FP_LAYOUT_ROWS;
  return proposal->saved ? proposal->saved->layout : FP_LAYOUT_AUTO;
}

static FpLayout guess_layout(FpGrid *grid) {
  FpMessages *messages = grid->context.messages;
  if (fp_rows_are_operations(grid)) {
    fp_note_aside(messages, _("Each row was read as one operation of a job."));
    return FP_LAYOUT_OPERATIONS;
  }

  if (jobs_are_columns(grid)) {
    fp_note(messages, _("Each column was read as a job, and each row as a stage."));
    return FP_LAYOUT_COLUMNS;
  }

  if (!grid->has_header)
    fp_note(messages,
            _("There is no header. Each row was read as a job, and each column as a stage."));
  return FP_LAYOUT_ROWS;
}

void fp_layout_decide(FpProposal *proposal) {
  FpGrid *grid = proposal->grid;
  weigh_headings_by_cells(grid);

  FpLayout layout = mapped_layout(proposal);
  gboolean may_be_operations = layout == FP_LAYOUT_AUTO || layout == FP_LAYOUT_OPERATIONS;
  if (!proposal->saved && may_be_operations && fp_head_operations_by_values(grid))
    layout = FP_LAYOUT_OPERATIONS;
  grid->mapping->layout = layout == FP_LAYOUT_AUTO ? guess_layout(grid) : layout;
  if (grid->mapping->layout == FP_LAYOUT_COLUMNS) {
    proposal->grid = fp_grid_transpose(grid);
    fp_grid_free(grid);
  }
}
