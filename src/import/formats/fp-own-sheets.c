#include "fp-own-sheets.h"

#include <glib/gi18n-lib.h>

const FpTable *fp_own_workbook_manifest(const FpBook *book) {
  const FpTable *manifest = fp_book_find_table(book, FP_MANIFEST_SHEET);
  return manifest && g_str_equal(fp_table_cell(manifest, 0, 0), FP_MANIFEST_MARK) ? manifest : NULL;
}

/* A new array of the names, which belong to @manifest. */
static GPtrArray *list_sheets(const FpTable *manifest) {
  GPtrArray *names = g_ptr_array_new();
  for (int row = 0; row < fp_table_n_rows(manifest); row++)
    if (g_str_equal(fp_table_cell(manifest, row, 0), FP_MANIFEST_KEY_SHEET))
      g_ptr_array_add(names, (gpointer)fp_table_cell(manifest, row, 2));
  return names;
}

gboolean fp_own_sheets_has(const FpTable *manifest, const char *sheet) {
  g_autoptr(GPtrArray) names = list_sheets(manifest);
  return g_ptr_array_find_with_equal_func(names, sheet, g_str_equal, NULL);
}

void fp_own_sheets_follow_renames(FpBook *book) {
  const FpTable *manifest = fp_own_workbook_manifest(book);
  g_autoptr(GPtrArray) names = list_sheets(manifest);
  guint end;
  if (!g_ptr_array_find(book->tables, manifest, &end) || end < names->len)
    return;

  /* A sheet that was deleted or moved has shifted others, and then places say nothing. */
  FpTable **tables = (FpTable **)book->tables->pdata + end - names->len;
  for (guint i = 0; i < names->len; i++) {
    const FpTable *named = fp_book_find_table(book, names->pdata[i]);
    if (named && named != tables[i])
      return;
  }

  for (guint i = 0; i < names->len; i++)
    if (!g_str_equal(tables[i]->name, names->pdata[i])) {
      fp_book_remark(book, _("The sheet “%s” was read as “%s”."), tables[i]->name,
                     (const char *)names->pdata[i]);
      fp_set_text(&tables[i]->name, names->pdata[i]);
    }
}
