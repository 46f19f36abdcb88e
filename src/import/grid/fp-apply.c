#include "fp-apply.h"

/* Units. */

/* The one right after it; else the only one there is, unless its heading has a unit. */
static const FpColumn *unit_column_of(const FpGrid *grid, int index) {
  const FpColumn *found = NULL;
  int count = 0;
  for (int i = 0; i < fp_grid_n_columns(grid); i++) {
    if (fp_grid_column(grid, i)->role != FP_ROLE_UNIT)
      continue;
    found = fp_grid_column(grid, i);
    if (i == index + 1)
      return found;
    count++;
  }
  return count == 1 && !fp_grid_column(grid, index)->unit.length ? found : NULL;
}

static void link_units(FpGrid *grid) {
  const FpColumn *bases = fp_grid_find_role(grid, FP_ROLE_CYCLE);
  if (!bases)
    bases = fp_grid_find_role(grid, FP_ROLE_BASE);

  for (int i = 0; i < fp_grid_n_columns(grid); i++) {
    FpColumn *column = fp_grid_column(grid, i);
    if (fp_role_holds_times(column->role) && !fp_readings_unit(column->readings))
      column->unit_column = unit_column_of(grid, i);
    if (bases && column->role == FP_ROLE_STAGE && !fp_column_reads(column, FP_READ_PER_JOB)) {
      column->base_column = bases;
      column->unit.per_piece = TRUE;
    }
  }
}

/* Setups. */

char *fp_column_stage_name(const FpColumn *column) {
  g_auto(GStrv) words = fp_words_split(column->title);
  GString *stage = g_string_new(NULL);
  for (char **word = words; *word; word++) {
    gboolean is_set_up =
        g_ascii_strcasecmp(*word, "set") == 0 || g_ascii_strcasecmp(*word, "up") == 0;
    if (!is_set_up && !fp_words_is(*word, FP_WORD_CHANGEOVER) && !fp_words_is(*word, FP_WORD_RUN) &&
        !fp_words_is(*word, FP_WORD_TIME))
      g_string_append_printf(stage, "%s%s", stage->len > 0 ? " " : "", *word);
  }
  return g_string_free(stage, FALSE);
}

/* If the two are about one stage, that is called by its name alone. */
static gboolean pair(FpGrid *grid, int index, const FpColumn *setup) {
  if (index < 0 || index >= fp_grid_n_columns(grid))
    return FALSE;

  FpColumn *stage = fp_grid_column(grid, index);
  g_autofree char *name = fp_column_stage_name(stage);
  g_autofree char *other = fp_column_stage_name(setup);
  if (stage->role != FP_ROLE_STAGE || !fp_names_match(name, other))
    return FALSE;
  if (*name)
    fp_set_text(&stage->title, name);
  return TRUE;
}

/* A setup is that of the next stage to its right, unless it is named after the one to its left. */
static void link_setups(FpGrid *grid) {
  for (int i = 0; i < fp_grid_n_columns(grid); i++) {
    FpColumn *column = fp_grid_column(grid, i);
    if (column->role == FP_ROLE_SETUP)
      column->follows_stage = !pair(grid, i + 1, column) && pair(grid, i - 1, column);
  }
}

void fp_grid_link_columns(FpGrid *grid) {
  link_units(grid);
  if (!fp_grid_is_by_operation(grid))
    link_setups(grid);
}

/* The mapping. */

static void apply(FpColumn *column, const FpMappedColumn *mapped) {
  FpColumn before = *column;
  column->unit = (FpTimeUnit){0};
  column->other_unit = column->minutes_seconds = FALSE;
  column->readings = 0;
  column->unit_column = column->base_column = NULL;
  fp_column_set_heading(column, before.heading);
  g_free(before.heading);
  g_free(before.title);

  if (mapped->role != FP_ROLE_UNDECIDED)
    column->role = mapped->role;
  fp_column_add_readings(column, mapped->readings);
}

void fp_grid_apply_mapping(FpGrid *grid) {
  for (int i = 0; i < fp_grid_n_columns(grid); i++)
    apply(fp_grid_column(grid, i), fp_mapping_column(grid->mapping, i));
  fp_grid_link_columns(grid);
}
