/* The plan keeps the mapping of its lists. Beyond that, the preview remembers a confirmed mapping
 * for other plans, saves one to be shared, and reads by one that was. */
#include "fp-import-dialog.h"

#include "fp-background.h"
#include "fp-dialogs.h"
#include "fp-file.h"
#include "fp-mapping-file.h"
#include "fp-settings.h"

#include <glib/gi18n.h>

#define RECENT_KEY "recent-mappings"

void fp_import_mapping_recall(FpImportDialog *self) {
  g_autofree char *recent = g_settings_get_string(fp_settings(), RECENT_KEY);
  if (*recent)
    self->options->recent_mappings = g_steal_pointer(&recent);
}

static gboolean has_mapping(const FpImportDialog *self) {
  const FpImport *import = self->import;
  return import->plan && !import->whole_plan && fp_import_kind_is_mapped(import->options->kind);
}

/* A table that needed no answer needs no memory, unless that is to take the place of an earlier
 * one. */
void fp_import_mapping_remember(const FpImportDialog *self) {
  if (!has_mapping(self) || (!self->has_answers && fp_count_unsure(self->import->messages) == 0))
    return;
  g_autofree char *recent =
      fp_mappings_add(self->options->recent_mappings, self->import->grid->mapping);
  g_settings_set_string(fp_settings(), RECENT_KEY, recent);
}

void fp_import_mapping_refresh(FpImportDialog *self) {
  GtkWidget *dialog = GTK_WIDGET(self);
  gtk_widget_set_visible(self->mapping_buttons, fp_import_kind_is_mapped(self->options->kind) &&
                                                    !self->import->whole_plan);
  gtk_widget_action_set_enabled(dialog, "import.save-mapping", has_mapping(self));
  gtk_widget_action_set_enabled(dialog, "import.forget-mapping",
                                self->import->is_as_before || self->has_answers);
}

static void forget_answers(FpImportOptions *options) {
  fp_mapping_free(options->said);
  fp_mapping_free(options->said_of_routes);
  options->said = fp_mapping_new(options->kind);
  options->said_of_routes = fp_mapping_new(FP_IMPORT_ROUTES);
  g_clear_pointer(&options->saved_mappings, g_free);
}

void fp_import_mapping_forget(GtkWidget *dialog, const char *action, GVariant *parameter) {
  FpImportDialog *self = FP_IMPORT_DIALOG(dialog);
  forget_answers(self->options);
  self->options->starts_afresh = TRUE;
  fp_import_dialog_answered(self);
}

/* Files. */

typedef struct {
  FpImportDialog *dialog;
  char *path, *text;
} MappingFile;

static MappingFile *mapping_file_new(GtkWindow *dialog, const char *path, const char *text) {
  MappingFile file = {g_object_ref(FP_IMPORT_DIALOG(dialog)), g_strdup(path), g_strdup(text)};
  return g_memdup2(&file, sizeof file);
}

static void mapping_file_free(MappingFile *file) {
  g_object_unref(file->dialog);
  g_free(file->path);
  g_free(file->text);
  g_free(file);
}

G_DEFINE_AUTOPTR_CLEANUP_FUNC(MappingFile, mapping_file_free)

static void read_file(gpointer data, GError **error) {
  MappingFile *file = data;
  g_autoptr(GBytes) bytes = fp_file_read(file->path, error);
  file->text = bytes ? fp_mappings_check(bytes, error) : NULL;
}

static void on_read(gpointer data, const GError *error) {
  g_autoptr(MappingFile) file = data;
  FpImportDialog *self = file->dialog;
  if (self->has_closed)
    return;
  if (error) {
    fp_dialog_tell(GTK_WINDOW(self), _("The mapping cannot be used"), error->message);
    return;
  }

  forget_answers(self->options);
  self->options->saved_mappings = g_steal_pointer(&file->text);
  fp_import_dialog_answered(self);
}

static void on_chosen_to_open(GtkWindow *dialog, const char *path, gpointer unused) {
  if (path)
    fp_background(read_file, on_read, mapping_file_new(dialog, path, NULL));
}

void fp_import_mapping_open(GtkWidget *dialog, const char *action, GVariant *parameter) {
  fp_dialog_open_file(GTK_WINDOW(dialog), _("Use a Mapping"), on_chosen_to_open, NULL);
}

static void write_file(gpointer data, GError **error) {
  const MappingFile *file = data;
  g_autoptr(GBytes) bytes = g_bytes_new(file->text, strlen(file->text));
  fp_file_write(file->path, bytes, error);
}

static void on_written(gpointer data, const GError *error) {
  g_autoptr(MappingFile) file = data;
  FpImportDialog *self = file->dialog;
  if (error)
    fp_dialog_tell(self->has_closed ? NULL : GTK_WINDOW(self), _("The mapping was not saved"),
                   error->message);
}

static void on_chosen_to_save(GtkWindow *dialog, const char *path, gpointer unused) {
  const FpImportDialog *self = FP_IMPORT_DIALOG(dialog);
  if (path && has_mapping(self))
    fp_background(write_file, on_written,
                  mapping_file_new(dialog, path, self->import->plan->lists.mappings));
}

void fp_import_mapping_save(GtkWidget *dialog, const char *action, GVariant *parameter) {
  const FpImportDialog *self = FP_IMPORT_DIALOG(dialog);
  g_autofree char *stem = self->path ? fp_file_title(self->path) : g_strdup(_("Copied cells"));
  fp_dialog_save_file(GTK_WINDOW(dialog), stem, "mapping", on_chosen_to_save, NULL);
}
