#include "fp-timing.h"

#include <string.h>

/* A job with the key that a queue is sorted by. */
typedef struct {
  gint64 key;
  int job, position;
} Entry;

struct FpTimer {
  const FpShop *shop;
  FpMachineState *machines;
  int *next_operations; /* by job */
  FpTime *ready, *completions, *work_ends, *work_left;
  Entry *queue, *waiting;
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
    const FpShopJob *facts = &timer->shop->jobs[job];
    FpTime completion = timer->completions[job];
    fp_totals_add_with_lateness(&totals, facts, completion,
                                fp_job_lateness(facts, completion, timer->work_ends[job]));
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
    FpSlot slot = fp_slot_on(shop, &timer->machines[machine], machine, shop->jobs[step->job].family,
                             fp_ready_time(shop, timer->completions, operation), time);
    fp_slot_occupy(shop, timer->machines, slot, step->job, time,
                   operations ? &operations[operation] : NULL);
    timer->completions[step->job] = fp_shop_after_wait(shop, slot.end, time, step->wait);
    timer->work_ends[step->job] = slot.end;
  }
  return fp_timer_totals(timer, NULL, shop->n_jobs);
}

/* The machine that ends the operation first; then the shorter changeover, then the one that has
 * stood idle least, which leaves the longer gaps to other jobs. */
static inline FpSlot best_slot(const FpShop *line, const FpMachineState *machines, int stage,
                               int family, FpTime ready, FpTime time) {
  int first = line->stages[stage].first_machine, last = first + line->stages[stage].n_machines;
  if (!line->has_changeovers && !line->has_time_off) {
    /* The same choice in a form without branches: searches spend most of their time here. */
    int chosen = first;
    FpTime least = G_MAXINT64;
    for (int machine = first; machine < last; machine++) {
      FpTime free = machines[machine].free, rank = free > ready ? free : ready - free;
      chosen = rank < least ? machine : chosen;
      least = MIN(least, rank);
    }
    FpTime start = MAX(ready, machines[chosen].free);
    return (FpSlot){chosen, 0, start, start + time};
  }
  FpSlot best = fp_slot_on(line, &machines[first], first, family, ready, time);
  for (int machine = first + 1; machine < last; machine++) {
    FpSlot slot = fp_slot_on(line, &machines[machine], machine, family, ready, time);
    if (slot.end != best.end                 ? slot.end < best.end
        : slot.changeover != best.changeover ? slot.changeover < best.changeover
                                             : machines[machine].free > machines[best.machine].free)
      best = slot;
  }
  return best;
}

/* The best slot, or the one on the machine that @operation has been given. */
static inline FpSlot slot_for(const FpShop *line, const FpMachineState *machines, int stage,
                              int family, FpTime ready, FpTime time, const FpOperation *operation) {
  if (operation && operation->machine >= 0)
    return fp_slot_on(line, &machines[operation->machine], operation->machine, family, ready, time);
  return best_slot(line, machines, stage, family, ready, time);
}

/* The earliest start from which @job finds a machine free at every stage just as it arrives. */
static FpTime no_wait_start(const FpShop *line, const FpMachineState *machines, int job,
                            const FpOperation *route) {
  const FpTime *times = fp_line_times(line, job);
  const FpShopJob *facts = &line->jobs[job];
  FpTime start = facts->ready, tried;
  do {
    FpTime offset = 0;
    tried = start;
    for (int stage = facts->first_open, step = 0; stage < line->n_stages; stage++) {
      if (times[stage] == FP_SKIP)
        continue;
      FpSlot slot = slot_for(line, machines, stage, facts->family, start + offset, times[stage],
                             route ? &route[step] : NULL);
      start = slot.start - offset;
      offset += times[stage];
      step++;
    }
    /* A job that has begun goes on as soon as it can. */
    if (line->breaks && facts->n_frozen == 0)
      start = fp_time_off_clear(line->breaks, start, offset);
    /* Only time off can make a later start fail at a stage that an earlier one passed. */
  } while (line->has_time_off && start != tried);
  return start;
}

FpTime fp_timing_place_job(const FpShop *line, FpMachineState *machines, int job,
                           FpOperation *operations) {
  const FpTime *times = fp_line_times(line, job);
  const FpShopJob *facts = &line->jobs[job];
  FpOperation *operation = operations ? &operations[fp_job_first_open(facts)] : NULL;
  FpTime ready =
      line->flow == FP_FLOW_NO_WAIT ? no_wait_start(line, machines, job, operation) : facts->ready;
  FpTime completion = facts->frozen_end;
  int held = facts->held_machine;

  for (int stage = facts->first_open; stage < line->n_stages; stage++) {
    if (times[stage] == FP_SKIP)
      continue;
    FpSlot slot = slot_for(line, machines, stage, facts->family, ready, times[stage], operation);
    fp_slot_occupy(line, machines, slot, job, times[stage], operation);
    if (line->flow == FP_FLOW_BLOCKING) {
      if (held >= 0)
        machines[held].free = slot.start;
      if (held >= 0 && operation)
        operation[-1].leave = slot.start;
      held = slot.machine;
    }
    ready = completion = slot.end;
    if (operation)
      operation++;
  }
  return completion;
}

int fp_timing_find_deadlock(const FpShop *line, const int *order, FpOperation *operations) {
  if (!line->frozen || line->flow != FP_FLOW_BLOCKING)
    return -1;

  g_autofree FpMachineState *machines =
      g_memdup2(line->initial, line->n_machines * sizeof(FpMachineState));
  int position = 0;
  while (position < line->n_jobs &&
         fp_timing_place_job(line, machines, order[position], operations) < FP_NEVER)
    position++;
  for (position++; position < line->n_jobs; position++)
    if (line->jobs[order[position]].held_machine >= 0)
      return order[position];
  return -1;
}

gboolean fp_timing_goes_job_by_job(const FpShop *line, FpDispatch dispatch) {
  return line->flow != FP_FLOW_BUFFERED || dispatch == FP_DISPATCH_ORDER;
}

static inline gboolean entry_before(const Entry *a, const Entry *b) {
  return a->key != b->key ? a->key < b->key : a->position < b->position;
}

static int compare_entries(const void *a, const void *b) {
  return entry_before(b, a) - entry_before(a, b);
}

/* The queue is nearly sorted from the stage before, which suits insertion sort while it is short.
 */
static void sort_queue(Entry *queue, int count) {
  if (count > 400) {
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
  int at = (*size)++;
  for (; at > 0 && entry_before(&entry, &heap[(at - 1) / 2]); at = (at - 1) / 2)
    heap[at] = heap[(at - 1) / 2];
  heap[at] = entry;
}

static int heap_pop(Entry *heap, int *size) {
  int job = heap[0].job, at = 0;
  Entry last = heap[--*size];
  for (int child = 1; child < *size; at = child, child = 2 * at + 1) {
    child += child + 1 < *size && entry_before(&heap[child + 1], &heap[child]);
    if (!entry_before(&heap[child], &last))
      break;
    heap[at] = heap[child];
  }
  heap[at] = last;
  return job;
}

static inline gboolean is_open(const FpShop *line, int job, int stage) {
  return stage >= line->jobs[job].first_open && fp_line_times(line, job)[stage] != FP_SKIP;
}

static inline void run_operation(FpTimer *timer, int job, int stage, FpOperation *operations) {
  const FpShop *line = timer->shop;
  gsize index = (gsize)job * line->n_stages + stage;
  int family = line->jobs[job].family;
  FpOperation *operation = operations ? &operations[timer->next_operations[job]++] : NULL;
  FpSlot slot = slot_for(line, timer->machines, stage, family, timer->ready[job],
                         line->times[index], operation);
  fp_slot_occupy(line, timer->machines, slot, job, line->times[index], operation);
  timer->ready[job] = timer->completions[job] = slot.end;
  timer->work_left[job] -= line->times[index];
}

/* Whenever a machine falls free, it takes the best of the jobs that are waiting by then. */
static void serve_waiting_jobs(FpTimer *timer, int count, int stage, FpDispatch dispatch,
                               FpOperation *operations) {
  const FpShop *line = timer->shop;
  const FpMachineState *machines = timer->machines + line->stages[stage].first_machine;
  for (int next = 0, n_waiting = 0; next < count || n_waiting > 0;) {
    FpTime now = machines[0].free;
    for (int i = 1; i < line->stages[stage].n_machines; i++)
      now = MIN(now, machines[i].free);
    for (; next < count && (n_waiting == 0 || timer->queue[next].key <= now); next++) {
      Entry entry = timer->queue[next];
      if (!is_open(line, entry.job, stage))
        continue;
      now = MAX(now, entry.key);
      entry.key = dispatch == FP_DISPATCH_MOST_WORK
                      ? fp_line_times(line, entry.job)[stage] - timer->work_left[entry.job]
                      : 0;
      heap_push(timer->waiting, &n_waiting, entry);
    }
    if (n_waiting > 0)
      run_operation(timer, heap_pop(timer->waiting, &n_waiting), stage, operations);
  }
}

static void run_stage_by_stage(FpTimer *timer, const int *order, int count, FpDispatch dispatch,
                               FpOperation *operations) {
  const FpShop *line = timer->shop;
  for (int position = 0; position < count; position++) {
    int job = order[position];
    timer->queue[position] = (Entry){0, job, position};
    timer->next_operations[job] = fp_job_first_open(&line->jobs[job]);
    timer->ready[job] = line->jobs[job].ready;
    timer->completions[job] = line->jobs[job].frozen_end;
    timer->work_left[job] = 0;
    for (int stage = line->jobs[job].first_open;
         dispatch == FP_DISPATCH_MOST_WORK && stage < line->n_stages; stage++)
      timer->work_left[job] += MAX(fp_line_times(line, job)[stage], 0);
  }
  for (int stage = 0; stage < line->n_stages; stage++) {
    if (stage > 0) {
      for (int i = 0; i < count; i++)
        timer->queue[i].key = timer->ready[timer->queue[i].job];
      sort_queue(timer->queue, count);
    }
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
