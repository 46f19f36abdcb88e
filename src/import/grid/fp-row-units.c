#include "fp-row-units.h"

#define LONGEST_UNIT 40
#define MOST_UNITS_REMEMBERED 200

/* A cell is read like the brackets of a heading. */
static FpTimeUnit parse_unit(const char *cell) {
  if (!strchr(cell, '/') && !strchr(cell, ' '))
    return (FpTimeUnit){.length = fp_parse_unit_word(cell, -1)};

  g_autofree char *heading = g_strdup_printf("Time (%s)", cell);
  FpColumn column = {0};
  fp_column_set_heading(&column, heading);
  fp_column_clear(&column);

  /* Several words are a unit only if they are about pieces. */
  if (!column.unit.per_piece)
    column.unit.length = 0;
  return column.unit;
}

FpTimeUnit fp_unit_of_cell(const FpGrid *grid, const char *cell) {
  const FpTimeUnit *known = g_hash_table_lookup(grid->units, cell);
  if (known)
    return *known;

  FpTimeUnit unit = strlen(cell) <= LONGEST_UNIT ? parse_unit(cell) : (FpTimeUnit){0};
  if (g_hash_table_size(grid->units) < MOST_UNITS_REMEMBERED)
    g_hash_table_insert(grid->units, g_strdup(cell), g_memdup2(&unit, sizeof unit));
  return unit;
}

gboolean fp_row_has_unknown_unit(const FpGrid *grid, int row, const FpColumn *column) {
  const char *cell = fp_grid_optional_cell(grid, row, column->unit_column);
  return *cell && !fp_unit_of_cell(grid, cell).length;
}

FpTimeUnit fp_unit_in_row(const FpGrid *grid, int row, const FpColumn *column) {
  FpTimeUnit unit = column->unit;
  const char *cell = fp_grid_optional_cell(grid, row, column->unit_column);
  FpTimeUnit own = *cell ? fp_unit_of_cell(grid, cell) : unit;
  /* A setup is not for a piece, whatever the run time beside it is. */
  if (!own.per_piece)
    unit.length = own.length;
  else if (column->role == FP_ROLE_STAGE)
    unit = own;

  const FpColumn *bases = column->base_column;
  double base;
  if (bases && !unit.is_rate &&
      fp_parse_number(fp_grid_cell(grid, row, bases), bases->decimal, &base) && base > 0)
    unit.pieces = base;
  unit.per_piece &= !fp_column_reads(column, FP_READ_PER_JOB);
  return unit;
}
