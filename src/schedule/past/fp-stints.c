#include "fp-stints.h"

#include "fp-pieces.h"

#include <glib/gi18n-lib.h>

static gboolean could_be_one_place(FpPlace a, FpPlace b) {
  if (a.stage < 0 || b.stage < 0)
    return TRUE;
  return a.stage == b.stage &&
         (a.machine == b.machine || a.machine == FP_ALL_MACHINES || b.machine == FP_ALL_MACHINES);
}

static gboolean are_same_time(const FpShop *shop, FpMoment a, FpMoment b, gboolean is_end) {
  return fp_moment_is_exact(a) && fp_moment_is_exact(b) &&
         fp_shop_instant_of(shop, a, is_end) == fp_shop_instant_of(shop, b, is_end);
}

static FpBooking booking_of(const FpReport *report, guint step_id) {
  return (FpBooking){.step_id = step_id,
                     .stage = report->place.stage,
                     .machine = report->place.machine,
                     .from = report->start,
                     .to = report->end,
                     .good = report->good,
                     .scrap = report->scrap};
}

/* A stint is known by its machine and its start, or failing that by its end. */
static gboolean are_one_stint(const FpShop *shop, const FpBooking *a, const FpBooking *b) {
  if (!could_be_one_place((FpPlace){a->stage, a->machine}, (FpPlace){b->stage, b->machine}))
    return FALSE;
  if (fp_moment_is_exact(a->from) && fp_moment_is_exact(b->from))
    return are_same_time(shop, a->from, b->from, FALSE);
  return are_same_time(shop, a->to, b->to, TRUE);
}

/* An instant by which stints are sorted; @otherwise for one that has no time. */
static FpTime time_of(const FpShop *shop, FpMoment from, FpMoment to, FpTime otherwise) {
  if (from.kind)
    return fp_shop_instant_of(shop, from, FALSE);
  return to.kind ? fp_shop_instant_of(shop, to, TRUE) : otherwise;
}

/* Joining rows. */

static int compare_rows(gconstpointer first, gconstpointer second, gpointer shop) {
  const FpReport *a = first, *b = second;
  return fp_time_compare(time_of(shop, a->start, a->end, FP_NEVER),
                         time_of(shop, b->start, b->end, FP_NEVER));
}

static gboolean is_counted_differently(const FpReport *a, const FpReport *b) {
  return fp_report_counts_pieces(a) && fp_report_counts_pieces(b) &&
         (a->good != b->good || a->scrap != b->scrap);
}

/* Whether @row, which is the later, only adds to what @stint has. */
static gboolean completes(const FpReport *stint, const FpReport *row) {
  gboolean both_count = fp_report_counts_pieces(stint) && fp_report_counts_pieces(row);
  gboolean both_end = stint->end.kind && row->end.kind;
  gboolean only_closes = !row->end.kind && !fp_report_counts_pieces(row);
  return !row->start.kind && !both_count && !both_end && (stint->start.kind || only_closes) &&
         could_be_one_place(stint->place, row->place);
}

static void join(FpReport *stint, const FpReport *row) {
  gboolean lags_behind = stint->status == FP_STATUS_DONE && row->status != FP_STATUS_PAUSED;
  if (row->status != FP_STATUS_PLANNED && !lags_behind) {
    stint->status = row->status;
    stint->is_status_implied = row->is_status_implied;
  }
  if (row->status == FP_STATUS_DONE)
    stint->is_status_implied &= row->is_status_implied;

  if (row->place.stage >= 0 && stint->place.machine == FP_ALL_MACHINES)
    stint->place = row->place;
  if (row->end.kind)
    stint->end = row->end;
  if (row->end.kind || fp_report_gives_rest(row)) {
    stint->left = row->left;
    stint->pieces_left = row->pieces_left;
  }
  if (row->good != FP_NOT_COUNTED)
    stint->good = row->good;
  if (row->scrap > 0)
    stint->scrap = row->scrap;
  stint->row = row->row;
}

/* Two people may each book their own pieces for the same hours. */
static gboolean has_other_pieces(const FpShop *shop, const FpReport *stint, const FpReport *row) {
  return stint->good != FP_NOT_COUNTED && row->good != FP_NOT_COUNTED &&
         is_counted_differently(stint, row) && are_same_time(shop, stint->end, row->end, TRUE);
}

/* The stint that @row tells of as well, or NULL. */
static FpReport *find_stint(const FpShop *shop, GArray *stints, const FpReport *row) {
  FpBooking of_row = booking_of(row, 0);
  for (guint i = stints->len; i > 0; i--) {
    FpReport *stint = &g_array_index(stints, FpReport, i - 1);
    FpBooking of_stint = booking_of(stint, 0);
    if (has_other_pieces(shop, stint, row))
      continue;
    if (are_one_stint(shop, &of_stint, &of_row) || (i == stints->len && completes(stint, row)))
      return stint;
  }
  return NULL;
}

static gboolean contradict(const FpShop *shop, const FpReport *a, const FpReport *b) {
  gboolean both_end = fp_moment_is_exact(a->end) && fp_moment_is_exact(b->end);
  return both_end && (!are_same_time(shop, a->end, b->end, TRUE) || is_counted_differently(a, b));
}

GArray *fp_stints_of(const FpShop *shop, const FpJob *job, const FpReport *rows, int count,
                     FpOddities *oddities) {
  g_autofree FpReport *sorted = g_memdup2(rows, count * sizeof(FpReport));
  g_qsort_with_data(sorted, count, sizeof(FpReport), compare_rows, (gpointer)shop);

  GArray *stints = g_array_new(FALSE, FALSE, sizeof(FpReport));
  for (const FpReport *row = sorted; row < sorted + count; row++) {
    FpReport *stint = find_stint(shop, stints, row);
    if (!stint) {
      g_array_append_vals(stints, row, 1);
      continue;
    }
    if (contradict(shop, stint, row))
      fp_oddities_add(
          oddities, FP_ODD_ROWS_DIFFER,
          _("Row %d and row %d say different things about the same work on “%s”. The second is taken."),
          stint->row, row->row, job->name);
    join(stint, row);
  }
  return stints;
}

/* Booking. */

static gboolean have_same_content(const FpBooking *a, const FpBooking *b) {
  return a->stage == b->stage && a->machine == b->machine && fp_moment_equal(a->from, b->from) &&
         fp_moment_equal(a->to, b->to) && a->good == b->good && a->scrap == b->scrap;
}

static gboolean is_closed_by(const FpShop *shop, const FpBooking *open, const FpBooking *next) {
  return open->from.kind && !open->to.kind && !next->from.kind && next->to.kind &&
         fp_shop_instant_of(shop, open->from, FALSE) <= fp_shop_instant_of(shop, next->to, TRUE);
}

/* Bookings without exact times can be told apart only by their content. So each of the first
 * @n_known may stand for one of the new ones. */
static int find_booking(const FpShop *shop, const FpJob *job, const FpBooking *booking, int n_known,
                        const gboolean *is_matched) {
  int closed = -1;
  for (int i = 0; i < n_known; i++) {
    const FpBooking *known = fp_job_booking(job, i);
    if (known->step_id != booking->step_id || is_matched[i])
      continue;
    if (are_one_stint(shop, known, booking) || have_same_content(known, booking))
      return i;
    if (is_closed_by(shop, known, booking))
      closed = i;
  }
  return closed;
}

/* Returns whether that has changed @known. An older file may not have its end yet. */
static gboolean correct(FpBooking *known, FpBooking booking) {
  if (known->to.kind && !booking.to.kind)
    return FALSE;

  if (!booking.from.kind)
    booking.from = known->from;
  if (booking.stage < 0) {
    booking.stage = known->stage;
    booking.machine = known->machine;
  }
  if (booking.good == FP_NOT_COUNTED)
    booking.good = known->good;

  gboolean differs = !have_same_content(known, &booking);
  *known = booking;
  return differs;
}

gboolean *fp_stints_book(const FpShop *shop, FpJob *job, guint step_id, const GArray *stints) {
  int n_known = fp_job_n_bookings(job);
  g_autofree gboolean *is_matched = g_new0(gboolean, n_known + 1);
  gboolean *is_news = g_new0(gboolean, stints->len + 1);
  for (guint i = 0; i < stints->len; i++) {
    FpBooking booking = booking_of(&g_array_index(stints, FpReport, i), step_id);
    int known = find_booking(shop, job, &booking, n_known, is_matched);
    if (known < 0) {
      fp_job_add_booking(job, &booking);
      is_news[i] = TRUE;
    } else {
      is_matched[known] = TRUE;
      is_news[i] = correct(fp_job_booking(job, known), booking);
    }
  }
  return is_news;
}

gboolean fp_stint_is_superseded(const FpShop *shop, const FpJob *job, guint step_id,
                                const FpReport *stint) {
  FpBooking own = booking_of(stint, step_id);
  FpTime time = time_of(shop, stint->start, stint->end, FP_NEVER);
  for (int i = 0; i < fp_job_n_bookings(job); i++) {
    const FpBooking *other = fp_job_booking(job, i);
    if (other->step_id != step_id)
      continue;

    gboolean has_ended_since = are_one_stint(shop, other, &own) && other->to.kind && !own.to.kind;
    if (has_ended_since || time_of(shop, other->from, other->to, -FP_NEVER) > time)
      return TRUE;
  }
  return FALSE;
}
