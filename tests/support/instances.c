#include "instances.h"

char *source_path(const char *relative) {
  return g_build_filename(FP_SOURCE_DIR, relative, NULL);
}

Taillard taillard_facts(int number) {
  g_autofree char *path = source_path("tests/data/taillard.tsv");
  g_autofree char *text = NULL;
  g_autofree char *name = g_strdup_printf("\nta%03d", number);
  g_assert_true(g_file_get_contents(path, &text, NULL, NULL));
  char *at = strstr(text, name);
  g_assert_nonnull(at);
  at += strlen(name);
  int values[9];
  for (int i = 0; i < 9; i++)
    values[i] = (int)g_ascii_strtoll(at, &at, 10);
  return (Taillard){values[0], values[1], values[2], values[3], values[4],
                    values[5], values[6], values[7], values[8]};
}

static FpPlan *empty_plan(int jobs, int stages) {
  FpPlan *plan = fp_plan_new();
  for (int stage = 0; stage < stages; stage++)
    fp_plan_add_stage(plan, NULL);
  for (int job = 0; job < jobs; job++) {
    g_autofree char *name = g_strdup_printf("J%d", job + 1);
    fp_plan_add_job(plan, name);
  }
  return plan;
}

FpPlan *taillard_plan(int number) {
  Taillard facts = taillard_facts(number);
  FpPlan *plan = empty_plan(facts.jobs, facts.stages);
  gint64 state = facts.seed;
  for (int stage = 0; stage < facts.stages; stage++)
    for (int job = 0; job < facts.jobs; job++) {
      state = state * 16807 % G_MAXINT32;
      fp_job_set_time(fp_plan_edit_job(plan, job), stage,
                      (1 + state * 99 / G_MAXINT32) * FP_MINUTE);
    }
  return plan;
}

FpPlan *plain_plan(int jobs, int stages, TimesKind kind, guint32 seed) {
  g_autoptr(GRand) random = g_rand_new_with_seed(seed);
  g_autofree int *sizes = g_new0(int, jobs + stages);
  FpPlan *plan = empty_plan(jobs, stages);
  for (int i = 0; i < jobs + stages; i++)
    sizes[i] = g_rand_int_range(random, 16, 85);
  for (int job = 0; job < jobs; job++)
    for (int stage = 0; stage < stages; stage++) {
      int minutes = kind == TIMES_UNIFORM ? g_rand_int_range(random, 1, 100)
                                          : sizes[kind == TIMES_BY_JOB ? job : jobs + stage] +
                                                g_rand_int_range(random, -15, 16);
      fp_job_set_time(fp_plan_edit_job(plan, job), stage, minutes * FP_MINUTE);
    }
  return plan;
}

void add_shop_rules(FpPlan *plan, guint32 seed) {
  g_autoptr(GRand) random = g_rand_new_with_seed(seed);
  g_assert_true(fp_calendar_set_start(&plan->calendar, "2026-03-23 06:00", NULL));
  g_assert_true(fp_calendar_set_zone(&plan->calendar, "Europe/Berlin", NULL));
  g_assert_true(fp_calendar_add_shifts(&plan->calendar, "Mon-Fri 06:00-14:00,14:30-22:00", NULL));
  for (int stage = 0; stage < fp_plan_n_stages(plan); stage += 2)
    fp_plan_edit_stage(plan, stage)->any_changeover = 10 * FP_MINUTE;
  for (int index = 0; index < fp_plan_n_jobs(plan); index++) {
    FpJob *job = fp_plan_edit_job(plan, index);
    char family[] = {(char)g_rand_int_range(random, 'A', 'I'), '\0'};
    int days = g_rand_int_range(random, 0, (fp_plan_n_jobs(plan) + fp_plan_n_stages(plan)) / 8 + 2);
    fp_set_text(&job->family, family);
    job->due = (FpMoment){FP_MOMENT_DAY,
                          fp_time_floor(plan->calendar.start.value, FP_DAY) + days * FP_DAY};
  }
}

char **released_names(const char *kind) {
  g_autofree char *path = source_path("tests/data/released/1/interface.txt");
  g_autofree char *text = NULL;
  g_assert_true(g_file_get_contents(path, &text, NULL, NULL));

  g_auto(GStrv) words = g_strsplit_set(g_strstrip(text), " \n", -1);
  g_autoptr(GStrvBuilder) builder = g_strv_builder_new();
  for (char **word = words; *word; word += 2)
    if (g_str_equal(word[0], kind))
      g_strv_builder_add(builder, word[1]);

  char **names = g_strv_builder_end(builder);
  g_assert_nonnull(names[0]);
  return names;
}
