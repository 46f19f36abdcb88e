#include "fp-partial-date.h"

/* Plans look further ahead than back, so a missing year is the nearest to a little later. */
#define LOOKING_AHEAD (60 * FP_DAY)
#define LONGEST_DATE 60

static gboolean is_nearer(FpTime a, FpTime b, const FpDateHints *hints) {
  return ABS(a - hints->near - LOOKING_AHEAD) < ABS(b - hints->near - LOOKING_AHEAD);
}

/* "2 PM". */
static gboolean is_a_full_hour(const char *text) {
  gsize n_digits = strspn(text, "0123456789");
  const char *half = text + n_digits + (text[n_digits] == ' ');
  return n_digits > 0 && n_digits <= 2 &&
         (g_ascii_strcasecmp(half, "am") == 0 || g_ascii_strcasecmp(half, "pm") == 0);
}

static gboolean parse_clock_on(FpTime day, const char *text, FpMoment *moment) {
  FpCivil date = fp_civil_split(day);
  int n_hour_digits = is_a_full_hour(text) ? (int)strspn(text, "0123456789") : 0;
  g_autofree char *whole =
      g_strdup_printf("%04d-%02d-%02d %.*s%s%s", date.year, date.month, date.day, n_hour_digits,
                      text, n_hour_digits > 0 ? ":00" : "", text + n_hour_digits);
  return fp_parse_date(g_strchomp(whole), FP_DATES_UNKNOWN, moment);
}

gboolean fp_parse_clock_near(const char *text, const FpDateHints *hints, FpMoment *moment) {
  return g_ascii_isdigit(*text) && strlen(text) < LONGEST_DATE &&
         parse_clock_on(hints->near, text, moment);
}

/* Where the time of day begins, or the end of @text. */
static const char *find_clock(const char *text) {
  const char *clock = strchr(text, ':');
  while (clock && clock > text && g_ascii_isdigit(clock[-1]))
    clock--;
  return clock ? clock : text + strlen(text);
}

static gboolean is_decimal_number(const char *day) {
  const char *point = strchr(day, '.');
  gboolean has_only_digits = !day[strspn(day, "0123456789.,-")];
  return has_only_digits &&
         (strchr(day, ',') || (point && point == strrchr(day, '.') && strlen(point) != 3));
}

static gboolean parse_day_and_month(const char *text, const FpDateHints *hints, FpMoment *moment) {
  const char *clock = find_clock(text);
  g_autofree char *day = g_strchomp(g_strndup(text, clock - text));
  if (!g_unichar_isalnum(g_utf8_get_char(day)) || is_decimal_number(day))
    return FALSE;

  gboolean is_found = FALSE;
  for (int year = fp_civil_split(hints->near).year - 1, i = 0; i < 3; year++, i++) {
    g_autofree char *whole = g_strdup_printf("%s %d %s", day, year, clock);
    FpMoment candidate;
    if (fp_parse_date(g_strchomp(whole), hints->order, &candidate) &&
        (!is_found || is_nearer(candidate.value, moment->value, hints))) {
      *moment = candidate;
      is_found = TRUE;
    }
  }
  return is_found;
}

gboolean fp_parse_day_near(const char *text, const FpDateHints *hints, FpMoment *moment) {
  if (strlen(text) >= LONGEST_DATE)
    return FALSE;
  const char *rest = text;
  int weekday = fp_take_weekday(&rest);
  if (weekday < 0 || (find_clock(rest) != rest && !is_a_full_hour(rest)))
    return parse_day_and_month(text, hints, moment);

  int days_ahead = (weekday - fp_civil_split(hints->near).weekday + 7) % 7;
  return parse_clock_on(hints->near + days_ahead * FP_DAY, rest, moment);
}

/* The first week is the one with 4 January in it. */
static FpTime monday_of_week(int year, int week) {
  FpTime fourth = 0;
  fp_civil_from_date(year, 1, 4, &fourth);
  return fourth + FP_DAY * (7 * (week - 1) - fp_civil_split(fourth).weekday);
}

static int number_in(const GMatchInfo *match, const char *name) {
  g_autofree char *digits = g_match_info_fetch_named(match, name);
  return digits ? (int)g_ascii_strtoll(digits, NULL, 10) : 0;
}

static gpointer compile_week(gpointer unused) {
  return g_regex_new(
      "^((?<before>20\\d\\d)[-/ ]?)?(?<word>w|s|wk|cw|kw|week|woche|sem)?\\.? ?(?<week>\\d\\d?)([-/. ](?<after>(20)?\\d\\d))?$",
      G_REGEX_CASELESS, 0, NULL);
}

gboolean fp_parse_week_near(const char *text, const FpDateHints *hints, gboolean may_be_bare,
                            FpMoment *moment) {
  static GOnce once = G_ONCE_INIT;
  g_autoptr(GMatchInfo) match = NULL;
  if (!g_regex_match(g_once(&once, compile_week, NULL), text, 0, &match))
    return FALSE;
  g_autofree char *word = g_match_info_fetch_named(match, "word");
  int week = number_in(match, "week"),
      given = MAX(number_in(match, "before"), number_in(match, "after"));
  if ((!*word && !may_be_bare) || week < 1 || week > 53)
    return FALSE;

  int year = given > 0 ? 2000 + given % 100 : fp_civil_split(hints->near).year;
  FpTime monday = monday_of_week(year, week);
  for (int other = year - 1; given == 0 && other <= year + 1; other += 2)
    if (is_nearer(monday_of_week(other, week), monday, hints))
      monday = monday_of_week(other, week);
  *moment = (FpMoment){FP_MOMENT_DAY, monday + (hints->is_end ? 6 * FP_DAY : 0)};
  return TRUE;
}
