/* The part of the import preview that is about the plan: whether its jobs are updated, replaced or
 * added to, what that changes, and whether all has gone as planned. */
#include "fp-import-dialog.h"

#include "fp-local-date.h"
#include "fp-picker.h"
#include "fp-typing.h"

#include <glib/gi18n.h>

enum {
  COLUMN_JOB,
  COLUMN_KIND,
  COLUMN_DETAIL,
  N_COLUMNS
};

static const GArray *differences_of(const FpImportDialog *self) {
  return self->import && self->import->plan ? self->import->differences : NULL;
}

static void size(gpointer data, int *rows, int *columns) {
  *rows = differences_of(data) ? (int)differences_of(data)->len : 0;
  *columns = N_COLUMNS;
}

static char *text(gpointer data, int row, int column, FpCellLook *look) {
  static const char *const headings[] = {N_("Job"), N_("Change"), N_("Details")};
  if (row < 0)
    return g_strdup(_(headings[column]));

  const FpDifference *difference = &g_array_index(differences_of(data), FpDifference, row);
  look->alert = column == COLUMN_KIND && difference->needs_a_look;
  if (column == COLUMN_KIND)
    return g_strdup(fp_difference_label(difference->kind));
  return g_strdup(column == COLUMN_JOB ? difference->name : difference->detail);
}

static GtkCheckButton *button_for(const FpImportDialog *self, FpMergeMode mode) {
  if (mode == FP_MERGE_UPDATE)
    return self->update;
  return mode == FP_MERGE_APPEND ? self->append : self->replace;
}

static void set_mode(FpImportDialog *self, FpMergeMode mode) {
  self->options->mode = mode;
  self->is_filling = TRUE;
  gtk_check_button_set_active(button_for(self, mode), TRUE);
  self->is_filling = FALSE;
}

/* A list that replaces the jobs leaves no past to speak of. */
static gboolean may_freeze(const FpImportDialog *self) {
  return self->options->kind == FP_IMPORT_PROGRESS || self->options->mode != FP_MERGE_REPLACE;
}

/* With an empty field, progress is as of the clock's time. */
static void read_time(FpImportDialog *self) {
  FpImportOptions *options = self->options;
  const char *typed = gtk_editable_get_text(self->until);
  gboolean goes_as_planned = gtk_check_button_get_active(self->as_planned);
  options->clock = fp_document_clock(self->document);
  options->as_planned_until = (FpMoment){0};
  options->now = (FpMoment){0};
  g_clear_error(&self->bad_time);

  FpMoment time;
  if (!may_freeze(self) || (!*typed && !goes_as_planned) ||
      !fp_document_parse_now(self->document, typed, &time, &self->bad_time))
    return;
  if (goes_as_planned)
    options->as_planned_until = time;
  else
    options->now = time;
}

static void read_mode(FpImportDialog *self) {
  for (FpMergeMode mode = FP_MERGE_REPLACE; mode <= FP_MERGE_UPDATE; mode++)
    if (gtk_check_button_get_active(button_for(self, mode)))
      self->options->mode = mode;
}

static void on_choice(FpImportDialog *self) {
  if (self->is_filling)
    return;

  if (self->options->kind == FP_IMPORT_JOBS)
    read_mode(self);
  read_time(self);
  fp_import_dialog_read_again(self);
}

static void show_where_it_stands(FpImportDialog *self) {
  const FpSchedule *schedule = self->document->schedule;
  const FpPlan *plan = self->import->plan ? self->import->plan : schedule->plan;
  FpMoment now = plan->past.facts ? plan->past.now : plan->calendar.start;
  g_autofree char *time = fp_format_local_moment(now, plan->unit);
  g_autofree char *sentence = g_strdup_printf(_("Open work will be planned from %s."), time);
  gtk_label_set_text(self->stands_at, schedule->timeline ? sentence : "");

  /* The clock does not count while it is behind the plan. */
  gboolean goes_by_clock = self->options->clock.value >= fp_plan_today(schedule->plan).value;
  const char *usual = goes_by_clock ? _("This minute") : time;
  g_object_set(self->until, "placeholder-text", schedule->timeline ? usual : "", NULL);
}

void fp_import_merge_attach(FpImportDialog *self) {
  static const FpCellModel model = {.size = size, .text = text};
  gboolean merges =
      self->options->kind == FP_IMPORT_JOBS && fp_plan_n_jobs(fp_document_plan(self->document)) > 0;
  gtk_widget_set_visible(self->modes, merges);
  set_mode(self, merges ? FP_MERGE_UPDATE : FP_MERGE_REPLACE);
  read_time(self);
  fp_cell_view_set_model(self->differences, &model, self);
  fp_picker_offer_dates(self->until, FP_PICK_FILLS);

  GtkCheckButton *buttons[] = {self->update, self->append, self->replace, self->as_planned};
  for (gsize i = 0; i < G_N_ELEMENTS(buttons); i++)
    g_signal_connect_object(buttons[i], "toggled", G_CALLBACK(on_choice), self, G_CONNECT_SWAPPED);
  g_signal_connect_object(self->until, "changed", G_CALLBACK(on_choice), self, G_CONNECT_SWAPPED);
}

gboolean fp_import_merge_settle(FpImportDialog *self) {
  const FpImport *import = self->import;
  const FpPlan *plan = fp_document_plan(self->document);
  /* A list that still needs an answer has no jobs to compare yet. */
  gboolean is_the_usual_list = import->is_as_before && !import->listed;
  gboolean looks_like_an_update =
      (import->matches_names || is_the_usual_list) && !import->whole_plan;
  if (self->options->mode != FP_MERGE_UPDATE || looks_like_an_update)
    return FALSE;

  /* Whoever has a past, or has sent the plan out, is adding to it. */
  gboolean is_in_use = plan->past.facts || plan->baseline.jobs;
  set_mode(self, is_in_use && !import->whole_plan ? FP_MERGE_APPEND : FP_MERGE_REPLACE);
  return TRUE;
}

void fp_import_merge_refresh(FpImportDialog *self) {
  gtk_widget_set_visible(self->past, may_freeze(self));
  show_where_it_stands(self);
  fp_cell_view_refresh(self->differences);
}
