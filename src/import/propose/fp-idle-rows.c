/* Rows that bring no work: closed orders, and an operation's further rows for its materials. */
#include "fp-propose-steps.h"

#include "fp-edit.h"

/* Closed orders. */

typedef enum {
  OPEN,
  DONE,
  CANCELLED
} Closure;

typedef struct {
  const FpGrid *grid;
  const FpColumn *status, *tick, *started, *finished, *quantity, *completed, *open_pieces;
  GHashTable *of_orders; /* a job's name → FpStatusWord, by a column of the orders' statuses */
  const char **names;    /* by row */
} Statuses;

static gboolean has_actual_times(const Statuses *statuses, int row) {
  return *fp_grid_optional_cell(statuses->grid, row, statuses->started) ||
         *fp_grid_optional_cell(statuses->grid, row, statuses->finished);
}

static gboolean number_at(const FpGrid *grid, int row, const FpColumn *column, double *number) {
  return column && fp_parse_number(fp_grid_cell(grid, row, column), column->decimal, number);
}

static gboolean has_made_all(const Statuses *statuses, int row) {
  double wanted, made, open;
  if (number_at(statuses->grid, row, statuses->open_pieces, &open))
    return open == 0;
  return number_at(statuses->grid, row, statuses->quantity, &wanted) &&
         number_at(statuses->grid, row, statuses->completed, &made) && wanted > 0 && made >= wanted;
}

static GHashTable *list_statuses_of_orders(const FpGrid *grid, const char **names) {
  const FpColumn *column = fp_grid_find_role(grid, FP_ROLE_ORDER_STATUS);
  GHashTable *words = g_hash_table_new(g_str_hash, g_str_equal);
  for (int row = 0; column && row < fp_grid_n_rows(grid); row++)
    if (*fp_grid_cell(grid, row, column))
      g_hash_table_insert(words, (gpointer)names[row],
                          GINT_TO_POINTER(fp_status_word(grid, fp_grid_cell(grid, row, column))));
  return words;
}

static Closure closure_of(const Statuses *statuses, int row) {
  const FpGrid *grid = statuses->grid;
  FpStatusWord word = fp_status_word(grid, fp_grid_optional_cell(grid, row, statuses->status));
  FpStatusWord of_order =
      GPOINTER_TO_INT(g_hash_table_lookup(statuses->of_orders, statuses->names[row]));
  if (word == FP_SAYS_CANCELLED || of_order == FP_SAYS_CANCELLED ||
      (statuses->tick && fp_words_is(fp_grid_cell(grid, row, statuses->tick), FP_WORD_YES)))
    return CANCELLED;
  return word == FP_SAYS_DONE || of_order == FP_SAYS_DONE || has_made_all(statuses, row) ? DONE
                                                                                         : OPEN;
}

/* A new set of names. A job that is done stays if that is news to the plan, or if it says when its
 * machines were taken. */
static GHashTable *find_jobs_that_stay(const FpProposal *proposal, const Statuses *statuses,
                                       const char **names) {
  GHashTable *staying = g_hash_table_new(g_str_hash, g_str_equal);
  g_autoptr(GHashTable) known =
      proposal->is_update ? fp_plan_jobs_by_loose_name(proposal->base) : NULL;
  for (int row = 0; row < fp_grid_n_rows(statuses->grid); row++) {
    Closure closure = closure_of(statuses, row);
    g_autofree char *name = known && closure == DONE ? fp_loose_name(names[row]) : NULL;
    if (closure == OPEN || has_actual_times(statuses, row) ||
        (name && g_hash_table_contains(known, name)))
      g_hash_table_add(staying, (gpointer)names[row]);
  }
  return staying;
}

/* A report has an order's name, quantity and dates in its first row alone. That row stays for the
 * sake of the others, although it brings no work if it is cancelled. */
static void keep_first_rows_of_orders(const FpGrid *grid, gboolean *closed) {
  const FpColumn *names = fp_grid_find_role(grid, FP_ROLE_NAME);
  int first = -1;
  for (int row = 0; names && row < fp_grid_n_rows(grid); row++) {
    if (*fp_grid_cell(grid, row, names))
      first = row;
    else if (first >= 0 && !closed[row])
      closed[first] = FALSE;
  }
}

/* Flags them, and counts them. */
static int find_closed_rows(const FpProposal *proposal, const Statuses *statuses,
                            gboolean *closed) {
  const FpGrid *grid = statuses->grid;
  const char **names = statuses->names;
  g_autoptr(GHashTable) staying = find_jobs_that_stay(proposal, statuses, names);

  int count = 0;
  for (int row = 0; row < fp_grid_n_rows(statuses->grid); row++) {
    Closure closure = closure_of(statuses, row);
    gboolean stays = *names[row] ? g_hash_table_contains(staying, names[row]) : closure == OPEN;
    closed[row] = closure == CANCELLED || !stays;
    if (closure == CANCELLED && fp_switch_is_on(grid->mapping, FP_SWITCH_CLOSED, TRUE))
      g_hash_table_add(grid->cancelled, fp_loose_name(names[row]));
    count += closed[row];
  }
  return count;
}

/* The one that the question names; NULL if nothing could close a row. */
static const FpColumn *telling_column(const Statuses *statuses) {
  if (statuses->status)
    return statuses->status;
  if (statuses->tick)
    return statuses->tick;
  return statuses->completed ? statuses->completed : statuses->open_pieces;
}

static void drop_closed_rows(const FpProposal *proposal) {
  FpGrid *grid = proposal->grid;
  g_autofree const char **names = fp_grid_list_names(grid);
  g_autoptr(GHashTable) of_orders = list_statuses_of_orders(grid, names);
  Statuses statuses = {.grid = grid,
                       .status = fp_grid_find_role(grid, FP_ROLE_STATUS),
                       .started = fp_grid_find_role(grid, FP_ROLE_STARTED),
                       .finished = fp_grid_find_role(grid, FP_ROLE_FINISHED),
                       .quantity = fp_grid_find_role(grid, FP_ROLE_QUANTITY),
                       .completed = fp_grid_find_role(grid, FP_ROLE_COMPLETED),
                       .open_pieces = fp_grid_find_open_pieces(grid),
                       .tick = fp_grid_find_role(grid, FP_ROLE_CLOSED),
                       .of_orders = of_orders,
                       .names = names};
  const FpColumn *telling = telling_column(&statuses);
  if (!telling)
    return;

  g_autofree gboolean *dropped = g_new0(gboolean, fp_grid_n_rows(grid));
  int count = find_closed_rows(proposal, &statuses, dropped);
  if (count == 0)
    return;
  if (fp_grid_is_by_operation(grid) && !statuses.tick)
    keep_first_rows_of_orders(grid, dropped);

  FpDoubt *doubt = fp_announce(
      grid->context.messages,
      g_dngettext(GETTEXT_PACKAGE,
                  "By “%s”, %d row is closed, cancelled or complete. What about it?",
                  "By “%s”, %d rows are closed, cancelled or complete. What about them?", count),
      telling->heading, count);
  if (fp_doubt_offer_switch(doubt, grid->mapping, FP_SWITCH_CLOSED, TRUE, _("Leave out"),
                            _("Include")))
    fp_grid_drop_rows(grid, dropped);
}

/* Repeats. */

static gboolean lists_materials(const FpGrid *grid) {
  for (int i = 0; i < fp_grid_n_columns(grid); i++)
    if (fp_grid_column(grid, i)->role == FP_ROLE_EXTRA &&
        fp_words_contain(fp_grid_column(grid, i)->title, FP_WORD_MATERIAL))
      return TRUE;
  return FALSE;
}

static gboolean has_same_times(const FpGrid *grid, int row, int earlier) {
  for (int i = 0; i < fp_grid_n_columns(grid); i++) {
    const FpColumn *column = fp_grid_column(grid, i);
    gboolean is_time = fp_role_holds_work(column->role);
    if (is_time &&
        !g_str_equal(fp_grid_cell(grid, row, column), fp_grid_cell(grid, earlier, column)))
      return FALSE;
  }
  return TRUE;
}

/* Flags the rows that have the job, step and machine of an earlier one, and counts them. 0 if any
 * of them has other times: then they are bookings that add up. Without steps, a later visit is no
 * repeat. */
static int find_repeats(const FpGrid *grid, gboolean *repeats) {
  const FpColumn *steps = fp_grid_find_role(grid, FP_ROLE_STEP),
                 *machines = fp_grid_find_role(grid, FP_ROLE_MACHINE);
  g_autofree const char **names = fp_grid_list_names(grid);
  /* The three → the latest such row + 1. */
  g_autoptr(GHashTable) latest = g_hash_table_new_full(g_str_hash, g_str_equal, g_free, NULL);

  int count = 0;
  for (int row = 0; row < fp_grid_n_rows(grid); row++) {
    const char *step = fp_grid_optional_cell(grid, row, steps);
    g_autofree char *joined =
        g_strjoin("\t", names[row], step, fp_grid_optional_cell(grid, row, machines), NULL);
    char *key = fp_spelling_key(joined);
    int earlier = GPOINTER_TO_INT(g_hash_table_lookup(latest, key)) - 1;
    g_hash_table_insert(latest, key, GINT_TO_POINTER(row + 1));

    repeats[row] = earlier >= 0 && (*step || earlier == row - 1);
    if (repeats[row] && !has_same_times(grid, row, earlier))
      return 0;
    count += repeats[row];
  }
  return count;
}

static void drop_repeats(FpGrid *grid) {
  gboolean has_materials = lists_materials(grid);
  gboolean has_steps =
      fp_grid_find_role(grid, FP_ROLE_STEP) && grid->mapping->kind == FP_IMPORT_JOBS;
  if (!fp_grid_find_role(grid, FP_ROLE_NAME) || (!has_materials && !has_steps))
    return;

  g_autofree gboolean *repeats = g_new0(gboolean, fp_grid_n_rows(grid));
  int count = find_repeats(grid, repeats);
  if (count == 0)
    return;

  /* One booking may happen to be as long as another, but hardly every one. Rows with counts of
   * pieces so far are no bookings. */
  gboolean has_evidence = has_materials || fp_grid_find_role(grid, FP_ROLE_COMPLETED);
  FpDoubt *doubt = fp_doubt(
      grid->context.messages,
      g_dngettext(
          GETTEXT_PACKAGE,
          "%d row repeats the work of an earlier one, as for another material. How does it count?",
          "%d rows repeat the work of earlier ones, as for other materials. How do they count?",
          count),
      count);
  if (has_evidence)
    doubt->state = FP_DOUBT_ANNOUNCED;
  if (fp_doubt_offer_switch(doubt, grid->mapping, FP_SWITCH_REPEATS, has_evidence || count > 1,
                            _("Only once"), _("As more work")))
    fp_grid_drop_rows(grid, repeats);
}

void fp_drop_idle_rows(const FpProposal *proposal) {
  drop_closed_rows(proposal);
  drop_repeats(proposal->grid);
}
