#include "fp-sums.h"

#include "fp-traits.h"

#include <math.h>

/* Relative to the total, which a list may have rounded. */
#define TOLERANCE 2e-3
#define TOLERANCE_OF_PRODUCTS 0.02

static gboolean is_near(double sum, double total, double tolerance) {
  return fabs(sum - total) <= tolerance * total;
}

static double sum_of_setups(const FpGrid *grid, int row) {
  double sum = 0;
  for (int i = 0; i < fp_grid_n_columns(grid); i++)
    if (fp_grid_column(grid, i)->word == FP_WORD_CHANGEOVER)
      sum += fp_grid_span(grid, row, fp_grid_column(grid, i));
  return sum;
}

gboolean fp_is_total_of_pieces(const FpGrid *grid, const FpColumn *total, const FpColumn *piece) {
  const FpColumn *quantities = fp_grid_find_role(grid, FP_ROLE_QUANTITY);
  int n_telling = 0;
  for (int row = 0; quantities && row < fp_grid_n_judged(grid); row++) {
    double quantity = 0;
    fp_parse_number(fp_grid_cell(grid, row, quantities), FP_DECIMAL_ANY, &quantity);
    double run = quantity * fp_grid_span(grid, row, piece), listed = fp_grid_span(grid, row, total);
    if (!is_near(run, listed, TOLERANCE_OF_PRODUCTS) &&
        !is_near(run + sum_of_setups(grid, row), listed, TOLERANCE_OF_PRODUCTS))
      return FALSE;
    n_telling += quantity > 1 && run > 0;
  }
  return n_telling >= 2;
}

gboolean fp_is_total_of_job(const FpGrid *grid, const FpColumn *total, const FpColumn *times) {
  const FpColumn *jobs = fp_grid_find_role(grid, FP_ROLE_NAME);
  if (!jobs || !fp_column_is_constant_within(grid, total, jobs))
    return FALSE;

  g_autofree const char **names = fp_grid_list_names(grid);
  int n_matching = 0, n_others = 0;
  for (int first = 0, end; first < fp_grid_n_judged(grid); first = end) {
    double sum = 0, setups = 0, listed = fp_grid_span(grid, first, total);
    for (end = first; end < fp_grid_n_judged(grid) && g_str_equal(names[end], names[first]);
         end++) {
      sum += fp_grid_span(grid, end, times);
      setups += sum_of_setups(grid, end);
    }

    gboolean matches = is_near(sum, listed, TOLERANCE) || is_near(sum + setups, listed, TOLERANCE);
    n_matching += end - first > 1 && listed > 0 && matches;
    n_others += !matches;
  }
  /* Some jobs may have lost their finished steps. */
  return n_matching > n_others;
}

gboolean fp_is_total_of_stages(const FpGrid *grid, const FpColumn *total) {
  for (int row = 0; row < fp_grid_n_judged(grid); row++) {
    double sum = 0;
    for (int i = 0; i < fp_grid_n_columns(grid); i++)
      if (fp_grid_column(grid, i)->role == FP_ROLE_STAGE && fp_grid_column(grid, i) != total)
        sum += fp_grid_span(grid, row, fp_grid_column(grid, i));
    if (!is_near(sum, fp_grid_span(grid, row, total), TOLERANCE))
      return FALSE;
  }
  return TRUE;
}
