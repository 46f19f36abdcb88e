/* The manifest's rows for what the visible sheets do not say: rates, sequences and frozen work. */
#include "fp-sheet.h"

#include "fp-format.h"
#include "fp-plan-file.h"

static void add_row(FpSheet *sheet, const char *key, const FpJob *job, int stage,
                    const double *numbers, gsize count) {
  fp_sheet_text(sheet, key);
  fp_sheet_text(sheet, job->name);
  fp_sheet_text(sheet, fp_plan_stage(sheet->book->schedule->plan, stage)->name);
  for (gsize i = 0; i < count; i++)
    fp_sheet_number(sheet, numbers[i], FP_STYLE_PLAIN);
  fp_sheet_next_row(sheet);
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

static void add_freeze(FpSheet *sheet, const FpPlan *plan, const int *job_of_id) {
  g_autofree char *moment = fp_format_moment(plan->freeze.moment, plan->unit);
  fp_sheet_text(sheet, "freeze");
  fp_sheet_number(sheet, (double)plan->freeze.at, FP_STYLE_PLAIN);
  fp_sheet_text(sheet, moment);
  fp_sheet_next_row(sheet);

  gboolean with_step = fp_plan_format_version(plan) > 1;
  for (guint i = 0; i < plan->freeze.operations->len; i++) {
    const FpFrozenOperation *record = &g_array_index(plan->freeze.operations, FpFrozenOperation, i);
    const FpJob *job = fp_plan_job(plan, job_of_id[record->job_id]);
    const double numbers[] = {
        record->machine,       (double)record->changeover_start,
        (double)record->start, (double)record->end,
        record->started,       fp_route_find_step(job->route, record->step_id)};
    add_row(sheet, "frozen", job, record->stage, numbers, G_N_ELEMENTS(numbers) - !with_step);
  }
}

void fp_sheet_add_facts(FpSheet *sheet) {
  const FpPlan *plan = sheet->book->schedule->plan;
  g_autofree int *job_of_id = fp_plan_jobs_by_id(plan);
  gboolean with_rates = fp_plan_is_a_grid(plan) && fp_plan_keeps_rates(plan);
  for (int job = 0; with_rates && job < fp_plan_n_jobs(plan); job++)
    add_rates(sheet, fp_plan_job(plan, job));
  if (plan->sequence)
    add_sequence(sheet, plan, job_of_id);
  if (plan->freeze.operations)
    add_freeze(sheet, plan, job_of_id);
}
