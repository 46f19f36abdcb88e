/* Each sheet is sketched: a mapping is proposed for its first rows, and judged by what it has. */
#include "fp-sheets.h"

#include "fp-names.h"
#include "fp-propose-steps.h"
#include "fp-table-kinds.h"
#include "fp-value-roles.h"

#define SKETCHED_ROWS 200
#define MOST_NUMBERS 100000

typedef struct Sketch Sketch;

struct Sketch {
  const FpTable *table;
  FpGrid *grid;
  gboolean has_times, is_readable;
  FpFit fit;
  GHashTable *keys;     /* of routes: the loose names of their parts */
  const Sketch *routes; /* of orders: the sheet that they refer to */
  gboolean is_by_order; /* its routes are for orders, and so would be a list by themselves */
  int score;
};

typedef struct {
  const FpBook *book;
  const FpProposal *proposal;
  const FpSavedMappings *saved;
  FpMessages *unheard;
} Survey;

static void sketch_free(gpointer data) {
  Sketch *sketch = data;
  fp_grid_free(sketch->grid);
  g_clear_pointer(&sketch->fit.mapping, fp_mapping_free);
  g_clear_pointer(&sketch->keys, g_hash_table_unref);
  g_free(sketch);
}

static gboolean has_evidence_of_times(const FpGrid *grid) {
  for (int i = 0; i < fp_grid_n_columns(grid); i++) {
    const FpColumn *column = fp_grid_column(grid, i);
    if (column->role == FP_ROLE_STAGE && (column->evidence || fp_column_is_mapped(column)))
      return TRUE;
  }
  return FALSE;
}

/* What the planner has said of columns holds for a sheet that has them. */
static Sketch *sketch_new(const Survey *survey, const FpTable *table, const FpMapping *said) {
  g_autoptr(FpPlan) empty = fp_plan_new();
  FpProposal proposal = *survey->proposal;
  proposal.said = said;
  proposal.base = empty;
  proposal.context.messages = survey->unheard;
  proposal.most_rows = SKETCHED_ROWS;

  Sketch *sketch = g_new(Sketch, 1);
  *sketch = (Sketch){.table = table, .fit = fp_find_saved_mapping(survey->saved, &proposal, table)};
  proposal.saved = sketch->fit.mapping;
  sketch->is_readable = fp_propose(&proposal, table, NULL);
  sketch->grid = proposal.grid;
  sketch->has_times = has_evidence_of_times(sketch->grid);
  g_array_set_size(survey->unheard->doubts, 0);
  return sketch;
}

/* A new array of Sketch: of @only, or else of each sheet with cells. */
static GPtrArray *sketch_sheets(const Survey *survey, const FpMapping *said, const FpTable *only) {
  GPtrArray *sketches = g_ptr_array_new_with_free_func(sketch_free);
  for (guint i = 0; i < survey->book->tables->len; i++) {
    const FpTable *table = survey->book->tables->pdata[i];
    if (only ? table == only : table->n_columns > 0)
      g_ptr_array_add(sketches, sketch_new(survey, table, said));
  }
  return sketches;
}

/* Orders and their routes. */

static GHashTable *list_keys(const FpGrid *grid, const FpColumn *column) {
  GHashTable *keys = g_hash_table_new_full(g_str_hash, g_str_equal, g_free, NULL);
  for (int row = grid->header_row + 1; row < fp_table_n_rows(grid->table); row++)
    g_hash_table_add(keys, fp_loose_name(fp_table_cell(grid->table, row, column->source)));
  g_hash_table_remove(keys, "");
  return keys;
}

/* Small numbers are in any two tables, so those need a heading that speaks for them too. */
static gboolean refers_to(const FpGrid *orders, const FpColumn *column, const Sketch *routes) {
  const FpColumn *key = fp_grid_find_role(routes->grid, FP_ROLE_NAME);
  gboolean is_headed = fp_word_is_job_or_part(column->word) || column->role == FP_ROLE_PART ||
                       fp_names_match(column->key, key->key);
  if (!is_headed && fp_column_is_numeric(column) && !fp_column_has_codes(orders, column))
    return FALSE;

  int n_known = 0;
  for (int row = 0; row < fp_grid_n_rows(orders); row++) {
    g_autofree char *name = fp_loose_name(fp_grid_cell(orders, row, column));
    n_known += g_hash_table_contains(routes->keys, name);
  }
  return is_headed ? n_known > 0 : 2 * n_known > column->n_filled;
}

static gboolean may_hold_routes(const Sketch *sketch) {
  const FpColumn *key = fp_grid_find_role(sketch->grid, FP_ROLE_NAME);
  /* Under unknown headings, the times are only known once the planner has pointed at them. */
  gboolean has_steps = key && key->is_guessed && fp_grid_find_role(sketch->grid, FP_ROLE_STEP);
  return (sketch->has_times || has_steps) && key && !sketch->grid->transposed &&
         (fp_grid_is_by_operation(sketch->grid) || key->word != FP_WORD_NAME) &&
         (sketch->fit.mapping || fp_table_guess_kind(sketch->table) == FP_IMPORT_JOBS);
}

/* A list of orders names each once, and counts its pieces or says when it is due. */
static gboolean may_hold_orders(const Sketch *sketch) {
  const FpGrid *grid = sketch->grid;
  gboolean is_headed = fp_grid_find_word(grid, FP_WORD_NAME) ||
                       fp_grid_find_word(grid, FP_WORD_PRODUCT) ||
                       fp_grid_find_role(grid, FP_ROLE_QUANTITY) || sketch->fit.mapping ||
                       fp_grid_is_in_unknown_language(grid);
  return !sketch->has_times && is_headed && !fp_grid_is_by_operation(grid) && !grid->transposed;
}

static void find_routes(Sketch *orders, const GPtrArray *candidates) {
  for (guint i = 0; !orders->routes && i < candidates->len; i++) {
    Sketch *routes = candidates->pdata[i];
    if (routes->table == orders->table || !may_hold_routes(routes))
      continue;

    const FpColumn *key = fp_grid_find_role(routes->grid, FP_ROLE_NAME);
    if (!routes->keys)
      routes->keys = list_keys(routes->grid, key);
    for (int column = 0; !orders->routes && column < fp_grid_n_columns(orders->grid); column++)
      if (refers_to(orders->grid, fp_grid_column(orders->grid, column), routes))
        orders->routes = routes;
    orders->is_by_order = orders->routes && key->word == FP_WORD_NAME && !key->is_guessed;
  }
}

/* The choice. */

static int count_numbers(const FpGrid *grid) {
  int count = 0;
  for (int i = 0; i < fp_grid_n_columns(grid); i++)
    count += fp_grid_column(grid, i)->n_numbers;
  return MIN(count, MOST_NUMBERS);
}

static gboolean is_of_kind(const Sketch *sketch, FpImportKind kind) {
  if (kind == FP_IMPORT_ROUTES)
    return may_hold_routes(sketch);
  if (kind == FP_IMPORT_PROGRESS)
    return sketch->is_readable;
  return fp_table_guess_kind(sketch->table) == kind;
}

static int score_of(const Sketch *sketch, FpImportKind kind) {
  const FpGrid *grid = sketch->grid;
  const FpColumn *names = fp_grid_find_role(grid, FP_ROLE_NAME);
  int n_numbers = count_numbers(grid);
  gboolean is_saved_by_name =
      g_strcmp0(sketch->fit.mapping ? sketch->fit.mapping->sheet : NULL, sketch->table->name) == 0;
  const gboolean has[] = {
      is_saved_by_name,
      sketch->fit.mapping != NULL,
      is_of_kind(sketch, kind),
      !sketch->table->hidden,
      sketch->routes != NULL,
      n_numbers > 0 && fp_words_is(sketch->table->name, FP_WORD_NAME),
      sketch->has_times && names,
      names && fp_word_is_job_or_part(names->word),
      fp_grid_is_by_operation(grid),
      sketch->is_readable && (names || !grid->has_header),
      fp_grid_find_role(grid, FP_ROLE_DUE) != NULL,
  };

  /* Each outweighs all that come after it. */
  int score = 0;
  for (gsize i = 0; i < G_N_ELEMENTS(has); i++)
    score = 2 * score + (has[i] ? 1 : 0);
  return score * (MOST_NUMBERS + 1) + n_numbers;
}

static int compare_scores(gconstpointer first, gconstpointer second) {
  return (*(Sketch *const *)second)->score - (*(Sketch *const *)first)->score;
}

/* Whether another sheet would give a plan too, and nothing tells which of the two is meant. */
static gboolean is_rival(const Sketch *other, const Sketch *best, FpImportKind kind) {
  if (other->table->hidden || !is_of_kind(other, kind))
    return FALSE;
  if (best->routes && other->table == best->routes->table)
    return best->is_by_order;
  return other->routes ||
         (other->is_readable && (other->has_times || !best->has_times) && !best->routes) ||
         (other->has_times && fp_grid_is_by_operation(other->grid));
}

static void ask_which_sheet(FpMessages *messages, const GPtrArray *sketches, FpImportKind kind) {
  const Sketch *best = sketches->pdata[0];
  FpDoubt *doubt = NULL;
  for (guint i = 1; !best->fit.mapping && i < sketches->len; i++) {
    const Sketch *other = sketches->pdata[i];
    if (!is_rival(other, best, kind))
      continue;

    if (!doubt) {
      doubt = fp_doubt(messages, _("Which sheet is to be read?"));
      fp_doubt_offer(doubt, best->table->name, "sheet", best->table->name);
    }
    fp_doubt_offer(doubt, other->table->name, "sheet", other->table->name);
  }
}

/* By its name, or else by its number from 1. @table is NULL if none is @wanted. */
static gboolean find_sheet(const FpBook *book, const char *wanted, const FpTable **table,
                           GError **error) {
  *table = wanted ? fp_book_find_table(book, wanted) : NULL;
  if (*table || !wanted)
    return TRUE;

  guint64 number;
  if (!g_ascii_string_to_unsigned(wanted, 10, 1, book->tables->len, &number, NULL))
    return fp_import_fail(error, FP_IMPORT_ERROR_LAYOUT, _("There is no sheet “%s”."), wanted);
  *table = book->tables->pdata[number - 1];
  return TRUE;
}

static void choose_among_sheets(FpSheets *sheets, const Survey *survey,
                                const FpMapping *of_routes) {
  const FpMapping *said = survey->proposal->said;
  g_autoptr(GPtrArray) sketches = sketch_sheets(survey, said, sheets->table);
  g_autoptr(GPtrArray) routes = of_routes ? sketch_sheets(survey, of_routes, sheets->routes) : NULL;
  for (guint i = 0; i < sketches->len; i++) {
    Sketch *sketch = sketches->pdata[i];
    if (routes && may_hold_orders(sketch))
      find_routes(sketch, routes);
    sketch->score = sketch->table == sheets->routes ? -1 : score_of(sketch, said->kind);
  }

  g_ptr_array_sort(sketches, compare_scores);
  if (fp_import_kind_is_mapped(said->kind))
    ask_which_sheet(survey->proposal->context.messages, sketches, said->kind);

  const Sketch *best = sketches->pdata[0];
  sheets->table = best->table;
  if (best->routes)
    sheets->routes = best->routes->table;
}

gboolean fp_choose_sheets(FpSheets *sheets, const FpBook *book, const FpProposal *proposal,
                          const FpMapping *of_routes, const FpSavedMappings *saved,
                          GError **error) {
  gboolean wants_routes =
      proposal->said->kind == FP_IMPORT_JOBS && g_strcmp0(of_routes->sheet, "") != 0;
  *sheets = (FpSheets){0};
  if (!find_sheet(book, proposal->said->sheet, &sheets->table, error) ||
      (wants_routes && !find_sheet(book, of_routes->sheet, &sheets->routes, error)))
    return FALSE;

  g_autoptr(FpMessages) unheard = fp_messages_new();
  Survey survey = {.book = book, .proposal = proposal, .saved = saved, .unheard = unheard};
  if (!book->separator && book->tables->len > 1)
    choose_among_sheets(sheets, &survey, wants_routes ? of_routes : NULL);

  /* Of the instances in a text file, the first is as good as any. */
  if (!sheets->table && book->tables->len > 1)
    fp_note(proposal->context.messages, _("The file holds %u instances; the first was read."),
            book->tables->len);
  if (!sheets->table)
    sheets->table = book->tables->pdata[0];

  FpProposal for_routes = *proposal;
  for_routes.said = of_routes;
  sheets->saved = fp_find_saved_mapping(saved, proposal, sheets->table).mapping;
  if (sheets->routes)
    sheets->saved_routes = fp_find_saved_mapping(saved, &for_routes, sheets->routes).mapping;
  return TRUE;
}

void fp_sheets_clear(FpSheets *sheets) {
  g_clear_pointer(&sheets->saved, fp_mapping_free);
  g_clear_pointer(&sheets->saved_routes, fp_mapping_free);
}
