/* Where the time goes: each machine's shares, the bottleneck, and what an operation waited for. */
#include "fp-panes.h"

#include "fp-captions.h"
#include "fp-plots.h"

struct _FpExplainPane {
  FpPane parent_instance;
  FpCellView *table;
  GtkLabel *bottleneck, *operation;
  GArray *loads;                 /* FpLoad, by machine */
  int bottleneck_stage, busiest; /* the one on a line, the other in a shop; else -1 */
};

G_DEFINE_FINAL_TYPE(FpExplainPane, fp_explain_pane, FP_TYPE_PANE)

static void size(gpointer data, int *rows, int *columns) {
  *rows = (int)FP_EXPLAIN_PANE(data)->loads->len;
  *columns = 6;
}

static char *text(gpointer data, int row, int column, FpCellLook *look) {
  static const char *const headings[] = {N_("Machine"), N_("Busy"),     N_("Changeover"),
                                         N_("Blocked"), N_("Downtime"), N_("Idle")};
  FpExplainPane *self = data;
  const FpSchedule *schedule = fp_pane_document(self)->schedule;
  look->right = column > 0;
  if (row < 0)
    return g_strdup(_(headings[column]));
  look->bold =
      row == self->busiest || schedule->shop->machines[row].stage == self->bottleneck_stage;
  if (column == 0)
    return g_strdup(schedule->lanes[row].name);
  const FpLoad *load = &g_array_index(self->loads, FpLoad, row);
  FpTime parts[] = {load->busy, load->changeover, load->blocked, load->down, load->idle};
  look->share = (double)parts[column - 1] / (double)MAX(load->whole, 1);
  look->colour = column < 5 ? fp_load_colours[column - 1] : fp_bar_colours[FP_HUE_NONE];
  look->dim = parts[column - 1] == 0;
  return g_strdup_printf("%.0f %%", 100 * look->share);
}

static char *describe_bottleneck(const FpExplainPane *self, const FpSchedule *schedule) {
  if (self->busiest >= 0)
    return g_strdup_printf(_("“%s” is the bottleneck: no machine is busier."),
                           schedule->lanes[self->busiest].name);
  if (self->bottleneck_stage >= 0)
    return g_strdup_printf(_("“%s” is the bottleneck: it has the most work for each machine."),
                           fp_plan_stage(schedule->plan, self->bottleneck_stage)->name);
  return NULL;
}

static void refresh(FpPane *pane) {
  FpExplainPane *self = FP_EXPLAIN_PANE(pane);
  const FpSchedule *schedule = fp_pane_document(self)->schedule;
  g_array_set_size(self->loads, schedule->shop->n_machines);
  for (int machine = 0; machine < schedule->shop->n_machines; machine++)
    g_array_index(self->loads, FpLoad, machine) = fp_analysis_load(schedule, machine);

  /* In a shop, the machines of a stage need not share their work. */
  gboolean has_work = schedule->totals.makespan > 0, is_line = schedule->shop->times != NULL;
  self->bottleneck_stage = has_work && is_line ? fp_analysis_bottleneck(schedule) : -1;
  self->busiest = has_work && !is_line ? fp_analysis_busiest_machine(schedule) : -1;
  g_autofree char *sentence = describe_bottleneck(self, schedule);
  gtk_label_set_text(self->bottleneck, sentence ? sentence : "");
  fp_cell_view_refresh(self->table);
}

static void show_selection(FpPane *pane) {
  const FpDocument *document = fp_pane_document(pane);
  gboolean exists = document->selected_step >= 0;
  g_autofree char *sentence =
      exists
          ? fp_describe_operation(document->schedule,
                                  fp_schedule_operation(document->schedule, document->selected_job,
                                                        document->selected_step))
          : NULL;
  gtk_label_set_text(FP_EXPLAIN_PANE(pane)->operation,
                     exists ? sentence : _("Select a bar in the chart to see what it waited for."));
}

static void attach(FpPane *pane) {
  static const FpCellModel model = {.size = size, .text = text};
  fp_pane_attach_table(pane, FP_EXPLAIN_PANE(pane)->table, &model);
}

static void finalize(GObject *object) {
  g_array_unref(FP_EXPLAIN_PANE(object)->loads);
  G_OBJECT_CLASS(fp_explain_pane_parent_class)->finalize(object);
}

static void fp_explain_pane_class_init(FpExplainPaneClass *klass) {
  GtkWidgetClass *widget_class = GTK_WIDGET_CLASS(klass);
  G_OBJECT_CLASS(klass)->finalize = finalize;
  FP_PANE_CLASS(klass)->attach = attach;
  FP_PANE_CLASS(klass)->refresh = refresh;
  FP_PANE_CLASS(klass)->show_selection = show_selection;
  gtk_widget_class_set_template_from_resource(widget_class, FP_UI("explain-pane"));
  gtk_widget_class_bind_template_child(widget_class, FpExplainPane, table);
  gtk_widget_class_bind_template_child(widget_class, FpExplainPane, bottleneck);
  gtk_widget_class_bind_template_child(widget_class, FpExplainPane, operation);
}

static void fp_explain_pane_init(FpExplainPane *self) {
  self->loads = g_array_new(FALSE, FALSE, sizeof(FpLoad));
  gtk_widget_init_template(GTK_WIDGET(self));
}
