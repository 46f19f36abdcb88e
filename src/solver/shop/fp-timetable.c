#include "fp-timetable.h"

#include "fp-placing.h"
#include "fp-ranks.h"

/* In mean times: a change that weighs so much too much on the way is given up. */
#define HOPELESS_EXCESS 0.8

#define MAX_MOVES 64
/* A change that still pushes ranks up after so many is taken for a circle. */
#define MAX_RANKS_CHANGED 160
/* Ranks are dealt anew when kept changes have timed each operation about so often. */
#define TIMINGS_BETWEEN_DEALS 6
/* What a kept change counts for besides, so that small ones add up too. */
#define TIMINGS_A_CHANGE 10
/* For each machine of the shop, so many ranks are searched for an operation near some time. */
#define RANKS_SEARCHED 16

#define WORK_TO_MOVE 40
#define WORK_TO_RERANK 20
#define WORK_TO_RETIME 10
#define WORK_TO_LOAD 40
#define WORK_TO_DEAL 12
#define WORK_TO_COUNT_A_JOB 4

typedef struct {
  int operation, machine, before;
  FpTime time;
} Move;

typedef struct {
  int operation, rank;
} Ranking;

typedef struct {
  int operation;
  FpTime start, end, out, changeover;
} Timing;

/* How things were before the present change. */
typedef struct FpJournal {
  FpTally tally;
  Move moves[MAX_MOVES];
  Ranking rankings[MAX_RANKS_CHANGED];
  Timing *timings;
  int n_moves, n_rankings, n_timings;
  int touched[3 * MAX_MOVES], n_touched; /* operations with another one before them */
  gint64 n_timed_since_deal;
} Journal;

FpTimetable *fp_timetable_new(const FpProblem *problem) {
  const FpShop *shop = problem->shop;
  FpTimetable *table = g_new(FpTimetable, 1);
  *table = (FpTimetable){.problem = problem,
                         .shop = shop,
                         .entries = g_new0(FpEntry, shop->n_operations),
                         .firsts = g_new0(int, shop->n_machines),
                         .completions = g_new0(FpTime, shop->n_jobs),
                         .work_ends = g_new0(FpTime, shop->n_jobs),
                         .target = FP_NEVER,
                         .limit = FP_NEVER,
                         .ranks = fp_ranks_new(problem->own->count),
                         .journal = g_new0(Journal, 1)};

  /* A change notes each of its moves, and then times no operation twice. */
  table->journal->timings = g_new(Timing, problem->own->count + MAX_MOVES);

  for (int job = 0; job < shop->n_jobs; job++) {
    const FpShopJob *facts = &shop->jobs[job];
    table->completions[job] = facts->frozen_end;
    table->work_ends[job] = facts->frozen_work_end;
    for (int operation = fp_job_first_open(facts); operation < fp_job_end(facts); operation++)
      table->entries[operation] = (FpEntry){.job = job,
                                            .family = facts->family,
                                            .is_first = operation == fp_job_first_open(facts),
                                            .is_last = operation + 1 == fp_job_end(facts)};
  }
  return table;
}

void fp_timetable_free(FpTimetable *table) {
  g_free(table->entries);
  g_free(table->firsts);
  g_free(table->completions);
  g_free(table->work_ends);
  fp_ranks_free(table->ranks);
  g_free(table->journal->timings);
  g_free(table->journal);
  g_free(table);
}

/* Timing one operation. */

static inline FpTime ready_time(const FpTimetable *table, int operation) {
  const FpEntry *entry = &table->entries[operation];
  return entry->is_first ? fp_ready_time(table->shop, table->completions, operation)
                         : entry[-1].out;
}

static void time_entry(FpTimetable *table, int operation) {
  const FpShop *shop = table->shop;
  FpEntry *entry = &table->entries[operation];
  FpMachineState state = shop->initial[entry->machine];
  if (entry->before != FP_NOBODY) {
    const FpEntry *before = &table->entries[entry->before];
    state = (FpMachineState){
        .free = before->end, .family = before->family, .prepared_family = FP_NO_FAMILY};
  }

  FpWork work = {operation, entry->family, ready_time(table, operation), entry->time};
  FpSlot slot = fp_slot_on(shop, &state, entry->machine, work);
  FpTime wait = shop->steps[operation].wait;
  table->tally.ties.changeover += slot.changeover - entry->changeover;
  entry->changeover = slot.changeover;
  entry->start = slot.start;
  entry->end = slot.end;
  entry->out = fp_shop_after_wait(shop, slot.end, slot.work, wait);

  gboolean meets_calendar = shop->machines[entry->machine].time_off ||
                            (wait > 0 && fp_shop_has(shop, FP_HAS_WAITS_OFF_SHIFT));
  entry->only_shifts = !meets_calendar && entry->before != FP_NOBODY;
}

/* The same for an entry that only shifts, which most do. */
static inline void shift_entry(FpTimetable *table, int operation) {
  FpEntry *entry = &table->entries[operation];
  FpTime ready = ready_time(table, operation);
  FpTime free = table->entries[entry->before].end + entry->changeover;
  FpTime shift = MAX(ready, free) - entry->start;
  entry->start += shift;
  entry->end += shift;
  entry->out += shift;
}

static inline void count_job(FpTimetable *table, int job, int sign) {
  FpTime completion = table->completions[job];
  fp_ties_count_job(&table->tally.ties, table->problem, job, completion, table->work_ends[job],
                    sign);
  table->tally.overrun += sign * MAX(completion - table->target, 0);
  table->tally.n_too_late += completion > table->limit ? sign : 0;
}

static inline void finish_job(FpTimetable *table, const FpEntry *last) {
  table->completions[last->job] = last->out;
  table->work_ends[last->job] = last->end;
}

/* Whole schedules. */

/* What @operation, which may be FP_NOBODY, adds to the tally's n_away. */
static inline int count_away(const FpTimetable *table, int operation) {
  return table->homes && operation != FP_NOBODY && fp_timetable_is_away(table, operation);
}

/* The place that says which operation is behind @before on @machine. */
static inline int *link_from(FpTimetable *table, int machine, int before) {
  return before == FP_NOBODY ? &table->firsts[machine] : &table->entries[before].behind;
}

static void link_behind(FpTimetable *table, int operation, int machine, int before) {
  FpEntry *entry = &table->entries[operation];
  int *link = link_from(table, machine, before);
  table->tally.n_away -= count_away(table, *link);

  entry->machine = machine;
  entry->before = before;
  entry->behind = *link;
  *link = operation;
  if (entry->behind != FP_NOBODY)
    table->entries[entry->behind].before = operation;

  table->tally.n_away += count_away(table, operation) + count_away(table, entry->behind);
}

static void unlink_entry(FpTimetable *table, int operation) {
  const FpEntry *entry = &table->entries[operation];
  int *link = link_from(table, entry->machine, entry->before);
  table->tally.n_away -= count_away(table, operation) + count_away(table, entry->behind);

  *link = entry->behind;
  if (entry->behind != FP_NOBODY)
    table->entries[entry->behind].before = entry->before;

  table->tally.n_away += count_away(table, entry->behind);
}

void fp_timetable_set_marks(FpTimetable *table, FpTime target, FpTime limit) {
  table->target = target;
  table->limit = limit;

  /* What is summed over the jobs is counted afresh, and the rest stays. */
  table->tally = (FpTally){.ties.changeover = table->tally.ties.changeover,
                           .busy = table->tally.busy,
                           .n_away = table->tally.n_away};
  for (int job = 0; job < table->shop->n_jobs; job++)
    count_job(table, job, 1);
  table->journal->tally = table->tally;
  table->work += WORK_TO_COUNT_A_JOB * (gint64)table->shop->n_jobs;
}

void fp_timetable_load(FpTimetable *table, const FpTurn *turns) {
  g_autofree int *lasts = g_new(int, table->shop->n_machines);
  for (int machine = 0; machine < table->shop->n_machines; machine++) {
    table->firsts[machine] = FP_NOBODY;
    lasts[machine] = FP_NOBODY;
  }

  table->tally = (FpTally){0};
  for (int i = 0; i < table->ranks->n_operations; i++) {
    int operation = turns[i].operation, machine = turns[i].machine;
    FpEntry *entry = &table->entries[operation];
    link_behind(table, operation, machine, lasts[machine]);
    lasts[machine] = operation;
    table->ranks->sorted[i] = operation;

    entry->time = fp_shop_time(table->shop, operation, machine);
    entry->changeover = 0;
    table->tally.busy += entry->time;
    time_entry(table, operation);
    if (entry->is_last)
      finish_job(table, entry);
  }

  /* First by the list, which then decides among operations that start together. */
  fp_ranks_deal(table->ranks, table->entries);
  fp_ranks_refresh(table->ranks, table->entries);
  fp_timetable_set_marks(table, table->target, table->limit);
  table->work += WORK_TO_LOAD * (gint64)table->ranks->n_operations;
}

void fp_timetable_save(const FpTimetable *table, FpTurn *turns) {
  for (int rank = 0, count = 0; count < table->ranks->n_operations; rank++) {
    int operation = table->ranks->holders[rank];
    if (operation != FP_NOBODY)
      turns[count++] =
          (FpTurn){.operation = operation, .machine = table->entries[operation].machine};
  }
}

FpTime fp_timetable_makespan(const FpTimetable *table) {
  FpTime makespan = 0;
  for (int job = 0; job < table->shop->n_jobs; job++)
    makespan = MAX(makespan, table->completions[job]);
  return makespan;
}

int fp_timetable_near(FpTimetable *table, int machine, FpTime time) {
  const FpRanks *ranks = table->ranks;
  int from = fp_ranks_at(ranks, time);
  int reach = MIN(from, RANKS_SEARCHED * table->shop->n_machines);
  for (int rank = from; rank > from - reach; rank--) {
    int operation = ranks->holders[rank];
    table->work++;
    if (operation != FP_NOBODY && table->entries[operation].machine == machine)
      return operation;
  }
  return table->firsts[machine];
}

/* Moves. */

static void note_timing(FpTimetable *table, int operation) {
  const FpEntry *entry = &table->entries[operation];
  Journal *journal = table->journal;
  journal->timings[journal->n_timings++] = (Timing){.operation = operation,
                                                    .start = entry->start,
                                                    .end = entry->end,
                                                    .out = entry->out,
                                                    .changeover = entry->changeover};
}

static void touch(Journal *journal, int operation) {
  if (operation != FP_NOBODY)
    journal->touched[journal->n_touched++] = operation;
}

static gboolean keeps_pins(const FpTimetable *table, int operation) {
  const FpPins *pins = table->problem->pins;
  const FpEntry *entry = &table->entries[operation];
  int section = fp_pins_section(pins, operation, entry->machine);
  if (section < 0)
    return FALSE;
  if (entry->before != FP_NOBODY && fp_pins_section(pins, entry->before, entry->machine) > section)
    return FALSE;
  return entry->behind == FP_NOBODY ||
         fp_pins_section(pins, entry->behind, entry->machine) >= section;
}

gboolean fp_timetable_move(FpTimetable *table, int operation, int machine, int before,
                           FpTime start) {
  Journal *journal = table->journal;
  FpEntry *entry = &table->entries[operation];
  if (journal->n_moves == MAX_MOVES)
    return FALSE;

  journal->moves[journal->n_moves++] = (Move){.operation = operation,
                                              .machine = entry->machine,
                                              .before = entry->before,
                                              .time = entry->time};
  note_timing(table, operation);

  FpTime time =
      machine == entry->machine ? entry->time : fp_shop_time(table->shop, operation, machine);
  table->tally.busy += time - entry->time;
  entry->time = time;
  entry->out += start + time - entry->end;
  entry->start = start;
  entry->end = start + time;

  /* Behind itself means where it is. */
  if (before == operation)
    before = entry->before;
  touch(journal, entry->behind);
  unlink_entry(table, operation);
  link_behind(table, operation, machine, before);
  touch(journal, operation);
  touch(journal, entry->behind);

  table->work += WORK_TO_MOVE;
  return !table->problem->pins || keeps_pins(table, operation);
}

/* Mending the ranks. */

/* Gives @operation the first free rank from @least on. */
static gboolean rerank(FpTimetable *table, int operation, int least) {
  Journal *journal = table->journal;
  FpEntry *entry = &table->entries[operation];
  int rank = fp_ranks_free_from(table->ranks, least);
  if (rank < 0 || journal->n_rankings == MAX_RANKS_CHANGED)
    return FALSE;

  journal->rankings[journal->n_rankings++] = (Ranking){.operation = operation, .rank = entry->rank};
  table->ranks->holders[entry->rank] = FP_NOBODY;
  table->ranks->holders[rank] = operation;
  entry->rank = rank;
  table->work += WORK_TO_RERANK;
  return TRUE;
}

/* Raises the rank of @second above that of @first, if it must. */
static gboolean keep_behind(FpTimetable *table, int first, int second) {
  if (first == FP_NOBODY || second == FP_NOBODY ||
      table->entries[first].rank < table->entries[second].rank)
    return TRUE;
  return rerank(table, second, table->entries[first].rank + 1);
}

static gboolean keep_after_earlier_work(FpTimetable *table, int operation) {
  const FpEntry *entry = &table->entries[operation];
  if (!entry->is_first)
    return keep_behind(table, operation - 1, operation);

  const FpShopJob *job = &table->shop->jobs[entry->job];
  for (int i = 0; i < job->n_after; i++)
    if (!keep_behind(table, fp_timetable_last_of_earlier(table, job, i), operation))
      return FALSE;
  return TRUE;
}

static gboolean keep_before_later_work(FpTimetable *table, int operation) {
  const FpEntry *entry = &table->entries[operation];
  if (!entry->is_last)
    return keep_behind(table, operation, operation + 1);

  const int *firsts = table->problem->first_followers + entry->job;
  for (int i = firsts[0]; i < firsts[1]; i++)
    if (!keep_behind(table, operation, fp_timetable_first_of_follower(table, i)))
      return FALSE;
  return TRUE;
}

static gboolean keep_between_neighbours(FpTimetable *table, int operation) {
  const FpEntry *entry = &table->entries[operation];
  return keep_behind(table, entry->before, operation) &&
         keep_after_earlier_work(table, operation) &&
         keep_behind(table, operation, entry->behind) && keep_before_later_work(table, operation);
}

/* Each operation that gets a new rank is then checked against its neighbours, and so on. */
static gboolean mend_ranks(FpTimetable *table) {
  Journal *journal = table->journal;
  for (int i = 0; i < journal->n_moves; i++) {
    int operation = journal->moves[i].operation;
    if (!rerank(table, operation, fp_ranks_at(table->ranks, table->entries[operation].start)))
      return FALSE;
  }

  /* The list grows while it is gone through. */
  for (int i = 0; i < journal->n_rankings; i++)
    if (!keep_between_neighbours(table, journal->rankings[i].operation))
      return FALSE;
  return TRUE;
}

/* Timing what a change reaches. */

static inline void queue(FpTimetable *table, int operation, gboolean may_gain) {
  fp_ranks_queue(table->ranks, table->entries[operation].rank, may_gain);
}

static void queue_touched(FpTimetable *table) {
  const Journal *journal = table->journal;
  int lowest = G_MAXINT;
  for (int i = 0; i < journal->n_touched; i++) {
    FpEntry *entry = &table->entries[journal->touched[i]];
    queue(table, journal->touched[i], TRUE);
    entry->only_shifts = FALSE;
    lowest = MIN(lowest, entry->rank);
  }
  fp_ranks_begin_taking(table->ranks, lowest);

  /* The times of a moved operation are only a guess, so they cannot tell whether its job's next
   * step stays where it is. */
  for (int i = 0; i < journal->n_moves; i++)
    if (!table->entries[journal->moves[i].operation].is_last)
      queue(table, journal->moves[i].operation + 1, TRUE);
}

static void retime_job(FpTimetable *table, const FpEntry *last) {
  const int *firsts = table->problem->first_followers + last->job;
  FpTime was = table->completions[last->job];
  count_job(table, last->job, -1);
  finish_job(table, last);
  count_job(table, last->job, 1);

  for (int i = firsts[0]; last->out != was && i < firsts[1]; i++)
    queue(table, fp_timetable_first_of_follower(table, i), last->out < was);
}

/* Whether the operation behind @entry may start at another time, now that @entry no longer ends at
 * @old_end. It does not if it was waiting for its job, and still is. */
static inline gboolean reaches_behind(const FpTimetable *table, const FpEntry *entry,
                                      FpTime old_end) {
  const FpEntry *behind = &table->entries[entry->behind];
  return !behind->only_shifts || MAX(entry->end, old_end) + behind->changeover >= behind->start;
}

/* The same for the job's next step. It stays if it was waiting for its machine, and still is. */
static inline gboolean reaches_next_step(const FpEntry *entry, FpTime old_out) {
  const FpEntry *next = entry + 1;
  return !next->only_shifts || MAX(entry->out, old_out) >= next->start;
}

static inline void retime_entry(FpTimetable *table, int operation) {
  const FpEntry *entry = &table->entries[operation];
  FpTime old_end = entry->end, old_out = entry->out;
  note_timing(table, operation);
  if (entry->only_shifts)
    shift_entry(table, operation);
  else
    time_entry(table, operation);

  if (entry->end != old_end && entry->behind != FP_NOBODY && reaches_behind(table, entry, old_end))
    queue(table, entry->behind, entry->end < old_end);
  if (entry->is_last)
    retime_job(table, entry);
  else if (entry->out != old_out && reaches_next_step(entry, old_out))
    queue(table, operation + 1, entry->out < old_out);
}

/* Once nothing can start sooner any more, the tally can only grow. Before that it may still fall,
 * but seldom by much, and most of the time goes into changes that are no good. */
static inline gboolean is_hopeless(const FpTimetable *table, const FpWeights *weights,
                                   double most) {
  if (table->ranks->n_may_gain > 0)
    most += HOPELESS_EXCESS * table->problem->mean_time;
  return fp_tally_weigh(&table->tally, weights) > most;
}

gboolean fp_timetable_retime(FpTimetable *table, const FpWeights *weights, double most) {
  FpRanks *ranks = table->ranks;
  if (table->journal->n_moves == 0 || !mend_ranks(table))
    return FALSE;

  gboolean gives_up = FALSE;
  queue_touched(table);
  while (ranks->n_queued > 0 && !gives_up) {
    int operation = fp_ranks_take(ranks);
    retime_entry(table, operation);
    if (table->entries[operation].is_last)
      gives_up = is_hopeless(table, weights, most);
  }
  fp_ranks_empty_queue(ranks);

  table->work += WORK_TO_RETIME * (gint64)table->journal->n_timings;
  return !gives_up && fp_tally_weigh(&table->tally, weights) <= most;
}

/* Ending a change. */

static void clear_journal(FpTimetable *table) {
  Journal *journal = table->journal;
  journal->tally = table->tally;
  journal->n_moves = 0;
  journal->n_rankings = 0;
  journal->n_timings = 0;
  journal->n_touched = 0;
}

void fp_timetable_keep(FpTimetable *table) {
  Journal *journal = table->journal;
  journal->n_timed_since_deal += journal->n_timings + TIMINGS_A_CHANGE;
  if (journal->n_timed_since_deal > TIMINGS_BETWEEN_DEALS * (gint64)table->ranks->n_operations) {
    fp_ranks_refresh(table->ranks, table->entries);
    journal->n_timed_since_deal = 0;
    table->work += WORK_TO_DEAL * (gint64)table->ranks->n_operations;
  }
  clear_journal(table);
}

static void undo_timings(FpTimetable *table) {
  const Journal *journal = table->journal;
  for (int i = journal->n_timings - 1; i >= 0; i--) {
    const Timing *was = &journal->timings[i];
    FpEntry *entry = &table->entries[was->operation];
    entry->start = was->start;
    entry->end = was->end;
    entry->out = was->out;
    entry->changeover = was->changeover;
    if (entry->is_last)
      finish_job(table, entry);
  }

  /* These were last timed behind a neighbour that they are about to lose. */
  for (int i = 0; i < journal->n_touched; i++)
    table->entries[journal->touched[i]].only_shifts = FALSE;
}

static void undo_rankings(FpTimetable *table) {
  const Journal *journal = table->journal;
  for (int i = journal->n_rankings - 1; i >= 0; i--) {
    Ranking was = journal->rankings[i];
    table->ranks->holders[table->entries[was.operation].rank] = FP_NOBODY;
    table->ranks->holders[was.rank] = was.operation;
    table->entries[was.operation].rank = was.rank;
  }
}

static void undo_moves(FpTimetable *table) {
  const Journal *journal = table->journal;
  for (int i = journal->n_moves - 1; i >= 0; i--) {
    Move was = journal->moves[i];
    unlink_entry(table, was.operation);
    link_behind(table, was.operation, was.machine, was.before);
    table->entries[was.operation].time = was.time;
  }
}

void fp_timetable_undo(FpTimetable *table) {
  undo_timings(table);
  undo_rankings(table);
  undo_moves(table);
  table->tally = table->journal->tally;
  clear_journal(table);
}
