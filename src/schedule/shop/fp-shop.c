#include "fp-shop-parts.h"

#include "fp-edit.h"

#include <glib/gi18n-lib.h>
#include <math.h>

/* A priority counts to a thousandth. */
#define WEIGHTS_PER_PRIORITY 1000

void fp_shop_free(FpShop *shop) {
  for (int stage = 0; stage < shop->n_stages; stage++)
    g_free(shop->stages[stage].changeovers);
  g_ptr_array_unref(shop->times_off);
  if (shop->regular_timeline != shop->timeline)
    fp_timeline_free(shop->regular_timeline);
  g_clear_pointer(&shop->timeline, fp_timeline_free);
  if (shop->lateness_scale)
    fp_timeline_free(shop->lateness_scale->plan_hours);
  g_free(shop->lateness_scale);

  for (int job = 0; shop->routes && job < shop->n_jobs; job++)
    fp_route_unref(shop->routes[job]);
  for (int operation = 0; shop->second_setups && operation < shop->n_operations; operation++)
    g_free(shop->second_setups[operation]);
  g_free(shop->routes);
  g_free(shop->second_setups);
  g_free(shop->times);
  g_free(shop->steps);
  g_free(shop->options);
  g_free(shop->after);
  g_free(shop->jobs);
  g_free(shop->stages);
  g_free(shop->machines);
  g_free(shop->initial);
  g_free(shop->frozen);
  g_free(shop->past);
  g_free(shop);
}

FpTime fp_shop_longest_changeover(const FpShop *shop, int stage) {
  const FpShopStage *at = &shop->stages[stage];
  int n_cells = at->changeovers ? shop->n_listed_families * shop->n_listed_families : 0;
  FpTime longest = at->any_changeover;
  for (int i = 0; i < n_cells; i++)
    longest = MAX(longest, at->changeovers[i]);
  return longest;
}

static void add_machines(FpShop *shop, const FpPlan *plan) {
  shop->stages = g_new0(FpShopStage, shop->n_stages + 1);
  for (int stage = 0; stage < shop->n_stages; stage++) {
    const FpStage *source = fp_plan_stage(plan, stage);
    shop->stages[stage] = (FpShopStage){.first_machine = shop->n_machines,
                                        .n_machines = source->machines,
                                        .any_changeover = source->any_changeover};
    shop->n_machines += source->machines;
    fp_shop_note_rule(shop, FP_HAS_PARALLEL_MACHINES, source->machines > 1);
  }

  shop->machines = g_new0(FpShopMachine, shop->n_machines + 1);
  shop->initial = g_new0(FpMachineState, shop->n_machines + 1);
  for (int stage = 0; stage < shop->n_stages; stage++)
    for (int i = 0; i < shop->stages[stage].n_machines; i++) {
      int machine = fp_shop_machine_at(shop, stage, i);
      shop->machines[machine].stage = stage;
      shop->initial[machine] =
          (FpMachineState){.family = FP_NO_FAMILY, .prepared_family = FP_NO_FAMILY};
    }
}

static gboolean check_job_needs_no_start(const FpPlan *plan, const FpJob *job, GError **error) {
  if (fp_moment_is_date(job->release))
    return fp_plan_fail(error, FP_PLAN_ERROR_CONFLICT,
                        _("“%s” has a release date, but the plan has no start. Set a start date."),
                        job->name);
  if (fp_moment_is_date(job->due) && plan->objective == FP_OBJECTIVE_TARDINESS)
    return fp_plan_fail(
        error, FP_PLAN_ERROR_CONFLICT,
        _("The objective is tardiness and “%s” has a due date, but the plan has no start. Set a start date."),
        job->name);
  return TRUE;
}

static FpTime due_time(const FpShop *shop, FpMoment due) {
  gboolean counts = due.kind && (shop->timeline || !fp_moment_is_date(due));
  return counts ? fp_shop_working_time_of(shop, due, TRUE) : FP_NEVER;
}

static void put_on_lateness_scale(const FpShop *shop, FpShopJob *job, FpMoment due) {
  FpTimeline *plan_hours = shop->lateness_scale->plan_hours;
  job->scale = shop->lateness_scale;

  /* A number that lies before the start has no instant, and is in the plan's hours already. */
  if (due.kind == FP_MOMENT_ELAPSED && due.value <= 0)
    job->due_on_scale = due.value;
  else
    job->due_on_scale = fp_timeline_to_working(plan_hours, fp_shop_instant_of(shop, due, TRUE));
}

/* The smallest whole weights leave the most room for weighted sums. */
static void reduce_weights(FpShop *shop) {
  gint64 divisor = 0;
  for (int job = 0; job < shop->n_jobs; job++)
    divisor = fp_gcd(divisor, shop->jobs[job].weight);
  divisor = MAX(divisor, 1);

  for (int job = 0; job < shop->n_jobs; job++)
    shop->jobs[job].weight /= divisor;
  shop->weight_unit = (double)divisor / WEIGHTS_PER_PRIORITY;
}

static gboolean add_jobs(FpShop *shop, const FpPlan *plan, GError **error) {
  shop->jobs = g_new0(FpShopJob, shop->n_jobs + 1);
  for (int index = 0; index < shop->n_jobs; index++) {
    const FpJob *job = fp_plan_job(plan, index);
    if (!shop->timeline && !check_job_needs_no_start(plan, job, error))
      return FALSE;

    FpTime release = fp_shop_working_time_of(shop, job->release, FALSE);
    shop->jobs[index] = (FpShopJob){
        .held_machine = -1,
        .ready = MAX(release, 0),
        .due = due_time(shop, job->due),
        .latest_end = FP_NEVER,
        .weight = llround(job->priority * WEIGHTS_PER_PRIORITY),
    };
    if (shop->lateness_scale && job->due.kind)
      put_on_lateness_scale(shop, &shop->jobs[index], job->due);
  }

  reduce_weights(shop);
  return TRUE;
}

/* All the work, changeovers and waits, one after the other and each at its longest. */
static double serial_length_of_line(const FpShop *line) {
  double length = 0;
  for (int stage = 0; stage < line->n_stages; stage++)
    length += (double)fp_shop_longest_changeover(line, stage) * line->n_jobs;

  for (int job = 0; job < line->n_jobs; job++) {
    FpTime work = 0;
    for (int stage = 0; stage < line->n_stages; stage++)
      work += MAX(fp_line_times(line, job)[stage], 0);
    length += (double)work;
  }
  return length;
}

/* The same from the general view. */
static double serial_length_of_steps(const FpShop *shop) {
  FpTime longest_changeover = 0;
  for (int stage = 0; stage < shop->n_stages; stage++) {
    FpTime changeover = fp_shop_longest_changeover(shop, stage);
    longest_changeover = MAX(longest_changeover, changeover);
  }

  double length = 0;
  for (int operation = 0; operation < shop->n_operations; operation++) {
    FpTime longest = 0;
    for (int i = 0; i < shop->steps[operation].n_options; i++)
      longest = MAX(longest, fp_shop_options(shop, operation)[i].time);
    length += (double)(longest_changeover + longest + shop->steps[operation].wait);
  }
  return length;
}

/* No schedule may take the weighted sum of completion times out of 64 bits. */
static gboolean find_horizon(FpShop *shop, double work, GError **error) {
  FpTime latest = 0;
  for (int machine = 0; machine < shop->n_machines; machine++) {
    const FpTimeOff *off = shop->machines[machine].time_off;
    if (off)
      latest = MAX(latest, off->spans[off->count - 1].to);
  }

  FpTime overdue = 0;
  double weights = 1;
  for (int job = 0; job < shop->n_jobs; job++) {
    latest = MAX(latest, shop->jobs[job].ready);
    overdue = MAX(overdue, -shop->jobs[job].due);
    weights += (double)MAX(shop->jobs[job].weight, 1);
  }

  double horizon = work + (double)latest;
  if ((horizon + (double)overdue) * weights >= (double)G_MAXINT64 / 4)
    return fp_plan_fail(error, FP_PLAN_ERROR_LIMIT,
                        _("The times and priorities are too large to add up. Check their units."));
  shop->horizon = (FpTime)horizon;
  return TRUE;
}

/* On single machines that every job visits, jobs arrive everywhere in their order. */
static gboolean rule_keeps_the_order(const FpPlan *plan) {
  return plan->dispatch != FP_DISPATCH_MOST_WORK && !fp_plan_has_skips(plan) && !plan->past.facts;
}

static FpDispatch rule_in_force(const FpPlan *plan) {
  if (fp_plan_overtakes(plan))
    return FP_DISPATCH_FREE;
  if (plan->flow != FP_FLOW_BUFFERED)
    return FP_DISPATCH_ORDER;
  if (fp_plan_has_parallel_stage(plan))
    return plan->dispatch;
  /* Single machines go by the order, unless the planner has chosen another rule. */
  return plan->dispatch_fixed && !rule_keeps_the_order(plan) ? plan->dispatch : FP_DISPATCH_ORDER;
}

/* A new sentence on what keeps @job off a line. */
static char *describe_detour(const FpPlan *plan, const FpJob *job) {
  if (fp_job_n_after(job) > 0)
    return g_strdup_printf(_("“%s” comes after another job."), job->name);

  int reached = -1;
  for (int step = 0; step < fp_route_n_steps(job->route); step++) {
    const FpAlternative *first = fp_route_alternatives(job->route, step);
    const char *stage = fp_plan_stage(plan, first->stage)->name;
    if (first->stage <= reached)
      return g_strdup_printf(_("“%s” goes from “%s” back to “%s”."), job->name,
                             fp_plan_stage(plan, reached)->name, stage);
    if (fp_route_step(job->route, step)->wait > 0)
      return g_strdup_printf(_("“%s” has a wait after “%s”."), job->name, stage);
    if (fp_route_step(job->route, step)->n_alternatives > 1 || first->machine != FP_ALL_MACHINES)
      return g_strdup_printf(_("“%s” lists its own machines at “%s”."), job->name, stage);
    reached = first->stage;
  }
  g_return_val_if_reached(NULL);
}

static gboolean check_overtaking(const FpPlan *plan, GError **error) {
  if (plan->flow == FP_FLOW_BUFFERED)
    return fp_plan_check_fits_a_shop(plan, error);

  int job = fp_plan_find_job_off_line(plan);
  if (job < 0 && fp_plan_has_job_out_of_sequence(plan))
    return fp_plan_fail(
        error, FP_PLAN_ERROR_CONFLICT,
        _("A job has done a step ahead of one that is still open, which is not possible on a blocking or no-wait line. Report the open step as done first."));
  if (job < 0) {
    /* Too many stages make a plan overtake as well, and then that is the thing to say. */
    if (!fp_plan_check_size(0, fp_plan_n_stages(plan), error))
      return FALSE;
    return fp_plan_fail(
        error, FP_PLAN_ERROR_CONFLICT,
        _("Jobs cannot overtake on a blocking or no-wait line. Turn overtaking off, or let jobs wait between stages."));
  }

  g_autofree char *detour = describe_detour(plan, fp_plan_job(plan, job));
  /* Translators: %s is a whole sentence, such as "“A” has a wait after “Paint”." */
  return fp_plan_fail(
      error, FP_PLAN_ERROR_CONFLICT,
      _("Blocking and no-wait are for lines only, and this plan is not one: %s Let jobs wait between stages instead."),
      detour);
}

static void find_latest_ends(FpShop *shop, const FpPlan *plan) {
  for (int index = 0; index < shop->n_jobs; index++) {
    FpShopJob *job = &shop->jobs[index];
    FpMoment due = fp_plan_job(plan, index)->due;
    FpTime wait = job->n_operations > 0 ? shop->steps[fp_job_end(job) - 1].wait : 0;
    if (wait == 0 || job->is_held || !fp_moment_is_date(due))
      continue;

    FpTime instant = fp_shop_instant_of(shop, due, TRUE);
    job->latest_end = fp_timeline_to_working(shop->timeline, instant - wait);
  }
}

FpShop *fp_shop_new(const FpPlan *plan, GError **error) {
  FpDispatch dispatch = rule_in_force(plan);
  if (dispatch == FP_DISPATCH_FREE && !check_overtaking(plan, error))
    return NULL;

  g_autoptr(FpShop) shop = g_new(FpShop, 1);
  *shop = (FpShop){.n_jobs = fp_plan_n_jobs(plan),
                   .n_stages = fp_plan_n_stages(plan),
                   .flow = plan->flow,
                   .dispatch = dispatch,
                   .times_off = g_ptr_array_new_with_free_func((GDestroyNotify)fp_time_off_free),
                   .reach = FP_NEVER};
  add_machines(shop, plan);
  if (!fp_shop_add_timeline(shop, plan, error) || !add_jobs(shop, plan, error) ||
      !fp_shop_add_open_work(shop, plan, error) || !fp_shop_add_routes(shop, plan, error))
    return NULL;

  fp_shop_note_rule(shop, FP_HAS_WAITS_OFF_SHIFT,
                    fp_shop_has(shop, FP_HAS_WAITS) && shop->timeline &&
                        fp_timeline_has_breaks(shop->timeline));
  if (fp_shop_has(shop, FP_HAS_WAITS_OFF_SHIFT))
    find_latest_ends(shop, plan);

  if (!fp_shop_add_changeovers(shop, plan, error))
    return NULL;

  double work = shop->times ? serial_length_of_line(shop) : serial_length_of_steps(shop);
  if (!fp_shop_add_time_off(shop, plan, work, error) ||
      !fp_shop_add_frozen_work(shop, plan, error) || !fp_shop_add_after(shop, plan, error) ||
      !find_horizon(shop, work, error))
    return NULL;
  fp_shop_add_stops(shop, plan);
  return g_steal_pointer(&shop);
}
