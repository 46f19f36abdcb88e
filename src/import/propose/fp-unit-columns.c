/* Finds the columns that give each row its own unit, or the pieces that its time is for. */
#include "fp-propose-steps.h"

#include "fp-row-units.h"

/* Once other texts are ahead of the units by so many, the rest of a column is not looked at. */
#define HOPELESS_LEAD 20

/* S and M alone may be sizes, and STD under "Order type" is no German hour. */
static gboolean holds_units(const FpGrid *grid, const FpColumn *column) {
  gboolean says_unit = fp_words_contain(column->title, FP_WORD_UNIT);
  if (column->n_numbers > 0 || (column->word != FP_WORD_NONE && !says_unit))
    return FALSE;

  gboolean is_clear = says_unit && fp_words_contain(column->title, FP_WORD_TIME);
  int n_units = 0, n_others = 0;
  for (int row = 0; row < fp_grid_n_judged(grid) && n_others < n_units + HOPELESS_LEAD; row++) {
    const char *cell = fp_grid_cell(grid, row, column);
    gboolean is_unit = fp_unit_of_cell(grid, cell).length != 0;
    n_units += is_unit;
    n_others += *cell && !is_unit;
    is_clear |= is_unit && (strlen(cell) > 1 || g_ascii_tolower(*cell) == 'h');
  }
  return is_clear && n_units > n_others;
}

static gboolean counts_pieces_of_a_cycle(const FpColumn *column) {
  gboolean is_count = !column->unit.length && column->word != FP_WORD_TIME;
  return fp_column_is_numeric(column) && is_count && fp_words_mean(column->title, FP_WORD_CYCLE);
}

static gboolean counts_base_pieces(const FpColumn *column) {
  return fp_column_is_numeric(column) && fp_words_is(column->title, FP_WORD_BASE);
}

void fp_find_unit_columns(FpGrid *grid) {
  gboolean is_said = fp_grid_is_settled(grid, FP_ROLE_UNIT);
  for (int i = 0; grid->has_header && !is_said && i < fp_grid_n_columns(grid); i++)
    if (fp_column_is_open(fp_grid_column(grid, i)) && holds_units(grid, fp_grid_column(grid, i)))
      fp_grid_column(grid, i)->role = FP_ROLE_UNIT;

  if (!fp_grid_find_role(grid, FP_ROLE_BASE))
    fp_grid_offer_role(grid, FP_ROLE_CYCLE, counts_pieces_of_a_cycle);
  if (!fp_grid_find_role(grid, FP_ROLE_CYCLE))
    fp_grid_offer_role(grid, FP_ROLE_BASE, counts_base_pieces);
}
