#include "fp-manifest.h"

#include "fp-edit.h"
#include "fp-past.h"
#include "fp-records.h"
#include "fp-timed-freeze.h"

#include <glib/gi18n-lib.h>

/* A spreadsheet holds no larger whole number exactly. */
#define LARGEST_INTEGER ((gint64)1 << 53)

/* A place in the manifest, and the plan that its rows go into. The columns of each kind of row are
 * listed in fp-workbook-manifest.h; those about an operation begin alike. */
typedef struct {
  FpImport *import;
  const FpTable *manifest;
  int row;
  int stage; /* the row's, once job_with_stage_at() has looked it up */
  FpPlan *plan;
  GHashTable *jobs; /* by name. They are fresh from the sheet, so they may be changed. */
} Cursor;

enum {
  COLUMN_KEY,
  COLUMN_NAME,
  COLUMN_STAGE,
  COLUMN_MACHINE,
  COLUMN_STEP
};

int fp_manifest_find_row(const FpTable *manifest, const char *key, const char *name) {
  for (int row = 0; row < fp_table_n_rows(manifest); row++)
    if (g_str_equal(fp_table_cell(manifest, row, COLUMN_KEY), key) &&
        g_str_equal(fp_table_cell(manifest, row, COLUMN_NAME), name))
      return row;
  return -1;
}

int fp_manifest_version(const FpTable *manifest) {
  gint64 version = g_ascii_strtoll(fp_table_cell(manifest, 0, 1), NULL, 10);
  return (int)CLAMP(version, 1, G_MAXINT);
}

/* Cells. */

static const char *text_at(const Cursor *at, int column) {
  return fp_table_cell(at->manifest, at->row, column);
}

/* Goes on to the next row with @key. FALSE, and no move, if there is none. */
static gboolean advance(Cursor *at, const char *key) {
  for (int row = at->row + 1; row < fp_table_n_rows(at->manifest); row++)
    if (g_str_equal(fp_table_cell(at->manifest, row, COLUMN_KEY), key)) {
      at->row = row;
      return TRUE;
    }
  return FALSE;
}

static gint64 integer_at(const Cursor *at, int column, gint64 low) {
  gint64 number = g_ascii_strtoll(text_at(at, column), NULL, 10);
  return CLAMP(number, low, LARGEST_INTEGER);
}

static gboolean flag_at(const Cursor *at, int column) {
  return integer_at(at, column, 0) != 0;
}

static FpTime duration_at(const Cursor *at, int column, FpTime low) {
  FpTime time = integer_at(at, column, low);
  return MIN(time, FP_MAX_DURATION);
}

static FpMoment moment_at(const Cursor *at, int column) {
  FpMoment moment;
  if (fp_parse_date(text_at(at, column), FP_DATES_UNKNOWN, &moment))
    return moment;
  return (FpMoment){FP_MOMENT_ELAPSED, duration_at(at, column, -FP_MAX_DURATION)};
}

/* Operations. */

/* NULL if the planner has since removed it. */
static FpJob *job_at(const Cursor *at) {
  return g_hash_table_lookup(at->jobs, text_at(at, COLUMN_NAME));
}

/* -1 if the planner has since removed it. */
static int stage_at(const Cursor *at) {
  return fp_plan_find_stage(at->plan, text_at(at, COLUMN_STAGE));
}

/* Some machine that a stage could have, even if the sheet is damaged. */
static int machine_at(const Cursor *at) {
  return (int)(integer_at(at, COLUMN_MACHINE, 0) % FP_MAX_MACHINES);
}

static guint step_id_at(const Cursor *at, const FpJob *job) {
  return fp_route_id_at(job->route, integer_at(at, COLUMN_STEP, -1));
}

/* The row's job, if both that and its stage are still there. */
static FpJob *job_with_stage_at(Cursor *at) {
  at->stage = stage_at(at);
  return at->stage >= 0 ? job_at(at) : NULL;
}

/* The jobs and their sequence. Each of these readers has its own copy of the cursor. */

static void read_rates(Cursor at) {
  while (advance(&at, "rate")) {
    FpJob *job = job_with_stage_at(&at);
    int step = job ? fp_route_find_stage(job->route, at.stage) : -1;
    if (step < 0)
      continue;
    FpAlternative *alternative = fp_route_alternatives(fp_job_edit_route(job), step);
    gboolean was_edited = alternative->time != (double)integer_at(&at, 6, 0);
    if (was_edited)
      continue;

    double time = g_ascii_strtod(text_at(&at, 4), NULL);
    alternative->setup = duration_at(&at, 3, 0);
    alternative->time = time > 0 ? fp_round_piece_time(MIN(time, (double)FP_MAX_DURATION)) : 0;
    alternative->per_piece = flag_at(&at, 5);
  }
}

/* A part's route is changed in place, so that the jobs which share it go on following the part. */
static void read_step_numbers_of_parts(Cursor at) {
  while (advance(&at, "part-steps")) {
    FpRoute *route = (FpRoute *)fp_plan_part_route(at.plan, text_at(&at, COLUMN_NAME));
    if (route)
      fp_route_set_numbers(route, text_at(&at, 2));
  }
}

static void read_step_numbers_of_jobs(Cursor at) {
  while (advance(&at, "job-steps")) {
    FpJob *job = job_at(&at);
    if (job)
      fp_route_set_numbers(fp_job_edit_route(job), text_at(&at, 2));
  }
}

static void set_cycle(const Cursor *at, FpRoute *route) {
  gint64 index = integer_at(at, 2, 0), pieces = integer_at(at, 3, 0);
  FpAlternative *all = (FpAlternative *)route->alternatives->data;
  if (index < route->alternatives->len && all[index].per_piece)
    all[index].cycle = (int)MIN(pieces, FP_LARGEST_CYCLE);
}

/* As with the numbers, a part's route is changed in place. */
static void read_cycles(Cursor top) {
  for (Cursor at = top; advance(&at, "part-cycle");) {
    FpRoute *route = (FpRoute *)fp_plan_part_route(at.plan, text_at(&at, COLUMN_NAME));
    if (route)
      set_cycle(&at, route);
  }
  for (Cursor at = top; advance(&at, "job-cycle");)
    if (job_at(&at))
      set_cycle(&at, fp_job_edit_route(job_at(&at)));
}

static void read_sequence(Cursor at) {
  if (!advance(&at, "sequence"))
    return;

  at.plan->sequence = g_array_new(FALSE, FALSE, sizeof(FpStoredTurn));
  while (advance(&at, "turn")) {
    const FpJob *job = job_with_stage_at(&at);
    if (!job)
      continue;
    FpStoredTurn turn = {.job_id = job->id,
                         .step_id = step_id_at(&at, job),
                         .stage = at.stage,
                         .machine = machine_at(&at),
                         .pinned = flag_at(&at, 5)};
    g_array_append_val(at.plan->sequence, turn);
  }
}

/* The past. */

/* As job_with_stage_at(), but the loss of such work is worth a note. */
static const FpJob *job_of_work_at(Cursor *at) {
  const FpJob *job = job_with_stage_at(at);
  if (!job)
    fp_note(at->import->messages,
            _("The frozen work of “%s” at “%s” is no longer in the job list and was left out."),
            text_at(at, COLUMN_NAME), text_at(at, COLUMN_STAGE));
  return job;
}

static int frozen_step_at(const Cursor *at, const FpJob *job) {
  gint64 step = integer_at(at, 8, -1);
  if (fp_manifest_version(at->manifest) == 1)
    step = fp_route_find_stage(job->route, at->stage);
  return (int)MIN(step, FP_MAX_STEPS);
}

static void read_timed_freeze(Cursor at) {
  if (!advance(&at, "freeze"))
    return;

  g_autofree int *job_of_id = fp_plan_jobs_by_id(at.plan);
  g_auto(FpTimedFreeze) freeze = {.at = integer_at(&at, 1, 0),
                                  .moment = moment_at(&at, 2),
                                  .records = g_array_new(FALSE, FALSE, sizeof(FpTimedRecord))};
  while (advance(&at, "frozen")) {
    const FpJob *job = job_of_work_at(&at);
    if (!job)
      continue;

    FpTimedRecord record = {.job = job_of_id[job->id],
                            .step = frozen_step_at(&at, job),
                            .stage = at.stage,
                            .machine = machine_at(&at),
                            .changeover_start = integer_at(&at, 4, 0),
                            .started = flag_at(&at, 7)};
    record.start = integer_at(&at, 5, record.changeover_start);
    record.end = integer_at(&at, 6, record.start);
    g_array_append_val(freeze.records, record);
  }
  fp_plan_take_timed_freeze(at.plan, &freeze);
}

static void read_facts(Cursor at) {
  while (advance(&at, "fact")) {
    const FpJob *job = job_of_work_at(&at);
    if (!job)
      continue;

    int kind = fp_id_index(fp_fact_kind_ids, text_at(&at, 8));
    FpFact fact = {.job_id = job->id,
                   .step_id = step_id_at(&at, job),
                   .stage = at.stage,
                   .machine = machine_at(&at),
                   .known = (FpKnown)(integer_at(&at, 5, 0) & FP_KNOWN_ALL),
                   .work = integer_at(&at, 6, 0),
                   .left = duration_at(&at, 7, FP_SKIP),
                   .kind = kind < 0 ? FP_FACT_DONE : (FpFactKind)kind,
                   .changeover_start = moment_at(&at, 9),
                   .start = moment_at(&at, 10),
                   .end = moment_at(&at, 11)};
    g_array_append_val(at.plan->past.facts, fact);
  }
}

static void read_set_ups(Cursor at) {
  while (advance(&at, "set-up")) {
    FpSetUp set_up = {.family = g_intern_string(text_at(&at, COLUMN_NAME)),
                      .stage = stage_at(&at),
                      .machine = machine_at(&at),
                      .since = moment_at(&at, 4)};
    if (set_up.stage >= 0)
      fp_plan_add_set_up(at.plan, set_up);
  }
}

static void read_past(Cursor top) {
  Cursor now = top;
  if (!advance(&now, "now"))
    return;

  fp_plan_set_facts(top.plan, moment_at(&now, 1), g_array_new(FALSE, FALSE, sizeof(FpFact)));
  read_facts(now);
  read_set_ups(top);
}

/* The baseline. */

static void read_sent_jobs(Cursor at) {
  GArray *sent_jobs = at.plan->baseline.jobs;
  while (sent_jobs->len < FP_MAX_JOBS && advance(&at, "sent-job")) {
    const FpJob *job = job_at(&at);
    FpSentJob sent = {.id = job ? job->id : 0,
                      .name = g_strdup(text_at(&at, 2)),
                      .finish = moment_at(&at, 3),
                      .is_late = flag_at(&at, 4)};
    g_array_append_val(sent_jobs, sent);
  }
}

static void read_sent_operations(Cursor at) {
  while (advance(&at, "sent")) {
    const FpJob *job = job_with_stage_at(&at);
    if (!job)
      continue;
    FpSentOperation sent = {.job_id = job->id,
                            .step_id = step_id_at(&at, job),
                            .stage = at.stage,
                            .machine = machine_at(&at),
                            .start = moment_at(&at, 5)};
    g_array_append_val(at.plan->baseline.operations, sent);
  }
}

static void read_baseline(Cursor top) {
  Cursor baseline = top;
  if (!advance(&baseline, "baseline"))
    return;

  fp_baseline_init(&top.plan->baseline);
  read_sent_jobs(top);
  read_sent_operations(top);
}

static gboolean read_records(Cursor at, GError **error) {
  g_autoptr(GString) json = g_string_new(NULL);
  while (advance(&at, "records")) {
    gsize size;
    g_autofree guchar *piece = g_base64_decode(text_at(&at, 1), &size);
    g_string_append_len(json, (const char *)piece, (gssize)size);
  }
  return fp_records_deserialize(at.plan, json->len > 0 ? json->str : NULL, error);
}

gboolean fp_manifest_read_facts(FpImport *import, const FpTable *manifest, FpPlan *plan,
                                GError **error) {
  g_autoptr(GHashTable) jobs = fp_plan_jobs_by_name(plan);
  /* The first row has only the mark and the version. */
  Cursor top = {.import = import, .manifest = manifest, .row = 0, .plan = plan, .jobs = jobs};

  read_rates(top);
  read_step_numbers_of_parts(top);
  read_step_numbers_of_jobs(top);
  read_cycles(top);
  read_sequence(top);
  read_timed_freeze(top);
  read_past(top);
  read_baseline(top);
  return read_records(top, error);
}
