/* Flattens the routes, and the jobs that come after others. */
#include "fp-shop-parts.h"

#include "fp-after.h"

#include <glib/gi18n-lib.h>

/* Ten thousand jobs that each came after all earlier ones would make fifty million. */
#define MAX_AFTER_LINKS 1000000

static gboolean fail_too_long(const FpPlan *plan, const FpJob *job, int stage, GError **error) {
  return fp_plan_fail(
      error, FP_PLAN_ERROR_LIMIT,
      _("“%s” would take over 100,000 hours at “%s”. Check its quantity and the unit of its times."),
      job->name, fp_plan_stage(plan, stage)->name);
}

static gboolean add_line_times(FpShop *shop, const FpPlan *plan, GError **error) {
  shop->times = g_new(FpTime, (gsize)shop->n_jobs * shop->n_stages + 1);
  for (int index = 0; index < shop->n_jobs; index++) {
    const FpJob *job = fp_plan_job(plan, index);
    FpTime *times = shop->times + (gsize)index * shop->n_stages;
    for (int stage = 0; stage < shop->n_stages; stage++)
      times[stage] = FP_SKIP;

    /* On a line, each step has one alternative. */
    const FpAlternative *steps = (const FpAlternative *)shop->routes[index]->alternatives->data;
    for (int step = 0; step < shop->jobs[index].n_operations; step++) {
      const FpAlternative *only = &steps[step];
      times[only->stage] = fp_alternative_work(only, job->quantity);
      if (times[only->stage] > FP_MAX_DURATION)
        return fail_too_long(plan, job, only->stage, error);
    }
  }
  return TRUE;
}

/* Whether @alternative is the one by which @machine of its stage does @step. */
static gboolean counts_for(const FpRoute *route, int step, const FpAlternative *alternative,
                           int machine) {
  gboolean is_meant = alternative->machine == FP_ALL_MACHINES || alternative->machine == machine;
  return is_meant &&
         fp_route_alternative_for(route, step, alternative->stage, machine) == alternative;
}

/* Adds an option for each run of neighbouring machines for which @alternative counts. */
static void add_options(const FpShop *shop, GArray *options, const FpRoute *route, int step,
                        const FpAlternative *alternative, double quantity) {
  const FpShopStage *stage = &shop->stages[alternative->stage];
  FpOption run = {.first_machine = stage->first_machine,
                  .time = fp_alternative_work(alternative, quantity)};
  if (alternative->machine == FP_ALL_MACHINES && fp_route_step(route, step)->n_alternatives == 1) {
    run.n_machines = stage->n_machines;
    g_array_append_val(options, run);
    return;
  }

  for (int machine = 0; machine < stage->n_machines; machine++) {
    if (counts_for(route, step, alternative, machine)) {
      run.n_machines++;
      continue;
    }
    if (run.n_machines > 0)
      g_array_append_val(options, run);
    run.first_machine = stage->first_machine + machine + 1;
    run.n_machines = 0;
  }
  if (run.n_machines > 0)
    g_array_append_val(options, run);
}

static gboolean check_alternative(const FpPlan *plan, const FpJob *job,
                                  const FpAlternative *alternative, GError **error) {
  const FpStage *stage = fp_plan_stage(plan, alternative->stage);
  if (alternative->machine >= stage->machines)
    return fp_plan_fail(
        error, FP_PLAN_ERROR_CONFLICT,
        _("“%s” needs machine %d of “%s”, which has fewer machines than that. Change its route first."),
        job->name, alternative->machine + 1, stage->name);
  if (fp_alternative_work(alternative, job->quantity) > FP_MAX_DURATION)
    return fail_too_long(plan, job, alternative->stage, error);
  return TRUE;
}

static gboolean add_steps(FpShop *shop, const FpPlan *plan, GError **error) {
  g_autoptr(GArray) options =
      g_array_sized_new(FALSE, FALSE, sizeof(FpOption), shop->n_operations + 1);
  shop->steps = g_new(FpShopStep, shop->n_operations + 1);

  for (int index = 0; index < shop->n_jobs; index++) {
    const FpJob *job = fp_plan_job(plan, index);
    const FpRoute *route = shop->routes[index];
    for (int step = 0; step < fp_route_n_steps(route); step++) {
      FpShopStep *flat = &shop->steps[shop->jobs[index].first_operation + step];
      const FpStep *source = fp_route_step(route, step);
      *flat = (FpShopStep){.job = index, .first_option = (int)options->len, .wait = source->wait};
      for (int i = 0; i < source->n_alternatives; i++) {
        const FpAlternative *alternative = &fp_route_alternatives(route, step)[i];
        if (!check_alternative(plan, job, alternative, error))
          return FALSE;
        add_options(shop, options, route, step, alternative, job->quantity);
      }
      flat->n_options = (int)options->len - flat->first_option;
      fp_shop_note_rule(shop, FP_HAS_WAITS, source->wait > 0);
    }
  }

  shop->n_options = (int)options->len;
  shop->options = g_array_steal(options, NULL);
  return TRUE;
}

gboolean fp_shop_add_routes(FpShop *shop, const FpPlan *plan, GError **error) {
  gboolean has_sequences = fp_shop_overtakes(shop) || plan->sequence;
  gboolean is_line = !fp_shop_overtakes(shop) ||
                     (fp_plan_is_a_line(plan) && !fp_plan_has_job_out_of_sequence(plan));
  if (is_line && !add_line_times(shop, plan, error))
    return FALSE;
  return !has_sequences || add_steps(shop, plan, error);
}

/* Lists @earlier for @job, unless it has been. @listed_for has the last such job for each. */
static void add_link(GArray *links, int *listed_for, int job, int earlier) {
  if (listed_for[earlier] != job)
    g_array_append_val(links, earlier);
  listed_for[earlier] = job;
}

/* A job without steps takes no time, so those that come after it wait for what it waits for. */
static void add_links(FpShop *shop, const FpJob *source, int job, const int *job_of_id,
                      GArray *links, int *listed_for) {
  shop->jobs[job].first_after = (int)links->len;
  for (int i = 0; i < fp_job_n_after(source); i++) {
    int earlier = job_of_id[g_array_index(source->after, guint, i)];
    const FpShopJob *other = &shop->jobs[earlier];
    if (other->n_operations > 0)
      add_link(links, listed_for, job, earlier);
    else
      for (int k = 0; k < other->n_after; k++)
        add_link(links, listed_for, job, g_array_index(links, int, other->first_after + k));
  }
  shop->jobs[job].n_after = (int)links->len - shop->jobs[job].first_after;
}

gboolean fp_shop_add_after(FpShop *shop, const FpPlan *plan, GError **error) {
  /* On a line, no job comes after another. */
  if (shop->times)
    return TRUE;

  g_autofree int *sorted = fp_plan_sort_by_after(plan, error);
  if (!sorted)
    return FALSE;

  g_autofree int *job_of_id = fp_plan_jobs_by_id(plan);
  g_autofree int *listed_for = g_new0(int, shop->n_jobs + 1);
  for (int job = 0; job < shop->n_jobs; job++)
    listed_for[job] = -1;

  g_autoptr(GArray) links = g_array_sized_new(FALSE, FALSE, sizeof(int), 1);
  for (int i = 0; i < shop->n_jobs; i++) {
    int job = sorted[i];
    /* A job that has started has stopped waiting, whatever the plan says. */
    if (!shop->jobs[job].has_begun && !shop->jobs[job].is_held)
      add_links(shop, fp_plan_job(plan, job), job, job_of_id, links, listed_for);
    if (links->len > MAX_AFTER_LINKS)
      return fp_plan_fail(
          error, FP_PLAN_ERROR_LIMIT,
          _("“After” names too many jobs: the limit is a million in all. Name only the last of each chain."));
  }

  fp_shop_note_rule(shop, FP_HAS_AFTER, links->len > 0);
  shop->after = g_array_steal(links, NULL);
  return TRUE;
}
