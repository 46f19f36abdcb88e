/* The options that go into an import, and the notes and bad cells that come out. */
#include "fp-steps.h"

/* A file with more is wrong as a whole, and listing them would take gigabytes. */
#define MAX_BAD_CELLS 20000
#define LONGEST_MESSAGE 400

const char *const fp_role_ids[] = {
    "ignore",    "name",   "stage",   "quantity",    "family",    "release",     "due",
    "priority",  "extra",  "machine", "step",        "position",  "pinned",      "setup",
    "wait",      "after",  "part",    "alternative", "parent",    "unit",        "base",
    "completed", "status", "started", "finished",    "remaining", "pieces-left", NULL};
const char *const fp_reading_ids[] = {"auto",  "s",     "min",     "h",    "d", "h:min",
                                      "min:s", "per-h", "per-min", "week", NULL};
const FpSwitchNames fp_switches[] = {{"hidden", {"skip", "read"}},
                                     {"totals", {"skip", "read"}},
                                     {"closed", {"skip", "read"}},
                                     {"repeats", {"once", "add"}},
                                     {"priority", {"high-first", "low-first"}}};
const char *const fp_layout_ids[] = {"auto", "rows", "columns", "operations", NULL};

FpImportOptions *fp_import_options_new(FpImportKind kind) {
  FpImportOptions *options = g_new(FpImportOptions, 1);
  *options = (FpImportOptions){
      .kind = kind,
      .unit = -1,
      .roles = g_hash_table_new_full(g_str_hash, g_str_equal, g_free, NULL),
      .readings = g_hash_table_new_full(g_str_hash, g_str_equal, g_free, NULL),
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
  g_hash_table_foreach(options->readings, copy_role, copy->readings = empty.readings);
  g_hash_table_foreach(options->corrections, copy_correction,
                       copy->corrections = empty.corrections);
  return copy;
}

void fp_import_options_free(FpImportOptions *options) {
  g_free(options->encoding);
  g_free(options->sheet);
  g_hash_table_unref(options->roles);
  g_hash_table_unref(options->readings);
  g_hash_table_unref(options->corrections);
  g_free(options);
}

void fp_import_options_set_role(FpImportOptions *options, const char *column, FpRole role) {
  g_hash_table_insert(options->roles, g_strdup(column), GINT_TO_POINTER(role));
}

static gboolean take_column(FpImportOptions *options, const char *assignment) {
  const char *sign = strrchr(assignment, '=');
  if (!sign)
    return FALSE;

  g_autofree char *column = g_strndup(assignment, sign - assignment);
  int role = fp_id_index(fp_role_ids, sign + 1), reading = fp_id_index(fp_reading_ids, sign + 1);
  if (role >= 0)
    fp_import_options_set_role(options, column, role);
  else if (reading == FP_READ_AS_GUESSED)
    g_hash_table_remove(options->readings, column);
  else if (reading > 0)
    g_hash_table_insert(options->readings, g_steal_pointer(&column), GINT_TO_POINTER(reading));
  return role >= 0 || reading >= 0;
}

static gboolean take_day_length(FpImportOptions *options, const char *text) {
  FpTime length;
  if (!fp_parse_duration(text, FP_UNIT_HOURS, &length, NULL) || length == 0 || length > FP_DAY)
    return FALSE;
  options->day_length = length;
  return TRUE;
}

gboolean fp_import_options_take(FpImportOptions *options, const char *flag, const char *value) {
  if (g_str_equal(flag, "column"))
    return take_column(options, value);
  if (g_str_equal(flag, "times"))
    options->per_piece = g_str_equal(value, "per-piece") ? FP_CHOICE_YES : FP_CHOICE_NO;
  if (g_str_equal(flag, "unit"))
    options->unit = fp_id_index(fp_unit_ids, value);
  if (g_str_equal(flag, "times") || g_str_equal(flag, "unit"))
    return TRUE;
  if (g_str_equal(flag, "day-length"))
    return take_day_length(options, value);

  for (int i = 0; i < FP_N_SWITCHES; i++)
    for (int choice = 0; choice < 2; choice++)
      if (g_str_equal(flag, fp_switches[i].flag) &&
          g_str_equal(value, fp_switches[i].values[choice])) {
        options->switches[i] = choice == 0 ? FP_CHOICE_YES : FP_CHOICE_NO;
        return TRUE;
      }
  return FALSE;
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
