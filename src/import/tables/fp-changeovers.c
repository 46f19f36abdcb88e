/* Changeovers, as a list of pairs or as a matrix. */
#include "fp-steps.h"

#include "fp-families.h"

/* "From any family" is written out for each of them, up to so many pairs in all. */
#define MOST_PAIRS_FOR_ANY 1000000

typedef struct {
  FpImport *import;
  FpGrid *grid;
  FpPlan *plan;
  const FpColumn *stage, *from, *to;
  FpSpellings *spellings;
  GPtrArray *families; /* of the jobs */
  GHashTable *known;   /* those, and the others that have had their note */
  gint64 n_pairs_for_any;
} Reader;

static const char *spell(const Reader *reader, const char *family) {
  return reader->import->whole_plan ? family : fp_spell(reader->spellings, family);
}

static gboolean is_family(const Reader *reader, const char *text) {
  return g_hash_table_contains(reader->known, spell(reader, text));
}

static gboolean means_any(const Reader *reader, const char *family) {
  return !reader->import->whole_plan &&
         (g_str_equal(family, "*") || fp_words_is(family, FP_WORD_ANY)) &&
         !is_family(reader, family);
}

/* Columns. */

static gboolean is_headed(const FpColumn *column, FpWord word) {
  g_auto(GStrv) words = fp_words_split(column->title);
  return fp_words_is(column->title, word) ||
         (words[0] && words[1] && !words[2] &&
          (fp_words_is(words[0], word) || fp_words_is(words[1], word)));
}

/* Returns how many of the headings are families. */
static int find_by_headings(Reader *reader) {
  int n_families = 0;
  for (int i = 0; i < fp_grid_n_columns(reader->grid); i++) {
    const FpColumn *column = fp_grid_column(reader->grid, i);
    gboolean names_family = i > 0 && is_family(reader, column->heading);
    n_families += names_family;
    if (!reader->stage && (column->word == FP_WORD_STAGE || column->word == FP_WORD_MACHINE))
      reader->stage = column;
    else if (!reader->from && is_headed(column, FP_WORD_FROM))
      reader->from = column;
    else if (!reader->to && !names_family && is_headed(column, FP_WORD_TO))
      reader->to = column;
  }
  return n_families;
}

static void find_by_places(Reader *reader) {
  int n = fp_grid_n_columns(reader->grid);
  reader->stage = n == 4 ? fp_grid_column(reader->grid, 0) : NULL;
  reader->from = fp_grid_column(reader->grid, n - 3);
  reader->to = fp_grid_column(reader->grid, n - 2);
  if (!reader->import->whole_plan)
    fp_note(reader->import,
            _("The columns have no known headings, and were read as from, to and time."));
}

/* In a list, the one that is headed as a time, or else the first that is left. */
static void find_time_column(const Reader *reader) {
  for (int pass = 0; pass < 2; pass++)
    for (int i = 0;
         !fp_grid_find_role(reader->grid, FP_ROLE_STAGE) && i < fp_grid_n_columns(reader->grid);
         i++) {
      FpColumn *column = fp_grid_column(reader->grid, i);
      gboolean is_headed_so =
          column->word == FP_WORD_TIME || column->word == FP_WORD_CHANGEOVER || column->unit;
      gboolean may_be =
          column->word != FP_WORD_SERIAL && column->word != FP_WORD_OTHER && !column->other_unit;
      if (fp_column_is_open(column) && (pass == 0 ? is_headed_so : may_be))
        column->role = FP_ROLE_STAGE;
    }
}

/* Columns with times get the role of a stage. Without a "to" column, their headings are families.
 */
static void find_columns(Reader *reader) {
  FpGrid *grid = reader->grid;
  int n = fp_grid_n_columns(grid), n_families = find_by_headings(reader);
  gboolean looks_like_a_list =
      (n == 3 || n == 4) &&
      (!grid->has_header || !fp_column_is_numeric(fp_grid_column(grid, n - 2)));
  if (reader->import->whole_plan ||
      (!(reader->from && reader->to) && n_families == 0 && looks_like_a_list))
    find_by_places(reader);
  if (!reader->from && n > 1) {
    reader->from = fp_grid_column(grid, reader->stage == fp_grid_column(grid, 0));
    reader->to = NULL;
  }

  for (int i = 0; i < n; i++) {
    FpColumn *column = fp_grid_column(grid, i);
    if (column == reader->stage)
      column->role = FP_ROLE_MACHINE;
    else if (column == reader->from || column == reader->to)
      column->role = FP_ROLE_FAMILY;
    else if (!reader->to && *column->heading && fp_column_is_open(column))
      column->role = FP_ROLE_STAGE;
  }
  if (reader->to)
    find_time_column(reader);
}

/* Rows. */

static void note_unknown_family(const Reader *reader, const char *family) {
  if (!reader->import->whole_plan && !means_any(reader, family) &&
      g_hash_table_add(reader->known, (gpointer)family))
    fp_note(reader->import, _("There are changeovers for the family “%s”, which no job has."),
            family);
}

static void set_on_stage(Reader *reader, FpStage *stage, const char *from, const char *to,
                         FpTime time) {
  gboolean from_any = means_any(reader, from), to_any = means_any(reader, to);
  if (from_any && to_any)
    stage->any_changeover = time;
  if (!from_any && !to_any)
    fp_stage_set_changeover(stage, from, to, time);

  for (guint i = 0; from_any != to_any && i < reader->families->len &&
                    reader->n_pairs_for_any++ < MOST_PAIRS_FOR_ANY;
       i++) {
    const char *other = reader->families->pdata[i];
    if (!g_str_equal(other, from_any ? to : from))
      fp_stage_set_changeover(stage, from_any ? other : from, to_any ? other : to, time);
  }
}

static gboolean is_general(const Reader *reader, const char *from, const char *to) {
  return means_any(reader, from) || means_any(reader, to);
}

/* Takes either the row's changeovers with "any" in them, or the others. A @stage of -1 is all. */
static void read_row(Reader *reader, int row, int stage, gboolean takes_general) {
  const FpGrid *grid = reader->grid;
  const char *from = spell(reader, fp_grid_cell(grid, row, reader->from));
  for (int i = 0, n_rounded = 0; i < fp_grid_n_columns(grid); i++) {
    const FpColumn *column = fp_grid_column(grid, i);
    if (column->role != FP_ROLE_STAGE)
      continue;
    const char *to =
        spell(reader, reader->to ? fp_grid_cell(grid, row, reader->to) : column->heading);
    FpTime time = FP_SKIP;
    if (is_general(reader, from, to) != takes_general ||
        !fp_cell_duration(reader->import, grid, row, column,
                          fp_import_unit(reader->import, reader->plan), 1, &time, &n_rounded) ||
        time == FP_SKIP)
      continue;

    note_unknown_family(reader, from);
    note_unknown_family(reader, to);
    for (int each = MAX(stage, 0); each < (stage < 0 ? fp_plan_n_stages(reader->plan) : stage + 1);
         each++)
      set_on_stage(reader, fp_plan_edit_stage(reader->plan, each), from, to, time);
  }
}

/* A pair that is named goes before "any", wherever it stands. */
static void read_rows(Reader *reader, int sheet_stage) {
  const FpGrid *grid = reader->grid;
  g_autofree int *stages = g_new0(int, fp_grid_n_rows(grid) + 1);
  for (int row = 0; row < fp_grid_n_rows(grid); row++)
    stages[row] = reader->stage
                      ? fp_cell_stage(reader->import, grid, row, reader->stage, reader->plan, FALSE)
                      : sheet_stage;

  for (int takes_general = TRUE; takes_general >= FALSE; takes_general--)
    for (int row = 0; row < fp_grid_n_rows(grid); row++)
      if (stages[row] >= 0 || !reader->stage)
        read_row(reader, row, stages[row], takes_general);
  if (reader->n_pairs_for_any > 0)
    fp_note(
        reader->import,
        _("“Any” was written out for the families that the plan has now. Import the table again for new ones."));
}

gboolean fp_changeovers_read(FpImport *import, FpGrid *grid, FpPlan *plan, GError **error) {
  g_autoptr(FpSpellings) spellings = fp_spellings_new(plan);
  g_autoptr(GPtrArray) families = g_ptr_array_new();
  g_autoptr(GHashTable) known = g_hash_table_new(g_str_hash, g_str_equal);
  for (int job = 0; job < fp_plan_n_jobs(plan); job++)
    if (g_hash_table_add(known, fp_plan_job(plan, job)->family))
      g_ptr_array_add(families, fp_plan_job(plan, job)->family);

  Reader reader = {.import = import,
                   .grid = grid,
                   .plan = plan,
                   .spellings = spellings,
                   .families = families,
                   .known = known};
  find_columns(&reader);
  if (!reader.from || !fp_grid_find_role(grid, FP_ROLE_STAGE))
    return fp_import_fail(
        error, FP_IMPORT_ERROR_LAYOUT,
        _("Changeovers need the columns Stage, From, To and Time, or a matrix of families."));

  int sheet_stage = fp_plan_find_stage(plan, grid->table->name);
  if (!reader.stage && sheet_stage < 0)
    fp_note(import, _("The changeovers name no stage, and were set for every stage."));
  fp_note_unused_columns(import, grid);
  if (!fp_cells_decide_formats(import, grid, error))
    return FALSE;

  read_rows(&reader, sheet_stage);
  return reader.n_pairs_for_any <= MOST_PAIRS_FOR_ANY ||
         fp_import_fail(
             error, FP_IMPORT_ERROR_LIMIT,
             _("The changeovers name too many families. Group similar jobs into one family."));
}
