/* The plan's figures, and the chart below them. */
#include "fp-panes.h"

#include "fp-captions.h"
#include "fp-gantt-view.h"

struct _FpChartPane {
  FpPane parent_instance;
  FpOptimizer *optimizer;
  GtkLabel *headline, *activity;
  GtkSpinner *spinner;
  FpGanttView *gantt;
};

G_DEFINE_FINAL_TYPE(FpChartPane, fp_chart_pane, FP_TYPE_PANE)

static char *describe(FpChartPane *self) {
  const FpDocument *document = fp_pane_document(self);
  const FpSchedule *schedule = fp_document_shown(document);
  if (schedule->shop->n_jobs == 0 && fp_plan_n_parts(schedule->plan) > 0)
    return g_strdup(_("The routes are here. Now import or type the orders."));
  if (schedule->totals.makespan == 0)
    return g_strdup(_("Type jobs and their times into the table below."));
  g_autofree char *headline = fp_describe_schedule(schedule);
  if (document->move.refusal)
    return g_strdup(document->move.refusal);
  if (document->move.job >= 0 && document->move.one_operation) {
    const FpOperation *moved =
        fp_schedule_operation(schedule, document->move.job, document->move.step);
    return g_strdup_printf(_("Number %d on “%s”: %s"), moved->turn + 1,
                           schedule->lanes[moved->machine].name, headline);
  }
  if (document->move.job >= 0)
    return g_strdup_printf(_("At place %d: %s"),
                           fp_plan_position_of(schedule->plan, document->move.job) + 1, headline);
  double proved = fp_document_bound(document),
         running =
             self->optimizer && document->preview ? fp_optimizer_get_bound(self->optimizer) : -1;
  g_autofree char *bound =
      MAX(proved, running) >= 0 ? fp_describe_bound(schedule, MAX(proved, running)) : NULL;
  return g_strjoin(" · ", headline, bound, NULL);
}

static void show_figures(FpChartPane *self) {
  gboolean running = self->optimizer && fp_optimizer_is_running(self->optimizer);
  g_autofree char *text = describe(self);
  g_autofree char *activity = running ? fp_optimizer_describe(self->optimizer) : NULL;
  g_autoptr(PangoAttrList) attributes = pango_attr_list_new();
  PangoAttribute *bold = pango_attr_weight_new(PANGO_WEIGHT_BOLD);
  bold->end_index = strstr(text, " · ") ? (guint)(strstr(text, " · ") - text) : G_MAXUINT;
  pango_attr_list_insert(attributes, bold);
  gtk_label_set_text(self->headline, text);
  gtk_label_set_attributes(self->headline, attributes);
  gtk_widget_set_tooltip_text(GTK_WIDGET(self->headline), text);
  gtk_label_set_text(self->activity, running ? activity : "");
  gtk_spinner_set_spinning(self->spinner, running);
}

static void attach(FpPane *pane) {
  FpChartPane *self = FP_CHART_PANE(pane);
  fp_gantt_view_set_document(self->gantt, fp_pane_document(self), fp_job_menu());
}

static void refresh(FpPane *pane) {
  FpChartPane *self = FP_CHART_PANE(pane);
  fp_gantt_view_set_schedule(self->gantt, fp_document_shown(fp_pane_document(self)));
  show_figures(self);
}

static void show_selection(FpPane *pane) {
  fp_gantt_view_show_selection(FP_CHART_PANE(pane)->gantt);
}

void fp_chart_pane_set_optimizer(FpChartPane *self, FpOptimizer *optimizer) {
  g_set_weak_pointer(&self->optimizer, optimizer);
  g_signal_connect_object(optimizer, "state", G_CALLBACK(show_figures), self, G_CONNECT_SWAPPED);
}

void fp_chart_pane_zoom(FpChartPane *self, double factor) {
  fp_gantt_view_zoom(self->gantt, factor);
}

static void dispose(GObject *object) {
  g_clear_weak_pointer(&FP_CHART_PANE(object)->optimizer);
  G_OBJECT_CLASS(fp_chart_pane_parent_class)->dispose(object);
}

static void fp_chart_pane_class_init(FpChartPaneClass *klass) {
  GtkWidgetClass *widget_class = GTK_WIDGET_CLASS(klass);
  G_OBJECT_CLASS(klass)->dispose = dispose;
  FP_PANE_CLASS(klass)->attach = attach;
  FP_PANE_CLASS(klass)->refresh = refresh;
  FP_PANE_CLASS(klass)->show_selection = show_selection;
  FP_PANE_CLASS(klass)->follows_previews = TRUE;
  g_type_ensure(FP_TYPE_GANTT_VIEW);
  gtk_widget_class_set_template_from_resource(widget_class, FP_UI("chart-pane"));
  gtk_widget_class_bind_template_child(widget_class, FpChartPane, headline);
  gtk_widget_class_bind_template_child(widget_class, FpChartPane, activity);
  gtk_widget_class_bind_template_child(widget_class, FpChartPane, spinner);
  gtk_widget_class_bind_template_child(widget_class, FpChartPane, gantt);
}

static void fp_chart_pane_init(FpChartPane *self) {
  gtk_widget_init_template(GTK_WIDGET(self));
}
