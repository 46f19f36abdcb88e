#include "fp-status-words.h"

#include "fp-values.h"

#define LONGEST_STATUS_CODE 4

/* SAP lists several statuses in one cell, each in capitals: "REL CNF DLV TECO". */
static gboolean says(const char *cell, FpWord word) {
  if (fp_words_is(cell, word))
    return TRUE;

  g_autofree char *capitals = g_ascii_strup(cell, -1);
  g_auto(GStrv) codes = fp_words_split(g_str_equal(capitals, cell) ? cell : "");
  for (char **code = codes; *code; code++)
    if (strlen(*code) <= LONGEST_STATUS_CODE && fp_words_is(*code, word))
      return TRUE;
  return FALSE;
}

static FpStatusWord look_up(const char *cell) {
  /* A code may stand before the word, as in "90 - Completed". */
  const char *word = g_ascii_isdigit(*cell) ? cell + strspn(cell, "0123456789 -:.") : cell;
  static const FpWord words[] = {
      [FP_SAYS_OPEN] = FP_WORD_OPEN,          [FP_SAYS_NOT_STARTED] = FP_WORD_NOT_STARTED,
      [FP_SAYS_RUNNING] = FP_WORD_RUNNING,    [FP_SAYS_PAUSED] = FP_WORD_PAUSED,
      [FP_SAYS_HOLD] = FP_WORD_HOLD,          [FP_SAYS_DONE] = FP_WORD_DONE,
      [FP_SAYS_CANCELLED] = FP_WORD_CANCELLED};
  for (FpStatusWord each = FP_SAYS_CANCELLED; each >= FP_SAYS_OPEN; each--)
    if (says(word, words[each]))
      return each;
  return fp_cell_is_blank(cell) ? FP_SAYS_NOTHING : FP_SAYS_UNKNOWN;
}

FpStatusWord fp_status_word(const FpGrid *grid, const char *cell) {
  gpointer known;
  if (g_hash_table_lookup_extended(grid->mapping->statuses, cell, NULL, &known) ||
      g_hash_table_lookup_extended(grid->statuses, cell, NULL, &known))
    return GPOINTER_TO_INT(known);

  FpStatusWord word = look_up(cell);
  g_hash_table_insert(grid->statuses, (gpointer)cell, GINT_TO_POINTER(word));
  return word;
}

gboolean fp_cell_says_hold(const FpGrid *grid, int row, const FpColumn *column) {
  const char *cell = fp_grid_cell(grid, row, column);
  FpStatusWord word = fp_status_word(grid, cell);
  gboolean is_ticked =
      column->role == FP_ROLE_HOLD && word == FP_SAYS_UNKNOWN && fp_words_is(cell, FP_WORD_YES);
  return word == FP_SAYS_HOLD || is_ticked;
}
