/* Which column names the job, and in a list of orders which the part. */
#include "fp-steps.h"

/* Order numbers: all different, whole and of one length, with leading zeros or long. */
static gboolean looks_like_numbers_of_orders(const FpGrid *grid, const FpColumn *column) {
  gsize length = strlen(fp_grid_cell(grid, 0, column)), longest_other = 0;
  gboolean padded = FALSE;
  for (int row = 0; row < fp_grid_n_judged(grid); row++) {
    const char *cell = fp_grid_cell(grid, row, column);
    if (strlen(cell) != length || strspn(cell, "0123456789") != length)
      return FALSE;
    padded |= cell[0] == '0' && length > 2;
    for (int i = 0; i < MIN(fp_grid_n_columns(grid), 10); i++) {
      const FpColumn *other = fp_grid_column(grid, i);
      if (other != column && fp_column_is_numeric(other))
        longest_other = MAX(longest_other, strspn(fp_grid_cell(grid, row, other), "0123456789"));
    }
  }
  return (padded || (length >= 4 && longest_other > 0 && length >= longest_other + 2)) &&
         fp_grid_count_distinct(grid, column) == fp_grid_n_judged(grid);
}

/* "Production order type". */
static gboolean names_a_kind(const FpColumn *column) {
  const char *last_word = strrchr(column->title, ' ');
  return last_word && fp_words_is(last_word + 1, FP_WORD_FAMILY);
}

/* Odoo's "Work Order" is "Cut" or "Glue": it repeats, always on the same machine. */
static gboolean names_operations(const FpGrid *grid, const FpColumn *column) {
  const FpColumn *machines = fp_grid_find_role(grid, FP_ROLE_MACHINE);
  return machines && fp_grid_count_distinct(grid, column) < fp_grid_n_judged(grid) &&
         fp_grid_count_distinct(grid, machines) > 1 && fp_column_depends_on(grid, machines, column);
}

/* An "ID" that several operations share is the order's. */
static gboolean is_shared_id(const FpGrid *grid, int index) {
  const FpColumn *column = fp_grid_column(grid, index);
  return index == 0 && fp_words_is(column->title, FP_WORD_SERIAL) &&
         !fp_column_is_numeric(column) &&
         MIN(column->n_filled, fp_grid_count_distinct(grid, column)) < fp_grid_n_judged(grid);
}

static int name_score(const FpGrid *grid, int index, gboolean operations) {
  const FpColumn *column = fp_grid_column(grid, index);
  gboolean numeric = fp_column_is_numeric(column), serial = fp_column_counts_up(grid, column);
  if (!fp_column_is_open(column) || column->n_filled == 0 ||
      (column->n_dates == column->n_filled && column->word != FP_WORD_NAME))
    return 0;
  int distinct =
      operations ? 0 : 10 * fp_grid_count_distinct(grid, column) / MAX(fp_grid_n_judged(grid), 1);
  gboolean by_word = column->word == FP_WORD_NAME || column->word == FP_WORD_PRODUCT;
  if (operations && by_word && names_a_kind(column))
    return 10;
  if (operations && column->word == FP_WORD_NAME && names_operations(grid, column))
    return 48;
  if (operations && is_shared_id(grid, index))
    return 47;
  gboolean numbers_orders = operations && column->word == FP_WORD_NAME && !column->unit;
  if (by_word &&
      (!numeric || index == 0 || numbers_orders || fp_words_is(column->title, column->word)))
    return (serial ? 15 : column->word == FP_WORD_NAME ? 50 : 45) + distinct;
  if (!numeric && (column->word == FP_WORD_NONE || column->word == FP_WORD_SERIAL || index == 0))
    return (index > 2 && distinct < 8 ? 0 : 20 + distinct) + (index == 0 ? 4 : 0);
  if (index == 0 && !serial && !column->unit && column->word != FP_WORD_PROCESS &&
      (column->word == FP_WORD_SERIAL || fp_words_contain(column->title, FP_WORD_NAME) ||
       looks_like_numbers_of_orders(grid, column)))
    return 18;
  return 0;
}

/* In a table of routes a later "Name" is that of the operation. */
static void choose_part_as_name(FpGrid *grid) {
  for (int i = 0; !fp_grid_find_role(grid, FP_ROLE_NAME) && i < fp_grid_n_columns(grid); i++) {
    FpColumn *column = fp_grid_column(grid, i);
    if (fp_column_is_open(column) &&
        (column->word == FP_WORD_NAME || column->word == FP_WORD_PRODUCT))
      column->role = FP_ROLE_NAME;
  }
}

/* With a row an operation, the first numbers that stay the same over a job's rows. */
static FpColumn *find_repeating_numbers(const FpGrid *grid) {
  for (int i = 0; i < fp_grid_n_columns(grid); i++) {
    FpColumn *column = fp_grid_column(grid, i);
    if (fp_column_is_open(column) && column->word == FP_WORD_NONE && !column->unit &&
        column->n_filled > 0)
      return fp_grid_count_distinct(grid, column) < fp_grid_n_judged(grid) ? column : NULL;
  }
  return NULL;
}

/* Another heading for orders would group the rows into other jobs. */
static void ask_about_rivals(FpImport *import, const FpGrid *grid, const FpColumn *taken) {
  FpDoubt *doubt = NULL;
  for (int i = 0; i < fp_grid_n_columns(grid); i++) {
    const FpColumn *rival = fp_grid_column(grid, i);
    gboolean is_rival =
        fp_column_is_open(rival) && rival->n_filled > 0 && fp_words_is(rival->title, FP_WORD_NAME);
    if (!is_rival ||
        (fp_column_depends_on(grid, rival, taken) && fp_column_depends_on(grid, taken, rival)))
      continue;

    if (!doubt) {
      doubt = fp_doubt(import, _("Which column names the job?"));
      fp_doubt_offer_column(doubt, taken->heading, grid, taken, "name");
    }
    fp_doubt_offer_column(doubt, rival->heading, grid, rival, "name");
  }
}

void fp_choose_name_column(FpImport *import, FpGrid *grid) {
  if (import->kind == FP_IMPORT_ROUTES)
    choose_part_as_name(grid);

  FpColumn *best = NULL;
  for (int i = 0, most = 0; !fp_grid_find_role(grid, FP_ROLE_NAME) && i < fp_grid_n_columns(grid);
       i++) {
    int score = name_score(grid, i, import->layout == FP_LAYOUT_OPERATIONS);
    if (score > most) {
      most = score;
      best = fp_grid_column(grid, i);
    }
  }
  if (!best && import->layout == FP_LAYOUT_OPERATIONS && !fp_grid_find_role(grid, FP_ROLE_NAME))
    best = find_repeating_numbers(grid);
  if (!best)
    return;

  best->role = FP_ROLE_NAME;
  if (import->layout == FP_LAYOUT_OPERATIONS)
    ask_about_rivals(import, grid, best);
  g_autofree char *key = fp_grid_column_key(grid, best);
  if (fp_column_is_numeric(best) && best->word != FP_WORD_NAME)
    fp_note(import, _("The numbers in “%s” were read as the jobs’ names."), key);
}

static int count_known_parts(const FpGrid *grid, const FpColumn *column, const FpPlan *base) {
  int count = 0;
  for (int row = 0; row < fp_grid_n_judged(grid); row++)
    count += fp_plan_part_route(base, fp_grid_cell(grid, row, column)) != NULL;
  return count;
}

/* Whether the list brings times for stages that the plan has. */
static gboolean has_own_times(const FpGrid *grid, const FpPlan *base) {
  for (int i = 0; i < fp_grid_n_columns(grid); i++) {
    const FpColumn *column = fp_grid_column(grid, i);
    if (column->role == FP_ROLE_STAGE && (column->chosen || column->word == FP_WORD_PROCESS ||
                                          fp_plan_find_stage(base, column->title) >= 0))
      return TRUE;
  }
  return FALSE;
}

/* The column that has most of the plan's parts in it, or else one that is headed like it. */
static FpColumn *likeliest_parts(const FpGrid *grid, const FpPlan *base) {
  FpColumn *best = NULL;
  for (int i = 0, most = 0; i < fp_grid_n_columns(grid); i++) {
    FpColumn *column = fp_grid_column(grid, i);
    gboolean may_be = !column->chosen && !fp_role_is_progress(column->role) &&
                      column->role != FP_ROLE_QUANTITY && column->role != FP_ROLE_AFTER;
    int score =
        may_be ? 2 * count_known_parts(grid, column, base) + (column->word == FP_WORD_PRODUCT) : 0;
    if (score > most) {
      most = score;
      best = column;
    }
  }
  return best;
}

/* In a list of orders the parts have the times, so no column of numbers is a stage. */
void fp_choose_part_column(FpGrid *grid, const FpPlan *base) {
  gboolean awaits_routes =
      !fp_grid_find_role(grid, FP_ROLE_STAGE) &&
      (grid->options->mode != FP_MERGE_UPDATE || fp_plan_n_operations(base) == 0);
  if ((fp_plan_n_parts(base) == 0 && !awaits_routes) || has_own_times(grid, base))
    return;
  FpColumn *parts = fp_grid_find_role(grid, FP_ROLE_PART);
  if (!parts)
    parts = likeliest_parts(grid, base);
  if (!parts)
    return;

  parts->role = FP_ROLE_PART;
  for (int i = 0; i < fp_grid_n_columns(grid); i++)
    if (fp_grid_column(grid, i)->role == FP_ROLE_STAGE)
      fp_grid_column(grid, i)->role = FP_ROLE_EXTRA;
}
