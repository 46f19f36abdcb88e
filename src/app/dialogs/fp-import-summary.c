/* What the import preview says in words: one line on the outcome, and the notes below it. */
#include "fp-import-dialog.h"

#include "fp-digest.h"
#include "fp-local-date.h"
#include "fp-replan-captions.h"

#include <glib/gi18n.h>

/* A label with more lines is slow to lay out; the table marks every bad cell all the same. */
#define MAX_LINES 200

static char *summarise_jobs(const FpImportDialog *self) {
  const FpPlan *before = fp_document_plan(self->document);
  gboolean appends = self->options->mode == FP_MERGE_APPEND;
  int jobs = fp_plan_n_jobs(self->import->plan) - (appends ? fp_plan_n_jobs(before) : 0);
  int stages = fp_plan_n_stages(self->import->plan);
  g_autofree char *jobs_text = g_strdup_printf(ngettext("%d job", "%d jobs", jobs), jobs);
  g_autofree char *stages_text = g_strdup_printf(ngettext("%d stage", "%d stages", stages), stages);

  const char *warning = NULL;
  if (appends && self->import->matches_names)
    warning = _("some are in the plan already, and would be there twice");
  else if (!appends && self->import->whole_plan && (before->past.facts || before->method))
    warning = _("the file’s own progress, pins and sequences take the place of the plan’s");
  else if (!appends && (before->past.facts || before->method))
    warning = _("the plan’s progress, pins and sequences would be dropped");
  /* Without a warning, the list ends one part sooner. */
  return g_strjoin(" · ", jobs_text, stages_text, warning, NULL);
}

/* A list may have been saved again since it was printed, so the date on it counts first. */
static char *describe_age(const FpImportDialog *self) {
  FpMoment printed = self->import->printed;
  if (printed.kind) {
    g_autofree char *date = fp_format_local_moment(printed, FP_UNIT_MINUTES);
    FpTime age = self->options->clock.value - printed.value;
    int days = (int)(age / FP_DAY);
    if (days < 1)
      return g_strdup_printf(_("The list was printed on %s"), date);
    return g_strdup_printf(ngettext("The list is %d day old: it was printed on %s",
                                    "The list is %d days old: it was printed on %s", days),
                           days, date);
  }
  if (self->saved_at == 0)
    return NULL;

  int hours = (int)((fp_instant_now() - self->saved_at) / FP_HOUR),
      days = hours / (int)(FP_DAY / FP_HOUR);
  if (days > 0)
    return g_strdup_printf(ngettext("The file is %d day old", "The file is %d days old", days),
                           days);
  if (hours > 0)
    return g_strdup_printf(ngettext("The file is %d hour old", "The file is %d hours old", hours),
                           hours);
  return g_strdup(_("The file is less than an hour old"));
}

static char *summarise_update(const FpImportDialog *self) {
  const FpImport *import = self->import;
  g_autofree char *jobs = fp_differences_summarise(import->differences);
  g_autofree char *age = describe_age(self);
  g_autofree char *second_line = g_strjoin(" · ", jobs, age, NULL);
  if (!import->balance)
    return g_steal_pointer(&second_line);

  g_autofree char *work = fp_describe_balance(import->balance);
  return g_strjoin("\n", work, second_line, NULL);
}

static char *summarise_success(const FpImportDialog *self) {
  const FpImport *import = self->import;
  switch (self->options->kind) {
  case FP_IMPORT_JOBS:
    if (import->differences)
      return summarise_update(self);
    return summarise_jobs(self);
  case FP_IMPORT_ROUTES: {
    int parts = fp_plan_n_parts(import->plan);
    return g_strdup_printf(ngettext("The plan will have the route of %d part",
                                    "The plan will have the routes of %d parts", parts),
                           parts);
  }
  case FP_IMPORT_PROGRESS:
    return g_strdup_printf(
        ngettext("%d report of what happened", "%d reports of what happened", import->n_reports),
        import->n_reports);
  default:
    return g_strdup(_("Ready to import"));
  }
}

static char *summarise_failure(const FpImport *import, const GError *failure) {
  int n_bad = (int)import->messages->bad_cells->len;
  if (n_bad == 0 || !g_error_matches(failure, FP_IMPORT_ERROR, FP_IMPORT_ERROR_CELLS))
    return g_strdup(failure->message);
  return g_strdup_printf(
      ngettext("%d cell cannot be read. Correct it in the table, or leave its row out.",
               "%d cells cannot be read. Correct them in the table, or leave their rows out.",
               n_bad),
      n_bad);
}

static void add_line(GString *lines, const char *line) {
  if (lines->len > 0)
    g_string_append_c(lines, '\n');
  g_string_append(lines, line);
}

static void add_lines(GString *lines, GPtrArray *more) {
  for (guint i = 0; i < MIN(more->len, MAX_LINES); i++)
    add_line(lines, more->pdata[i]);
  if (more->len > MAX_LINES)
    add_line(lines, "…");
  g_ptr_array_unref(more);
}

static int count_lines(const GString *lines) {
  int count = lines->len > 0;
  for (const char *at = lines->str; *at; at++)
    count += *at == '\n';
  return count;
}

/* Bad cells come first, unless their rows have been left out. */
static void add_problems_and_notes(GString *lines, const FpImport *import, gboolean lists_all) {
  if (import->error)
    add_lines(lines, fp_digest_bad_cells(import->messages,
                                         lists_all ? FP_EVERY_NOTE : FP_DIGEST_LINES / 2, ""));
  int room = lists_all ? FP_EVERY_NOTE : FP_DIGEST_LINES - count_lines(lines);
  add_lines(lines, fp_digest_notes(import->messages, room, ""));
}

static void show_advice(FpImportDialog *self) {
  int count = fp_count_unsure(self->import->messages);
  g_autofree char *advice =
      g_strdup_printf(ngettext("%d answer is a guess. Please check what is marked.",
                               "%d answers are guesses. Please check what is marked.", count),
                      count);
  gtk_label_set_text(self->advice, advice);
  gtk_widget_set_visible(GTK_WIDGET(self->advice), count > 0 && self->import->plan);
}

void fp_import_summary_refresh(FpImportDialog *self) {
  const FpImport *import = self->import;
  const GError *failure = import->error ? import->error : self->bad_time;
  g_autofree char *summary = failure ? summarise_failure(import, failure) : summarise_success(self);
  gtk_label_set_text(self->summary, summary);
  fp_import_dialog_mark_error(self->summary, failure != NULL);

  g_autoptr(GString) lines = g_string_new(NULL);
  if (import->is_as_before)
    add_line(lines, _("The table was read as before, by its saved mapping."));
  if (import->summary && import->plan)
    add_line(lines, import->summary);

  int n_said = count_lines(lines);
  gboolean lists_all = gtk_check_button_get_active(self->all_notes);
  add_problems_and_notes(lines, import, lists_all);
  gtk_label_set_text(self->notes, lines->str);

  guint n_in_all =
      import->messages->notes->len + (import->error ? import->messages->bad_cells->len : 0);
  gtk_widget_set_visible(GTK_WIDGET(self->all_notes),
                         lists_all || (int)n_in_all > count_lines(lines) - n_said);
  show_advice(self);
}
