/* Rows that only add others up: totals, subtotals, headings of groups, and what stands below the
 * total. */
#include "fp-propose-steps.h"

#include <math.h>

#define LABEL_COLUMNS 4
#define MOST_ROWS_BELOW_TOTAL 5
/* Trying each row of a longer group as its sum would take too long. */
#define LONGEST_GROUP (FP_JUDGED_ROWS / 10)
/* Relative to the total. */
#define SUM_TOLERANCE 1e-4

typedef enum {
  ROW_OF_WORK,
  ROW_NAMED_TOTAL,
  ROW_SUM,       /* told by its numbers */
  ROW_MAYBE_SUM, /* its numbers are too few to rule out chance */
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

static double sum_of_work(const Rows *rows, const FpColumn *column, int first, int end) {
  double sum = 0, value;
  for (int row = first; row < end; row++)
    if (rows->kinds[row] == ROW_OF_WORK && number_at(rows->grid, row, column, &value))
      sum += value;
  return sum;
}

static gboolean is_sum(const Rows *rows, const FpColumn *column, int first, int end, double total) {
  return fabs(sum_of_work(rows, column, first, end) - total) <= SUM_TOLERANCE * total;
}

/* How many numbers of @row are the sum of the work from @first to @end; 0 unless most are. */
static int count_sums(const Rows *rows, int row, int first, int end) {
  int n_sums = 0, n_others = 0;
  for (int i = 0; i < fp_grid_n_columns(rows->grid); i++) {
    const FpColumn *column = fp_grid_column(rows->grid, i);
    double total;
    if (!number_at(rows->grid, row, column, &total) || total == 0)
      continue;

    /* Step 30 follows 10 and 20, and machine 3 follows 1 and 2. */
    gboolean counts_up = column->word == FP_WORD_STEP || column->role == FP_ROLE_MACHINE;
    if (!counts_up && is_sum(rows, column, first, end, total))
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
    if (fp_column_is_numeric(fp_grid_column(grid, i)) || fp_cell_has_only(cell, "*"))
      continue;
    if (*label)
      return NULL;
    label = cell;
  }
  return label;
}

static gboolean names_last_total(const char *cell) {
  return fp_words_contain(cell, FP_WORD_TOTAL) &&
         (fp_words_contain(cell, FP_WORD_TIME) || g_ascii_strcasecmp(cell, "grand total") == 0);
}

static gboolean is_named_total(const FpGrid *grid, int row) {
  for (int i = 0; i < MIN(fp_grid_n_columns(grid), LABEL_COLUMNS); i++) {
    const char *cell = fp_grid_cell(grid, row, fp_grid_column(grid, i));
    if (!*cell || g_ascii_isdigit(*cell))
      continue;
    /* "Total cover" is a job among others, but "Total minutes" at the end is not. */
    return fp_words_is(cell, FP_WORD_TOTAL) ||
           (row == fp_grid_n_rows(grid) - 1 && names_last_total(cell));
  }
  return FALSE;
}

static const char *first_label(const FpGrid *grid, int row) {
  if (row >= FP_JUDGED_ROWS)
    return "";

  for (int i = 0; i < fp_grid_n_columns(grid); i++) {
    const FpColumn *column = fp_grid_column(grid, i);
    if (!fp_column_is_numeric(column) && *fp_grid_cell(grid, row, column))
      return fp_grid_cell(grid, row, column);
  }
  return "";
}

/* "Steel Total", or a row without any name, with the sums of the rows since the last such. */
static gboolean closes_a_group(const Rows *rows, int row, int first) {
  const char *label = only_label(rows->grid, row);
  if (label && !*label && rows->n_text_columns > 0)
    return row - first >= 2 && count_sums(rows, row, first, row) > 0;

  /* Most rows have several labels. Of those only the first is looked at, which is quicker. */
  const char *name = label ? label : first_label(rows->grid, row);
  if (!*name || !fp_words_contain(name, FP_WORD_TOTAL))
    return FALSE;
  /* Right after a subtotal stands the total of everything. */
  return count_sums(rows, row, first < row ? first : 0, row) > 0;
}

/* SAP marks its sums with stars. */
static gboolean is_starred(const FpGrid *grid, int row) {
  const char *first =
      fp_grid_n_columns(grid) > 0 ? fp_grid_cell(grid, row, fp_grid_column(grid, 0)) : "";
  return *first && fp_cell_has_only(first, "*");
}

static void find_totals(const Rows *rows) {
  int first = 0; /* of the present group */
  for (int row = 0; row < fp_grid_n_rows(rows->grid); row++) {
    gboolean is_judged = row < FP_JUDGED_ROWS || row == fp_grid_n_rows(rows->grid) - 1;
    if (is_starred(rows->grid, row) || (is_judged && is_named_total(rows->grid, row)))
      rows->kinds[row] = ROW_NAMED_TOTAL;
    else if (row - first < LONGEST_GROUP && closes_a_group(rows, row, first))
      rows->kinds[row] = ROW_SUM;
    if (rows->kinds[row] != ROW_OF_WORK)
      first = row + 1;
  }
}

/* Subtotals that name their group. */

/* Whether @label is @name, or has it beside other words, as "WO-12 total" has. */
static gboolean names_group(const char *label, const char *name) {
  const char *found = *name ? strstr(label, name) : NULL;
  if (!found)
    return FALSE;

  const char *rest = found + strlen(name);
  gboolean stands_alone = (found == label || found[-1] == ' ') && (!*rest || *rest == ' ');
  return stands_alone || fp_words_contain(label, FP_WORD_TOTAL);
}

/* The first of the rows above @row that have the name in their @column. A report leaves it out
 * after that first row. */
static int find_start_of_group(const Rows *rows, int row, const FpColumn *column,
                               const char *label) {
  int first = row;
  for (int above = row - 1;
       above >= MAX(row - LONGEST_GROUP, 0) && rows->kinds[above] == ROW_OF_WORK; above--) {
    const char *cell = fp_grid_cell(rows->grid, above, column);
    if (names_group(label, cell))
      first = above;
    else if (*cell)
      break;
  }
  return first;
}

/* Whether @row has nothing but its @label and sums, and lacks a text that the rows above it have.
 */
static gboolean has_only_sums(const Rows *rows, int row, int first, const char *label) {
  int n_sums = 0, n_lacking = 0;
  for (int i = 0; i < fp_grid_n_columns(rows->grid); i++) {
    const FpColumn *column = fp_grid_column(rows->grid, i);
    const char *cell = fp_grid_cell(rows->grid, row, column);
    double total;
    if (!*cell)
      n_lacking += !fp_column_is_numeric(column) && *fp_grid_cell(rows->grid, row - 1, column);
    else if (cell != label && !fp_words_is(cell, FP_WORD_TOTAL) &&
             !(number_at(rows->grid, row, column, &total) &&
               is_sum(rows, column, first, row, total)))
      return FALSE;
    else
      n_sums += cell != label && fp_column_is_numeric(column);
  }
  return n_sums > 0 && (n_lacking > 0 || fp_words_contain(label, FP_WORD_TOTAL));
}

/* Most rows have as many cells as the one above, and need no closer look. */
static gboolean may_be_subtotal(const FpGrid *grid, int row, const char *label) {
  int line = fp_grid_source_of_row(grid, row), above = fp_grid_source_of_row(grid, row - 1);
  return fp_row_n_filled(grid->table, line) < fp_row_n_filled(grid->table, above) ||
         (strchr(label, ' ') && fp_words_contain(label, FP_WORD_TOTAL));
}

static gboolean is_named_subtotal(const Rows *rows, int row) {
  const FpGrid *grid = rows->grid;
  int n_columns = MIN(fp_grid_n_columns(grid), LABEL_COLUMNS);
  const char *label = "";
  for (int i = 0; i < n_columns && !*label; i++)
    label = fp_grid_cell(grid, row, fp_grid_column(grid, i));
  if (!*label || !may_be_subtotal(grid, row, label))
    return FALSE;

  for (int i = 0; i < n_columns; i++) {
    int first = find_start_of_group(rows, row, fp_grid_column(grid, i), label);
    if (first < row && has_only_sums(rows, row, first, label))
      return TRUE;
  }
  return FALSE;
}

static void find_named_subtotals(const Rows *rows) {
  for (int row = 1; !rows->grid->transposed && row < fp_grid_n_rows(rows->grid); row++)
    if (rows->kinds[row] == ROW_OF_WORK && is_named_subtotal(rows, row))
      rows->kinds[row] = ROW_SUM;
}

/* Totals under any name. */

static const FpColumn *find_first_numbers(const FpGrid *grid) {
  for (int i = 0; i < fp_grid_n_columns(grid); i++)
    if (fp_column_is_numeric(fp_grid_column(grid, i)))
      return fp_grid_column(grid, i);
  return NULL;
}

static gboolean is_all_sums(const Rows *rows, int row, int first) {
  int n_numbers = 0;
  double number;
  for (int i = 0; i < fp_grid_n_columns(rows->grid); i++)
    n_numbers += number_at(rows->grid, row, fp_grid_column(rows->grid, i), &number) && number != 0;
  return n_numbers >= 2 && count_sums(rows, row, first, row) == n_numbers;
}

/* A new array of the rows that add up all their numbers since the last such row. */
static GArray *list_sum_rows(const Rows *rows, const FpColumn *numbers) {
  GArray *found = g_array_new(FALSE, FALSE, sizeof(int));
  int first = 0;
  double sum = 0;
  for (int row = 0; row < fp_grid_n_judged(rows->grid); row++) {
    double number = 0;
    number_at(rows->grid, row, numbers, &number);
    gboolean adds_up = row - first >= 2 && number > 0 &&
                       fabs(sum - number) <= SUM_TOLERANCE * number &&
                       is_all_sums(rows, row, first);
    if (adds_up)
      g_array_append_val(found, row);

    gboolean ends_group = adds_up || rows->kinds[row] != ROW_OF_WORK;
    first = ends_group ? row + 1 : first;
    sum = ends_group ? 0 : sum + number;
  }
  return found;
}

/* One such row may be a job by chance, but hardly one at the end of each of several groups. */
static void find_unnamed_totals(const Rows *rows) {
  const FpColumn *numbers = find_first_numbers(rows->grid);
  g_autoptr(GArray) found = numbers ? list_sum_rows(rows, numbers) : NULL;
  if (!found || found->len == 0)
    return;

  int last = g_array_index(found, int, found->len - 1);
  gboolean are_sure = found->len >= 2 && last >= fp_grid_n_rows(rows->grid) - 2;
  for (guint i = 0; i < found->len; i++) {
    RowKind *kind = &rows->kinds[g_array_index(found, int, i)];
    if (*kind == ROW_OF_WORK && (are_sure || last == fp_grid_n_rows(rows->grid) - 1))
      *kind = are_sure ? ROW_SUM : ROW_MAYBE_SUM;
  }
}

/* Headings of groups. */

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
  int end = fp_grid_n_rows(rows->grid);
  for (int row = end - 1; row >= 0; row--) {
    if (!may_head_a_group(rows, row))
      continue;

    gboolean has_count = ends_with_a_count(only_label(rows->grid, row));
    /* Any row is the sum of a single one like it. */
    int fewest_rows = has_count ? 1 : 2;
    gboolean has_sums = end - (row + 1) >= fewest_rows && count_sums(rows, row, row + 1, end) > 0;
    if (has_sums || (has_count && rows->n_text_columns >= 3))
      rows->kinds[row] = ROW_SUM;
    end = row;
  }
}

/* A last row that adds all others up needs no name, if chance is ruled out. */
static gboolean ends_with_bare_total(const Rows *rows) {
  int last = fp_grid_n_rows(rows->grid) - 1;
  return last >= 3 && count_sums(rows, last, 0, last) >= 2;
}

/* Whether the few rows below the list's only total are such as the capacity and the load. */
static gboolean ends_the_list(const Rows *rows, int total) {
  int n_below = fp_grid_n_rows(rows->grid) - 1 - total;
  gboolean has_few_below = n_below > 0 && n_below <= MIN(MOST_ROWS_BELOW_TOTAL, total);
  return rows->kinds[total] == ROW_NAMED_TOTAL && total >= 2 && has_few_below &&
         count_sums(rows, total, 0, total) > 0;
}

static void find_the_end(const Rows *rows) {
  int n_rows = fp_grid_n_rows(rows->grid), total = -1, n_totals = 0;
  for (int row = 0; row < n_rows; row++)
    if (rows->kinds[row] != ROW_OF_WORK) {
      total = row;
      n_totals++;
    }

  gboolean follows_subtotal = n_totals >= 2 && total == n_rows - 2;
  if ((n_totals == 0 && ends_with_bare_total(rows)) ||
      (follows_subtotal && count_sums(rows, n_rows - 1, 0, n_rows - 1) > 0))
    rows->kinds[n_rows - 1] = ROW_SUM;
  if (n_totals == 1 && ends_the_list(rows, total))
    for (int row = total + 1; row < n_rows; row++)
      rows->kinds[row] = ROW_BELOW_TOTAL;
}

static int count_text_columns(const FpGrid *grid) {
  int count = 0;
  for (int i = 0; i < fp_grid_n_columns(grid); i++) {
    const FpColumn *column = fp_grid_column(grid, i);
    count += !fp_column_is_numeric(column) && 2 * column->n_filled >= fp_grid_n_judged(grid);
  }
  return count;
}

static void note_row(const FpGrid *grid, int row, RowKind kind) {
  int line = fp_grid_source_of_row(grid, row);
  g_autofree char *letters = fp_column_letters(line);
  if (grid->transposed)
    fp_note(grid->context.messages, _("Column %s holds totals and was left out."), letters);
  else if (kind == ROW_BELOW_TOTAL)
    fp_warn(grid->context.messages, _("Row %d stands below the total and was left out."), line + 1);
  else
    fp_note(grid->context.messages, _("Row %d holds totals and was left out."), line + 1);
}

void fp_drop_total_rows(FpGrid *grid) {
  g_autofree RowKind *kinds = g_new0(RowKind, fp_grid_n_rows(grid));
  Rows rows = {.grid = grid, .kinds = kinds, .n_text_columns = count_text_columns(grid)};
  find_totals(&rows);
  if (fp_import_kind_is_list(grid->mapping->kind)) {
    find_named_subtotals(&rows);
    find_group_headings(&rows);
    find_the_end(&rows);
    find_unnamed_totals(&rows);
    /* A grand total shows only once the subtotals are known. */
    find_the_end(&rows);
  }

  gboolean is_unsure = fp_grid_n_rows(grid) > 0 && kinds[fp_grid_n_rows(grid) - 1] == ROW_MAYBE_SUM;
  gboolean is_in_doubt = FALSE,
           are_dropped = fp_switch_is_on(grid->mapping, FP_SWITCH_TOTALS, TRUE);
  gboolean drops_unsure = fp_switch_is_on(grid->mapping, FP_SWITCH_TOTALS, FALSE);
  g_autofree gboolean *dropped = g_new0(gboolean, fp_grid_n_rows(grid));
  for (int row = 0; row < fp_grid_n_rows(grid); row++) {
    if (kinds[row] == ROW_OF_WORK)
      continue;
    /* A total that says so needs no question, unless that is to take the planner's answer back. */
    is_in_doubt |= kinds[row] != ROW_NAMED_TOTAL || !are_dropped;
    dropped[row] = kinds[row] == ROW_MAYBE_SUM ? drops_unsure : are_dropped;
    if (dropped[row])
      note_row(grid, row, kinds[row]);
  }

  if (is_in_doubt) {
    FpDoubt *doubt =
        fp_doubt(grid->context.messages, _("What about the rows that look like totals?"));
    doubt->state = is_unsure ? FP_DOUBT_UNSURE : FP_DOUBT_ANNOUNCED;
    fp_doubt_offer_switch(doubt, grid->mapping, FP_SWITCH_TOTALS, !is_unsure, _("Leave out"),
                          _("Include"));
  }
  fp_grid_drop_rows(grid, dropped);
}
