#include "fp-parse.h"

#include "fp-error.h"

#include <glib/gi18n-lib.h>
#include <locale.h>
#include <math.h>
#include <string.h>

#define FULL_WIDTH 0xfee0 /* from an ASCII character to its full-width form */
#define LONGEST_NUMBER 63 /* bytes, as are the next two */
#define LONGEST_NUMBER_IN_WORDS 31
#define LONGEST_WORD 37
#define MAX_PLAIN_DIGITS 16
#define MAX_INT_DIGITS 9
#define DIGITS_IN_GROUP 3
#define MAX_OFFSET_HOURS 14
#define FIRST_YEAR 1900

/* Pieces of text. Functions called take_… or skip… leave @text after what they have read. */

static void skip(const char **text, const char *characters) {
  *text += strspn(*text, characters);
}

static gboolean take_mark(const char **text, const char *mark) {
  gsize length = strlen(mark);
  if (strncmp(*text, mark, length) != 0)
    return FALSE;
  *text += length;
  return TRUE;
}

/* Returns how many digits there were. */
static int take_digits(const char **text, int *value) {
  int count = 0;
  *value = 0;
  while (count < MAX_INT_DIGITS && g_ascii_isdigit((*text)[count])) {
    *value = *value * 10 + ((*text)[count] - '0');
    count++;
  }
  *text += count;
  return count;
}

typedef struct {
  gint64 value;
  const char *words; /* in lower case, each with a space on both sides */
} Meaning;

/* NULL if none of the @meanings has the @length bytes at @word among its words. */
static const Meaning *look_up(const Meaning *meanings, gsize n_meanings, const char *word,
                              gsize length) {
  if (length == 0 || length > LONGEST_WORD || memchr(word, ' ', length))
    return NULL;

  char padded[LONGEST_WORD + sizeof "  "] = " ";
  for (gsize i = 0; i < length; i++)
    padded[i + 1] = g_ascii_tolower(word[i]);
  padded[length + 1] = ' ';

  for (gsize i = 0; i < n_meanings; i++)
    if (strstr(meanings[i].words, padded))
      return &meanings[i];
  return NULL;
}

/* Thai and Chinese keyboards have digits of their own. NULL unless @text begins with one. */
static char *with_ascii_digits(const char *text) {
  if ((guchar)*text < 0x80 || !g_utf8_validate(text, -1, NULL) ||
      !g_unichar_isdigit(g_utf8_get_char(text)))
    return NULL;

  GString *plain = g_string_new(NULL);
  for (; *text; text = g_utf8_next_char(text)) {
    gunichar letter = g_utf8_get_char(text);
    if (g_unichar_isdigit(letter))
      letter = '0' + g_unichar_digit_value(letter);
    else if (letter > FULL_WIDTH + ' ' && letter <= FULL_WIDTH + '~')
      letter -= FULL_WIDTH;
    g_string_append_unichar(plain, letter);
  }
  return g_string_free(plain, FALSE);
}

/* Numbers. */

/* Most cells of a large table are such, and need none of the work below. */
static gboolean parse_plain_digits(const char *text, double *number) {
  gint64 whole = 0;
  int count = 0;
  for (; count < MAX_PLAIN_DIGITS && g_ascii_isdigit(text[count]); count++)
    whole = whole * 10 + (text[count] - '0');
  if (count == 0 || text[count])
    return FALSE;

  *number = (double)whole;
  return TRUE;
}

/* A mark that occurs twice sets off thousands, so the other one is the decimal mark. */
static char guess_decimal(const char *text) {
  const char *point = strrchr(text, '.'), *comma = strrchr(text, ',');
  if (comma && (!point || comma > point))
    return strchr(text, ',') == comma ? ',' : '.';
  return point && strchr(text, '.') != point ? ',' : '.';
}

/* A number as g_ascii_strtod() wants it, which is never longer than as it was written. */
typedef struct {
  char text[LONGEST_NUMBER + 1];
  gsize length;
} Plain;

static void put(Plain *plain, char c) {
  plain->text[plain->length++] = c;
}

static int take_group(const char **text, Plain *plain) {
  int count = 0;
  for (; g_ascii_isdigit((*text)[count]); count++)
    put(plain, (*text)[count]);
  *text += count;
  return count;
}

static gboolean is_group_mark(char c, char decimal) {
  return c && c != decimal && strchr(".,' ", c);
}

/* Leaves out the group marks. FALSE if the groups are uneven. */
static gboolean take_whole_part(const char **text, char decimal, Plain *plain) {
  gboolean has_leading_zero = **text == '0';
  int n_leading = take_group(text, plain);
  gboolean may_have_groups = n_leading >= 1 && n_leading <= DIGITS_IN_GROUP && !has_leading_zero;

  while (is_group_mark(**text, decimal)) {
    (*text)++;
    int n_digits = take_group(text, plain);
    if (!may_have_groups || n_digits != DIGITS_IN_GROUP)
      return FALSE;
  }
  return TRUE;
}

static gboolean make_plain(const char *text, char decimal, Plain *plain) {
  if (take_mark(&text, "−") || take_mark(&text, "-"))
    put(plain, '-');
  else
    take_mark(&text, "+");

  if (!take_whole_part(&text, decimal, plain))
    return FALSE;
  if (*text == decimal) {
    put(plain, '.');
    text++;
  }

  /* g_ascii_strtod() would also take "nan" and "0x10". */
  if (text[strspn(text, "0123456789eE+-")])
    return FALSE;
  g_strlcpy(plain->text + plain->length, text, sizeof plain->text - plain->length);
  return TRUE;
}

gboolean fp_parse_number(const char *text, char decimal, double *number) {
  g_autofree char *converted = with_ascii_digits(text);
  if (converted)
    text = converted;
  if (parse_plain_digits(text, number))
    return TRUE;

  if (strnlen(text, LONGEST_NUMBER + 1) > LONGEST_NUMBER)
    return FALSE;
  if (decimal == FP_DECIMAL_ANY)
    decimal = guess_decimal(text);
  Plain plain = {0};
  if (!make_plain(text, decimal, &plain))
    return FALSE;

  char *end;
  *number = g_ascii_strtod(plain.text, &end);
  return end != plain.text && !*end && isfinite(*number);
}

/* Durations. */

FpTime fp_parse_unit_word(const char *word, gssize length) {
  static const Meaning units[] = {
      {1, " ms "},
      {FP_SECOND, " s sec secs second seconds sek sekunde sekunden seg segundo segundos seconde "
                  "secondes sekundy secondi sn saniye วินาที 秒 초 "},
      {FP_MINUTE,
       " m mn min mins minute minutes minuten minuto minutos minuty minut minuti dk dakika นาที "
       "分 分钟 分鐘 분 "},
      {FP_HOUR,
       " h hr hrs uur uren hour hours std stunde stunden hora horas heure heures godz godziny ชม "
       "ore saat ชั่วโมง 时 小时 小時 시간 "},
      {FP_DAY, " d day days tag tage día días dia dias jour jours dni วัน 天 "},
  };

  gsize size = length < 0 ? strlen(word) : (gsize)length;
  if (size > 0 && word[size - 1] == '.')
    size--;
  const Meaning *unit = look_up(units, G_N_ELEMENTS(units), word, size);
  return unit ? unit->value : 0;
}

/* The minutes or the seconds of a clock. */
static gboolean take_sixtieths(const char **text, int *value) {
  int n_digits = take_digits(text, value);
  return n_digits == 2 && *value < 60;
}

/* The decimals of a second in milliseconds; 0 if there are none. */
static double take_fraction(const char **text) {
  if (!take_mark(text, ".") && !take_mark(text, ","))
    return 0;

  int decimals;
  int n_digits = take_digits(text, &decimals);
  skip(text, "0123456789");
  return decimals * (double)FP_SECOND / pow(10, n_digits);
}

/* h:mm, h:mm:ss or h:mm:ss.fff. */
static gboolean take_clock(const char **text, double *milliseconds) {
  int hours, minutes, seconds = 0;
  if (!take_digits(text, &hours) || !take_mark(text, ":") || !take_sixtieths(text, &minutes))
    return FALSE;

  double fraction = 0;
  if (take_mark(text, ":")) {
    if (!take_sixtieths(text, &seconds))
      return FALSE;
    fraction = take_fraction(text);
  }
  *milliseconds = (double)(hours * FP_HOUR + minutes * FP_MINUTE + seconds * FP_SECOND) + fraction;
  return TRUE;
}

static gboolean take_number(const char **text, char decimal, double *number) {
  gsize length = strspn(*text, "0123456789.,");
  if (length == 0 || length > LONGEST_NUMBER_IN_WORDS)
    return FALSE;

  char digits[LONGEST_NUMBER_IN_WORDS + 1];
  g_strlcpy(digits, *text, length + 1);
  *text += length;
  skip(text, " ");
  return fp_parse_number(digits, decimal, number);
}

/* Its length, or 0. */
static FpTime take_unit(const char **text) {
  gsize length = strcspn(*text, "0123456789 ");
  FpTime unit = fp_parse_unit_word(*text, (gssize)length);
  *text += length;
  skip(text, " ");
  return unit;
}

static double in_milliseconds(double number, FpTime unit, FpTime day) {
  return number * (double)(unit == FP_DAY ? day : unit);
}

/* "1h 30m", "90 min" or "1h30": each unit smaller than the one before. */
static gboolean parse_worded_span(const char *text, FpTime day, char decimal,
                                  double *milliseconds) {
  *milliseconds = 0;
  if (!*text)
    return FALSE;

  FpTime previous = FP_NEVER;
  while (*text) {
    double number;
    if (!take_number(&text, decimal, &number))
      return FALSE;
    gboolean are_bare_minutes = !*text && previous == FP_HOUR && number < 60;
    FpTime unit = are_bare_minutes ? FP_MINUTE : take_unit(&text);
    if (unit == 0 || unit >= previous)
      return FALSE;

    *milliseconds += in_milliseconds(number, unit, day);
    previous = unit;
  }
  return TRUE;
}

/* "1:30", "1:30 h", or in words. */
static gboolean parse_unsigned_span(const char *text, FpTime day, char decimal,
                                    double *milliseconds) {
  const char *rest = text;
  if (!take_clock(&rest, milliseconds))
    return parse_worded_span(text, day, decimal, milliseconds);

  skip(&rest, " ");
  return !*rest || fp_parse_unit_word(rest, -1) == FP_HOUR;
}

gboolean fp_parse_span(const char *text, FpTime unit, char decimal, double *milliseconds) {
  return fp_parse_work_span(text, unit, FP_DAY, decimal, milliseconds);
}

gboolean fp_parse_work_span(const char *text, FpTime unit, FpTime day, char decimal,
                            double *milliseconds) {
  if (fp_parse_number(text, decimal, milliseconds)) {
    *milliseconds = in_milliseconds(*milliseconds, unit, day);
    return TRUE;
  }

  g_autofree char *converted = with_ascii_digits(text);
  if (converted)
    text = converted;
  gboolean is_negative = take_mark(&text, "-");
  if (!parse_unsigned_span(text, day, decimal, milliseconds))
    return FALSE;
  if (is_negative)
    *milliseconds = -*milliseconds;
  return TRUE;
}

gboolean fp_span_to_duration(const char *text, double milliseconds, FpTime *duration,
                             GError **error) {
  if (milliseconds < 0)
    return fp_plan_fail(error, FP_PLAN_ERROR_INVALID,
                        _("“%s” is negative. A time must be zero or more."), text);
  if (isnan(milliseconds) || milliseconds > (double)FP_MAX_DURATION)
    return fp_plan_fail(error, FP_PLAN_ERROR_LIMIT,
                        _("“%s” is longer than the limit of 100,000 hours."), text);
  *duration = llround(milliseconds);
  return TRUE;
}

char fp_typed_decimal(const char *text) {
  char own = *localeconv()->decimal_point == ',' ? ',' : '.';
  double span;
  if (fp_parse_span(text, 1, own, &span))
    return own;
  return FP_DECIMAL_ANY;
}

gboolean fp_parse_optional_duration(const char *text, FpUnit unit, FpTime *duration,
                                    GError **error) {
  gboolean is_left_out = !*text || g_str_equal(text, "-") || g_str_equal(text, "–");
  if (!is_left_out)
    return fp_parse_duration(text, unit, duration, error);
  *duration = FP_SKIP;
  return TRUE;
}

gboolean fp_parse_duration(const char *text, FpUnit unit, FpTime *duration, GError **error) {
  double milliseconds;
  if (!fp_parse_span(text, fp_unit_length(unit), fp_typed_decimal(text), &milliseconds))
    return fp_plan_fail(error, FP_PLAN_ERROR_INVALID,
                        _("“%s” is not a time. Write a number, 1:30 or 1h 30m."), text);
  return fp_span_to_duration(text, milliseconds, duration, error);
}

/* Dates. */

/* The month whose name begins @text, or 0. */
static int take_month_name(const char **text) {
  static const char *const beginnings[12][7] = {
      {"jan", "ene", "sty", "ม.ค"},  {"feb", "fév", "fev", "lut", "ก.พ"},
      {"mar", "mär", "mrz", "มี.ค"},  {"apr", "abr", "avr", "kwi", "เม.ย"},
      {"may", "mai", "maj", "พ.ค"},  {"jun", "juin", "cze", "มิ.ย"},
      {"jul", "juil", "lip", "ก.ค"}, {"aug", "ago", "aoû", "sie", "ส.ค"},
      {"sep", "set", "wrz", "ก.ย"},  {"oct", "okt", "out", "paź", "ต.ค"},
      {"nov", "lis", "พ.ย"},         {"dec", "dez", "dic", "déc", "gru", "ธ.ค"},
  };

  for (int month = 0; month < 12; month++)
    for (const char *const *name = beginnings[month]; *name; name++)
      if (g_ascii_strncasecmp(*text, *name, strlen(*name)) == 0) {
        *text += strcspn(*text, "0123456789 -/");
        return month + 1;
      }
  return 0;
}

static void skip_date_separator(const char **text) {
  static const char *const marks[] = {"年", "月", "日"};
  for (gsize i = 0; i < G_N_ELEMENTS(marks); i++)
    take_mark(text, marks[i]);
  skip(text, "-/., ");
}

/* The three parts of a date as they are written. */
typedef struct {
  int values[3], n_digits[3];
  int named;          /* the one that is the name of a month, or -1 */
  gboolean is_dotted; /* a point follows the first */
} WrittenDate;

/* One of the first two may be a name. */
static gboolean take_date_part(const char **text, WrittenDate *date, int part) {
  date->n_digits[part] = take_digits(text, &date->values[part]);
  if (date->n_digits[part] > 0)
    return TRUE;
  if (part == 2 || date->named >= 0)
    return FALSE;

  date->values[part] = take_month_name(text);
  date->named = part;
  return date->values[part] > 0;
}

static gboolean take_written_date(const char **text, WrittenDate *date) {
  *date = (WrittenDate){.named = -1};
  if (!take_date_part(text, date, 0))
    return FALSE;
  date->is_dotted = **text == '.';

  for (int part = 1; part < 3; part++) {
    skip_date_separator(text);
    if (!take_date_part(text, date, part))
      return FALSE;
  }
  return TRUE;
}

/* For a date that ends with its year. Unknown if it can be read as two different days. */
static FpDateOrder order_of(const WrittenDate *date, FpDateOrder given) {
  if (date->named >= 0)
    return date->named == 0 ? FP_DATES_MONTH_FIRST : FP_DATES_DAY_FIRST;
  if (given != FP_DATES_UNKNOWN)
    return given;
  /* Nobody writes the month first with points, so 03.04.2026 leaves no doubt. */
  if (date->is_dotted)
    return FP_DATES_DAY_FIRST;

  int first = date->values[0], second = date->values[1];
  if (second > 12)
    return FP_DATES_MONTH_FIRST;
  return first > 12 || first == second ? FP_DATES_DAY_FIRST : FP_DATES_UNKNOWN;
}

/* 69 is short for 2569 of the Buddhist era; nobody plans for 1969 or 2069. */
static int with_century(int year) {
  return year + (year >= 60 && year < 90 ? 2500 : 2000);
}

static gboolean is_buddhist_year(int year) {
  return year >= 2400 && year <= 2700;
}

static gboolean midnight_of(int year, int month, int day, FpTime *civil) {
  if (is_buddhist_year(year))
    year -= FP_BUDDHIST_ERA;
  return year >= FIRST_YEAR && fp_civil_from_date(year, month, day, civil);
}

static gboolean take_day(const char **text, FpDateOrder given, FpTime *civil) {
  WrittenDate date;
  if (!take_written_date(text, &date))
    return FALSE;

  int first = date.values[0], second = date.values[1], last = date.values[2];
  gboolean begins_with_year = date.n_digits[0] == 4;
  if (begins_with_year)
    return midnight_of(first, second, last, civil);

  gboolean ends_with_year = date.n_digits[2] == 2 || date.n_digits[2] == 4;
  FpDateOrder order = order_of(&date, given);
  if (!ends_with_year || order == FP_DATES_UNKNOWN)
    return FALSE;

  int year = date.n_digits[2] == 2 ? with_century(last) : last;
  if (order == FP_DATES_MONTH_FIRST)
    return midnight_of(year, first, second, civil);
  return midnight_of(year, second, first, civil);
}

gboolean fp_parse_offset(const char *text, FpTime *offset) {
  *offset = 0;
  if (g_str_equal(text, "Z") || g_str_equal(text, "UTC"))
    return TRUE;

  int sign = *text == '-' ? -1 : 1;
  if (!take_mark(&text, "+") && !take_mark(&text, "-"))
    return FALSE;

  int hours, minutes = 0;
  int n_digits = take_digits(&text, &hours);
  if (n_digits == 4) { /* "+0530" */
    minutes = hours % 100;
    hours /= 100;
  } else if (take_mark(&text, ":")) {
    take_digits(&text, &minutes);
  }
  *offset = sign * (hours * FP_HOUR + minutes * FP_MINUTE);
  return n_digits > 0 && !*text && hours <= MAX_OFFSET_HOURS && minutes < 60;
}

int fp_take_weekday(const char **text) {
  static const Meaning weekdays[] = {
      {0, " mo mon monday montag lun lunes lundi seg pon จ จันทร์ "},
      {1, " di tu tue tues tuesday dienstag mar martes mardi ter wt อ อังคาร "},
      {2, " mi we wed wednesday mittwoch mié miércoles mer mercredi qua śr พ พุธ "},
      {3, " do th thu thur thurs thursday donnerstag jue jueves jeu jeudi qui czw พฤ พฤหัสบดี "},
      {4, " fr fri friday freitag vie viernes ven vendredi sex pt ศ ศุกร์ "},
      {5, " sa sat saturday samstag sáb sábado sam samedi sob ส เสาร์ "},
      {6, " so su sun sunday sonntag dom domingo dim dimanche niedz อา อาทิตย์ "},
  };

  gsize length = strcspn(*text, " .,0123456789");
  const Meaning *weekday = look_up(weekdays, G_N_ELEMENTS(weekdays), *text, length);
  if (!weekday)
    return -1;

  *text += length;
  skip(text, " .,");
  return (int)weekday->value;
}

/* "Mar" is a month before it is a Tuesday. */
static gboolean take_named_day(const char **text, FpDateOrder order, FpTime *civil) {
  const char *start = *text;
  if (take_day(text, order, civil))
    return TRUE;
  *text = start;
  return fp_take_weekday(text) >= 0 && take_day(text, order, civil);
}

/* Turns @time into one of 24 hours if all that is left is "AM" or "PM". */
static FpTime take_half_of_day(const char **text, FpTime time) {
  gboolean is_morning = g_ascii_strcasecmp(*text, "am") == 0;
  gboolean is_afternoon = g_ascii_strcasecmp(*text, "pm") == 0;
  if (!(is_morning || is_afternoon) || time >= 13 * FP_HOUR)
    return time;

  *text += strlen(*text);
  return time % (12 * FP_HOUR) + (is_afternoon ? 12 * FP_HOUR : 0);
}

/* "14:00", "2:00 PM" or "14:00+01:00" on the @day that came before it. */
static gboolean parse_time_on(FpTime day, const char *text, FpMoment *moment) {
  double clock;
  if (!take_clock(&text, &clock) || clock > FP_DAY)
    return FALSE;
  skip(&text, " ");
  FpTime civil = day + take_half_of_day(&text, llround(clock));
  if (!*text) {
    *moment = (FpMoment){FP_MOMENT_CLOCK, civil};
    return TRUE;
  }

  FpTime offset;
  if (!fp_parse_offset(text, &offset))
    return FALSE;
  *moment = (FpMoment){FP_MOMENT_INSTANT, civil - offset};
  return TRUE;
}

gboolean fp_parse_date(const char *text, FpDateOrder order, FpMoment *moment) {
  /* An export that has passed through JSON keeps the quotes of its timestamps. */
  gboolean is_quoted = text[0] == '"' && text[1] && g_str_has_suffix(text, "\"");
  g_autofree char *unquoted = is_quoted ? g_strndup(text + 1, strlen(text) - 2) : NULL;
  if (unquoted)
    text = unquoted;

  FpTime day;
  if (!take_named_day(&text, order, &day))
    return FALSE;

  skip_date_separator(&text);
  if (!*text) {
    *moment = (FpMoment){FP_MOMENT_DAY, day};
    return TRUE;
  }
  take_mark(&text, "T");
  return parse_time_on(day, text, moment);
}

gboolean fp_parse_typed_date(const char *text, FpMoment *moment, GError **error) {
  if (!fp_parse_date(text, FP_DATES_UNKNOWN, moment))
    return fp_plan_fail(error, FP_PLAN_ERROR_INVALID,
                        _("“%s” is not a clear date. Write 2026-03-27 or 2026-03-27 14:00."), text);
  return TRUE;
}

gboolean fp_parse_moment(const char *text, FpUnit unit, FpMoment *moment, GError **error) {
  if (!*text) {
    *moment = (FpMoment){FP_MOMENT_NONE, 0};
    return TRUE;
  }

  double span;
  gboolean is_span = fp_parse_span(text, fp_unit_length(unit), FP_DECIMAL_ANY, &span);
  if (is_span && fabs(span) <= (double)FP_MAX_DURATION) {
    *moment = (FpMoment){FP_MOMENT_ELAPSED, llround(span)};
    return TRUE;
  }
  return fp_parse_typed_date(text, moment, error);
}

gboolean fp_parse_time_of_day(const char *text, int *minutes) {
  double clock;
  if (!take_clock(&text, &clock) || *text || clock > FP_DAY)
    return FALSE;

  FpTime time = llround(clock);
  if (time % FP_MINUTE != 0)
    return FALSE;
  *minutes = (int)(time / FP_MINUTE);
  return TRUE;
}
