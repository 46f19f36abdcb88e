#include "fp-typing.h"

#include "fp-partial-date.h"

#include <math.h>

/* The length that most days have; of equally common ones, the longest. */
FpTime fp_plan_working_day(const FpPlan *plan) {
  FpTime lengths[7] = {0}, usual = 0;
  for (guint i = 0; i < plan->calendar.shifts->len; i++) {
    const FpShift *shift = &g_array_index(plan->calendar.shifts, FpShift, i);
    lengths[shift->weekday] +=
        FP_MINUTE * (shift->to - shift->from) + (shift->to <= shift->from ? FP_DAY : 0);
  }

  for (int day = 0, most = 0; day < 7; day++) {
    int count = 0;
    for (int other = 0; other < 7; other++)
      count += lengths[day] > 0 && lengths[other] == lengths[day];
    if (count > most || (count == most && lengths[day] > usual)) {
      most = count;
      usual = lengths[day];
    }
  }
  return usual > 0 ? MIN(usual, FP_DAY) : FP_DAY;
}

FpMoment fp_plan_today(const FpPlan *plan) {
  return fp_moment_is_date(plan->past.now) ? plan->past.now : plan->calendar.start;
}

static gboolean parse_working_time(const FpPlan *plan, const char *text, double *span) {
  return fp_parse_work_span(text, fp_unit_length(plan->unit), fp_plan_working_day(plan),
                            fp_typed_decimal(text), span);
}

gboolean fp_plan_parse_work(const FpPlan *plan, const char *text, FpTime *work, GError **error) {
  double span;
  if (parse_working_time(plan, text, &span))
    return fp_span_to_duration(text, span, work, error);
  return fp_parse_optional_duration(text, plan->unit, work, error);
}

static gboolean parse(const FpPlan *plan, const char *text, FpMoment near, gboolean is_end,
                      FpMoment *moment, GError **error) {
  FpDateHints hints = {.near = near.value, .is_end = is_end};
  if (fp_moment_is_date(near) &&
      (fp_parse_clock_near(text, &hints, moment) || fp_parse_day_near(text, &hints, moment) ||
       fp_parse_week_near(text, &hints, FALSE, moment)))
    return TRUE;
  if (!fp_parse_moment(text, plan->unit, moment, error))
    return FALSE;

  double span;
  if (moment->kind == FP_MOMENT_ELAPSED &&
      fp_parse_work_span(text, fp_unit_length(plan->unit), fp_plan_working_day(plan),
                         FP_DECIMAL_ANY, &span))
    moment->value = llround(span);
  return TRUE;
}

gboolean fp_plan_parse_moment(const FpPlan *plan, const char *text, FpMoment near, FpMoment *moment,
                              GError **error) {
  return parse(plan, text, near, FALSE, moment, error);
}

gboolean fp_plan_parse_due(const FpPlan *plan, const char *text, FpMoment near, FpMoment *due,
                           GError **error) {
  return parse(plan, text, near, TRUE, due, error);
}
