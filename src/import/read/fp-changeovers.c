/* Changeovers, as a list of pairs or as a matrix. */
#include "fp-table-readers.h"

#include "fp-families.h"

/* "From any family" is written out for each of them, up to so many pairs in all. */
#define MOST_PAIRS_FOR_ANY 1000000

/* For a table that names no stage. */
#define EVERY_STAGE (-1)

typedef struct {
  const FpGrid *grid;
  FpPlan *plan;
  const FpColumn *stage, *from, *to;
  FpSpellings *spellings;
  GPtrArray *families; /* of the jobs */
  GHashTable *known;   /* those, and the others that have had their note */
  gint64 n_pairs_for_any;
} Reader;

static const char *spell(const Reader *reader, const char *family) {
  return reader->grid->context.is_own ? family : fp_spell(reader->spellings, family);
}

static gboolean is_family(const Reader *reader, const char *text) {
  return g_hash_table_contains(reader->known, spell(reader, text));
}

static gboolean means_any(const Reader *reader, const char *family) {
  return !reader->grid->context.is_own &&
         (g_str_equal(family, "*") || fp_words_is(family, FP_WORD_ANY)) &&
         !is_family(reader, family);
}

typedef struct {
  int index; /* in the grid */
  int stage; /* or EVERY_STAGE */
} Row;

static void note_unknown_family(const Reader *reader, const char *family) {
  if (!reader->grid->context.is_own && !means_any(reader, family) &&
      g_hash_table_add(reader->known, (gpointer)family))
    fp_note(reader->grid->context.messages,
            _("There are changeovers for the family “%s”, which no job has."), family);
}

/* From any family to @family, or else from that to any. */
static void write_out_any(Reader *reader, FpStage *stage, const char *family, gboolean from_any,
                          FpTime time) {
  for (guint i = 0; i < reader->families->len; i++) {
    reader->n_pairs_for_any++;
    if (reader->n_pairs_for_any > MOST_PAIRS_FOR_ANY)
      return;

    const char *other = reader->families->pdata[i];
    if (!g_str_equal(other, family))
      fp_stage_set_changeover(stage, from_any ? other : family, from_any ? family : other, time);
  }
}

static void set_on_stage(Reader *reader, int index, const char *from, const char *to, FpTime time) {
  FpStage *stage = fp_plan_edit_stage(reader->plan, index);
  gboolean from_any = means_any(reader, from), to_any = means_any(reader, to);
  if (from_any && to_any)
    stage->any_changeover = time;
  else if (from_any || to_any)
    write_out_any(reader, stage, from_any ? to : from, from_any, time);
  else
    fp_stage_set_changeover(stage, from, to, time);
}

static void set_changeover(Reader *reader, int stage, const char *from, const char *to,
                           FpTime time) {
  note_unknown_family(reader, from);
  note_unknown_family(reader, to);

  if (stage != EVERY_STAGE) {
    set_on_stage(reader, stage, from, to, time);
    return;
  }
  for (int each = 0; each < fp_plan_n_stages(reader->plan); each++)
    set_on_stage(reader, each, from, to, time);
}

static gboolean is_general(const Reader *reader, const char *from, const char *to) {
  return means_any(reader, from) || means_any(reader, to);
}

/* Takes either the row's changeovers with "any" in them, or the others. */
static void read_row(Reader *reader, Row row, gboolean takes_general) {
  const FpGrid *grid = reader->grid;
  FpUnit unit = fp_grid_unit(reader->grid, reader->plan);
  const char *from = spell(reader, fp_grid_cell(grid, row.index, reader->from));

  for (int i = 0; i < fp_grid_n_columns(grid); i++) {
    const FpColumn *column = fp_grid_column(grid, i);
    if (column->role != FP_ROLE_STAGE)
      continue;
    const char *to =
        spell(reader, reader->to ? fp_grid_cell(grid, row.index, reader->to) : column->heading);
    if (is_general(reader, from, to) != takes_general)
      continue;

    FpTime time = FP_SKIP;
    if (fp_cell_duration(grid, row.index, column, unit, &time) && time != FP_SKIP)
      set_changeover(reader, row.stage, from, to, time);
  }
}

static gboolean means_every_stage(const Reader *reader, const char *cell) {
  return (g_str_equal(cell, "*") || fp_words_is(cell, FP_WORD_ANY)) &&
         fp_plan_find_stage(reader->plan, cell) < 0;
}

/* @sheet_stage is for a table without a column of stages. */
static void read_rows(Reader *reader, int sheet_stage) {
  const FpGrid *grid = reader->grid;
  g_autoptr(GArray) rows = g_array_new(FALSE, FALSE, sizeof(Row));
  guint n_for_every_stage = 0;
  for (int index = 0; index < fp_grid_n_rows(grid); index++) {
    Row row = {.index = index, .stage = sheet_stage};
    if (!reader->stage) {
      g_array_append_val(rows, row);
    } else if (means_every_stage(reader, fp_grid_cell(grid, index, reader->stage))) {
      /* It goes first, so that a row for one stage overwrites it. */
      row.stage = EVERY_STAGE;
      g_array_insert_val(rows, n_for_every_stage, row);
      n_for_every_stage++;
    } else {
      row.stage = fp_cell_stage(grid, index, reader->stage, reader->plan);
      if (row.stage >= 0)
        g_array_append_val(rows, row);
    }
  }

  /* A pair that is named overwrites "any", wherever it stands. */
  for (guint i = 0; i < rows->len; i++)
    read_row(reader, g_array_index(rows, Row, i), TRUE);
  for (guint i = 0; i < rows->len; i++)
    read_row(reader, g_array_index(rows, Row, i), FALSE);

  if (reader->n_pairs_for_any > 0)
    fp_note(
        reader->grid->context.messages,
        _("“Any” was written out for the families that the plan has now. Import the table again for new ones."));
}

gboolean fp_changeovers_read(const FpGrid *grid, FpPlan *plan, GError **error) {
  g_autoptr(FpSpellings) spellings = fp_spellings_new(plan);
  g_autoptr(GPtrArray) families = g_ptr_array_new();
  g_autoptr(GHashTable) known = g_hash_table_new(g_str_hash, g_str_equal);
  for (int job = 0; job < fp_plan_n_jobs(plan); job++)
    if (g_hash_table_add(known, fp_plan_job(plan, job)->family))
      g_ptr_array_add(families, fp_plan_job(plan, job)->family);

  Reader reader = {.grid = grid,
                   .plan = plan,
                   .stage = fp_grid_find_role(grid, FP_ROLE_MACHINE),
                   .from = fp_grid_find_role(grid, FP_ROLE_FAMILY),
                   .to = fp_grid_find_role(grid, FP_ROLE_NEXT_FAMILY),
                   .spellings = spellings,
                   .families = families,
                   .known = known};
  int sheet_stage = fp_plan_find_stage(plan, grid->table->name);
  if (!reader.stage && sheet_stage < 0)
    fp_note(grid->context.messages,
            _("The changeovers name no stage, and were set for every stage."));

  read_rows(&reader, sheet_stage >= 0 ? sheet_stage : EVERY_STAGE);
  if (reader.n_pairs_for_any > MOST_PAIRS_FOR_ANY)
    return fp_import_fail(
        error, FP_IMPORT_ERROR_LIMIT,
        _("The changeovers name too many families. Group similar jobs into one family."));
  return TRUE;
}
