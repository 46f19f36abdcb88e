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

/* "Planned hours", "Transit_Days", "Est Run Hrs". The short words and "second" are too often
 * something else. */
static void read_unit_among_words(FpColumn *column) {
  g_auto(GStrv) words = fp_words_split(column->title);
  for (char **word = words; *word && !column->unit; word++) {
    gboolean is_clear = (strlen(*word) > 3 && g_ascii_strcasecmp(*word, "second") != 0) ||
                        g_ascii_strcasecmp(*word, "hrs") == 0;
    gboolean is_per =
        word > words && (g_ascii_strcasecmp(word[-1], "per") == 0 || g_str_equal(word[-1], "por") ||
                         g_str_equal(word[-1], "pro"));
    if (is_clear && !is_per && g_str_is_ascii(*word))
      column->unit = fp_parse_unit_word(*word, -1);
  }
}

static void become_time_of_a_piece(FpColumn *column) {
  column->per_piece = TRUE;
  column->other_unit = FALSE;
  if (column->word != FP_WORD_PROCESS && column->word != FP_WORD_CHANGEOVER)
    column->word = FP_WORD_TIME;
}

/* "Pcs/hr", "Fill (pcs/h)" and "Min per 100 pcs". Of anything but pieces, such as "m/min", it is
 * only a speed. */
static void read_rate(FpColumn *column) {
  g_autofree char *narrow = g_utf8_normalize(column->heading, -1, G_NORMALIZE_ALL_COMPOSE);
  g_autofree char *lower = g_utf8_strdown(narrow ? narrow : "", -1);
  g_auto(GStrv) halves = g_regex_split_simple("\\s*/\\s*|\\s+(?:per|pro|je|por|par)\\s+",
                                              g_strstrip(g_strdelimit(lower, "()[]", ' ')), 0, 0);
  if (g_strv_length(halves) != 2)
    return;

  const char *before = strrchr(halves[0], ' ') ? strrchr(halves[0], ' ') + 1 : halves[0];
  char *rest;
  double pieces = g_ascii_strtod(halves[1], &rest);
  FpTime unit_before = fp_parse_unit_word(before, -1),
         unit_after = fp_parse_unit_word(halves[1], -1);
  if (unit_after && (fp_words_is(before, FP_WORD_PIECE) || fp_words_is(before, FP_WORD_QUANTITY) ||
                     g_str_equal(before, "parts"))) {
    column->is_rate = TRUE;
    column->unit = unit_after;
    become_time_of_a_piece(column);
  } else if (unit_after && (strlen(halves[1]) > 1 || *halves[1] == 'h') &&
             !fp_words_is(before, FP_WORD_TIME) && !fp_words_is(before, FP_WORD_PROCESS)) {
    column->speed_unit = unit_after;
    column->other_unit = TRUE;
  } else if (unit_before && !column->unit && fp_words_is(halves[1], FP_WORD_PIECE)) {
    column->unit = unit_before;
    become_time_of_a_piece(column);
  } else if (pieces >= 1 && !column->other_unit &&
             (*rest ? fp_words_is(rest, FP_WORD_PIECE) : unit_before != 0)) {
    column->pieces = pieces;
    column->unit = column->unit ? column->unit : unit_before;
    become_time_of_a_piece(column);
  }
}

/* ERPNext adds the table that a field is from: "Workstation (Operations)". */
static FpWord classify(const char *title) {
  FpWord word = fp_words_classify(title);
  const char *bracket = g_str_has_suffix(title, ")") ? strstr(title, " (") : NULL;
  if (word != FP_WORD_NONE || !bracket || !fp_words_is(bracket, FP_WORD_STEP))
    return word;
  g_autofree char *field = g_strndup(title, bracket - title);
  return fp_words_classify(field);
}

void fp_column_set_heading(FpColumn *column, const char *heading) {
  column->heading = g_strdelimit(g_strdup(heading), "\n", ' ');
  column->title = g_strdup(column->heading);
  if (strlen(heading) < 200 && !cut_bracketed_unit(column, column->title))
    cut_trailing_unit(column, column->title);
  g_strstrip(column->title);
  if (g_str_has_suffix(column->title, ":") || g_str_has_suffix(column->title, ","))
    column->title[strlen(column->title) - 1] = '\0';
  column->word = classify(column->title);
  column->per_piece |= fp_words_contain(column->heading, FP_WORD_PIECE);
  /* A column headed "Hours" is in hours. */
  if (!column->unit && column->word == FP_WORD_TIME)
    column->unit = fp_parse_unit_word(column->title, -1);
  if (!column->other_unit)
    read_unit_among_words(column);
  if (strlen(heading) < 200)
    read_rate(column);
}

void fp_column_set_reading(FpColumn *column, FpReading reading) {
  static const FpTime units[FP_N_READINGS] = {
      [FP_READ_SECONDS] = FP_SECOND, [FP_READ_MINUTES] = FP_MINUTE,
      [FP_READ_HOURS] = FP_HOUR,     [FP_READ_DAYS] = FP_DAY,
      [FP_READ_PER_HOUR] = FP_HOUR,  [FP_READ_PER_MINUTE] = FP_MINUTE};
  column->has_reading = TRUE;
  column->other_unit = FALSE;
  column->unit = units[reading] ? units[reading] : column->unit;
  column->minutes_seconds = reading == FP_READ_MINUTES_SECONDS;
  column->weeks = reading == FP_READ_WEEKS;
  column->is_rate = reading == FP_READ_PER_HOUR || reading == FP_READ_PER_MINUTE;
  column->per_piece |= column->is_rate;
}

void fp_column_clear(FpColumn *column) {
  g_free(column->heading);
  g_free(column->title);
}
