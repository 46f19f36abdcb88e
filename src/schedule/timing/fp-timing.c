#include "fp-timing.h"

#include <string.h>

/* A queue is nearly sorted from the stage before, which suits insertion sort while it is short. */
#define LONGEST_INSERTION_SORT 400

/* A job with the key that a queue is sorted by. */
typedef struct {
  gint64 key;
  int job, position;
} Entry;

struct FpTimer {
  const FpShop *shop;
  FpMachineState *machines;
  FpTime *completions; /* by job, like all the arrays of numbers below */
  FpTime *work_ends;   /* of a list of turns: the same without the last wait */

  /* For timing stage by stage. */
  int *next_operations;
  FpTime *ready;
  FpTime *work_left; /* only under FP_DISPATCH_MOST_WORK */
  Entry *queue;      /* the jobs as they arrive at the stage */
  Entry *waiting;    /* a heap of those that have arrived */
};

FpTimer *fp_timer_new(const FpShop *shop) {
  FpTimer *timer = g_new(FpTimer, 1);
  gsize jobs = shop->n_jobs + 1;
  *timer = (FpTimer){.shop = shop,
                     .machines = g_new(FpMachineState, shop->n_machines + 1),
                     .next_operations = g_new0(int, jobs),
                     .ready = g_new0(FpTime, jobs),
                     .completions = g_new0(FpTime, jobs),
                     .work_ends = g_new0(FpTime, jobs),
                     .work_left = g_new0(FpTime, jobs),
                     .queue = g_new(Entry, jobs),
                     .waiting = g_new(Entry, jobs)};
  return timer;
}

void fp_timer_free(FpTimer *timer) {
  g_free(timer->machines);
  g_free(timer->next_operations);
  g_free(timer->ready);
  g_free(timer->completions);
  g_free(timer->work_ends);
  g_free(timer->work_left);
  g_free(timer->queue);
  g_free(timer->waiting);
  g_free(timer);
}

const FpTime *fp_timer_completions(const FpTimer *timer) {
  return timer->completions;
}

const FpMachineState *fp_timer_machines(const FpTimer *timer) {
  return timer->machines;
}

FpTotals fp_timer_totals(const FpTimer *timer, const int *jobs, int count) {
  FpTotals totals = {0};
  for (int i = 0; i < count; i++) {
    int job = jobs ? jobs[i] : i;
    const FpShopJob *shop_job = &timer->shop->jobs[job];
    FpTime completion = timer->completions[job];
    fp_totals_add_with_lateness(&totals, shop_job, completion,
                                fp_job_lateness(shop_job, completion, timer->work_ends[job]));
  }
  return totals;
}

FpTotals fp_timer_run_turns(FpTimer *timer, const FpTurn *turns, int count,
                            FpOperation *operations) {
  const FpShop *shop = timer->shop;
  memcpy(timer->machines, shop->initial, shop->n_machines * sizeof(FpMachineState));
  for (int job = 0; job < shop->n_jobs; job++) {
    timer->completions[job] = shop->jobs[job].frozen_end;
    timer->work_ends[job] = shop->jobs[job].frozen_work_end;
  }

  for (int i = 0; i < count; i++) {
    int operation = turns[i].operation, machine = turns[i].machine;
    const FpShopStep *step = &shop->steps[operation];
    FpTime time = fp_shop_time(shop, operation, machine);
    FpSlot slot = fp_slot_on(shop, &timer->machines[machine], machine,
                             fp_work_of(shop, timer->completions, operation, time));

    fp_slot_occupy(shop, timer->machines, slot, step->job,
                   operations ? &operations[operation] : NULL);
    timer->completions[step->job] = fp_shop_after_wait(shop, slot.end, slot.work, step->wait);
    timer->work_ends[step->job] = slot.end;
  }
  return fp_timer_totals(timer, NULL, shop->n_jobs);
}

/* Lines, job by job. */

/* The choice of best_slot() where there are no changeovers and no time off, in a form without
 * branches: searches spend most of their time here. */
static inline int soonest_machine(const FpMachineState *machines, int first, int end,
                                  FpTime ready) {
  int chosen = first;
  FpTime least = G_MAXINT64;
  for (int machine = first; machine < end; machine++) {
    /* An idle time is at most @ready, so every idle machine ranks before every busy one. */
    FpTime free = machines[machine].free;
    FpTime rank = free > ready ? free : ready - free;
    chosen = rank < least ? machine : chosen;
    least = MIN(least, rank);
  }
  return chosen;
}

/* The earlier end; then the shorter changeover; then the machine that has stood idle least, which
 * leaves the longer gaps to other jobs. */
static inline gboolean is_better_slot(const FpMachineState *machines, FpSlot a, FpSlot b) {
  if (a.end != b.end)
    return a.end < b.end;
  if (a.changeover != b.changeover)
    return a.changeover < b.changeover;
  return machines[a.machine].free > machines[b.machine].free;
}

static inline FpSlot best_slot(const FpShop *line, const FpMachineState *machines, int stage,
                               FpWork work) {
  int first = line->stages[stage].first_machine, end = first + line->stages[stage].n_machines;
  if (fp_shop_has_only(line, FP_HAS_PARALLEL_MACHINES | FP_HAS_PAST)) {
    int machine = soonest_machine(machines, first, end, work.ready);
    FpTime start = MAX(work.ready, machines[machine].free);
    return (FpSlot){
        .machine = machine, .start = start, .end = start + work.time, .work = work.time};
  }

  FpSlot best = fp_slot_on(line, &machines[first], first, work);
  for (int machine = first + 1; machine < end; machine++) {
    FpSlot slot = fp_slot_on(line, &machines[machine], machine, work);
    if (is_better_slot(machines, slot, best))
      best = slot;
  }
  return best;
}

/* The best slot, or the one on the machine that @operation has been given. */
static inline FpSlot slot_for(const FpShop *line, const FpMachineState *machines, int stage,
                              FpWork work, const FpOperation *operation) {
  if (operation && operation->machine >= 0)
    return fp_slot_on(line, &machines[operation->machine], operation->machine, work);
  return best_slot(line, machines, stage, work);
}

/* The earliest start from which @job finds a machine free at every stage just as it arrives. */
static FpTime no_wait_start(const FpShop *line, const FpMachineState *machines, int job,
                            const FpOperation *route) {
  const FpTime *times = fp_line_times(line, job);
  const FpShopJob *shop_job = &line->jobs[job];
  FpTime start = shop_job->ready, tried;
  do {
    FpTime offset = 0;
    tried = start;
    for (int stage = shop_job->first_open, step = 0; stage < line->n_stages; stage++) {
      if (times[stage] == FP_SKIP)
        continue;
      FpWork work = {fp_job_first_open(shop_job) + step, shop_job->family, start + offset,
                     times[stage]};
      FpSlot slot = slot_for(line, machines, stage, work, route ? &route[step] : NULL);
      start = slot.start - offset;
      offset += slot.work;
      step++;
    }

    /* A job that has begun goes on as soon as it can. */
    if (line->breaks && shop_job->n_frozen == 0 && !shop_job->has_begun)
      start = fp_time_off_clear(line->breaks, start, offset);
    /* Only time off, or a machine with another setup, can make a later start fail at a stage that
     * an earlier one passed. */
  } while (fp_shop_has(line, FP_HAS_TIME_OFF | FP_HAS_SECOND_SETUPS) && start != tried);
  return start;
}

FpTime fp_timing_place_job(const FpShop *line, FpMachineState *machines, int job,
                           FpOperation *operations) {
  const FpTime *times = fp_line_times(line, job);
  const FpShopJob *shop_job = &line->jobs[job];
  FpOperation *operation = operations ? &operations[fp_job_first_open(shop_job)] : NULL;
  FpWork work = {fp_job_first_open(shop_job), shop_job->family, shop_job->ready};
  if (line->flow == FP_FLOW_NO_WAIT)
    work.ready = no_wait_start(line, machines, job, operation);
  FpTime completion = shop_job->frozen_end;
  int held = shop_job->held_machine;

  for (int stage = shop_job->first_open; stage < line->n_stages; stage++) {
    if (times[stage] == FP_SKIP)
      continue;
    work.time = times[stage];
    FpSlot slot = slot_for(line, machines, stage, work, operation);
    fp_slot_occupy(line, machines, slot, job, operation);

    /* Only now does the job let go of the machine before. */
    if (line->flow == FP_FLOW_BLOCKING) {
      if (held >= 0)
        machines[held].free = slot.start;
      if (held >= 0 && operation)
        operation[-1].leave = slot.start;
      held = slot.machine;
    }

    completion = slot.end;
    work.ready = slot.end;
    work.operation++;
    if (operation)
      operation++;
  }
  return completion;
}

int fp_timing_find_deadlock(const FpShop *line, const int *order, FpOperation *operations) {
  if (!line->frozen || line->flow != FP_FLOW_BLOCKING)
    return -1;

  /* A machine that is held is never free, so a job that needs it never ends. */
  g_autofree FpMachineState *machines =
      g_memdup2(line->initial, line->n_machines * sizeof(FpMachineState));
  int stuck = 0;
  for (; stuck < line->n_jobs; stuck++) {
    FpTime completion = fp_timing_place_job(line, machines, order[stuck], operations);
    if (completion >= FP_NEVER)
      break;
  }

  for (int position = stuck + 1; position < line->n_jobs; position++)
    if (line->jobs[order[position]].held_machine >= 0)
      return order[position];
  return -1;
}

gboolean fp_timing_goes_job_by_job(const FpShop *line, FpDispatch dispatch) {
  return line->flow != FP_FLOW_BUFFERED || dispatch == FP_DISPATCH_ORDER;
}

/* Queues. */

static inline gboolean entry_before(const Entry *a, const Entry *b) {
  return a->key != b->key ? a->key < b->key : a->position < b->position;
}

static int compare_entries(const void *a, const void *b) {
  return entry_before(b, a) - entry_before(a, b);
}

static void sort_queue(Entry *queue, int count) {
  if (count > LONGEST_INSERTION_SORT) {
    qsort(queue, count, sizeof(Entry), compare_entries);
    return;
  }

  for (int i = 1; i < count; i++) {
    Entry entry = queue[i];
    int at = i;
    for (; at > 0 && entry_before(&entry, &queue[at - 1]); at--)
      queue[at] = queue[at - 1];
    queue[at] = entry;
  }
}

static void heap_push(Entry *heap, int *size, Entry entry) {
  int at = *size;
  *size += 1;
  for (; at > 0 && entry_before(&entry, &heap[(at - 1) / 2]); at = (at - 1) / 2)
    heap[at] = heap[(at - 1) / 2];
  heap[at] = entry;
}

/* Removes the first entry, and returns its job. */
static int heap_pop(Entry *heap, int *size) {
  int job = heap[0].job;
  *size -= 1;
  Entry last = heap[*size];

  int at = 0;
  while (2 * at + 1 < *size) {
    int left = 2 * at + 1;
    gboolean right_is_first = left + 1 < *size && entry_before(&heap[left + 1], &heap[left]);
    int child = left + right_is_first;
    if (!entry_before(&heap[child], &last))
      break;
    heap[at] = heap[child];
    at = child;
  }
  heap[at] = last;
  return job;
}

/* Lines, stage by stage. */

static inline gboolean is_open(const FpShop *line, int job, int stage) {
  return stage >= line->jobs[job].first_open && fp_line_times(line, job)[stage] != FP_SKIP;
}

static inline void run_operation(FpTimer *timer, int job, int stage, FpOperation *operations) {
  const FpShop *line = timer->shop;
  FpWork work = {timer->next_operations[job], line->jobs[job].family, timer->ready[job],
                 fp_line_times(line, job)[stage]};
  FpOperation *operation = operations ? &operations[work.operation] : NULL;

  FpSlot slot = slot_for(line, timer->machines, stage, work, operation);
  fp_slot_occupy(line, timer->machines, slot, job, operation);
  timer->next_operations[job]++;
  timer->completions[job] = slot.end;
  timer->ready[job] = slot.end;
  timer->work_left[job] -= work.time;
}

static inline FpTime first_free_time(const FpTimer *timer, int stage) {
  const FpShopStage *at = &timer->shop->stages[stage];
  const FpMachineState *machines = timer->machines + at->first_machine;
  FpTime first = machines[0].free;
  for (int i = 1; i < at->n_machines; i++)
    first = MIN(first, machines[i].free);
  return first;
}

/* Of the waiting jobs, the one with the lowest key goes first. Equal keys go by the order. */
static inline gint64 waiting_key(const FpTimer *timer, int job, int stage, FpDispatch dispatch) {
  if (dispatch != FP_DISPATCH_MOST_WORK)
    return 0;
  FpTime work_after = timer->work_left[job] - fp_line_times(timer->shop, job)[stage];
  return -work_after;
}

/* Whenever a machine falls free, it takes the best of the jobs that are waiting by then. */
static void serve_waiting_jobs(FpTimer *timer, int count, int stage, FpDispatch dispatch,
                               FpOperation *operations) {
  int next = 0, n_waiting = 0;
  while (next < count || n_waiting > 0) {
    /* If nobody is waiting, the time moves on to the next arrival. */
    FpTime now = first_free_time(timer, stage);
    for (; next < count && (n_waiting == 0 || timer->queue[next].key <= now); next++) {
      Entry entry = timer->queue[next];
      if (!is_open(timer->shop, entry.job, stage))
        continue;
      now = MAX(now, entry.key);
      entry.key = waiting_key(timer, entry.job, stage, dispatch);
      heap_push(timer->waiting, &n_waiting, entry);
    }

    if (n_waiting > 0) {
      int job = heap_pop(timer->waiting, &n_waiting);
      run_operation(timer, job, stage, operations);
    }
  }
}

static FpTime open_work(const FpShop *line, int job) {
  FpTime work = 0;
  for (int stage = line->jobs[job].first_open; stage < line->n_stages; stage++)
    work += MAX(fp_line_times(line, job)[stage], 0);
  return work;
}

static void queue_in_order(FpTimer *timer, const int *order, int count, FpDispatch dispatch) {
  const FpShop *line = timer->shop;
  for (int position = 0; position < count; position++) {
    int job = order[position];
    timer->queue[position] = (Entry){.job = job, .position = position};
    timer->next_operations[job] = fp_job_first_open(&line->jobs[job]);
    timer->ready[job] = line->jobs[job].ready;
    timer->completions[job] = line->jobs[job].frozen_end;
    timer->work_left[job] = dispatch == FP_DISPATCH_MOST_WORK ? open_work(line, job) : 0;
  }
}

static void queue_by_arrival(FpTimer *timer, int count) {
  for (int i = 0; i < count; i++)
    timer->queue[i].key = timer->ready[timer->queue[i].job];
  sort_queue(timer->queue, count);
}

/* The first stage takes the jobs in their order, whatever the rule. */
static void run_stage_by_stage(FpTimer *timer, const int *order, int count, FpDispatch dispatch,
                               FpOperation *operations) {
  const FpShop *line = timer->shop;
  queue_in_order(timer, order, count, dispatch);

  for (int stage = 0; stage < line->n_stages; stage++) {
    if (stage > 0)
      queue_by_arrival(timer, count);
    if (stage > 0 && dispatch != FP_DISPATCH_ARRIVAL) {
      serve_waiting_jobs(timer, count, stage, dispatch, operations);
      continue;
    }
    for (int i = 0; i < count; i++)
      if (is_open(line, timer->queue[i].job, stage))
        run_operation(timer, timer->queue[i].job, stage, operations);
  }
}

FpTotals fp_timer_run(FpTimer *timer, const int *order, int count, FpDispatch dispatch,
                      FpOperation *operations) {
  const FpShop *line = timer->shop;
  memcpy(timer->machines, line->initial, line->n_machines * sizeof(FpMachineState));
  if (fp_timing_goes_job_by_job(line, dispatch)) {
    for (int i = 0; i < count; i++)
      timer->completions[order[i]] =
          fp_timing_place_job(line, timer->machines, order[i], operations);
  } else {
    run_stage_by_stage(timer, order, count, dispatch, operations);
  }
  return fp_totals_of(line, timer->completions, order, count);
}
