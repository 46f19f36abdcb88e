#include "fp-waiting-rows.h"

#include "fp-format.h"
#include "fp-json.h"

#define HEADER                                                                                     \
  "Job,ID,Step,Machine,Started,Finished,Completed,Scrap,Remaining,Remaining qty,Status\n"
/* In bytes. A file with more is a history of the plant, and its latest rows come last. */
#define MOST_KEPT (1 << 20)

static void append_text(GString *csv, const char *text) {
  g_autoptr(GString) quoted = g_string_new(text);
  g_string_replace(quoted, "\"", "\"\"", 0);
  g_strdelimit(quoted->str, "\r\n", ' ');
  g_string_append_printf(csv, "\"%s\",", quoted->str);
}

static void append_moment(GString *csv, FpMoment moment, FpUnit unit) {
  g_autofree char *text = fp_format_moment(moment, unit);
  append_text(csv, text);
}

/* Nothing for a negative @number, which stands for one that is missing. */
static void append_number(GString *csv, double number, const char *unit) {
  if (number >= 0) {
    fp_json_append_number(csv, number);
    g_string_append(csv, unit);
  }
  g_string_append_c(csv, ',');
}

static char *format_row(const FpProgressRow *row, FpUnit unit) {
  static const char *const statuses[] = {[FP_STATUS_PLANNED] = "not started",
                                         [FP_STATUS_RUNNING] = "running",
                                         [FP_STATUS_DONE] = "done",
                                         [FP_STATUS_PAUSED] = "paused"};
  const FpReport *report = &row->report;
  GString *csv = g_string_new(NULL);
  append_text(csv, row->job);
  append_text(csv, row->id);
  append_text(csv, row->step);
  append_text(csv, row->machine);
  append_moment(csv, report->start, unit);
  append_moment(csv, report->end, unit);
  append_number(csv, report->good, "");
  append_number(csv, report->scrap > 0 ? report->scrap : FP_NOT_COUNTED, "");
  append_number(csv, (double)report->left / FP_SECOND, " s");
  append_number(csv, report->pieces_left, "");

  /* A tick implies its status without a time. */
  gboolean follows_from_values =
      report->is_status_implied &&
      (report->start.kind || report->end.kind || report->status == FP_STATUS_PLANNED);
  if (!follows_from_values)
    g_string_append(csv, statuses[report->status]);
  return g_string_free(csv, FALSE);
}

void fp_waiting_rows_keep(FpPlan *plan, const GArray *rows) {
  const char *table = plan->lists.waiting_rows;
  const char *earlier = table && g_str_has_prefix(table, HEADER) ? table + strlen(HEADER) : "";
  g_autoptr(GHashTable) known = g_hash_table_new(g_str_hash, g_str_equal);
  g_auto(GStrv) lines = g_strsplit(earlier, "\n", -1);
  for (char **line = lines; *line; line++)
    g_hash_table_add(known, *line);

  GString *csv = g_string_new(earlier);
  for (guint i = 0; i < rows->len; i++) {
    g_autofree char *line = format_row(&g_array_index(rows, FpProgressRow, i), plan->unit);
    if (!g_hash_table_contains(known, line))
      g_string_append_printf(csv, "%s\n", line);
  }

  const char *first_kept =
      csv->len > MOST_KEPT ? strchr(csv->str + csv->len - MOST_KEPT, '\n') : NULL;
  if (first_kept)
    g_string_erase(csv, 0, first_kept + 1 - csv->str);
  g_string_prepend(csv, HEADER);
  g_free(plan->lists.waiting_rows);
  plan->lists.waiting_rows = g_string_free(csv, FALSE);
}
