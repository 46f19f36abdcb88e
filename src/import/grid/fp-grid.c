#include "fp-grid.h"

#include "fp-values.h"

#include <glib/gi18n-lib.h>

/* Far more cells than a plan can have are refused later, and need not all be looked at. */
#define MOST_CELLS_COUNTED 3000000

/* Corrections. */

GHashTable *fp_corrections_new(void) {
  return g_hash_table_new_full(g_str_hash, g_str_equal, g_free, g_free);
}

static char *correction_key(const char *sheet, int row, int column) {
  return g_strdup_printf("%d %d %s", row, column, sheet);
}

/* As in a book, the kind stands before the text, where fp_cell_kind() looks for it. */
void fp_corrections_set(GHashTable *corrections, const char *sheet, int row, int column,
                        const char *text) {
  g_autofree char *trimmed = g_strstrip(g_strdup(text));
  g_hash_table_insert(corrections, correction_key(sheet, row, column),
                      g_strdup_printf("%c%s", FP_CELL_TEXT, trimmed));
}

/* Making a grid. */

FpGrid *fp_grid_new(const FpTable *table, const FpMapping *mapping, const FpGridContext *context) {
  FpGrid *grid = g_new(FpGrid, 1);
  *grid = (FpGrid){.table = table,
                   .context = *context,
                   .mapping = fp_mapping_copy(mapping),
                   .cancelled = g_hash_table_new_full(g_str_hash, g_str_equal, g_free, NULL),
                   .statuses = g_hash_table_new(g_str_hash, g_str_equal),
                   .units = g_hash_table_new_full(g_str_hash, g_str_equal, g_free, g_free),
                   .rows = g_array_new(FALSE, FALSE, sizeof(int)),
                   .columns = g_array_new(FALSE, TRUE, sizeof(FpColumn))};
  g_array_set_clear_func(grid->columns, (GDestroyNotify)fp_column_clear);
  return grid;
}

void fp_grid_free(FpGrid *grid) {
  fp_mapping_free(grid->mapping);
  g_hash_table_unref(grid->cancelled);
  g_hash_table_unref(grid->statuses);
  g_array_unref(grid->rows);
  g_array_unref(grid->columns);
  g_hash_table_unref(grid->units);
  g_free(grid);
}

FpColumn *fp_grid_add_column(FpGrid *grid, int source, const char *heading) {
  FpColumn column = {.source = source};
  fp_column_set_heading(&column, heading);
  g_array_append_val(grid->columns, column);
  return fp_grid_column(grid, fp_grid_n_columns(grid) - 1);
}

/* A new string: the letters of @column in its table, or the number of its row there. */
static char *place_of(const FpGrid *grid, const FpColumn *column) {
  if (grid->transposed)
    return g_strdup_printf("%d", column->source + 1);
  return fp_column_letters(column->source);
}

static void give_keys(FpGrid *grid) {
  g_autoptr(GHashTable) counts = g_hash_table_new_full(g_str_hash, g_str_equal, g_free, NULL);
  for (int i = 0; i < fp_grid_n_columns(grid); i++) {
    FpColumn *column = fp_grid_column(grid, i);
    char *name = *column->heading ? g_strdup(column->heading) : place_of(grid, column);
    int count = GPOINTER_TO_INT(g_hash_table_lookup(counts, name)) + 1;
    column->key = count > 1 ? g_strdup_printf("%s#%d", name, count) : g_strdup(name);
    g_hash_table_insert(counts, name, GINT_TO_POINTER(count));
  }
}

static void count_values(const FpGrid *grid, FpColumn *column, int n_rows) {
  column->n_filled = column->n_numbers = column->n_dates = column->n_measures = 0;
  for (int row = 0; row < n_rows; row++) {
    const char *cell = fp_grid_cell(grid, row, column);
    FpValueKind kind = fp_value_kind(cell);
    column->n_measures += fp_cell_kind(cell) == FP_CELL_MEASURE;
    column->n_filled += kind != FP_VALUE_EMPTY;
    column->n_numbers += kind == FP_VALUE_NUMBER;
    column->n_dates += kind == FP_VALUE_DATE;
  }
}

static void count_all_values(FpGrid *grid) {
  int most_rows = MOST_CELLS_COUNTED / MAX(fp_grid_n_columns(grid), 1);
  for (int i = 0; i < fp_grid_n_columns(grid); i++)
    count_values(grid, fp_grid_column(grid, i), MIN(fp_grid_n_judged(grid), most_rows));
}

void fp_grid_finish(FpGrid *grid) {
  give_keys(grid);
  count_all_values(grid);
}

void fp_grid_drop_rows(FpGrid *grid, const gboolean *dropped) {
  int *rows = (int *)grid->rows->data, n_kept = 0, before = fp_grid_n_rows(grid);
  for (int row = 0; row < before; row++)
    if (!dropped[row])
      rows[n_kept++] = rows[row];

  g_array_set_size(grid->rows, n_kept);
  if (n_kept < before)
    count_all_values(grid);
}

/* Columns. */

FpColumn *fp_grid_find_role(const FpGrid *grid, FpRole role) {
  for (int i = 0; i < fp_grid_n_columns(grid); i++)
    if (fp_grid_column(grid, i)->role == role)
      return fp_grid_column(grid, i);
  return NULL;
}

/* By heading first, because a stage may be called "B". */
FpColumn *fp_grid_find_column(const FpGrid *grid, const char *name) {
  FpColumn *by_title = NULL, *by_place = NULL;
  for (int i = fp_grid_n_columns(grid) - 1; i >= 0; i--) {
    FpColumn *column = fp_grid_column(grid, i);
    g_autofree char *place = place_of(grid, column);
    if (g_str_equal(name, column->key))
      return column;
    if (g_str_equal(name, column->title))
      by_title = column;
    if (g_str_equal(name, place))
      by_place = column;
  }
  return by_title ? by_title : by_place;
}

int fp_grid_count_role(const FpGrid *grid, FpRole role) {
  int count = 0;
  for (int i = 0; i < fp_grid_n_columns(grid); i++)
    count += fp_grid_column(grid, i)->role == role;
  return count;
}

gboolean fp_grid_tells_progress(const FpGrid *grid) {
  for (int i = 0; i < fp_grid_n_columns(grid); i++)
    if (fp_role_is_progress(fp_grid_column(grid, i)->role))
      return TRUE;
  return FALSE;
}

const FpColumn *fp_grid_find_open_pieces(const FpGrid *grid) {
  const FpColumn *left = fp_grid_find_role(grid, FP_ROLE_PIECES_LEFT),
                 *quantities = fp_grid_find_role(grid, FP_ROLE_QUANTITY);
  if (left || !quantities)
    return left;
  return fp_column_reads(quantities, FP_READ_LEFT) ? quantities : NULL;
}

/* Cells. */

void fp_grid_locate(const FpGrid *grid, int row, const FpColumn *column, int *table_row,
                    int *table_column) {
  int line = fp_grid_source_of_row(grid, row);
  *table_row = grid->transposed ? column->source : line;
  *table_column = grid->transposed ? line : column->source;
}

const char *fp_grid_cell(const FpGrid *grid, int row, const FpColumn *column) {
  int table_row, table_column;
  fp_grid_locate(grid, row, column, &table_row, &table_column);
  if (g_hash_table_size(grid->context.corrections) > 0) {
    g_autofree char *key = correction_key(grid->table->name, table_row, table_column);
    const char *corrected = g_hash_table_lookup(grid->context.corrections, key);
    if (corrected)
      return corrected + 1;
  }
  return fp_table_cell(grid->table, table_row, table_column);
}

const char **fp_grid_list_names(const FpGrid *grid) {
  const FpColumn *column = fp_grid_find_role(grid, FP_ROLE_NAME);
  const char **names = g_new0(const char *, fp_grid_n_rows(grid) + 1);
  const char *name = "";
  for (int row = 0; row < fp_grid_n_rows(grid); row++) {
    if (*fp_grid_optional_cell(grid, row, column))
      name = fp_grid_cell(grid, row, column);
    names[row] = name;
  }
  return names;
}

/* A new string. */
static char *place_before(const char *cause, const FpGrid *grid, int row, const FpColumn *column) {
  int table_row, table_column;
  fp_grid_locate(grid, row, column, &table_row, &table_column);
  g_autofree char *letters = fp_column_letters(table_column);
  g_autofree char *label =
      *column->title ? g_strdup_printf("%s (%s)", letters, column->title) : g_strdup(letters);

  const FpBook *book = grid->table->book;
  if (book->tables->len > 1 && !book->separator)
    return g_strdup_printf(_("Sheet “%s”, row %d, column %s: %s"), grid->table->name, table_row + 1,
                           label, cause);
  return g_strdup_printf(_("Row %d, column %s: %s"), table_row + 1, label, cause);
}

gboolean fp_refuse_cell(const FpGrid *grid, int row, const FpColumn *column, const char *format,
                        ...) {
  va_list arguments;
  va_start(arguments, format);
  g_autofree char *cause = g_strdup_vprintf(format, arguments);
  va_end(arguments);

  int table_row, table_column;
  fp_grid_locate(grid, row, column, &table_row, &table_column);
  fp_add_bad_cell(grid->context.messages, grid->table, table_row, table_column,
                  place_before(cause, grid, row, column));
  return FALSE;
}

gboolean fp_fail_at_cell(const FpGrid *grid, int row, const FpColumn *column, FpImportError code,
                         const char *cause, GError **error) {
  g_autofree char *message = place_before(cause, grid, row, column);
  return fp_import_fail(error, code, "%s", message);
}
