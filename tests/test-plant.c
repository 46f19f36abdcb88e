/* A simulated plant sends its list and its bookings every morning, in each style that ERP systems
 * have. The plan must then have exactly the work that is really open. */
#include "days.h"
#include "floor.h"
#include "fp-balance.h"
#include "fp-freeze.h"
#include "fp-plan-file.h"
#include "fp-schedule.h"
#include "random-plan.h"
#include "solving.h"

#define DAYS_OF_A_RUN 12
/* Of the ordinary lists, at most one in this many may be taken for a filtered or cut-off one. */
#define LISTS_FOR_A_DOUBT 25

typedef struct {
  ListStyle list;
  BookingStyle bookings;
} Style;

typedef struct {
  Floor *floor;
  GRand *random; /* the planner's */
  FpPlan *plan;
  int n_lists, n_doubted;
} Run;

static gboolean one_in(const Run *run, int chances) {
  return g_rand_int_range(run->random, 0, chances) == 0;
}

static FpImport *import_into(const FpPlan *plan, const char *csv, const FpImportOptions *options) {
  g_autoptr(GBytes) bytes = g_bytes_new(csv, strlen(csv));
  return fp_import_bytes(bytes, options, plan);
}

static FpPlan *first_plan(const Floor *floor) {
  g_autofree char *list = floor_list(floor);
  FpPlan *plan = plan_of(list);
  plan->calendar.start = at(FLOOR_START);
  g_assert_true(fp_calendar_set_zone(&plan->calendar, "Europe/Berlin", NULL));
  g_assert_true(fp_plan_add_shifts(plan, FLOOR_SHIFTS, NULL));

  g_autoptr(FpImportOptions) options = fp_import_options_new(FP_IMPORT_MACHINES);
  adopt(&plan, import_into(plan, FLOOR_MACHINES, options));
  return plan;
}

/* The morning. */

static void take_bookings(Run *run, const char *now) {
  g_autofree char *bookings = floor_bookings(run->floor);
  if (!bookings)
    return;

  g_autoptr(FpImportOptions) options = fp_import_options_new(FP_IMPORT_PROGRESS);
  options->mode = FP_MERGE_UPDATE;
  options->now = at(now);
  g_test_message("%s", bookings);
  adopt(&run->plan, import_into(run->plan, bookings, options));
}

static void count_doubts(Run *run, const FpImport *import) {
  run->n_lists++;
  for (guint i = 0; i < import->messages->doubts->len; i++)
    run->n_doubted +=
        g_str_equal(g_array_index(import->messages->doubts, FpDoubt, i).answers->flag, "missing");
}

/* The bookings come before the list, after it, or in one command with it. */
static void take_files(Run *run, const char *now) {
  enum {
    BEFORE,
    AFTER,
    TOGETHER
  };

  int when = g_rand_int_range(run->random, BEFORE, TOGETHER + 1);
  if (when == BEFORE)
    take_bookings(run, now);

  g_autofree char *list = floor_list(run->floor);
  g_autoptr(FpImportOptions) options = fp_import_options_new(FP_IMPORT_JOBS);
  options->mode = FP_MERGE_UPDATE;
  options->now = at(now);
  options->keeps_unlisted = when == TOGETHER;
  g_test_message("%d\n%s", when, list);

  g_autoptr(FpPlan) before = run->plan;
  g_autoptr(FpImport) import = import_into(before, list, options);
  g_assert_no_error(import->error);
  g_assert_cmpuint(import->messages->bad_cells->len, ==, 0);
  count_doubts(run, import);
  run->plan = fp_plan_copy(import->plan);

  if (when != BEFORE)
    take_bookings(run, now);
  if (when == TOGETHER)
    g_assert_true(fp_update_finish(import, before, run->plan, NULL));
}

/* The check. */

static const FpOperation *find_operation(const FpSchedule *schedule, int job, int number) {
  return fp_schedule_find_operation(
      schedule, job, fp_route_find_number(fp_plan_job(schedule->plan, job)->route, number));
}

/* Whether a step that has begun needs its setup again is up to the plan. Returns its open work. */
static FpTime check_step(const Floor *floor, const FpSchedule *schedule, const FloorOrder *order,
                         int index) {
  int job = fp_plan_find_job(schedule->plan, order->name);
  const FloorStep *step = &order->steps[index];
  const FpOperation *operation = find_operation(schedule, job, step->number);
  FpTime left = operation ? fp_schedule_work_left(schedule, operation) : 0;
  if (step->is_done || order->on_hold) {
    g_assert_cmpint(left, ==, 0);
    return 0;
  }

  g_assert_nonnull(operation);
  int pieces = floor_pieces_left(order, index);
  FpTime run = (FpTime)pieces * step->piece_time * FP_MINUTE;
  g_assert_cmpfloat(fp_schedule_pieces_left(schedule, operation), ==, pieces);
  if (!floor_may_seem_begun(floor, order, index) || left != run)
    g_assert_cmpint(left, ==, run + step->setup * FP_MINUTE);
  return left;
}

static void check_open_work(const Floor *floor, const FpSchedule *schedule) {
  FpTime open_work = 0;
  for (guint i = 0; i < floor->orders->len; i++) {
    const FloorOrder *order = floor->orders->pdata[i];
    if (!floor_order_is_open(order))
      continue;

    int job = fp_plan_find_job(schedule->plan, order->name);
    g_test_message("%s", order->name);
    g_assert_cmpint(job, >=, 0);
    g_assert_cmpint(schedule->shop->jobs[job].is_held, ==, order->on_hold);
    for (int step = 0; step < order->n_steps; step++)
      open_work += check_step(floor, schedule, order, step);
  }

  /* So no other job has any. */
  g_assert_cmpint(fp_schedule_open_work(schedule), ==, open_work);
}

static void check_balance(const FpSchedule *before, const FpSchedule *after) {
  FpBalance balance = fp_balance_between(before, after);
  g_assert_cmpint(balance.before + balance.added - balance.done - balance.removed, ==,
                  balance.after);
  g_assert_cmpint(MIN(balance.added, MIN(balance.done, balance.removed)), >=, 0);
}

/* Days. */

static void replan_and_save(Run *run) {
  FpSolveOptions options;
  fp_solve_options_init(&options, fp_method_find("neh"));
  options.threads = 1;
  g_autoptr(FpResult) result = solve_with(run->plan, &options, NULL);
  g_autoptr(GBytes) saved = fp_plan_serialize(result->plan);

  fp_plan_unref(run->plan);
  run->plan = fp_plan_deserialize(saved, NULL);
  assert_same_plan(run->plan, result->plan);
}

static void live_a_day(Run *run) {
  g_autoptr(FpPlan) yesterday = fp_plan_copy(run->plan);
  g_autoptr(FpSchedule) before = fp_schedule_new(yesterday, NULL);
  floor_live_a_day(run->floor);
  g_autofree char *now = floor_morning(run->floor);
  g_test_message("%s", now);

  /* A list with progress must undo whatever was taken to have gone as planned. */
  if (floor_list_shows_progress(run->floor) && one_in(run, 3))
    g_assert_true(fp_plan_freeze(run->plan, at(now), NULL));
  take_files(run, now);
  if (one_in(run, 5))
    take_files(run, now);

  g_autoptr(FpPlan) today = fp_plan_copy(run->plan);
  g_autoptr(FpSchedule) after = checked_schedule(today);
  check_open_work(run->floor, after);
  check_balance(before, after);
  replan_and_save(run);
}

static void assert_all_have_happened(const FloorEvents *events, const Style *style) {
  g_assert_cmpint(MIN(events->reworks, MIN(events->scraps, events->pauses)), >, 0);
  g_assert_cmpint(MIN(events->cancellations, MIN(events->splits, events->new_quantities)), >, 0);
  g_assert_true(events->holds > 0 || style->list != LIST_TOTALS);
  g_assert_true(events->late_bookings > 0 || style->bookings != BOOKINGS_LATE);
}

static void test_style(gconstpointer data) {
  const Style *style = data;
  FloorEvents events = {0};
  Run run = {0};
  guint32 n_runs = g_test_thorough() ? 100 : MAX(n_seeds(8), 3);
  for (guint32 seed = 0; seed < n_runs; seed++) {
    g_test_message("seed %u", seed);
    g_autoptr(Floor) floor = floor_new(seed, style->list, style->bookings, &events);
    g_autoptr(GRand) random = g_rand_new_with_seed(seed);
    run.floor = floor;
    run.random = random;
    run.plan = first_plan(floor);
    for (int day = 0; day < DAYS_OF_A_RUN; day++)
      live_a_day(&run);
    fp_plan_unref(run.plan);
  }

  assert_all_have_happened(&events, style);
  g_test_message("%d of %d lists were doubted", run.n_doubted, run.n_lists);
  g_assert_cmpint(run.n_doubted, <=, run.n_lists / LISTS_FOR_A_DOUBT);
}

int main(int argc, char **argv) {
  static const struct {
    const char *path;
    Style style;
  } tests[] = {
      {"/plant/totals", {LIST_TOTALS, BOOKINGS_NONE}},
      {"/plant/totals-and-bookings", {LIST_TOTALS, BOOKINGS_ALL}},
      {"/plant/totals-and-late-bookings", {LIST_TOTALS, BOOKINGS_LATE}},
      {"/plant/counts", {LIST_COUNTS, BOOKINGS_NONE}},
      {"/plant/counts-and-late-bookings", {LIST_COUNTS, BOOKINGS_LATE}},
      {"/plant/open-quantities", {LIST_OPEN_QUANTITIES, BOOKINGS_NONE}},
      {"/plant/open-quantities-and-late-bookings", {LIST_OPEN_QUANTITIES, BOOKINGS_LATE}},
      {"/plant/open-steps-and-daily-bookings", {LIST_OPEN_STEPS, BOOKINGS_DAILY}},
      {"/plant/open-steps-and-all-bookings", {LIST_OPEN_STEPS, BOOKINGS_ALL}},
      {"/plant/orders-and-daily-bookings", {LIST_ORDERS, BOOKINGS_DAILY}},
      {"/plant/orders-and-all-bookings", {LIST_ORDERS, BOOKINGS_ALL}},
  };

  g_test_init(&argc, &argv, NULL);
  for (gsize i = 0; i < G_N_ELEMENTS(tests); i++)
    g_test_add_data_func(tests[i].path, &tests[i].style, test_style);
  return g_test_run();
}
