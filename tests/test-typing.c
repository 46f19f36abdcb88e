/* What is typed into a plan, whose calendar supplies what is left out. */
#include "fp-edit.h"
#include "fp-families.h"
#include "fp-format.h"
#include "fp-typing.h"

/* It starts on a Monday. */
static FpPlan *day_shift_new(void) {
  FpPlan *plan = fp_plan_new();
  g_assert_true(fp_calendar_set_start(&plan->calendar, "2026-12-14 06:00", NULL));
  g_assert_true(fp_calendar_add_shifts(&plan->calendar, "Mon-Fri 06:00-14:00", NULL));
  return plan;
}

static void test_due_dates(void) {
  static const char *const cases[][2] = {
      {"14:00", "2026-12-14 14:00"},
      {"22.12", "2026-12-22"},
      {"22.12. 10:00", "2026-12-22 10:00"},
      {"15-Jan", "2027-01-15"},
      {"Fri", "2026-12-18"},
      {"Wed 9:30", "2026-12-16 09:30"},
      {"Tue 22.12.2026", "2026-12-22"},
      {"2 PM", "2026-12-14 14:00"},
      {"Fri 3pm", "2026-12-18 15:00"},
      {"W52", "2026-12-27"},
      {"KW 1", "2027-01-10"},
      {"90", "90"},
      {"1.5", "1.5"},
      {"2 d", "960"},
  };
  g_autoptr(FpPlan) plan = day_shift_new();
  for (gsize i = 0; i < G_N_ELEMENTS(cases); i++) {
    FpMoment due;
    g_test_message("%s", cases[i][0]);
    g_assert_true(fp_plan_parse_due(plan, cases[i][0], fp_plan_today(plan), &due, NULL));
    g_autofree char *found = fp_format_moment(due, FP_UNIT_MINUTES);
    g_assert_cmpstr(found, ==, cases[i][1]);
  }
}

static void test_a_day_of_work(void) {
  g_autoptr(FpPlan) in_shifts = day_shift_new();
  g_autoptr(FpPlan) around_the_clock = fp_plan_new();
  FpTime work;
  g_assert_true(fp_plan_parse_work(in_shifts, "1d 2h", &work, NULL));
  g_assert_cmpint(work, ==, 10 * FP_HOUR);
  g_assert_true(fp_plan_parse_work(around_the_clock, "1d 2h", &work, NULL));
  g_assert_cmpint(work, ==, 26 * FP_HOUR);
}

static void test_families_take_the_known_spelling(void) {
  g_autoptr(FpPlan) plan = fp_plan_new();
  fp_plan_add_job(plan, "A");
  fp_plan_add_job(plan, "B");
  fp_plan_set_job_family(plan, 0, "steel");
  fp_plan_set_job_family(plan, 0, "Steel");
  fp_plan_set_job_family(plan, 1, "STEEL");
  g_assert_cmpstr(fp_plan_job(plan, 1)->family, ==, "Steel");
}

int main(int argc, char **argv) {
  g_test_init(&argc, &argv, NULL);
  g_test_add_func("/typing/due-dates", test_due_dates);
  g_test_add_func("/typing/a-day-of-work", test_a_day_of_work);
  g_test_add_func("/typing/families-take-the-known-spelling",
                  test_families_take_the_known_spelling);
  return g_test_run();
}
