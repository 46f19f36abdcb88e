#include "fp-move-keys.h"

#include "fp-edit.h"

/* The place one step on from where the job is shown, past any pinned jobs. */
static int next_position(const FpPlan *plan, int job, int step) {
  g_autofree int *order = fp_plan_order_with_move(plan, job, fp_plan_position_of(plan, job) + step);
  int position = 0;
  while (order[position] != job)
    position++;
  return position;
}

static gboolean on_pressed(FpDocument *document, guint key, guint code, GdkModifierType state) {
  int step =
      (key == GDK_KEY_Down || key == GDK_KEY_Right) - (key == GDK_KEY_Up || key == GDK_KEY_Left);
  int job = document->selected_job;
  if (key == GDK_KEY_Escape && document->moving_job >= 0)
    fp_document_end_move(document, FALSE);
  else if ((state & GDK_ALT_MASK) && step != 0 && job >= 0)
    fp_document_preview_move(document, job,
                             next_position(fp_document_shown(document)->plan, job, step));
  else
    return FALSE;
  return TRUE;
}

static void on_released(FpDocument *document, guint key) {
  if (key == GDK_KEY_Alt_L || key == GDK_KEY_Alt_R)
    fp_document_end_move(document, TRUE);
}

/* Alt+Tab takes the release of Alt to another window. */
static void on_active_changed(GtkWindow *window, GParamSpec *spec, FpDocument *document) {
  if (!gtk_window_is_active(window))
    fp_document_end_move(document, FALSE);
}

void fp_move_keys_attach(GtkWidget *window, FpDocument *document) {
  GtkEventController *keys = gtk_event_controller_key_new();
  gtk_event_controller_set_propagation_phase(keys, GTK_PHASE_CAPTURE);
  g_signal_connect_swapped(keys, "key-pressed", G_CALLBACK(on_pressed), document);
  g_signal_connect_swapped(keys, "key-released", G_CALLBACK(on_released), document);
  g_signal_connect_object(window, "notify::is-active", G_CALLBACK(on_active_changed), document, 0);
  gtk_widget_add_controller(window, keys);
}
