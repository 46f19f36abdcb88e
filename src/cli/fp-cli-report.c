#include "fp-cli.h"

#include "fp-analysis.h"

char *fp_report_result(const FpSchedule *schedule, const FpResult *result) {
  const FpPlan *plan = schedule->plan;
  g_autofree char *headline = fp_analysis_headline(schedule);
  g_autofree char *bound = fp_analysis_describe_bound(schedule, result->lower_bound);
  GString *text = g_string_new(NULL);
  g_string_printf(text, "%s · %s\n", headline, bound);
  for (int position = 0; position < fp_plan_n_jobs(plan); position++) {
    int job = fp_plan_order(plan)[position];
    FpSpan span = fp_schedule_job_instants(schedule, job);
    g_autofree char *from = fp_schedule_format_instant(schedule, span.from);
    g_autofree char *to = fp_schedule_format_instant(schedule, span.to);
    g_string_append_printf(text, "%5d  %s  (%s – %s)", position + 1, fp_plan_job(plan, job)->name,
                           from, to);
    if (fp_schedule_is_late(schedule, job))
      g_string_append_printf(text, "  %s", _("Late"));
    g_string_append_c(text, '\n');
  }
  return g_string_free(text, FALSE);
}

char *fp_report_methods(void) {
  GString *text = g_string_new(NULL);
  for (const FpMethod *const *method = fp_methods; *method; method++) {
    g_string_append_printf(text, "%-11s %s: %s\n", (*method)->id, fp_method_name(*method),
                           fp_method_summary(*method));
    for (const FpParameter *parameter = (*method)->parameters; parameter->id; parameter++) {
      char numbers[3][G_ASCII_DTOSTR_BUF_SIZE];
      const double values[] = {parameter->initial, parameter->low, parameter->high};
      for (int i = 0; i < 3; i++)
        g_ascii_formatd(numbers[i], sizeof numbers[i], "%.10g", values[i]);
      g_string_append_printf(text, "%12s--param %s=%s  %s (%s–%s)\n", "", parameter->id, numbers[0],
                             _(parameter->help), numbers[1], numbers[2]);
    }
  }
  return g_string_free(text, FALSE);
}
