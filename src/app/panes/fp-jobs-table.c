#include "fp-jobs-table.h"

#include "fp-edit.h"
#include "fp-format.h"
#include "fp-parse.h"

#include <glib/gi18n.h>
#include <math.h>

typedef enum {
  FIELD_FAMILY,
  FIELD_QUANTITY,
  FIELD_RELEASE,
  FIELD_DUE,
  FIELD_PRIORITY,
  FIELD_EXTRA,
  FIELD_NAME,
  FIELD_TIME
} Field;

/* @index receives the stage or the carried column. */
static Field field_of(const FpPlan *plan, int column, int *index) {
  int after_stages = column - 1 - fp_plan_n_stages(plan);
  *index = after_stages < 0 ? column - 1 : after_stages - FIELD_EXTRA;
  return column == 0        ? FIELD_NAME
         : after_stages < 0 ? FIELD_TIME
                            : (Field)MIN(after_stages, FIELD_EXTRA);
}

int fp_jobs_table_n_columns(const FpPlan *plan) {
  return 1 + fp_plan_n_stages(plan) + FIELD_EXTRA + (int)plan->extra_columns->len;
}

int fp_jobs_table_stage(const FpPlan *plan, int column) {
  int index;
  return field_of(plan, column, &index) == FIELD_TIME ? index : -1;
}

static gboolean is_text(Field field) {
  return field == FIELD_NAME || field == FIELD_FAMILY || field == FIELD_EXTRA;
}

char *fp_jobs_table_heading(const FpPlan *plan, int column, FpCellLook *look) {
  static const char *const titles[] = {N_("Family"),   N_("Quantity"), N_("Release"), N_("Due"),
                                       N_("Priority"), NULL,           N_("Job")};
  int index;
  Field field = field_of(plan, column, &index);
  *look = (FpCellLook){.right = !is_text(field), .read_only = field != FIELD_TIME};
  if (field == FIELD_TIME)
    return fp_format_heading(look->name = fp_plan_stage(plan, index)->name, plan->unit);
  return g_strdup(field == FIELD_EXTRA ? plan->extra_columns->pdata[index] : _(titles[field]));
}

static const char *text_of(const FpJob *job, Field field, int index) {
  return field == FIELD_NAME     ? job->name
         : field == FIELD_FAMILY ? job->family
                                 : job->extras->pdata[index];
}

char *fp_jobs_table_text(const FpSchedule *schedule, int job_index, int column, FpCellLook *look) {
  const FpPlan *plan = schedule->plan;
  const FpJob *job = fp_plan_job(plan, job_index);
  int index;
  Field field = field_of(plan, column, &index);
  look->right = !is_text(field);
  switch (field) {
  case FIELD_TIME:
    look->hint = fp_job_time(job, index) == FP_SKIP;
    return look->hint ? g_strdup("–") : fp_format_in_unit(fp_job_time(job, index), plan->unit);
  case FIELD_QUANTITY:
    return job->quantity > 0 ? fp_format_number(job->quantity, 6) : NULL;
  case FIELD_RELEASE:
    return fp_format_moment(job->release, plan->unit);
  case FIELD_DUE:
    look->alert = look->bold = fp_schedule_is_late(schedule, job_index);
    return fp_format_moment(job->due, plan->unit);
  case FIELD_PRIORITY:
    look->dim = job->priority == 1;
    return fp_format_number(job->priority, 3);
  default:
    return g_strdup(text_of(job, field, index));
  }
}

static gboolean parse_amount(const char *text, double empty, double high, double *amount,
                             GError **error) {
  double number = empty;
  if (*text &&
      (!fp_parse_number(text, fp_typed_decimal(text), &number) || number < 0 || number > high))
    return fp_plan_fail(error, FP_PLAN_ERROR_INVALID, _("“%s” is not a number from 0 to %.0f."),
                        text, high);
  *amount = number;
  return TRUE;
}

gboolean fp_jobs_table_set(FpPlan *plan, int job_index, int column, const char *text,
                           GError **error) {
  FpJob *job = fp_plan_edit_job(plan, job_index);
  int index;
  switch (field_of(plan, column, &index)) {
  case FIELD_NAME:
    return fp_plan_rename_job(plan, job_index, text, error);
  case FIELD_TIME:
    return fp_parse_optional_duration(text, plan->unit, &g_array_index(job->times, FpTime, index),
                                      error);
  case FIELD_QUANTITY:
    return parse_amount(text, 0, 1e12, &job->quantity, error);
  case FIELD_RELEASE:
    return fp_parse_moment(text, plan->unit, &job->release, error);
  case FIELD_DUE:
    return fp_parse_moment(text, plan->unit, &job->due, error);
  case FIELD_PRIORITY:
    if (!parse_amount(text, 1, FP_MAX_PRIORITY, &job->priority, error))
      return FALSE;
    job->priority = round(job->priority * 1000) / 1000;
    return TRUE;
  case FIELD_FAMILY:
    fp_set_text(&job->family, text);
    return TRUE;
  default:
    fp_set_text((char **)&job->extras->pdata[index], text);
    return TRUE;
  }
}

typedef struct {
  gboolean empty;
  double number;
  char *collated;
} Key;

typedef struct {
  const Key *keys;
  int sign;
} Sorting;

static int compare_jobs(gconstpointer first, gconstpointer second, gpointer data) {
  const Sorting *sorting = data;
  const Key *a = &sorting->keys[*(const int *)first], *b = &sorting->keys[*(const int *)second];
  if (a->empty != b->empty)
    return a->empty - b->empty;
  int ascending = a->collated ? strcmp(a->collated, b->collated)
                              : (a->number > b->number) - (a->number < b->number);
  return sorting->sign * ascending;
}

static Key key_of(const FpJob *job, Field field, int index) {
  if (is_text(field))
    return (Key){!*text_of(job, field, index), 0,
                 g_utf8_collate_key_for_filename(text_of(job, field, index), -1)};
  if (field == FIELD_TIME)
    return (Key){fp_job_time(job, index) == FP_SKIP, (double)fp_job_time(job, index)};
  if (field == FIELD_QUANTITY || field == FIELD_PRIORITY)
    return (Key){field == FIELD_QUANTITY && job->quantity == 0,
                 field == FIELD_QUANTITY ? job->quantity : job->priority};
  FpMoment moment = field == FIELD_DUE ? job->due : job->release;
  return (Key){
      !moment.kind,
      (double)(moment.value + (field == FIELD_DUE && moment.kind == FP_MOMENT_DAY ? FP_DAY : 0))};
}

void fp_jobs_table_sort(const FpPlan *plan, GArray *jobs, int column, gboolean descending) {
  int index, n = fp_plan_n_jobs(plan);
  Field field = field_of(plan, column, &index);
  g_autofree Key *keys = g_new0(Key, n + 1);
  for (int job = 0; job < n; job++)
    keys[job] = key_of(fp_plan_job(plan, job), field, index);
  g_array_sort_with_data(jobs, compare_jobs, &(Sorting){keys, descending ? -1 : 1});
  for (int job = 0; job < n; job++)
    g_free(keys[job].collated);
}

static gboolean contains(const char *text, const char *folded) {
  g_autofree char *haystack = g_utf8_casefold(text, -1);
  return strstr(haystack, folded) != NULL;
}

gboolean fp_jobs_table_matches(const FpJob *job, const char *folded) {
  gboolean found = !*folded || contains(job->name, folded) || contains(job->family, folded);
  for (guint i = 0; i < job->extras->len && !found; i++)
    found = contains(job->extras->pdata[i], folded);
  return found;
}
