/* Which column names the job, and in a list of orders which the part. */
#include "fp-propose-steps.h"

/* How well a column does for the jobs' names. Those that say "and up" gain by their variety. */
enum {
  SCORE_NONE = 0,
  SCORE_KIND_OF_ORDER = 10,
  SCORE_HEADED_SERIALS = 15, /* and up */
  SCORE_ORDER_NUMBERS = 18,
  SCORE_ANY_TEXT = 20, /* and up */
  SCORE_PART_OF_SEVERAL_JOBS = 25,
  SCORE_GROUPS_OPERATIONS = 30,
  SCORE_HEADED_AS_PART = 45, /* and up */
  SCORE_SHARED_ID = 47,
  SCORE_NAMES_OF_OPERATIONS = 48,
  SCORE_HEADED_AS_JOB = 50, /* and up */
};

/* The variety of a column whose cells all differ. */
#define FULL_VARIETY 10
#define BONUS_OF_FIRST_COLUMN 4
/* Beyond the first few columns, text needs this much variety to pass for names. */
#define EARLY_COLUMNS 3
#define VARIETY_OF_LATE_NAMES 8
#define COMPARED_COLUMNS 10

static gsize most_digits_beside(const FpGrid *grid, const FpColumn *column) {
  gsize most = 0;
  for (int i = 0; i < MIN(fp_grid_n_columns(grid), COMPARED_COLUMNS); i++) {
    const FpColumn *other = fp_grid_column(grid, i);
    if (other == column || !fp_column_is_numeric(other))
      continue;
    for (int row = 0; row < fp_grid_n_judged(grid); row++)
      most = MAX(most, strspn(fp_grid_cell(grid, row, other), "0123456789"));
  }
  return most;
}

/* All different, whole and of one length, with leading zeros or clearly longer than the times.
 * Unlike fp_column_has_codes(), it takes round numbers, and no empty cell: a job needs a name. */
static gboolean looks_like_numbers_of_orders(const FpGrid *grid, const FpColumn *column) {
  gsize length = strlen(fp_grid_cell(grid, 0, column));
  gboolean is_padded = FALSE;
  for (int row = 0; row < fp_grid_n_judged(grid); row++) {
    const char *cell = fp_grid_cell(grid, row, column);
    if (strlen(cell) != length || !fp_cell_has_only(cell, "0123456789"))
      return FALSE;
    is_padded |= cell[0] == '0' && length >= FP_SHORTEST_PADDED_CODE;
  }

  gsize others = most_digits_beside(grid, column);
  gboolean is_long = length >= FP_SHORTEST_CODE && others > 0 && length >= others + 2;
  return (is_padded || is_long) && fp_column_is_unique(grid, column);
}

/* "Production order type". */
static gboolean names_a_kind(const FpColumn *column) {
  return fp_words_include(column->title, FP_WORD_FAMILY);
}

/* Odoo's "Work Order" is "Cut" or "Glue": it repeats, always on the same machine. */
static gboolean names_operations(const FpGrid *grid, const FpColumn *column) {
  const FpColumn *machines = fp_grid_find_role(grid, FP_ROLE_MACHINE);
  return machines && !fp_column_is_numeric(column) && !fp_column_is_unique(grid, column) &&
         fp_grid_count_distinct(grid, machines) > 1 && fp_column_depends_on(grid, machines, column);
}

/* An "ID" that several operations share is the order's. */
static gboolean is_shared_id(const FpGrid *grid, int index) {
  const FpColumn *column = fp_grid_column(grid, index);
  return index == 0 && fp_words_is(column->title, FP_WORD_SERIAL) &&
         !fp_column_is_numeric(column) &&
         MIN(column->n_filled, fp_grid_count_distinct(grid, column)) < fp_grid_n_judged(grid);
}

/* Whether two rows with the same cell have the same step on the same machine. Those would be one
 * operation twice, as when two orders are for one part. */
static gboolean repeats_operations(const FpGrid *grid, const FpColumn *column) {
  const FpColumn *steps = fp_grid_find_role(grid, FP_ROLE_STEP),
                 *machines = fp_grid_find_role(grid, FP_ROLE_MACHINE);
  g_autoptr(GHashTable) seen = g_hash_table_new_full(g_str_hash, g_str_equal, g_free, NULL);
  for (int row = 0; row < fp_grid_n_judged(grid); row++) {
    const char *cell = fp_grid_cell(grid, row, column);
    if (*cell &&
        !g_hash_table_add(seen, g_strjoin("\t", cell, fp_grid_optional_cell(grid, row, steps),
                                          fp_grid_optional_cell(grid, row, machines), NULL)))
      return TRUE;
  }
  return FALSE;
}

/* Under an unknown heading, its runs of rows are routes. */
static gboolean groups_operations(const FpGrid *grid, const FpColumn *column) {
  gboolean says_little = column->word == FP_WORD_NONE || column->word == FP_WORD_SERIAL;
  return says_little && !column->unit.length && fp_column_is_in_runs(grid, column) &&
         !repeats_operations(grid, column);
}

/* What only a list with a row an operation can tell. */
static int score_among_operations(const FpGrid *grid, int index) {
  const FpColumn *column = fp_grid_column(grid, index);
  if (fp_word_is_job_or_part(column->word) && names_a_kind(column))
    return SCORE_KIND_OF_ORDER;
  if (column->word == FP_WORD_NAME && names_operations(grid, column))
    return SCORE_NAMES_OF_OPERATIONS;
  if (is_shared_id(grid, index))
    return SCORE_SHARED_ID;
  if (column->word == FP_WORD_PRODUCT && repeats_operations(grid, column))
    return SCORE_PART_OF_SEVERAL_JOBS;
  return groups_operations(grid, column) ? SCORE_GROUPS_OPERATIONS : SCORE_NONE;
}

/* Numbers under a heading that only has such a word in it may be times. */
static gboolean is_headed_as_names(const FpColumn *column, int index, gboolean by_operation) {
  if (!fp_word_is_job_or_part(column->word))
    return FALSE;
  gboolean numbers_orders = by_operation && column->word == FP_WORD_NAME && !column->unit.length;
  return !fp_column_is_numeric(column) || index == 0 || numbers_orders ||
         fp_words_name(column->title, column->word);
}

static int score_of_heading(const FpGrid *grid, const FpColumn *column) {
  if (fp_column_counts_up(grid, column))
    return SCORE_HEADED_SERIALS;
  return column->word == FP_WORD_NAME ? SCORE_HEADED_AS_JOB : SCORE_HEADED_AS_PART;
}

static int score_of_text(const FpColumn *column, int index, int variety) {
  if (index == 0)
    return SCORE_ANY_TEXT + variety + BONUS_OF_FIRST_COLUMN;
  if (column->word != FP_WORD_NONE && column->word != FP_WORD_SERIAL)
    return SCORE_NONE;
  if (index >= EARLY_COLUMNS && variety < VARIETY_OF_LATE_NAMES)
    return SCORE_NONE;
  return SCORE_ANY_TEXT + variety;
}

static gboolean has_order_numbers(const FpGrid *grid, const FpColumn *column) {
  if (column->unit.length || column->word == FP_WORD_PROCESS || fp_column_counts_up(grid, column))
    return FALSE;
  return column->word == FP_WORD_SERIAL || fp_words_contain(column->title, FP_WORD_NAME) ||
         looks_like_numbers_of_orders(grid, column);
}

static int name_score(const FpGrid *grid, int index, gboolean by_operation) {
  const FpColumn *column = fp_grid_column(grid, index);
  gboolean has_only_dates = column->n_dates == column->n_filled && column->word != FP_WORD_NAME;
  if (!fp_column_is_open(column) || column->n_filled == 0 || has_only_dates)
    return SCORE_NONE;

  int score = by_operation ? score_among_operations(grid, index) : SCORE_NONE;
  if (score != SCORE_NONE)
    return score;

  /* A job's name stands in each row of its operations, so there variety says nothing. */
  int variety = 0;
  if (!by_operation)
    variety = FULL_VARIETY * fp_grid_count_distinct(grid, column) / MAX(fp_grid_n_judged(grid), 1);

  if (is_headed_as_names(column, index, by_operation))
    return score_of_heading(grid, column) + variety;
  if (!fp_column_is_numeric(column))
    return score_of_text(column, index, variety);
  return index == 0 && has_order_numbers(grid, column) ? SCORE_ORDER_NUMBERS : SCORE_NONE;
}

static FpColumn *likeliest_names(const FpGrid *grid, gboolean by_operation) {
  FpColumn *best = NULL;
  int most = SCORE_NONE;
  for (int i = 0; i < fp_grid_n_columns(grid); i++) {
    int score = name_score(grid, i, by_operation);
    if (score > most) {
      most = score;
      best = fp_grid_column(grid, i);
    }
  }
  return best;
}

static gboolean is_headed_as_job_or_part(const FpColumn *column) {
  return fp_word_is_job_or_part(column->word);
}

/* With a row an operation, the first numbers that stay the same over a job's rows. */
static FpColumn *find_repeating_numbers(const FpGrid *grid) {
  for (int i = 0; i < fp_grid_n_columns(grid); i++) {
    FpColumn *column = fp_grid_column(grid, i);
    if (fp_column_is_open(column) && column->word == FP_WORD_NONE && !column->unit.length &&
        column->n_filled > 0)
      return fp_column_is_unique(grid, column) ? NULL : column;
  }
  return NULL;
}

void fp_choose_name_column(FpGrid *grid) {
  /* In a table of routes a later "Name" is that of the operation. */
  if (grid->mapping->kind == FP_IMPORT_ROUTES)
    fp_grid_offer_role(grid, FP_ROLE_NAME, is_headed_as_job_or_part);
  if (!fp_grid_lacks(grid, FP_ROLE_NAME))
    return;

  gboolean by_operation = fp_grid_is_by_operation(grid);
  FpColumn *best = likeliest_names(grid, by_operation);
  if (!best && by_operation)
    best = find_repeating_numbers(grid);
  if (!best)
    return;

  best->role = FP_ROLE_NAME;
  const char *key = best->key;
  if (fp_column_is_numeric(best) && best->word != FP_WORD_NAME)
    fp_note(grid->context.messages, _("The numbers in “%s” were read as the jobs’ names."), key);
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
    if (column->role == FP_ROLE_STAGE &&
        (fp_column_is_mapped(column) || column->word == FP_WORD_PROCESS ||
         fp_plan_find_stage(base, column->title) >= 0))
      return TRUE;
  }
  return FALSE;
}

/* The column that has most of the plan's parts in it, or else one that is headed like it. */
static FpColumn *likeliest_parts(const FpGrid *grid, const FpPlan *base) {
  FpColumn *best = NULL;
  int most = 0;
  for (int i = 0; i < fp_grid_n_columns(grid); i++) {
    FpColumn *column = fp_grid_column(grid, i);
    gboolean may_be = !fp_column_is_mapped(column) && !fp_role_is_progress(column->role) &&
                      column->role != FP_ROLE_QUANTITY && column->role != FP_ROLE_AFTER;
    if (!may_be)
      continue;

    /* The heading only breaks ties. */
    int score = 2 * count_known_parts(grid, column, base) + (column->word == FP_WORD_PRODUCT);
    if (score > most) {
      most = score;
      best = column;
    }
  }
  return best;
}

/* In a list of orders the parts have the times, so no column of numbers is a stage. */
void fp_choose_part_column(const FpProposal *proposal) {
  FpGrid *grid = proposal->grid;
  const FpPlan *base = proposal->base;
  gboolean awaits_routes = !fp_grid_find_role(grid, FP_ROLE_STAGE) &&
                           (!proposal->is_update || fp_plan_n_operations(base) == 0);
  if ((fp_plan_n_parts(base) == 0 && !awaits_routes) || has_own_times(grid, base))
    return;

  FpColumn *parts = fp_grid_lacks(grid, FP_ROLE_PART) ? likeliest_parts(grid, base)
                                                      : fp_grid_find_role(grid, FP_ROLE_PART);
  if (!parts)
    return;

  parts->role = FP_ROLE_PART;
  for (int i = 0; i < fp_grid_n_columns(grid); i++)
    if (fp_grid_column(grid, i)->role == FP_ROLE_STAGE)
      fp_grid_column(grid, i)->role = FP_ROLE_EXTRA;
}
