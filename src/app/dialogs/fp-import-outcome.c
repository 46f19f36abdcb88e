/* What comes of the planner's answers: the list's first orders with their routes, and the open
 * hours at each machine. A wrong answer shows in these at once. */
#include "fp-import-dialog.h"

#include "fp-format.h"
#include "fp-local-date.h"

#include <glib/gi18n.h>

#define MOST_ORDERS 100
#define MOST_STEPS 12
/* Among fp_bar_colours. */
#define HUE_GREEN 2

/* The orders. */

enum {
  COLUMN_ORDER,
  COLUMN_QUANTITY,
  COLUMN_DUE,
  COLUMN_ROUTE,
  N_COLUMNS
};

static const FpPlan *listed_by(const FpImportDialog *self) {
  return self->import && self->import->plan ? self->import->listed : NULL;
}

static gboolean lists_parts(const FpImportDialog *self) {
  return self->options && self->options->kind == FP_IMPORT_ROUTES;
}

static void size_of_orders(gpointer data, int *rows, int *columns) {
  const FpPlan *listed = listed_by(data);
  *rows = listed ? MIN(fp_plan_n_jobs(listed), MOST_ORDERS) : 0;
  *columns = lists_parts(data) ? 2 : N_COLUMNS;
}

/* "Saw 20 min → Mill A / Mill B 1 h 30 min". A part's route is shown for one piece. */
static char *describe_route(const FpPlan *plan, const FpRoute *route, double quantity) {
  GString *text = g_string_new(NULL);
  for (int step = 0; step < MIN(fp_route_n_steps(route), MOST_STEPS); step++) {
    const FpAlternative *first = fp_route_alternatives(route, step);
    int n_others = fp_route_step(route, step)->n_alternatives - 1;
    g_autofree char *work = fp_format_duration(fp_alternative_work(first, quantity));
    g_string_append_printf(text, "%s%s", step > 0 ? "  →  " : "",
                           fp_plan_stage(plan, first->stage)->name);
    if (n_others > 0)
      g_string_append_printf(text, " +%d", n_others);
    g_string_append_printf(text, " (%s)", work);
  }
  if (fp_route_n_steps(route) > MOST_STEPS)
    g_string_append(text, "  →  …");
  return g_string_free(text, FALSE);
}

static char *route_of(const FpImportDialog *self, const FpJob *job, FpCellLook *look) {
  const FpPlan *plan = self->import->plan;
  const FpRoute *of_part = fp_plan_part_route(plan, job->part);
  if (fp_route_n_steps(job->route) > 0)
    return describe_route(listed_by(self), job->route, lists_parts(self) ? 1 : job->quantity);
  if (of_part)
    return describe_route(plan, of_part, job->quantity);

  look->alert = TRUE;
  return g_strdup(_("No route"));
}

static char *text_of_order(gpointer data, int row, int index, FpCellLook *look) {
  static const char *const headings[] = {N_("Order"), N_("Quantity"), N_("Due"), N_("Route")};
  const FpImportDialog *self = data;
  int column = lists_parts(self) && index > 0 ? COLUMN_ROUTE : index;
  look->right = column == COLUMN_QUANTITY;
  if (row < 0)
    return g_strdup(lists_parts(self) && column == COLUMN_ORDER ? _("Part") : _(headings[column]));

  const FpJob *job = fp_plan_job(listed_by(self), row);
  switch (column) {
  case COLUMN_ORDER:
    return g_strdup(job->name);
  case COLUMN_QUANTITY:
    return job->quantity > 0 ? g_strdup_printf("%.10g", job->quantity) : NULL;
  case COLUMN_DUE:
    return job->due.kind ? fp_format_local_moment(job->due, listed_by(self)->unit) : NULL;
  default:
    return route_of(self, job, look);
  }
}

/* The hours. */

static void hours_clear(gpointer data) {
  g_free(((FpMachineHours *)data)->name);
}

static int compare_work(gconstpointer first, gconstpointer second) {
  const FpMachineHours *a = first, *b = second;
  return (a->work < b->work) - (a->work > b->work);
}

void fp_import_outcome_sum_hours(FpImportView *view, const FpImport *import) {
  view->hours = g_array_new(FALSE, FALSE, sizeof(FpMachineHours));
  g_array_set_clear_func(view->hours, hours_clear);
  if (!import->plan || !import->listed || import->options->kind != FP_IMPORT_JOBS)
    return;

  /* Timing shares the plan, and the dialog has yet to change its own. */
  g_autoptr(FpPlan) plan = fp_plan_copy(import->plan);
  g_autoptr(FpSchedule) schedule = fp_schedule_new(plan, NULL);
  g_autofree FpTime *work = g_new0(FpTime, fp_plan_n_stages(plan) + 1);
  for (int i = 0; schedule && i < schedule->shop->n_operations; i++)
    work[schedule->operations[i].stage] +=
        fp_schedule_work_left(schedule, &schedule->operations[i]);

  for (int stage = 0; stage < fp_plan_n_stages(plan); stage++) {
    if (work[stage] == 0)
      continue;
    FpMachineHours hours = {g_strdup(fp_plan_stage(plan, stage)->name), work[stage]};
    g_array_append_val(view->hours, hours);
  }
  g_array_sort(view->hours, compare_work);
}

static void size_of_hours(gpointer data, int *rows, int *columns) {
  const FpImportDialog *self = data;
  *rows = self->view.hours ? (int)self->view.hours->len : 0;
  *columns = 2;
}

static char *text_of_hours(gpointer data, int row, int column, FpCellLook *look) {
  const FpImportDialog *self = data;
  look->right = column > 0;
  if (row < 0)
    return g_strdup(column == 0 ? _("Machine") : _("Open work (h)"));

  const FpMachineHours *all = &g_array_index(self->view.hours, FpMachineHours, 0);
  if (column == 0)
    return g_strdup(all[row].name);
  look->share = (double)all[row].work / (double)all[0].work;
  look->colour = fp_bar_colours[HUE_GREEN];
  return g_strdup_printf("%.1f", fp_time_in_unit(all[row].work, FP_UNIT_HOURS));
}

/* Both. */

void fp_import_outcome_attach(FpImportDialog *self) {
  static const FpCellModel of_orders = {.size = size_of_orders, .text = text_of_order};
  static const FpCellModel of_hours = {.size = size_of_hours, .text = text_of_hours};
  fp_cell_view_set_model(self->orders, &of_orders, self);
  fp_cell_view_set_model(self->hours, &of_hours, self);
}

/* An update shows what it changes instead. */
void fp_import_outcome_refresh(FpImportDialog *self) {
  const FpImport *import = self->import;
  gboolean has_changes = import->plan && import->differences && import->differences->len > 0;
  gboolean shows_orders = listed_by(self) && !has_changes;
  gtk_widget_set_visible(self->orders_area, shows_orders);
  gtk_widget_set_visible(self->update_preview, has_changes);
  gtk_widget_set_visible(self->hours_area, self->view.hours->len > 0);
  gtk_widget_set_visible(self->outcome, shows_orders || has_changes);
  fp_cell_view_refresh(self->orders);
  fp_cell_view_refresh(self->hours);
}
