#include "fp-values.h"

#include "fp-parse.h"
#include "fp-words.h"

/* In bytes. Looking up every longer text would take time for nothing. */
#define LONGEST_WORD_FOR_NOTHING 15

gboolean fp_cell_is_span(const char *cell) {
  double span;
  return fp_parse_span(cell, 1, FP_DECIMAL_ANY, &span);
}

gboolean fp_cell_is_bare_number(const char *cell) {
  double number;
  return fp_parse_number(cell, FP_DECIMAL_ANY, &number);
}

static gboolean stands_for_nothing(const char *cell) {
  if (fp_cell_has_only(cell, "-") || g_str_equal(cell, "–") || g_str_equal(cell, "—"))
    return TRUE;
  return strlen(cell) <= LONGEST_WORD_FOR_NOTHING && fp_words_is(cell, FP_WORD_NOTHING);
}

static gboolean is_date(const char *cell) {
  FpMoment moment;
  return fp_parse_date(cell, FP_DATES_DAY_FIRST, &moment) ||
         fp_parse_date(cell, FP_DATES_MONTH_FIRST, &moment);
}

FpValueKind fp_value_kind(const char *cell) {
  if (!*cell)
    return FP_VALUE_EMPTY;
  /* An error stands where a value was meant to, and must not pass for an empty cell. */
  if (fp_cell_is_span(cell) || fp_cell_is_error(cell))
    return FP_VALUE_NUMBER;
  if (fp_cell_has_digits(cell))
    return is_date(cell) ? FP_VALUE_DATE : FP_VALUE_TEXT;
  return stands_for_nothing(cell) ? FP_VALUE_EMPTY : FP_VALUE_TEXT;
}

int fp_row_n_filled(const FpTable *table, int row) {
  int count = 0;
  for (int column = 0; column < fp_table_row_length(table, row); column++)
    count += *fp_table_cell(table, row, column) != '\0';
  return count;
}

char *fp_spelling_key(const char *name) {
  gboolean is_ascii = g_str_is_ascii(name);
  g_autofree char *folded = is_ascii ? NULL : g_utf8_casefold(name, -1);
  char *key = is_ascii ? g_ascii_strdown(name, -1) : g_utf8_normalize(folded, -1, G_NORMALIZE_ALL);
  if (g_str_has_suffix(key, "."))
    key[strlen(key) - 1] = '\0';
  return key;
}
