#include "fp-number-format.h"

#include "fp-parse.h"

#include <math.h>

/* No duration in a plan has so many days, and no date in one has fewer since 1900. */
#define DAYS_OF_A_DATE 20000

/* The first section of a format's code, taken apart. */
typedef struct {
  GString *before, *after; /* the literal text on either side of the number */
  GString *pattern;        /* all else, in lower case */
  gboolean is_elapsed, is_money;
} Code;

static void take_brackets(Code *code, const char *inside) {
  char c = g_ascii_tolower(*inside);
  code->is_elapsed |=
      c && strchr("hms", c) && (inside[1] == ']' || g_ascii_tolower(inside[1]) == c);
  /* [$-409] only names a language. */
  code->is_money |= c == '$' && inside[1] != '-';
}

static void split_code(Code *code, const char *at) {
  for (; *at && *at != ';'; at++) {
    GString *literal = strpbrk(code->pattern->str, "0#g") ? code->after : code->before;
    gsize quoted = strcspn(at + 1, *at == '"' ? "\"" : "]");
    if (*at == '"' || *at == '[') {
      if (*at == '"')
        g_string_append_len(literal, at + 1, (gssize)quoted);
      else
        take_brackets(code, at + 1);
      at += quoted + (at[quoted + 1] != '\0');
    } else if (strchr("\\_*", *at) && at[1]) {
      gssize length = g_utf8_next_char(at + 1) - (at + 1);
      g_string_append_len(literal, at + 1, *at == '\\' ? length : 0);
      at += length;
    } else if (*at == '$' || *at == '%' || *at == ' ' || (guchar)*at >= 0x80) {
      g_string_append_c(literal, *at);
    } else {
      g_string_append_c(code->pattern, g_ascii_tolower(*at));
      g_string_append_len(literal, at, *at == '-' && literal == code->before);
    }
  }
}

static const char *unit_id(FpTime length) {
  if (length == FP_SECOND || length == FP_MINUTE)
    return length == FP_SECOND ? "s" : "min";
  if (length == FP_HOUR || length == FP_DAY)
    return length == FP_HOUR ? "h" : "d";
  return NULL;
}

static gboolean has_character(const char *text, gboolean (*is_wanted)(gunichar)) {
  for (; *text; text = g_utf8_next_char(text))
    if (is_wanted(g_utf8_get_char(text)))
      return TRUE;
  return FALSE;
}

static gboolean is_measure_sign(gunichar c) {
  return c == '%' || g_unichar_type(c) == G_UNICODE_CURRENCY_SYMBOL;
}

/* For a number with words @before and @after it. A lone "m" there is more likely metres. */
static FpNumberFormat format_between(char *before, char *after, int zeros, gboolean has_decimals) {
  FpNumberFormat format = {.kind = FP_CELL_NUMBER, .zeros = zeros};
  g_strstrip(after);
  format.unit = g_str_equal(after, "m") ? NULL : unit_id(fp_parse_unit_word(after, -1));
  if (format.unit)
    return format;

  gboolean is_measure = has_character(before, is_measure_sign) ||
                        has_character(after, is_measure_sign) ||
                        has_character(after, g_unichar_isalpha);
  gboolean has_prefix = has_character(before, g_unichar_isalpha);
  if (is_measure || (has_prefix && (has_decimals || strlen(before) >= sizeof format.prefix)))
    format.kind = FP_CELL_MEASURE;
  else if (has_prefix)
    g_strlcpy(format.prefix, g_strchug(before), sizeof format.prefix);
  return format;
}

static FpNumberFormat format_of_parts(const Code *code) {
  const char *pattern = code->pattern->str;
  gboolean has_date = strpbrk(pattern, "ydb") != NULL, has_time = strpbrk(pattern, "hs") != NULL;
  /* "d hh:mm" is a duration: a date would have its month or year too. */
  gboolean counts_days = has_date && !strpbrk(pattern, "yb/.-") && !strstr(pattern, "mmm");
  if (code->is_elapsed || (has_time && (!has_date || counts_days)))
    return (FpNumberFormat){.kind = FP_CELL_DURATION};
  if (has_date || strchr(pattern, 'm'))
    return (FpNumberFormat){.kind = FP_CELL_DATE, .with_time = has_time};
  if (code->is_money)
    return (FpNumberFormat){.kind = FP_CELL_MEASURE};

  const char *digits = pattern + strspn(pattern, "-");
  gsize zeros = strspn(digits, "0");
  return format_between(code->before->str, code->after->str,
                        zeros < 20 && !digits[zeros] ? (int)zeros : 0,
                        strpbrk(pattern, ".,") != NULL);
}

static gboolean is_within(gint64 id, int first, int last) {
  return id >= first && id <= last;
}

/* Those of East Asian and Thai editions are included. */
static FpNumberFormat built_in_format(gint64 id) {
  if (is_within(id, 18, 21) || is_within(id, 32, 35) || is_within(id, 45, 47) ||
      is_within(id, 75, 76) || is_within(id, 78, 80))
    return (FpNumberFormat){.kind = FP_CELL_DURATION};
  if (is_within(id, 14, 22) || is_within(id, 27, 36) || is_within(id, 50, 58) ||
      is_within(id, 71, 81))
    return (FpNumberFormat){.kind = FP_CELL_DATE, .with_time = id == 22 || id == 77};
  if (is_within(id, 5, 10) || id == 42 || id == 44)
    return (FpNumberFormat){.kind = FP_CELL_MEASURE};
  return FP_PLAIN_NUMBER;
}

FpNumberFormat fp_number_format_of(const char *code, gint64 id) {
  if (!code)
    return built_in_format(id);
  /* LibreOffice writes the general format in its user's language. */
  if (g_ascii_strcasecmp(code, "Standard") == 0)
    return FP_PLAIN_NUMBER;

  g_autofree char *valid = g_utf8_make_valid(code, (gssize)MIN(strlen(code), 255));
  g_autoptr(GString) before = g_string_new(NULL);
  g_autoptr(GString) after = g_string_new(NULL);
  g_autoptr(GString) pattern = g_string_new(NULL);
  Code parts = {.before = before, .after = after, .pattern = pattern};
  split_code(&parts, valid);
  return format_of_parts(&parts);
}

FpNumberFormat fp_number_format_guess(double number, const char *shown) {
  gsize start = strcspn(shown, "0123456789"), end = strlen(shown);
  while (end > start && !g_ascii_isdigit(shown[end - 1]))
    end--;
  gsize n_digits = strspn(shown + start, "0123456789");
  if (n_digits == 0 || (start == 0 && !shown[end] && shown[0] != '0'))
    return FP_PLAIN_NUMBER;

  g_autofree char *before = g_utf8_make_valid(shown, (gssize)start);
  g_autofree char *after = g_utf8_make_valid(shown + end, -1);
  gboolean is_whole =
      start + n_digits == end && n_digits < 20 && g_ascii_strtod(shown + start, NULL) == number;
  return format_between(before, after, is_whole ? (int)n_digits : 0, !is_whole);
}

static gboolean set_plain_number(FpTable *table, gint64 row, gint64 column,
                                 const FpSheetNumber *number, GError **error) {
  const FpNumberFormat *format = &number->format;
  char digits[G_ASCII_DTOSTR_BUF_SIZE], text[G_ASCII_DTOSTR_BUF_SIZE + 32];
  gboolean is_whole =
      number->value == floor(number->value) && number->value >= 0 && number->value < 1e15;
  if (is_whole)
    g_snprintf(digits, sizeof digits, "%0*" G_GINT64_FORMAT, format->zeros, (gint64)number->value);
  else
    g_ascii_formatd(digits, sizeof digits, "%.15g", number->value);

  if (format->unit || (*format->prefix && is_whole)) {
    g_snprintf(text, sizeof text, "%s%s %s", format->prefix, digits,
               format->unit ? format->unit : "");
    return fp_table_set(table, row, column, format->unit ? FP_CELL_NUMBER : FP_CELL_TEXT, text, -1,
                        error);
  }
  gboolean is_suspect = number->by_formula && number->value == 0 && format->kind == FP_CELL_NUMBER;
  return fp_table_set(table, row, column, is_suspect ? FP_CELL_FORMULA_ZERO : format->kind, digits,
                      -1, error);
}

gboolean fp_table_set_number(FpTable *table, gint64 row, gint64 column, const FpSheetNumber *number,
                             GError **error) {
  const FpNumberFormat *format = &number->format;
  if (!isfinite(number->value))
    return fp_table_set(table, row, column, FP_CELL_TEXT, "#NUM!", -1, error);
  if (format->kind != FP_CELL_DATE && format->kind != FP_CELL_DURATION)
    return set_plain_number(table, row, column, number, error);

  /* The size tells better than the format: no plan is due in 1900, and a date may show only its
   * time. */
  gboolean has_time = format->with_time || format->kind == FP_CELL_DURATION;
  gboolean is_date = format->kind == FP_CELL_DATE ? !has_time || number->value >= 366
                                                  : number->value >= DAYS_OF_A_DATE;
  return fp_table_set_days(table, row, column, is_date ? FP_CELL_DATE : FP_CELL_DURATION,
                           is_date ? number->value - number->epoch : number->value, has_time,
                           error);
}

/* An ISO 8601 duration such as PT36H30M00S. */
static double duration_in_days(const char *text) {
  double days = 0, sign = *text == '-' ? -1 : 1;
  while (*(text += strcspn(text, "0123456789"))) {
    char *unit;
    double number = g_ascii_strtod(text, &unit);
    days += number / (*unit == 'D' ? 1 : *unit == 'H' ? 24 : *unit == 'M' ? 1440 : 86400);
    text = unit;
  }
  return sign * days;
}

gboolean fp_table_set_iso(FpTable *table, gint64 row, gint64 column, const char *text,
                          gboolean with_time, GError **error) {
  /* A time without a date stands on the day before the spreadsheet's first. */
  static const char no_day[] = "1899-12-3";
  const char *clock =
      g_str_has_prefix(text, no_day) && strchr(text, 'T') ? strchr(text, 'T') + 1 : text;
  FpMoment moment;
  double span;
  if (text[*text == '-'] == 'P')
    return fp_table_set_days(table, row, column, FP_CELL_DURATION, duration_in_days(text), TRUE,
                             error);
  if (strchr(clock, ':') && fp_parse_span(clock, 1, '.', &span))
    return fp_table_set_days(table, row, column, FP_CELL_DURATION, span / FP_DAY, TRUE, error);
  if (!fp_parse_date(text, FP_DATES_UNKNOWN, &moment))
    return fp_table_set(table, row, column, FP_CELL_TEXT, text, -1, error);

  FpSheetNumber number = {.value = (double)moment.value / FP_DAY + FP_SPREADSHEET_EPOCH,
                          .format = {.kind = FP_CELL_DATE, .with_time = with_time},
                          .epoch = FP_SPREADSHEET_EPOCH};
  /* Spreadsheets count a 29 February 1900, so a duration that is written as a date is a day off. */
  number.value -= number.value < 61;
  return fp_table_set_number(table, row, column, &number, error);
}
