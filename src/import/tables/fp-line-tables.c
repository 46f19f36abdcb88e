/* The table that counts the machines of each stage, and what it shares with that of the
 * changeovers. */
#include "fp-steps.h"

#include "fp-after.h"
#include "fp-edit.h"
#include "fp-stages.h"

#include <math.h>

typedef struct {
  int from, to, stages, counts, names, filled;
} Headings;

static Headings headings_in(const FpTable *table, int row) {
  Headings found = {0};
  for (int column = 0; column < table->n_columns; column++) {
    const char *cell = fp_table_cell(table, row, column);
    FpWord word = fp_words_classify(cell);
    found.filled += *cell && word != FP_WORD_CHANGEOVER && word != FP_WORD_OTHER;
    found.from += fp_words_is(cell, FP_WORD_FROM);
    found.to += fp_words_is(cell, FP_WORD_TO);
    found.stages += word == FP_WORD_STAGE || word == FP_WORD_MACHINE;
    found.names += word == FP_WORD_NAME || word == FP_WORD_PRODUCT;
    found.counts += word == FP_WORD_COUNT || word == FP_WORD_QUANTITY;
  }
  return found;
}

static int rows_to_search(const FpTable *table) {
  return table->n_columns <= 8 ? MIN(fp_table_n_rows(table), 10) : 0;
}

/* Only the first row that is long enough can be the header. */
gboolean fp_table_lists_changeovers(const FpTable *table) {
  for (int row = 0; row < rows_to_search(table); row++) {
    Headings found = headings_in(table, row);
    if (found.from && found.to)
      return found.filled <= 4;
    if (found.filled >= 3)
      break;
  }
  return FALSE;
}

FpImportKind fp_table_guess_kind(const FpTable *table) {
  if (fp_words_contain(table->name, FP_WORD_CHANGEOVER) || fp_table_lists_changeovers(table) ||
      fp_table_is_a_matrix(table))
    return FP_IMPORT_CHANGEOVERS;
  for (int row = 0; row < rows_to_search(table); row++) {
    Headings found = headings_in(table, row);
    gboolean is_named_so = fp_words_is(table->name, FP_WORD_MACHINE);
    gboolean counts_machines =
        is_named_so && found.stages > 0 && found.counts == 1 && found.names == 0;
    if (counts_machines || (found.filled == 2 && (found.stages + found.counts == 2 || is_named_so)))
      return FP_IMPORT_MACHINES;
  }
  return FP_IMPORT_JOBS;
}

int fp_cell_stage(FpImport *import, const FpGrid *grid, int row, const FpColumn *column,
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

FpUnit fp_import_unit(const FpImport *import, const FpPlan *plan) {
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

  int stage = fp_cell_stage(import, grid, row, stages, plan, may_add), n_rounded = 0;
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
    fp_cell_duration(import, grid, row, changeover, fp_import_unit(import, plan), 1,
                     &fp_plan_edit_stage(plan, stage)->any_changeover, &n_rounded);
  if (has_machines_as_stages)
    fp_absorb_machines(plan, name);
}

void fp_note_unused_columns(FpImport *import, const FpGrid *grid) {
  for (int i = 0; i < fp_grid_n_columns(grid); i++) {
    g_autofree char *key = fp_grid_column_key(grid, fp_grid_column(grid, i));
    if (fp_grid_column(grid, i)->role == FP_ROLE_IGNORE && fp_grid_column(grid, i)->n_filled > 0)
      fp_note(import, _("The column “%s” is not used."), key);
  }
}

static gboolean is_headed_as_stages(const FpColumn *column) {
  return (column->word == FP_WORD_STAGE || column->word == FP_WORD_MACHINE) &&
         !fp_column_is_numeric(column);
}

static gboolean may_be_stages(const FpColumn *column) {
  return column->word != FP_WORD_CHANGEOVER && column->word != FP_WORD_COUNT &&
         !(column->word == FP_WORD_SERIAL && fp_column_is_numeric(column));
}

static gboolean is_headed_as_counts(const FpColumn *column) {
  return column->word == FP_WORD_MACHINE || column->word == FP_WORD_QUANTITY ||
         (column->word == FP_WORD_COUNT && !column->unit);
}

static gboolean may_be_counts(const FpColumn *column) {
  return (column->word == FP_WORD_NONE || column->word == FP_WORD_SERIAL) && !column->other_unit &&
         !column->unit && !strchr(column->heading, '%') && column->n_measures == 0;
}

static gboolean may_be_counts_with_numbers(const FpColumn *column) {
  return may_be_counts(column) && column->n_numbers > 0;
}

static gboolean is_headed_as_changeover(const FpColumn *column) {
  return column->word == FP_WORD_CHANGEOVER;
}

/* By their headings, and where those say nothing by their places. */
static void find_machine_columns(FpGrid *grid) {
  static const struct {
    FpRole role;
    gboolean (*suits)(const FpColumn *column);
  } rules[] = {{FP_ROLE_STAGE, is_headed_as_changeover},
               {FP_ROLE_MACHINE, is_headed_as_stages},
               {FP_ROLE_MACHINE, may_be_stages},
               {FP_ROLE_QUANTITY, is_headed_as_counts},
               {FP_ROLE_QUANTITY, may_be_counts_with_numbers},
               {FP_ROLE_QUANTITY, may_be_counts}};

  for (gsize rule = 0; rule < G_N_ELEMENTS(rules); rule++)
    for (int i = 0; !fp_grid_find_role(grid, rules[rule].role) && i < fp_grid_n_columns(grid); i++)
      if (fp_column_is_open(fp_grid_column(grid, i)) && rules[rule].suits(fp_grid_column(grid, i)))
        fp_grid_column(grid, i)->role = rules[rule].role;
}

gboolean fp_machines_read(FpImport *import, FpGrid *grid, FpPlan *plan, GError **error) {
  if (!import->whole_plan && fp_named_machines_find(grid)) {
    fp_note_unused_columns(import, grid);
    return fp_named_machines_read(import, grid, plan, error);
  }

  if (!import->whole_plan)
    find_machine_columns(grid);
  if (!fp_grid_find_role(grid, FP_ROLE_MACHINE) || !fp_grid_find_role(grid, FP_ROLE_QUANTITY))
    return fp_import_fail(
        error, FP_IMPORT_ERROR_LAYOUT,
        _("A list of machines needs the columns Stage and Machines, or Machine and Stage."));
  fp_note_unused_columns(import, grid);
  if (!fp_cells_decide_formats(import, grid, error))
    return FALSE;

  gboolean may_add = fp_plan_n_jobs(plan) == 0 || fp_plan_n_stages(plan) == 0;
  for (int row = 0; row < MIN(fp_grid_n_rows(grid), FP_JUDGED_ROWS); row++)
    read_machine_row(import, grid, row, plan, may_add);
  return TRUE;
}
