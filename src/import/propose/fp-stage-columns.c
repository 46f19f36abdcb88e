/* With a column for each stage: decides for the table as a whole which columns those are.
 *
 * A column that nothing speaks for or against is measured against the sure ones. A plain table, of
 * names and numbers only, is all stages. One with other columns needs numbers that look alike. */
#include "fp-propose-steps.h"

#include "fp-apply.h"
#include "fp-sums.h"

/* How many times larger than the other times a column must be to be codes, or to be no times at
 * all. */
#define SCALE_OF_CODES 20
#define OUT_OF_SCALE 100
#define SCALE_OF_COUNTS 500
/* Fewer unknown columns than this are stages only if their sizes differ by no more than that. */
#define MANY_COLUMNS 4
#define WIDEST_SPREAD 30
#define MOST_QUESTIONS 12
/* Fewer cells than this may all be mistyped, or add up by chance. */
#define TELLING_CELLS 3
/* More columns than this are not searched for one that is the product of two others. */
#define MOST_COMPARED 20

typedef struct {
  FpGrid *grid;
  FpLikelihood *verdicts; /* by column */
  double *scales;         /* by column: the typical time of a candidate */
  int n_sure, n_unknown, n_with_unit;
  gboolean has_time_word, is_plain;
  gboolean is_selected; /* the planner has named the stages */
} Survey;

/* In a short list, a stage's only times may be the mistyped ones. */
static gboolean may_have_times(const FpColumn *column) {
  return column->n_filled < TELLING_CELLS || column->n_numbers > 0;
}

static gboolean is_candidate(const FpColumn *column) {
  return fp_column_is_numeric(column) ||
         (column->word == FP_WORD_PROCESS && may_have_times(column));
}

static gboolean is_stage(const FpGrid *grid, int index) {
  return index >= 0 && index < fp_grid_n_columns(grid) &&
         fp_grid_column(grid, index)->role == FP_ROLE_STAGE;
}

static void weigh_columns(Survey *survey, const FpPlan *base) {
  for (int i = 0; i < fp_grid_n_columns(survey->grid); i++) {
    FpColumn *column = fp_grid_column(survey->grid, i);
    survey->verdicts[i] = column->role == FP_ROLE_STAGE ? FP_SURELY_TIMES : FP_NOT_TIMES;
    if (!fp_column_is_open(column) || (column->n_filled == 0 && !*column->heading))
      continue;
    if (column->word == FP_WORD_TOTAL && fp_column_is_numeric(column) && !column->readings) {
      fp_column_leave_out(survey->grid, column, _("“%s” is a total and was left out."));
      continue;
    }

    if (is_candidate(column) && column->word != FP_WORD_TOTAL &&
        !fp_mapping_leaves_vacant(survey->grid->mapping, FP_ROLE_STAGE))
      survey->verdicts[i] = fp_weigh_column(survey->grid, column, base);
    column->role = survey->verdicts[i] == FP_NOT_TIMES ? FP_ROLE_EXTRA : FP_ROLE_STAGE;
  }
}

/* Between two stages stands a stage, even if it is empty or mostly mistyped. */
static void fill_gaps(FpGrid *grid) {
  for (int i = 1; i + 1 < fp_grid_n_columns(grid); i++) {
    FpColumn *column = fp_grid_column(grid, i);
    gboolean is_between = is_stage(grid, i - 1) && is_stage(grid, i + 1);
    gboolean may_be_one = column->word == FP_WORD_NONE && !column->other_unit &&
                          !column->evidence && column->n_dates == 0 && may_have_times(column);
    if (!fp_column_is_mapped(column) && column->role == FP_ROLE_EXTRA && is_between && may_be_one)
      column->role = FP_ROLE_STAGE;
  }
}

static gboolean drop_if_row_sum(FpGrid *grid, FpColumn *column) {
  if (fp_column_is_mapped(column) || column->word == FP_WORD_PROCESS ||
      column->n_numbers < TELLING_CELLS || !fp_is_total_of_stages(grid, column))
    return FALSE;
  fp_column_leave_out(grid, column, _("“%s” is the sum of its row and was left out."));
  return TRUE;
}

/* It stands at either end of at least two stages. */
static void drop_row_sum(FpGrid *grid) {
  FpColumn *first = fp_grid_find_role(grid, FP_ROLE_STAGE), *last = first;
  int n_stages = 0;
  for (int i = 0; i < fp_grid_n_columns(grid); i++)
    if (is_stage(grid, i)) {
      last = fp_grid_column(grid, i);
      n_stages++;
    }

  if (n_stages < 3 || fp_grid_n_rows(grid) < TELLING_CELLS)
    return;
  if (!drop_if_row_sum(grid, last))
    drop_if_row_sum(grid, first);
}

/* Columns that nothing is known of. */

static gboolean is_unknown(const Survey *survey, int index) {
  return survey->verdicts[index] == FP_MAYBE_TIMES && is_stage(survey->grid, index);
}

/* A column that a list of jobs and times would not have. Its dates may be due dates. */
static gboolean is_out_of_the_plain(const FpColumn *column) {
  if (column->role == FP_ROLE_NAME)
    return column->word == FP_WORD_OTHER;
  return column->role == FP_ROLE_EXTRA && column->n_dates < column->n_filled;
}

static void take_stock(Survey *survey) {
  survey->n_sure = survey->n_unknown = survey->n_with_unit = 0;
  survey->is_plain = TRUE;
  for (int i = 0; i < fp_grid_n_columns(survey->grid); i++) {
    const FpColumn *column = fp_grid_column(survey->grid, i);
    survey->is_plain &= !is_out_of_the_plain(column);
    if (column->role != FP_ROLE_STAGE)
      continue;

    survey->scales[i] = fp_column_typical_span(survey->grid, column);
    survey->n_unknown += is_unknown(survey, i);
    survey->n_sure += survey->verdicts[i] == FP_SURELY_TIMES;
    survey->n_with_unit += column->unit.length != 0;
    survey->has_time_word |= column->word == FP_WORD_TIME;
  }
}

/* The largest typical time of the sure stages, or with @or_unknown of all that are no codes. */
static double scale_of_others(const Survey *survey, int index, gboolean or_unknown) {
  double scale = 0;
  for (int i = 0; i < fp_grid_n_columns(survey->grid); i++) {
    const FpColumn *other = fp_grid_column(survey->grid, i);
    if (i == index || other->role != FP_ROLE_STAGE || survey->scales[i] <= scale)
      continue;
    if (survey->verdicts[i] == FP_SURELY_TIMES ||
        (or_unknown && !fp_column_has_codes(survey->grid, other)))
      scale = survey->scales[i];
  }
  return scale;
}

static gboolean are_codes(const Survey *survey, int index) {
  if (!fp_column_has_codes(survey->grid, fp_grid_column(survey->grid, index)))
    return FALSE;
  double scale = scale_of_others(survey, index, TRUE);
  return scale > 0 ? survey->scales[index] >= SCALE_OF_CODES * scale : !survey->is_plain;
}

static gboolean is_out_of_scale(const Survey *survey, int index) {
  double scale = scale_of_others(survey, index, FALSE);
  return scale > 0 && survey->scales[index] >= OUT_OF_SCALE * scale;
}

static gboolean has_sure_stage(const Survey *survey, int from, int step) {
  for (int i = from + step; i >= 0 && i < fp_grid_n_columns(survey->grid); i += step)
    if (survey->verdicts[i] == FP_SURELY_TIMES)
      return TRUE;
  return FALSE;
}

static gboolean is_among_sure_stages(const Survey *survey, int index) {
  return has_sure_stage(survey, index, -1) && has_sure_stage(survey, index, 1);
}

/* Whoever writes "time" or a unit over the times does so for all of them. */
static gboolean lacks_what_others_have(const Survey *survey, int index) {
  gboolean others_have_units = survey->n_with_unit == survey->n_sure && survey->n_sure >= 2 &&
                               survey->n_sure > survey->n_unknown;
  return (survey->has_time_word || others_have_units) && !is_among_sure_stages(survey, index);
}

static gboolean stands_apart(const Survey *survey, int index) {
  const FpGrid *grid = survey->grid;
  gboolean has_neighbour = is_stage(grid, index - 1) || is_stage(grid, index + 1);
  return survey->n_sure >= 2 && !has_neighbour && !is_among_sure_stages(survey, index);
}

/* The only numbers of a plain table that are far too large for a time count pieces. */
static gboolean dwarfs_the_only_other(const Survey *survey, int index) {
  double scale = scale_of_others(survey, index, TRUE);
  return survey->n_sure == 0 && survey->n_unknown == 2 && scale > 0 &&
         survey->scales[index] >= SCALE_OF_COUNTS * scale;
}

static gboolean is_not_among_those_named(const Survey *survey, int index) {
  return survey->is_selected && !is_among_sure_stages(survey, index);
}

static const struct {
  const char *name;
  gboolean (*holds)(const Survey *survey, int index);
} objections[] = {
    {"not-named", is_not_among_those_named},
    {"codes", are_codes},
    {"dwarfs-the-other", dwarfs_the_only_other},
    {"out-of-scale", is_out_of_scale},
    {"lacks-what-others-have", lacks_what_others_have},
    {"stands-apart", stands_apart},
};

static void reject(Survey *survey, int index, const char *rule) {
  fp_grid_column(survey->grid, index)->role = FP_ROLE_EXTRA;
  fp_grid_column(survey->grid, index)->evidence = rule;
}

static void raise_objections(Survey *survey) {
  for (gsize rule = 0; rule < G_N_ELEMENTS(objections); rule++)
    for (int i = 0; i < fp_grid_n_columns(survey->grid); i++)
      if (is_unknown(survey, i) && objections[rule].holds(survey, i))
        reject(survey, i, objections[rule].name);
}

/* Reasons to take none of them, if no column is sure and the table is not plain. */

static gboolean are_unlike_each_other(const Survey *survey) {
  double least = G_MAXDOUBLE, most = 0;
  for (int i = 0; i < fp_grid_n_columns(survey->grid); i++)
    if (is_unknown(survey, i) && survey->scales[i] > 0) {
      least = MIN(least, survey->scales[i]);
      most = MAX(most, survey->scales[i]);
    }
  return most > WIDEST_SPREAD * least;
}

/* Beside widths and prices, the one number that is left is as likely another such. */
static gboolean is_alone_among_measures(const Survey *survey) {
  if (survey->n_unknown != 1)
    return FALSE;
  for (int i = 0; i < fp_grid_n_columns(survey->grid); i++)
    if (fp_grid_column(survey->grid, i)->role == FP_ROLE_EXTRA &&
        fp_column_is_numeric(fp_grid_column(survey->grid, i)))
      return TRUE;
  return FALSE;
}

static gboolean rows_are_no_jobs(const Survey *survey) {
  const FpColumn *names = fp_grid_find_role(survey->grid, FP_ROLE_NAME);
  return names && fp_column_repeats(survey->grid, names);
}

/* In a wide table, most columns are about something else. */
static gboolean are_outnumbered(const Survey *survey) {
  int n_others = 0;
  for (int i = 0; i < fp_grid_n_columns(survey->grid); i++) {
    const FpColumn *column = fp_grid_column(survey->grid, i);
    n_others += column->n_filled > 0 && column->role != FP_ROLE_STAGE &&
                column->role != FP_ROLE_NAME && !column->is_left_out;
  }
  return n_others > MAX(survey->n_unknown, 2);
}

/* The first that holds, or NULL. */
static const char *reason_against_all(const Survey *survey) {
  if (survey->n_sure > 0 || survey->is_plain)
    return NULL;
  if (are_outnumbered(survey))
    return "nothing-in-a-wide-table";
  if (survey->n_unknown >= MANY_COLUMNS)
    return NULL;
  if (are_unlike_each_other(survey))
    return "unlike-each-other";
  if (is_alone_among_measures(survey))
    return "alone-among-measures";
  return rows_are_no_jobs(survey) ? "rows-are-no-jobs" : NULL;
}

static void ask_about(const Survey *survey, const FpColumn *column) {
  const char *key = column->key;
  FpDoubt *doubt =
      fp_doubt(survey->grid->context.messages, _("Does “%s” hold the times of a stage?"), key);
  fp_doubt_offer_column(doubt, _("Yes"), column->key, "stage");
  fp_doubt_offer_column(doubt, _("No"), column->key, "extra");
  doubt->taken = column->role == FP_ROLE_STAGE ? 0 : 1;
}

/* A time without the name of a stage may be any time of an order, such as that between its steps.
 */
static gboolean is_one_of_several_times(const Survey *survey, const FpColumn *column) {
  return column->word == FP_WORD_TIME && !survey->is_plain && fp_grid_is_wide(survey->grid) &&
         !fp_column_is_wholly_known(column);
}

static gboolean is_in_doubt(const Survey *survey, int index, gboolean may_be_trusted) {
  const FpColumn *column = fp_grid_column(survey->grid, index);
  gboolean is_taken = column->role == FP_ROLE_STAGE;
  if (fp_column_is_mapped(column) || survey->is_selected)
    return FALSE;
  if (survey->verdicts[index] != FP_MAYBE_TIMES)
    return is_taken && is_one_of_several_times(survey, column);

  /* One that has become a setup or the parts since has neither the role nor an objection. */
  if (!is_taken)
    return column->evidence && fp_grid_find_role(survey->grid, FP_ROLE_STAGE);
  return !may_be_trusted && !is_among_sure_stages(survey, index);
}

static void judge_unknown_columns(Survey *survey) {
  take_stock(survey);
  gboolean may_be_trusted = survey->is_plain && (survey->n_unknown != 2 || survey->n_sure > 0 ||
                                                 !are_unlike_each_other(survey));
  raise_objections(survey);

  take_stock(survey);
  const char *reason = reason_against_all(survey);
  for (int i = 0; reason && i < fp_grid_n_columns(survey->grid); i++)
    if (is_unknown(survey, i))
      reject(survey, i, reason);

  int n_asked = 0;
  for (int i = 0; i < fp_grid_n_columns(survey->grid) && n_asked < MOST_QUESTIONS; i++)
    if (is_in_doubt(survey, i, may_be_trusted)) {
      ask_about(survey, fp_grid_column(survey->grid, i));
      n_asked++;
    }
}

/* Setups. */

static gboolean names_a_setup(const FpColumn *column) {
  g_auto(GStrv) words = fp_words_split(column->title);
  for (char **word = words; *word; word++)
    if (fp_words_is(*word, FP_WORD_CHANGEOVER))
      return TRUE;
  return fp_words_contain(column->title, FP_WORD_CHANGEOVER);
}

/* "Setup" beside "Run" alone is the setup of the only stage. */
static gboolean pair_with_setup(const FpGrid *grid, const FpColumn *stage, FpColumn *setup) {
  gboolean is_free =
      setup->role == FP_ROLE_STAGE || (setup->role == FP_ROLE_EXTRA && setup->n_filled == 0);
  if (stage->role != FP_ROLE_STAGE || !is_free || fp_column_is_mapped(setup) ||
      !names_a_setup(setup) || names_a_setup(stage))
    return FALSE;

  g_autofree char *name = fp_column_stage_name(stage);
  g_autofree char *other = fp_column_stage_name(setup);
  gboolean is_only_stage =
      fp_grid_count_role(grid, FP_ROLE_STAGE) == 2 && !*other && stage->word == FP_WORD_TIME;
  if (fp_names_match(name, other) || is_only_stage)
    setup->role = FP_ROLE_SETUP;
  return setup->role == FP_ROLE_SETUP;
}

static void pair_setups(FpGrid *grid) {
  for (int i = 0; i + 1 < fp_grid_n_columns(grid); i++) {
    FpColumn *column = fp_grid_column(grid, i);
    if (!pair_with_setup(grid, column + 1, column))
      pair_with_setup(grid, column, column + 1);
  }
}

/* One stage, or several. */

static gboolean is_named_after_a_stage(const FpColumn *column, const FpPlan *base) {
  return column->word == FP_WORD_PROCESS || fp_is_numbered_stage(column->title) ||
         fp_plan_find_stage(base, column->title) >= 0;
}

static gboolean is_total_of_some_pieces(const FpGrid *grid, const FpColumn *total) {
  for (int i = 0; i < fp_grid_n_columns(grid); i++) {
    const FpColumn *piece = fp_grid_column(grid, i);
    if (piece != total && fp_column_is_open(piece) && fp_is_total_of_pieces(grid, total, piece))
      return TRUE;
  }
  return FALSE;
}

/* Whether the times are views of one piece of work: needed and left, of the machine and of its
 * worker, or for a piece and in all. */
static gboolean has_one_time_a_row(const FpGrid *grid, const FpPlan *base) {
  int n_times = 0;
  gboolean has_view = FALSE;
  for (int i = 0; i < fp_grid_n_columns(grid); i++) {
    const FpColumn *column = fp_grid_column(grid, i);
    if (!fp_column_is_numeric(column) ||
        (!fp_column_is_open(column) && column->role != FP_ROLE_STAGE))
      continue;
    if (is_named_after_a_stage(column, base) || fp_grid_n_columns(grid) > MOST_COMPARED)
      return FALSE;
    if (!fp_column_is_headed_as_times(column) && column->word != FP_WORD_TOTAL)
      continue;

    n_times++;
    has_view |= fp_words_mean(column->title, FP_WORD_REMAINING) ||
                fp_words_contain(column->title, FP_WORD_LABOUR) ||
                is_total_of_some_pieces(grid, column);
  }
  return has_view && n_times > 1;
}

/* A planner who names a column that would have been refused adds it to the others. One who names a
 * likely column selects it. */
static gboolean has_selected_stages(const FpGrid *grid, const FpPlan *base) {
  for (int i = 0; i < fp_grid_n_columns(grid); i++) {
    FpColumn *column = fp_grid_column(grid, i);
    if (column->role == FP_ROLE_STAGE && column->origin == FP_ORIGIN_PLANNER &&
        fp_weigh_column(grid, column, base) != FP_NOT_TIMES && !fp_column_has_codes(grid, column) &&
        !is_named_after_a_stage(column, base))
      return TRUE;
  }
  return FALSE;
}

/* Beside the planner's own choice, only the name of a stage is evidence enough. */
static void keep_only_named_stages(Survey *survey, const FpPlan *base) {
  for (int i = 0; i < fp_grid_n_columns(survey->grid); i++) {
    const FpColumn *column = fp_grid_column(survey->grid, i);
    if (column->role == FP_ROLE_STAGE && !fp_column_is_mapped(column) && !column->readings &&
        !is_named_after_a_stage(column, base) && column->word == FP_WORD_TIME)
      survey->verdicts[i] = FP_MAYBE_TIMES;
  }
}

void fp_choose_stage_columns(const FpProposal *proposal) {
  FpGrid *grid = proposal->grid;
  if (!grid->context.is_own && has_one_time_a_row(grid, proposal->base)) {
    fp_choose_operation_times(proposal);
    return;
  }

  g_autofree FpLikelihood *verdicts = g_new0(FpLikelihood, fp_grid_n_columns(grid));
  g_autofree double *scales = g_new0(double, fp_grid_n_columns(grid));
  Survey survey = {.grid = grid,
                   .verdicts = verdicts,
                   .scales = scales,
                   .is_selected = has_selected_stages(grid, proposal->base)};
  weigh_columns(&survey, proposal->base);
  fill_gaps(grid);
  drop_row_sum(grid);

  gboolean may_be_orders = grid->mapping->kind == FP_IMPORT_JOBS;
  if (may_be_orders)
    fp_choose_part_column(proposal);

  /* Without headings there is nothing but stages. */
  if (grid->has_header && !grid->context.is_own) {
    pair_setups(grid);
    if (survey.is_selected)
      keep_only_named_stages(&survey, proposal->base);
    judge_unknown_columns(&survey);
  }

  /* With its numbers rejected, it may have turned out to be a list of orders. */
  if (may_be_orders)
    fp_choose_part_column(proposal);
}
