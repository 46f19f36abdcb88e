/* The document's file: saving it, and noticing when another program changes it. */
#include "fp-document.h"

#include "fp-background.h"
#include "fp-file.h"
#include "fp-plan-file.h"
#include "fp-settings.h"

#include <glib/gi18n.h>

typedef struct {
  FpDocument *document;
  FpPlan *plan; /* NULL: only look at the file */
  char *path, *expected, *stamp;
  FpSaveFunc done;
  gpointer data;
} Visit;

char *fp_file_stamp(const char *path) {
  g_autoptr(GFile) file = g_file_new_for_path(path);
  g_autoptr(GFileInfo) info = g_file_query_info(file, "etag::value,standard::size", 0, NULL, NULL);
  return info ? g_strdup_printf("%s %" G_GOFFSET_FORMAT, g_file_info_get_etag(info),
                                g_file_info_get_size(info))
              : NULL;
}

static void visit_file(gpointer data, GError **error) {
  /* Two quick saves must not overtake each other's checks. */
  static GMutex one_at_a_time;
  Visit *visit = data;
  G_GNUC_UNUSED g_autoptr(GMutexLocker) locker = g_mutex_locker_new(&one_at_a_time);
  g_autofree char *before = fp_file_stamp(visit->path);
  if (visit->expected && before && !g_str_equal(before, visit->expected)) {
    g_set_error_literal(error, G_IO_ERROR, G_IO_ERROR_WRONG_ETAG,
                        _("Another program has changed this plan’s file."));
    return;
  }
  g_autoptr(GBytes) bytes = visit->plan ? fp_plan_serialize(visit->plan) : NULL;
  if (bytes && fp_file_write(visit->path, bytes, error))
    visit->stamp = fp_file_stamp(visit->path);
}

static void on_visited(gpointer data, const GError *error) {
  g_autofree Visit *visit = data;
  g_autoptr(FpDocument) self = visit->document;
  self->n_saving -= visit->plan != NULL;
  if (visit->plan && !error) {
    fp_document_mark_saved(self, visit->plan);
    fp_document_set_file(self, visit->path, visit->stamp ? visit->stamp : "");
  } else if (!visit->plan && error && self->n_saving == 0 &&
             g_strcmp0(self->stamp, visit->expected) == 0) {
    fp_document_say(self, error->message, _("Reload"), "win.reload");
  }
  if (visit->done)
    visit->done(error, visit->data);
  g_clear_pointer(&visit->plan, fp_plan_unref);
  g_free(visit->path);
  g_free(visit->expected);
  g_free(visit->stamp);
}

static void start_visit(Visit visit) {
  g_object_ref(visit.document);
  fp_background(visit_file, on_visited, g_memdup2(&visit, sizeof visit));
}

void fp_document_save(FpDocument *self, const char *path, gboolean overwrite, FpSaveFunc done,
                      gpointer data) {
  /* While a save of our own is under way, the stamp is not yet the file's. */
  gboolean check = self->n_saving++ == 0 && !overwrite;
  start_visit((Visit){.document = self,
                      .plan = fp_plan_ref(fp_document_plan(self)),
                      .path = g_strdup(path),
                      .expected = check ? g_strdup(self->stamp) : NULL,
                      .done = done,
                      .data = data});
}

static void on_file_event(FpDocument *self, GFile *file, GFile *other, GFileMonitorEvent event) {
  if (event == G_FILE_MONITOR_EVENT_CHANGES_DONE_HINT && self->n_saving == 0 && self->path)
    start_visit(
        (Visit){.document = self, .path = g_strdup(self->path), .expected = g_strdup(self->stamp)});
}

static void watch_file(FpDocument *self) {
  g_autoptr(GFile) file = self->path ? g_file_new_for_path(self->path) : NULL;
  g_clear_object(&self->monitor);
  self->monitor = file ? g_file_monitor_file(file, G_FILE_MONITOR_NONE, NULL, NULL) : NULL;
  if (self->monitor)
    g_signal_connect_object(self->monitor, "changed", G_CALLBACK(on_file_event), self,
                            G_CONNECT_SWAPPED);
}

void fp_document_set_file(FpDocument *self, const char *path, const char *stamp) {
  char *title = g_filename_display_basename(path), *dot = strrchr(title, '.');
  if (dot && dot > title)
    *dot = '\0';
  g_free(self->title);
  self->title = title;
  if (stamp && g_strcmp0(path, self->path) != 0) {
    fp_set_text(&self->path, path);
    watch_file(self);
  }
  if (stamp) {
    fp_set_text(&self->stamp, stamp);
    fp_settings_add_recent(self->path);
  }
  g_signal_emit_by_name(self, "file-changed");
}

void fp_document_forget_other_file(FpDocument *self) {
  g_clear_pointer(&self->first_of_file, fp_plan_unref);
  g_clear_pointer(&self->other.path, g_free);
  g_clear_pointer(&self->other.title, g_free);
  g_clear_pointer(&self->other.stamp, g_free);
  g_clear_pointer(&self->other.saved, fp_plan_unref);
}

void fp_document_swap_files(FpDocument *self) {
  FpOtherFile next = self->other;
  self->other = (FpOtherFile){
      .path = self->path, .title = self->title, .stamp = self->stamp, .saved = self->saved};
  self->path = next.path;
  self->title = next.title;
  self->stamp = next.stamp;
  self->saved = next.saved;
  watch_file(self);
  g_signal_emit_by_name(self, "file-changed");
}

void fp_document_leave_file(FpDocument *self) {
  fp_document_forget_other_file(self);
  self->first_of_file = fp_plan_ref(fp_document_plan(self));
  self->other.title = g_strdup(_("New plan"));
  fp_document_swap_files(self);
}
