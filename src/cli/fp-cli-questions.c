/* The commands that ask about a plan and write none: promise and overtime. */
#include "fp-cli.h"

#include "fp-format.h"
#include "fp-json.h"
#include "fp-promise.h"
#include "fp-replan-captions.h"

static int find_job_in_question(const FpCommand *command, const FpPlan *plan, GError **error) {
  if (command->flags.job) {
    int job = fp_plan_find_job(plan, command->flags.job);
    if (job < 0)
      g_set_error(error, FP_PLAN_ERROR, FP_PLAN_ERROR_INVALID, _("There is no job “%s”."),
                  command->flags.job);
    return job;
  }

  int found = -1, n_added = 0;
  for (int job = 0; job < fp_plan_n_jobs(plan); job++)
    if (fp_plan_job(plan, job)->id >= command->first_added_id) {
      found = job;
      n_added++;
    }
  if (n_added == 1)
    return found;
  g_set_error_literal(error, G_OPTION_ERROR, G_OPTION_ERROR_FAILED,
                      _("Name the job with --job, or add a single one with --add."));
  return -1;
}

static void put_option(GString *json, const char *key, const FpPromiseOption *option) {
  const FpSchedule *schedule = option->schedule;
  g_string_append_printf(json, ",\n \"%s\": %s", key, schedule ? "" : "null");
  if (!schedule)
    return;

  fp_json_put_instant(json, "{", "finish", schedule, option->finish);
  g_string_append(json, ", \"delays\": [");
  for (guint i = 0; i < option->delays->len; i++) {
    const FpDelay *delay = &g_array_index(option->delays, FpDelay, i);
    fp_json_put_string(json, i ? ",\n  {" : "\n  {", "job",
                       fp_plan_job(schedule->plan, delay->job)->name);
    fp_json_put_instant(json, ", ", "was", schedule, delay->was);
    fp_json_put_instant(json, ", ", "is", schedule, delay->is);
    g_string_append_printf(json, ", \"turns_late\": %s}", delay->turns_late ? "true" : "false");
  }
  g_string_append(json, "]}");
}

static void append_promise(GString *text, const FpPromise *promise) {
  const FpPromiseOption *safe = &promise->safe, *soonest = &promise->soonest;
  const FpSchedule *schedule = soonest->schedule;
  g_autofree char *safe_finish =
      safe->schedule ? fp_schedule_format_instant(schedule, safe->finish) : g_strdup("–");
  g_autofree char *soonest_finish = fp_schedule_format_instant(schedule, soonest->finish);
  g_string_append_printf(text, "%s: %s\n", _("Earliest found that makes nothing else late"),
                         safe_finish);
  g_string_append_printf(text, "%s: %s\n", _("Earliest found at all"), soonest_finish);

  for (guint i = 0; i < soonest->delays->len; i++) {
    const FpDelay *delay = &g_array_index(soonest->delays, FpDelay, i);
    g_autofree char *line = fp_describe_delay(schedule, delay->job, delay->was, delay->turns_late);
    g_string_append_printf(text, "  %s\n", line);
  }
}

char *fp_answer_promise(const FpCommand *command, const FpPlan *plan, GError **error) {
  int job = find_job_in_question(command, plan, error);
  g_autoptr(FpPromise) promise =
      job >= 0 ? fp_promise_find(plan, job, FP_PROMISE_SECONDS, error) : NULL;
  if (!promise)
    return NULL;

  GString *text = g_string_new(NULL);
  if (!command->flags.json) {
    append_promise(text, promise);
    return g_string_free(text, FALSE);
  }
  fp_json_put_string(text, "{", "job", fp_plan_job(plan, job)->name);
  put_option(text, "safe", &promise->safe);
  put_option(text, "soonest", &promise->soonest);
  return g_string_free(g_string_append(text, "}\n"), FALSE);
}

static char *overtime_as_json(const FpSchedule *schedule, const FpOvertimeHint *hint) {
  GString *json = g_string_new(NULL);
  fp_json_put_number(json, "{", "tried", hint->n_tried);
  fp_json_put_number(json, ", ", "possible", hint->n_possible);
  if (hint->plan) {
    fp_json_put_string(json, ", ", "machine", hint->machine);
    fp_json_put_instant(json, ", ", "from", schedule,
                        fp_shop_instant_of(schedule->shop, hint->period.from, FALSE));
    fp_json_put_instant(json, ", ", "to", schedule,
                        fp_shop_instant_of(schedule->shop, hint->period.to, TRUE));
    fp_json_put_number(json, ", ", "gain", fp_time_in_unit(hint->gain, schedule->plan->unit));
    fp_json_put_number(json, ", ", "fewer_late", hint->fewer_late);
  }
  return g_string_free(g_string_append(json, "}\n"), FALSE);
}

char *fp_answer_overtime(const FpCommand *command, const FpPlan *plan, GError **error) {
  g_autoptr(FpSchedule) schedule = fp_schedule_new(plan, error);
  g_autoptr(FpOvertimeHint) hint =
      schedule ? fp_overtime_find(plan, FP_OVERTIME_SECONDS, NULL, error) : NULL;
  if (!hint)
    return NULL;
  if (command->flags.json)
    return overtime_as_json(schedule, hint);

  g_autofree char *sentence = fp_describe_overtime(schedule, hint);
  if (!hint->plan)
    return g_strconcat(sentence, "\n", NULL);
  g_autofree char *from = fp_format_moment(hint->period.from, plan->unit);
  g_autofree char *to = fp_format_moment(hint->period.to, plan->unit);
  g_autofree char *value = g_strjoin(",", hint->machine, from, to, NULL);
  g_autofree char *quoted = g_shell_quote(value);
  return g_strdup_printf("%s\n  --overtime %s\n", sentence, quoted);
}
