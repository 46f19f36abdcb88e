#include "fp-pieces.h"

/* Records. */

const FpStepProgress *fp_job_find_progress(const FpJob *job, guint step_id) {
  for (int i = 0; i < fp_job_n_progress(job); i++)
    if (fp_job_progress(job, i)->step_id == step_id)
      return fp_job_progress(job, i);
  return NULL;
}

FpStepProgress *fp_job_edit_progress(FpJob *job, guint step_id) {
  const FpStepProgress *found = fp_job_find_progress(job, step_id);
  if (found)
    return (FpStepProgress *)found;

  FpStepProgress blank = fp_step_progress_new(step_id);
  if (!job->progress)
    job->progress = g_array_new(FALSE, FALSE, sizeof(FpStepProgress));
  g_array_append_val(job->progress, blank);
  return fp_job_progress(job, fp_job_n_progress(job) - 1);
}

gboolean fp_job_has_bookings(const FpJob *job, guint step_id) {
  for (int i = 0; i < fp_job_n_bookings(job); i++)
    if (fp_job_booking(job, i)->step_id == step_id)
      return TRUE;
  return FALSE;
}

void fp_job_add_booking(FpJob *job, const FpBooking *booking) {
  if (!job->bookings)
    job->bookings = g_array_new(FALSE, FALSE, sizeof(FpBooking));
  g_array_append_vals(job->bookings, booking, 1);
}

void fp_job_drop_bookings(FpJob *job, guint step_id) {
  for (int i = fp_job_n_bookings(job) - 1; i >= 0; i--)
    if (fp_job_booking(job, i)->step_id == step_id)
      g_array_remove_index(job->bookings, i);
}

void fp_job_forget_progress(FpJob *job) {
  g_clear_pointer(&job->progress, g_array_unref);
  g_clear_pointer(&job->bookings, g_array_unref);
  job->is_out_of_sequence = FALSE;
}

static gboolean says_nothing(const FpStepProgress *record) {
  gboolean list_is_silent = fp_listed_progress_is_silent(&record->listed);
  gboolean has_no_rest = record->stated.pieces == FP_NOT_COUNTED && record->stated.run == FP_SKIP;
  return record->status == FP_STATUS_PLANNED && record->reporter <= FP_BY_LIST && list_is_silent &&
         has_no_rest;
}

void fp_job_prune_progress(FpJob *job) {
  for (int i = fp_job_n_progress(job) - 1; i >= 0; i--) {
    const FpStepProgress *record = fp_job_progress(job, i);
    if (says_nothing(record) || fp_route_find_step(job->route, record->step_id) < 0)
      g_array_remove_index(job->progress, i);
  }
  for (int i = fp_job_n_bookings(job) - 1; i >= 0; i--)
    if (fp_route_find_step(job->route, fp_job_booking(job, i)->step_id) < 0)
      g_array_remove_index(job->bookings, i);
}

/* What is left. */

typedef struct {
  double good, scrap;
} Count;

/* A step's record, and the sums of its bookings. */
typedef struct {
  FpStepProgress record;
  Count booked, since_listed, since_stated;
} Tally;

static double all_of(Count count) {
  return count.good + count.scrap;
}

static void add_to(Count *count, const FpBooking *booking) {
  count->good += MAX(booking->good, 0);
  count->scrap += booking->scrap;
}

/* A booking that cannot be placed after @time may be part of what was counted by then. Taking it to
 * be so leaves too much work rather than too little. */
static gboolean is_surely_after(const FpBooking *booking, FpMoment time) {
  FpMoment booked = booking->to.kind ? booking->to : booking->from;
  return time.kind && booked.kind && booked.value > time.value;
}

/* A new array by step. */
static Tally *tally_steps(const FpJob *job) {
  Tally *tallies = g_new0(Tally, fp_route_n_steps(job->route) + 1);
  for (int step = 0; step < fp_route_n_steps(job->route); step++)
    tallies[step].record = fp_step_progress_new(fp_route_step(job->route, step)->id);
  for (int i = 0; i < fp_job_n_progress(job); i++) {
    int step = fp_route_find_step(job->route, fp_job_progress(job, i)->step_id);
    if (step >= 0)
      tallies[step].record = *fp_job_progress(job, i);
  }

  for (int i = 0; i < fp_job_n_bookings(job); i++) {
    const FpBooking *booking = fp_job_booking(job, i);
    int step = fp_route_find_step(job->route, booking->step_id);
    if (step < 0)
      continue;

    Tally *tally = &tallies[step];
    add_to(&tally->booked, booking);
    if (is_surely_after(booking, tally->record.listed.at))
      add_to(&tally->since_listed, booking);
    if (is_surely_after(booking, tally->record.stated.at))
      add_to(&tally->since_stated, booking);
  }
  return tallies;
}

/* The list and the bookings count the same pieces, and either may lag behind the other. */
static FpRemainder remainder_of(const Tally *tally, double quantity, double wanted) {
  const FpListedProgress *listed = &tally->record.listed;
  const FpStatedRest *stated = &tally->record.stated;
  FpRemainder remainder = {.wanted = wanted,
                           .good = MAX(tally->booked.good, listed->good + tally->since_listed.good),
                           .scrap =
                               MAX(tally->booked.scrap, listed->scrap + tally->since_listed.scrap),
                           .run = stated->run};

  double pieces = wanted - remainder.good - remainder.scrap;
  if (listed->open != FP_NOT_COUNTED)
    pieces = MIN(pieces, listed->open - all_of(tally->since_listed));
  if (stated->pieces != FP_NOT_COUNTED)
    pieces = stated->pieces + (quantity - stated->of_quantity) - all_of(tally->since_stated);

  remainder.pieces = pieces < FP_PIECES_TOLERANCE ? 0 : MIN(pieces, wanted);
  return remainder;
}

FpRemainder *fp_job_list_remainders(const FpJob *job) {
  g_autofree Tally *tallies = tally_steps(job);
  FpRemainder *remainders = g_new0(FpRemainder, fp_route_n_steps(job->route) + 1);
  double wanted = job->quantity;
  for (int step = 0; step < fp_route_n_steps(job->route); step++) {
    remainders[step] = remainder_of(&tallies[step], job->quantity, wanted);
    wanted = MAX(wanted - remainders[step].scrap, 0);
  }
  return remainders;
}

FpTime fp_remainder_run(const FpRemainder *remainder, const FpAlternative *alternative,
                        double quantity) {
  if (remainder->run != FP_SKIP)
    return remainder->run;

  FpAlternative run = {
      .time = alternative->time, .per_piece = alternative->per_piece, .cycle = alternative->cycle};
  if (!run.per_piece && quantity > 0)
    run.time *= remainder->pieces / quantity;
  return fp_alternative_work(&run, remainder->pieces);
}

FpRoute *fp_job_remaining_route(const FpJob *job) {
  if (!fp_job_has_records(job))
    return fp_route_ref(job->route);

  g_autofree FpRemainder *remainders = fp_job_list_remainders(job);
  FpRoute *route = fp_route_copy(job->route);
  for (int step = 0; step < fp_route_n_steps(route); step++)
    for (int i = 0; i < fp_route_step(route, step)->n_alternatives; i++) {
      FpAlternative *alternative = &fp_route_alternatives(route, step)[i];
      alternative->time = (double)fp_remainder_run(&remainders[step], alternative, job->quantity);
      alternative->per_piece = FALSE;
    }
  return route;
}
