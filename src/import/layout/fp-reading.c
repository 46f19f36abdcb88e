/* The options that go into an import, and the notes and bad cells that come out. */
#include "fp-steps.h"

/* A file with more is wrong as a whole, and listing them would take gigabytes. */
#define MAX_BAD_CELLS 20000
#define LONGEST_MESSAGE 400

const char *const fp_role_ids[] = {"ignore",  "name",     "stage",       "quantity",    "family",
                                   "release", "due",      "priority",    "extra",       "machine",
                                   "step",    "position", "pinned",      "setup",       "wait",
                                   "after",   "part",     "alternative", "parent",      "status",
                                   "started", "finished", "remaining",   "pieces-left", NULL};
const char *const fp_layout_ids[] = {"auto", "rows", "columns", "operations", NULL};

FpImportOptions *fp_import_options_new(FpImportKind kind) {
  FpImportOptions *options = g_new(FpImportOptions, 1);
  *options = (FpImportOptions){
      .kind = kind,
      .unit = -1,
      .roles = g_hash_table_new_full(g_str_hash, g_str_equal, g_free, NULL),
      .corrections = g_hash_table_new_full(g_str_hash, g_str_equal, g_free, g_free)};
  return options;
}

static void copy_role(gpointer key, gpointer role, gpointer roles) {
  g_hash_table_insert(roles, g_strdup(key), role);
}

static void copy_correction(gpointer key, gpointer text, gpointer corrections) {
  g_hash_table_insert(corrections, g_strdup(key), g_strdup(text));
}

FpImportOptions *fp_import_options_copy(const FpImportOptions *options) {
  FpImportOptions *copy = fp_import_options_new(options->kind), empty = *copy;
  *copy = *options;
  copy->encoding = g_strdup(options->encoding);
  copy->sheet = g_strdup(options->sheet);
  g_hash_table_foreach(options->roles, copy_role, copy->roles = empty.roles);
  g_hash_table_foreach(options->corrections, copy_correction,
                       copy->corrections = empty.corrections);
  return copy;
}

void fp_import_options_free(FpImportOptions *options) {
  g_free(options->encoding);
  g_free(options->sheet);
  g_hash_table_unref(options->roles);
  g_hash_table_unref(options->corrections);
  g_free(options);
}

void fp_import_options_set_role(FpImportOptions *options, const char *column, FpRole role) {
  g_hash_table_insert(options->roles, g_strdup(column), GINT_TO_POINTER(role));
}

static char *correction_key(const char *sheet, int row, int column) {
  return g_strdup_printf("%d %d %s", row, column, sheet);
}

void fp_import_options_correct(FpImportOptions *options, const char *sheet, int row, int column,
                               const char *text) {
  g_autofree char *trimmed = g_strstrip(g_strdup(text));
  g_hash_table_insert(options->corrections, correction_key(sheet, row, column),
                      g_strdup_printf("%c%s", FP_CELL_TEXT, trimmed));
}

const char *fp_corrected_cell(const FpImportOptions *options, const FpTable *table, int row,
                              int column) {
  if (g_hash_table_size(options->corrections) > 0) {
    g_autofree char *key = correction_key(table->name, row, column);
    const char *corrected = g_hash_table_lookup(options->corrections, key);
    if (corrected)
      return corrected + 1;
  }
  return fp_table_cell(table, row, column);
}

/* A message may quote a cell of any length. */
static char *shorten(char *message) {
  if (g_utf8_strlen(message, -1) <= LONGEST_MESSAGE)
    return message;
  g_autofree char *whole = message;
  g_autofree char *beginning = g_utf8_substring(whole, 0, LONGEST_MESSAGE);
  return g_strconcat(beginning, "…", NULL);
}

void fp_note(FpImport *import, const char *format, ...) {
  va_list arguments;
  va_start(arguments, format);
  if (import->notes->len < MAX_BAD_CELLS)
    g_ptr_array_add(import->notes, shorten(g_strdup_vprintf(format, arguments)));
  va_end(arguments);
}

void fp_bad_cell(FpImport *import, const FpTable *table, int row, int column, const char *heading,
                 const char *cause) {
  if (import->bad_cells->len == MAX_BAD_CELLS)
    return;
  g_autofree char *letters = fp_column_letters(column);
  g_autofree char *place =
      *heading ? g_strdup_printf("%s (%s)", letters, heading) : g_strdup(letters);
  char *message = import->book->tables->len > 1 && !import->book->separator
                      ? g_strdup_printf(_("Sheet “%s”, row %d, column %s: %s"), table->name,
                                        row + 1, place, cause)
                      : g_strdup_printf(_("Row %d, column %s: %s"), row + 1, place, cause);
  FpBadCell bad = {table, row, column, shorten(message)};
  g_array_append_val(import->bad_cells, bad);
}

void fp_grid_bad_cell(FpImport *import, const FpGrid *grid, int row, const FpColumn *column,
                      const char *cause) {
  int table_row, table_column;
  fp_grid_locate(grid, row, column, &table_row, &table_column);
  fp_bad_cell(import, grid->table, table_row, table_column, column->title, cause);
}
