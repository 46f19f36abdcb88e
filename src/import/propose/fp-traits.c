#include "fp-traits.h"

#include "fp-values.h"

#include <math.h>

#define SAMPLED_SPANS 500
/* In bytes, as of "per" or "de". */
#define LONGEST_PARTICLE 3

/* Steps are numbered 1, 2, 3, or in multiples of this. */
#define STEP_OF_FIVES 5
#define LONGEST_PLAIN_ROUTE 30

/* In digits. A shorter number that ends in 0 may well be a time. */
#define SHORTEST_ROUND_CODE 6

double fp_grid_span(const FpGrid *grid, int row, const FpColumn *column) {
  FpTime unit = column->unit.length ? column->unit.length : FP_MINUTE;
  double span;
  return fp_parse_span(fp_grid_cell(grid, row, column), unit, FP_DECIMAL_ANY, &span) ? span : 0;
}

static int compare_spans(gconstpointer first, gconstpointer second) {
  double a = *(const double *)first, b = *(const double *)second;
  return (a > b) - (a < b);
}

double fp_column_typical_span(const FpGrid *grid, const FpColumn *column) {
  g_autoptr(GArray) spans = g_array_new(FALSE, FALSE, sizeof(double));
  for (int row = 0; row < fp_grid_n_judged(grid) && spans->len < SAMPLED_SPANS; row++) {
    double span = fp_grid_span(grid, row, column);
    if (span > 0)
      g_array_append_val(spans, span);
  }
  g_array_sort(spans, compare_spans);
  return spans->len > 0 ? g_array_index(spans, double, spans->len / 2) : 0;
}

gboolean fp_column_has_only_zeros(const FpGrid *grid, const FpColumn *column) {
  for (int row = 0; row < fp_grid_n_rows(grid); row++)
    if (fp_grid_span(grid, row, column) != 0)
      return FALSE;
  return TRUE;
}

int fp_grid_count_distinct(const FpGrid *grid, const FpColumn *column) {
  g_autoptr(GHashTable) seen = g_hash_table_new(g_str_hash, g_str_equal);
  for (int row = 0; row < fp_grid_n_judged(grid); row++)
    g_hash_table_add(seen, (gpointer)fp_grid_cell(grid, row, column));
  return (int)g_hash_table_size(seen);
}

gboolean fp_column_is_unique(const FpGrid *grid, const FpColumn *column) {
  return fp_grid_count_distinct(grid, column) == fp_grid_n_judged(grid);
}

gboolean fp_column_repeats(const FpGrid *grid, const FpColumn *column) {
  return 3 * fp_grid_count_distinct(grid, column) <= 2 * fp_grid_n_judged(grid);
}

gboolean fp_column_counts_up(const FpGrid *grid, const FpColumn *column) {
  if (column->n_numbers < 2 || !fp_column_is_numeric(column))
    return FALSE;

  gboolean is_first = TRUE;
  double previous = 0, number;
  for (int row = 0; row < fp_grid_n_judged(grid); row++) {
    if (!fp_parse_number(fp_grid_cell(grid, row, column), FP_DECIMAL_ANY, &number))
      continue;
    if (number != previous + 1 && !(is_first && number == 0))
      return FALSE;
    previous = number;
    is_first = FALSE;
  }
  return TRUE;
}

gboolean fp_column_has_codes(const FpGrid *grid, const FpColumn *column) {
  gsize length = 0;
  gboolean is_padded = FALSE, are_all_round = TRUE;
  for (int row = 0; row < fp_grid_n_judged(grid); row++) {
    const char *cell = fp_grid_cell(grid, row, column);
    gsize n_digits = strspn(cell, "0123456789");
    gboolean has_suffix = n_digits > 0 && g_ascii_isalpha(cell[n_digits]);
    if (!*cell || has_suffix)
      continue;
    if (cell[n_digits] || (length > 0 && n_digits != length))
      return FALSE;

    length = n_digits;
    is_padded |= cell[0] == '0';
    are_all_round &= cell[length - 1] == '0' && length < SHORTEST_ROUND_CODE;
  }
  return (is_padded && length >= FP_SHORTEST_PADDED_CODE) ||
         (length >= FP_SHORTEST_CODE && !are_all_round);
}

gboolean fp_column_depends_on(const FpGrid *grid, const FpColumn *column, const FpColumn *by) {
  g_autoptr(GHashTable) seen = g_hash_table_new(g_str_hash, g_str_equal);
  for (int row = 0; row < fp_grid_n_judged(grid); row++) {
    const char *key = fp_grid_cell(grid, row, by), *value = fp_grid_cell(grid, row, column),
               *before = g_hash_table_lookup(seen, key);
    if (before && !g_str_equal(before, value))
      return FALSE;
    g_hash_table_insert(seen, (gpointer)key, (gpointer)value);
  }
  return TRUE;
}

/* A report names a job only in its first row. */
static const char *job_in_row(const FpGrid *grid, int row, const FpColumn *jobs,
                              const char *above) {
  const char *cell = fp_grid_optional_cell(grid, row, jobs);
  return *cell ? cell : above;
}

gboolean fp_column_is_constant_within(const FpGrid *grid, const FpColumn *column,
                                      const FpColumn *jobs) {
  g_autoptr(GHashTable) seen = g_hash_table_new(g_str_hash, g_str_equal);
  const char *job = "";
  for (int row = 0; row < fp_grid_n_judged(grid); row++) {
    job = job_in_row(grid, row, jobs, job);
    const char *value = fp_grid_cell(grid, row, column), *before = g_hash_table_lookup(seen, job);
    if (*value && before && !g_str_equal(before, value))
      return FALSE;
    if (*value)
      g_hash_table_insert(seen, (gpointer)job, (gpointer)value);
  }
  return TRUE;
}

gboolean fp_column_is_in_runs(const FpGrid *grid, const FpColumn *column) {
  g_autoptr(GHashTable) seen = g_hash_table_new(g_str_hash, g_str_equal);
  const char *above = "";
  for (int row = 0; row < fp_grid_n_judged(grid); row++) {
    const char *cell = job_in_row(grid, row, column, above);
    if (!*cell || (!g_str_equal(cell, above) && !g_hash_table_add(seen, (gpointer)cell)))
      return FALSE;
    above = cell;
  }
  int n_runs = (int)g_hash_table_size(seen);
  return n_runs > 1 && n_runs < fp_grid_n_judged(grid);
}

static gboolean parse_step_number(const char *cell, int *step) {
  double number;
  if (!fp_parse_number(cell, FP_DECIMAL_ANY, &number) || number != floor(number) || number < 0 ||
      number > G_MAXINT16)
    return FALSE;
  *step = (int)number;
  return *step <= LONGEST_PLAIN_ROUTE || *step % STEP_OF_FIVES == 0;
}

gboolean fp_column_numbers_steps(const FpGrid *grid, const FpColumn *column, const FpColumn *jobs) {
  g_autoptr(GHashTable) latest = g_hash_table_new(g_str_hash, g_str_equal); /* job → step + 1 */
  g_autoptr(GHashTable) firsts = g_hash_table_new(NULL, NULL);
  const char *job = "";
  for (int row = 0; row < fp_grid_n_judged(grid); row++) {
    job = job_in_row(grid, row, jobs, job);
    int step, before = GPOINTER_TO_INT(g_hash_table_lookup(latest, job)) - 1;
    if (!parse_step_number(fp_grid_cell(grid, row, column), &step) || step <= before)
      return FALSE;
    if (before < 0 && step > 1 && step % STEP_OF_FIVES != 0)
      return FALSE;
    if (before < 0)
      g_hash_table_add(firsts, GINT_TO_POINTER(step + 1));
    g_hash_table_insert(latest, (gpointer)job, GINT_TO_POINTER(step + 1));
  }

  guint n_jobs = g_hash_table_size(latest);
  return (int)n_jobs < fp_grid_n_judged(grid) && 2 * g_hash_table_size(firsts) <= n_jobs + 1;
}

gboolean fp_column_has_numbered_labels(const FpGrid *grid, const FpColumn *column) {
  const char *first = fp_grid_n_rows(grid) > 0 ? fp_grid_cell(grid, 0, column) : "";
  gsize prefix = strcspn(first, "0123456789");
  for (int row = 0; row < fp_grid_n_judged(grid); row++) {
    const char *cell = fp_grid_cell(grid, row, column);
    if (strncmp(cell, first, prefix) != 0 || !cell[prefix] ||
        !fp_cell_has_only(cell + prefix, "0123456789"))
      return FALSE;
  }
  return prefix > 0;
}

gboolean fp_columns_are_equal(const FpGrid *grid, const FpColumn *a, const FpColumn *b) {
  for (int row = 0; row < fp_grid_n_judged(grid); row++)
    if (!g_str_equal(fp_grid_cell(grid, row, a), fp_grid_cell(grid, row, b)))
      return FALSE;
  return TRUE;
}

gboolean fp_column_is_wholly_known(const FpColumn *column) {
  g_auto(GStrv) words = fp_words_split_plainly(column->title);
  for (char **word = words; *word; word++)
    if (strlen(*word) > LONGEST_PARTICLE && !fp_words_know(*word) && !fp_parse_unit_word(*word, -1))
      return FALSE;
  return TRUE;
}
