/* Reads the files that come on top of the plan. */
#include "fp-cli.h"

#include "fp-mapping-file.h"
#include "fp-progress.h"

static const char *advice_for(const GError *error) {
  if (g_error_matches(error, FP_IMPORT_ERROR, FP_IMPORT_ERROR_DATE_ORDER))
    return _("Say which with --dates day-first or --dates month-first.");
  if (g_error_matches(error, FP_IMPORT_ERROR, FP_IMPORT_ERROR_DECIMAL))
    return _("Say which with --decimal point or --decimal comma.");
  if (g_error_matches(error, FP_IMPORT_ERROR, FP_IMPORT_ERROR_NO_ROUTES))
    return _("Give the routes with --routing FILE or --routing-sheet NAME.");
  if (g_error_matches(error, FP_IMPORT_ERROR, FP_IMPORT_ERROR_CELLS))
    return _("Correct the file, or see --skip-bad-rows and --column.");
  if (g_error_matches(error, FP_IMPORT_ERROR, FP_IMPORT_ERROR_UNSURE))
    return _("Give the flags for the right answers, and keep them with -o FILE.mapping.");
  if (g_error_matches(error, FP_IMPORT_ERROR, FP_IMPORT_ERROR_SUSPECT))
    return _(
        "Say what becomes of the work that the list lacks, with --missing keep or --missing remove.");
  return NULL;
}

gboolean fp_cli_read_mapping(FpCommand *command, GError **error) {
  const char *path = command->flags.mapping;
  g_autoptr(GBytes) bytes = path ? fp_file_read(path, error) : NULL;
  if (!bytes)
    return !path;

  command->import->saved_mappings = fp_mappings_check(bytes, error);
  g_autofree char *name = g_filename_display_name(path);
  g_prefix_error(error, "%s: ", name);
  return command->import->saved_mappings != NULL;
}

gboolean fp_cli_take_import(FpPlan **plan, FpImport *import, const char *path,
                            const FpCommand *command, GError **error) {
  if (import->error) {
    fp_cli_say_questions(command, import);
    const char *advice = advice_for(import->error);
    g_set_error(error, import->error->domain, import->error->code, "%s%s%s", import->error->message,
                advice ? "\n" : "", advice ? advice : "");
    return FALSE;
  }

  fp_cli_gather_notes(command, import, path);
  fp_plan_unref(*plan);
  *plan = g_steal_pointer(&import->plan);
  return TRUE;
}

gboolean fp_cli_record_listed_progress(FpPlan *plan, FpImport *import, const FpCommand *command,
                                       GError **error) {
  gboolean is_recorded = fp_import_record_progress(import, plan, error);
  fp_messages_take_notes(command->messages, import->messages);
  return is_recorded;
}

/* A further file shares the choices about values, but not those about the first file's layout. */
static FpImportOptions *further_options(FpImportKind kind, const FpCommand *command) {
  const FpImportOptions *first = command->import;
  FpImportOptions *options = fp_import_options_new(kind);
  const FpMapping *own =
      kind == FP_IMPORT_ROUTES ? first->said_of_routes : command->said_of_progress;
  if (own->kind == kind) {
    fp_mapping_free(options->said);
    options->said = fp_mapping_copy(own);
  }
  fp_mapping_share_values(options->said, first->said);

  options->saved_mappings = g_strdup(first->saved_mappings);
  options->skip_bad_rows = first->skip_bad_rows;
  options->is_strict = first->is_strict;
  options->lists_every_cell = first->lists_every_cell;
  options->mode = FP_MERGE_APPEND;
  return options;
}

/* With a file of routes, the flags about routes are about that, and no sheet takes its place. */
static void leave_routes_to_their_file(FpImportOptions *options, const FpCommand *command) {
  if (!command->flags.routing)
    return;
  fp_mapping_forget_columns(options->said_of_routes);
  fp_set_text(&options->said_of_routes->sheet, "");
}

FpImportOptions *fp_cli_list_options(const FpCommand *command) {
  FpImportOptions *options = fp_import_options_copy(command->import);
  leave_routes_to_their_file(options, command);
  return options;
}

/* A plan file has no layout, so the choices about one are then meant for the list on top of it. */
static FpImportOptions *options_of_further_list(const FpCommand *command, FpMergeMode mode) {
  gboolean is_the_list =
      command->reads_a_plan_file && (mode == FP_MERGE_UPDATE || !command->flags.update);
  FpImportOptions *options =
      is_the_list ? fp_cli_list_options(command) : further_options(FP_IMPORT_JOBS, command);
  options->mode = mode;
  return options;
}

static gboolean import_into(FpPlan **plan, const char *path, const FpImportOptions *options,
                            const FpCommand *command, GError **error) {
  g_autoptr(FpImport) import = fp_import_file(path, options, *plan);
  return fp_cli_take_import(plan, import, path, command, error);
}

gboolean fp_cli_import_further(FpPlan **plan, const char *path, FpImportKind kind,
                               const FpCommand *command, GError **error) {
  g_autoptr(FpImportOptions) options = kind == FP_IMPORT_JOBS
                                           ? options_of_further_list(command, FP_MERGE_APPEND)
                                           : further_options(kind, command);
  return !path || import_into(plan, path, options, command, error);
}

static FpImport *begin_update(const FpPlan *plan, const FpCommand *command, FpMoment now) {
  g_autoptr(FpImportOptions) options = options_of_further_list(command, FP_MERGE_UPDATE);
  options->now = now;
  options->keeps_unlisted = TRUE;
  return fp_import_file(command->flags.update, options, plan);
}

static gboolean finish_update(FpImport *update, const FpPlan *before, FpPlan *plan,
                              FpCommand *command, GError **error) {
  if (!fp_update_finish(update, before, plan, error))
    return FALSE;
  fp_messages_take_notes(command->messages, update->messages);
  command->differences = g_array_ref(update->differences);
  command->export.differences = command->differences;

  g_autofree char *path = g_canonicalize_filename(command->flags.update, NULL);
  fp_set_text(&plan->source, g_utf8_validate(path, -1, NULL) ? path : NULL);
  return TRUE;
}

static gboolean record_progress(FpPlan **plan, const FpCommand *command, FpMoment now,
                                GError **error) {
  if (command->flags.progress) {
    g_autoptr(FpImportOptions) options = further_options(FP_IMPORT_PROGRESS, command);
    options->mode = command->flags.update ? FP_MERGE_UPDATE : FP_MERGE_APPEND;
    options->now = now;
    return import_into(plan, command->flags.progress, options, command, error);
  }

  gboolean is_recorded = (command->flags.update || !command->reads_a_plan_file) &&
                         fp_moment_equal(now, (*plan)->past.now);
  if (now.kind &&
      !fp_plan_report(*plan, NULL, 0, now, is_recorded ? NULL : command->messages->notes, error)) {
    g_prefix_error(error, "--now: ");
    return FALSE;
  }
  return TRUE;
}

/* Progress may be about jobs that are new today and about those that are gone, so it is recorded
 * while the plan has both. */
gboolean fp_cli_catch_up(FpPlan **plan, FpCommand *command, FpMoment now, FpMoment frozen_until,
                         GError **error) {
  g_autoptr(FpPlan) before = fp_plan_ref(*plan);
  g_autoptr(FpImport) update =
      command->flags.update ? begin_update(before, command, now.kind ? now : frozen_until) : NULL;
  if (update && !fp_cli_take_import(plan, update, command->flags.update, command, error))
    return FALSE;

  command->first_added_id = (*plan)->next_job_id;
  for (char **path = command->flags.added; path && *path; path++)
    if (!fp_cli_import_further(plan, *path, FP_IMPORT_JOBS, command, error))
      return FALSE;
  if (!record_progress(plan, command, now, error))
    return FALSE;
  return !update || finish_update(update, before, *plan, command, error);
}
