/* Where a row has one time: which column holds it, and which others hold setups and waits. */
#include "fp-propose-steps.h"

#include "fp-sums.h"

/* More candidates than this are not compared with each other. */
#define MOST_COMPARED 40

/* How well a column does as the one with the times, from the worst to the best. */
typedef enum {
  RANK_NONE,
  RANK_SUM_OF_ANOTHER,
  RANK_ONLY_ZEROS,
  RANK_SETUP,
  RANK_BETWEEN_MACHINES,
  RANK_UNKNOWN,
  RANK_DAYS,
  RANK_LABOUR,
  RANK_TOTAL,
  RANK_UNIT,
  RANK_TIME_WORD,
  RANK_RUN_TIME,
  RANK_PROVED, /* another column is its sum, or has what is done of it */
  RANK_MAPPED,
} Rank;

/* Each column by itself. */

/* Such as the number of a machine's bench or cost centre. */
static gboolean only_describes_machines(const FpGrid *grid, const FpColumn *column) {
  const FpColumn *machines = fp_grid_find_role(grid, FP_ROLE_MACHINE);
  return machines && 2 * fp_grid_count_distinct(grid, machines) <= fp_grid_n_judged(grid) &&
         fp_column_depends_on(grid, column, machines);
}

static Rank rank_of_unknown(const FpGrid *grid, FpColumn *column) {
  if (fp_column_has_codes(grid, column) && grid->has_header)
    column->evidence = "codes";
  else if (fp_column_has_only_zeros(grid, column))
    column->evidence = "only-zeros";
  else if (only_describes_machines(grid, column))
    column->evidence = "describes-machines";
  return column->evidence ? RANK_NONE : RANK_UNKNOWN;
}

static Rank rank_of(const FpGrid *grid, FpColumn *column, const FpPlan *base) {
  if (column->role == FP_ROLE_STAGE)
    return RANK_MAPPED;
  if (!fp_column_is_open(column) || !fp_column_is_numeric(column))
    return RANK_NONE;
  FpLikelihood verdict = fp_weigh_column(grid, column, base);
  if (verdict == FP_NOT_TIMES)
    return RANK_NONE;

  if (column->word == FP_WORD_CHANGEOVER)
    return RANK_SETUP;
  if (column->readings)
    return RANK_PROVED;
  if (verdict == FP_MAYBE_TIMES && column->word != FP_WORD_TOTAL &&
      !fp_words_is(column->title, FP_WORD_RUN))
    return rank_of_unknown(grid, column);

  if (fp_column_has_only_zeros(grid, column))
    return RANK_ONLY_ZEROS;
  if (fp_words_contain(column->title, FP_WORD_TRANSIT))
    return RANK_BETWEEN_MACHINES;
  if (column->unit.length == FP_DAY)
    return RANK_DAYS;
  if (fp_words_contain(column->title, FP_WORD_LABOUR))
    return RANK_LABOUR;
  if (column->word == FP_WORD_TOTAL)
    return RANK_TOTAL;
  if (fp_words_contain(column->title, FP_WORD_RUN))
    return RANK_RUN_TIME;
  if (column->word == FP_WORD_TIME)
    return fp_column_is_told_by_unit_beside_it(column) ? RANK_RUN_TIME : RANK_TIME_WORD;
  return RANK_UNIT;
}

/* The columns beside each other. */

static gboolean may_be_work(Rank rank) {
  return rank >= RANK_UNKNOWN && rank != RANK_DAYS;
}

/* A price is a total of pieces too, so one of the two must have evidence of its own. */
static void rank_by_sum(const FpGrid *grid, Rank *ranks, int total, int part) {
  FpColumn *sums = fp_grid_column(grid, total), *times = fp_grid_column(grid, part);
  if (total == part || !may_be_work(ranks[total]) || !may_be_work(ranks[part]) ||
      ranks[total] >= RANK_PROVED || MAX(ranks[total], ranks[part]) == RANK_UNKNOWN)
    return;

  gboolean is_of_pieces = fp_is_total_of_pieces(grid, sums, times);
  if (!is_of_pieces && !fp_is_total_of_job(grid, sums, times))
    return;
  sums->evidence = "sum-of-another";
  ranks[total] = RANK_SUM_OF_ANOTHER;
  ranks[part] = MAX(ranks[part], RANK_PROVED);
  times->unit.per_piece |= is_of_pieces;
}

static gboolean has_time_done(const FpGrid *grid) {
  for (int i = 0; i < fp_grid_n_columns(grid); i++)
    if (g_strcmp0(fp_grid_column(grid, i)->evidence, "actual-beside-standard") == 0)
      return TRUE;
  return FALSE;
}

static void rank_by_each_other(const FpGrid *grid, Rank *ranks) {
  int n = MIN(fp_grid_n_columns(grid), MOST_COMPARED);
  for (int total = 0; total < n; total++)
    for (int part = 0; part < n; part++)
      rank_by_sum(grid, ranks, total, part);

  /* Of the time needed, done and left, only what is left is still to plan. */
  for (int i = 0; i < fp_grid_n_columns(grid); i++)
    if (ranks[i] >= RANK_UNIT && fp_words_mean(fp_grid_column(grid, i)->title, FP_WORD_REMAINING) &&
        has_time_done(grid))
      ranks[i] = MAX(ranks[i], RANK_PROVED);
}

/* Whether the choice is sure. */

/* As where a step at a bench has only the hours of its worker. */
static gboolean fills_gaps_of(const FpGrid *grid, const FpColumn *rival, const FpColumn *best) {
  for (int row = 0; row < fp_grid_n_judged(grid); row++)
    if (fp_grid_span(grid, row, best) == 0 && fp_grid_span(grid, row, rival) > 0)
      return TRUE;
  return FALSE;
}

static gboolean is_near_rival(const FpGrid *grid, const Rank *ranks, int rival, int best) {
  const FpColumn *column = fp_grid_column(grid, rival), *times = fp_grid_column(grid, best);
  if (rival == best || !may_be_work(ranks[rival]) || fp_columns_are_equal(grid, column, times))
    return FALSE;
  if (ranks[rival] == ranks[best])
    return TRUE;
  if (ranks[best] >= RANK_PROVED)
    return FALSE;
  if (ranks[rival] == RANK_UNKNOWN)
    return !fp_column_is_wholly_known(times);

  gboolean is_clearly_behind =
      ranks[rival] == RANK_LABOUR ||
      (ranks[best] == RANK_RUN_TIME && !fp_words_mean(column->title, FP_WORD_REMAINING));
  return !is_clearly_behind || fills_gaps_of(grid, column, times);
}

static gboolean is_sure(const FpGrid *grid, const Rank *ranks, int best) {
  if (ranks[best] == RANK_MAPPED)
    return TRUE;
  for (int i = 0; i < fp_grid_n_columns(grid); i++)
    if (is_near_rival(grid, ranks, i, best))
      return FALSE;
  return ranks[best] > RANK_UNKNOWN;
}

/* The roles. */

/* Days beside hours of work are spent elsewhere. A total has the setup in it. */
static FpRole role_beside(const FpGrid *grid, const FpColumn *column, Rank rank,
                          const FpColumn *times) {
  gboolean counts_days = column->unit.length == FP_DAY && times->unit.length != FP_DAY;
  gboolean is_wait = counts_days && fp_column_is_numeric(column) &&
                     (rank == RANK_DAYS || fp_words_contain(column->title, FP_WORD_TRANSIT));
  gboolean is_setup = rank == RANK_SETUP && times->word != FP_WORD_TOTAL;
  FpRole role = is_setup ? FP_ROLE_SETUP : FP_ROLE_WAIT;
  return (is_wait || is_setup) && !fp_grid_is_settled(grid, role) ? role : FP_ROLE_EXTRA;
}

/* A machine is set up once, although a list may have the time of its setter beside its own. */
static void keep_setups_of_machines(FpGrid *grid) {
  for (int i = 0; i < fp_grid_n_columns(grid); i++) {
    FpColumn *column = fp_grid_column(grid, i);
    if (column->role == FP_ROLE_SETUP && !fp_column_is_mapped(column) &&
        fp_words_contain(column->title, FP_WORD_LABOUR) &&
        fp_grid_count_role(grid, FP_ROLE_SETUP) > 1)
      column->role = FP_ROLE_EXTRA;
  }
}

/* NULL if nothing speaks for any column. */
static FpColumn *take_best(FpGrid *grid, const Rank *ranks, int best) {
  FpColumn *times = fp_grid_column(grid, best);
  if (ranks[best] == RANK_NONE || fp_mapping_leaves_vacant(grid->mapping, FP_ROLE_STAGE))
    return NULL;

  times->role = FP_ROLE_STAGE;
  if (ranks[best] == RANK_UNKNOWN && fp_grid_is_wide(grid)) {
    times->role = FP_ROLE_EXTRA;
    times->evidence = "nothing-in-a-wide-table";
    return NULL;
  }
  return times;
}

void fp_choose_operation_times(const FpProposal *proposal) {
  FpGrid *grid = proposal->grid;
  g_autofree Rank *ranks = g_new0(Rank, fp_grid_n_columns(grid));
  for (int i = 0; i < fp_grid_n_columns(grid); i++)
    ranks[i] = rank_of(grid, fp_grid_column(grid, i), proposal->base);
  rank_by_each_other(grid, ranks);

  int best = 0;
  for (int i = 0; i < fp_grid_n_columns(grid); i++)
    if (ranks[i] > ranks[best])
      best = i;
  const FpColumn *times = take_best(grid, ranks, best);

  for (int i = 0; i < fp_grid_n_columns(grid); i++) {
    FpColumn *column = fp_grid_column(grid, i);
    if (fp_column_is_open(column) && (column->n_filled > 0 || *column->heading))
      column->role = times ? role_beside(grid, column, ranks[i], times) : FP_ROLE_EXTRA;
  }
  keep_setups_of_machines(grid);
  if (times && !is_sure(grid, ranks, best))
    fp_ask_which_column(grid, FP_ROLE_STAGE);
}
