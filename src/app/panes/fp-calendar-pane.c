/* When the line works, and how much of the plan is frozen. */
#include "fp-panes.h"

#include "fp-edit.h"
#include "fp-format.h"
#include "fp-freeze.h"
#include "fp-parse.h"

struct _FpCalendarPane {
  FpPane parent_instance;
  GtkEditable *start, *zone, *freeze;
  GtkWidget *unfreeze;
  FpCellView *shifts, *holidays, *downtime;
};

G_DEFINE_FINAL_TYPE(FpCalendarPane, fp_calendar_pane, FP_TYPE_PANE)

static char *stored_text(FpCalendarPane *self, GtkEditable *entry) {
  const FpPlan *plan = fp_pane_plan(self);
  if (entry == self->zone)
    return g_strdup(plan->calendar.zone ? plan->calendar.zone : "");
  return fp_format_moment(entry == self->start ? plan->calendar.start : plan->freeze.moment,
                          plan->unit);
}

static void refresh(FpPane *pane) {
  FpCalendarPane *self = FP_CALENDAR_PANE(pane);
  GtkEditable *entries[] = {self->start, self->zone, self->freeze};
  for (gsize i = 0; i < G_N_ELEMENTS(entries); i++) {
    g_autofree char *text = stored_text(self, entries[i]);
    if (!g_str_equal(text, gtk_editable_get_text(entries[i])))
      gtk_editable_set_text(entries[i], text);
    gtk_widget_remove_css_class(GTK_WIDGET(entries[i]), "error");
  }
  gtk_widget_set_sensitive(self->unfreeze, fp_pane_plan(self)->freeze.operations != NULL);
  fp_cell_view_refresh(self->shifts);
  fp_cell_view_refresh(self->holidays);
  fp_cell_view_refresh(self->downtime);
}

static void on_entry_done(FpCalendarPane *self, GtkEditable *entry) {
  g_autofree char *text = g_strstrip(g_strdup(gtk_editable_get_text(entry)));
  g_autofree char *stored = stored_text(self, entry);
  g_autoptr(GError) error = NULL;
  FpMoment moment;
  gtk_widget_remove_css_class(GTK_WIDGET(entry), "error");
  if (fp_pane_is_refreshing(self) || g_str_equal(text, stored))
    return;
  FpPlan *plan = fp_pane_draft(self);
  if (entry == self->start)
    fp_calendar_set_start(&plan->calendar, text, &error);
  else if (entry == self->zone)
    fp_calendar_set_zone(&plan->calendar, text, &error);
  else if (!*text)
    fp_plan_unfreeze(plan);
  else if (fp_parse_moment(text, plan->unit, &moment, &error))
    fp_plan_freeze(plan, moment, &error);
  if (!fp_document_finish_edit(fp_pane_document(self), error))
    gtk_widget_add_css_class(GTK_WIDGET(entry), "error");
}

/* Going to another program is not leaving the field. */
static void on_entry_left(FpCalendarPane *self, GtkEventController *controller) {
  GtkRoot *window = gtk_widget_get_root(GTK_WIDGET(self));
  if (window && gtk_widget_get_mapped(GTK_WIDGET(self)) && gtk_window_is_active(GTK_WINDOW(window)))
    on_entry_done(self, GTK_EDITABLE(gtk_event_controller_get_widget(controller)));
}

static void on_pattern(GtkWidget *widget, const char *action, GVariant *parameter) {
  FpCalendar *calendar = &fp_pane_draft(widget)->calendar;
  g_array_set_size(calendar->shifts, 0);
  if (*g_variant_get_string(parameter, NULL))
    fp_calendar_add_shifts(calendar, g_variant_get_string(parameter, NULL), NULL);
  fp_document_finish_edit(fp_pane_document(widget), NULL);
}

static void attach(FpPane *pane) {
  FpCalendarPane *self = FP_CALENDAR_PANE(pane);
  GtkEditable *entries[] = {self->start, self->zone, self->freeze};
  g_autoptr(GTimeZone) local = g_time_zone_new_local();
  g_object_set(self->zone, "placeholder-text", g_time_zone_get_identifier(local), NULL);
  for (gsize i = 0; i < G_N_ELEMENTS(entries); i++) {
    GtkEventController *focus = gtk_event_controller_focus_new();
    g_signal_connect_swapped(entries[i], "activate", G_CALLBACK(on_entry_done), self);
    g_signal_connect_swapped(focus, "leave", G_CALLBACK(on_entry_left), self);
    gtk_widget_add_controller(GTK_WIDGET(entries[i]), focus);
  }
  fp_pane_attach_table(self, self->shifts, &fp_shifts_model);
  fp_pane_attach_table(self, self->holidays, &fp_holidays_model);
  fp_pane_attach_table(self, self->downtime, &fp_downtime_model);
}

static void fp_calendar_pane_class_init(FpCalendarPaneClass *klass) {
  GtkWidgetClass *widget_class = GTK_WIDGET_CLASS(klass);
  FP_PANE_CLASS(klass)->attach = attach;
  FP_PANE_CLASS(klass)->refresh = refresh;
  gtk_widget_class_set_template_from_resource(widget_class, FP_UI("calendar-pane"));
  gtk_widget_class_bind_template_child(widget_class, FpCalendarPane, start);
  gtk_widget_class_bind_template_child(widget_class, FpCalendarPane, zone);
  gtk_widget_class_bind_template_child(widget_class, FpCalendarPane, freeze);
  gtk_widget_class_bind_template_child(widget_class, FpCalendarPane, unfreeze);
  gtk_widget_class_bind_template_child(widget_class, FpCalendarPane, shifts);
  gtk_widget_class_bind_template_child(widget_class, FpCalendarPane, holidays);
  gtk_widget_class_bind_template_child(widget_class, FpCalendarPane, downtime);
  gtk_widget_class_install_action(widget_class, "calendar.pattern", "s", on_pattern);
}

static void fp_calendar_pane_init(FpCalendarPane *self) {
  gtk_widget_init_template(GTK_WIDGET(self));
}
