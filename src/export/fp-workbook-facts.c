/* The manifest's rows for what the visible sheets do not say: rates, step numbers, sequences, the
 * past, the baseline and the records. */
#include "fp-sheet.h"

#include "fp-format.h"
#include "fp-past.h"
#include "fp-plan-file.h"
#include "fp-records.h"
#include "fp-timed-freeze.h"

/* In base 64, that is half of what a cell holds. */
#define RECORD_BYTES_IN_A_ROW 12000

static void begin_row(FpSheet *sheet, const char *key, const char *name, int stage,
                      const double *numbers, gsize count) {
  fp_sheet_text(sheet, key);
  fp_sheet_text(sheet, name);
  fp_sheet_text(sheet, fp_plan_stage(sheet->book->schedule->plan, stage)->name);
  for (gsize i = 0; i < count; i++)
    fp_sheet_number(sheet, numbers[i], FP_STYLE_PLAIN);
}

static void add_row(FpSheet *sheet, const char *key, const FpJob *job, int stage,
                    const double *numbers, gsize count) {
  begin_row(sheet, key, job->name, stage, numbers, count);
  fp_sheet_next_row(sheet);
}

/* A date goes as text, which keeps its milliseconds and its offset. */
static void add_moment(FpSheet *sheet, FpMoment moment) {
  g_autofree char *text = fp_format_moment(moment, FP_UNIT_MINUTES);
  if (moment.kind == FP_MOMENT_ELAPSED)
    fp_sheet_number(sheet, (double)moment.value, FP_STYLE_PLAIN);
  else
    fp_sheet_text(sheet, text);
}

static void add_rates(FpSheet *sheet, const FpJob *job) {
  for (int step = 0; step < fp_route_n_steps(job->route); step++) {
    const FpAlternative *only = fp_route_alternatives(job->route, step);
    const double numbers[] = {(double)only->setup, only->time, only->per_piece,
                              (double)fp_alternative_work(only, job->quantity)};
    if (only->setup > 0 || only->per_piece)
      add_row(sheet, "rate", job, only->stage, numbers, G_N_ELEMENTS(numbers));
  }
}

static void add_numbers_of(FpSheet *sheet, const char *key, const char *owner,
                           const FpRoute *route) {
  if (!fp_route_has_numbers(route))
    return;
  g_autofree char *numbers = fp_route_format_numbers(route);
  fp_sheet_text(sheet, key);
  fp_sheet_text(sheet, owner);
  fp_sheet_text(sheet, numbers);
  fp_sheet_next_row(sheet);
}

static void add_cycles_of(FpSheet *sheet, const char *key, const char *owner,
                          const FpRoute *route) {
  for (guint i = 0; i < route->alternatives->len; i++) {
    int cycle = g_array_index(route->alternatives, FpAlternative, i).cycle;
    if (cycle == 0)
      continue;
    fp_sheet_text(sheet, key);
    fp_sheet_text(sheet, owner);
    fp_sheet_number(sheet, i, FP_STYLE_PLAIN);
    fp_sheet_number(sheet, cycle, FP_STYLE_PLAIN);
    fp_sheet_next_row(sheet);
  }
}

static void add_numbers_and_cycles(FpSheet *sheet, const FpPlan *plan) {
  g_autoptr(GPtrArray) parts = fp_plan_list_parts(plan);
  for (guint i = 0; i < parts->len; i++) {
    const FpRoute *route = fp_plan_part_route(plan, parts->pdata[i]);
    add_numbers_of(sheet, "part-steps", parts->pdata[i], route);
    add_cycles_of(sheet, "part-cycle", parts->pdata[i], route);
  }

  for (int index = 0; index < fp_plan_n_jobs(plan); index++) {
    const FpJob *job = fp_plan_job(plan, index);
    if (fp_job_follows_part(job, plan))
      continue;
    add_numbers_of(sheet, "job-steps", job->name, job->route);
    add_cycles_of(sheet, "job-cycle", job->name, job->route);
  }
}

static void add_sequence(FpSheet *sheet, const FpPlan *plan, const int *job_of_id) {
  fp_sheet_text(sheet, "sequence");
  fp_sheet_next_row(sheet);
  for (guint i = 0; i < plan->sequence->len; i++) {
    const FpStoredTurn *turn = &g_array_index(plan->sequence, FpStoredTurn, i);
    if (job_of_id[turn->job_id] < 0)
      continue;
    const FpJob *job = fp_plan_job(plan, job_of_id[turn->job_id]);
    const double numbers[] = {turn->machine, fp_route_find_step(job->route, turn->step_id),
                              turn->pinned};
    add_row(sheet, "turn", job, turn->stage, numbers, G_N_ELEMENTS(numbers));
  }
}

static void add_timed_freeze(FpSheet *sheet, const FpPlan *plan) {
  g_auto(FpTimedFreeze) freeze = {0};
  fp_plan_get_timed_freeze(plan, &freeze);
  g_autofree char *moment = fp_format_moment(freeze.moment, plan->unit);
  fp_sheet_text(sheet, "freeze");
  fp_sheet_number(sheet, (double)freeze.at, FP_STYLE_PLAIN);
  fp_sheet_text(sheet, moment);
  fp_sheet_next_row(sheet);

  for (guint i = 0; i < freeze.records->len; i++) {
    const FpTimedRecord *record = &g_array_index(freeze.records, FpTimedRecord, i);
    const double numbers[] = {record->machine, (double)record->changeover_start,
                              (double)record->start, (double)record->end, record->started};
    add_row(sheet, "frozen", fp_plan_job(plan, record->job), record->stage, numbers,
            G_N_ELEMENTS(numbers));
  }
}

static void add_fact(FpSheet *sheet, const FpFact *fact, const FpJob *job) {
  const double numbers[] = {fact->machine, fp_route_find_step(job->route, fact->step_id),
                            fact->known, (double)fact->work, (double)fact->left};
  begin_row(sheet, "fact", job->name, fact->stage, numbers, G_N_ELEMENTS(numbers));
  fp_sheet_text(sheet, fp_fact_kind_ids[fact->kind]);
  add_moment(sheet, fact->changeover_start);
  add_moment(sheet, fact->start);
  add_moment(sheet, fact->end);
  fp_sheet_next_row(sheet);
}

static void add_past(FpSheet *sheet, const FpPlan *plan, const int *job_of_id) {
  fp_sheet_text(sheet, "now");
  add_moment(sheet, plan->past.now);
  fp_sheet_next_row(sheet);

  for (int i = 0; i < fp_plan_n_facts(plan); i++) {
    const FpFact *fact = fp_plan_fact(plan, i);
    add_fact(sheet, fact, fp_plan_job(plan, job_of_id[fact->job_id]));
  }

  for (int i = 0; i < fp_plan_n_set_ups(plan); i++) {
    const FpSetUp *set_up = fp_plan_set_up(plan, i);
    begin_row(sheet, "set-up", set_up->family, set_up->stage, &(double){set_up->machine}, 1);
    add_moment(sheet, set_up->since);
    fp_sheet_next_row(sheet);
  }
}

static void add_baseline(FpSheet *sheet, const FpPlan *plan, const int *job_of_id) {
  fp_sheet_text(sheet, "baseline");
  fp_sheet_next_row(sheet);
  for (guint i = 0; i < plan->baseline.jobs->len; i++) {
    const FpSentJob *sent = &g_array_index(plan->baseline.jobs, FpSentJob, i);
    fp_sheet_text(sheet, "sent-job");
    fp_sheet_text(sheet,
                  job_of_id[sent->id] >= 0 ? fp_plan_job(plan, job_of_id[sent->id])->name : "");
    fp_sheet_text(sheet, sent->name);
    add_moment(sheet, sent->finish);
    fp_sheet_number(sheet, sent->is_late, FP_STYLE_PLAIN);
    fp_sheet_next_row(sheet);
  }

  for (guint i = 0; i < plan->baseline.operations->len; i++) {
    const FpSentOperation *sent = &g_array_index(plan->baseline.operations, FpSentOperation, i);
    if (job_of_id[sent->job_id] < 0)
      continue;
    const FpJob *job = fp_plan_job(plan, job_of_id[sent->job_id]);
    const double numbers[] = {sent->machine, fp_route_find_step(job->route, sent->step_id)};
    begin_row(sheet, "sent", job->name, sent->stage, numbers, G_N_ELEMENTS(numbers));
    add_moment(sheet, sent->start);
    fp_sheet_next_row(sheet);
  }
}

static void add_records(FpSheet *sheet, const FpPlan *plan) {
  g_autofree char *json = fp_records_serialize(plan, TRUE);
  gsize size = json ? strlen(json) : 0;
  for (gsize at = 0; at < size; at += RECORD_BYTES_IN_A_ROW) {
    g_autofree char *piece =
        g_base64_encode((const guchar *)json + at, MIN(size - at, RECORD_BYTES_IN_A_ROW));
    fp_sheet_text(sheet, "records");
    fp_sheet_text(sheet, piece);
    fp_sheet_next_row(sheet);
  }
}

void fp_sheet_add_facts(FpSheet *sheet) {
  const FpPlan *plan = sheet->book->schedule->plan;
  g_autofree int *job_of_id = fp_plan_jobs_by_id(plan);
  gboolean with_rates = fp_plan_is_a_grid(plan) && fp_plan_keeps_rates(plan);
  for (int job = 0; with_rates && job < fp_plan_n_jobs(plan); job++)
    add_rates(sheet, fp_plan_job(plan, job));
  add_numbers_and_cycles(sheet, plan);

  if (plan->sequence)
    add_sequence(sheet, plan, job_of_id);
  if (plan->past.facts && fp_plan_format_version(plan) == 1)
    add_timed_freeze(sheet, plan);
  else if (plan->past.facts)
    add_past(sheet, plan, job_of_id);
  if (plan->baseline.jobs)
    add_baseline(sheet, plan, job_of_id);
  add_records(sheet, plan);
}
