#include "fp-builder.h"

#include "fp-start-order.h"

/* Under other rules, the list that was built is timed again. Work put into a gap may shorten the
 * next changeover or cause a second setup, and only the timer sees a wait pass a due date in a
 * break. */
#define RULES_WITH_FINAL_TIMES                                                                     \
  (FP_HAS_PARALLEL_MACHINES | FP_HAS_TIME_OFF | FP_HAS_WAITS | FP_HAS_AFTER | FP_HAS_PAST)

/* A time in which a machine stands idle. Its last gap never ends. */
typedef struct {
  FpMachineState before;
  FpTime until;
  int next_family;
} Gap;

typedef struct {
  GArray *gaps;
  FpTime shortest; /* no smaller gap is of any use */
} Lane;

typedef struct {
  FpSpan span;
  FpTurn turn;
} Placed;

/* A slot within one of its machine's gaps. */
typedef struct {
  FpSlot slot;
  FpTime idle;
  guint gap;
} Offer;

struct FpBuilder {
  const FpShop *shop;
  FpPinProgress *progress; /* NULL without pins */
  FpTimer *timer;
  gboolean times_are_final; /* the reference timing would give the same totals */
  Lane *lanes;

  int *next_operations; /* by job */
  FpTime *completions;  /* by job, so far */
  guint8 *is_unranked;  /* by job: it is in the order, and not yet in the list below */
  int *ranked;          /* the jobs of the order, each after those it waits for */
  int n_ranked;
  int *given_machines;  /* by operation: where it is to be appended, or -1 */
  const guint8 *pinned; /* by operation; the caller's */

  FpTime *starts; /* by operation */
  Placed *placed;
  FpTurn *turns;
  int n_placed;
};

static void find_shortest_times(FpBuilder *builder) {
  const FpShop *shop = builder->shop;
  for (int machine = 0; machine < shop->n_machines; machine++)
    builder->lanes[machine].shortest = FP_NEVER;

  gboolean has_zero_times = FALSE;
  for (const FpOption *option = shop->options; option < shop->options + shop->n_options; option++) {
    has_zero_times |= option->time == 0;
    for (int i = 0; i < option->n_machines; i++) {
      Lane *lane = &builder->lanes[option->first_machine + i];
      lane->shortest = MIN(lane->shortest, option->time);
    }
  }

  /* Work of no length has no one place. */
  builder->times_are_final = fp_shop_has_only(shop, RULES_WITH_FINAL_TIMES) && !has_zero_times;
}

FpBuilder *fp_builder_new(const FpShop *shop, const FpPins *pins) {
  int jobs = shop->n_jobs + 1, operations = shop->n_operations + 1;
  FpBuilder *builder = g_new(FpBuilder, 1);
  *builder = (FpBuilder){.shop = shop,
                         .progress = pins ? fp_pin_progress_new(pins, shop->n_machines) : NULL,
                         .timer = fp_timer_new(shop),
                         .lanes = g_new0(Lane, shop->n_machines + 1),
                         .next_operations = g_new(int, jobs),
                         .completions = g_new(FpTime, jobs),
                         .is_unranked = g_new(guint8, jobs),
                         .ranked = g_new(int, jobs),
                         .given_machines = g_new(int, operations),
                         .starts = g_new(FpTime, operations),
                         .placed = g_new(Placed, operations),
                         .turns = g_new(FpTurn, operations)};

  for (int machine = 0; machine < shop->n_machines; machine++)
    builder->lanes[machine].gaps = g_array_new(FALSE, FALSE, sizeof(Gap));
  find_shortest_times(builder);
  return builder;
}

void fp_builder_free(FpBuilder *builder) {
  for (int machine = 0; machine < builder->shop->n_machines; machine++)
    g_array_unref(builder->lanes[machine].gaps);
  fp_timer_free(builder->timer);
  g_free(builder->lanes);
  g_free(builder->next_operations);
  g_free(builder->completions);
  g_free(builder->is_unranked);
  g_free(builder->ranked);
  g_free(builder->given_machines);
  g_clear_pointer(&builder->progress, fp_pin_progress_free);
  g_free(builder->starts);
  g_free(builder->placed);
  g_free(builder->turns);
  g_free(builder);
}

static Gap *gap_at(const Lane *lane, guint index) {
  return &g_array_index(lane->gaps, Gap, index);
}

static void clear_lanes_and_jobs(FpBuilder *builder) {
  const FpShop *shop = builder->shop;
  for (int machine = 0; machine < shop->n_machines; machine++) {
    Lane *lane = &builder->lanes[machine];
    g_array_set_size(lane->gaps, 1);
    *gap_at(lane, 0) =
        (Gap){.before = shop->initial[machine], .until = FP_NEVER, .next_family = FP_NO_FAMILY};
  }

  for (int job = 0; job < shop->n_jobs; job++) {
    builder->next_operations[job] = fp_job_first_open(&shop->jobs[job]);
    builder->completions[job] = shop->jobs[job].frozen_end;
  }
  builder->n_placed = 0;
}

/* Gaps. */

/* The first gap that lasts until @time at least. */
static guint first_gap_until(const Lane *lane, FpTime time) {
  guint low = 0, high = lane->gaps->len - 1;
  while (low < high) {
    guint middle = (low + high) / 2;
    if (gap_at(lane, middle)->until >= time)
      high = middle;
    else
      low = middle + 1;
  }
  return low;
}

/* The work after the gap must still have its changeover. */
static gboolean fits(const FpShop *shop, const Gap *gap, FpSlot slot, int family) {
  if (gap->until == FP_NEVER)
    return TRUE;
  if (slot.end > gap->until)
    return FALSE;
  if (!fp_shop_has(shop, FP_HAS_CHANGEOVERS))
    return TRUE;

  const FpShopMachine *machine = &shop->machines[slot.machine];
  FpTime changeover = fp_shop_changeover(shop, machine->stage, family, gap->next_family);
  return fp_time_off_advance(machine->time_off, slot.end, changeover) <= gap->until;
}

/* The first gap of @machine, from @first on, that takes the work. The last one takes any. */
static Offer offer_of(const FpBuilder *builder, int machine, guint first, FpWork work) {
  const Lane *lane = &builder->lanes[machine];
  for (guint index = first;; index++) {
    const Gap *gap = gap_at(lane, index);
    if (gap->until - gap->before.free < work.time)
      continue;
    FpSlot slot = fp_slot_on(builder->shop, &gap->before, machine, work);
    if (fits(builder->shop, gap, slot, work.family))
      return (Offer){.slot = slot, .idle = slot.start - gap->before.free, .gap = index};
  }
}

/* The earlier end; then the less time of the machine; then the less idle time before it, which
 * leaves the longer gaps to other jobs. */
static gboolean is_better(const Offer *a, const Offer *b) {
  if (a->slot.end != b->slot.end)
    return a->slot.end < b->slot.end;
  if (a->slot.work + a->slot.changeover != b->slot.work + b->slot.changeover)
    return a->slot.work + a->slot.changeover < b->slot.work + b->slot.changeover;
  return a->idle < b->idle;
}

static void split_gap(Lane *lane, const Offer *offer, int family) {
  Gap *gap = gap_at(lane, offer->gap);
  Gap left = {.before = gap->before, .until = offer->slot.start, .next_family = family};
  gap->before =
      (FpMachineState){.free = offer->slot.end, .family = family, .prepared_family = FP_NO_FAMILY};

  gboolean keep_left = left.until - left.before.free >= lane->shortest;
  gboolean keep_right = gap->until == FP_NEVER || gap->until - gap->before.free >= lane->shortest;
  if (keep_left && keep_right)
    g_array_insert_val(lane->gaps, offer->gap, left);
  else if (keep_left)
    *gap = left;
  else if (!keep_right)
    g_array_remove_index(lane->gaps, offer->gap);
}

/* Keeps only the last gap, so that nothing more goes ahead of the work that is there. */
static void close_gaps(Lane *lane) {
  g_array_remove_range(lane->gaps, 0, lane->gaps->len - 1);
}

/* Placing. */

static void take_offer(FpBuilder *builder, int operation, const Offer *offer) {
  const FpShop *shop = builder->shop;
  const FpShopStep *step = &shop->steps[operation];
  FpSlot slot = offer->slot;
  split_gap(&builder->lanes[slot.machine], offer, shop->jobs[step->job].family);

  builder->completions[step->job] = fp_shop_after_wait(shop, slot.end, slot.work, step->wait);
  builder->next_operations[step->job]++;
  builder->starts[operation] = slot.start;
  builder->placed[builder->n_placed] =
      (Placed){.span = {slot.start, slot.end}, .turn = {operation, slot.machine}};
  builder->n_placed++;
}

/* The machine that takes @operation, or -1 if pins keep it from all of them for now. */
static int insert(FpBuilder *builder, int operation) {
  const FpShop *shop = builder->shop;
  const FpShopStep *step = &shop->steps[operation];
  FpWork work = fp_work_of(shop, builder->completions, operation, 0);

  /* Worse than every real offer. */
  Offer best = {.slot = {.machine = -1, .end = G_MAXINT64}};
  for (int i = 0; i < step->n_options; i++) {
    FpOption option = fp_shop_options(shop, operation)[i];
    work.time = option.time;
    for (int machine = option.first_machine; machine < option.first_machine + option.n_machines;
         machine++) {
      FpTime earliest_end = work.ready + work.time;
      if (earliest_end > best.slot.end ||
          !fp_pin_progress_allows(builder->progress, operation, machine))
        continue;

      guint first = first_gap_until(&builder->lanes[machine], earliest_end);
      Offer offer = offer_of(builder, machine, first, work);
      if (is_better(&offer, &best))
        best = offer;
    }
  }

  if (best.slot.machine >= 0)
    take_offer(builder, operation, &best);
  return best.slot.machine;
}

static void append(FpBuilder *builder, int operation, int machine) {
  const FpShop *shop = builder->shop;
  Lane *lane = &builder->lanes[machine];
  FpWork work =
      fp_work_of(shop, builder->completions, operation, fp_shop_time(shop, operation, machine));

  Offer offer = offer_of(builder, machine, lane->gaps->len - 1, work);
  take_offer(builder, operation, &offer);
  if (builder->pinned[operation])
    close_gaps(lane);
}

static gboolean is_finished(const FpBuilder *builder, int job) {
  return builder->next_operations[job] == fp_job_end(&builder->shop->jobs[job]);
}

/* Building by steps. */

/* Places the operations of @job that come before @end. */
static void place_up_to(FpBuilder *builder, int job, int end) {
  const FpShop *shop = builder->shop;
  const FpShopJob *shop_job = &shop->jobs[job];
  if (builder->next_operations[job] >= end)
    return;

  for (int i = 0; i < shop_job->n_after; i++)
    fp_builder_insert_job(builder, fp_shop_earlier_job(shop, shop_job, i));
  for (int operation = builder->next_operations[job]; operation < end; operation++)
    if (builder->given_machines[operation] >= 0)
      append(builder, operation, builder->given_machines[operation]);
    else
      insert(builder, operation);
}

void fp_builder_reset(FpBuilder *builder) {
  clear_lanes_and_jobs(builder);
  for (int operation = 0; operation < builder->shop->n_operations; operation++)
    builder->given_machines[operation] = -1;
}

void fp_builder_append(FpBuilder *builder, const FpTurn *turns, int count, const guint8 *pinned) {
  builder->pinned = pinned;
  for (int i = 0; i < count; i++)
    builder->given_machines[turns[i].operation] = turns[i].machine;
  for (int i = 0; i < count; i++)
    place_up_to(builder, builder->shop->steps[turns[i].operation].job, turns[i].operation + 1);
}

void fp_builder_insert_job(FpBuilder *builder, int job) {
  place_up_to(builder, job, fp_job_end(&builder->shop->jobs[job]));
}

FpTime fp_builder_start(const FpBuilder *builder, int operation) {
  return builder->starts[operation];
}

static int compare_placed(gconstpointer first, gconstpointer second, gpointer unused) {
  const Placed *a = first, *b = second;
  return fp_start_order(a->span, b->span);
}

const FpTurn *fp_builder_turns(FpBuilder *builder, int *count) {
  /* The sort is stable, so operations of no length stay behind those they waited for. */
  g_qsort_with_data(builder->placed, builder->n_placed, sizeof(Placed), compare_placed, NULL);
  for (int i = 0; i < builder->n_placed; i++)
    builder->turns[i] = builder->placed[i].turn;
  *count = builder->n_placed;
  return builder->turns;
}

/* Building from an order. */

static void rank_job(FpBuilder *builder, int job) {
  const FpShopJob *shop_job = &builder->shop->jobs[job];
  if (!builder->is_unranked[job])
    return;

  builder->is_unranked[job] = FALSE;
  for (int i = 0; i < shop_job->n_after; i++)
    rank_job(builder, fp_shop_earlier_job(builder->shop, shop_job, i));
  builder->ranked[builder->n_ranked] = job;
  builder->n_ranked++;
}

/* Jobs that are not in the order count as finished, so that nothing waits for them. */
static void rank_jobs(FpBuilder *builder, const int *order, int count) {
  const FpShop *shop = builder->shop;
  memset(builder->is_unranked, FALSE, shop->n_jobs);
  for (int i = 0; i < count; i++)
    builder->is_unranked[order[i]] = TRUE;
  for (int job = 0; job < shop->n_jobs; job++)
    if (!builder->is_unranked[job])
      builder->next_operations[job] = fp_job_end(&shop->jobs[job]);

  builder->n_ranked = 0;
  for (int i = 0; i < count; i++)
    rank_job(builder, order[i]);
}

static gboolean waits_for_a_job(const FpBuilder *builder, int job) {
  const FpShopJob *shop_job = &builder->shop->jobs[job];
  for (int i = 0; i < shop_job->n_after; i++)
    if (!is_finished(builder, fp_shop_earlier_job(builder->shop, shop_job, i)))
      return TRUE;
  return FALSE;
}

/* Places as much of @job as the pins allow, and says whether that opened a section. */
static gboolean advance_between_pins(FpBuilder *builder, int job) {
  gboolean opened = FALSE;
  while (!is_finished(builder, job) && !waits_for_a_job(builder, job)) {
    int operation = builder->next_operations[job];
    int machine = insert(builder, operation);
    if (machine < 0)
      break;
    if (fp_pin_progress_place(builder->progress, operation)) {
      close_gaps(&builder->lanes[machine]);
      opened = TRUE;
    }
  }
  return opened;
}

/* This ends, because the list that the pins came from shows a way to place everything. */
static void build_between_pins(FpBuilder *builder) {
  fp_pin_progress_start(builder->progress, builder->shop, builder->ranked, builder->n_ranked);
  for (int first = 0; first < builder->n_ranked;) {
    if (is_finished(builder, builder->ranked[first])) {
      first++;
      continue;
    }
    /* A new section may let a job of a better rank go on. */
    for (int rank = first; rank < builder->n_ranked; rank++)
      if (advance_between_pins(builder, builder->ranked[rank]))
        break;
  }
}

FpTotals fp_builder_run(FpBuilder *builder, const int *order, int count) {
  clear_lanes_and_jobs(builder);
  rank_jobs(builder, order, count);

  if (builder->progress)
    build_between_pins(builder);
  for (int rank = 0; rank < builder->n_ranked; rank++)
    while (!is_finished(builder, builder->ranked[rank]))
      insert(builder, builder->next_operations[builder->ranked[rank]]);

  if (builder->times_are_final)
    return fp_totals_of(builder->shop, builder->completions, order, count);

  int n_turns;
  const FpTurn *turns = fp_builder_turns(builder, &n_turns);
  fp_timer_run_turns(builder->timer, turns, n_turns, NULL);
  return fp_timer_totals(builder->timer, order, count);
}
