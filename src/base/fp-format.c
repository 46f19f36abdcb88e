#include "fp-format.h"

#include <glib/gi18n-lib.h>
#include <math.h>
#include <string.h>

char *fp_format_number(double number, int decimals) {
  char *text = g_strdup_printf("%.*f", decimals, number);
  if (decimals > 0) {
    char *end = text + strlen(text);
    while (end[-1] == '0')
      end--;
    while (end > text && !g_ascii_isdigit(end[-1]))
      end--;
    *end = '\0';
  }
  return text;
}

char *fp_format_in_unit(FpTime time, FpUnit unit) {
  double number = fp_time_in_unit(time, unit), scale = 1;
  int decimals = 0;
  while (decimals < 7 &&
         llround(round(number * scale) / scale * (double)fp_unit_length(unit)) != time) {
    decimals++;
    scale *= 10;
  }
  return fp_format_number(number, decimals);
}

const char *fp_unit_label(FpUnit unit) {
  static const char *const labels[] = {NC_("unit", "s"), NC_("unit", "min"), NC_("unit", "h")};
  return g_dpgettext2(GETTEXT_PACKAGE, "unit", labels[unit]);
}

char *fp_format_heading(const char *title, FpUnit unit) {
  return g_strdup_printf("%s (%s)", title, fp_unit_label(unit));
}

char *fp_format_duration(FpTime time) {
  GString *text = g_string_new(time < 0 ? "−" : "");
  FpTime rest = ABS(time);
  const char *space = "";
  if (rest >= 10 * FP_HOUR)
    rest = fp_time_floor(rest + FP_MINUTE / 2, FP_MINUTE);
  for (int unit = FP_UNIT_HOURS; unit >= FP_UNIT_SECONDS; unit--) {
    FpTime part = unit == FP_UNIT_SECONDS ? rest : fp_time_floor(rest, fp_unit_length(unit));
    if (part == 0 && (time != 0 || unit != FP_UNIT_MINUTES))
      continue;
    g_autofree char *number = fp_format_in_unit(part, unit);
    g_string_append_printf(text, "%s%s %s", space, number, fp_unit_label(unit));
    rest -= part;
    space = " ";
  }
  return g_string_free(text, FALSE);
}

static GString *civil_text(FpTime civil, char separator, gboolean with_seconds) {
  FpCivil at = fp_civil_split(civil);
  GString *text = g_string_sized_new(32);
  g_string_printf(text, "%04d-%02d-%02d", at.year, at.month, at.day);
  if (separator)
    g_string_append_printf(text, "%c%02d:%02d", separator, at.hour, at.minute);
  if (with_seconds || at.second || at.millisecond)
    g_string_append_printf(text, ":%02d", at.second);
  if (at.millisecond)
    g_string_append_printf(text, ".%03d", at.millisecond);
  return text;
}

char *fp_format_moment(FpMoment moment, FpUnit unit) {
  if (moment.kind == FP_MOMENT_NONE)
    return g_strdup("");
  if (moment.kind == FP_MOMENT_ELAPSED)
    return fp_format_in_unit(moment.value, unit);
  GString *text = civil_text(moment.value, moment.kind == FP_MOMENT_DAY ? '\0' : ' ', FALSE);
  if (moment.kind == FP_MOMENT_INSTANT)
    g_string_append_c(text, 'Z');
  return g_string_free(text, FALSE);
}

char *fp_format_iso(GTimeZone *zone, FpTime instant) {
  FpTime civil = fp_instant_to_civil(zone, instant);
  int offset = (int)((civil - instant) / FP_MINUTE);
  GString *text = civil_text(civil, 'T', TRUE);
  g_string_append_printf(text, "%c%02d:%02d", offset < 0 ? '-' : '+', ABS(offset) / 60,
                         ABS(offset) % 60);
  return g_string_free(text, FALSE);
}

char *fp_format_civil(FpTime civil, const char *pattern) {
  g_autoptr(GDateTime) at =
      g_date_time_new_from_unix_utc(fp_time_floor(civil, FP_SECOND) / FP_SECOND);
  char *text = at ? g_date_time_format(at, pattern) : NULL;
  return text ? text : g_string_free(civil_text(civil, ' ', FALSE), FALSE);
}
