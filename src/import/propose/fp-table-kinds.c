#include "fp-table-kinds.h"

#include "fp-parse.h"
#include "fp-words.h"

/* Such tables are narrow, unless they are a matrix, and have few titles. */
#define MOST_COLUMNS 8
#define HEADER_ROWS 10
#define MOST_FAMILIES 2000

/* How many cells of a row have such a heading. */
typedef struct {
  int from, to, stages, counts, names;
  int telling; /* any but those for a changeover time and for remarks */
} Headings;

static Headings headings_in(const FpTable *table, int row) {
  Headings found = {0};
  for (int column = 0; column < table->n_columns; column++) {
    const char *cell = fp_table_cell(table, row, column);
    FpWord word = fp_words_classify(cell);
    found.telling += *cell && word != FP_WORD_CHANGEOVER && word != FP_WORD_OTHER;
    found.from += fp_words_is(cell, FP_WORD_FROM);
    found.to += fp_words_is(cell, FP_WORD_TO);
    found.stages += fp_word_is_place(word);
    found.names += fp_word_is_job_or_part(word);
    found.counts += word == FP_WORD_COUNT || word == FP_WORD_QUANTITY;
  }
  return found;
}

static int rows_to_search(const FpTable *table) {
  return table->n_columns <= MOST_COLUMNS ? MIN(fp_table_n_rows(table), HEADER_ROWS) : 0;
}

/* From, to, and at most a stage and a time. Only the first row that is long enough can be the
 * header. */
static gboolean lists_changeovers(const FpTable *table) {
  for (int row = 0; row < rows_to_search(table); row++) {
    Headings found = headings_in(table, row);
    if (found.from && found.to)
      return found.telling <= 4;
    if (found.telling >= 3)
      break;
  }
  return FALSE;
}

static gboolean has_no_time(const char *cell) {
  double time;
  if (fp_parse_span(cell, 1, FP_DECIMAL_ANY, &time))
    return time == 0;
  return !fp_cell_is_error(cell);
}

/* The rows have the names of the columns, in the same sequence, and nothing on the diagonal. */
static gboolean is_a_matrix(const FpTable *table) {
  /* A title does not reach into the third column. */
  int top = 0;
  while (top < MIN(fp_table_n_rows(table), HEADER_ROWS) && !*fp_table_cell(table, top, 2))
    top++;

  int size = 0;
  while (size < MOST_FAMILIES && *fp_table_cell(table, top, size + 1)) {
    size++;
    if (!has_no_time(fp_table_cell(table, top + size, size)) ||
        !fp_names_match(fp_table_cell(table, top, size), fp_table_cell(table, top + size, 0)))
      return FALSE;
  }
  return size >= 2 && !*fp_table_cell(table, top + size + 1, 0);
}

gboolean fp_table_holds_changeovers(const FpTable *table) {
  return lists_changeovers(table) || is_a_matrix(table);
}

static gboolean heads_machines(const FpTable *table, int row) {
  Headings found = headings_in(table, row);
  gboolean has_two_columns = found.telling == 2;
  if (fp_words_is(table->name, FP_WORD_MACHINE))
    return has_two_columns || (found.stages > 0 && found.counts == 1 && found.names == 0);
  return has_two_columns && found.stages + found.counts == 2;
}

FpImportKind fp_table_guess_kind(const FpTable *table) {
  if (fp_words_contain(table->name, FP_WORD_CHANGEOVER) || fp_table_holds_changeovers(table))
    return FP_IMPORT_CHANGEOVERS;
  for (int row = 0; row < rows_to_search(table); row++)
    if (heads_machines(table, row))
      return FP_IMPORT_MACHINES;
  return FP_IMPORT_JOBS;
}
