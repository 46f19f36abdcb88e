#include "fp-optimizer.h"

#include "fp-replan-captions.h"

#include <glib/gi18n.h>

typedef enum {
  TASK_OPTIMIZE,
  TASK_COMPARE,
  TASK_TRADE_OFF
} Task;

typedef struct {
  FpSolveOptions options;
  FpObjective objective;
} Step;

struct _FpOptimizer {
  GObject parent_instance;
  FpDocument *document;
  FpSolveOptions options;
  gboolean is_steady;

  Task task;
  FpPlan *plan; /* as it was when the task began; NULL when idle */
  GArray *steps;
  guint step;
  GArray *runs; /* indices of this task's runs in the document */
  GCancellable *cancellable;
  gboolean outdated, abandoned;
  gint64 started;
  double bound;
  guint ticker;
};

G_DEFINE_FINAL_TYPE(FpOptimizer, fp_optimizer, G_TYPE_OBJECT)

static void start_step(FpOptimizer *self);

static const FpRun *run_at(FpOptimizer *self, guint index) {
  return self->document->runs->pdata[g_array_index(self->runs, int, index)];
}

static const FpRun *best_run(FpOptimizer *self) {
  const FpRun *best = run_at(self, 0);
  for (guint i = 1; i < self->runs->len; i++) {
    const FpRun *run = run_at(self, i);
    if (run->result->value < best->result->value ||
        (run->result->value == best->result->value && run->totals.makespan < best->totals.makespan))
      best = run;
  }
  return best;
}

static void conclude_trade_off(FpOptimizer *self) {
  const FpRun *soonest = run_at(self, 0), *timeliest = run_at(self, self->runs->len - 1);
  if (soonest->totals.makespan < timeliest->totals.makespan &&
      soonest->totals.tardiness > timeliest->totals.tardiness) {
    g_signal_emit_by_name(self, "trade-off", g_array_index(self->runs, int, 0),
                          g_array_index(self->runs, int, 1));
    return;
  }
  fp_document_restore(self->document, (soonest->totals.tardiness > timeliest->totals.tardiness ||
                                               timeliest->totals.makespan < soonest->totals.makespan
                                           ? timeliest
                                           : soonest)
                                          ->result->plan);
  if (self->runs->len == 2)
    fp_document_say(self->document, _("One order is best for both the finish time and lateness."),
                    NULL, NULL);
}

static void say_changes(FpDocument *document) {
  const FpBaseline *baseline = &fp_document_plan(document)->baseline;
  g_autoptr(GArray) changes = fp_baseline_list_changes(baseline, document->schedule);
  g_autofree char *text = fp_describe_changes(document->schedule, baseline, changes);
  fp_document_say(document, text, _("Changes"), "win.show::changes");
}

static void conclude(FpOptimizer *self) {
  FpDocument *document = self->document;
  if (self->outdated) {
    fp_document_say(document,
                    _("The plan was changed, so the search stopped. What it found is under Runs."),
                    _("Runs"), "win.show::runs");
  } else if (self->task == TASK_TRADE_OFF) {
    conclude_trade_off(self);
  } else {
    const FpRun *best = best_run(self);
    fp_document_apply(document, best->result->plan, NULL);
    gboolean one_sided =
        best->result->plan->objective == FP_OBJECTIVE_TARDINESS
            ? best->totals.makespan > fp_schedule_entered(document->schedule)->makespan
            : best->totals.late_jobs > 0;
    if (best->result->plan->baseline.jobs)
      say_changes(document);
    else if (self->task == TASK_OPTIMIZE && one_sided)
      fp_document_say(document, _("Finish time and lateness may pull apart here."), _("See Both"),
                      "win.trade-off");
  }
}

static void end_task(FpOptimizer *self) {
  g_clear_pointer(&self->plan, fp_plan_unref);
  g_clear_handle_id(&self->ticker, g_source_remove);
  g_clear_object(&self->cancellable);
  if (self->abandoned)
    return;
  fp_document_preview(self->document, NULL);
  if (self->runs->len > 0)
    conclude(self);
  g_signal_emit_by_name(self, "state");
}

static void on_progress(FpResult *best, gpointer data) {
  g_autoptr(FpResult) result = best;
  FpOptimizer *self = data;
  self->bound = result->lower_bound;
  if (!self->outdated && !self->abandoned)
    fp_document_preview(self->document, result->plan);
}

static void on_solved(GObject *source, GAsyncResult *outcome, gpointer data) {
  g_autoptr(FpOptimizer) self = data;
  g_autoptr(GError) error = NULL;
  FpResult *result = fp_solve_finish(outcome, &error);
  const FpMethod *method = g_array_index(self->steps, Step, self->step).options.method;
  int run = result ? fp_document_add_run(self->document, fp_method_name(method), result) : -1;
  if (run >= 0)
    g_array_append_val(self->runs, run);
  if (error)
    fp_document_say(self->document, error->message, NULL, NULL);
  if (++self->step < self->steps->len && !g_cancellable_is_cancelled(self->cancellable))
    start_step(self);
  else
    end_task(self);
  g_application_release(g_application_get_default());
}

static void start_step(FpOptimizer *self) {
  const Step *step = &g_array_index(self->steps, Step, self->step);
  g_autoptr(FpPlan) plan = fp_plan_copy(self->plan);
  plan->objective = step->objective;
  self->started = g_get_monotonic_time();
  self->bound = -1;
  g_application_hold(g_application_get_default());
  fp_solve_async(plan, &step->options, self->cancellable, on_progress, on_solved,
                 g_object_ref(self));
  g_signal_emit_by_name(self, "state");
}

static gboolean on_tick(gpointer self) {
  g_signal_emit_by_name(self, "state");
  return G_SOURCE_CONTINUE;
}

static void start_task(FpOptimizer *self, Task task, const Step *steps, guint count) {
  if (self->plan || count == 0)
    return;
  self->task = task;
  self->plan = fp_plan_ref(fp_document_plan(self->document));
  self->step = 0;
  self->outdated = FALSE;
  self->cancellable = g_cancellable_new();
  self->ticker = g_timeout_add(500, on_tick, self);
  g_array_set_size(self->runs, 0);
  g_array_append_vals(g_array_set_size(self->steps, 0), steps, count);
  start_step(self);
}

void fp_optimizer_optimize(FpOptimizer *self) {
  Step step = {self->options, fp_document_plan(self->document)->objective};
  step.options.steady = self->is_steady;
  start_task(self, TASK_OPTIMIZE, &step, 1);
}

void fp_optimizer_compare(FpOptimizer *self, const FpMethod *const *methods, double seconds) {
  g_autoptr(GArray) steps = g_array_new(FALSE, FALSE, sizeof(Step));
  for (; *methods; methods++) {
    Step step = {.objective = fp_document_plan(self->document)->objective};
    fp_solve_options_init(&step.options, *methods);
    step.options.time_limit = seconds;
    step.options.seed = self->options.seed;
    g_array_append_val(steps, step);
  }
  start_task(self, TASK_COMPARE, (const Step *)steps->data, steps->len);
}

void fp_optimizer_find_trade_off(FpOptimizer *self) {
  Step steps[] = {{.objective = FP_OBJECTIVE_MAKESPAN}, {.objective = FP_OBJECTIVE_TARDINESS}};
  for (gsize i = 0; i < G_N_ELEMENTS(steps); i++) {
    fp_solve_options_init(&steps[i].options, NULL);
    steps[i].options.time_limit = self->options.time_limit;
  }
  start_task(self, TASK_TRADE_OFF, steps, G_N_ELEMENTS(steps));
}

void fp_optimizer_stop(FpOptimizer *self) {
  g_cancellable_cancel(self->cancellable);
}

void fp_optimizer_abandon(FpOptimizer *self) {
  self->abandoned = TRUE;
  fp_optimizer_stop(self);
}

static void on_plan_changed(FpOptimizer *self) {
  if (!self->plan)
    return;
  self->outdated = TRUE;
  /* A document that began anew has lost this task's runs. */
  if (self->document->runs->len == 0)
    g_array_set_size(self->runs, 0);
  fp_optimizer_stop(self);
}

FpSolveOptions *fp_optimizer_get_options(FpOptimizer *self) {
  return &self->options;
}

void fp_optimizer_set_steady(FpOptimizer *self, gboolean is_steady) {
  self->is_steady = is_steady;
}

gboolean fp_optimizer_is_running(FpOptimizer *self) {
  return self->plan != NULL;
}

char *fp_optimizer_describe(FpOptimizer *self) {
  const char *name = fp_method_name(
      g_array_index(self->steps, Step, MIN(self->step, self->steps->len - 1)).options.method);
  int seconds = (int)((g_get_monotonic_time() - self->started) / G_USEC_PER_SEC);
  if (self->steps->len > 1)
    return g_strdup_printf(_("%s, %u of %u: %d s"), name, MIN(self->step + 1, self->steps->len),
                           self->steps->len, seconds);
  return g_strdup_printf(_("Searching for %d s"), seconds);
}

double fp_optimizer_get_bound(FpOptimizer *self) {
  return self->plan && !self->outdated ? self->bound : -1;
}

static void finalize(GObject *object) {
  FpOptimizer *self = FP_OPTIMIZER(object);
  g_object_unref(self->document);
  g_array_unref(self->steps);
  g_array_unref(self->runs);
  G_OBJECT_CLASS(fp_optimizer_parent_class)->finalize(object);
}

static void fp_optimizer_class_init(FpOptimizerClass *klass) {
  G_OBJECT_CLASS(klass)->finalize = finalize;
  g_signal_new("state", FP_TYPE_OPTIMIZER, G_SIGNAL_RUN_LAST, 0, NULL, NULL, NULL, G_TYPE_NONE, 0);
  g_signal_new("trade-off", FP_TYPE_OPTIMIZER, G_SIGNAL_RUN_LAST, 0, NULL, NULL, NULL, G_TYPE_NONE,
               2, G_TYPE_INT, G_TYPE_INT);
}

static void fp_optimizer_init(FpOptimizer *self) {
  fp_solve_options_init(&self->options, NULL);
  self->is_steady = TRUE;
  self->steps = g_array_new(FALSE, FALSE, sizeof(Step));
  self->runs = g_array_new(FALSE, FALSE, sizeof(int));
}

FpOptimizer *fp_optimizer_new(FpDocument *document) {
  FpOptimizer *self = g_object_new(FP_TYPE_OPTIMIZER, NULL);
  self->document = g_object_ref(document);
  g_signal_connect_object(document, "changed", G_CALLBACK(on_plan_changed), self,
                          G_CONNECT_SWAPPED);
  return self;
}
