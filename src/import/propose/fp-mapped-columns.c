/* Gives the columns what the planner has said, and what a saved mapping says of those that it
 * knows. Only the headings that have changed since it was saved are asked about. */
#include "fp-propose-steps.h"

#define MOST_QUESTIONS 8

static void take_column(FpColumn *column, const FpMappedColumn *mapped, FpOrigin origin) {
  fp_column_add_readings(column, mapped->readings);
  if (mapped->role == FP_ROLE_UNDECIDED)
    return;
  column->role = mapped->role;
  column->origin = origin;
}

gboolean fp_take_said_columns(const FpProposal *proposal, GError **error) {
  const FpMapping *said = proposal->said;
  for (guint i = 0; i < said->columns->len; i++) {
    const FpMappedColumn *mapped = fp_mapping_column(said, i);
    FpColumn *column = fp_grid_find_column(proposal->grid, mapped->key);
    if (!column)
      return fp_import_fail(error, FP_IMPORT_ERROR_LAYOUT, _("There is no column “%s”."),
                            mapped->key);
    take_column(column, mapped, FP_ORIGIN_PLANNER);
  }
  return TRUE;
}

/* The saved mapping. */

/* Where each stage has a column, the planner's are further stages. */
static gboolean is_said_otherwise(const FpProposal *proposal, FpRole role) {
  gboolean adds_up = !fp_grid_is_by_operation(proposal->grid) && fp_role_may_repeat(role);
  return fp_role_affects_the_plan(role) &&
         (fp_mapping_leaves_vacant(proposal->said, role) ||
          (fp_mapping_has_role(proposal->said, role) && !adds_up));
}

static void take_saved_column(const FpProposal *proposal, FpColumn *column, FpMappedColumn saved) {
  if (column->is_left_out || (column->origin == FP_ORIGIN_PLANNER && column->role != saved.role))
    return;
  if (column->origin != FP_ORIGIN_PLANNER && is_said_otherwise(proposal, saved.role))
    saved = (FpMappedColumn){.role = FP_ROLE_EXTRA};

  FpReadings said = column->readings;
  take_column(column, &saved, FP_ORIGIN_SAVED_MAPPING);
  fp_column_add_readings(column, said);
}

static gboolean is_new(const FpProposal *proposal, const FpColumn *column) {
  return column->origin == FP_ORIGIN_PROPOSAL && !column->is_left_out && column->n_filled > 0 &&
         !fp_mapping_find_column(proposal->saved, column->key);
}

/* Whether the list lacks a column that had a role. */
static gboolean is_gone(const FpProposal *proposal, const FpMappedColumn *saved) {
  const FpColumn *column = fp_grid_find_column(proposal->grid, saved->key);
  return (!column || !g_str_equal(column->key, saved->key)) &&
         fp_role_affects_the_plan(saved->role);
}

/* Whether it is gone, and the planner has not given its role to another. */
static gboolean is_lost(const FpProposal *proposal, const FpMappedColumn *saved) {
  return is_gone(proposal, saved) && !is_said_otherwise(proposal, saved->role);
}

/* The column that stands where the saved mapping's column at @index stood: behind the nearest
 * before it that is still there. NULL if there is none. */
static FpColumn *find_in_place_of(const FpProposal *proposal, guint index) {
  const FpGrid *grid = proposal->grid;
  int place = (int)index;
  for (int before = (int)index - 1; before >= 0; before--) {
    const FpColumn *kept =
        fp_grid_find_column(grid, fp_mapping_column(proposal->saved, before)->key);
    if (kept) {
      place = (int)(kept - fp_grid_column(grid, 0)) + (int)index - before;
      break;
    }
  }
  return place < fp_grid_n_columns(grid) ? fp_grid_column(grid, place) : NULL;
}

/* A new heading in the place of a lost one is most likely its new name. One that is known may as
 * well be another column, and is left to the proposal. */
static FpColumn *find_heir(const FpProposal *proposal, guint index) {
  const FpMappedColumn *saved = fp_mapping_column(proposal->saved, index);
  FpColumn *column = find_in_place_of(proposal, index);
  if (!column || !is_new(proposal, column))
    return NULL;

  FpColumn former = {0};
  fp_column_set_heading(&former, saved->key);
  gboolean means_otherwise =
      column->word != FP_WORD_NONE && column->word != FP_WORD_OTHER && column->word != former.word;
  fp_column_clear(&former);

  g_autoptr(GPtrArray) candidates = fp_rank_columns(proposal->grid, saved->role);
  return !means_otherwise && g_ptr_array_find(candidates, column, NULL) ? column : NULL;
}

/* The planner has given the role of a column that is gone to the new heading in its place. */
static FpColumn *find_confirmed_heir(const FpProposal *proposal, guint index) {
  const FpMappedColumn *saved = fp_mapping_column(proposal->saved, index);
  FpColumn *column = is_gone(proposal, saved) ? find_in_place_of(proposal, index) : NULL;
  if (!column)
    return NULL;

  gboolean is_heir = column->origin == FP_ORIGIN_PLANNER && column->role == saved->role &&
                     !fp_mapping_find_column(proposal->saved, column->key);
  return is_heir && proposal->said->unit < 0 ? column : NULL;
}

static void pass_on_lost_roles(const FpProposal *proposal) {
  for (guint i = 0; i < proposal->saved->columns->len; i++) {
    const FpMappedColumn *saved = fp_mapping_column(proposal->saved, i);
    FpColumn *heir = find_confirmed_heir(proposal, i);
    if (!heir && is_lost(proposal, saved))
      heir = find_heir(proposal, i);
    if (!heir)
      continue;
    heir->role = saved->role;
    if (!heir->unit.length && !heir->readings)
      fp_column_add_readings(heir, saved->readings);
  }
}

void fp_take_saved_columns(const FpProposal *proposal) {
  FpGrid *grid = proposal->grid;
  for (int i = 0; i < fp_grid_n_columns(grid); i++) {
    FpColumn *column = fp_grid_column(grid, i);
    const FpMappedColumn *saved = fp_mapping_find_column(proposal->saved, column->key);
    if (saved)
      take_saved_column(proposal, column, *saved);
  }
  pass_on_lost_roles(proposal);
}

/* Questions. */

static gboolean is_asked_about(const FpGrid *grid, const FpColumn *column) {
  g_autofree char *value = g_strconcat(column->key, "=", NULL);
  const FpMessages *messages = grid->context.messages;
  for (guint i = 0; i < messages->doubts->len; i++)
    for (int answer = 0; answer < fp_messages_doubt(messages, i)->n_answers; answer++)
      if (g_str_has_prefix(fp_messages_doubt(messages, i)->answers[answer].value, value))
        return TRUE;
  return FALSE;
}

static gboolean has_new_candidate(const FpProposal *proposal, FpRole role) {
  g_autoptr(GPtrArray) candidates = fp_rank_columns(proposal->grid, role);
  for (guint i = 0; i < candidates->len; i++)
    if (is_new(proposal, candidates->pdata[i]))
      return TRUE;
  return FALSE;
}

static void ask_about_lost_column(const FpProposal *proposal, const FpMappedColumn *saved) {
  const FpGrid *grid = proposal->grid;
  fp_warn(grid->context.messages, _("The column “%s” is no longer in the table. Its role: %s."),
          saved->key, fp_role_label(saved->role, grid->mapping->kind));

  gboolean has_several = !fp_grid_is_by_operation(grid) && fp_role_may_repeat(saved->role);
  if (has_several && saved->role == FP_ROLE_STAGE && proposal->is_update)
    fp_warn(grid->context.messages, _("The jobs of the plan keep the times that “%s” gave them."),
            saved->key);
  if (!has_several && has_new_candidate(proposal, saved->role))
    fp_ask_which_column(grid, saved->role);
}

/* A new column of words that has found no use changes nothing. */
static gboolean may_matter(const FpColumn *column) {
  gboolean has_values = fp_column_is_numeric(column) || fp_column_has_dates(column);
  return fp_role_affects_the_plan(column->role) || (has_values && column->word != FP_WORD_OTHER);
}

static void offer_role(FpDoubt *doubt, const FpGrid *grid, const FpColumn *column, FpRole role) {
  fp_doubt_offer_column(doubt, fp_role_label(role, grid->mapping->kind), column->key,
                        fp_role_ids[role]);
}

static void ask_about_new_column(const FpGrid *grid, const FpColumn *column) {
  static const FpRole likely[] = {FP_ROLE_EXTRA, FP_ROLE_SETUP, FP_ROLE_QUANTITY, FP_ROLE_DUE,
                                  FP_ROLE_RELEASE};
  FpDoubt *doubt = fp_doubt(grid->context.messages, _("The column “%s” is new. What does it hold?"),
                            column->key);
  offer_role(doubt, grid, column, column->role);
  for (gsize i = 0; i < G_N_ELEMENTS(likely); i++) {
    gboolean suits = fp_role_is_due_or_release(likely[i]) ? fp_column_has_dates(column)
                                                          : fp_column_is_numeric(column);
    gboolean is_free = likely[i] == FP_ROLE_EXTRA || (suits && fp_grid_lacks(grid, likely[i]));
    if (likely[i] != column->role && is_free)
      offer_role(doubt, grid, column, likely[i]);
  }
  if (doubt->n_answers == 1)
    offer_role(doubt, grid, column, FP_ROLE_IGNORE);
}

/* Stages with new headings. As further stages, they would double the work. */

static GPtrArray *list_lost_stages(const FpProposal *proposal) {
  GPtrArray *lost = g_ptr_array_new();
  for (guint i = 0; i < proposal->saved->columns->len; i++) {
    const FpMappedColumn *saved = fp_mapping_column(proposal->saved, i);
    if (saved->role == FP_ROLE_STAGE && is_gone(proposal, saved))
      g_ptr_array_add(lost, (gpointer)saved);
  }
  return lost;
}

static GPtrArray *list_new_stages(const FpProposal *proposal) {
  GPtrArray *stages = g_ptr_array_new();
  for (int i = 0; i < fp_grid_n_columns(proposal->grid); i++) {
    FpColumn *column = fp_grid_column(proposal->grid, i);
    if (column->role == FP_ROLE_STAGE && !fp_mapping_find_column(proposal->saved, column->key))
      g_ptr_array_add(stages, column);
  }
  return stages;
}

/* Returns whether @column is taken to have the stage of @saved. */
static gboolean ask_whether_renamed(const FpGrid *grid, FpColumn *column,
                                    const FpMappedColumn *saved) {
  FpDoubt *doubt = fp_doubt(grid->context.messages, _("Is “%s” the stage that was headed “%s”?"),
                            column->key, saved->key);
  if (!fp_doubt_offer_switch(doubt, grid->mapping, FP_SWITCH_RENAMED, TRUE, _("Yes"), _("No")))
    return FALSE;

  FpColumn former = {0};
  fp_column_set_heading(&former, saved->key);
  column->former_stage = g_strdup(former.title);
  fp_column_clear(&former);
  return TRUE;
}

/* Returns whether the stages that are gone have only got other headings. */
static gboolean find_renamed_stages(const FpProposal *proposal) {
  g_autoptr(GPtrArray) lost = list_lost_stages(proposal);
  g_autoptr(GPtrArray) stages = list_new_stages(proposal);
  if (fp_grid_is_by_operation(proposal->grid) || !proposal->keeps_jobs || lost->len != stages->len)
    return FALSE;

  gboolean are_renamed = TRUE;
  for (guint i = 0; i < lost->len; i++)
    are_renamed &= ask_whether_renamed(proposal->grid, stages->pdata[i], lost->pdata[i]);
  return are_renamed;
}

void fp_ask_about_changes(const FpProposal *proposal) {
  const FpGrid *grid = proposal->grid;
  gboolean are_renamed = find_renamed_stages(proposal);
  for (guint i = 0; i < proposal->saved->columns->len; i++) {
    const FpMappedColumn *saved = fp_mapping_column(proposal->saved, i);
    if (is_lost(proposal, saved) && !(are_renamed && saved->role == FP_ROLE_STAGE))
      ask_about_lost_column(proposal, saved);
  }

  for (int i = 0; i < fp_grid_n_columns(grid); i++) {
    const FpColumn *column = fp_grid_column(grid, i);
    if (is_new(proposal, column) && may_matter(column) && !column->former_stage &&
        !is_asked_about(grid, column) && fp_count_unsure(grid->context.messages) < MOST_QUESTIONS)
      ask_about_new_column(grid, column);
  }
}
