#include "fp-baseline.h"

#include "fp-start-order.h"

const char *const fp_change_ids[] = {"late", "on-time", "machine",   "day",
                                     "new",  "gone",    "unplanned", NULL};

static int compare_by_start(gconstpointer first, gconstpointer second, gpointer data) {
  const FpOperation *operations = data;
  const FpOperation *a = &operations[*(const int *)first], *b = &operations[*(const int *)second];
  int order = fp_start_order((FpSpan){a->start, a->end}, (FpSpan){b->start, b->end});
  return order != 0 ? order : a->turn - b->turn;
}

/* A job that is on hold or has no route is not finished, but it has no finish to tell the floor. */
static gboolean has_nothing_to_send(const FpSchedule *schedule, int job) {
  return !fp_schedule_is_planned(schedule, job) ||
         fp_schedule_status(schedule, fp_schedule_last_operation(schedule, job)) == FP_STATUS_DONE;
}

static void take_operations(FpBaseline *baseline, const FpSchedule *schedule) {
  const FpShop *shop = schedule->shop;
  g_autoptr(GArray) open = g_array_new(FALSE, FALSE, sizeof(int));
  for (int i = 0; i < shop->n_operations; i++)
    if (fp_schedule_status(schedule, &schedule->operations[i]) != FP_STATUS_DONE)
      g_array_append_val(open, i);
  g_array_sort_with_data(open, compare_by_start, schedule->operations);

  for (guint i = 0; i < open->len; i++) {
    const FpOperation *operation = &schedule->operations[g_array_index(open, int, i)];
    FpStoredTurn turn = fp_schedule_stored_turn(schedule, operation);
    FpSentOperation sent = {
        .job_id = turn.job_id,
        .step_id = turn.step_id,
        .stage = turn.stage,
        .machine = turn.machine,
        .start = fp_shop_moment_at(shop, fp_schedule_operation_instants(schedule, operation).from)};
    g_array_append_val(baseline->operations, sent);
  }
}

static void take_jobs(FpBaseline *baseline, const FpSchedule *schedule) {
  const FpShop *shop = schedule->shop;
  for (int position = 0; position < shop->n_jobs; position++) {
    int job = fp_plan_order(schedule->plan)[position];
    if (has_nothing_to_send(schedule, job))
      continue;
    FpSentJob sent = {.id = fp_plan_job(schedule->plan, job)->id,
                      .name = g_strdup(fp_plan_job(schedule->plan, job)->name),
                      .finish = fp_shop_moment_at(shop, fp_schedule_job_instants(schedule, job).to),
                      .is_late = fp_schedule_is_late(schedule, job)};
    g_array_append_val(baseline->jobs, sent);
  }
}

void fp_baseline_take(FpBaseline *baseline, const FpSchedule *schedule) {
  fp_baseline_init(baseline);
  take_operations(baseline, schedule);
  take_jobs(baseline, schedule);
}

static gboolean sent_jobs_equal(const FpSentJob *a, const FpSentJob *b) {
  return a->id == b->id && a->is_late == b->is_late && fp_moment_equal(a->finish, b->finish);
}

static gboolean sent_operations_equal(const FpSentOperation *a, const FpSentOperation *b) {
  return a->job_id == b->job_id && a->step_id == b->step_id && a->stage == b->stage &&
         a->machine == b->machine && fp_moment_equal(a->start, b->start);
}

gboolean fp_baseline_equal(const FpBaseline *a, const FpBaseline *b) {
  if (!a->jobs || !b->jobs)
    return a->jobs == b->jobs;
  if (a->jobs->len != b->jobs->len || a->operations->len != b->operations->len)
    return FALSE;

  for (guint i = 0; i < a->jobs->len; i++)
    if (!sent_jobs_equal(&g_array_index(a->jobs, FpSentJob, i),
                         &g_array_index(b->jobs, FpSentJob, i)))
      return FALSE;
  for (guint i = 0; i < a->operations->len; i++)
    if (!sent_operations_equal(&g_array_index(a->operations, FpSentOperation, i),
                               &g_array_index(b->operations, FpSentOperation, i)))
      return FALSE;
  return TRUE;
}

/* How much has moved. */

/* The shop's number for @sent, or -1 if the operation or its machine is gone. */
static int find_operation(const FpSentOperation *sent, const FpShop *shop, const int *job_of_id) {
  if (!fp_shop_has_machine(shop, sent->stage, sent->machine))
    return -1;
  return fp_shop_find_operation(shop, job_of_id[sent->job_id], sent->step_id);
}

FpHome *fp_baseline_homes(const FpBaseline *baseline, const FpPlan *plan, const FpShop *shop) {
  FpHome *homes = g_new0(FpHome, shop->n_operations + 1);
  g_autofree int *lasts = g_new0(int, shop->n_machines + 1);
  for (int operation = 0; operation < shop->n_operations; operation++)
    homes[operation] = (FpHome){.machine = -1, .before = -1};
  for (int machine = 0; machine < shop->n_machines; machine++)
    lasts[machine] = -1;

  g_autofree int *job_of_id = fp_plan_jobs_by_id(plan);
  for (guint i = 0; i < baseline->operations->len; i++) {
    const FpSentOperation *sent = &g_array_index(baseline->operations, FpSentOperation, i);
    int operation = find_operation(sent, shop, job_of_id);
    if (operation < 0 || homes[operation].machine >= 0 || fp_shop_is_frozen(shop, operation))
      continue;

    int machine = fp_shop_machine_at(shop, sent->stage, sent->machine);
    homes[operation] = (FpHome){.machine = machine, .before = lasts[machine]};
    lasts[machine] = operation;
  }
  return homes;
}

int fp_count_away(const FpShop *shop, const FpOperation *operations, const FpHome *homes,
                  int *scratch) {
  /* All lanes end to end, with -1 for frozen work, and where each machine's begins among them. */
  int *firsts = scratch;
  int *lanes = scratch + shop->n_machines + 1;
  memset(firsts, 0, (shop->n_machines + 1) * sizeof(int));
  for (int i = 0; i < shop->n_operations; i++)
    firsts[operations[i].machine + 1]++;
  for (int machine = 0; machine < shop->n_machines; machine++)
    firsts[machine + 1] += firsts[machine];
  for (int i = 0; i < shop->n_operations; i++)
    lanes[firsts[operations[i].machine] + operations[i].turn] = operations[i].frozen ? -1 : i;

  int count = 0;
  for (int i = 0; i < shop->n_operations; i++) {
    const FpOperation *operation = &operations[i];
    int before = operation->turn > 0 ? lanes[firsts[operation->machine] + operation->turn - 1] : -1;
    count += fp_is_away(homes[i], operation->machine, before);
  }
  return count;
}

int fp_baseline_count_moved(const FpBaseline *baseline, const FpSchedule *schedule, int *n_open) {
  const FpShop *shop = schedule->shop;
  g_autofree FpHome *homes = fp_baseline_homes(baseline, schedule->plan, shop);
  g_autofree int *scratch = g_new0(int, shop->n_operations + shop->n_machines + 1);
  *n_open = 0;
  for (int operation = 0; operation < shop->n_operations; operation++)
    *n_open += homes[operation].machine >= 0;
  return fp_count_away(shop, schedule->operations, homes, scratch);
}

/* The list of changes. */

/* Without a calendar, all is one day. */
static FpTime day_of(const FpSchedule *schedule, FpTime instant) {
  if (!schedule->timeline)
    return 0;
  return fp_time_floor(fp_instant_to_civil(fp_timeline_get_zone(schedule->timeline), instant),
                       FP_DAY);
}

static void list_moved_steps(const FpBaseline *baseline, const FpSchedule *schedule,
                             const int *job_of_id, GArray *changes) {
  const FpShop *shop = schedule->shop;
  for (guint i = 0; i < baseline->operations->len; i++) {
    const FpSentOperation *sent = &g_array_index(baseline->operations, FpSentOperation, i);
    int index = find_operation(sent, shop, job_of_id);
    if (index < 0 || fp_schedule_fact(schedule, &schedule->operations[index]))
      continue;

    const FpOperation *operation = &schedule->operations[index];
    gboolean stays = operation->machine == fp_shop_machine_at(shop, sent->stage, sent->machine);
    FpChange change = {.kind = stays ? FP_CHANGE_DAY : FP_CHANGE_MACHINE,
                       .job = operation->job,
                       .step = fp_schedule_step(schedule, operation),
                       .name = fp_plan_job(schedule->plan, operation->job)->name,
                       .was_at = {sent->stage, sent->machine},
                       .was = fp_shop_instant_of(shop, sent->start, FALSE),
                       .is = fp_schedule_operation_instants(schedule, operation).from};
    if (!stays || day_of(schedule, change.was) != day_of(schedule, change.is))
      g_array_append_val(changes, change);
  }
}

static FpChange change_of_job(const FpSchedule *schedule, FpChangeKind kind, int job) {
  return (FpChange){.kind = kind,
                    .job = job,
                    .step = -1,
                    .name = fp_plan_job(schedule->plan, job)->name,
                    .is = fp_schedule_job_instants(schedule, job).to};
}

/* A job that has gone after it was to be finished is no news. */
static void list_gone_job(const FpSchedule *schedule, const FpSentJob *sent, GArray *changes) {
  FpTime finish = fp_shop_instant_of(schedule->shop, sent->finish, TRUE);
  if (schedule->plan->past.facts && finish <= fp_schedule_now(schedule))
    return;

  FpChange change = {.kind = FP_CHANGE_GONE,
                     .job = -1,
                     .step = -1,
                     .name = sent->name,
                     .was = finish,
                     .is = finish};
  g_array_append_val(changes, change);
}

static void list_unplanned_job(const FpSchedule *schedule, const FpSentJob *sent, int job,
                               GArray *changes) {
  FpChange change = change_of_job(schedule, FP_CHANGE_UNPLANNED, job);
  change.was = fp_shop_instant_of(schedule->shop, sent->finish, TRUE);
  change.is = change.was;
  g_array_append_val(changes, change);
}

static void list_changed_jobs(const FpBaseline *baseline, const FpSchedule *schedule,
                              const int *job_of_id, GArray *changes) {
  const FpShop *shop = schedule->shop;
  g_autofree gboolean *was_sent = g_new0(gboolean, shop->n_jobs + 1);
  for (guint i = 0; i < baseline->jobs->len; i++) {
    const FpSentJob *sent = &g_array_index(baseline->jobs, FpSentJob, i);
    int job = job_of_id[sent->id];
    if (job < 0) {
      list_gone_job(schedule, sent, changes);
      continue;
    }

    was_sent[job] = TRUE;
    if (!fp_schedule_is_planned(schedule, job)) {
      list_unplanned_job(schedule, sent, job, changes);
    } else if (fp_schedule_is_late(schedule, job) != sent->is_late) {
      FpChange change =
          change_of_job(schedule, sent->is_late ? FP_CHANGE_ON_TIME : FP_CHANGE_LATE, job);
      change.was = fp_shop_instant_of(shop, sent->finish, TRUE);
      g_array_append_val(changes, change);
    }
  }

  for (int job = 0; job < shop->n_jobs; job++)
    if (!was_sent[job] && !has_nothing_to_send(schedule, job)) {
      FpChange change = change_of_job(schedule, FP_CHANGE_NEW, job);
      g_array_append_val(changes, change);
    }
}

static int compare_changes(gconstpointer first, gconstpointer second) {
  const FpChange *a = first, *b = second;
  if (a->kind != b->kind)
    return (int)a->kind - (int)b->kind;
  return fp_time_compare(a->is, b->is);
}

GArray *fp_baseline_list_changes(const FpBaseline *baseline, const FpSchedule *schedule) {
  GArray *changes = g_array_new(FALSE, FALSE, sizeof(FpChange));
  g_autofree int *job_of_id = fp_plan_jobs_by_id(schedule->plan);
  list_changed_jobs(baseline, schedule, job_of_id, changes);
  list_moved_steps(baseline, schedule, job_of_id, changes);
  g_array_sort(changes, compare_changes);
  return changes;
}
