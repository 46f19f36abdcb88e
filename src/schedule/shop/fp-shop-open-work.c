/* Which steps of each job are planned, in which sequence and with what times. They differ from the
 * job's route where pieces are made, where a step was done ahead of its turn, and on hold. */
#include "fp-shop-parts.h"

#include "fp-after.h"
#include "fp-past.h"
#include "fp-pieces.h"

static gboolean has_paused_step(const FpJob *job) {
  for (int i = 0; i < fp_job_n_progress(job); i++)
    if (fp_job_progress(job, i)->status == FP_STATUS_PAUSED)
      return TRUE;
  return FALSE;
}

static void find_begun_jobs(FpShop *shop, const FpPlan *plan, const FpStatus *statuses) {
  for (int job = 0; job < shop->n_jobs; job++)
    shop->jobs[job].has_begun =
        statuses[job] != FP_STATUS_PLANNED || has_paused_step(fp_plan_job(plan, job));
}

static gboolean waits_for_a_held_job(const FpShop *shop, const FpJob *job, const int *job_of_id) {
  for (int i = 0; i < fp_job_n_after(job); i++)
    if (shop->jobs[job_of_id[g_array_index(job->after, guint, i)]].is_held)
      return TRUE;
  return FALSE;
}

static gboolean has_step_to_start(const FpJob *job, const FpFactIndex *facts) {
  for (int step = 0; step < fp_route_n_steps(job->route); step++)
    if (!fp_fact_index_find(facts, job->id, fp_route_step(job->route, step)->id))
      return TRUE;
  return FALSE;
}

/* An assembly cannot be planned while one of its parts is on hold. */
static gboolean find_held_jobs(FpShop *shop, const FpPlan *plan, const FpFactIndex *facts,
                               GError **error) {
  g_autofree int *sorted = fp_plan_sort_by_after(plan, error);
  if (!sorted)
    return FALSE;

  g_autofree int *job_of_id = fp_plan_jobs_by_id(plan);
  for (int i = 0; i < shop->n_jobs; i++) {
    const FpJob *job = fp_plan_job(plan, sorted[i]);
    FpShopJob *shop_job = &shop->jobs[sorted[i]];
    if (job->on_hold)
      shop_job->is_held = has_step_to_start(job, facts);
    else
      shop_job->is_held = !shop_job->has_begun && waits_for_a_held_job(shop, job, job_of_id);
  }
  return TRUE;
}

/* Out of sequence, the steps that are done come first, and those that are running next. */
typedef enum {
  TURN_FIRST,
  TURN_NEXT,
  TURN_OPEN
} Turn;

static Turn turn_of(const FpJob *job, const FpFact *fact) {
  if (!fact)
    return TURN_OPEN;
  return job->is_out_of_sequence && fact->kind != FP_FACT_DONE ? TURN_NEXT : TURN_FIRST;
}

/* A new reference. */
static FpRoute *planned_route(const FpJob *job, gboolean is_held, const FpFactIndex *facts) {
  g_autoptr(FpRoute) remaining = fp_job_remaining_route(job);
  if (!is_held && !job->is_out_of_sequence)
    return g_steal_pointer(&remaining);

  FpRoute *route = fp_route_new();
  for (Turn turn = TURN_FIRST; turn <= (is_held ? TURN_NEXT : TURN_OPEN); turn++)
    for (int step = 0; step < fp_route_n_steps(remaining); step++) {
      guint id = fp_route_step(remaining, step)->id;
      if (turn_of(job, fp_fact_index_find(facts, job->id, id)) == turn)
        fp_route_append_copy(route, remaining, step, id);
    }
  return route;
}

gboolean fp_shop_add_open_work(FpShop *shop, const FpPlan *plan, GError **error) {
  g_autofree FpStatus *statuses = fp_plan_job_statuses(plan);
  find_begun_jobs(shop, plan, statuses);

  gboolean has_holds = fp_plan_has_job_on_hold(plan);
  gboolean needs_facts = has_holds || fp_plan_has_job_out_of_sequence(plan);
  g_autoptr(FpFactIndex) facts = needs_facts ? fp_fact_index_new(plan) : NULL;
  if (has_holds && !find_held_jobs(shop, plan, facts, error))
    return FALSE;

  shop->routes = g_new0(FpRoute *, shop->n_jobs + 1);
  for (int index = 0; index < shop->n_jobs; index++) {
    FpShopJob *job = &shop->jobs[index];
    shop->routes[index] = planned_route(fp_plan_job(plan, index), job->is_held, facts);
    job->first_operation = shop->n_operations;
    job->n_operations = fp_route_n_steps(shop->routes[index]);
    shop->n_operations += job->n_operations;

    /* It has no finish, so it is neither late nor on time. */
    if (job->is_held)
      job->due = FP_NEVER;
  }
  return TRUE;
}
