/* Puts imported jobs into the planner's plan, whose machines and calendar stay. */
#include "fp-steps.h"

#include "fp-edit.h"
#include "fp-format.h"

static FpPlan *replace_jobs(FpImport *import, const FpPlan *base, const FpPlan *fresh) {
  FpPlan *plan = fp_plan_copy(base);
  g_autoptr(FpPlan) donor = fp_plan_copy(fresh);
  for (int stage = 0; stage < fp_plan_n_stages(base); stage++)
    if (fp_plan_find_stage(fresh, fp_plan_stage(base, stage)->name) < 0)
      fp_note(import, _("The stage “%s” is not in this list and is removed from the plan."),
              fp_plan_stage(base, stage)->name);
  /* Both plans are copies of our own, so their parts can simply change hands. */
  for (int stage = 0; stage < fp_plan_n_stages(donor); stage++) {
    int known = fp_plan_find_stage(base, fp_plan_stage(fresh, stage)->name);
    if (known >= 0 && plan->stages->pdata[known] == base->stages->pdata[known]) {
      plan->stages->pdata[known] = donor->stages->pdata[stage];
      donor->stages->pdata[stage] = base->stages->pdata[known];
    }
  }
  FpPlan old = {.stages = plan->stages,
                .jobs = plan->jobs,
                .order = plan->order,
                .extra_columns = plan->extra_columns};
  plan->stages = g_steal_pointer(&donor->stages);
  plan->jobs = g_steal_pointer(&donor->jobs);
  plan->order = g_steal_pointer(&donor->order);
  plan->extra_columns = g_steal_pointer(&donor->extra_columns);
  donor->stages = old.stages;
  donor->jobs = old.jobs;
  donor->order = old.order;
  donor->extra_columns = old.extra_columns;
  plan->next_job_id = fresh->next_job_id;
  fp_set_text(&plan->method, NULL);
  fp_plan_unfreeze(plan);
  return plan;
}

/* A new stage goes after the one that it follows in the list. */
static gboolean add_new_stages(FpImport *import, FpPlan *plan, const FpPlan *fresh,
                               GError **error) {
  int previous = -1;
  gboolean had_stages = fp_plan_n_stages(plan) > 0;
  for (int stage = 0; stage < fp_plan_n_stages(fresh); stage++) {
    const char *name = fp_plan_stage(fresh, stage)->name;
    int at = fp_plan_find_stage(plan, name);
    if (at < 0) {
      if (!fp_plan_check_size(0, fp_plan_n_stages(plan) + 1, error))
        return FALSE;
      fp_plan_add_stage(plan, name);
      if (had_stages)
        fp_note(import, _("The stage “%s” is new; the plan’s other jobs skip it."), name);
      for (at = fp_plan_n_stages(plan) - 1; previous >= 0 && at > previous + 1; at--)
        if (!fp_plan_swap_stages(plan, at - 1, error))
          return FALSE;
    } else if (at < previous) {
      fp_note(import,
              _("“%s” comes earlier in the plan than in this list; the plan’s sequence was kept."),
              name);
    }
    previous = at;
  }
  return TRUE;
}

static FpPlan *append_jobs(FpImport *import, const FpPlan *base, const FpPlan *fresh,
                           GError **error) {
  g_autoptr(FpPlan) plan = fp_plan_copy(base);
  g_autoptr(GHashTable) taken = fp_name_table_new(base);
  if (!fp_plan_check_size(fp_plan_n_jobs(base) + fp_plan_n_jobs(fresh), 0, error) ||
      !add_new_stages(import, plan, fresh, error))
    return NULL;
  for (guint i = 0; i < fresh->extra_columns->len; i++)
    fp_plan_ensure_extra_column(plan, fresh->extra_columns->pdata[i]);
  for (int position = 0; position < fp_plan_n_jobs(fresh); position++) {
    int job = fp_plan_order(fresh)[position];
    const char *name = fp_plan_job(fresh, job)->name;
    if (g_hash_table_contains(taken, name))
      fp_note(import, _("The plan already has “%s”; the new job got a number after its name."),
              name);
    fp_plan_copy_job(plan, fresh, job, taken);
  }
  fp_set_text(&plan->method, NULL);
  return g_steal_pointer(&plan);
}

/* Dates mean nothing without a start. */
static void ensure_start(FpImport *import, FpPlan *plan) {
  FpMoment earliest = {FP_MOMENT_NONE, 0};
  gboolean due_dates = FALSE;
  for (int index = 0; index < fp_plan_n_jobs(plan); index++) {
    const FpJob *job = fp_plan_job(plan, index);
    due_dates |= fp_moment_is_date(job->due);
    if (fp_moment_is_date(job->release) && (!earliest.kind || job->release.value < earliest.value))
      earliest = job->release;
  }
  if (plan->calendar.start.kind || (!earliest.kind && !due_dates))
    return;
  plan->calendar.start =
      import->options->default_start.kind ? import->options->default_start : earliest;
  g_autofree char *start = fp_format_moment(plan->calendar.start, plan->unit);
  if (plan->calendar.start.kind)
    fp_note(import, _("The list has dates, so the plan was given the start %s."), start);
}

FpPlan *fp_merge_jobs(FpImport *import, const FpPlan *base, const FpPlan *fresh, GError **error) {
  FpPlan *plan = import->options->append ? append_jobs(import, base, fresh, error)
                                         : replace_jobs(import, base, fresh);
  if (plan)
    ensure_start(import, plan);
  return plan;
}
