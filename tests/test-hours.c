/* Capacity: shifts of single stages and machines, overtime, short days and holidays. */
#include "days.h"

static const char line[] = "Job,Due,Saw,Oven\nA,600,420,600\nB,,120,60\n";

static void test_an_oven_runs_all_night(void) {
  g_autoptr(FpPlan) plan = week_plan(line);
  assert_job(plan, "A", "Saw Mon 06:00-Mon 13:00, Oven Mon 13:00-Wed 07:00");

  g_assert_true(fp_plan_add_shifts(plan, "Oven: Mon-Sun 00:00-24:00", NULL));
  assert_job(plan, "A", "Saw Mon 06:00-Mon 13:00, Oven Mon 13:00-Mon 23:00");
  assert_job(plan, "B", "Saw Mon 13:00-Tue 07:00, Oven Tue 07:00-Tue 08:00");
}

/* Ten working hours from Monday 06:00 are Tuesday 08:00, whatever the oven does at night. */
static void test_own_shifts_leave_numbers_their_meaning(void) {
  g_autoptr(FpPlan) plan = week_plan(line);
  g_assert_true(fp_plan_add_shifts(plan, "Oven: Mon-Sun 00:00-24:00", NULL));
  g_autoptr(FpSchedule) schedule = checked_schedule(plan);
  FpTime due = fp_shop_instant_of(schedule->shop, fp_plan_job(plan, 0)->due, TRUE);
  g_assert_cmpint(due, ==, fp_shop_instant_of(schedule->shop, at("Tue 08:00"), TRUE));
  g_assert_cmpint(schedule->totals.late_jobs, ==, 0);
}

static void test_equal_calendars_collapse(void) {
  g_autoptr(FpPlan) plan = week_plan(line);
  g_assert_true(fp_plan_add_shifts(plan, "Oven: Mon-Fri 06:00-14:00", NULL));
  add_period(plan, FP_OVERTIME, "*", "Sat 06:00", "Sat 12:00");
  g_autoptr(FpSchedule) schedule = checked_schedule(plan);
  g_assert_true(fp_plan_has_special_hours(plan));
  g_assert_false(fp_shop_has(schedule->shop, FP_HAS_TIME_OFF));
}

static void test_overtime_and_a_short_day(void) {
  g_autoptr(FpPlan) plan = week_plan(line);
  add_period(plan, FP_OVERTIME, "Saw", "Mon 14:00", "Mon 16:00");
  assert_job(plan, "B", "Saw Mon 13:00-Mon 15:00, Oven Wed 07:00-Wed 08:00");

  add_period(plan, FP_DOWNTIME, "*", "Tue 12:00", "Tue 14:00");
  assert_job(plan, "B", "Saw Mon 13:00-Mon 15:00, Oven Wed 09:00-Wed 10:00");
}

static void test_a_range_of_holidays(void) {
  g_autoptr(FpPlan) plan = week_plan(line);
  g_assert_true(fp_calendar_add_holiday(&plan->calendar, "2026-12-15..2026-12-17", NULL));
  assert_job(plan, "A", "Saw Mon 06:00-Mon 13:00, Oven Mon 13:00-Mon 07:00");
  g_assert_false(fp_calendar_add_holiday(&plan->calendar, "2026-12-17..2026-12-15", NULL));
}

static void test_utc_plus_seven_is_ahead(void) {
  g_autoptr(FpPlan) plan = week_plan(line);
  g_assert_true(fp_calendar_set_zone(&plan->calendar, "UTC+7", NULL));
  g_autoptr(FpSchedule) schedule = fp_schedule_new(plan, NULL);
  g_assert_cmpint(fp_schedule_job_instants(schedule, 0).from, ==,
                  at("Mon 06:00").value - 7 * FP_HOUR);
}

static FpPlan *bakery(void) {
  FpPlan *plan = week_plan("Job,Mix,Bake\nRye,60,240\nWheat,60,240\n");
  plan->flow = FP_FLOW_NO_WAIT;
  return plan;
}

static void test_dough_does_not_stand_overnight(void) {
  g_autoptr(FpPlan) plan = bakery();
  assert_job(plan, "Wheat", "Mix Mon 10:00-Mon 11:00, Bake Mon 11:00-Tue 07:00");
  plan->unbroken = TRUE;
  assert_job(plan, "Wheat", "Mix Tue 06:00-Tue 07:00, Bake Tue 07:00-Tue 11:00");
}

static void test_a_breakdown_on_a_frozen_no_wait_line(void) {
  g_autoptr(FpPlan) plan = bakery();
  freeze(plan, "Mon 06:30");
  add_period(plan, FP_DOWNTIME, "Bake", "Mon 08:00", "Mon 09:00");
  assert_job(plan, "Rye", "Mix Mon 06:00-Mon 07:00 running, Bake Mon 09:00-Mon 13:00");
}

int main(int argc, char **argv) {
  g_test_init(&argc, &argv, NULL);
  g_test_add_func("/hours/an-oven-runs-all-night", test_an_oven_runs_all_night);
  g_test_add_func("/hours/own-shifts-leave-numbers-their-meaning",
                  test_own_shifts_leave_numbers_their_meaning);
  g_test_add_func("/hours/equal-calendars-collapse", test_equal_calendars_collapse);
  g_test_add_func("/hours/overtime-and-a-short-day", test_overtime_and_a_short_day);
  g_test_add_func("/hours/a-range-of-holidays", test_a_range_of_holidays);
  g_test_add_func("/hours/utc-plus-seven-is-ahead", test_utc_plus_seven_is_ahead);
  g_test_add_func("/hours/dough-does-not-stand-overnight", test_dough_does_not_stand_overnight);
  g_test_add_func("/hours/a-breakdown-on-a-frozen-no-wait-line",
                  test_a_breakdown_on_a_frozen_no_wait_line);
  return g_test_run();
}
