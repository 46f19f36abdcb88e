#include "fp-table.h"

#include "fp-format.h"

#include <glib/gi18n-lib.h>
#include <math.h>

G_DEFINE_QUARK(FpImportError, fp_import_error)

/* Room for the largest plan with jobs as columns, or with one row an operation. */
#define MAX_COLUMNS (FP_MAX_JOBS + 100)
#define MAX_ROWS (FP_MAX_JOBS * FP_MAX_STAGES + 1000)
#define WIDEST_SHEET 16384
#define MAX_MERGES 200000
#define MAX_CELLS (4 * (gsize)MAX_ROWS)
#define MAX_DAYS 3e6     /* beyond the year 9999 */
#define LONGEST_ERROR 19 /* bytes of one such as #DIV/0!, in any language */

gboolean fp_fail_encrypted(GError **error) {
  return fp_import_fail(
      error, FP_IMPORT_ERROR_ENCRYPTED,
      _("The workbook is encrypted. Open it with its password, and save a copy without one."));
}

gboolean fp_fail_damaged(GError **error, const char *cause) {
  return fp_import_fail(error, FP_IMPORT_ERROR_FORMAT, _("The workbook is damaged: %s"), cause);
}

gboolean fp_fail_unpacked_size(GError **error, gsize limit) {
  return fp_import_fail(
      error, FP_IMPORT_ERROR_LIMIT,
      _("The workbook is too large: it unpacks to more than the limit of %d MiB."),
      (int)(limit / FP_MEBIBYTE));
}

gboolean fp_fail_binary(GError **error) {
  return fp_import_fail(
      error, FP_IMPORT_ERROR_FORMAT,
      _("This is a binary file, not a table. Import a workbook, a CSV file or a text."));
}

static void table_free(gpointer data) {
  FpTable *table = data;
  g_free(table->name);
  g_array_unref(table->row_starts);
  g_array_unref(table->cells);
  g_byte_array_unref(table->hidden_rows);
  g_byte_array_unref(table->hidden_columns);
  g_array_unref(table->merges);
  g_free(table);
}

FpBook *fp_book_new(void) {
  FpBook *book = g_new0(FpBook, 1);
  book->tables = g_ptr_array_new_with_free_func(table_free);
  book->remarks = g_ptr_array_new_with_free_func(g_free);
  book->text = g_string_new_len("t", 2); /* offset 0 is the empty cell */
  return book;
}

void fp_book_free(FpBook *book) {
  g_ptr_array_unref(book->tables);
  g_string_free(book->text, TRUE);
  g_ptr_array_unref(book->remarks);
  g_free(book->encoding);
  g_free(book);
}

FpTable *fp_book_add_table(FpBook *book, const char *name) {
  FpTable *table = g_new(FpTable, 1);
  *table = (FpTable){.book = book,
                     .name = g_utf8_make_valid(name, -1),
                     .row_starts = g_array_new(FALSE, FALSE, sizeof(guint32)),
                     .cells = g_array_new(FALSE, TRUE, sizeof(guint32)),
                     .hidden_rows = g_byte_array_new(),
                     .hidden_columns = g_byte_array_new(),
                     .merges = g_array_new(FALSE, FALSE, sizeof(FpMerge))};
  g_ptr_array_add(book->tables, table);
  return table;
}

FpTable *fp_book_add_sheet(FpBook *book, const char *name, GError **error) {
  if (book->tables->len < FP_MAX_SHEETS)
    return fp_book_add_table(book, name);
  g_set_error_literal(error, FP_IMPORT_ERROR, FP_IMPORT_ERROR_LIMIT,
                      _("The workbook has more sheets than the limit of 200."));
  return NULL;
}

void fp_book_remark(FpBook *book, const char *format, ...) {
  va_list arguments;
  va_start(arguments, format);
  g_ptr_array_add(book->remarks, g_strdup_vprintf(format, arguments));
  va_end(arguments);
}

const FpTable *fp_book_find_table(const FpBook *book, const char *name) {
  for (guint i = 0; i < book->tables->len; i++)
    if (g_str_equal(((const FpTable *)book->tables->pdata[i])->name, name))
      return book->tables->pdata[i];
  return NULL;
}

/* Controls, the byte-order mark, the space of no width, and the two marks of direction. */
static gboolean is_invisible(gunichar c) {
  return g_unichar_iscntrl(c) || c == 0xfeff || c == 0x200b || c == 0x200e || c == 0x200f;
}

/* Appends @text with odd spaces made plain, invisible characters dropped, and both ends trimmed. */
static void append_clean(GString *out, const char *text, const char *end) {
  gsize start = out->len;
  for (const char *at = text; at < end;) {
    if (g_ascii_isgraph(*at)) {
      g_string_append_c(out, *at);
      at++;
      continue;
    }

    gunichar c = g_utf8_get_char_validated(at, end - at);
    if (!g_unichar_validate(c)) {
      at++;
      continue;
    }

    at = g_utf8_next_char(at);
    if (g_unichar_isspace(c)) {
      gboolean begins_crlf = c == '\r' && at < end && *at == '\n';
      if (out->len > start && !begins_crlf)
        g_string_append_c(out, c == '\n' || c == '\r' ? '\n' : ' ');
    } else if (!is_invisible(c)) {
      g_string_append_unichar(out, c);
    }
  }

  while (out->len > start && g_ascii_isspace(out->str[out->len - 1]))
    g_string_truncate(out, out->len - 1);
}

static gboolean check_room(const FpBook *book, gint64 row, gint64 column, gsize size,
                           GError **error) {
  gsize growth = book->may_be_own ? FP_GROWTH_OF_OWN_FILES : 1;
  if (row < MAX_ROWS && column < MAX_COLUMNS && book->n_cells <= growth * MAX_CELLS &&
      book->text->len + size <= growth * FP_MAX_FILE_SIZE)
    return TRUE;

  g_autofree char *letters = fp_column_letters((int)MIN(column, G_MAXINT - 1));
  return fp_import_fail(
      error, FP_IMPORT_ERROR_LIMIT,
      _("The table is too large at row %d, column %s. The limit is 10,000 jobs and 200 stages."),
      (int)MIN(row + 1, G_MAXINT), letters);
}

static gboolean follows_last_cell(const FpTable *table, int row, gint64 column) {
  return row + 1 >= fp_table_n_rows(table) && column >= fp_table_row_length(table, row);
}

/* Returns the cell's offset in the book's text. */
static guint32 store_text(FpBook *book, FpCellKind kind, const char *text, gsize size) {
  if (size == 0)
    return 0;

  guint32 offset = (guint32)book->text->len;
  g_string_append_c(book->text, (char)kind);
  append_clean(book->text, text, text + size);
  g_string_append_c(book->text, '\0');
  return offset;
}

/* The empty rows and cells before it take memory too, so they count towards the limit. */
static void append_cell(FpTable *table, int row, int column, guint32 offset) {
  while (fp_table_n_rows(table) <= row) {
    g_array_append_val(table->row_starts, table->cells->len);
    table->book->n_cells++;
  }

  guint index = g_array_index(table->row_starts, guint32, row) + (guint)column;
  table->book->n_cells += index + 1 - table->cells->len;
  if (index > table->cells->len)
    g_array_set_size(table->cells, index);
  g_array_append_val(table->cells, offset);
}

gboolean fp_table_set(FpTable *table, gint64 row, gint64 column, FpCellKind kind, const char *text,
                      gssize length, GError **error) {
  gsize size = length < 0 ? strlen(text) : (gsize)length;
  /* A list that reaches so far is refused for its size anyway, and a stray cell does no harm. */
  if (column >= MAX_COLUMNS && (size == 0 || column < WIDEST_SHEET)) {
    table->n_beyond += size > 0;
    return TRUE;
  }
  if (!check_room(table->book, row, column, size, error))
    return FALSE;
  if (row < 0 || !follows_last_cell(table, (int)row, column))
    return fp_fail_damaged(error, _("Its cells are out of order."));

  guint32 offset = store_text(table->book, kind, text, size);
  append_cell(table, (int)row, (int)column, offset);
  gboolean has_text = table->book->text->str[offset + 1] != '\0';
  if (has_text)
    table->n_columns = MAX(table->n_columns, (int)column + 1);
  return TRUE;
}

void fp_table_append_rows(FpTable *table, const FpTable *other) {
  for (int row = 0; row < fp_table_n_rows(other); row++) {
    guint32 start = table->cells->len + g_array_index(other->row_starts, guint32, row);
    g_array_append_val(table->row_starts, start);
  }
  g_array_append_vals(table->cells, other->cells->data, other->cells->len);
  table->n_columns = MAX(table->n_columns, other->n_columns);
}

static char *date_text(FpTime civil, gboolean with_time) {
  FpMomentKind kind = with_time || civil % FP_DAY != 0 ? FP_MOMENT_CLOCK : FP_MOMENT_DAY;
  return fp_format_moment((FpMoment){.kind = kind, .value = civil}, FP_UNIT_MINUTES);
}

static char *duration_text(FpTime time) {
  FpTime size = ABS(time);
  char *text = g_strdup_printf("%s%d:%02d:%02d.%03d", time < 0 ? "-" : "", (int)(size / FP_HOUR),
                               (int)(size / FP_MINUTE % 60), (int)(size / FP_SECOND % 60),
                               (int)(size % FP_SECOND));
  if (size % FP_SECOND == 0)
    *strchr(text, '.') = '\0';
  return text;
}

gboolean fp_table_set_days(FpTable *table, gint64 row, gint64 column, FpCellKind kind, double days,
                           gboolean with_time, GError **error) {
  /* A spreadsheet shows the same for a date that it cannot write. */
  if (isnan(days) || fabs(days) >= MAX_DAYS)
    return fp_table_set(table, row, column, kind, "####", -1, error);

  FpTime time = llround(days * FP_DAY);
  g_autofree char *text = kind == FP_CELL_DATE ? date_text(time, with_time) : duration_text(time);
  return fp_table_set(table, row, column, kind, text, -1, error);
}

void fp_hide(GByteArray *flags, gint64 first, gint64 count) {
  guint before = flags->len;
  guint from = (guint)CLAMP(first, 0, MAX_ROWS);
  guint end = (guint)CLAMP(first + count, from, MAX_ROWS);
  if (end > before) {
    g_byte_array_set_size(flags, end);
    memset(flags->data + before, 0, end - before);
  }
  if (end > from)
    memset(flags->data + from, 1, end - from);
}

/* Merged cells. */

void fp_table_merge(FpTable *table, gint64 column, gint64 first_row, gint64 last_row) {
  if (column < 0 || column >= MAX_COLUMNS || first_row < 0 || last_row <= first_row ||
      first_row >= MAX_ROWS || table->merges->len >= MAX_MERGES)
    return;
  FpMerge merge = {
      .column = (int)column, .first_row = (int)first_row, .last_row = (int)MIN(last_row, MAX_ROWS)};
  g_array_append_val(table->merges, merge);
}

static guint32 *cell_slot(const FpTable *table, int row, int column) {
  return &g_array_index(table->cells, guint32,
                        g_array_index(table->row_starts, guint32, row) + column);
}

/* Makes the rows @lengths long. */
static void lengthen_rows(FpTable *table, const int *lengths) {
  GArray *cells = g_array_new(FALSE, TRUE, sizeof(guint32));
  GArray *starts = g_array_new(FALSE, FALSE, sizeof(guint32));
  for (int row = 0; row < fp_table_n_rows(table); row++) {
    guint32 start = cells->len;
    g_array_append_val(starts, start);
    if (fp_table_row_length(table, row) > 0)
      g_array_append_vals(cells, cell_slot(table, row, 0), fp_table_row_length(table, row));
    g_array_set_size(cells, start + lengths[row]);
  }
  g_array_unref(table->cells);
  g_array_unref(table->row_starts);
  table->cells = cells;
  table->row_starts = starts;
}

/* Keeps the merges that have a value and fit the limits, and works out how long the rows get. */
static void measure_merges(FpTable *table, int *lengths) {
  guint n_kept = 0;
  for (guint i = 0; i < table->merges->len && table->book->n_cells <= MAX_CELLS; i++) {
    FpMerge merge = g_array_index(table->merges, FpMerge, i);
    merge.last_row = MIN(merge.last_row, fp_table_n_rows(table) - 1);
    if (!*fp_table_cell(table, merge.first_row, merge.column))
      continue;

    for (int row = merge.first_row + 1; row <= merge.last_row && table->book->n_cells <= MAX_CELLS;
         row++) {
      table->book->n_cells += 1 + MAX(merge.column - lengths[row], 0);
      lengths[row] = MAX(lengths[row], merge.column + 1);
    }
    if (table->book->n_cells > MAX_CELLS)
      break;

    g_array_index(table->merges, FpMerge, n_kept) = merge;
    n_kept++;
  }
  g_array_set_size(table->merges, n_kept);
}

void fp_table_finish(FpTable *table) {
  if (table->merges->len == 0)
    return;

  g_autofree int *lengths = g_new0(int, fp_table_n_rows(table));
  for (int row = 0; row < fp_table_n_rows(table); row++)
    lengths[row] = fp_table_row_length(table, row);
  measure_merges(table, lengths);
  lengthen_rows(table, lengths);

  for (guint i = 0; i < table->merges->len; i++) {
    FpMerge merge = g_array_index(table->merges, FpMerge, i);
    for (int row = merge.first_row + 1; row <= merge.last_row; row++)
      *cell_slot(table, row, merge.column) = *cell_slot(table, merge.first_row, merge.column);
    table->n_merged += merge.last_row - merge.first_row;
  }
  g_array_set_size(table->merges, 0);
}

gboolean fp_cell_is_error(const char *cell) {
  static const char *const without_a_mark[] = {
      "#N/A", "#NV", "#N/D", "#N/B", "#NA", FP_UNSAVED_FORMULA, NULL};
  /* LibreOffice numbers its own errors from 501. */
  if (*cell != '#' && *cell != '=')
    return g_str_has_prefix(cell, "Err:5");

  gboolean is_too_narrow = strlen(cell) > 2 && !cell[strspn(cell, "#")];
  gboolean is_marked = *cell == '#' && strlen(cell) <= LONGEST_ERROR && !g_ascii_isdigit(cell[1]) &&
                       (g_str_has_suffix(cell, "!") || g_str_has_suffix(cell, "?"));
  return is_too_narrow || is_marked || g_strv_contains(without_a_mark, cell);
}

char *fp_column_letters(int column) {
  GString *letters = g_string_new(NULL);
  for (column++; column > 0; column = (column - 1) / 26)
    g_string_prepend_c(letters, (char)('A' + (column - 1) % 26));
  return g_string_free(letters, FALSE);
}
