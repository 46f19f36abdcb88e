/* Finds the date on which a list was printed, as in "Printed 12/01/2027 05:45" above its header. */
#include "fp-propose-steps.h"

#define MOST_TITLE_ROWS 20
#define MOST_TITLE_CELLS 50
#define LONGEST_TITLE 300
/* As in "Tue 12 Jan 2027 at 5:45 AM". */
#define MOST_WORDS_OF_A_DATE 7

static FpDateOrder order_of_dates(const FpGrid *grid) {
  for (int i = 0; i < fp_grid_n_columns(grid); i++)
    if (fp_grid_column(grid, i)->dates != FP_DATES_UNKNOWN)
      return fp_grid_column(grid, i)->dates;
  return fp_mapping_date_order(grid->mapping);
}

/* The longest run of @words from the first on that is a date. */
static FpMoment parse_leading_date(char **words, FpDateOrder order) {
  FpMoment date = {0}, longer;
  g_autoptr(GString) text = g_string_new(NULL);
  for (int i = 0; i < MOST_WORDS_OF_A_DATE && words[i]; i++) {
    if (!*words[i])
      continue;
    g_string_append_printf(text, "%s%s", text->len > 0 ? " " : "", words[i]);
    if (fp_parse_date(text->str, order, &longer))
      date = longer;
  }
  return date;
}

/* Other dates in a title, such as the limits of a filter, have other words before them. */
static FpMoment find_in_title(const char *title, FpDateOrder order) {
  g_auto(GStrv) words = g_strsplit(title, " ", -1);
  g_autoptr(GString) since_a_date = g_string_new(NULL);
  for (char **word = words; *word; word++) {
    FpMoment date = **word ? parse_leading_date(word, order) : (FpMoment){0};
    if (date.kind && fp_words_contain(since_a_date->str, FP_WORD_PRINTED))
      return date;

    if (date.kind)
      g_string_truncate(since_a_date, 0);
    g_string_append_printf(since_a_date, " %s", *word);
  }
  return (FpMoment){0};
}

static FpMoment find_in_titles(const FpGrid *grid, FpDateOrder order) {
  FpMoment date = {0};
  int n_titles = grid->has_header && !grid->transposed ? MIN(grid->header_row, MOST_TITLE_ROWS) : 0;
  for (int row = 0; row < n_titles && !date.kind; row++) {
    g_autoptr(GString) title = g_string_new(NULL);
    for (int i = 0; i < MIN(fp_table_row_length(grid->table, row), MOST_TITLE_CELLS); i++)
      g_string_append_printf(title, " %s", fp_table_cell(grid->table, row, i));
    if (title->len <= LONGEST_TITLE)
      date = find_in_title(title->str, order);
  }
  return date;
}

FpMoment fp_find_printed_date(const FpGrid *grid, FpMoment today) {
  FpMoment date = find_in_titles(grid, order_of_dates(grid));
  if (date.kind || !today.kind)
    return date;

  FpMoment day_first = find_in_titles(grid, FP_DATES_DAY_FIRST);
  FpMoment month_first = find_in_titles(grid, FP_DATES_MONTH_FIRST);
  gboolean is_nearer = ABS(day_first.value - today.value) <= ABS(month_first.value - today.value);
  return is_nearer ? day_first : month_first;
}
