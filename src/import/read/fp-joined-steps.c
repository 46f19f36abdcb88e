/* A line has one time for each stage, so two operations in a row at one stage are joined. That
 * would take their identity from operations that the ERP system tracks, so those make a shop
 * instead. */
#include "fp-job-reader.h"

#include "fp-names.h"
#include "fp-step-rows.h"

static gboolean follows_at_same_stage(const FpRoute *route, int step) {
  return step > 0 &&
         fp_route_alternatives(route, step)->stage == fp_route_alternatives(route, step - 1)->stage;
}

/* Whether the plan has two of these steps as one, under the number of the second. */
static gboolean was_joined(const FpJob *job, const FpJob *known) {
  for (int step = 1; known && step < fp_route_n_steps(job->route); step++) {
    int sum = fp_route_find_number(known->route, fp_route_step(job->route, step)->number);
    if (!follows_at_same_stage(job->route, step) || sum < 0 ||
        fp_route_find_number(known->route, fp_route_step(job->route, step - 1)->number) >= 0)
      continue;
    if (fp_alternative_work(fp_route_alternatives(known->route, sum), job->quantity) >
        fp_alternative_work(fp_route_alternatives(job->route, step), job->quantity))
      return TRUE;
  }
  return FALSE;
}

/* Joined steps are done when the last of them is, so they go by its id, number and columns. */
static void join_steps(FpJobReader *reader, FpJob *job) {
  g_autoptr(FpRoute) joined = fp_route_new();
  FpAlternative sum = {0};
  for (int step = 0; step < fp_route_n_steps(job->route); step++) {
    const FpAlternative *next = fp_route_alternatives(job->route, step);
    if (follows_at_same_stage(job->route, step)) {
      fp_note(reader->import->messages,
              _("“%s” has two operations in a row at “%s”; their times were added."), job->name,
              fp_plan_stage(reader->plan, next->stage)->name);
      fp_alternative_add(&sum, next);
    } else {
      sum = *next;
    }

    if (step + 1 == fp_route_n_steps(job->route) || !follows_at_same_stage(job->route, step + 1)) {
      int place =
          fp_route_append_copy(joined, job->route, step, fp_route_step(job->route, step)->id);
      *fp_route_alternatives(joined, place) = sum;
    }
  }
  fp_job_set_route(job, joined);
}

void fp_join_steps_of_a_line(FpJobReader *reader) {
  gboolean are_tracked = reader->by_role[FP_ROLE_STEP] || reader->by_role[FP_ROLE_ID] ||
                         fp_grid_tells_progress(reader->grid);
  gboolean keeps_apart = are_tracked && reader->base->flow == FP_FLOW_BUFFERED;
  gboolean updates = reader->import->options->mode == FP_MERGE_UPDATE;
  g_autoptr(GHashTable) known = fp_plan_jobs_by_name(reader->base);

  for (int index = 0; index < fp_plan_n_jobs(reader->plan); index++) {
    FpJob *job = fp_plan_edit_job(reader->plan, index);
    if (!fp_route_fits_a_line(job->route) &&
        (!keeps_apart || (updates && was_joined(job, g_hash_table_lookup(known, job->name)))))
      join_steps(reader, job);
  }
}
