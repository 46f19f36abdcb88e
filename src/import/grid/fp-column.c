#include "fp-column.h"

/* In bytes. A longer text is a sentence, and is not searched for a unit at its end or a rate. */
#define LONGEST_HEADING 199
#define MOST_WORDS_OF_UNIT 6

/* The unit is one of the first two words, and a word for pieces may follow it. */
static void read_words_of_unit(FpTimeUnit *unit, const char *text) {
  g_auto(GStrv) words = g_strsplit_set(text, " /,", MOST_WORDS_OF_UNIT);
  for (int i = 0; words[i] && (unit->length || i < 2); i++) {
    if (!unit->length)
      unit->length = fp_parse_unit_word(words[i], -1);
    else if (*words[i] && fp_words_is(words[i], FP_WORD_PIECE))
      unit->per_piece = TRUE;
  }
}

/* "min", "min/pc", "in hours", "h:mm", "kg". FALSE if @text is no unit at all. */
static gboolean read_unit(FpColumn *column, const char *text) {
  g_autofree char *lower = g_utf8_strdown(text, -1);
  g_strstrip(lower);
  gboolean is_clock_format = g_regex_match_simple("^\\[?(h+\\]?:mm(:ss)?|m+\\]?:ss)$", lower, 0, 0);
  if (is_clock_format) {
    column->minutes_seconds = !strchr(lower, 'h');
    return TRUE;
  }
  if (fp_words_is(lower, FP_WORD_OTHER_UNIT)) {
    column->other_unit = TRUE;
    return TRUE;
  }

  read_words_of_unit(&column->unit, lower);
  return column->unit.length != 0 || fp_words_contain(lower, FP_WORD_PIECE);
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
    gboolean is_letter = strlen(unit) == 1 && g_ascii_isupper(*unit) && *unit != 'H';
    if (!is_letter && read_unit(column, unit)) {
      *open = '\0';
      return TRUE;
    }
  }
  return FALSE;
}

/* "saw_min", "Saw in h", "Saw min/pc". Of single letters only h and s count. */
static void cut_trailing_unit(FpColumn *column, char *title) {
  char *cut = title + strlen(title);
  while (cut > title && *cut != ' ' && *cut != '_')
    cut--;
  if (cut == title)
    return;

  const char *word = cut + 1;
  gsize length = strcspn(word, "/");
  if (length <= 1 && *word != 'h' && *word != 's')
    return;
  FpTime unit = fp_parse_unit_word(word, (gssize)length);
  if (!unit || unit == FP_DAY || !read_unit(column, word))
    return;

  *cut = '\0';
  if (g_str_has_suffix(title, " in") || g_str_has_suffix(title, " en"))
    title[strlen(title) - strlen(" in")] = '\0';
}

/* The short words and "second" are too often something else. */
static gboolean may_be_unit_anywhere(const char *word) {
  if (g_str_equal(word, "hrs") || g_str_equal(word, "ore"))
    return TRUE;
  return strlen(word) > 3 && !g_str_equal(word, "second") && g_str_is_ascii(word);
}

static gboolean means_per(const char *word) {
  return g_str_equal(word, "per") || g_str_equal(word, "por") || g_str_equal(word, "pro");
}

/* "Planned hours", "Transit_Days", "EstimatedHours", "Ore di lavoro"; but not "Pieces per hour". */
static void read_unit_among_words(FpColumn *column) {
  g_auto(GStrv) words = fp_words_split_plainly(column->title);
  for (int i = 0; words[i] && !column->unit.length; i++)
    if (may_be_unit_anywhere(words[i]) && !(i > 0 && means_per(words[i - 1])))
      column->unit.length = fp_parse_unit_word(words[i], -1);
}

static void become_time_of_a_piece(FpColumn *column) {
  column->unit.per_piece = TRUE;
  column->other_unit = FALSE;
  if (column->word != FP_WORD_PROCESS && column->word != FP_WORD_CHANGEOVER)
    column->word = FP_WORD_TIME;
}

/* A new array of what stands around each slash or "per" of @heading, in lower case. */
static char **split_at_per(const char *heading) {
  g_autofree char *narrow = g_utf8_normalize(heading, -1, G_NORMALIZE_ALL_COMPOSE);
  g_autofree char *lower = g_utf8_strdown(narrow ? narrow : "", -1);
  g_strdelimit(lower, "()[]", ' ');
  g_strstrip(lower);
  return g_regex_split_simple("\\s*/\\s*|\\s+(?:per|pro|je|por|par)\\s+", lower, 0, 0);
}

static gboolean names_pieces(const char *word) {
  return fp_words_is(word, FP_WORD_PIECE) || fp_words_is(word, FP_WORD_QUANTITY) ||
         g_str_equal(word, "parts");
}

/* "Time/min" and "Saw/min" have times in minutes. Of single letters only h counts. */
static gboolean names_a_speed(const char *before, const char *unit) {
  return (strlen(unit) > 1 || *unit == 'h') && !fp_words_is(before, FP_WORD_TIME) &&
         !fp_words_is(before, FP_WORD_PROCESS);
}

/* "Pcs/hr", "Fill (pcs/h)" and "Min per 100 pcs". Of anything but pieces, such as "m/min", it is
 * only a speed. */
static void read_rate(FpColumn *column) {
  g_auto(GStrv) halves = split_at_per(column->heading);
  if (g_strv_length(halves) != 2)
    return;

  const char *last_space = strrchr(halves[0], ' ');
  const char *before = last_space ? last_space + 1 : halves[0], *after = halves[1];
  FpTime unit_before = fp_parse_unit_word(before, -1), unit_after = fp_parse_unit_word(after, -1);

  char *rest;
  double pieces = g_ascii_strtod(after, &rest);
  gboolean is_per_so_many = pieces >= 1 && !column->other_unit &&
                            (*rest ? fp_words_is(rest, FP_WORD_PIECE) : unit_before != 0);

  FpTimeUnit *unit = &column->unit;
  if (unit_after && names_pieces(before)) {
    unit->is_rate = TRUE;
    unit->length = unit_after;
    become_time_of_a_piece(column);
  } else if (unit_after && names_a_speed(before, after)) {
    column->speed_unit = unit_after;
    column->other_unit = TRUE;
  } else if (unit_before && !unit->length && fp_words_is(after, FP_WORD_PIECE)) {
    unit->length = unit_before;
    become_time_of_a_piece(column);
  } else if (is_per_so_many) {
    unit->pieces = pieces;
    if (!unit->length)
      unit->length = unit_before;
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
  gboolean is_short = strlen(heading) <= LONGEST_HEADING;
  column->heading = g_strdelimit(g_strdup(heading), "\n", ' ');
  column->title = g_strdup(column->heading);

  if (is_short && !cut_bracketed_unit(column, column->title))
    cut_trailing_unit(column, column->title);
  g_strstrip(column->title);
  if (g_str_has_suffix(column->title, ":") || g_str_has_suffix(column->title, ","))
    column->title[strlen(column->title) - 1] = '\0';

  column->word = classify(column->title);
  column->unit.per_piece |= fp_words_contain(column->heading, FP_WORD_PIECE);
  /* A column headed "Hours" is in hours. */
  if (!column->unit.length && column->word == FP_WORD_TIME)
    column->unit.length = fp_parse_unit_word(column->title, -1);
  if (!column->other_unit)
    read_unit_among_words(column);
  if (is_short)
    read_rate(column);
}

void fp_column_clear(FpColumn *column) {
  g_free(column->key);
  g_free(column->heading);
  g_free(column->title);
  g_free(column->former_stage);
}

/* Readings. */

static const FpTime unit_of_reading[FP_N_READINGS] = {
    [FP_READ_SECONDS] = FP_SECOND,    [FP_READ_MINUTES] = FP_MINUTE,
    [FP_READ_HOURS] = FP_HOUR,        [FP_READ_DAYS] = FP_DAY,
    [FP_READ_PER_SECOND] = FP_SECOND, [FP_READ_PER_MINUTE] = FP_MINUTE,
    [FP_READ_PER_HOUR] = FP_HOUR,     [FP_READ_PER_DAY] = FP_DAY};

static gboolean is_rate(FpReading reading) {
  return reading >= FP_READ_PER_SECOND && reading <= FP_READ_PER_DAY;
}

void fp_column_add_reading(FpColumn *column, FpReading reading) {
  column->readings = fp_readings_with(column->readings, reading);
  if (unit_of_reading[reading]) {
    column->unit.length = unit_of_reading[reading];
    column->unit.is_rate = is_rate(reading);
    column->other_unit = FALSE;
  }

  if (is_rate(reading) || reading == FP_READ_PER_PIECE || reading == FP_READ_PER_JOB)
    column->unit.per_piece = reading != FP_READ_PER_JOB;
  if (reading == FP_READ_HOURS_MINUTES || reading == FP_READ_MINUTES_SECONDS)
    column->minutes_seconds = reading == FP_READ_MINUTES_SECONDS;
}

void fp_column_add_readings(FpColumn *column, FpReadings readings) {
  for (FpReading reading = 0; reading < FP_N_READINGS; reading++)
    if (fp_readings_have(readings, reading))
      fp_column_add_reading(column, reading);
}

FpReading fp_column_unit_reading(const FpColumn *column) {
  for (FpReading reading = FP_READ_SECONDS; reading <= FP_READ_PER_DAY; reading++)
    if (unit_of_reading[reading] == column->unit.length && is_rate(reading) == column->unit.is_rate)
      return reading;
  return FP_READ_AS_GUESSED;
}
