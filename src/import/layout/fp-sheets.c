/* Which sheets of a workbook hold the jobs, and the routes of their parts. */
#include "fp-steps.h"

#include "fp-edit.h"
#include "fp-stages.h"

#define HEADER_ROWS 40
#define HEADER_COLUMNS 60

/* What the likeliest header row of a sheet speaks of. */
typedef struct {
  int row;
  const char *key; /* the first heading that could name a job or a part; or NULL */
  gboolean machines, times;
} Header;

static Header header_in_row(const FpTable *table, int row) {
  Header header = {.row = row};
  for (int i = 0; i < MIN(fp_table_row_length(table, row), HEADER_COLUMNS); i++) {
    const char *cell = fp_table_cell(table, row, i);
    FpColumn column = {0};
    fp_column_set_heading(&column, cell);
    if (!header.key && (column.word == FP_WORD_NAME || column.word == FP_WORD_PRODUCT))
      header.key = cell;
    header.machines |= column.word == FP_WORD_MACHINE || column.word == FP_WORD_STAGE;
    header.times |= column.word == FP_WORD_TIME || column.word == FP_WORD_PROCESS ||
                    (column.unit && column.word == FP_WORD_NONE) || column.speed_unit;
    fp_column_clear(&column);
  }
  return header;
}

static int count_filled(const FpTable *table, int row) {
  int count = 0;
  for (int column = 0; column < fp_table_row_length(table, row); column++)
    count += *fp_table_cell(table, row, column) != '\0';
  return count;
}

/* Titles are shorter than the header, so it is the first row that is about as full as the next. */
static Header header_of(const FpTable *table) {
  int row = 0;
  while (row < HEADER_ROWS && (count_filled(table, row) < 2 ||
                               2 * count_filled(table, row) <= count_filled(table, row + 1)))
    row++;
  Header header = header_in_row(table, row);
  if (!header.key && header.machines)
    header.key = fp_table_cell(table, row, 0);
  return header;
}

/* Whether some column of @orders has a value from under the routes' key. */
static gboolean refers_to(const FpTable *orders, const FpTable *routes, const Header *header) {
  g_autoptr(GHashTable) keys = g_hash_table_new_full(g_str_hash, g_str_equal, g_free, NULL);
  int key_column = 0;
  while (fp_table_cell(routes, header->row, key_column) != header->key)
    key_column++;
  for (int row = header->row + 1; row < fp_table_n_rows(routes); row++)
    g_hash_table_add(keys, fp_loose_name(fp_table_cell(routes, row, key_column)));
  g_hash_table_remove(keys, "");

  for (int row = 0; row < MIN(fp_table_n_rows(orders), FP_JUDGED_ROWS); row++)
    for (int column = 0; column < fp_table_row_length(orders, row); column++) {
      g_autofree char *name = fp_loose_name(fp_table_cell(orders, row, column));
      if (g_hash_table_contains(keys, name))
        return TRUE;
    }
  return FALSE;
}

static gboolean may_hold_orders(const FpTable *table) {
  Header header = header_of(table);
  return !table->hidden && header.key && !header.times && !header.machines &&
         fp_table_guess_kind(table) == FP_IMPORT_JOBS;
}

static gboolean is_headed_as_parts(const char *heading) {
  return fp_words_classify(heading) == FP_WORD_PRODUCT;
}

const FpTable *fp_find_routes_sheet(const FpBook *book, const FpTable *orders) {
  if (book->separator || book->tables->len < 2 || !may_hold_orders(orders))
    return NULL;
  for (guint i = 0; i < book->tables->len; i++) {
    const FpTable *table = book->tables->pdata[i];
    Header header = header_of(table);
    gboolean has_routes = table != orders && header.key && header.times &&
                          (header.machines || is_headed_as_parts(header.key));
    if (has_routes && refers_to(orders, table, &header))
      return table;
  }
  return NULL;
}

gboolean fp_sheet_has_routes_of(const FpTable *table, const FpPlan *plan) {
  gboolean has_times = header_of(table).times;
  for (int row = 0; row < MIN(fp_table_n_rows(table), HEADER_ROWS); row++) {
    gboolean names_part = FALSE, names_machine = FALSE;
    for (int i = 0; i < MIN(fp_table_row_length(table, row), HEADER_COLUMNS); i++) {
      names_part |= fp_plan_part_route(plan, fp_table_cell(table, row, i)) != NULL;
      names_machine |= fp_plan_find_place(plan, fp_table_cell(table, row, i)).stage >= 0;
    }
    if (names_part && (names_machine || has_times))
      return TRUE;
  }
  return FALSE;
}

static gboolean is_of_kind(const FpTable *table, FpImportKind kind) {
  Header header = header_of(table);
  return kind == FP_IMPORT_ROUTES ? header.key && header.times : fp_table_guess_kind(table) == kind;
}

/* A sheet of the wanted kind beats all others; then its name counts, then its numbers. */
static gint64 sheet_score(const FpTable *table, FpImportKind kind) {
  gint64 numbers = 0;
  for (int row = 0; row < MIN(fp_table_n_rows(table), 200); row++)
    for (int column = 0; column < MIN(fp_table_row_length(table, row), 200); column++)
      numbers += fp_value_kind(fp_table_cell(table, row, column)) == FP_VALUE_NUMBER;
  if (table->n_columns == 0)
    return -1;
  gint64 rank = 4 * is_of_kind(table, kind) + 2 * !table->hidden +
                (numbers > 0 && fp_words_is(table->name, FP_WORD_NAME));
  return rank * 100000 + numbers;
}

const FpTable *fp_choose_sheet(FpImport *import, GError **error) {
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

  for (guint i = 0; !wanted && import->options->kind == FP_IMPORT_JOBS && i < book->tables->len;
       i++)
    if (fp_find_routes_sheet(book, book->tables->pdata[i]))
      return book->tables->pdata[i];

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
