/* Where the time goes: each machine's shares, the bottleneck, where overtime would help, and what
 * an operation waited for. */
#include "fp-panes.h"

#include "fp-background.h"
#include "fp-captions.h"
#include "fp-plots.h"
#include "fp-replan-captions.h"

struct _FpExplainPane {
  FpPane parent_instance;
  FpCellView *table;
  GtkLabel *bottleneck, *overtime, *operation;
  GtkWidget *add_overtime;
  GCancellable *trying;          /* the latest search for overtime */
  FpPlan *with_overtime;         /* what it has found, or NULL */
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

typedef struct {
  FpExplainPane *pane;
  FpPlan *plan;
  GCancellable *cancellable;
  FpOvertimeHint *hint;
} Trial;

static void try_in_thread(gpointer data, GError **error) {
  Trial *trial = data;
  trial->hint = fp_overtime_find(trial->plan, FP_OVERTIME_SECONDS, trial->cancellable, error);
}

static void show_hint(FpExplainPane *self, const FpOvertimeHint *hint) {
  g_autofree char *sentence = fp_describe_overtime(fp_pane_document(self)->schedule, hint);
  gtk_label_set_text(self->overtime, sentence);
  self->with_overtime = hint->plan ? fp_plan_ref(hint->plan) : NULL;
  gtk_widget_set_visible(self->add_overtime, hint->plan != NULL);
}

static void on_tried(gpointer data, const GError *error) {
  g_autofree Trial *trial = data;
  g_autoptr(FpExplainPane) self = trial->pane;
  g_autoptr(FpPlan) plan = trial->plan;
  g_autoptr(GCancellable) cancellable = trial->cancellable;
  g_autoptr(FpOvertimeHint) hint = trial->hint;
  if (g_cancellable_is_cancelled(cancellable) || plan != fp_pane_plan(self))
    return;
  if (hint)
    show_hint(self, hint);
  else
    gtk_label_set_text(self->overtime, error->message);
}

static void stop_trying(FpExplainPane *self) {
  g_cancellable_cancel(self->trying);
  g_clear_object(&self->trying);
  g_clear_pointer(&self->with_overtime, fp_plan_unref);
}

static void try_overtime(FpExplainPane *self) {
  const FpSchedule *schedule = fp_pane_document(self)->schedule;
  gboolean has_late_jobs = schedule->totals.late_jobs > 0;
  stop_trying(self);
  gtk_widget_set_visible(self->add_overtime, FALSE);
  gtk_widget_set_visible(GTK_WIDGET(self->overtime), has_late_jobs);
  if (!has_late_jobs)
    return;

  gtk_label_set_text(self->overtime, _("Trying where overtime would help…"));
  self->trying = g_cancellable_new();
  Trial trial = {.pane = g_object_ref(self),
                 .plan = fp_plan_ref(schedule->plan),
                 .cancellable = g_object_ref(self->trying)};
  fp_background(try_in_thread, on_tried, g_memdup2(&trial, sizeof trial));
}

static void on_add_overtime(GtkWidget *widget, const char *action, GVariant *parameter) {
  const FpPlan *found = FP_EXPLAIN_PANE(widget)->with_overtime;
  g_autoptr(FpPlan) plan = found ? fp_plan_ref(found) : NULL;
  if (plan && fp_document_apply(fp_pane_document(widget), plan, NULL))
    fp_document_say(fp_pane_document(widget), _("The overtime is in the calendar."), _("Calendar"),
                    "win.show::calendar");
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
  try_overtime(self);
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

/* A search keeps the pane alive after its window has closed. */
static void unrealize(GtkWidget *widget) {
  stop_trying(FP_EXPLAIN_PANE(widget));
  GTK_WIDGET_CLASS(fp_explain_pane_parent_class)->unrealize(widget);
}

static void finalize(GObject *object) {
  g_array_unref(FP_EXPLAIN_PANE(object)->loads);
  G_OBJECT_CLASS(fp_explain_pane_parent_class)->finalize(object);
}

static void fp_explain_pane_class_init(FpExplainPaneClass *klass) {
  GtkWidgetClass *widget_class = GTK_WIDGET_CLASS(klass);
  widget_class->unrealize = unrealize;
  G_OBJECT_CLASS(klass)->finalize = finalize;
  FP_PANE_CLASS(klass)->attach = attach;
  FP_PANE_CLASS(klass)->refresh = refresh;
  FP_PANE_CLASS(klass)->show_selection = show_selection;
  gtk_widget_class_set_template_from_resource(widget_class, FP_UI("explain-pane"));
  gtk_widget_class_bind_template_child(widget_class, FpExplainPane, table);
  gtk_widget_class_bind_template_child(widget_class, FpExplainPane, bottleneck);
  gtk_widget_class_bind_template_child(widget_class, FpExplainPane, operation);
  gtk_widget_class_bind_template_child(widget_class, FpExplainPane, overtime);
  gtk_widget_class_bind_template_child(widget_class, FpExplainPane, add_overtime);
  gtk_widget_class_install_action(widget_class, "explain.add-overtime", NULL, on_add_overtime);
}

static void fp_explain_pane_init(FpExplainPane *self) {
  self->loads = g_array_new(FALSE, FALSE, sizeof(FpLoad));
  gtk_widget_init_template(GTK_WIDGET(self));
}
