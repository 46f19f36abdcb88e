/* Puts the entries on their machines, the surest first: reported spans, then single reported
 * times, then what was thought before, and last what has never had a time. */
#include "fp-ledger.h"

#include "fp-diary.h"
#include "fp-start-order.h"

#include <glib/gi18n-lib.h>

/* An estimate looks for a gap behind at most this many entries. */
#define MOST_ENTRIES_PASSED 50
/* An instant that holds nothing up. */
#define NO_DELAY (-FP_NEVER)

typedef struct {
  FpLedger *ledger;
  FpDiary *diaries; /* by machine */
  int *pushed_by;   /* by machine: the last assumed operation that had to move on it, or -1 */
} Placing;

typedef enum {
  RANK_SPAN_ON_NAMED_MACHINE,
  RANK_SPAN,
  RANK_MAY_HAVE_ENDED,
  RANK_RUNNING_SINCE_UNKNOWN,
  RANK_PERHAPS_RUNNING,
  RANK_ONE_TIME,
  RANK_ESTIMATED_BEFORE,
  RANK_ASSUMED,
  RANK_NEVER_TIMED,
  RANK_NOT_STARTED,
} Rank;

static gboolean leaves_one_machine(const FpShop *shop, FpPlace said) {
  return said.stage >= 0 &&
         (said.machine != FP_ALL_MACHINES || shop->stages[said.stage].n_machines == 1);
}

static Rank rank_of(const FpLedger *ledger, const FpLedgerEntry *entry) {
  gboolean is_running = entry->status == FP_STATUS_RUNNING;
  gboolean has_a_time = (entry->known & (FP_KNOWN_START | FP_KNOWN_END)) != 0;
  if (entry->status == FP_STATUS_PLANNED || (entry->status == FP_STATUS_PAUSED && !has_a_time))
    return RANK_NOT_STARTED;
  if (!entry->known)
    return RANK_ASSUMED;
  if (is_running && entry->may_have_ended)
    return RANK_MAY_HAVE_ENDED;

  gboolean has_span =
      (entry->known & FP_KNOWN_START) && (is_running || (entry->known & FP_KNOWN_END));
  if (has_span)
    return leaves_one_machine(ledger->shop, entry->said) ? RANK_SPAN_ON_NAMED_MACHINE : RANK_SPAN;
  if (is_running)
    return entry->is_tentative ? RANK_PERHAPS_RUNNING : RANK_RUNNING_SINCE_UNKNOWN;
  if (has_a_time)
    return RANK_ONE_TIME;
  return entry->fact ? RANK_ESTIMATED_BEFORE : RANK_NEVER_TIMED;
}

static void book(Placing *placing, int operation) {
  FpLedgerEntry *entry = &placing->ledger->entries[operation];
  FpDiary *diary = &placing->diaries[entry->machine];
  if (entry->status == FP_STATUS_RUNNING) {
    entry->at.to = placing->ledger->now;
    diary->running = operation;
  }
  if (entry->status == FP_STATUS_PAUSED && (entry->known & FP_KNOWN_END))
    entry->worked_until = entry->at.to;
  fp_diary_add(diary, entry->at, operation);
  entry->is_placed = TRUE;
}

/* Choosing a machine. */

/* The operation that keeps @entry off @machine during @span, or -1. */
static int obstacle_on(const Placing *placing, const FpLedgerEntry *entry, int machine,
                       FpSpan span) {
  const FpDiary *diary = &placing->diaries[machine];
  const FpDiaryEntry *clash = fp_diary_clash(diary, span);
  if (clash)
    return clash->operation;
  return entry->status == FP_STATUS_RUNNING ? diary->running : -1;
}

static gboolean could_have_been_on(const FpLedger *ledger, int operation, int machine) {
  FpPlace said = ledger->entries[operation].said, place = fp_shop_place_of(ledger->shop, machine);
  if (said.stage >= 0)
    return said.stage == place.stage &&
           (said.machine == FP_ALL_MACHINES || said.machine == place.machine);
  return fp_route_alternative_for(fp_ledger_job(ledger, operation)->route,
                                  fp_ledger_step(ledger, operation), place.stage,
                                  place.machine) != NULL;
}

/* Keeps its machine if that is free during @span, or takes another that it could have been on.
 * Returns what is in the way if there is none, and else -1. */
static int settle_machine(const Placing *placing, int operation, FpSpan span) {
  FpLedgerEntry *entry = &placing->ledger->entries[operation];
  int obstacle = obstacle_on(placing, entry, entry->machine, span);
  if (obstacle < 0)
    return -1;

  for (int machine = 0; machine < placing->ledger->shop->n_machines; machine++)
    if (could_have_been_on(placing->ledger, operation, machine) &&
        obstacle_on(placing, entry, machine, span) < 0) {
      entry->machine = machine;
      return -1;
    }
  return obstacle;
}

/* Reported spans. */

static void note_crowding(const FpLedger *ledger, int paused, int running) {
  fp_oddities_add(
      ledger->oddities, FP_ODD_CROWDED,
      _("“%s” and “%s” are both in progress on “%s”. The first is planned as paused, with all its remaining work."),
      fp_ledger_job(ledger, paused)->name, fp_ledger_job(ledger, running)->name,
      fp_ledger_machine_name(ledger, paused));
}

/* Of two that are running, the one that began later has taken over the machine. Returns whether
 * that is @operation. */
static gboolean take_over_machine(Placing *placing, int operation) {
  FpLedger *ledger = placing->ledger;
  FpLedgerEntry *entry = &ledger->entries[operation];
  FpDiary *diary = &placing->diaries[entry->machine];
  int other = diary->running;
  FpLedgerEntry *of_other = &ledger->entries[other];
  if (entry->at.from <= of_other->at.from) {
    note_crowding(ledger, operation, other);
    fp_ledger_pause(ledger, operation, FP_NOT_KNOWN);
    return FALSE;
  }

  note_crowding(ledger, other, operation);
  fp_diary_remove(diary, of_other->at, other);
  diary->running = -1;
  of_other->at.to = entry->at.from;
  fp_ledger_pause(ledger, other, entry->at.from);
  book(placing, other);
  return TRUE;
}

/* Work that overlaps keeps its ends, because the next steps wait for those. The one that ends later
 * begins when the other has ended. */
static void trim_overlaps(Placing *placing, int operation, FpSpan span) {
  FpLedger *ledger = placing->ledger;
  FpDiary *diary = &placing->diaries[ledger->entries[operation].machine];
  for (const FpDiaryEntry *clash; (clash = fp_diary_clash(diary, span));) {
    int other = clash->operation;
    FpLedgerEntry *of_other = &ledger->entries[other];
    g_autofree char *when =
        fp_schedule_format_instant(ledger->schedule, MAX(span.from, of_other->at.from));
    fp_oddities_add(
        ledger->oddities, FP_ODD_OVERLAP,
        _("“%s” and “%s” were both booked on “%s” at %s. They keep their end times, and are shown one after the other."),
        fp_ledger_job(ledger, other)->name, fp_ledger_job(ledger, operation)->name,
        fp_ledger_machine_name(ledger, operation), when);

    if (span.to >= of_other->at.to) {
      span.from = of_other->at.to;
      continue;
    }
    fp_diary_remove(diary, of_other->at, other);
    of_other->at.from = span.to;
    fp_diary_add(diary, of_other->at, other);
  }
  ledger->entries[operation].at.from = span.from;
}

static gboolean refuse_overlap(const FpLedger *ledger, int operation, int other, GError **error) {
  FpTime from = MAX(ledger->entries[operation].at.from, ledger->entries[other].at.from);
  g_autofree char *when = fp_schedule_format_instant(ledger->schedule, from);
  return fp_plan_fail(
      error, FP_PLAN_ERROR_CONFLICT,
      _("“%s” and “%s” cannot both have been on “%s” at %s. Correct a time or a machine."),
      fp_ledger_job(ledger, other)->name, fp_ledger_job(ledger, operation)->name,
      fp_ledger_machine_name(ledger, operation), when);
}

static gboolean place_span(Placing *placing, int operation, GError **error) {
  FpLedger *ledger = placing->ledger;
  FpLedgerEntry *entry = &ledger->entries[operation];
  gboolean is_running = entry->status == FP_STATUS_RUNNING;
  FpSpan span = {entry->at.from, is_running ? ledger->now : entry->at.to};
  int other = settle_machine(placing, operation, span);
  if (other < 0) {
    book(placing, operation);
    return TRUE;
  }

  /* The plan's own facts may have come to overlap, as when two machines were found to be one. */
  const FpLedgerEntry *of_other = &ledger->entries[other];
  if (!entry->is_heard && !of_other->is_heard) {
    entry->is_placed = TRUE;
    return TRUE;
  }
  if (entry->reporter == FP_BY_PLANNER || of_other->reporter == FP_BY_PLANNER)
    return refuse_overlap(ledger, operation, other, error);

  gboolean is_taken = is_running && placing->diaries[entry->machine].running >= 0;
  if (is_taken && !take_over_machine(placing, operation))
    return TRUE;
  trim_overlaps(placing, operation, span);
  book(placing, operation);
  return TRUE;
}

/* Estimates. */

static FpTime working_at(const FpLedger *ledger, FpTime instant) {
  FpTime working = fp_shop_working_time_at(ledger->shop, instant);
  return MAX(working, 0);
}

/* When the route's time for @operation would be worked, from @instant on or up to it. */
static FpSpan work_from(const FpLedger *ledger, int operation, FpTime instant) {
  const FpTimeOff *off = ledger->shop->machines[ledger->entries[operation].machine].time_off;
  FpTime time = fp_ledger_route_time(ledger, operation);
  /* The machine's hours are not on the axis before the plan's start. */
  if (fp_shop_working_time_at(ledger->shop, instant) < 0)
    return (FpSpan){instant, instant + time};
  FpTime start = fp_time_off_clear(off, working_at(ledger, instant), 0);
  return fp_shop_instants(ledger->shop, start, fp_time_off_advance(off, start, time));
}

static FpSpan work_until(const FpLedger *ledger, int operation, FpTime instant) {
  const FpTimeOff *off = ledger->shop->machines[ledger->entries[operation].machine].time_off;
  FpTime latest = working_at(ledger, instant);
  FpTime start = MAX(fp_time_off_retreat(off, latest, fp_ledger_route_time(ledger, operation)), 0);
  FpTime end = fp_time_off_advance(off, start, fp_time_off_uptime(off, start, latest));
  return end > start ? fp_shop_instants(ledger->shop, start, end) : (FpSpan){instant, instant};
}

/* When the later steps of its job say that @operation, which is done, must have ended. */
static FpTime latest_end_in_job(const FpLedger *ledger, const FpShopJob *job, int operation) {
  FpTime latest = FP_NEVER;
  for (int later = operation + 1; later < fp_job_end(job); later++) {
    const FpLedgerEntry *next = &ledger->entries[later];
    if (next->is_placed || (next->known & FP_KNOWN_START))
      latest = MIN(latest, next->at.from);
    else if (next->known & FP_KNOWN_END)
      latest = MIN(latest, next->at.to);
    if (next->is_placed || !fp_entry_has_started(next))
      break;
  }
  return latest;
}

/* When the nearest earlier step that is placed lets @operation begin. */
static FpTime earliest_start_in_job(const FpLedger *ledger, const FpShopJob *job, int operation) {
  for (int earlier = operation - 1; earlier >= job->first_operation; earlier--) {
    const FpLedgerEntry *before = &ledger->entries[earlier];
    if (before->is_placed)
      return before->status == FP_STATUS_DONE ? before->at.to : before->at.from;
  }
  return NO_DELAY;
}

/* Where the job's other steps leave room for @operation. The later ones count first. */
static FpSpan room_in_job(const FpLedger *ledger, int operation) {
  const FpShopJob *job = &ledger->shop->jobs[fp_ledger_operation(ledger, operation)->job];
  const FpLedgerEntry *entry = &ledger->entries[operation];
  FpTime earliest = earliest_start_in_job(ledger, job, operation);
  FpTime latest =
      entry->status == FP_STATUS_DONE ? latest_end_in_job(ledger, job, operation) : FP_NEVER;

  FpSpan room = {MAX(entry->within.from, earliest), MIN(entry->within.to, latest)};
  room.from = MIN(room.from, room.to);
  return room;
}

static void estimate_end(const Placing *placing, int operation) {
  const FpLedger *ledger = placing->ledger;
  FpLedgerEntry *entry = &ledger->entries[operation];
  FpSpan was =
      fp_schedule_operation_instants(ledger->schedule, fp_ledger_operation(ledger, operation));
  FpTime start = entry->at.from;
  FpTime end = entry->fact && was.from == start ? was.to : work_from(ledger, operation, start).to;
  end = MIN(end, room_in_job(ledger, operation).to);

  /* Only its first moment is sure, so only that must find a machine free. */
  settle_machine(placing, operation, (FpSpan){start, start + 1});
  const FpDiaryEntry *next = fp_diary_next(&placing->diaries[entry->machine], start);
  if (next)
    end = MIN(end, next->span.from);
  entry->at.to = MAX(end, start);
  if (entry->status == FP_STATUS_PAUSED && next && next->span.from == entry->at.to)
    entry->worked_until = entry->at.to;
}

/* If only the end is reported of work that was taken to have begun, it has run over. */
static void estimate_start(const Placing *placing, int operation, FpTime end) {
  const FpLedger *ledger = placing->ledger;
  FpLedgerEntry *entry = &ledger->entries[operation];

  gboolean has_a_start = entry->at.from <= end && entry->fact;
  FpTime start = entry->at.from;
  if (!has_a_start)
    start = entry->status == FP_STATUS_RUNNING ? end : work_until(ledger, operation, end).from;
  start = MAX(start, room_in_job(ledger, operation).from);

  const FpDiaryEntry *previous = fp_diary_previous(&placing->diaries[entry->machine], end);
  if (previous)
    start = MAX(start, previous->span.to);
  entry->at = (FpSpan){MIN(start, end), end};
}

/* The latest time up to @end before which the machine was free for a while. */
static FpTime end_of_gap(const FpDiary *diary, FpTime end, FpTime earliest) {
  for (int i = 0; i < MOST_ENTRIES_PASSED; i++) {
    const FpDiaryEntry *previous = fp_diary_previous(diary, end);
    if (!previous || previous->span.to < end || previous->span.from < earliest)
      break;
    end = previous->span.from;
  }
  return end;
}

/* The times stay as last thought if they can. Else the work ends as late as there is room. */
static void estimate_both(const Placing *placing, int operation) {
  const FpLedger *ledger = placing->ledger;
  FpLedgerEntry *entry = &ledger->entries[operation];
  FpSpan room = room_in_job(ledger, operation), thought = entry->at;
  gboolean fits = thought.from >= room.from && thought.to <= room.to;
  if (fits) {
    int obstacle = settle_machine(placing, operation, thought);
    if (obstacle < 0)
      return;
  }

  const FpDiary *diary = &placing->diaries[entry->machine];
  gboolean has_begun_there = entry->fact && thought.from >= room.from && thought.from < room.to;
  FpTime latest = fits || has_begun_there ? MIN(thought.to, room.to) : room.to;
  FpTime end = end_of_gap(diary, latest, room.from);
  FpSpan work = work_until(ledger, operation, end);

  const FpDiaryEntry *previous = fp_diary_previous(diary, end);
  FpTime earliest = previous ? MAX(previous->span.to, room.from) : room.from;
  earliest = MIN(earliest, end);
  entry->at = (FpSpan){MAX(work.from, earliest), MAX(work.to, earliest)};
}

static void place_done(Placing *placing, int operation) {
  FpLedgerEntry *entry = &placing->ledger->entries[operation];
  if (entry->known & FP_KNOWN_START) {
    estimate_end(placing, operation);
  } else if (entry->known & FP_KNOWN_END) {
    settle_machine(placing, operation, (FpSpan){entry->at.to - 1, entry->at.to});
    estimate_start(placing, operation, entry->at.to);
  } else {
    estimate_both(placing, operation);
  }
  book(placing, operation);
}

/* Running work. */

static void place_running_since_unknown(Placing *placing, int operation) {
  FpLedger *ledger = placing->ledger;
  FpLedgerEntry *entry = &ledger->entries[operation];
  int other = settle_machine(placing, operation, (FpSpan){ledger->now, ledger->now});
  if (other < 0) {
    estimate_start(placing, operation, ledger->now);
    book(placing, operation);
    return;
  }

  if (!entry->is_tentative)
    note_crowding(ledger, operation, other);
  fp_ledger_pause(ledger, operation, FP_NOT_KNOWN);
}

/* Other work has begun on its machine at @followed. It is finished only if its time was used up by
 * then, and no count says otherwise. */
static void end_followed_work(Placing *placing, int operation, FpTime followed) {
  FpLedger *ledger = placing->ledger;
  FpLedgerEntry *entry = &ledger->entries[operation];
  const char *name = fp_ledger_job(ledger, operation)->name;
  FpTime end = entry->fact ? entry->at.to : work_from(ledger, operation, entry->at.from).to;
  FpRemainder remainder = fp_ledger_remainder(ledger, operation);
  if (end > followed || (fp_remainder_is_counted(&remainder) && remainder.pieces > 0)) {
    fp_oddities_add(
        ledger->oddities, FP_ODD_PUT_ASIDE,
        _("“%s” is planned as paused on “%s”, because other work has started there. If it is finished, report that."),
        name, fp_ledger_machine_name(ledger, operation));
    fp_ledger_pause(ledger, operation, followed);
    entry->at.to = followed;
    book(placing, operation);
    return;
  }

  entry->status = FP_STATUS_DONE;
  entry->reporter = MAX(entry->reporter, FP_BY_LIST);
  if (entry->fact)
    fp_oddities_add(
        ledger->oddities, FP_ODD_DONE_BY_OTHER_WORK,
        _("“%s” counts as finished on “%s”, because other work has started there since."), name,
        fp_ledger_machine_name(ledger, operation));
}

/* Nobody has said that it is finished, but its machine may have gone on to other work. */
static gboolean place_if_still_running(Placing *placing, int operation, GError **error) {
  FpLedger *ledger = placing->ledger;
  FpLedgerEntry *entry = &ledger->entries[operation];
  gboolean has_a_start = entry->fact || (entry->known & FP_KNOWN_START);
  FpSpan span = {has_a_start ? MIN(entry->at.from, ledger->now) : ledger->now, ledger->now};
  if (entry->fact)
    entry->said = fp_shop_place_of(ledger->shop, entry->machine);

  int other = settle_machine(placing, operation, span);
  if (other < 0) {
    entry->at.from = span.from;
    book(placing, operation);
    return TRUE;
  }

  /* Work that began before it has not followed it. */
  if (has_a_start && ledger->entries[other].at.from <= span.from) {
    if (entry->known & FP_KNOWN_START)
      return place_span(placing, operation, error);
    place_running_since_unknown(placing, operation);
    return TRUE;
  }

  if (has_a_start)
    end_followed_work(placing, operation, ledger->entries[other].at.from);
  else
    entry->status = FP_STATUS_PLANNED;
  return TRUE;
}

/* Work that was taken to have gone as planned. It stays, or slides behind what is in its way. */

/* When the job could go on after @operation, if that differs from what the plan had. */
static FpTime delay_through(const FpLedger *ledger, int operation) {
  const FpSchedule *schedule = ledger->schedule;
  const FpLedgerEntry *entry = &ledger->entries[operation];
  const FpOperation *before = fp_ledger_operation(ledger, operation);
  gboolean has_same_status = entry->status == fp_schedule_status(schedule, before);
  if (entry->status != FP_STATUS_DONE)
    return has_same_status ? NO_DELAY : FP_NEVER;

  if (has_same_status && entry->at.to == fp_schedule_operation_instants(schedule, before).to)
    return NO_DELAY;
  return entry->at.to + fp_schedule_wait(schedule, before);
}

static FpTime delay_by_job(const FpLedger *ledger, int operation) {
  if (!fp_ledger_begins_job(ledger, operation))
    return delay_through(ledger, operation - 1);

  const FpJob *job = fp_ledger_job(ledger, operation);
  FpTime delay = NO_DELAY;
  for (int i = 0; i < fp_job_n_after(job); i++) {
    int index = fp_plan_find_job_by_id(ledger->schedule->plan, g_array_index(job->after, guint, i));
    const FpShopJob *earlier = &ledger->shop->jobs[index];
    FpTime through =
        earlier->n_operations > 0 ? delay_through(ledger, fp_job_end(earlier) - 1) : NO_DELAY;
    delay = MAX(delay, through);
  }
  return delay;
}

/* When @operation could start behind @other on their machine. */
static FpTime time_behind(const FpLedger *ledger, int other, int operation) {
  const FpShop *shop = ledger->shop;
  const FpLedgerEntry *ahead = &ledger->entries[other];
  const FpShopMachine *machine = &shop->machines[ahead->machine];
  if (ahead->status == FP_STATUS_RUNNING || !ahead->is_placed)
    return FP_NEVER;

  FpTime changeover = fp_shop_changeover(
      shop, machine->stage, shop->jobs[fp_ledger_operation(ledger, other)->job].family,
      shop->jobs[fp_ledger_operation(ledger, operation)->job].family);
  if (changeover == 0)
    return ahead->at.to;

  FpTime from = working_at(ledger, ahead->at.to);
  FpTime changed = fp_time_off_advance(machine->time_off, from, changeover);
  return fp_shop_instants(shop, from, changed).to;
}

/* The first span from @earliest on that is free; it begins no sooner than now if there is none. */
static FpSpan slide(const Placing *placing, int operation, FpTime earliest) {
  const FpLedger *ledger = placing->ledger;
  const FpLedgerEntry *entry = &ledger->entries[operation];
  const FpDiary *diary = &placing->diaries[entry->machine];
  FpSpan span = entry->at;
  while (earliest < ledger->now) {
    if (earliest > span.from)
      span = work_from(ledger, operation, earliest);
    const FpDiaryEntry *clash = fp_diary_clash(diary, span);
    if (!clash && (span.to <= ledger->now || diary->running < 0))
      return span;
    earliest = clash ? time_behind(ledger, clash->operation, operation) : FP_NEVER;
  }
  return (FpSpan){ledger->now, ledger->now};
}

static void place_assumed(Placing *placing, int operation) {
  FpLedger *ledger = placing->ledger;
  FpLedgerEntry *entry = &ledger->entries[operation];
  const FpDiary *diary = &placing->diaries[entry->machine];
  int *pushed_by = &placing->pushed_by[entry->machine];
  FpTime by_job = delay_by_job(ledger, operation);
  FpTime by_machine = *pushed_by >= 0 ? time_behind(ledger, *pushed_by, operation) : NO_DELAY;

  FpSpan span = slide(placing, operation, MAX(entry->at.from, MAX(by_job, by_machine)));
  gboolean has_moved = span.from != entry->at.from;
  /* Work that never came to the machine holds nothing up there. */
  if (has_moved && by_job < ledger->now)
    *pushed_by = operation;

  gboolean is_followed = diary->running >= 0 || fp_diary_next(diary, span.from);
  entry->at = span;
  if (span.from >= ledger->now)
    entry->status = FP_STATUS_PLANNED;
  else if (span.to > ledger->now)
    entry->status = FP_STATUS_RUNNING;
  else if (has_moved || is_followed)
    entry->status = FP_STATUS_DONE;
  if (entry->status != FP_STATUS_PLANNED)
    book(placing, operation);
}

/* All in their ranks. */

static int compare_starts(gconstpointer first, gconstpointer second, gpointer data) {
  const FpLedgerEntry *entries = data;
  return fp_start_order(entries[*(const int *)first].at, entries[*(const int *)second].at);
}

static gboolean has_reported_span(Rank rank) {
  return rank == RANK_SPAN_ON_NAMED_MACHINE || rank == RANK_SPAN;
}

/* The other ranks go job by job, along the routes. */
static gboolean goes_by_start(Rank rank) {
  return rank <= RANK_PERHAPS_RUNNING || rank == RANK_ASSUMED;
}

/* Estimates go backwards through each route. Of those that may have ended, the latest stays. */
static gboolean goes_backwards(Rank rank) {
  return rank == RANK_MAY_HAVE_ENDED || rank == RANK_ESTIMATED_BEFORE || rank == RANK_NEVER_TIMED;
}

static GArray *list_rank(const FpLedger *ledger, Rank rank) {
  GArray *operations = g_array_new(FALSE, FALSE, sizeof(int));
  for (int operation = 0; operation < ledger->shop->n_operations; operation++)
    if (!ledger->entries[operation].is_placed &&
        rank_of(ledger, &ledger->entries[operation]) == rank)
      g_array_append_val(operations, operation);
  if (goes_by_start(rank))
    g_array_sort_with_data(operations, compare_starts, ledger->entries);
  return operations;
}

static gboolean place(Placing *placing, int operation, Rank rank, GError **error) {
  if (has_reported_span(rank))
    return place_span(placing, operation, error);
  if (rank == RANK_MAY_HAVE_ENDED)
    return place_if_still_running(placing, operation, error);

  if (rank == RANK_RUNNING_SINCE_UNKNOWN || rank == RANK_PERHAPS_RUNNING)
    place_running_since_unknown(placing, operation);
  else if (rank == RANK_ASSUMED)
    place_assumed(placing, operation);
  else
    place_done(placing, operation);
  return TRUE;
}

static gboolean place_rank(Placing *placing, Rank rank, GError **error) {
  g_autoptr(GArray) operations = list_rank(placing->ledger, rank);
  for (guint i = 0; i < operations->len; i++) {
    guint index = goes_backwards(rank) ? operations->len - 1 - i : i;
    int operation = g_array_index(operations, int, index);
    if (!place(placing, operation, rank, error))
      return FALSE;
  }
  return TRUE;
}

gboolean fp_ledger_place(FpLedger *ledger, GError **error) {
  int n_machines = ledger->shop->n_machines;
  g_autofree FpDiary *diaries = g_new0(FpDiary, n_machines + 1);
  g_autofree int *pushed_by = g_new0(int, n_machines + 1);
  for (int machine = 0; machine < n_machines; machine++) {
    fp_diary_init(&diaries[machine]);
    pushed_by[machine] = -1;
  }

  Placing placing = {ledger, diaries, pushed_by};
  gboolean placed = TRUE;
  for (Rank rank = 0; placed && rank < RANK_NOT_STARTED; rank++)
    placed = place_rank(&placing, rank, error);

  for (int machine = 0; machine < n_machines; machine++)
    fp_diary_clear(&diaries[machine]);
  return placed;
}
