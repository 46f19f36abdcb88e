/* Puts imported jobs or routes into the planner's plan, whose machines and calendar stay. */
#include "fp-table-readers.h"

#include "fp-edit.h"
#include "fp-format.h"
#include "fp-job-copies.h"
#include "fp-past.h"
#include "fp-stage-order.h"
#include "fp-stages.h"
#include "fp-update.h"

/* Its first place, or -1. */
static int index_of(const int *values, int count, int value) {
  for (int i = 0; i < count; i++)
    if (values[i] == value)
      return i;
  return -1;
}

/* A new array: for each stage of @fresh, its namesake in @plan, which gains those it lacks. */
static int *match_stages(FpPlan *plan, const FpPlan *fresh) {
  int *matches = g_new0(int, fp_plan_n_stages(fresh));
  /* Routes may name one machine of several, which then has to be there. */
  gboolean with_machines = !fp_plan_is_a_line(fresh);
  for (int stage = 0; stage < fp_plan_n_stages(fresh); stage++) {
    const FpStage *source = fp_plan_stage(fresh, stage);
    matches[stage] = fp_plan_find_stage(plan, source->name);
    gboolean is_taken = index_of(matches, stage, matches[stage]) >= 0;
    if (matches[stage] >= 0 && !is_taken)
      continue;

    matches[stage] = fp_plan_n_stages(plan);
    FpStage *added = fp_plan_add_stage(plan, source->name);
    added->machines = with_machines ? source->machines : 1;
  }
  return matches;
}

/* Appends the jobs of @fresh in its order, or else as they were entered. */
static void copy_jobs(FpImport *import, FpPlan *plan, const FpPlan *fresh, const int *stages,
                      gboolean in_order) {
  g_autoptr(GHashTable) taken = fp_name_table_new(plan);
  g_autofree int *columns = fp_match_extra_columns(plan, fresh);
  g_autofree FpJob **copies = g_new0(FpJob *, fp_plan_n_jobs(fresh));
  for (int place = 0; place < fp_plan_n_jobs(fresh); place++) {
    int job = in_order ? fp_plan_order(fresh)[place] : place;
    const FpJob *original = fp_plan_job(fresh, job);
    if (g_hash_table_contains(taken, original->name))
      fp_note(import->messages,
              _("The plan already has “%s”; the new job got a number after its name."),
              original->name);

    g_autoptr(FpRoute) route = fp_route_with_stages(original->route, stages);
    copies[job] = fp_copy_listed_job(plan, original, route, columns, taken);
    copies[job]->pinned = original->pinned && !in_order;
  }

  g_autofree int *job_of_id = fp_plan_jobs_by_id(fresh);
  for (int job = 0; job < fp_plan_n_jobs(fresh); job++)
    fp_copy_after(fp_plan_job(fresh, job), job_of_id, copies, copies[job]);
  fp_follow_copies(import, job_of_id, copies);
}

/* Whether the planner has put more into a stage than a list of jobs would bring back. */
static gboolean outlasts_its_jobs(const FpPlan *plan, const GPtrArray *parts, int stage) {
  for (guint i = 0; i < parts->len; i++)
    if (fp_route_find_stage(fp_plan_part_route(plan, parts->pdata[i]), stage) >= 0)
      return TRUE;
  return fp_plan_stage(plan, stage)->machine_names->len > 0 ||
         fp_plan_stage(plan, stage)->shifts->len > 0;
}

/* The list's stages in its sequence, and then those of the others that stay. */
static void arrange_as_listed(FpImport *import, FpPlan *plan, const int *listed, int n_listed,
                              gboolean lists_a_line) {
  g_autoptr(GPtrArray) parts = fp_plan_list_parts(plan);
  g_autoptr(GArray) kept = g_array_new(FALSE, FALSE, sizeof(int));
  g_array_append_vals(kept, listed, n_listed);

  /* Tomorrow's orders may well need a machine of the shop that today's do not. */
  gboolean all_stay = n_listed == 0 || !lists_a_line;
  for (int stage = 0; stage < fp_plan_n_stages(plan); stage++) {
    if (index_of(listed, n_listed, stage) >= 0)
      continue;
    if (all_stay || outlasts_its_jobs(plan, parts, stage))
      g_array_append_val(kept, stage);
    else
      fp_note(import->messages,
              _("The stage “%s” is not in this list and is removed from the plan."),
              fp_plan_stage(plan, stage)->name);
  }
  fp_plan_keep_stages(plan, (const int *)kept->data, (int)kept->len);
}

static FpPlan *replace_jobs(FpImport *import, const FpPlan *base, const FpPlan *fresh) {
  FpPlan *plan = fp_plan_copy(base);
  if (plan->past.facts)
    fp_warn(
        import->messages,
        _("Replacing the jobs drops all that is known of their progress. To keep it, update the plan instead."));

  fp_plan_unfreeze(plan);
  fp_baseline_clear(&plan->baseline);
  fp_plan_keep_jobs(plan, NULL, 0);
  g_ptr_array_set_size(plan->extra_columns, 0);

  g_autofree int *stages = match_stages(plan, fresh);
  copy_jobs(import, plan, fresh, stages, FALSE);
  fp_plan_set_order(plan, fp_plan_order(fresh), NULL);
  arrange_as_listed(import, plan, stages, fp_plan_n_stages(fresh), fp_plan_is_a_line(fresh));

  plan->lists.urgent_end = FP_URGENT_UNKNOWN;
  plan->lists.priority_mirror = 0;
  plan->lists.printed = import->printed;
  for (int job = 0; job < fp_plan_n_jobs(plan); job++)
    fp_job_mark_listed(fp_plan_edit_job(plan, job));
  return plan;
}

static void note_new_stage(FpImport *import, const char *name) {
  if (import->options->mode == FP_MERGE_UPDATE)
    fp_note(import->messages, _("The stage “%s” is new."), name);
  else
    fp_note(import->messages, _("The stage “%s” is new; the plan’s other jobs skip it."), name);
}

/* A new stage goes after the one that it follows in the list. */
static void arrange_new_stages(FpImport *import, FpPlan *plan, int n_old, const int *listed,
                               int n_listed) {
  g_autoptr(GArray) order = g_array_new(FALSE, FALSE, sizeof(int));
  for (int stage = 0; stage < n_old; stage++)
    g_array_append_val(order, stage);

  guint behind_previous = order->len;
  for (int i = 0; i < n_listed; i++) {
    if (listed[i] >= n_old) {
      g_array_insert_val(order, behind_previous, listed[i]);
      if (n_old > 0)
        note_new_stage(import, fp_plan_stage(plan, listed[i])->name);
    }
    behind_previous = index_of((const int *)order->data, (int)order->len, listed[i]) + 1;
  }
  fp_plan_keep_stages(plan, (const int *)order->data, (int)order->len);
}

/* Columns may stand in any sequence without meaning another route, so the line's own holds. */
static void follow_the_line(FpImport *import, FpPlan *plan, int first_job) {
  g_autoptr(GHashTable) noted = g_hash_table_new(NULL, NULL);
  for (int index = first_job; index < fp_plan_n_jobs(plan); index++) {
    FpRoute *route = fp_job_edit_route(fp_plan_edit_job(plan, index));
    for (int step = 1; step < fp_route_n_steps(route); step++) {
      int stage = fp_route_alternatives(route, step)->stage;
      if (stage < fp_route_alternatives(route, step - 1)->stage &&
          g_hash_table_add(noted, GINT_TO_POINTER(stage)))
        fp_note(
            import->messages,
            _("“%s” comes earlier in the plan than in this list; the plan’s sequence was kept."),
            fp_plan_stage(plan, stage)->name);
    }
    fp_route_sort_by_stage(route);
  }
}

static FpPlan *append_jobs(FpImport *import, const FpPlan *base, const FpPlan *fresh,
                           GError **error) {
  if (!fp_plan_check_size(fp_plan_n_jobs(base) + fp_plan_n_jobs(fresh), 0, error))
    return NULL;

  FpPlan *plan = fp_plan_copy(base);
  g_autofree int *stages = match_stages(plan, fresh);
  copy_jobs(import, plan, fresh, stages, TRUE);
  arrange_new_stages(import, plan, fp_plan_n_stages(base), stages, fp_plan_n_stages(fresh));
  fp_set_text(&plan->method, NULL);
  if (!fp_plan_is_a_line(base) || !fp_plan_is_a_line(fresh) || fp_plan_n_stages(fresh) == 0)
    return plan;

  if (!fp_import_is_by_operation(import))
    follow_the_line(import, plan, fp_plan_n_jobs(base));
  else if (!fp_plan_is_a_line(plan))
    fp_line_up_stages(plan);
  return plan;
}

static FpPlan *update_jobs(FpImport *import, const FpPlan *base, const FpPlan *fresh,
                           GError **error) {
  g_autoptr(FpPlan) plan = fp_plan_copy(base);
  g_autofree int *unarranged = match_stages(plan, fresh);
  arrange_new_stages(import, plan, fp_plan_n_stages(base), unarranged, fp_plan_n_stages(fresh));

  /* That has renumbered the stages. */
  g_autofree int *stages = match_stages(plan, fresh);
  if (!fp_update_jobs(import, plan, fresh, stages, error))
    return NULL;

  if (fp_plan_is_a_line(base) && fp_plan_is_a_line(fresh) && !fp_plan_is_a_line(plan))
    fp_line_up_stages(plan);
  return g_steal_pointer(&plan);
}

void fp_import_adopt_routes(FpPlan *plan, const FpPlan *source) {
  g_autofree int *stages = match_stages(plan, source);
  g_autoptr(GPtrArray) parts = fp_plan_list_parts(source);
  for (guint i = 0; i < parts->len; i++) {
    g_autoptr(FpRoute) route =
        fp_route_with_stages(fp_plan_part_route(source, parts->pdata[i]), stages);
    fp_plan_update_part(plan, parts->pdata[i], route);
  }
}

/* Dates mean nothing without a start. */
static void ensure_start(FpImport *import, FpPlan *plan) {
  FpMoment earliest = {FP_MOMENT_NONE, 0};
  gboolean has_due_dates = FALSE;
  for (int index = 0; index < fp_plan_n_jobs(plan); index++) {
    const FpJob *job = fp_plan_job(plan, index);
    has_due_dates |= fp_moment_is_date(job->due);
    if (fp_moment_is_date(job->release) && (!earliest.kind || job->release.value < earliest.value))
      earliest = job->release;
  }
  if (plan->calendar.start.kind || (!earliest.kind && !has_due_dates))
    return;

  FpMoment start = import->options->default_start.kind ? import->options->default_start : earliest;
  if (start.kind)
    fp_give_plan_a_start(import, plan, start);
}

FpPlan *fp_merge_jobs(FpImport *import, const FpPlan *base, const FpPlan *fresh, GError **error) {
  import->matches_names = fp_plans_share_a_job(base, fresh) &&
                          (import->whole_plan || fp_grid_find_role(import->grid, FP_ROLE_NAME));

  FpPlan *plan;
  if (import->options->mode == FP_MERGE_UPDATE)
    plan = update_jobs(import, base, fresh, error);
  else if (import->options->mode == FP_MERGE_APPEND)
    plan = append_jobs(import, base, fresh, error);
  else
    plan = replace_jobs(import, base, fresh);

  if (!plan)
    return NULL;

  ensure_start(import, plan);
  if (fresh->lists.urgent_end != FP_URGENT_UNKNOWN) {
    plan->lists.urgent_end = fresh->lists.urgent_end;
    plan->lists.priority_mirror = fresh->lists.priority_mirror;
  }
  return plan;
}
