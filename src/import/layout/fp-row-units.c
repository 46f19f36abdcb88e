/* Units that differ from row to row: a column of "min" and "pcs/h", or one of base quantities. */
#include "fp-steps.h"

#define LONGEST_UNIT 40
#define MOST_UNITS 200

/* A cell is read like the brackets of a heading. */
static FpTimeUnit parse_unit(const char *cell) {
  if (!strchr(cell, '/') && !strchr(cell, ' '))
    return (FpTimeUnit){.length = fp_parse_unit_word(cell, -1)};

  g_autofree char *heading = g_strdup_printf("Time (%s)", cell);
  FpColumn column = {0};
  fp_column_set_heading(&column, heading);
  fp_column_clear(&column);
  return (FpTimeUnit){.length = column.per_piece ? column.unit : 0,
                      .per_piece = column.per_piece,
                      .is_rate = column.is_rate,
                      .pieces = column.pieces};
}

static FpTimeUnit unit_of_cell(const FpGrid *grid, const char *cell) {
  const FpTimeUnit *known = g_hash_table_lookup(grid->units, cell);
  if (known)
    return *known;

  FpTimeUnit unit = strlen(cell) <= LONGEST_UNIT ? parse_unit(cell) : (FpTimeUnit){0};
  if (g_hash_table_size(grid->units) < MOST_UNITS)
    g_hash_table_insert(grid->units, g_strdup(cell), g_memdup2(&unit, sizeof unit));
  return unit;
}

const char *fp_unit_cell(const FpGrid *grid, int row, const FpColumn *column) {
  return column->unit_column
             ? fp_grid_cell(grid, row, fp_grid_column(grid, column->unit_column - 1))
             : "";
}

FpTimeUnit fp_unit_in_row(const FpGrid *grid, int row, const FpColumn *column) {
  FpTimeUnit unit = {.length = column->unit,
                     .per_piece = column->per_piece,
                     .is_rate = column->is_rate,
                     .pieces = column->pieces};
  const char *cell = fp_unit_cell(grid, row, column);
  FpTimeUnit own = *cell ? unit_of_cell(grid, cell) : unit;
  /* A setup is not for a piece, whatever the run time beside it is. */
  if (!own.per_piece)
    unit.length = own.length;
  else if (column->role == FP_ROLE_STAGE)
    unit = own;
  unit.is_unknown = *cell && !own.length;

  const FpColumn *bases =
      column->base_column ? fp_grid_column(grid, column->base_column - 1) : NULL;
  double base;
  if (bases && !unit.is_rate &&
      fp_parse_number(fp_grid_cell(grid, row, bases), bases->decimal, &base) && base > 0)
    unit.pieces = base;
  return unit;
}

/* S and M alone may be sizes, and STD under "Order type" is no German hour. */
static gboolean holds_units(const FpGrid *grid, const FpColumn *column) {
  gboolean says_unit = fp_words_contain(column->title, FP_WORD_UNIT);
  if (column->n_numbers > 0 || (column->word != FP_WORD_NONE && !says_unit))
    return FALSE;

  gboolean is_clear = says_unit && fp_words_contain(column->title, FP_WORD_TIME);
  int n_units = 0, n_others = 0;
  for (int row = 0; row < fp_grid_n_judged(grid) && n_others < n_units + MOST_UNITS / 10; row++) {
    const char *cell = fp_grid_cell(grid, row, column);
    gboolean is_unit = unit_of_cell(grid, cell).length != 0;
    n_units += is_unit;
    n_others += *cell && !is_unit;
    is_clear |= is_unit && (strlen(cell) > 1 || g_ascii_tolower(*cell) == 'h');
  }
  return is_clear && n_units > n_others;
}

void fp_find_unit_columns(FpGrid *grid) {
  for (int i = 0; i < fp_grid_n_columns(grid); i++) {
    FpColumn *column = fp_grid_column(grid, i);
    if (!fp_column_is_open(column) || !grid->has_header)
      continue;
    if (holds_units(grid, column))
      column->role = FP_ROLE_UNIT;
    else if (fp_column_is_numeric(column) && fp_words_is(column->title, FP_WORD_BASE) &&
             !fp_grid_find_role(grid, FP_ROLE_BASE))
      column->role = FP_ROLE_BASE;
  }
}

/* The one right after it; else the only one there is, unless its heading has a unit. */
static int unit_column_of(const FpGrid *grid, int index) {
  int found = 0, count = 0;
  for (int i = 0; i < fp_grid_n_columns(grid); i++) {
    if (fp_grid_column(grid, i)->role != FP_ROLE_UNIT)
      continue;
    if (i == index + 1)
      return i + 1;
    found = i + 1;
    count++;
  }
  return count == 1 && !fp_grid_column(grid, index)->unit ? found : 0;
}

/* Without a quantity to multiply by, a base quantity says nothing. */
static int find_base_column(const FpGrid *grid) {
  FpColumn *bases = fp_grid_find_role(grid, FP_ROLE_BASE);
  gboolean counts_pieces = fp_grid_find_role(grid, FP_ROLE_QUANTITY) || grid->is_of_routes;
  if (bases && (!counts_pieces || grid->options->per_piece == FP_CHOICE_NO))
    bases->role = FP_ROLE_EXTRA;
  return bases && bases->role == FP_ROLE_BASE ? (int)(bases - fp_grid_column(grid, 0)) + 1 : 0;
}

void fp_link_row_units(FpGrid *grid) {
  int base_column = find_base_column(grid);
  for (int i = 0; i < fp_grid_n_columns(grid); i++) {
    FpColumn *column = fp_grid_column(grid, i);
    if (fp_role_holds_times(column->role) && !column->has_reading)
      column->unit_column = unit_column_of(grid, i);
    if (column->role == FP_ROLE_STAGE && column->word != FP_WORD_CHANGEOVER && base_column) {
      column->base_column = base_column;
      column->per_piece = TRUE;
    }
  }
}

/* "kg/h" is a rate where the quantities are kilograms, as they are taken to be for a route. */
void fp_take_speeds_as_rates(FpGrid *grid) {
  const FpColumn *quantities = fp_grid_find_role(grid, FP_ROLE_QUANTITY);
  gboolean counts_them = grid->is_of_routes || (quantities && quantities->other_unit);
  for (int i = 0;
       counts_them && !fp_grid_find_word(grid, FP_WORD_TIME) && i < fp_grid_n_columns(grid); i++) {
    FpColumn *column = fp_grid_column(grid, i);
    if (!fp_column_is_open(column) || !column->speed_unit)
      continue;
    column->unit = column->speed_unit;
    column->word = FP_WORD_PROCESS;
    column->other_unit = FALSE;
    column->is_rate = column->per_piece = TRUE;
  }
}
