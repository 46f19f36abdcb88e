#include "fp-import-dialog.h"

#include "fp-background.h"
#include "fp-day-dialogs.h"
#include "fp-dialogs.h"
#include "fp-earlier-choices.h"
#include "fp-file.h"
#include "fp-pane.h"

#include <glib/gi18n.h>

G_DEFINE_FINAL_TYPE(FpImportDialog, fp_import_dialog, ADW_TYPE_WINDOW)

/* Accepting. */

/* A list that is only added, such as one of rush orders, is not the one that comes every day. */
static void remember_source(FpImportDialog *self) {
  gboolean is_the_list = self->options->kind == FP_IMPORT_JOBS && !self->import->whole_plan &&
                         self->options->mode != FP_MERGE_APPEND;
  if (is_the_list && self->path && g_utf8_validate(self->path, -1, NULL))
    fp_set_text(&self->import->plan->source, self->path);
}

/* A list with dates gives the plan a start, but knows nothing of its shifts. */
static gboolean makes_up_a_start(const FpImportDialog *self) {
  const FpPlan *plan = self->import->plan;
  return !fp_document_plan(self->document)->calendar.start.kind && plan->calendar.start.kind &&
         !self->import->whole_plan && plan->calendar.shifts->len == 0;
}

static void remember_choices_and_title(FpImportDialog *self, gboolean is_first_list) {
  fp_import_mapping_remember(self);
  if (self->options->kind == FP_IMPORT_JOBS && is_first_list && self->path)
    fp_document_set_file(self->document, self->path, NULL);
}

static gboolean put_into_document(FpImportDialog *self, GError **error) {
  FpDocument *document = self->document;
  gboolean is_first_list = fp_plan_n_jobs(fp_document_plan(document)) == 0 && !document->path;
  remember_source(self);

  /* A whole plan brings its own settings. */
  if (self->import->whole_plan && self->options->mode == FP_MERGE_REPLACE) {
    fp_document_keep_overtaking(document);
    fp_document_keep_goal(document);
  }
  if (!fp_document_apply(document, self->import->plan, error))
    return FALSE;

  remember_choices_and_title(self, is_first_list);
  return TRUE;
}

/* This may free @self. */
static void accept_import(FpImportDialog *self) {
  /* Finishing a correction starts another reading, whose outcome the planner has yet to see. */
  if (!fp_cell_view_finish_edit(self->table) || self->is_reading || !self->import->plan)
    return;

  gboolean asks_for_start = makes_up_a_start(self);
  g_autoptr(GError) error = NULL;
  if (!put_into_document(self, &error)) {
    gtk_label_set_text(self->summary, error->message);
    fp_import_dialog_mark_error(self->summary, TRUE);
    /* If the import was unasked, the dialog has not been shown yet. */
    gtk_window_present(GTK_WINDOW(self));
    return;
  }

  GtkWindow *parent = gtk_window_get_transient_for(GTK_WINDOW(self));
  g_autoptr(FpDocument) document = g_object_ref(self->document);
  gtk_window_destroy(GTK_WINDOW(self));
  if (asks_for_start)
    fp_start_dialog_show(parent, document);
}

static void on_accept(GtkWidget *widget, const char *action, GVariant *parameter) {
  accept_import(FP_IMPORT_DIALOG(widget));
}

static void accept_unasked(FpImportDialog *self) {
  g_autoptr(FpDocument) document = g_object_ref(self->document);
  g_autofree char *summary = g_strdup(self->import->summary);
  accept_import(self);
  if (summary && !fp_document_is_empty(document))
    fp_document_say(document, summary, NULL, NULL);
}

/* Reading. The dialog stays hidden until the options that it opens with are settled. */

typedef struct {
  FpImportDialog *dialog;
  int number;
  GBytes *bytes;
  FpImportOptions *options;
  FpPlan *base;
  char *path;       /* or NULL */
  FpImport *import; /* the answer */
  FpImportView view;
  FpTime saved_at;
} Request;

static void view_clear(FpImportView *view) {
  for (FpAsk ask = 0; ask < FP_N_ASKS; ask++)
    g_clear_pointer(&view->offers[ask], g_ptr_array_unref);
  g_clear_pointer(&view->hours, g_array_unref);
}

static void request_free(Request *request) {
  view_clear(&request->view);
  g_clear_pointer(&request->import, fp_import_free);
  g_bytes_unref(request->bytes);
  g_free(request->path);
  fp_import_options_free(request->options);
  fp_plan_unref(request->base);
  g_object_unref(request->dialog);
  g_free(request);
}

G_DEFINE_AUTOPTR_CLEANUP_FUNC(Request, request_free)

static gboolean is_on_show(FpImportDialog *self) {
  return gtk_widget_get_visible(GTK_WIDGET(self));
}

static void show_import(FpImportDialog *self) {
  const FpImport *import = self->import;
  gtk_widget_set_visible(GTK_WIDGET(self->skip), import->messages->bad_cells->len > 0);
  gtk_widget_action_set_enabled(GTK_WIDGET(self), "import.accept", import->plan && !self->bad_time);

  fp_import_summary_refresh(self);
  fp_import_routes_refresh(self);
  fp_import_choosers_refresh(self);
  fp_import_roles_refresh(self);
  fp_import_mapping_refresh(self);
  fp_import_merge_refresh(self);
  fp_import_outcome_refresh(self);
  fp_import_questions_refresh(self);
  fp_import_table_refresh(self);
}

static void appear(FpImportDialog *self) {
  GtkWindow *window = GTK_WINDOW(self);
  /* So that Enter accepts a clean file. */
  if (self->import->plan)
    gtk_window_set_focus(window, gtk_window_get_default_widget(window));
  fp_dialog_fit(window, gtk_window_get_transient_for(window));
  gtk_window_present(window);
}

/* The first reading shows what file it is. Says whether it has to be read again for that. */
static gboolean adapt_options(FpImportDialog *self, gboolean is_first) {
  if (is_first && fp_recall_earlier_choices(self->import, self->options->said)) {
    self->has_answers = TRUE;
    return TRUE;
  }
  return !is_on_show(self) && fp_import_merge_settle(self);
}

static gboolean needs_no_guess(const FpImport *import) {
  return import->plan && !import->is_as_before && import->messages->notes->len == 0 &&
         import->messages->doubts->len == 0;
}

static void take_import(FpImportDialog *self, FpImport *import) {
  g_autoptr(FpImport) before = self->import;
  gboolean is_first = before == NULL;
  self->import = import;
  self->is_reading = FALSE;

  gboolean reads_again = adapt_options(self, is_first);
  show_import(self);
  if (reads_again)
    fp_import_dialog_read_again(self);
  else if (self->unasked && is_first && needs_no_guess(import))
    accept_unasked(self);
  else if (!is_on_show(self))
    appear(self);
}

static void read_in_thread(gpointer data, GError **error) {
  Request *request = data;
  request->import = fp_import_bytes(request->bytes, request->options, request->base);
  fp_import_roles_find_offers(&request->view, request->import);
  fp_import_outcome_sum_hours(&request->view, request->import);
  request->saved_at = request->path ? fp_file_changed_at(request->path) : 0;
}

static void on_read(gpointer data, const GError *error) {
  g_autoptr(Request) request = data;
  FpImportDialog *self = request->dialog;
  if (self->has_closed || request->number != self->n_requests)
    return;
  self->saved_at = request->saved_at;
  view_clear(&self->view);
  self->view = request->view;
  request->view = (FpImportView){0};
  take_import(self, g_steal_pointer(&request->import));
}

void fp_import_dialog_read_again(FpImportDialog *self) {
  self->n_requests++;
  self->is_reading = TRUE;

  Request request = {.dialog = g_object_ref(self),
                     .number = self->n_requests,
                     .bytes = g_bytes_ref(self->bytes),
                     .path = g_strdup(self->path),
                     .options = fp_import_options_copy(self->options),
                     .base = fp_plan_ref(fp_document_plan(self->document))};
  fp_background(read_in_thread, on_read, g_memdup2(&request, sizeof request));
}

void fp_import_dialog_answered(FpImportDialog *self) {
  self->has_answers = TRUE;
  fp_import_dialog_read_again(self);
}

/* A run that ends while the preview is open changes the plan that the jobs go into. */
static void on_plan_changed(FpImportDialog *self) {
  if (!self->has_closed && is_on_show(self))
    fp_import_dialog_read_again(self);
}

/* The widget. */

static void unrealize(GtkWidget *widget) {
  FP_IMPORT_DIALOG(widget)->has_closed = TRUE;
  GTK_WIDGET_CLASS(fp_import_dialog_parent_class)->unrealize(widget);
}

static void finalize(GObject *object) {
  FpImportDialog *self = FP_IMPORT_DIALOG(object);
  g_object_unref(self->document);
  g_bytes_unref(self->bytes);
  fp_import_options_free(self->options);
  g_clear_pointer(&self->import, fp_import_free);
  g_hash_table_unref(self->bad_places);
  g_hash_table_unref(self->asked);
  g_clear_error(&self->bad_time);
  view_clear(&self->view);
  g_free(self->path);
  G_OBJECT_CLASS(fp_import_dialog_parent_class)->finalize(object);
}

static void bind_choosers(GtkWidgetClass *widget_class) {
  static const char *const ids[FP_N_CHOOSERS] = {
      [FP_CHOOSE_SHEET] = "sheet",       [FP_CHOOSE_LAYOUT] = "layout",
      [FP_CHOOSE_HEADER] = "header",     [FP_CHOOSE_UNIT] = "unit",
      [FP_CHOOSE_DECIMAL] = "decimal",   [FP_CHOOSE_DATES] = "dates",
      [FP_CHOOSE_ENCODING] = "encoding",
  };
  for (int i = 0; i < FP_N_CHOOSERS; i++) {
    gssize offset = G_STRUCT_OFFSET(FpImportDialog, choosers) + i * (gssize)sizeof(GtkDropDown *);
    gtk_widget_class_bind_template_child_full(widget_class, ids[i], FALSE, offset);
  }
}

static void fp_import_dialog_class_init(FpImportDialogClass *klass) {
  GtkWidgetClass *widget_class = GTK_WIDGET_CLASS(klass);
  G_OBJECT_CLASS(klass)->finalize = finalize;
  widget_class->unrealize = unrealize;

  gtk_widget_class_set_template_from_resource(widget_class, FP_UI("import-dialog"));
  bind_choosers(widget_class);
  gtk_widget_class_bind_template_child(widget_class, FpImportDialog, skip);
  gtk_widget_class_bind_template_child(widget_class, FpImportDialog, all_notes);
  gtk_widget_class_bind_template_child(widget_class, FpImportDialog, table);
  gtk_widget_class_bind_template_child(widget_class, FpImportDialog, summary);
  gtk_widget_class_bind_template_child(widget_class, FpImportDialog, notes);
  gtk_widget_class_bind_template_child(widget_class, FpImportDialog, questions);
  gtk_widget_class_bind_template_child(widget_class, FpImportDialog, questions_area);
  gtk_widget_class_bind_template_child(widget_class, FpImportDialog, choose_routes);
  gtk_widget_class_bind_template_child(widget_class, FpImportDialog, routes_sheet);

  gtk_widget_class_bind_template_child(widget_class, FpImportDialog, roles);
  gtk_widget_class_bind_template_child(widget_class, FpImportDialog, header_row);
  gtk_widget_class_bind_template_child(widget_class, FpImportDialog, more);
  gtk_widget_class_bind_template_child(widget_class, FpImportDialog, advice);
  gtk_widget_class_bind_template_child(widget_class, FpImportDialog, mapping_buttons);
  gtk_widget_class_bind_template_child(widget_class, FpImportDialog, outcome);
  gtk_widget_class_bind_template_child(widget_class, FpImportDialog, orders_area);
  gtk_widget_class_bind_template_child(widget_class, FpImportDialog, orders);
  gtk_widget_class_bind_template_child(widget_class, FpImportDialog, hours_area);
  gtk_widget_class_bind_template_child(widget_class, FpImportDialog, hours);

  gtk_widget_class_bind_template_child(widget_class, FpImportDialog, modes);
  gtk_widget_class_bind_template_child(widget_class, FpImportDialog, replace);
  gtk_widget_class_bind_template_child(widget_class, FpImportDialog, append);
  gtk_widget_class_bind_template_child(widget_class, FpImportDialog, update);
  gtk_widget_class_bind_template_child(widget_class, FpImportDialog, update_preview);
  gtk_widget_class_bind_template_child(widget_class, FpImportDialog, differences);
  gtk_widget_class_bind_template_child(widget_class, FpImportDialog, past);
  gtk_widget_class_bind_template_child(widget_class, FpImportDialog, as_planned);
  gtk_widget_class_bind_template_child(widget_class, FpImportDialog, until);
  gtk_widget_class_bind_template_child(widget_class, FpImportDialog, stands_at);

  gtk_widget_class_install_action(widget_class, "import.accept", NULL, on_accept);
  gtk_widget_class_install_action(widget_class, "import.choose-routes", NULL,
                                  fp_import_routes_choose_file);
  gtk_widget_class_install_action(widget_class, "import.routes-sheet", NULL,
                                  fp_import_routes_take_sheet);
  gtk_widget_class_install_action(widget_class, "import.role", "s", fp_import_table_set_role);
  gtk_widget_class_install_action(widget_class, "import.open-mapping", NULL,
                                  fp_import_mapping_open);
  gtk_widget_class_install_action(widget_class, "import.save-mapping", NULL,
                                  fp_import_mapping_save);
  gtk_widget_class_install_action(widget_class, "import.forget-mapping", NULL,
                                  fp_import_mapping_forget);
  gtk_widget_class_add_binding_action(widget_class, GDK_KEY_Escape, 0, "window.close", NULL);
}

static void fp_import_dialog_init(FpImportDialog *self) {
  self->bad_places = g_hash_table_new(NULL, NULL);
  self->asked = g_hash_table_new_full(g_str_hash, g_str_equal, g_free, NULL);
  gtk_widget_init_template(GTK_WIDGET(self));
  fp_import_roles_attach(self);
  fp_name_controls(GTK_WIDGET(self));
  fp_import_outcome_attach(self);
  fp_import_choosers_attach(self);
  g_signal_connect_swapped(self->all_notes, "toggled", G_CALLBACK(fp_import_summary_refresh), self);
  g_signal_connect_swapped(self->more, "notify::expanded", G_CALLBACK(fp_import_questions_refresh),
                           self);
  fp_cell_view_set_model(self->table, &fp_import_table_model, self);
}

void fp_import_dialog_show(GtkWindow *parent, FpDocument *document, GBytes *bytes, const char *path,
                           FpImportKind kind, gboolean unasked) {
  g_autofree char *name = path ? g_filename_display_basename(path) : g_strdup(_("Copied cells"));
  FpImportDialog *self =
      g_object_new(FP_TYPE_IMPORT_DIALOG, "transient-for", parent, "title", name, NULL);
  self->document = g_object_ref(document);
  self->bytes = g_bytes_ref(bytes);
  self->path = g_strdup(path);
  self->unasked = unasked;
  self->options = fp_import_options_new(kind);
  self->options->default_start = fp_default_start();
  self->options->keeps_if_in_doubt = TRUE;

  fp_import_mapping_recall(self);
  fp_import_merge_attach(self);
  g_signal_connect_object(document, "changed", G_CALLBACK(on_plan_changed), self,
                          G_CONNECT_SWAPPED);
  fp_import_dialog_read_again(self);
}
