/* The table that counts the machines of each stage. */
#include "fp-table-readers.h"

#include "fp-after.h"
#include "fp-edit.h"
#include "fp-stages.h"

#include <math.h>

/* A list that has "Mill 1" and "Mill 2" but no "Mill" means the machines of that stage. */
static void add_stage_of_numbered_machines(FpPlan *plan, const char *name) {
  g_autofree char *first_machine = g_strconcat(name, " 1", NULL);
  int first = fp_plan_find_stage(plan, first_machine);
  if (first >= 0 && fp_plan_find_stage(plan, name) < 0)
    fp_add_stage_in_place_of(plan, name, first);
}

static void read_machine_names(const FpGrid *grid, int row, FpPlan *plan, int stage) {
  const FpColumn *column = fp_grid_find_role(grid, FP_ROLE_NAME);
  g_auto(GStrv) names = fp_name_list_split(fp_grid_optional_cell(grid, row, column));
  if (!names[0])
    return;

  /* Naming sets their number, but there may be more machines than names. */
  int count = fp_plan_stage(plan, stage)->machines;
  g_autoptr(GError) error = NULL;
  if (!fp_plan_name_machines(plan, stage, (const char *const *)names, &error))
    fp_refuse_cell(grid, row, column, "%s", error->message);
  fp_plan_set_machine_count(plan, stage, MAX(count, fp_plan_stage(plan, stage)->machines));
}

/* -1 after reporting the cell. With @may_add, a new name is a new stage. */
static int read_stage(const FpGrid *grid, int row, FpPlan *plan, gboolean may_add) {
  const FpColumn *column = fp_grid_find_role(grid, FP_ROLE_MACHINE);
  const char *name = fp_grid_cell(grid, row, column);
  gboolean is_new = *name && fp_plan_find_stage(plan, name) < 0;
  if (!is_new || !may_add || fp_plan_n_stages(plan) >= FP_MAX_SHOP_MACHINES)
    return fp_cell_stage(grid, row, column, plan);

  fp_plan_add_stage(plan, name);
  return fp_plan_n_stages(plan) - 1;
}

/* 1 for an empty cell, and -1 after reporting a bad one. */
static int read_count(const FpGrid *grid, int row) {
  const FpColumn *column = fp_grid_find_role(grid, FP_ROLE_QUANTITY);
  const char *cell = fp_grid_cell(grid, row, column);
  if (!*cell)
    return 1;

  double count;
  if (fp_parse_number(cell, FP_DECIMAL_ANY, &count) && count >= 1 && count <= FP_MAX_MACHINES &&
      count == floor(count))
    return (int)count;
  fp_refuse_cell(grid, row, column, _("“%s” is not a number of machines from 1 to 100."), cell);
  return -1;
}

static void read_machine_row(const FpGrid *grid, int row, FpPlan *plan, gboolean may_add) {
  const char *name = fp_grid_cell(grid, row, fp_grid_find_role(grid, FP_ROLE_MACHINE));
  /* On a line, "Mill 2" after "Mill" is a second pass and a stage of its own. */
  gboolean has_machines_as_stages =
      !grid->context.is_own && (fp_plan_find_stage(plan, name) < 0 || !fp_plan_is_a_line(plan));
  if (has_machines_as_stages)
    add_stage_of_numbered_machines(plan, name);

  int stage = read_stage(grid, row, plan, may_add);
  int count = read_count(grid, row);
  if (stage < 0 || count < 0)
    return;

  fp_plan_set_machine_count(plan, stage, count);
  read_machine_names(grid, row, plan, stage);
  const FpColumn *changeover = fp_grid_find_role(grid, FP_ROLE_STAGE);
  if (changeover)
    fp_cell_duration(grid, row, changeover, fp_grid_unit(grid, plan),
                     &fp_plan_edit_stage(plan, stage)->any_changeover);
  if (has_machines_as_stages)
    fp_absorb_machines(plan, name);
}

gboolean fp_machines_read(const FpGrid *grid, FpPlan *plan, GError **error) {
  if (!fp_grid_find_role(grid, FP_ROLE_QUANTITY))
    return fp_named_machines_read(grid, plan, error);

  gboolean may_add = fp_plan_n_jobs(plan) == 0 || fp_plan_n_stages(plan) == 0;
  for (int row = 0; row < fp_grid_n_judged(grid); row++)
    read_machine_row(grid, row, plan, may_add);
  return TRUE;
}
