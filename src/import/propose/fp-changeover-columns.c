/* The columns of a table of changeovers, which is a list of pairs or a matrix. */
#include "fp-propose-steps.h"

#include "fp-families.h"

typedef struct {
  FpGrid *grid;
  const FpColumn *stage, *from, *to;
  FpSpellings *spellings;
  GHashTable *families; /* of the plan's jobs */
} Finder;

static gboolean is_family(const Finder *finder, const char *text) {
  return g_hash_table_contains(finder->families, fp_spell(finder->spellings, text));
}

/* "From", or "From family". */
static gboolean is_headed(const FpColumn *column, FpWord word) {
  g_auto(GStrv) words = fp_words_split(column->title);
  if (fp_words_is(column->title, word))
    return TRUE;
  return g_strv_length(words) == 2 && (fp_words_is(words[0], word) || fp_words_is(words[1], word));
}

/* Returns how many of the headings are families. */
static int find_by_headings(Finder *finder) {
  int n_families = 0;
  for (int i = 0; i < fp_grid_n_columns(finder->grid); i++) {
    const FpColumn *column = fp_grid_column(finder->grid, i);
    gboolean names_family = i > 0 && is_family(finder, column->heading);
    n_families += names_family;
    if (!finder->stage && fp_word_is_place(column->word))
      finder->stage = column;
    else if (!finder->from && is_headed(column, FP_WORD_FROM))
      finder->from = column;
    else if (!finder->to && !names_family && is_headed(column, FP_WORD_TO))
      finder->to = column;
  }
  return n_families;
}

/* From, to and time, with or without the stage before them. */
static void find_by_places(Finder *finder) {
  int n = fp_grid_n_columns(finder->grid);
  finder->stage = n == 4 ? fp_grid_column(finder->grid, 0) : NULL;
  finder->from = fp_grid_column(finder->grid, n - 3);
  finder->to = fp_grid_column(finder->grid, n - 2);
  fp_note(finder->grid->context.messages,
          _("The columns have no known headings, and were read as from, to and time."));
}

static gboolean is_headed_as_time(const FpColumn *column) {
  return column->word == FP_WORD_TIME || column->word == FP_WORD_CHANGEOVER || column->unit.length;
}

static gboolean may_be_time(const FpColumn *column) {
  return column->word != FP_WORD_SERIAL && column->word != FP_WORD_OTHER && !column->other_unit;
}

static gboolean fits_the_places_of_a_list(const FpGrid *grid) {
  int n = fp_grid_n_columns(grid);
  return (n == 3 || n == 4) &&
         (!grid->has_header || !fp_column_is_numeric(fp_grid_column(grid, n - 2)));
}

static gboolean holds_remarks(const Finder *finder, const FpColumn *column) {
  return column->n_filled > 0 && !fp_column_is_numeric(column) &&
         !is_family(finder, column->heading);
}

/* Columns with times get the role of a stage. Without a "to" column, families head them. */
static void find_columns(Finder *finder) {
  FpGrid *grid = finder->grid;
  int n = fp_grid_n_columns(grid), n_families = find_by_headings(finder);
  gboolean headings_tell = (finder->from && finder->to) || n_families > 0;
  if (!headings_tell && fits_the_places_of_a_list(grid))
    find_by_places(finder);

  /* A matrix has the earlier family in its first column, or else right after the stage. */
  if (!finder->from && n > 1) {
    finder->from = fp_grid_column(grid, finder->stage == fp_grid_column(grid, 0) ? 1 : 0);
    finder->to = NULL;
  }

  for (int i = 0; i < n; i++) {
    FpColumn *column = fp_grid_column(grid, i);
    if (column == finder->stage)
      column->role = FP_ROLE_MACHINE;
    else if (column == finder->from)
      column->role = FP_ROLE_FAMILY;
    else if (column == finder->to)
      column->role = FP_ROLE_NEXT_FAMILY;
    else if (!finder->to && *column->heading && fp_column_is_open(column) &&
             !holds_remarks(finder, column))
      column->role = FP_ROLE_STAGE;
  }

  if (finder->to) {
    fp_grid_offer_role(grid, FP_ROLE_STAGE, is_headed_as_time);
    fp_grid_offer_role(grid, FP_ROLE_STAGE, may_be_time);
  }
}

gboolean fp_propose_changeover_columns(FpGrid *grid, const FpPlan *plan, GError **error) {
  g_autoptr(FpSpellings) spellings = fp_spellings_new(plan);
  g_autoptr(GHashTable) families = g_hash_table_new(g_str_hash, g_str_equal);
  for (int job = 0; job < fp_plan_n_jobs(plan); job++)
    g_hash_table_add(families, fp_plan_job(plan, job)->family);

  Finder finder = {.grid = grid, .spellings = spellings, .families = families};
  find_columns(&finder);
  if (finder.from && fp_grid_find_role(grid, FP_ROLE_STAGE))
    return TRUE;
  return fp_import_fail(
      error, FP_IMPORT_ERROR_LAYOUT,
      _("Changeovers need the columns Stage, From, To and Time, or a matrix of families."));
}
