#include "fp-timing.h"

#include <string.h>

/* A job with the key that a queue is sorted by. */
typedef struct {
  gint64 key;
  int job, position;
} Entry;

struct FpTimer {
  const FpLine *line;
  FpMachineState *machines;
  FpTime *ready, *completions, *work_left;
  Entry *queue, *waiting;
};

/* Where and when an operation could run. */
typedef struct {
  int machine;
  FpTime changeover, start, end;
} Slot;

FpTimer *fp_timer_new(const FpLine *line) {
  FpTimer *timer = g_new(FpTimer, 1);
  gsize jobs = line->n_jobs + 1;
  *timer = (FpTimer){line,
                     g_new(FpMachineState, line->n_machines + 1),
                     g_new0(FpTime, jobs),
                     g_new0(FpTime, jobs),
                     g_new0(FpTime, jobs),
                     g_new(Entry, jobs),
                     g_new(Entry, jobs)};
  return timer;
}

void fp_timer_free(FpTimer *timer) {
  g_free(timer->machines);
  g_free(timer->ready);
  g_free(timer->completions);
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

FpTime fp_timing_advance(const FpLineMachine *machine, FpTime from, FpTime work) {
  FpTime end = from + work;
  for (guint i = 0; machine->downtime && i < machine->downtime->len; i++) {
    FpSpan down = g_array_index(machine->downtime, FpSpan, i);
    if (down.from >= end)
      break;
    if (down.to > from)
      end += down.to - MAX(down.from, from);
  }
  return end;
}

/* The latest time at which @work can begin on @machine and be done by @end. */
static FpTime retreat(const FpLineMachine *machine, FpTime end, FpTime work) {
  FpTime from = end - work;
  for (guint i = machine->downtime ? machine->downtime->len : 0; i-- > 0;) {
    FpSpan down = g_array_index(machine->downtime, FpSpan, i);
    if (down.from < end && down.to > from)
      from -= MIN(down.to, end) - down.from;
  }
  return from;
}

/* The first time from @start on at which @machine is up, and stays up for @length. */
static FpTime clear_of_downtime(const FpLineMachine *machine, FpTime start, FpTime length) {
  for (guint i = 0; i < machine->downtime->len; i++) {
    FpSpan down = g_array_index(machine->downtime, FpSpan, i);
    if (down.to > start && down.from < start + MAX(length, 1))
      start = down.to;
  }
  return start;
}

static inline Slot slot_on(const FpLine *line, const FpMachineState *state, int index, int family,
                           FpTime ready, FpTime time) {
  const FpLineMachine *machine = &line->machines[index];
  Slot slot = {index, 0, MAX(ready, state->free)};
  if (line->has_changeovers)
    slot.changeover = fp_line_changeover(line, machine->stage, state->family, family);
  if (slot.changeover > 0) {
    FpTime from = state->prepared_family == family ? machine->prepared_from : state->free;
    FpTime changed = fp_timing_advance(machine, from, slot.changeover);
    slot.start = MAX(slot.start, changed);
  }
  slot.end = slot.start + time;
  if (machine->downtime) {
    /* A job that may not wait cannot sit out a downtime either. */
    slot.start = clear_of_downtime(machine, slot.start, line->flow == FP_FLOW_NO_WAIT ? time : 0);
    slot.end = fp_timing_advance(machine, slot.start, time);
  }
  return slot;
}

/* The machine that ends the operation first; then the shorter changeover, then the one that has
 * stood idle least, which leaves the longer gaps to other jobs. */
static inline Slot best_slot(const FpLine *line, const FpMachineState *machines, int stage,
                             int family, FpTime ready, FpTime time) {
  int first = line->stages[stage].first_machine, last = first + line->stages[stage].n_machines;
  if (!line->has_changeovers && !line->has_downtime) {
    /* The same choice in a form without branches: searches spend most of their time here. */
    int chosen = first;
    FpTime least = G_MAXINT64;
    for (int machine = first; machine < last; machine++) {
      FpTime free = machines[machine].free, rank = free > ready ? free : ready - free;
      chosen = rank < least ? machine : chosen;
      least = MIN(least, rank);
    }
    FpTime start = MAX(ready, machines[chosen].free);
    return (Slot){chosen, 0, start, start + time};
  }
  Slot best = slot_on(line, &machines[first], first, family, ready, time);
  for (int machine = first + 1; machine < last; machine++) {
    Slot slot = slot_on(line, &machines[machine], machine, family, ready, time);
    if (slot.end != best.end                 ? slot.end < best.end
        : slot.changeover != best.changeover ? slot.changeover < best.changeover
                                             : machines[machine].free > machines[best.machine].free)
      best = slot;
  }
  return best;
}

static inline void occupy(const FpLine *line, FpMachineState *machines, Slot slot, int family,
                          FpOperation *operation) {
  FpMachineState *state = &machines[slot.machine];
  if (operation) {
    FpTime changeover_start =
        slot.changeover ? retreat(&line->machines[slot.machine], slot.start, slot.changeover)
                        : slot.start;
    *operation = (FpOperation){slot.machine, state->turns, changeover_start, slot.changeover,
                               slot.start,   slot.end,     slot.end,         FALSE};
  }
  *state = (FpMachineState){slot.end, family, FP_NO_FAMILY, state->turns + 1};
}

/* The earliest start from which @job finds a machine free at every stage just as it arrives. */
static FpTime no_wait_start(const FpLine *line, const FpMachineState *machines, int job) {
  const FpTime *times = fp_line_times(line, job);
  const FpLineJob *facts = &line->jobs[job];
  FpTime start = facts->ready, tried;
  do {
    FpTime offset = 0;
    tried = start;
    for (int stage = facts->first_open; stage < line->n_stages; stage++) {
      if (times[stage] == FP_SKIP)
        continue;
      start = best_slot(line, machines, stage, facts->family, start + offset, times[stage]).start -
              offset;
      offset += times[stage];
    }
    /* Only downtime can make a later start fail at a stage that an earlier one passed. */
  } while (line->has_downtime && start != tried);
  return start;
}

FpTime fp_timing_place_job(const FpLine *line, FpMachineState *machines, int job,
                           FpOperation *route) {
  const FpTime *times = fp_line_times(line, job);
  const FpLineJob *facts = &line->jobs[job];
  FpTime ready = line->flow == FP_FLOW_NO_WAIT ? no_wait_start(line, machines, job) : facts->ready;
  FpTime completion = facts->frozen_end;
  int held = facts->held_machine;
  for (int stage = facts->first_open; stage < line->n_stages; stage++) {
    if (times[stage] == FP_SKIP)
      continue;
    Slot slot = best_slot(line, machines, stage, facts->family, ready, times[stage]);
    occupy(line, machines, slot, facts->family, route ? &route[stage] : NULL);
    if (line->flow == FP_FLOW_BLOCKING) {
      if (held >= 0)
        machines[held].free = slot.start;
      if (held >= 0 && route)
        route[line->machines[held].stage].leave = slot.start;
      held = slot.machine;
    }
    ready = completion = slot.end;
  }
  return completion;
}

gboolean fp_timing_goes_job_by_job(const FpLine *line, FpDispatch dispatch) {
  return !line->has_parallel || line->flow != FP_FLOW_BUFFERED || dispatch == FP_DISPATCH_ORDER;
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

static inline gboolean is_open(const FpLine *line, int job, int stage) {
  return stage >= line->jobs[job].first_open && fp_line_times(line, job)[stage] != FP_SKIP;
}

static inline void run_operation(FpTimer *timer, int job, int stage, FpOperation *operations) {
  const FpLine *line = timer->line;
  gsize index = (gsize)job * line->n_stages + stage;
  int family = line->jobs[job].family;
  Slot slot =
      best_slot(line, timer->machines, stage, family, timer->ready[job], line->times[index]);
  occupy(line, timer->machines, slot, family, operations ? &operations[index] : NULL);
  timer->ready[job] = timer->completions[job] = slot.end;
  timer->work_left[job] -= line->times[index];
}

/* Whenever a machine falls free, it takes the best of the jobs that are waiting by then. */
static void serve_waiting_jobs(FpTimer *timer, int count, int stage, FpDispatch dispatch,
                               FpOperation *operations) {
  const FpLine *line = timer->line;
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
  const FpLine *line = timer->line;
  for (int position = 0; position < count; position++) {
    int job = order[position];
    timer->queue[position] = (Entry){0, job, position};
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
  const FpLine *line = timer->line;
  memcpy(timer->machines, line->initial, line->n_machines * sizeof(FpMachineState));
  if (fp_timing_goes_job_by_job(line, dispatch)) {
    for (int i = 0; i < count; i++)
      timer->completions[order[i]] =
          fp_timing_place_job(line, timer->machines, order[i],
                              operations ? operations + (gsize)order[i] * line->n_stages : NULL);
  } else {
    run_stage_by_stage(timer, order, count, dispatch, operations);
  }
  FpTotals totals = {0};
  for (int i = 0; i < count; i++)
    fp_totals_add(&totals, &line->jobs[order[i]], timer->completions[order[i]]);
  return totals;
}
