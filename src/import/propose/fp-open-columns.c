#include "fp-open-columns.h"

#define SPARE_COLUMNS_OF_A_WIDE_TABLE 3

gboolean fp_grid_is_settled(const FpGrid *grid, FpRole role) {
  for (int i = 0; i < fp_grid_n_columns(grid); i++)
    if (fp_grid_column(grid, i)->role == role && fp_column_is_mapped(fp_grid_column(grid, i)))
      return TRUE;
  return fp_mapping_leaves_vacant(grid->mapping, role);
}

gboolean fp_grid_is_wide(const FpGrid *grid) {
  int n_spare = 0;
  for (int i = 0; i < fp_grid_n_columns(grid); i++)
    n_spare += fp_column_is_spare(fp_grid_column(grid, i));
  return n_spare >= SPARE_COLUMNS_OF_A_WIDE_TABLE;
}

FpColumn *fp_grid_find_word(const FpGrid *grid, FpWord word) {
  for (int i = 0; i < fp_grid_n_columns(grid); i++)
    if (fp_grid_column(grid, i)->word == word)
      return fp_grid_column(grid, i);
  return NULL;
}

void fp_grid_offer_role(FpGrid *grid, FpRole role, gboolean (*suits)(const FpColumn *column)) {
  for (int i = 0; i < fp_grid_n_columns(grid) && fp_grid_lacks(grid, role); i++) {
    FpColumn *column = fp_grid_column(grid, i);
    if (fp_column_is_open(column) && suits(column))
      column->role = role;
  }
}

void fp_column_leave_out(const FpGrid *grid, FpColumn *column, const char *reason) {
  fp_note(grid->context.messages, reason, column->key);
  column->role = FP_ROLE_IGNORE;
  column->word = FP_WORD_NOTHING;
  column->is_left_out = TRUE;
}
