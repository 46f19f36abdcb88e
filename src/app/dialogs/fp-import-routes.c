/* A list of orders has no times; they come from routes, in another file or on another sheet. Those
 * get a preview of their own. Importing them changes the plan, so the orders are read again. */
#include "fp-import-dialog.h"

#include "fp-background.h"
#include "fp-dialogs.h"
#include "fp-file.h"

#include <glib/gi18n.h>

typedef struct {
  FpImportDialog *dialog;
  char *path;
  GBytes *bytes;
} RoutesFile;

static void read_routes_file(gpointer data, GError **error) {
  RoutesFile *file = data;
  file->bytes = fp_file_read(file->path, error);
}

static void on_routes_read(gpointer data, const GError *error) {
  g_autofree RoutesFile *file = data;
  g_autoptr(FpImportDialog) self = file->dialog;
  g_autoptr(GBytes) bytes = file->bytes;
  g_autofree char *path = file->path;
  if (self->has_closed)
    return;

  if (error)
    gtk_label_set_text(self->summary, error->message);
  else
    fp_import_dialog_show(GTK_WINDOW(self), self->document, bytes, path, FP_IMPORT_ROUTES, FALSE);
}

static void on_routes_chosen(GtkWindow *dialog, const char *path, gpointer unused) {
  if (!path)
    return;
  RoutesFile file = {.dialog = g_object_ref(FP_IMPORT_DIALOG(dialog)), .path = g_strdup(path)};
  fp_background(read_routes_file, on_routes_read, g_memdup2(&file, sizeof file));
}

void fp_import_routes_choose_file(GtkWidget *dialog, const char *action, GVariant *parameter) {
  fp_dialog_open_file(GTK_WINDOW(dialog), _("Import Routes"), on_routes_chosen, NULL);
}

void fp_import_routes_take_sheet(GtkWidget *dialog, const char *action, GVariant *parameter) {
  FpImportDialog *self = FP_IMPORT_DIALOG(dialog);
  fp_import_dialog_show(GTK_WINDOW(self), self->document, self->bytes, self->path, FP_IMPORT_ROUTES,
                        FALSE);
}

/* Any list without times may be one of orders, however its columns are headed. */
void fp_import_routes_refresh(FpImportDialog *self) {
  const FpImport *import = self->import;
  gboolean lacks_times =
      import->error && import->grid && !fp_grid_find_role(import->grid, FP_ROLE_STAGE);
  gtk_widget_set_visible(self->choose_routes, lacks_times && self->options->kind == FP_IMPORT_JOBS);
  gtk_widget_set_visible(self->routes_sheet, import->book && import->book->tables->len > 1);
}
