#include "fp-plan-writer.h"

#include "fp-format.h"

void fp_append_moment(GString *json, FpMoment moment) {
  if (moment.kind == FP_MOMENT_ELAPSED) {
    fp_json_append_number(json, (double)moment.value);
  } else if (!moment.kind) {
    g_string_append(json, "null");
  } else {
    /* The unit matters only for working time. */
    g_autofree char *text = fp_format_moment(moment, FP_UNIT_MINUTES);
    fp_json_append_string(json, text);
  }
}

void fp_append_next_moment(GString *json, FpMoment moment) {
  g_string_append(json, ", ");
  fp_append_moment(json, moment);
}

void fp_append_next_string(GString *json, const char *text) {
  g_string_append(json, ", ");
  fp_json_append_string(json, text);
}

void fp_append_next_number(GString *json, double number) {
  g_string_append(json, ", ");
  fp_json_append_number(json, number);
}

void fp_put_moment(GString *json, const char *key, FpMoment moment) {
  if (moment.kind) {
    g_string_append_printf(json, ", \"%s\": ", key);
    fp_append_moment(json, moment);
  }
}

void fp_append_strings(GString *json, const GPtrArray *strings) {
  g_string_append_c(json, '[');
  for (guint i = 0; i < strings->len; i++) {
    g_string_append(json, i ? ", " : "");
    fp_json_append_string(json, strings->pdata[i]);
  }
  g_string_append_c(json, ']');
}

void fp_append_route(GString *json, const FpRoute *route) {
  g_string_append_c(json, '[');
  for (int step = 0; step < fp_route_n_steps(route); step++) {
    g_string_append_printf(json, "%s[%" G_GINT64_FORMAT, step ? ", " : "",
                           fp_route_step(route, step)->wait);
    for (int i = 0; i < fp_route_step(route, step)->n_alternatives; i++) {
      const FpAlternative *alternative = &fp_route_alternatives(route, step)[i];
      g_string_append_printf(json, ", [%d, %d, %" G_GINT64_FORMAT ", ", alternative->stage,
                             alternative->machine, alternative->setup);
      fp_json_append_number(json, alternative->time);
      g_string_append_printf(json, ", %d", alternative->per_piece);
      if (alternative->cycle > 0)
        g_string_append_printf(json, ", %d", alternative->cycle);
      g_string_append_c(json, ']');
    }
    g_string_append_c(json, ']');
  }
  g_string_append_c(json, ']');
}
