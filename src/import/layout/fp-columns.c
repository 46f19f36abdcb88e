/* Gives each column its role: by the options, by its heading, and then by its values. */
#include "fp-steps.h"

#include "fp-edit.h"

#include <math.h>

/* Columns start out ignored; these have not been looked at yet. */
static gboolean is_open(const FpColumn *column) {
  return !column->chosen && column->role == FP_ROLE_IGNORE;
}

FpColumn *fp_grid_find_role(const FpGrid *grid, FpRole role) {
  for (int i = 0; i < fp_grid_n_columns(grid); i++)
    if (fp_grid_column(grid, i)->role == role)
      return fp_grid_column(grid, i);
  return NULL;
}

FpColumn *fp_grid_find_word(const FpGrid *grid, FpWord word) {
  for (int i = 0; i < fp_grid_n_columns(grid); i++)
    if (fp_grid_column(grid, i)->word == (int)word)
      return fp_grid_column(grid, i);
  return NULL;
}

static int judged_rows(const FpGrid *grid) {
  return MIN(fp_grid_n_rows(grid), FP_JUDGED_ROWS);
}

int fp_grid_count_distinct(const FpGrid *grid, const FpColumn *column) {
  g_autoptr(GHashTable) seen = g_hash_table_new(g_str_hash, g_str_equal);
  for (int row = 0; row < judged_rows(grid); row++)
    g_hash_table_add(seen, (gpointer)fp_grid_cell(grid, row, column));
  return (int)g_hash_table_size(seen);
}

gboolean fp_columns_apply_options(FpGrid *grid, GError **error) {
  GHashTableIter iter;
  gpointer key, role;
  for (g_hash_table_iter_init(&iter, grid->options->roles);
       g_hash_table_iter_next(&iter, &key, &role);) {
    FpColumn *found = NULL;
    /* By heading first: a stage may be called "B". */
    for (int i = 0, n = fp_grid_n_columns(grid); i < 2 * n && !found; i++) {
      FpColumn *column = fp_grid_column(grid, i < n ? i : i - n);
      g_autofree char *place = grid->transposed ? g_strdup_printf("%d", column->source + 1)
                                                : fp_column_letters(column->source);
      if (i < fp_grid_n_columns(grid)
              ? g_str_equal(key, column->heading) || g_str_equal(key, column->title)
              : g_str_equal(key, place))
        found = column;
    }
    if (!found)
      return fp_import_fail(error, FP_IMPORT_ERROR_LAYOUT, _("There is no column “%s”."),
                            (const char *)key);
    FpColumn *guessed = fp_grid_find_role(grid, FP_ROLE_MACHINE);
    if (guessed && !guessed->chosen && GPOINTER_TO_INT(role) == FP_ROLE_MACHINE)
      guessed->role = FP_ROLE_IGNORE;
    found->role = GPOINTER_TO_INT(role);
    found->chosen = TRUE;
  }
  return TRUE;
}

/* 1, 2, 3, … or 0, 1, 2, …, with rows that have no number passed over. */
static gboolean counts_up(const FpGrid *grid, const FpColumn *column) {
  double expected = -1, number;
  if (column->n_numbers < 2 || !fp_column_is_numeric(column))
    return FALSE;
  for (int row = 0; row < judged_rows(grid); row++) {
    if (!fp_parse_number(fp_grid_cell(grid, row, column), FP_DECIMAL_ANY, &number))
      continue;
    if (expected < 0 ? number != 0 && number != 1 : number != expected)
      return FALSE;
    expected = number + 1;
  }
  return TRUE;
}

/* Order numbers: all different, whole and of one length, with leading zeros or long. */
static gboolean looks_like_numbers_of_orders(const FpGrid *grid, const FpColumn *column) {
  gsize length = strlen(fp_grid_cell(grid, 0, column)), longest_other = 0;
  gboolean padded = FALSE;
  for (int row = 0; row < judged_rows(grid); row++) {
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
         fp_grid_count_distinct(grid, column) == judged_rows(grid);
}

/* "Production order type". */
static gboolean names_a_kind(const FpColumn *column) {
  const char *last_word = strrchr(column->title, ' ');
  return last_word && fp_words_is(last_word + 1, FP_WORD_FAMILY);
}

static int name_score(const FpGrid *grid, int index, gboolean operations) {
  const FpColumn *column = fp_grid_column(grid, index);
  gboolean numeric = fp_column_is_numeric(column), serial = counts_up(grid, column);
  if (!is_open(column) || column->n_filled == 0 ||
      (column->n_dates == column->n_filled && column->word != FP_WORD_NAME))
    return 0;
  int distinct =
      operations ? 0 : 10 * fp_grid_count_distinct(grid, column) / MAX(judged_rows(grid), 1);
  gboolean by_word = column->word == FP_WORD_NAME || column->word == FP_WORD_PRODUCT;
  if (operations && by_word && names_a_kind(column))
    return 10;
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

static void choose_name(FpImport *import, FpGrid *grid) {
  FpColumn *best = NULL;
  for (int i = 0, most = 0; !fp_grid_find_role(grid, FP_ROLE_NAME) && i < fp_grid_n_columns(grid);
       i++) {
    int score = name_score(grid, i, import->layout == FP_LAYOUT_OPERATIONS);
    if (score > most) {
      most = score;
      best = fp_grid_column(grid, i);
    }
  }
  if (!best)
    return;
  best->role = FP_ROLE_NAME;
  g_autofree char *key = fp_grid_column_key(grid, best);
  if (fp_column_is_numeric(best) && best->word != FP_WORD_NAME)
    fp_note(import, _("The numbers in “%s” were read as the jobs’ names."), key);
}

static gboolean has_priorities(const FpGrid *grid, const FpColumn *column) {
  for (int row = 0; !fp_column_is_numeric(column) && row < judged_rows(grid); row++) {
    const char *cell = fp_grid_cell(grid, row, column);
    if (*cell && !fp_words_is(cell, FP_WORD_URGENT) && !fp_words_is(cell, FP_WORD_NORMAL) &&
        !fp_words_is(cell, FP_WORD_LOW))
      return FALSE;
  }
  return TRUE;
}

/* Whether some cell of @column is the name of a job, rather than that of a sales order or the like.
 */
static gboolean names_other_rows(const FpGrid *grid, const FpColumn *column) {
  const FpColumn *names = fp_grid_find_word(grid, FP_WORD_NAME);
  if (!names || names == column || fp_grid_find_role(grid, FP_ROLE_PARENT))
    return FALSE;

  g_autoptr(GHashTable) named = g_hash_table_new(g_str_hash, g_str_equal);
  for (int row = 0; row < judged_rows(grid); row++)
    g_hash_table_add(named, (gpointer)fp_grid_cell(grid, row, column));
  g_hash_table_remove(named, "");
  for (int row = 0; row < fp_grid_n_rows(grid); row++)
    if (g_hash_table_contains(named, fp_grid_cell(grid, row, names)))
      return TRUE;
  return FALSE;
}

/* "Wait" may well be a stage where each stage has a column. */
static void assign_links_and_waits(const FpImport *import, FpGrid *grid) {
  for (int i = 0; i < fp_grid_n_columns(grid); i++) {
    FpColumn *column = fp_grid_column(grid, i);
    if (!is_open(column))
      continue;
    if (import->layout == FP_LAYOUT_OPERATIONS && fp_words_is(column->title, FP_WORD_WAIT))
      column->role = FP_ROLE_WAIT;
    else if (import->layout == FP_LAYOUT_OPERATIONS &&
             fp_words_contain(column->title, FP_WORD_ALTERNATIVE))
      column->role = FP_ROLE_ALTERNATIVE;
    else if (fp_words_is(column->title, FP_WORD_PARENT) && names_other_rows(grid, column))
      column->role = FP_ROLE_PARENT;
    else if (fp_words_is(column->title, FP_WORD_AFTER) && !fp_grid_find_role(grid, FP_ROLE_AFTER))
      column->role = FP_ROLE_AFTER;
  }
}

/* In a table of routes a later "Name" is that of the operation. */
static void choose_part_as_name(FpGrid *grid) {
  for (int i = 0; !fp_grid_find_role(grid, FP_ROLE_NAME) && i < fp_grid_n_columns(grid); i++) {
    FpColumn *column = fp_grid_column(grid, i);
    if (is_open(column) && (column->word == FP_WORD_NAME || column->word == FP_WORD_PRODUCT))
      column->role = FP_ROLE_NAME;
  }
}

static int count_known_parts(const FpGrid *grid, const FpColumn *column, const FpPlan *base) {
  int count = 0;
  for (int row = 0; row < judged_rows(grid); row++)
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
static void choose_part(FpGrid *grid, const FpPlan *base) {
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

static void assign_by_words(FpImport *import, FpGrid *grid) {
  static const FpRole roles[FP_N_WORDS] = {
      [FP_WORD_DUE] = FP_ROLE_DUE,           [FP_WORD_RELEASE] = FP_ROLE_RELEASE,
      [FP_WORD_QUANTITY] = FP_ROLE_QUANTITY, [FP_WORD_PRIORITY] = FP_ROLE_PRIORITY,
      [FP_WORD_FAMILY] = FP_ROLE_FAMILY,
  };
  /* "Family" goes before "Type", whichever stands first. */
  for (int pass = 0; pass < 2; pass++)
    for (int i = 0; i < fp_grid_n_columns(grid); i++) {
      FpColumn *column = fp_grid_column(grid, i);
      FpRole role = roles[column->word];
      if (import->layout == FP_LAYOUT_OPERATIONS && column->word == FP_WORD_STEP &&
          fp_column_is_numeric(column))
        role = FP_ROLE_STEP;
      if (!is_open(column) || role == FP_ROLE_IGNORE ||
          (pass == 0 && !fp_words_contain(column->title, column->word)))
        continue;
      gboolean values = column->n_filled == 0 || column->n_numbers + column->n_dates > 0;
      gboolean usable = role == FP_ROLE_PRIORITY ? has_priorities(grid, column)
                                                 : role != FP_ROLE_RELEASE || values;
      column->role = usable && !fp_grid_find_role(grid, role) ? role : FP_ROLE_EXTRA;
    }
}

static gboolean is_never_a_stage(const FpColumn *column) {
  if (column->other_unit || column->word == FP_WORD_TOTAL)
    return TRUE;
  if (column->unit && column->unit != FP_DAY && column->word != FP_WORD_OTHER)
    return FALSE;
  return column->word == FP_WORD_OTHER || column->word == FP_WORD_SERIAL ||
         column->word == FP_WORD_COUNT ||
         ((column->word == FP_WORD_NAME || column->word == FP_WORD_PRODUCT ||
           column->word == FP_WORD_MACHINE || column->word == FP_WORD_STEP) &&
          fp_words_is(column->title, column->word));
}

/* Leaves a column out for good. */
static void leave_out(FpImport *import, const FpGrid *grid, FpColumn *column, const char *reason) {
  g_autofree char *key = fp_grid_column_key(grid, column);
  fp_note(import, reason, key);
  column->role = FP_ROLE_IGNORE;
  column->word = FP_WORD_NOTHING;
}

static gboolean is_serial(const FpGrid *grid, int index) {
  const FpColumn *column = fp_grid_column(grid, index),
                 *name = fp_grid_find_role(grid, FP_ROLE_NAME);
  if (column->word == FP_WORD_PROCESS || column->unit ||
      g_regex_match_simple("\\d$", column->title, 0, 0))
    return column->word == FP_WORD_SERIAL && counts_up(grid, column);
  gboolean likely = column->word == FP_WORD_SERIAL || (name && column < name) ||
                    (grid->has_header && !*column->heading);
  return (likely || (index == 0 && column->n_numbers >= 4 && fp_grid_n_columns(grid) > 1)) &&
         counts_up(grid, column);
}

static void assign_by_values(FpImport *import, FpGrid *grid) {
  for (int i = 0; i < fp_grid_n_columns(grid); i++) {
    FpColumn *column = fp_grid_column(grid, i);
    /* In a short list, a stage's only times may be the mistyped ones. */
    gboolean named_stage =
        column->word == FP_WORD_PROCESS && (column->n_filled < 3 || column->n_numbers > 0);
    if (!is_open(column) || (column->n_filled == 0 && !*column->heading))
      continue;
    if (is_serial(grid, i))
      leave_out(import, grid, column, _("“%s” only numbers the rows and was left out."));
    else if (column->word == FP_WORD_TOTAL && fp_column_is_numeric(column) &&
             import->layout != FP_LAYOUT_OPERATIONS)
      leave_out(import, grid, column, _("“%s” is a total and was left out."));
    else
      column->role = !is_never_a_stage(column) && (fp_column_is_numeric(column) || named_stage)
                         ? FP_ROLE_STAGE
                         : FP_ROLE_EXTRA;
  }
  /* Between two stages stands a stage, even if it is empty or mostly mistyped. */
  for (int i = 1; i + 1 < fp_grid_n_columns(grid); i++) {
    FpColumn *column = fp_grid_column(grid, i);
    if (!column->chosen && column->role == FP_ROLE_EXTRA && column[-1].role == FP_ROLE_STAGE &&
        column[1].role == FP_ROLE_STAGE && column->word == FP_WORD_NONE && !column->other_unit &&
        column->n_dates == 0 && (column->n_filled < 3 || column->n_numbers > 0))
      column->role = FP_ROLE_STAGE;
  }
}

static double span_at(const FpGrid *grid, int row, const FpColumn *column) {
  double span;
  return fp_parse_span(fp_grid_cell(grid, row, column), column->unit ? column->unit : FP_MINUTE,
                       FP_DECIMAL_ANY, &span)
             ? span
             : 0;
}

/* A column that is the sum of the other stages is half the sum of them all. */
static gboolean is_row_sum(const FpGrid *grid, const FpColumn *candidate) {
  for (int row = 0; row < judged_rows(grid); row++) {
    double sum = 0;
    for (int i = 0; i < fp_grid_n_columns(grid); i++)
      sum += fp_grid_column(grid, i)->role == FP_ROLE_STAGE
                 ? span_at(grid, row, fp_grid_column(grid, i))
                 : 0;
    if (fabs(sum - 2 * span_at(grid, row, candidate)) > 1e-3 * sum)
      return FALSE;
  }
  return TRUE;
}

static void drop_row_sum(FpImport *import, FpGrid *grid) {
  FpColumn *ends[2] = {NULL, NULL};
  int n_stages = 0;
  for (int i = 0; i < fp_grid_n_columns(grid); i++)
    if (fp_grid_column(grid, i)->role == FP_ROLE_STAGE)
      ends[n_stages++ == 0] = fp_grid_column(grid, i);
  for (int end = 0; end < 2 && n_stages >= 3 && fp_grid_n_rows(grid) >= 3; end++)
    if (!ends[end]->chosen && ends[end]->word != FP_WORD_PROCESS && ends[end]->n_numbers >= 3 &&
        is_row_sum(grid, ends[end])) {
      leave_out(import, grid, ends[end], _("“%s” is the sum of its row and was left out."));
      return;
    }
}

static gboolean has_only_zeros(const FpGrid *grid, const FpColumn *column) {
  for (int row = 0; row < fp_grid_n_rows(grid); row++)
    if (span_at(grid, row, column) != 0)
      return FALSE;
  return TRUE;
}

/* With one row an operation, one column has the times, and another may have the setups. */
static void keep_one_time_column(FpGrid *grid) {
  FpColumn *best = NULL;
  for (int i = 0, most = -1; i < fp_grid_n_columns(grid); i++) {
    FpColumn *column = fp_grid_column(grid, i);
    gboolean total =
        !column->chosen && column->word == FP_WORD_TOTAL && fp_column_is_numeric(column);
    int score = column->chosen                                ? 4
                : column->word == FP_WORD_TIME                ? 3
                : column->word == FP_WORD_CHANGEOVER || total ? 0
                                                              : 1 + (column->unit != 0);
    if (column->role == FP_ROLE_STAGE && score == 1 && has_only_zeros(grid, column))
      column->role = FP_ROLE_EXTRA;
    if ((column->role == FP_ROLE_STAGE || total) && score > most) {
      most = score;
      best = column;
    }
  }
  for (int i = 0; best && i < fp_grid_n_columns(grid); i++) {
    FpColumn *column = fp_grid_column(grid, i);
    if (column == best)
      column->role = FP_ROLE_STAGE;
    else if (column->role == FP_ROLE_STAGE && !column->chosen)
      column->role =
          column->word == FP_WORD_CHANGEOVER && !best->chosen ? FP_ROLE_SETUP : FP_ROLE_EXTRA;
  }
}

static void note_extras(FpImport *import, FpGrid *grid) {
  FpColumn *dates = NULL;
  int n_dated = 0;
  for (int i = 0; i < fp_grid_n_columns(grid); i++) {
    FpColumn *column = fp_grid_column(grid, i);
    if (column->role == FP_ROLE_EXTRA && !column->chosen && column->word == FP_WORD_NONE &&
        2 * column->n_dates > column->n_filled) {
      dates = column;
      n_dated++;
    }
  }
  if (n_dated == 1 && !fp_grid_find_role(grid, FP_ROLE_DUE)) {
    g_autofree char *key = fp_grid_column_key(grid, dates);
    dates->role = FP_ROLE_DUE;
    fp_note(import, _("The dates in “%s” were read as due dates."), key);
  }
  for (int i = 0; i < fp_grid_n_columns(grid); i++) {
    const FpColumn *column = fp_grid_column(grid, i);
    g_autofree char *key = fp_grid_column_key(grid, column);
    if (column->role != FP_ROLE_EXTRA || column->chosen || column->n_filled == 0)
      continue;
    gboolean has_stage_columns =
        import->layout != FP_LAYOUT_OPERATIONS && fp_grid_find_role(grid, FP_ROLE_STAGE);
    fp_note(import,
            has_stage_columns ? _("“%s” is not a stage. It is kept for the exports.")
                              : _("“%s” does not affect the plan. It is kept for the exports."),
            key);
  }
}

static gboolean check_roles(const FpImport *import, const FpGrid *grid, const FpPlan *base,
                            GError **error) {
  int counts[FP_N_ROLES] = {0};
  for (int i = 0; i < fp_grid_n_columns(grid); i++) {
    const FpColumn *column = fp_grid_column(grid, i);
    if (++counts[column->role] > 1 && !fp_role_may_repeat(column->role))
      return fp_import_fail(error, FP_IMPORT_ERROR_LAYOUT,
                            _("“%s” has the same role as an earlier column. Only one can have it."),
                            column->heading);
  }

  /* An update may bring nothing but new dates. */
  gboolean has_times_already = import->options->mode == FP_MERGE_UPDATE && counts[FP_ROLE_NAME] &&
                               fp_plan_n_operations(base) > 0 &&
                               import->layout != FP_LAYOUT_OPERATIONS;
  gboolean needs_times = !import->whole_plan && !has_times_already &&
                         !(counts[FP_ROLE_PART] && fp_plan_n_parts(base) > 0);
  gboolean names_parts = counts[FP_ROLE_PART] || fp_grid_find_word(grid, FP_WORD_PRODUCT);
  if (counts[FP_ROLE_STAGE] == 0 && needs_times && names_parts && import->kind == FP_IMPORT_JOBS &&
      import->layout != FP_LAYOUT_OPERATIONS)
    return fp_import_fail(
        error, FP_IMPORT_ERROR_NO_ROUTES,
        _("No column holds processing times. If these are orders, they need the routes of their parts."));
  if (counts[FP_ROLE_STAGE] == 0 && needs_times)
    return fp_import_fail(
        error, FP_IMPORT_ERROR_LAYOUT,
        _("No column holds processing times. Add a column for each stage, with each job’s time there."));
  if (import->layout == FP_LAYOUT_OPERATIONS && (!counts[FP_ROLE_NAME] || !counts[FP_ROLE_MACHINE]))
    return fp_import_fail(
        error, FP_IMPORT_ERROR_LAYOUT,
        _("With one row an operation, one column must name the job and one the stage."));
  if (counts[FP_ROLE_EXTRA] > FP_MAX_STAGES)
    return fp_import_fail(error, FP_IMPORT_ERROR_LIMIT,
                          _("There are too many other columns: the limit is 200."));
  return fp_plan_check_size(0, counts[FP_ROLE_STAGE], error);
}

gboolean fp_columns_assign_roles(FpImport *import, const FpPlan *base, GError **error) {
  FpGrid *grid = import->grid;
  gboolean operations = import->layout == FP_LAYOUT_OPERATIONS;
  if (fp_grid_n_rows(grid) == 0)
    return fp_import_fail(error, FP_IMPORT_ERROR_LAYOUT,
                          _("The table is empty: it has no rows with jobs and times."));
  /* Remarks between the jobs are still among the rows, hence the margin. */
  if (!fp_plan_check_size(operations ? 0 : fp_grid_n_rows(grid) - 100,
                          fp_grid_n_columns(grid) - 2 * FP_MAX_STAGES, error) ||
      !fp_columns_apply_options(grid, error))
    return FALSE;

  if (import->kind == FP_IMPORT_JOBS && !import->whole_plan)
    fp_progress_find_columns(import, grid);
  assign_links_and_waits(import, grid);
  assign_by_words(import, grid);
  if (import->kind == FP_IMPORT_ROUTES)
    choose_part_as_name(grid);
  choose_name(import, grid);
  assign_by_values(import, grid);
  if (operations)
    keep_one_time_column(grid);
  else
    drop_row_sum(import, grid);
  if (!operations && import->kind == FP_IMPORT_JOBS)
    choose_part(grid, base);

  note_extras(import, grid);
  return check_roles(import, grid, base, error);
}
