#include "fp-import.h"

#include "fp-file.h"
#include "fp-plan-file.h"
#include "fp-source.h"
#include "fp-steps.h"

static void bad_cell_clear(gpointer data) {
  g_free(((FpBadCell *)data)->message);
}

static FpImport *import_new(const FpImportOptions *options) {
  FpImport *import = g_new(FpImport, 1);
  *import = (FpImport){.options = fp_import_options_copy(options),
                       .notes = g_ptr_array_new_with_free_func(g_free),
                       .bad_cells = g_array_new(FALSE, FALSE, sizeof(FpBadCell))};
  g_array_set_clear_func(import->bad_cells, bad_cell_clear);
  return import;
}

void fp_import_free(FpImport *import) {
  fp_import_options_free(import->options);
  g_clear_pointer(&import->grid, fp_grid_free);
  g_clear_pointer(&import->book, fp_book_free);
  g_ptr_array_unref(import->notes);
  g_array_unref(import->bad_cells);
  g_clear_pointer(&import->plan, fp_plan_unref);
  g_clear_error(&import->error);
  g_free(import);
}

/* A sheet of the wanted kind beats all others; then its name counts, then its numbers. */
static gint64 sheet_score(const FpTable *table, FpImportKind kind) {
  gint64 numbers = 0;
  for (int row = 0; row < MIN(fp_table_n_rows(table), 200); row++)
    for (int column = 0; column < MIN(fp_table_row_length(table, row), 200); column++)
      numbers += fp_value_kind(fp_table_cell(table, row, column)) == FP_VALUE_NUMBER;
  if (table->n_columns == 0)
    return -1;
  gint64 rank = 4 * (fp_table_guess_kind(table) == kind) + 2 * !table->hidden +
                (numbers > 0 && fp_words_is(table->name, FP_WORD_NAME));
  return rank * 100000 + numbers;
}

static const FpTable *choose_sheet(FpImport *import, GError **error) {
  const FpBook *book = import->book;
  const char *wanted = import->options->sheet;
  const FpTable *chosen = wanted ? fp_book_find_table(book, wanted) : NULL;
  guint64 number;
  if (wanted && !chosen &&
      g_ascii_string_to_unsigned(wanted, 10, 1, book->tables->len, &number, NULL))
    chosen = book->tables->pdata[number - 1];
  if (wanted && !chosen)
    g_set_error(error, FP_IMPORT_ERROR, FP_IMPORT_ERROR_LAYOUT, _("There is no sheet “%s”."),
                wanted);
  gint64 most = -1;
  /* Of the instances in a text file, the first is as good as any. */
  for (guint i = 0; !wanted && i < (book->separator ? 1 : book->tables->len); i++) {
    gint64 score = sheet_score(book->tables->pdata[i], import->options->kind);
    if (!chosen || score > most) {
      most = score;
      chosen = book->tables->pdata[i];
    }
  }
  if (!wanted && book->separator && book->tables->len > 1)
    fp_note(import, _("The file holds %u instances; the first was read."), book->tables->len);
  return chosen;
}

static gboolean read_line_table(FpImport *import, FpGrid *grid, FpImportKind kind, FpPlan *plan,
                                GError **error) {
  return (kind == FP_IMPORT_MACHINES ? fp_machines_read : fp_changeovers_read)(import, grid, plan,
                                                                               error);
}

static gboolean read_other_sheets(FpImport *import, FpPlan *plan, GError **error) {
  for (guint i = 0; !import->book->separator && i < import->book->tables->len; i++) {
    const FpTable *table = import->book->tables->pdata[i];
    if (table == import->grid->table || table->n_columns == 0)
      continue;
    FpImportKind kind = fp_table_guess_kind(table);
    if (kind == FP_IMPORT_JOBS) {
      fp_note(import, _("The jobs are from the sheet “%s”; the sheet “%s” was not read."),
              import->grid->table->name, table->name);
      continue;
    }
    fp_note(import,
            kind == FP_IMPORT_MACHINES ? _("The machines are from the sheet “%s”.")
                                       : _("The changeovers are from the sheet “%s”."),
            table->name);
    g_autoptr(FpGrid) grid = fp_grid_find(import, table);
    if (!read_line_table(import, grid, kind, plan, error))
      return FALSE;
  }
  return TRUE;
}

static FpPlan *read_jobs(FpImport *import, const FpPlan *base, GError **error) {
  if (fp_grid_n_columns(import->grid) > 0)
    fp_layout_decide(import);
  if (!fp_columns_assign_roles(import, error))
    return NULL;
  g_autoptr(FpPlan) fresh = fp_jobs_read(
      import, import->options->unit >= 0 ? (FpUnit)import->options->unit : base->unit, error);
  g_autoptr(FpPlan) plan = fresh ? fp_merge_jobs(import, base, fresh, error) : NULL;
  if (plan && fp_plan_n_jobs(fresh) == 0 &&
      (import->bad_cells->len == 0 || import->options->skip_bad_rows)) {
    g_set_error_literal(error, FP_IMPORT_ERROR, FP_IMPORT_ERROR_LAYOUT,
                        _("The table is empty: it has no rows with jobs and times."));
    return NULL;
  }
  return plan && read_other_sheets(import, plan, error) ? g_steal_pointer(&plan) : NULL;
}

static FpPlan *adopt_whole_plan(FpImport *import, FpPlan *whole, const FpPlan *base,
                                GError **error) {
  if (!whole || !import->options->append)
    return whole;
  g_autoptr(FpPlan) fresh = whole;
  return fp_merge_jobs(import, base, fresh, error);
}

static FpPlan *read_plan(FpImport *import, GBytes *bytes, const FpPlan *base, GError **error) {
  const FpImportOptions *options = import->options;
  import->whole_plan = options->kind == FP_IMPORT_JOBS && fp_plan_sniff(bytes);
  if (import->whole_plan)
    return adopt_whole_plan(import, fp_plan_deserialize(bytes, error), base, error);
  const FpBook *book = import->book = fp_source_read(bytes, options->encoding, error);
  if (!book)
    return NULL;
  if (book->encoding && !options->encoding && !g_str_has_prefix(book->encoding, "UTF-"))
    fp_note(import, _("The text was read as %s. If names look wrong, choose another encoding."),
            book->encoding);
  if (book->remark)
    fp_note(import, "%s", book->remark);
  import->whole_plan = options->kind == FP_IMPORT_JOBS && fp_own_workbook_manifest(book);
  if (import->whole_plan)
    return adopt_whole_plan(import, fp_own_workbook_read(import, error), base, error);

  const FpTable *table = choose_sheet(import, error);
  if (!table)
    return NULL;
  import->grid = fp_grid_find(import, table);
  if (options->kind == FP_IMPORT_JOBS)
    return read_jobs(import, base, error);
  g_autoptr(FpPlan) plan = fp_plan_copy(base);
  return read_line_table(import, import->grid, options->kind, plan, error) ? g_steal_pointer(&plan)
                                                                           : NULL;
}

static void settle_bad_cells(FpImport *import) {
  guint count = import->bad_cells->len;
  if (count == 0 || import->error)
    return;
  GString *list = g_string_new(NULL);
  for (guint i = 0; i < count; i++) {
    const char *message = g_array_index(import->bad_cells, FpBadCell, i).message;
    if (import->options->skip_bad_rows)
      fp_note(import, _("Left out: %s"), message);
    g_string_append_printf(list, "%s%s", count > 1 ? "\n" : "", message);
  }
  if (!import->options->skip_bad_rows) {
    g_clear_pointer(&import->plan, fp_plan_unref);
    g_set_error_literal(&import->error, FP_IMPORT_ERROR, FP_IMPORT_ERROR_CELLS, list->str);
  }
  g_string_free(list, TRUE);
}

FpImport *fp_import_bytes(GBytes *bytes, const FpImportOptions *options, const FpPlan *base) {
  FpImport *import = import_new(options);
  import->plan = read_plan(import, bytes, base, &import->error);
  settle_bad_cells(import);
  return import;
}

FpImport *fp_import_file(const char *path, const FpImportOptions *options, const FpPlan *base) {
  GError *error = NULL;
  g_autoptr(GBytes) bytes = fp_file_read(path, &error);
  FpImport *import = bytes ? fp_import_bytes(bytes, options, base) : import_new(options);
  g_autofree char *name = g_filename_display_name(path);
  if (bytes)
    g_prefix_error(&import->error, "%s: ", name);
  else
    import->error = error;
  return import;
}

FpBook *fp_import_split(const char *text, char separator, GError **error) {
  g_autoptr(FpBook) book = fp_book_new();
  return fp_delimited_read(book, text, strlen(text), separator, error) ? g_steal_pointer(&book)
                                                                       : NULL;
}
