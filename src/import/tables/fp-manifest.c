#include "fp-manifest.h"

#include "fp-edit.h"
#include "fp-past.h"
#include "fp-steps.h"
#include "fp-timed-freeze.h"

int fp_manifest_find_row(const FpTable *manifest, const char *key, const char *name, int first) {
  for (int row = first; row < fp_table_n_rows(manifest); row++)
    if (g_str_equal(fp_table_cell(manifest, row, 0), key) &&
        (!name || g_str_equal(fp_table_cell(manifest, row, 1), name)))
      return row;
  return -1;
}

gint64 fp_manifest_integer(const FpTable *manifest, int row, int column, gint64 low) {
  gint64 number = g_ascii_strtoll(fp_table_cell(manifest, row, column), NULL, 10);
  return CLAMP(number, low, (gint64)1 << 53);
}

int fp_manifest_version(const FpTable *manifest) {
  gint64 version = fp_manifest_integer(manifest, 0, 1, 1);
  return (int)MIN(version, G_MAXINT);
}

/* The job and the stage that a row names. FALSE if the planner has since removed either. */
static gboolean find_job_and_stage(const FpTable *manifest, int row, const FpPlan *plan,
                                   GHashTable *jobs, FpJob **job, int *stage) {
  *job = g_hash_table_lookup(jobs, fp_table_cell(manifest, row, 1));
  *stage = fp_plan_find_stage(plan, fp_table_cell(manifest, row, 2));
  return *job && *stage >= 0;
}

static int machine_at(const FpTable *manifest, int row, int column) {
  return (int)(fp_manifest_integer(manifest, row, column, 0) % FP_MAX_MACHINES);
}

/* The jobs are fresh from the sheet, so they are the plan's own and may be changed. */
static void read_rates(const FpTable *manifest, FpPlan *plan, GHashTable *jobs) {
  for (int row = 0; (row = fp_manifest_find_row(manifest, "rate", NULL, row + 1)) >= 0;) {
    FpJob *job;
    int stage;
    if (!find_job_and_stage(manifest, row, plan, jobs, &job, &stage))
      continue;
    int step = fp_route_find_stage(job->route, stage);
    FpAlternative *alternative =
        step >= 0 ? fp_route_alternatives(fp_job_edit_route(job), step) : NULL;
    if (!alternative || alternative->time != (double)fp_manifest_integer(manifest, row, 6, 0))
      continue;

    FpTime setup = fp_manifest_integer(manifest, row, 3, 0);
    double time = g_ascii_strtod(fp_table_cell(manifest, row, 4), NULL);
    alternative->setup = MIN(setup, FP_MAX_DURATION);
    alternative->time = time > 0 ? fp_round_piece_time(MIN(time, (double)FP_MAX_DURATION)) : 0;
    alternative->per_piece = fp_manifest_integer(manifest, row, 5, 0) != 0;
  }
}

/* A part's route is changed in place, so that the jobs which share it go on following the part. */
static void read_step_numbers(const FpTable *manifest, FpPlan *plan, GHashTable *jobs) {
  for (int row = 0; (row = fp_manifest_find_row(manifest, "part-steps", NULL, row + 1)) >= 0;) {
    FpRoute *route = (FpRoute *)fp_plan_part_route(plan, fp_table_cell(manifest, row, 1));
    if (route)
      fp_route_set_numbers(route, fp_table_cell(manifest, row, 2));
  }
  for (int row = 0; (row = fp_manifest_find_row(manifest, "job-steps", NULL, row + 1)) >= 0;) {
    FpJob *job = g_hash_table_lookup(jobs, fp_table_cell(manifest, row, 1));
    if (job)
      fp_route_set_numbers(fp_job_edit_route(job), fp_table_cell(manifest, row, 2));
  }
}

static void read_sequence(const FpTable *manifest, FpPlan *plan, GHashTable *jobs) {
  int row = fp_manifest_find_row(manifest, "sequence", NULL, 0);
  if (row < 0)
    return;

  plan->sequence = g_array_new(FALSE, FALSE, sizeof(FpStoredTurn));
  while ((row = fp_manifest_find_row(manifest, "turn", NULL, row + 1)) >= 0) {
    FpJob *job;
    FpStoredTurn turn = {.machine = machine_at(manifest, row, 3),
                         .pinned = fp_manifest_integer(manifest, row, 5, 0) != 0};
    if (!find_job_and_stage(manifest, row, plan, jobs, &job, &turn.stage))
      continue;
    turn.job_id = job->id;
    turn.step_id = fp_route_id_at(job->route, fp_manifest_integer(manifest, row, 4, -1));
    g_array_append_val(plan->sequence, turn);
  }
}

/* The past. */

static FpMoment moment_at(const FpTable *manifest, int row, int column) {
  FpMoment moment;
  if (fp_parse_date(fp_table_cell(manifest, row, column), FP_DATES_UNKNOWN, &moment))
    return moment;
  FpTime time = fp_manifest_integer(manifest, row, column, -FP_MAX_DURATION);
  return (FpMoment){FP_MOMENT_ELAPSED, MIN(time, FP_MAX_DURATION)};
}

static gboolean find_work(FpImport *import, const FpTable *manifest, int row, const FpPlan *plan,
                          GHashTable *jobs, FpJob **job, int *stage) {
  if (find_job_and_stage(manifest, row, plan, jobs, job, stage))
    return TRUE;
  fp_note(import,
          _("The frozen work of “%s” at “%s” is no longer in the job list and was left out."),
          fp_table_cell(manifest, row, 1), fp_table_cell(manifest, row, 2));
  return FALSE;
}

static void read_timed_freeze(FpImport *import, const FpTable *manifest, FpPlan *plan,
                              GHashTable *jobs) {
  int row = fp_manifest_find_row(manifest, "freeze", NULL, 0);
  if (row < 0)
    return;

  g_autofree int *job_of_id = fp_plan_jobs_by_id(plan);
  g_auto(FpTimedFreeze) freeze = {.at = fp_manifest_integer(manifest, row, 1, 0),
                                  .moment = moment_at(manifest, row, 2),
                                  .records = g_array_new(FALSE, FALSE, sizeof(FpTimedRecord))};
  while ((row = fp_manifest_find_row(manifest, "frozen", NULL, row + 1)) >= 0) {
    FpJob *job;
    FpTimedRecord record = {.machine = machine_at(manifest, row, 3),
                            .changeover_start = fp_manifest_integer(manifest, row, 4, 0),
                            .started = fp_manifest_integer(manifest, row, 7, 0) != 0};
    if (!find_work(import, manifest, row, plan, jobs, &job, &record.stage))
      continue;

    gint64 step = fp_manifest_version(manifest) == 1 ? fp_route_find_stage(job->route, record.stage)
                                                     : fp_manifest_integer(manifest, row, 8, -1);
    record.job = job_of_id[job->id];
    record.step = (int)MIN(step, FP_MAX_STEPS);
    record.start = fp_manifest_integer(manifest, row, 5, record.changeover_start);
    record.end = fp_manifest_integer(manifest, row, 6, record.start);
    g_array_append_val(freeze.records, record);
  }
  fp_plan_take_timed_freeze(plan, &freeze);
}

static void read_fact(FpImport *import, const FpTable *manifest, int row, FpPlan *plan,
                      GHashTable *jobs) {
  FpJob *job;
  int kind = fp_id_index(fp_fact_kind_ids, fp_table_cell(manifest, row, 8));
  FpTime left = fp_manifest_integer(manifest, row, 7, FP_SKIP);
  FpFact fact = {.machine = machine_at(manifest, row, 3),
                 .kind = kind < 0 ? FP_FACT_DONE : (FpFactKind)kind,
                 .known = (FpKnown)(fp_manifest_integer(manifest, row, 5, 0) & FP_KNOWN_ALL),
                 .changeover_start = moment_at(manifest, row, 9),
                 .start = moment_at(manifest, row, 10),
                 .end = moment_at(manifest, row, 11),
                 .work = fp_manifest_integer(manifest, row, 6, 0),
                 .left = MIN(left, FP_MAX_DURATION)};
  if (!find_work(import, manifest, row, plan, jobs, &job, &fact.stage))
    return;

  fact.job_id = job->id;
  fact.step_id = fp_route_id_at(job->route, fp_manifest_integer(manifest, row, 4, -1));
  g_array_append_val(plan->past.facts, fact);
}

static void read_past(FpImport *import, const FpTable *manifest, FpPlan *plan, GHashTable *jobs) {
  int row = fp_manifest_find_row(manifest, "now", NULL, 0);
  if (row < 0)
    return;

  FpMoment now = moment_at(manifest, row, 1);
  fp_plan_set_facts(plan, now, g_array_new(FALSE, FALSE, sizeof(FpFact)));
  while ((row = fp_manifest_find_row(manifest, "fact", NULL, row + 1)) >= 0)
    read_fact(import, manifest, row, plan, jobs);

  for (row = 0; (row = fp_manifest_find_row(manifest, "set-up", NULL, row + 1)) >= 0;) {
    FpSetUp set_up = {.stage = fp_plan_find_stage(plan, fp_table_cell(manifest, row, 2)),
                      .machine = machine_at(manifest, row, 3),
                      .family = g_intern_string(fp_table_cell(manifest, row, 1)),
                      .since = moment_at(manifest, row, 4)};
    if (set_up.stage >= 0)
      fp_plan_add_set_up(plan, set_up);
  }
}

static void read_baseline(const FpTable *manifest, FpPlan *plan, GHashTable *jobs) {
  if (fp_manifest_find_row(manifest, "baseline", NULL, 0) < 0)
    return;

  fp_baseline_init(&plan->baseline);
  for (int row = 0; (row = fp_manifest_find_row(manifest, "sent-job", NULL, row + 1)) >= 0 &&
                    plan->baseline.jobs->len < FP_MAX_JOBS;) {
    const FpJob *job = g_hash_table_lookup(jobs, fp_table_cell(manifest, row, 1));
    FpSentJob sent = {.id = job ? job->id : 0,
                      .name = g_strdup(fp_table_cell(manifest, row, 2)),
                      .finish = moment_at(manifest, row, 3),
                      .is_late = fp_manifest_integer(manifest, row, 4, 0) != 0};
    g_array_append_val(plan->baseline.jobs, sent);
  }

  for (int row = 0; (row = fp_manifest_find_row(manifest, "sent", NULL, row + 1)) >= 0;) {
    FpJob *job;
    FpSentOperation sent = {.machine = machine_at(manifest, row, 3),
                            .start = moment_at(manifest, row, 5)};
    if (!find_job_and_stage(manifest, row, plan, jobs, &job, &sent.stage))
      continue;
    sent.job_id = job->id;
    sent.step_id = fp_route_id_at(job->route, fp_manifest_integer(manifest, row, 4, -1));
    g_array_append_val(plan->baseline.operations, sent);
  }
}

void fp_manifest_read_facts(FpImport *import, const FpTable *manifest, FpPlan *plan) {
  g_autoptr(GHashTable) jobs = fp_plan_jobs_by_name(plan);
  read_rates(manifest, plan, jobs);
  read_step_numbers(manifest, plan, jobs);
  read_sequence(manifest, plan, jobs);
  read_timed_freeze(import, manifest, plan, jobs);
  read_past(import, manifest, plan, jobs);
  read_baseline(manifest, plan, jobs);
}
