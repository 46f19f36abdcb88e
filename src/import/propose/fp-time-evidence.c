/* What speaks for and against a column of numbers holding times, from the column alone. The first
 * rule that holds decides. Where none does, the table as a whole has to. */
#include "fp-propose-steps.h"

#define SAMPLED_CELLS 200
#define FEWEST_WEEKDAYS 3

#define RULE_OF_UNIT_BESIDE_IT "unit-beside-it"

typedef struct {
  const FpGrid *grid;
  const FpColumn *column;
  const FpPlan *base;
} Case;

/* A new string: "Job" for "Job 7". NULL if @label does not end in a number. */
static char *stem_of(const char *label) {
  gsize length = strlen(label);
  while (length > 0 && strchr("0123456789 _-#", label[length - 1]))
    length--;
  return label[length] ? g_strndup(label, length) : NULL;
}

gboolean fp_is_numbered_job(const char *label) {
  g_autofree char *stem = stem_of(label);
  return stem && (g_ascii_strcasecmp(stem, "j") == 0 || fp_words_is(stem, FP_WORD_NAME) ||
                  fp_words_is(stem, FP_WORD_PRODUCT));
}

gboolean fp_is_numbered_stage(const char *label) {
  g_autofree char *stem = stem_of(label);
  return stem && (g_ascii_strcasecmp(stem, "m") == 0 || fp_words_is(stem, FP_WORD_MACHINE) ||
                  fp_words_is(stem, FP_WORD_STAGE));
}

static gboolean has_chosen_unit(const Case *at) {
  return at->column->readings != 0;
}

static gboolean has_other_unit(const Case *at) {
  return at->column->other_unit;
}

static gboolean is_stage_of_plan(const Case *at) {
  return fp_plan_find_stage(at->base, at->column->title) >= 0;
}

static gboolean is_shown_as_measure(const Case *at) {
  return 2 * at->column->n_measures > at->column->n_numbers && !at->column->unit.length;
}

static gboolean is_rate_without_quantity(const Case *at) {
  return at->column->unit.is_rate && !fp_grid_has_quantities(at->grid) &&
         !fp_grid_find_word(at->grid, FP_WORD_PRODUCT);
}

/* "Paint code", "Cut length" and "changeoverLotNumber" begin with a stage or a time, but are about
 * something else. */
static gboolean ends_in_other_word(const Case *at) {
  g_auto(GStrv) words = fp_words_split_plainly(at->column->title);
  guint count = g_strv_length(words);
  FpWord word = at->column->word;
  if (count < 2 || at->column->unit.length ||
      (word != FP_WORD_PROCESS && word != FP_WORD_CHANGEOVER))
    return FALSE;
  return fp_words_is(words[count - 1], FP_WORD_OTHER) ||
         fp_words_is(words[count - 1], FP_WORD_QUANTITY);
}

static gboolean is_a_weekday(const FpColumn *column) {
  const char *rest = column->title;
  return !column->unit.length && fp_take_weekday(&rest) >= 0 &&
         !g_unichar_isalpha(g_utf8_get_char(rest));
}

/* What is wanted or made on Monday and on Tuesday is no route. */
static gboolean is_one_of_several_days(const Case *at) {
  if (!is_a_weekday(at->column))
    return FALSE;

  int n_days = 0;
  for (int i = 0; i < fp_grid_n_columns(at->grid); i++)
    n_days += is_a_weekday(fp_grid_column(at->grid, i));
  return n_days >= FEWEST_WEEKDAYS;
}

static gboolean is_headed_otherwise(const Case *at) {
  const FpColumn *column = at->column;
  switch (column->word) {
  case FP_WORD_OTHER:
    return TRUE;
  case FP_WORD_SERIAL:
  case FP_WORD_COUNT:
    return !column->unit.length || column->unit.length == FP_DAY;
  case FP_WORD_NAME:
  case FP_WORD_PRODUCT:
  case FP_WORD_MACHINE:
  case FP_WORD_STEP:
    return !column->unit.length && fp_words_name(column->title, column->word);
  default:
    return FALSE;
  }
}

/* "Actual time", or "Hours done". */
static gboolean is_time_spent(const FpColumn *column) {
  return fp_words_contain(column->title, FP_WORD_ACTUAL) ||
         (column->word != FP_WORD_PROCESS && fp_words_include(column->title, FP_WORD_DONE) &&
          fp_words_contain(column->title, FP_WORD_COMPLETED));
}

static gboolean is_actual_beside_standard(const Case *at) {
  if (!is_time_spent(at->column))
    return FALSE;

  for (int i = 0; i < fp_grid_n_columns(at->grid); i++) {
    const FpColumn *other = fp_grid_column(at->grid, i);
    gboolean is_time =
        other->unit.length || other->word == FP_WORD_TIME || other->word == FP_WORD_PROCESS;
    if (is_time && fp_column_is_numeric(other) && !is_time_spent(other))
      return TRUE;
  }
  return FALSE;
}

static gboolean has_unit_in_heading(const Case *at) {
  return at->column->unit.length || at->column->minutes_seconds;
}

static gboolean has_unit_beside_it(const Case *at) {
  const FpColumn *last = fp_grid_column(at->grid, fp_grid_n_columns(at->grid) - 1);
  return at->column < last && at->column[1].role == FP_ROLE_UNIT;
}

static gboolean has_time_word(const Case *at) {
  return at->column->word == FP_WORD_TIME || at->column->word == FP_WORD_CHANGEOVER;
}

static gboolean has_process_word(const Case *at) {
  return at->column->word == FP_WORD_PROCESS;
}

static gboolean is_numbered_stage(const Case *at) {
  return fp_is_numbered_stage(at->column->title);
}

static gboolean has_unit_in_cells(const Case *at) {
  for (int row = 0; row < MIN(fp_grid_n_rows(at->grid), SAMPLED_CELLS); row++) {
    const char *cell = fp_grid_cell(at->grid, row, at->column);
    if (!fp_cell_is_bare_number(cell) && fp_cell_is_span(cell))
      return TRUE;
  }
  return FALSE;
}

/* Its place in the first row of @table, or -1. */
static int find_heading(const FpTable *table, const char *heading) {
  for (int column = 0; *heading && column < fp_table_row_length(table, 0); column++)
    if (g_str_equal(fp_table_cell(table, 0, column), heading))
      return column;
  return -1;
}

static gboolean has_cell(const FpTable *table, int column, const char *cell) {
  for (int row = 1; *cell && row < MIN(fp_table_n_rows(table), FP_JUDGED_ROWS); row++)
    if (g_str_equal(fp_table_cell(table, row, column), cell))
      return TRUE;
  return FALSE;
}

/* Another kind of table has the same heading, and its first value. Last week's list is no other
 * kind. */
static gboolean is_key_of_another_sheet(const Case *at) {
  const GPtrArray *tables = at->grid->table->book->tables;
  const FpColumn *names = fp_grid_find_role(at->grid, FP_ROLE_NAME);
  if (!names || !*names->heading)
    return FALSE;

  for (guint i = 0; i < tables->len; i++) {
    const FpTable *other = tables->pdata[i];
    int column = find_heading(other, at->column->heading);
    if (column >= 0 && find_heading(other, names->heading) < 0 &&
        has_cell(other, column, fp_grid_cell(at->grid, 0, at->column)))
      return TRUE;
  }
  return FALSE;
}

static const struct {
  const char *name;
  gboolean (*holds)(const Case *at);
  FpLikelihood verdict;
} rules[] = {
    {"chosen-unit", has_chosen_unit, FP_SURELY_TIMES},
    {"other-unit", has_other_unit, FP_NOT_TIMES},
    {"stage-of-plan", is_stage_of_plan, FP_SURELY_TIMES},
    {"shown-as-measure", is_shown_as_measure, FP_NOT_TIMES},
    {"rate-without-quantity", is_rate_without_quantity, FP_NOT_TIMES},
    {"ends-in-other-word", ends_in_other_word, FP_NOT_TIMES},
    {"headed-otherwise", is_headed_otherwise, FP_NOT_TIMES},
    {"one-of-several-days", is_one_of_several_days, FP_NOT_TIMES},
    {"actual-beside-standard", is_actual_beside_standard, FP_NOT_TIMES},
    {"unit-in-heading", has_unit_in_heading, FP_SURELY_TIMES},
    {RULE_OF_UNIT_BESIDE_IT, has_unit_beside_it, FP_SURELY_TIMES},
    {"time-word", has_time_word, FP_SURELY_TIMES},
    {"process-word", has_process_word, FP_SURELY_TIMES},
    {"numbered-stage", is_numbered_stage, FP_SURELY_TIMES},
    {"unit-in-cells", has_unit_in_cells, FP_SURELY_TIMES},
    {"key-of-another-sheet", is_key_of_another_sheet, FP_NOT_TIMES},
};

FpLikelihood fp_weigh_column(const FpGrid *grid, FpColumn *column, const FpPlan *base) {
  Case at = {.grid = grid, .column = column, .base = base};
  for (gsize i = 0; i < G_N_ELEMENTS(rules); i++)
    if (rules[i].holds(&at)) {
      column->evidence = rules[i].name;
      return rules[i].verdict;
    }
  return FP_MAYBE_TIMES;
}

gboolean fp_column_is_told_by_unit_beside_it(const FpColumn *column) {
  return g_strcmp0(column->evidence, RULE_OF_UNIT_BESIDE_IT) == 0;
}
