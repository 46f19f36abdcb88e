#include "fp-import.h"

#include "fp-after.h"
#include "fp-digest.h"
#include "fp-edit.h"
#include "fp-file.h"
#include "fp-freeze.h"
#include "fp-import-tables.h"
#include "fp-listed-rows.h"
#include "fp-own-sheets.h"
#include "fp-own-workbook.h"
#include "fp-plan-file.h"
#include "fp-source.h"
#include "fp-typing.h"

#include <glib/gi18n-lib.h>

/* They leave room for the file's name, a question and some advice. */
#define LINES_OF_BAD_CELLS 8

static FpImport *import_new(const FpImportOptions *options) {
  FpImport *import = g_new(FpImport, 1);
  *import = (FpImport){.options = fp_import_options_copy(options),
                       .messages = fp_messages_new(),
                       .listed_rows = g_array_new(FALSE, FALSE, sizeof(FpListedRow)),
                       .left_out = g_hash_table_new_full(g_str_hash, g_str_equal, g_free, NULL)};
  import->context =
      (FpGridContext){.messages = import->messages, .corrections = import->options->corrections};
  return import;
}

void fp_import_free(FpImport *import) {
  fp_import_options_free(import->options);
  g_clear_pointer(&import->grid, fp_grid_free);
  g_clear_pointer(&import->book, fp_book_free);
  fp_messages_free(import->messages);
  g_free(import->summary);
  g_array_unref(import->listed_rows);
  g_hash_table_unref(import->left_out);
  g_clear_pointer(&import->update, fp_update_free);
  g_free(import->balance);
  g_clear_pointer(&import->differences, g_array_unref);
  g_clear_pointer(&import->listed, fp_plan_unref);
  g_clear_pointer(&import->plan, fp_plan_unref);
  g_clear_error(&import->error);
  g_free(import);
}

/* From bytes to a plan. */

/* Takes @whole, which is NULL if it could not be read. */
static FpPlan *adopt_whole_plan(FpImport *import, FpPlan *whole, const FpPlan *base,
                                GError **error) {
  if (!whole)
    return NULL;
  import->matches_names = fp_plans_share_a_job(base, whole);
  if (import->options->mode == FP_MERGE_REPLACE)
    return whole;

  g_autoptr(FpPlan) fresh = whole;
  return fp_merge_jobs(import, base, fresh, error);
}

/* Unicode is never guessed, so only another encoding gives way to that of a saved mapping. */
static gboolean read_book(FpImport *import, GBytes *bytes, const FpPlan *base, GError **error) {
  const char *said = import->options->said->encoding;
  import->book = fp_source_read(bytes, said, error);
  if (!import->book)
    return FALSE;

  const char *found = import->book->encoding;
  gboolean is_guessed = found && !said && !g_str_has_prefix(found, "UTF-");
  g_autofree char *saved = is_guessed ? fp_import_saved_encoding(import, base) : NULL;
  FpBook *as_saved = saved ? fp_source_read(bytes, saved, NULL) : NULL;
  if (as_saved) {
    fp_book_free(import->book);
    import->book = as_saved;
  } else if (is_guessed) {
    fp_note(import->messages,
            _("The text was read as %s. If names look wrong, choose another encoding."), found);
  }

  for (guint i = 0; i < import->book->remarks->len; i++)
    fp_note(import->messages, "%s", (const char *)import->book->remarks->pdata[i]);
  return TRUE;
}

static FpPlan *read_plan(FpImport *import, GBytes *bytes, const FpPlan *base, GError **error) {
  gboolean are_jobs = import->options->kind == FP_IMPORT_JOBS;
  import->whole_plan = are_jobs && fp_plan_sniff(bytes);
  if (import->whole_plan)
    return adopt_whole_plan(import, fp_plan_deserialize(bytes, error), base, error);
  if (!read_book(import, bytes, base, error))
    return NULL;

  import->whole_plan = are_jobs && fp_own_workbook_manifest(import->book);
  if (import->whole_plan)
    return adopt_whole_plan(import, fp_own_workbook_read(import, error), base, error);
  return fp_import_tables(import, base, error);
}

/* Checks. */

static gboolean check_cells(FpImport *import, GError **error) {
  const FpMessages *messages = import->messages;
  if (!fp_import_is_stopped_by_cells(import)) {
    for (guint i = 0; i < messages->bad_cells->len; i++)
      fp_warn(import->messages, _("Left out: %s"), fp_bad_cell_message(messages, i));
    return TRUE;
  }

  /* Several begin on a line of their own, below the file's name. */
  g_autoptr(GPtrArray) lines = fp_digest_bad_cells(
      messages, import->options->lists_every_cell ? FP_EVERY_NOTE : LINES_OF_BAD_CELLS, "");
  g_ptr_array_add(lines, NULL);
  g_autofree char *list = g_strjoinv("\n", (char **)lines->pdata);
  return fp_import_fail(error, FP_IMPORT_ERROR_CELLS, "%s%s", lines->len > 2 ? "\n" : "",
                        g_strchomp(list));
}

static gboolean check_is_sure(const FpImport *import, GError **error) {
  int count = fp_count_unsure(import->messages);
  if (!import->options->is_strict || count == 0)
    return TRUE;
  return fp_import_fail(
      error, FP_IMPORT_ERROR_UNSURE,
      g_dngettext(GETTEXT_PACKAGE,
                  "Flowplan is not sure how to read the table: %d question is open.",
                  "Flowplan is not sure how to read the table: %d questions are open.", count),
      count);
}

static gboolean check_shop(const FpPlan *plan, GError **error) {
  if (fp_plan_is_a_line(plan))
    return TRUE;
  if (!fp_plan_check_fits_a_shop(plan, error))
    return FALSE;

  /* Sorting fails if jobs come after each other in a circle. */
  g_autofree int *sorted = fp_plan_sort_by_after(plan, error);
  return sorted != NULL;
}

/* The import. */

/* All but the end of an update. */
static FpImport *begin_import(GBytes *bytes, const FpImportOptions *options, const FpPlan *base) {
  FpImport *import = import_new(options);
  GError **error = &import->error;
  g_autoptr(FpPlan) present = fp_plan_copy(base);
  if (options->as_planned_until.kind && !fp_plan_freeze(present, options->as_planned_until, error))
    return import;

  import->context.today =
      base->calendar.start.kind ? fp_plan_today(present) : options->default_start;
  import->context.working_day = fp_plan_working_day(base);
  g_autoptr(FpPlan) plan = read_plan(import, bytes, present, error);
  if (plan && check_is_sure(import, error) && check_cells(import, error) && check_shop(plan, error))
    import->plan = g_steal_pointer(&plan);
  return import;
}

/* Records the bookings that the updated @plan now has the work for, and forgets all that waited. */
static void retry_waiting_rows(FpPlan **plan) {
  g_autofree char *csv = g_steal_pointer(&(*plan)->lists.waiting_rows);
  if (!csv)
    return;

  g_autoptr(GBytes) bytes = g_bytes_new_static(csv, strlen(csv));
  g_autoptr(FpImportOptions) options = fp_import_options_new(FP_IMPORT_PROGRESS);
  options->mode = FP_MERGE_UPDATE;
  options->starts_afresh = TRUE;
  options->skip_bad_rows = TRUE;
  options->now = (*plan)->past.now;
  fp_import_options_take(options, "encoding", "UTF-8");
  fp_import_options_take(options, "decimal", "point");

  /* Their first reading has told the planner about them, so a failure is no news. */
  g_autoptr(FpImport) import = begin_import(bytes, options, *plan);
  if (!import->plan)
    return;
  g_clear_pointer(&import->plan->lists.waiting_rows, g_free);
  fp_set_text(&import->plan->lists.mappings, (*plan)->lists.mappings);
  fp_plan_unref(*plan);
  *plan = g_steal_pointer(&import->plan);
}

FpImport *fp_import_bytes(GBytes *bytes, const FpImportOptions *options, const FpPlan *base) {
  FpImport *import = begin_import(bytes, options, base);
  if (!import->plan || !import->update)
    return import;

  retry_waiting_rows(&import->plan);
  if (!options->keeps_unlisted && !fp_update_finish(import, base, import->plan, &import->error))
    g_clear_pointer(&import->plan, fp_plan_unref);
  return import;
}

FpImport *fp_import_file(const char *path, const FpImportOptions *options, const FpPlan *base) {
  GError *error = NULL;
  g_autoptr(GBytes) bytes = fp_file_read(path, &error);
  if (!bytes) {
    FpImport *failed = import_new(options);
    failed->error = error;
    return failed;
  }

  FpImport *import = fp_import_bytes(bytes, options, base);
  g_autofree char *name = g_filename_display_name(path);
  g_prefix_error(&import->error, "%s: ", name);
  return import;
}

FpBook *fp_import_split(const char *text, char separator, GError **error) {
  g_autoptr(FpBook) book = fp_book_new();
  if (!fp_delimited_read(book, text, strlen(text), separator, error))
    return NULL;
  return g_steal_pointer(&book);
}
