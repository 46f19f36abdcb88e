/* Rows that only add others up: totals, subtotals, headings of groups, and what stands below the
 * total. */
#include "fp-steps.h"

#include <math.h>

#define LABEL_COLUMNS 4
#define MOST_ROWS_BELOW_TOTAL 5

typedef enum {
  ROW_OF_WORK,
  ROW_NAMED_TOTAL,
  ROW_SUM, /* told by its numbers */
  ROW_BELOW_TOTAL,
} RowKind;

typedef struct {
  const FpGrid *grid;
  RowKind *kinds;
  int n_text_columns;
} Rows;

static gboolean number_at(const FpGrid *grid, int row, const FpColumn *column, double *number) {
  return fp_column_is_numeric(column) &&
         fp_parse_span(fp_grid_cell(grid, row, column), FP_MINUTE, FP_DECIMAL_ANY, number);
}

/* How many numbers of @row are the sum of the work from @first to @end; 0 unless most of them are.
 */
static int count_sums(const Rows *rows, int row, int first, int end) {
  int n_sums = 0, n_others = 0;
  for (int i = 0; i < fp_grid_n_columns(rows->grid); i++) {
    const FpColumn *column = fp_grid_column(rows->grid, i);
    double total, sum = 0, value;
    if (!number_at(rows->grid, row, column, &total) || total == 0)
      continue;
    for (int other = first; other < end; other++)
      if (rows->kinds[other] == ROW_OF_WORK && number_at(rows->grid, other, column, &value))
        sum += value;
    /* Step 30 follows 10 and 20, and machine 3 follows 1 and 2. */
    gboolean counts_up = column->word == FP_WORD_STEP || column->role == FP_ROLE_MACHINE;
    if (!counts_up && fabs(sum - total) < 1e-4 * total)
      n_sums++;
    else
      n_others++;
  }
  return n_sums > n_others ? n_sums : 0;
}

/* The only cell of @row under the columns of text; "" if it has none, and NULL if several. */
static const char *only_label(const FpGrid *grid, int row) {
  const char *label = "";
  for (int i = 0; i < fp_grid_n_columns(grid); i++) {
    const char *cell = fp_grid_cell(grid, row, fp_grid_column(grid, i));
    if (fp_column_is_numeric(fp_grid_column(grid, i)) || !cell[strspn(cell, "*")])
      continue;
    if (*label)
      return NULL;
    label = cell;
  }
  return label;
}

static gboolean is_named_total(const FpGrid *grid, int row) {
  for (int i = 0; i < MIN(fp_grid_n_columns(grid), LABEL_COLUMNS); i++) {
    const char *cell = fp_grid_cell(grid, row, fp_grid_column(grid, i));
    if (!*cell || g_ascii_isdigit(*cell))
      continue;
    /* "Total cover" is a job among others, but "Total minutes" at the end is not. */
    return fp_words_is(cell, FP_WORD_TOTAL) ||
           (row == fp_grid_n_rows(grid) - 1 && fp_words_contain(cell, FP_WORD_TOTAL) &&
            (fp_words_contain(cell, FP_WORD_TIME) || g_ascii_strcasecmp(cell, "grand total") == 0));
  }
  return FALSE;
}

static const char *first_label(const FpGrid *grid, int row) {
  for (int i = 0; row < FP_JUDGED_ROWS && i < fp_grid_n_columns(grid); i++)
    if (!fp_column_is_numeric(fp_grid_column(grid, i)) &&
        *fp_grid_cell(grid, row, fp_grid_column(grid, i)))
      return fp_grid_cell(grid, row, fp_grid_column(grid, i));
  return "";
}

/* "Steel Total", or a row without any name, with the sums of the rows since the last such. */
static gboolean closes_a_group(const Rows *rows, int row, int first) {
  const char *label = only_label(rows->grid, row);
  if (label && !*label && rows->n_text_columns > 0)
    return row - first >= 2 && count_sums(rows, row, first, row) > 0;
  /* Most rows have several labels. Of those only the first is looked at, which is quicker. */
  const char *name = label ? label : first_label(rows->grid, row);
  return *name && fp_words_contain(name, FP_WORD_TOTAL) &&
         count_sums(rows, row, first < row ? first : 0, row) > 0;
}

/* SAP marks its sums with stars. */
static gboolean is_starred(const FpGrid *grid, int row) {
  const char *first =
      fp_grid_n_columns(grid) > 0 ? fp_grid_cell(grid, row, fp_grid_column(grid, 0)) : "";
  return *first && !first[strspn(first, "*")];
}

static void find_totals(const Rows *rows) {
  for (int row = 0, first = 0; row < fp_grid_n_rows(rows->grid); row++) {
    gboolean is_judged = row < FP_JUDGED_ROWS || row == fp_grid_n_rows(rows->grid) - 1;
    if (is_starred(rows->grid, row) || (is_judged && is_named_total(rows->grid, row)))
      rows->kinds[row] = ROW_NAMED_TOTAL;
    else if (row - first < FP_JUDGED_ROWS / 10 && closes_a_group(rows, row, first))
      rows->kinds[row] = ROW_SUM;
    first = rows->kinds[row] == ROW_OF_WORK ? first : row + 1;
  }
}

/* "Saw (2)". */
static gboolean ends_with_a_count(const char *label) {
  const char *open = strrchr(label, '(');
  return open && open > label && g_ascii_isdigit(open[1]) &&
         g_str_equal(open + 1 + strspn(open + 1, "0123456789"), ")");
}

static gboolean may_head_a_group(const Rows *rows, int row) {
  const char *label = only_label(rows->grid, row);
  return rows->kinds[row] == ROW_OF_WORK && label && *label &&
         (rows->n_text_columns >= 2 || ends_with_a_count(label));
}

/* A heading has the sums of the rows up to the next, or says how many they are. */
static void find_group_headings(const Rows *rows) {
  for (int row = fp_grid_n_rows(rows->grid) - 1, end = row + 1; row >= 0; row--) {
    if (!may_head_a_group(rows, row))
      continue;
    gboolean has_count = ends_with_a_count(only_label(rows->grid, row));
    gboolean has_sums = end - row > (has_count ? 1 : 2) && count_sums(rows, row, row + 1, end) > 0;
    if (has_sums || (has_count && rows->n_text_columns >= 3))
      rows->kinds[row] = ROW_SUM;
    end = row;
  }
}

/* Such as the capacity and the load. A last row that adds all others up needs no name. */
static void find_the_end(const Rows *rows) {
  int last = fp_grid_n_rows(rows->grid) - 1, total = -1, n_totals = 0;
  for (int row = 0; row <= last; row++)
    if (rows->kinds[row] != ROW_OF_WORK) {
      total = row;
      n_totals++;
    }
  if (n_totals == 0 && last >= 3 && count_sums(rows, last, 0, last) >= 2)
    rows->kinds[last] = ROW_SUM;

  gboolean ends_the_list = n_totals == 1 && rows->kinds[total] == ROW_NAMED_TOTAL && total >= 2 &&
                           total < last && last - total <= MIN(MOST_ROWS_BELOW_TOTAL, total) &&
                           count_sums(rows, total, 0, total) > 0;
  for (int row = total + 1; ends_the_list && row <= last; row++)
    rows->kinds[row] = ROW_BELOW_TOTAL;
}

static void note_row(FpImport *import, const FpGrid *grid, int row, RowKind kind) {
  int line = g_array_index(grid->rows, int, row);
  g_autofree char *letters = fp_column_letters(line);
  if (grid->transposed)
    fp_note(import, _("Column %s holds totals and was left out."), letters);
  else if (kind == ROW_BELOW_TOTAL)
    fp_note(import, _("Row %d stands below the total and was left out."), line + 1);
  else
    fp_note(import, _("Row %d holds totals and was left out."), line + 1);
}

void fp_drop_total_rows(FpImport *import, FpGrid *grid) {
  g_autofree RowKind *kinds = g_new0(RowKind, fp_grid_n_rows(grid) + 1);
  Rows rows = {.grid = grid, .kinds = kinds};
  for (int i = 0; i < fp_grid_n_columns(grid); i++)
    rows.n_text_columns += !fp_column_is_numeric(fp_grid_column(grid, i)) &&
                           2 * fp_grid_column(grid, i)->n_filled >= fp_grid_n_judged(grid);
  find_totals(&rows);
  find_group_headings(&rows);
  find_the_end(&rows);

  gboolean is_in_doubt = FALSE, are_dropped = fp_switch_is_on(import, FP_SWITCH_TOTALS, TRUE);
  g_autofree gboolean *dropped = g_new0(gboolean, fp_grid_n_rows(grid) + 1);
  for (int row = 0; row < fp_grid_n_rows(grid); row++) {
    dropped[row] = are_dropped && kinds[row] != ROW_OF_WORK;
    is_in_doubt |= kinds[row] > ROW_NAMED_TOTAL || (kinds[row] != ROW_OF_WORK && !are_dropped);
    if (dropped[row])
      note_row(import, grid, row, kinds[row]);
  }
  if (is_in_doubt)
    fp_doubt_offer_switch(import, fp_doubt(import, _("What about the rows that look like totals?")),
                          FP_SWITCH_TOTALS, TRUE, _("Leave out"), _("Include"));
  fp_grid_drop_rows(grid, dropped);
}
