#include "fp-import-tables.h"

#include "fp-edit.h"
#include "fp-list-progress.h"
#include "fp-mapping-file.h"
#include "fp-sheets.h"
#include "fp-stages.h"
#include "fp-table-kinds.h"
#include "fp-table-readers.h"
#include "fp-typing.h"
#include "fp-update.h"

/* Proposing. */

/* A text that cannot be read is as good as none. */
static FpSavedMappings list_saved_mappings(const FpImportOptions *options, const FpPlan *base) {
  FpSavedMappings saved = {.mappings = fp_mappings_new()};
  fp_mappings_parse(saved.mappings, options->saved_mappings, NULL);
  if (!options->saved_mappings && !options->starts_afresh)
    fp_mappings_parse(saved.mappings, base->lists.mappings, NULL);
  saved.n_loose = saved.mappings->len;
  if (!options->saved_mappings && !options->starts_afresh)
    fp_mappings_parse(saved.mappings, options->recent_mappings, NULL);
  return saved;
}

char *fp_import_saved_encoding(const FpImport *import, const FpPlan *base) {
  g_auto(FpSavedMappings) saved = list_saved_mappings(import->options, base);
  for (guint i = 0; i < saved.n_loose; i++) {
    const FpMapping *mapping = saved.mappings->pdata[i];
    if (mapping->kind == import->options->kind && mapping->encoding)
      return g_strdup(mapping->encoding);
  }
  return NULL;
}

static FpProposal proposal_for(const FpImport *import, const FpMapping *said, const FpPlan *base) {
  return (FpProposal){.said = said,
                      .base = base,
                      .is_update = import->options->mode == FP_MERGE_UPDATE,
                      .keeps_jobs = import->options->mode != FP_MERGE_REPLACE,
                      .as_of = fp_import_as_of(import, base),
                      .context = import->context};
}

/* Gives @import its grid. */
static gboolean propose(FpImport *import, const FpTable *table, const FpMapping *said,
                        const FpMapping *saved, const FpPlan *base, GError **error) {
  FpProposal proposal = proposal_for(import, said, base);
  proposal.saved = saved;
  gboolean is_proposed = fp_propose(&proposal, table, error);

  g_clear_pointer(&import->grid, fp_grid_free);
  import->grid = proposal.grid;
  import->is_as_before = saved != NULL;
  return is_proposed;
}

static void keep_mapping(const FpImport *import, FpPlan *plan) {
  g_autofree char *before = plan->lists.mappings;
  plan->lists.mappings = fp_mappings_add(before, import->grid->mapping);
}

/* Lists. */

/* The jobs or the parts of the import's grid, on their own. They stay the import's. */
static const FpPlan *read_list(FpImport *import, const FpPlan *base, GError **error) {
  import->printed = fp_find_printed_date(import->grid, fp_plan_today(base));
  g_clear_pointer(&import->listed, fp_plan_unref);
  import->listed = fp_jobs_read(import, base, fp_grid_unit(import->grid, base), error);
  if (!import->listed)
    return NULL;
  if (fp_plan_n_jobs(import->listed) == 0 && !fp_import_is_stopped_by_cells(import)) {
    fp_fail_as_empty(error);
    return NULL;
  }

  fp_summarise(import, import->listed, base);
  return import->listed;
}

static FpPlan *read_routes(FpImport *import, const FpPlan *base, GError **error) {
  if (!read_list(import, base, error) || !fp_plan_check_fits_a_shop(import->listed, error))
    return NULL;

  /* They were read as jobs, with the parts' names. */
  FpPlan *parts = import->listed;
  for (int index = 0; index < fp_plan_n_jobs(parts); index++) {
    const FpJob *job = fp_plan_job(parts, index);
    if (fp_route_n_steps(job->route) > 0)
      fp_plan_set_part_route(parts, job->name, job->route);
  }

  FpPlan *plan = fp_plan_copy(base);
  fp_import_adopt_routes(plan, parts);
  keep_mapping(import, plan);
  return plan;
}

/* An answer that names a column would otherwise be taken to be about the orders. */
static void turn_doubts_to_routes(const FpMessages *messages, guint first) {
  for (guint i = first; i < messages->doubts->len; i++) {
    FpDoubt *doubt = fp_messages_doubt(messages, i);
    doubt->role = FP_ROLE_UNDECIDED;
    for (FpDoubtAnswer *answer = doubt->answers; answer < doubt->answers + doubt->n_answers;
         answer++)
      if (g_str_equal(answer->flag, "column"))
        fp_set_text(&answer->flag, FP_ROUTING_PREFIX "column");
  }
}

static FpPlan *read_routes_sheet(FpImport *import, const FpSheets *sheets, const FpMapping *said,
                                 const FpPlan *base, GError **error) {
  guint n_asked = import->messages->doubts->len;
  fp_note(import->messages, _("The routes are from the sheet “%s”."), sheets->routes->name);
  FpPlan *plan = propose(import, sheets->routes, said, sheets->saved_routes, base, error)
                     ? read_routes(import, base, error)
                     : NULL;
  g_clear_pointer(&import->grid, fp_grid_free);
  g_clear_pointer(&import->listed, fp_plan_unref);
  turn_doubts_to_routes(import->messages, n_asked);

  if (plan)
    fp_note_with_weight(import->messages, FP_WEIGHT_SUMMARY, "%s", import->summary);
  else
    g_prefix_error(error, "%s: ", sheets->routes->name);
  return plan;
}

/* Machines and changeovers. */

static gboolean read_shop_table(const FpGrid *grid, FpPlan *plan, GError **error) {
  if (grid->mapping->kind == FP_IMPORT_MACHINES)
    return fp_machines_read(grid, plan, error);
  return fp_changeovers_read(grid, plan, error);
}

/* A new plan; or NULL, with the @cause. */
static FpPlan *try_side_sheet(const FpImport *import, const FpTable *table, const FpMapping *said,
                              const FpPlan *base, FpMessages *messages, char **cause) {
  g_autoptr(FpPlan) plan = fp_plan_copy(base);
  g_autoptr(GError) error = NULL;
  FpProposal proposal = proposal_for(import, said, base);
  proposal.context.messages = messages;
  gboolean is_read =
      fp_propose(&proposal, table, &error) && read_shop_table(proposal.grid, plan, &error);
  int n_bad = (int)messages->bad_cells->len, n_rows = fp_grid_n_rows(proposal.grid);
  fp_grid_free(proposal.grid);

  if (is_read && 2 * n_bad <= n_rows)
    return g_steal_pointer(&plan);
  *cause = g_strdup(error ? error->message : fp_bad_cell_message(messages, 0));
  return NULL;
}

/* The jobs can be planned without it, so what does not fit is left out. */
static void read_side_sheet(FpImport *import, const FpTable *table, FpImportKind kind,
                            FpPlan **plan) {
  g_autoptr(FpMessages) messages = fp_messages_new();
  g_autoptr(FpMapping) said = fp_mapping_new(kind);
  fp_mapping_share_values(said, import->options->said);

  g_autofree char *cause = NULL;
  FpPlan *with_sheet = try_side_sheet(import, table, said, *plan, messages, &cause);
  if (!with_sheet) {
    fp_warn(import->messages, _("The sheet “%s” does not fit the jobs, and was left out. %s"),
            table->name, cause);
    return;
  }

  fp_plan_unref(*plan);
  *plan = with_sheet;
  fp_note(import->messages,
          kind == FP_IMPORT_MACHINES ? _("The machines are from the sheet “%s”.")
                                     : _("The changeovers are from the sheet “%s”."),
          table->name);
  fp_messages_take_notes(import->messages, messages);
  for (guint i = 0; i < messages->bad_cells->len; i++)
    fp_warn(import->messages, _("Left out: %s"), fp_bad_cell_message(messages, i));
}

static void read_other_sheets(FpImport *import, const FpSheets *sheets, FpPlan **plan) {
  gboolean is_workbook = !import->book->separator;
  for (guint i = 0; is_workbook && i < import->book->tables->len; i++) {
    const FpTable *table = import->book->tables->pdata[i];
    if (table == sheets->table || table == sheets->routes || table->n_columns == 0)
      continue;

    FpImportKind kind = fp_table_guess_kind(table);
    if (kind == FP_IMPORT_JOBS)
      fp_note(import->messages, _("The jobs are from the sheet “%s”; the sheet “%s” was not read."),
              sheets->table->name, table->name);
    else
      read_side_sheet(import, table, kind, plan);
  }
}

/* The whole book. */

/* A new plan. A name that is taken leaves its stage as it is, and the times go to the other. */
static FpPlan *with_renamed_stages(const FpGrid *grid, const FpPlan *before) {
  FpPlan *plan = fp_plan_copy(before);
  for (int i = 0; i < fp_grid_n_columns(grid); i++) {
    const FpColumn *column = fp_grid_column(grid, i);
    int stage = column->former_stage ? fp_plan_find_stage(plan, column->former_stage) : -1;
    if (stage >= 0)
      fp_plan_rename_stage(plan, stage, column->title, NULL);
  }
  return plan;
}

static FpPlan *read_jobs(FpImport *import, const FpSheets *sheets, const FpPlan *shop,
                         GError **error) {
  g_autoptr(FpPlan) base = with_renamed_stages(import->grid, shop);
  const FpPlan *fresh = read_list(import, base, error);
  g_autoptr(FpPlan) plan = fresh ? fp_merge_jobs(import, base, fresh, error) : NULL;
  if (!plan)
    return NULL;

  keep_mapping(import, plan);
  read_other_sheets(import, sheets, &plan);
  if (!import->options->defers_progress && !fp_import_record_progress(import, plan, error))
    return NULL;
  if (import->update && !fp_update_carry_progress(import, plan, error))
    return NULL;
  return g_steal_pointer(&plan);
}

/* Machines, changeovers or progress, into a copy of @base. */
static FpPlan *read_additions(FpImport *import, const FpPlan *base, GError **error) {
  g_autoptr(FpPlan) plan = fp_plan_copy(base);
  if (import->options->kind != FP_IMPORT_PROGRESS)
    return read_shop_table(import->grid, plan, error) ? g_steal_pointer(&plan) : NULL;

  keep_mapping(import, plan);
  return fp_progress_read_table(import, plan, error) ? g_steal_pointer(&plan) : NULL;
}

static gboolean has_mapping_of_kind(const FpSavedMappings *saved, FpImportKind kind) {
  for (guint i = 0; i < saved->mappings->len; i++)
    if (((const FpMapping *)saved->mappings->pdata[i])->kind == kind)
      return TRUE;
  return FALSE;
}

/* A mapping file may well be without the routes or the bookings, but it must have the list. */
static gboolean check_mapping_fits(const FpImport *import, const FpSavedMappings *saved,
                                   const FpSheets *sheets, GError **error) {
  const FpImportOptions *options = import->options;
  if (!options->saved_mappings || sheets->saved || !fp_import_kind_is_mapped(options->kind) ||
      (options->kind != FP_IMPORT_JOBS && !has_mapping_of_kind(saved, options->kind)))
    return TRUE;

  const char *problem = _("The mapping is for a table with other headings.");
  if (options->is_strict)
    return fp_import_fail(error, FP_IMPORT_ERROR_LAYOUT, "%s", problem);
  fp_warn(import->messages, "%s %s", problem, _("This table was read without it."));
  return TRUE;
}

FpPlan *fp_import_tables(FpImport *import, const FpPlan *base, GError **error) {
  const FpImportOptions *options = import->options;
  g_auto(FpSavedMappings) saved = list_saved_mappings(options, base);
  g_autoptr(FpMapping) of_routes = fp_mapping_copy(options->said_of_routes);
  fp_mapping_share_values(of_routes, options->said);

  FpProposal proposal = proposal_for(import, options->said, base);
  g_auto(FpSheets) sheets = {0};
  if (!fp_choose_sheets(&sheets, import->book, &proposal, of_routes, &saved, error) ||
      !check_mapping_fits(import, &saved, &sheets, error))
    return NULL;

  g_autoptr(FpPlan) shop = sheets.routes
                               ? read_routes_sheet(import, &sheets, of_routes, base, error)
                               : fp_plan_ref(base);
  if (!shop || !propose(import, sheets.table, options->said, sheets.saved, shop, error))
    return NULL;

  if (options->kind == FP_IMPORT_JOBS)
    return read_jobs(import, &sheets, shop, error);
  if (options->kind == FP_IMPORT_ROUTES)
    return read_routes(import, shop, error);
  return read_additions(import, shop, error);
}
