/* The tables that describe the line: machines, and changeovers as a list or as a matrix. */
#include "fp-steps.h"

#include "fp-after.h"
#include "fp-edit.h"
#include "fp-stages.h"

#include <math.h>

FpImportKind fp_table_guess_kind(const FpTable *table) {
  if (fp_words_contain(table->name, FP_WORD_CHANGEOVER))
    return FP_IMPORT_CHANGEOVERS;
  for (int row = 0; row < MIN(fp_table_n_rows(table), 10) && table->n_columns <= 8; row++) {
    int from = 0, to = 0, stages = 0, counts = 0, filled = 0;
    for (int column = 0; column < table->n_columns; column++) {
      const char *cell = fp_table_cell(table, row, column);
      FpWord word = fp_words_classify(cell);
      filled += *cell && word != FP_WORD_CHANGEOVER && word != FP_WORD_OTHER;
      from += fp_words_is(cell, FP_WORD_FROM);
      to += fp_words_is(cell, FP_WORD_TO);
      stages += word == FP_WORD_STAGE || word == FP_WORD_MACHINE;
      counts += word == FP_WORD_COUNT || word == FP_WORD_QUANTITY;
    }
    if (from && to && filled <= 4)
      return FP_IMPORT_CHANGEOVERS;
    if (filled == 2 && (stages + counts == 2 || fp_words_is(table->name, FP_WORD_MACHINE)))
      return FP_IMPORT_MACHINES;
  }
  return FP_IMPORT_JOBS;
}

/* The stage that a cell names, or -1 after reporting it. With @may_add, a new name is a new stage.
 */
static int stage_of(FpImport *import, const FpGrid *grid, int row, const FpColumn *column,
                    FpPlan *plan, gboolean may_add) {
  const char *name = fp_grid_cell(grid, row, column);
  int stage = fp_plan_find_stage(plan, name);
  if (stage < 0 && *name && may_add && fp_plan_n_stages(plan) < FP_MAX_SHOP_MACHINES) {
    fp_plan_add_stage(plan, name);
    return fp_plan_n_stages(plan) - 1;
  }
  if (stage < 0) {
    g_autofree char *cause = g_strdup_printf(_("The plan has no stage “%s”."), name);
    fp_grid_bad_cell(import, grid, row, column, cause);
  }
  return stage;
}

static FpUnit unit_of(const FpImport *import, const FpPlan *plan) {
  return import->options->unit >= 0 && !import->whole_plan ? (FpUnit)import->options->unit
                                                           : plan->unit;
}

/* A list that has "Mill 1" and "Mill 2" but no "Mill" means the machines of that stage. */
static void add_stage_of_numbered_machines(FpPlan *plan, const char *name) {
  g_autofree char *first_machine = g_strconcat(name, " 1", NULL);
  int first = fp_plan_find_stage(plan, first_machine);
  if (first >= 0 && fp_plan_find_stage(plan, name) < 0)
    fp_add_stage_in_place_of(plan, name, first);
}

static void read_machine_names(FpImport *import, const FpGrid *grid, int row, FpPlan *plan,
                               int stage) {
  const FpColumn *column = fp_grid_find_role(grid, FP_ROLE_NAME);
  g_auto(GStrv) names = fp_name_list_split(column ? fp_grid_cell(grid, row, column) : "");
  g_autoptr(GError) error = NULL;
  int count = fp_plan_stage(plan, stage)->machines;
  if (!names[0])
    return;
  if (!fp_plan_name_machines(plan, stage, (const char *const *)names, &error))
    fp_grid_bad_cell(import, grid, row, column, error->message);
  fp_plan_set_machine_count(plan, stage, MAX(count, fp_plan_stage(plan, stage)->machines));
}

static void read_machine_row(FpImport *import, const FpGrid *grid, int row, FpPlan *plan,
                             gboolean may_add) {
  const FpColumn *stages = fp_grid_find_role(grid, FP_ROLE_MACHINE),
                 *count = fp_grid_find_role(grid, FP_ROLE_QUANTITY),
                 *changeover = fp_grid_find_role(grid, FP_ROLE_STAGE);
  const char *name = fp_grid_cell(grid, row, stages), *cell = fp_grid_cell(grid, row, count);
  /* On a line, "Mill 2" after "Mill" is a second pass and a stage of its own. */
  gboolean has_machines_as_stages =
      !import->whole_plan && (fp_plan_find_stage(plan, name) < 0 || !fp_plan_is_a_line(plan));
  if (has_machines_as_stages)
    add_stage_of_numbered_machines(plan, name);

  int stage = stage_of(import, grid, row, stages, plan, may_add), n_rounded = 0;
  double machines = 1;
  if (*cell && (!fp_parse_number(cell, FP_DECIMAL_ANY, &machines) || machines < 1 ||
                machines > FP_MAX_MACHINES || machines != floor(machines))) {
    g_autofree char *cause =
        g_strdup_printf(_("“%s” is not a number of machines from 1 to 100."), cell);
    fp_grid_bad_cell(import, grid, row, count, cause);
    return;
  }
  if (stage < 0)
    return;

  fp_plan_set_machine_count(plan, stage, (int)machines);
  read_machine_names(import, grid, row, plan, stage);
  if (changeover)
    fp_cell_duration(import, grid, row, changeover, unit_of(import, plan), 1,
                     &fp_plan_edit_stage(plan, stage)->any_changeover, &n_rounded);
  if (has_machines_as_stages)
    fp_absorb_machines(plan, name);
}

static void note_unused_columns(FpImport *import, const FpGrid *grid) {
  for (int i = 0; i < fp_grid_n_columns(grid); i++) {
    g_autofree char *key = fp_grid_column_key(grid, fp_grid_column(grid, i));
    if (fp_grid_column(grid, i)->role == FP_ROLE_IGNORE && fp_grid_column(grid, i)->n_filled > 0)
      fp_note(import, _("The column “%s” is not used."), key);
  }
}

gboolean fp_machines_read(FpImport *import, FpGrid *grid, FpPlan *plan, GError **error) {
  if (!import->whole_plan && fp_named_machines_find(grid)) {
    note_unused_columns(import, grid);
    return fp_named_machines_read(import, grid, plan, error);
  }

  for (int i = 0; i < fp_grid_n_columns(grid) && !import->whole_plan; i++) {
    FpColumn *column = fp_grid_column(grid, i);
    FpRole role = column->word == FP_WORD_CHANGEOVER         ? FP_ROLE_STAGE
                  : fp_grid_find_role(grid, FP_ROLE_MACHINE) ? FP_ROLE_QUANTITY
                                                             : FP_ROLE_MACHINE;
    gboolean unfit =
        column->word == FP_WORD_SERIAL
            ? role == FP_ROLE_MACHINE && fp_column_is_numeric(column)
            : role == FP_ROLE_QUANTITY && column->n_numbers == 0 && fp_grid_n_columns(grid) > 2;
    if (!unfit && !fp_grid_find_role(grid, role))
      column->role = role;
  }
  if (!fp_grid_find_role(grid, FP_ROLE_MACHINE) || !fp_grid_find_role(grid, FP_ROLE_QUANTITY))
    return fp_import_fail(
        error, FP_IMPORT_ERROR_LAYOUT,
        _("A list of machines needs the columns Stage and Machines, or Machine and Stage."));
  note_unused_columns(import, grid);
  if (!fp_cells_decide_formats(import, grid, error))
    return FALSE;

  gboolean may_add = fp_plan_n_jobs(plan) == 0 || fp_plan_n_stages(plan) == 0;
  for (int row = 0; row < MIN(fp_grid_n_rows(grid), FP_JUDGED_ROWS); row++)
    read_machine_row(import, grid, row, plan, may_add);
  return TRUE;
}

typedef struct {
  const FpColumn *stage, *from, *to;
} ChangeoverColumns;

static gboolean means_any(const FpImport *import, const char *family, GHashTable *families) {
  return !import->whole_plan && !g_hash_table_contains(families, family) &&
         (g_str_equal(family, "*") || fp_words_is(family, FP_WORD_ANY));
}

/* Columns with times get the role of a stage. Without a "to" column, their headings are families.
 */
static ChangeoverColumns find_changeover_columns(const FpImport *import, FpGrid *grid,
                                                 GHashTable *families) {
  ChangeoverColumns found = {NULL};
  int n = fp_grid_n_columns(grid), family_headings = 0;
  for (int i = 0; i < n; i++) {
    const FpColumn *column = fp_grid_column(grid, i);
    family_headings += i > 0 && g_hash_table_contains(families, column->heading);
    if (!found.stage && (column->word == FP_WORD_STAGE || column->word == FP_WORD_MACHINE))
      found.stage = column;
    else if (!found.from && fp_words_is(column->title, FP_WORD_FROM))
      found.from = column;
    else if (!found.to && found.from && fp_words_is(column->title, FP_WORD_TO) &&
             !g_hash_table_contains(families, column->heading))
      found.to = column;
  }
  if (import->whole_plan ||
      (!found.to && family_headings == 0 && (n == 3 || n == 4) &&
       (!grid->has_header || !fp_column_is_numeric(fp_grid_column(grid, n - 2)))))
    found = (ChangeoverColumns){n == 4 ? fp_grid_column(grid, 0) : NULL,
                                fp_grid_column(grid, n - 3), fp_grid_column(grid, n - 2)};
  if (!found.from && n > 1)
    found.from = fp_grid_column(grid, found.stage == fp_grid_column(grid, 0));
  for (int i = 0; i < n; i++) {
    FpColumn *column = fp_grid_column(grid, i);
    if (column == found.stage || column == found.from || column == found.to)
      column->role = column == found.stage ? FP_ROLE_MACHINE : FP_ROLE_FAMILY;
    else if (!found.to ? *column->heading
                       : !fp_grid_find_role(grid, FP_ROLE_STAGE) &&
                             column->word != FP_WORD_SERIAL && column->word != FP_WORD_OTHER)
      column->role = FP_ROLE_STAGE;
  }
  return found;
}

static void note_unknown_family(FpImport *import, const char *family, GHashTable *families) {
  if (!import->whole_plan && g_hash_table_add(families, (gpointer)family))
    fp_note(import, _("There are changeovers for the family “%s”, which no job has."), family);
}

static void set_changeover(FpImport *import, FpPlan *plan, int stage, const char *from,
                           const char *to, FpTime time, GHashTable *families) {
  gboolean any = means_any(import, from, families) && means_any(import, to, families);
  if (!any) {
    note_unknown_family(import, from, families);
    note_unknown_family(import, to, families);
  }
  for (int i = MAX(stage, 0); i < (stage < 0 ? fp_plan_n_stages(plan) : stage + 1); i++)
    if (any)
      fp_plan_edit_stage(plan, i)->any_changeover = time;
    else
      fp_stage_set_changeover(fp_plan_edit_stage(plan, i), from, to, time);
}

gboolean fp_changeovers_read(FpImport *import, FpGrid *grid, FpPlan *plan, GError **error) {
  g_autoptr(GHashTable) families = g_hash_table_new(g_str_hash, g_str_equal);
  for (int job = 0; job < fp_plan_n_jobs(plan); job++)
    g_hash_table_add(families, fp_plan_job(plan, job)->family);
  ChangeoverColumns columns = find_changeover_columns(import, grid, families);
  if (!columns.from || !fp_grid_find_role(grid, FP_ROLE_STAGE))
    return fp_import_fail(
        error, FP_IMPORT_ERROR_LAYOUT,
        _("Changeovers need the columns Stage, From, To and Time, or a matrix of families."));
  int sheet_stage = fp_plan_find_stage(plan, grid->table->name), n_rounded = 0;
  if (!columns.stage && sheet_stage < 0)
    fp_note(import, _("The changeovers name no stage, and were set for every stage."));
  note_unused_columns(import, grid);
  if (!fp_cells_decide_formats(import, grid, error))
    return FALSE;
  for (int row = 0; row < fp_grid_n_rows(grid); row++) {
    int stage =
        columns.stage ? stage_of(import, grid, row, columns.stage, plan, FALSE) : sheet_stage;
    for (int i = 0; i < fp_grid_n_columns(grid) && (stage >= 0 || !columns.stage); i++) {
      const FpColumn *column = fp_grid_column(grid, i);
      FpTime time = FP_SKIP;
      if (column->role == FP_ROLE_STAGE &&
          fp_cell_duration(import, grid, row, column, unit_of(import, plan), 1, &time,
                           &n_rounded) &&
          time != FP_SKIP)
        set_changeover(import, plan, stage, fp_grid_cell(grid, row, columns.from),
                       columns.to ? fp_grid_cell(grid, row, columns.to) : column->heading, time,
                       families);
    }
  }
  return TRUE;
}
