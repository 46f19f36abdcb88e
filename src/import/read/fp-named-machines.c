/* The table that names each machine and its stage. Routes may have been read before it, and then
 * have each machine as a stage of its own. */
#include "fp-table-readers.h"

#include "fp-edit.h"
#include "fp-stages.h"

typedef struct {
  const char *name;
  GPtrArray *machines; /* names, which belong to the table */
  int row;             /* where it is first met */
} Group;

static void group_clear(gpointer data) {
  g_ptr_array_unref(((Group *)data)->machines);
}

static gboolean is_among(const GPtrArray *names, const char *name) {
  return g_ptr_array_find_with_equal_func((GPtrArray *)names, name, (GEqualFunc)fp_names_match,
                                          NULL);
}

static Group *group_named(GArray *groups, const char *name, int row) {
  for (guint i = 0; i < groups->len; i++)
    if (fp_names_match(g_array_index(groups, Group, i).name, name))
      return &g_array_index(groups, Group, i);

  Group group = {.name = name, .machines = g_ptr_array_new(), .row = row};
  g_array_append_val(groups, group);
  return &g_array_index(groups, Group, groups->len - 1);
}

/* A machine without a stage is a stage of its own. */
static GArray *list_groups(const FpGrid *grid) {
  GArray *groups = g_array_new(FALSE, FALSE, sizeof(Group));
  g_array_set_clear_func(groups, group_clear);
  for (int row = 0; row < fp_grid_n_rows(grid); row++) {
    const char *machine = fp_grid_cell(grid, row, fp_grid_find_role(grid, FP_ROLE_NAME)),
               *stage = fp_grid_cell(grid, row, fp_grid_find_role(grid, FP_ROLE_MACHINE));
    if (!*machine && !*stage)
      continue;

    Group *group = group_named(groups, *stage ? stage : machine, row);
    const char *member = *machine ? machine : stage;
    if (!is_among(group->machines, member))
      g_ptr_array_add(group->machines, (gpointer)member);
  }
  return groups;
}

/* The stage of one machine that is called @name and is not @stage; or -1. */
static int stand_in_for(const FpPlan *plan, const char *name, int stage) {
  int found = fp_plan_find_stage(plan, name);
  return found >= 0 && found != stage && fp_plan_stage(plan, found)->machines == 1 ? found : -1;
}

void fp_absorb_machines(FpPlan *plan, const char *stage_name) {
  for (int machine = 0;; machine++) {
    /* Each merge renumbers the stages. */
    int index = fp_plan_find_stage(plan, stage_name);
    const FpStage *stage = fp_plan_stage(plan, index);
    if (machine == stage->machines)
      return;

    g_autofree char *name = fp_stage_machine_name(stage, machine);
    int stand_in = stand_in_for(plan, name, index);
    FpPlace place = {index, stage->machines > 1 ? machine : FP_ALL_MACHINES};
    if (stand_in >= 0)
      fp_plan_merge_stage(plan, stand_in, place);
  }
}

int fp_add_stage_in_place_of(FpPlan *plan, const char *name, int other) {
  int added = fp_plan_n_stages(plan);
  fp_plan_add_stage(plan, name);
  if (other < 0)
    return added;

  int count = fp_plan_n_stages(plan);
  g_autofree int *order = g_new(int, count);
  for (int place = 0; place < count; place++)
    order[place] = place > other ? place - 1 : place;
  order[other] = added;
  fp_plan_keep_stages(plan, order, count);
  return other;
}

static int stage_of_group(FpPlan *plan, const Group *group) {
  int stage = fp_plan_find_stage(plan, group->name);
  if (stage >= 0)
    return stage;

  int stand_in = -1;
  for (guint i = 0; stand_in < 0 && i < group->machines->len; i++)
    stand_in = stand_in_for(plan, group->machines->pdata[i], -1);
  return fp_add_stage_in_place_of(plan, group->name, stand_in);
}

/* Machines that have names already keep their places, because routes refer to those. */
static gboolean apply_group(FpPlan *plan, const Group *group, GError **error) {
  int index = stage_of_group(plan, group);
  FpStage *stage = fp_plan_edit_stage(plan, index);
  gboolean is_its_own_stage =
      group->machines->len == 1 && fp_names_match(group->machines->pdata[0], group->name);
  if (is_its_own_stage)
    return TRUE;

  for (guint i = 0; i < group->machines->len; i++)
    if (!is_among(stage->machine_names, group->machines->pdata[i]))
      g_ptr_array_add(stage->machine_names, g_strdup(group->machines->pdata[i]));
  stage->machines = (int)stage->machine_names->len;
  fp_absorb_machines(plan, group->name);

  /* Only now can the names be checked against those of the other stages. */
  g_autoptr(GStrvBuilder) builder = g_strv_builder_new();
  for (guint i = 0; i < stage->machine_names->len; i++)
    g_strv_builder_add(builder, stage->machine_names->pdata[i]);
  g_auto(GStrv) names = g_strv_builder_end(builder);
  return fp_plan_name_machines(plan, fp_plan_find_stage(plan, group->name),
                               (const char *const *)names, error);
}

static const FpJob *first_visitor(const FpPlan *plan, int stage) {
  for (int job = 0; job < fp_plan_n_jobs(plan); job++)
    if (fp_route_find_stage(fp_plan_job(plan, job)->route, stage) >= 0)
      return fp_plan_job(plan, job);
  return NULL;
}

/* Whether @name is a listed stage's with a number after it. */
static gboolean looks_like_a_member(const GArray *groups, const char *name) {
  gsize length = strlen(name);
  while (length > 0 && strchr("0123456789 -_", name[length - 1]))
    length--;
  g_autofree char *stem = g_strndup(name, length);
  for (guint i = 0; name[length] && i < groups->len; i++)
    if (fp_names_match(g_array_index(groups, Group, i).name, stem))
      return TRUE;
  return FALSE;
}

/* A list that only groups machines leaves the others alone. One that also has machines on their
 * own, and most of the stages, is meant to have them all. */
static gboolean lists_the_whole_shop(const GArray *groups, const FpPlan *plan) {
  gboolean has_single = FALSE;
  for (guint i = 0; i < groups->len; i++)
    has_single |= g_array_index(groups, Group, i).machines->len == 1;
  return has_single && 2 * (int)groups->len >= fp_plan_n_stages(plan) && !fp_plan_is_a_line(plan);
}

static gboolean check_unlisted(const FpGrid *grid, const GArray *groups, const FpPlan *plan,
                               GError **error) {
  g_autofree gboolean *listed = g_new0(gboolean, fp_plan_n_stages(plan));
  for (guint i = 0; i < groups->len; i++) {
    int stage = fp_plan_find_place(plan, g_array_index(groups, Group, i).name).stage;
    if (stage >= 0)
      listed[stage] = TRUE;
  }

  gboolean is_whole = lists_the_whole_shop(groups, plan);
  for (int index = 0; index < fp_plan_n_stages(plan); index++) {
    const FpStage *stage = fp_plan_stage(plan, index);
    const FpJob *job = listed[index] ? NULL : first_visitor(plan, index);
    if (!job || stage->machines > 1 || stage->machine_names->len > 0)
      continue;

    if (is_whole || looks_like_a_member(groups, stage->name))
      return fp_import_fail(
          error, FP_IMPORT_ERROR_LAYOUT,
          _("“%s” goes to “%s”, which is not in the list of machines. Add it there, or correct the route."),
          job->name, stage->name);
    fp_note(grid->context.messages,
            _("“%s” is not in the list of machines, and stays one machine."), stage->name);
  }
  return TRUE;
}

/* A shop's lanes may stand in any sequence, so they take that of the list. */
static void order_stages_as_listed(const GArray *groups, FpPlan *plan) {
  int n = fp_plan_n_stages(plan), count = 0;
  g_autofree int *order = g_new0(int, n);
  g_autofree gboolean *placed = g_new0(gboolean, n);
  for (guint i = 0; i < groups->len; i++) {
    int stage = fp_plan_find_place(plan, g_array_index(groups, Group, i).name).stage;
    if (stage >= 0 && !placed[stage]) {
      order[count++] = stage;
      placed[stage] = TRUE;
    }
  }

  for (int stage = 0; stage < n; stage++)
    if (!placed[stage])
      order[count++] = stage;
  fp_plan_keep_stages(plan, order, n);
}

gboolean fp_named_machines_read(const FpGrid *grid, FpPlan *plan, GError **error) {
  if (!fp_plan_check_shop_size(0, 0, fp_grid_n_rows(grid), error))
    return FALSE;

  g_autoptr(GArray) groups = list_groups(grid);
  for (guint i = 0; i < groups->len; i++) {
    const Group *group = &g_array_index(groups, Group, i);
    g_autoptr(GError) cause = NULL;
    if (!apply_group(plan, group, &cause))
      return fp_import_fail(error, FP_IMPORT_ERROR_LAYOUT, _("Row %d: %s"),
                            fp_grid_row_number(grid, group->row), cause->message);
  }

  if (lists_the_whole_shop(groups, plan))
    order_stages_as_listed(groups, plan);
  return check_unlisted(grid, groups, plan, error);
}
