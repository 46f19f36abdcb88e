/* Takes a heading such as "Saw (min/pc)" apart into its title and its unit. */
#include "fp-steps.h"

/* "min", "min/pc", "in hours", "h:mm", "kg". FALSE if @text is no unit at all. */
static gboolean read_unit(FpColumn *column, const char *text) {
  g_autofree char *lower = g_utf8_strdown(text, -1);
  g_strstrip(lower);
  if (g_regex_match_simple("^\\[?(h+\\]?:mm(:ss)?|m+\\]?:ss)$", lower, 0, 0)) {
    column->minutes_seconds = !strchr(lower, 'h');
    return TRUE;
  }
  if (fp_words_is(lower, FP_WORD_OTHER_UNIT))
    return column->other_unit = TRUE;
  g_auto(GStrv) words = g_strsplit_set(lower, " /,", 6);
  for (char **word = words; *word; word++) {
    if (column->unit && **word && fp_words_is(*word, FP_WORD_PIECE))
      column->per_piece = TRUE;
    if (!column->unit)
      column->unit = fp_parse_unit_word(*word, -1);
    if (!column->unit && word - words >= 1)
      break;
  }
  return column->unit != 0 || fp_words_contain(lower, FP_WORD_PIECE);
}

static gboolean cut_bracketed_unit(FpColumn *column, char *title) {
  static const char *const brackets[][2] = {{"(", ")"}, {"[", "]"}, {"（", "）"}};
  for (gsize i = 0; i < G_N_ELEMENTS(brackets); i++) {
    char *open = g_strrstr(title, brackets[i][0]);
    if (!open || !g_str_has_suffix(title, brackets[i][1]))
      continue;
    const char *inside = open + strlen(brackets[i][0]);
    g_autofree char *unit = g_strndup(inside, strlen(inside) - strlen(brackets[i][1]));
    /* "Line (D)" has a letter, not a unit. */
    if (!(strlen(unit) == 1 && g_ascii_isupper(*unit) && *unit != 'H') && read_unit(column, unit)) {
      *open = '\0';
      return TRUE;
    }
  }
  return FALSE;
}

/* "saw_min", "Saw in h", "Saw min/pc". Of single letters only h and s count. */
static void cut_trailing_unit(FpColumn *column, char *title) {
  char *cut = title + strlen(title);
  while (cut > title && !strchr(" _", *cut ? *cut : 'x'))
    cut--;
  if (cut == title)
    return;
  gsize length = strcspn(cut + 1, "/");
  if ((length > 1 || cut[1] == 'h' || cut[1] == 's') &&
      fp_parse_unit_word(cut + 1, (gssize)length) &&
      fp_parse_unit_word(cut + 1, (gssize)length) != FP_DAY && read_unit(column, cut + 1)) {
    *cut = '\0';
    if (g_str_has_suffix(title, " in") || g_str_has_suffix(title, " en"))
      title[strlen(title) - 3] = '\0';
  }
}

/* "Pcs/hr", and "Min per 100 pcs". */
static void read_rate(FpColumn *column) {
  g_autofree char *lower = g_utf8_strdown(column->heading, -1);
  g_auto(GStrv) words = g_regex_split_simple("\\s*/\\s*|\\s+(?:per|pro|je)\\s+", lower, 0, 0);
  if (g_strv_length(words) != 2 || column->other_unit)
    return;

  const char *before = strrchr(words[0], ' ') ? strrchr(words[0], ' ') + 1 : words[0];
  char *rest;
  double pieces = g_ascii_strtod(words[1], &rest);
  FpTime unit_after = fp_parse_unit_word(words[1], -1);
  gboolean counts = fp_words_is(before, FP_WORD_PIECE) || fp_words_is(before, FP_WORD_QUANTITY);
  if (counts && unit_after) {
    column->is_rate = TRUE;
    column->unit = unit_after;
  } else if (pieces >= 1 && fp_words_is(g_strdelimit(rest, ")]", ' '), FP_WORD_PIECE)) {
    column->pieces = pieces;
    column->unit = column->unit ? column->unit : fp_parse_unit_word(before, -1);
  } else {
    return;
  }

  column->per_piece = TRUE;
  if (column->word != FP_WORD_PROCESS && column->word != FP_WORD_CHANGEOVER)
    column->word = FP_WORD_TIME;
}

void fp_column_set_heading(FpColumn *column, const char *heading) {
  column->heading = g_strdelimit(g_strdup(heading), "\n", ' ');
  column->title = g_strdup(column->heading);
  if (strlen(heading) < 200 && !cut_bracketed_unit(column, column->title))
    cut_trailing_unit(column, column->title);
  g_strstrip(column->title);
  if (g_str_has_suffix(column->title, ":") || g_str_has_suffix(column->title, ","))
    column->title[strlen(column->title) - 1] = '\0';
  column->word = fp_words_classify(column->title);
  column->per_piece |= fp_words_contain(column->heading, FP_WORD_PIECE);
  /* A column headed "Hours" is in hours. */
  if (!column->unit && column->word == FP_WORD_TIME)
    column->unit = fp_parse_unit_word(column->title, -1);
  if (strlen(heading) < 200)
    read_rate(column);
}
