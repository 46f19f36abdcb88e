#include "fp-table.h"

#include "fp-format.h"

#include <glib/gi18n-lib.h>
#include <math.h>

G_DEFINE_QUARK(FpImportError, fp_import_error)

/* Room for the largest plan with jobs as columns, or with one row an operation. */
#define MAX_COLUMNS (FP_MAX_JOBS + 100)
#define MAX_ROWS (FP_MAX_JOBS * FP_MAX_STAGES + 1000)
#define MAX_CELLS (4 * (gsize)MAX_ROWS)

static void table_free(gpointer data) {
  FpTable *table = data;
  g_free(table->name);
  g_array_unref(table->row_starts);
  g_array_unref(table->cells);
  g_free(table);
}

FpBook *fp_book_new(void) {
  FpBook *book = g_new0(FpBook, 1);
  book->tables = g_ptr_array_new_with_free_func(table_free);
  book->text = g_string_new_len("t", 2); /* offset 0 is the empty cell */
  return book;
}

void fp_book_free(FpBook *book) {
  g_ptr_array_unref(book->tables);
  g_string_free(book->text, TRUE);
  g_free(book->encoding);
  g_free(book);
}

FpTable *fp_book_add_table(FpBook *book, const char *name) {
  FpTable *table = g_new(FpTable, 1);
  *table = (FpTable){.book = book,
                     .name = g_utf8_make_valid(name, -1),
                     .row_starts = g_array_new(FALSE, FALSE, sizeof(guint32)),
                     .cells = g_array_new(FALSE, TRUE, sizeof(guint32))};
  g_ptr_array_add(book->tables, table);
  return table;
}

const FpTable *fp_book_find_table(const FpBook *book, const char *name) {
  for (guint i = 0; i < book->tables->len; i++)
    if (g_str_equal(((const FpTable *)book->tables->pdata[i])->name, name))
      return book->tables->pdata[i];
  return NULL;
}

/* Appends @text with odd spaces made plain, invisible characters dropped, and both ends trimmed. */
static void append_clean(GString *out, const char *text, const char *end) {
  gsize start = out->len;
  for (const char *at = text; at < end;) {
    if (*at > ' ' && *at < 0x7f) {
      g_string_append_c(out, *at++);
      continue;
    }
    gunichar c = g_utf8_get_char_validated(at, end - at);
    gboolean valid = c < 0x110000;
    at = valid ? g_utf8_next_char(at) : at + 1;
    if (c == '\r' && at < end && *at == '\n')
      continue;
    if (valid && g_unichar_isspace(c)) {
      if (out->len > start)
        g_string_append_c(out, c == '\n' || c == '\r' ? '\n' : ' ');
    } else if (valid && !g_unichar_iscntrl(c) && c != 0xfeff && c != 0x200b && c != 0x200e &&
               c != 0x200f) {
      g_string_append_unichar(out, c);
    }
  }
  while (out->len > start && g_ascii_isspace(out->str[out->len - 1]))
    g_string_truncate(out, out->len - 1);
}

gboolean fp_table_set(FpTable *table, gint64 row, gint64 column, FpCellKind kind, const char *text,
                      gssize length, GError **error) {
  FpBook *book = table->book;
  gsize size = length < 0 ? strlen(text) : (gsize)length;
  if (column >= MAX_COLUMNS && size == 0)
    return TRUE;
  if (row >= MAX_ROWS || column >= MAX_COLUMNS || book->n_cells > MAX_CELLS ||
      book->text->len + size > FP_MAX_FILE_SIZE) {
    g_autofree char *letters = fp_column_letters((int)MIN(column, G_MAXINT - 1));
    return fp_import_fail(
        error, FP_IMPORT_ERROR_LIMIT,
        _("The table is too large at row %d, column %s. The limit is 10,000 jobs and 200 stages."),
        (int)MIN(row + 1, G_MAXINT), letters);
  }
  if (row < 0 || row + 1 < fp_table_n_rows(table) || column < fp_table_row_length(table, (int)row))
    return fp_import_fail(error, FP_IMPORT_ERROR_FORMAT, _("The workbook is damaged: %s"),
                          _("Its cells are out of order."));
  for (; fp_table_n_rows(table) <= row; book->n_cells++)
    g_array_append_val(table->row_starts, table->cells->len);

  guint32 offset = 0;
  if (size > 0) {
    offset = (guint32)book->text->len;
    g_string_append_c(book->text, (char)kind);
    append_clean(book->text, text, text + size);
    g_string_append_c(book->text, '\0');
  }
  guint index = g_array_index(table->row_starts, guint32, row) + (guint)column;
  book->n_cells += index + 1 - table->cells->len;
  if (index > table->cells->len)
    g_array_set_size(table->cells, index);
  g_array_append_val(table->cells, offset);
  if (book->text->str[offset + 1])
    table->n_columns = MAX(table->n_columns, (int)column + 1);
  return TRUE;
}

gboolean fp_table_set_days(FpTable *table, gint64 row, gint64 column, FpCellKind kind, double days,
                           gboolean with_time, GError **error) {
  g_autofree char *text = NULL;
  FpTime time = fabs(days) < 3e6 ? llround(days * FP_DAY) : G_MAXINT64, size = ABS(time);
  if (time == G_MAXINT64) {
    text = g_strdup("####");
  } else if (kind == FP_CELL_DATE) {
    text = fp_format_moment(
        (FpMoment){with_time || time % FP_DAY ? FP_MOMENT_CLOCK : FP_MOMENT_DAY, time},
        FP_UNIT_MINUTES);
  } else {
    text = g_strdup_printf("%s%d:%02d:%02d.%03d", time < 0 ? "-" : "", (int)(size / FP_HOUR),
                           (int)(size / FP_MINUTE % 60), (int)(size / FP_SECOND % 60),
                           (int)(size % FP_SECOND));
    if (size % FP_SECOND == 0)
      *strchr(text, '.') = '\0';
  }
  return fp_table_set(table, row, column, kind, text, -1, error);
}

char *fp_column_letters(int column) {
  GString *letters = g_string_new(NULL);
  for (column++; column > 0; column = (column - 1) / 26)
    g_string_prepend_c(letters, (char)('A' + (column - 1) % 26));
  return g_string_free(letters, FALSE);
}
