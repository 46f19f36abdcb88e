/* In a list that counts pieces, a job has one quantity, and its route has the times for that. Its
 * rows may have other quantities: the sheets that make many parts, what is left after scrap, or
 * only what is still open. */
#include "fp-job-reader.h"

#include "fp-names.h"

#include <math.h>

/* The rows of one job. */
typedef struct {
  FpListedRow *rows;
  guint count;
  FpJob *job;
  const FpJob *known; /* as the last list had it, or NULL */
} Order;

static gboolean has_only_open_quantities(const FpJobReader *reader) {
  const FpColumn *quantities = reader->by_role[FP_ROLE_QUANTITY];
  return quantities && fp_grid_find_open_pieces(reader->grid) == quantities;
}

gboolean fp_reader_counts_pieces(const FpJobReader *reader) {
  gboolean has_counts =
      reader->by_role[FP_ROLE_COMPLETED] || fp_grid_find_open_pieces(reader->grid);
  return has_counts && !reader->of_parts && !reader->import->whole_plan;
}

static gboolean is_about(const FpListedRow *row, const FpRoute *route, int step) {
  return !row->step_id || row->step_id == fp_route_step(route, step)->id;
}

static gboolean was_listed_with(const FpJob *known, const FpAlternative *alternative) {
  for (guint i = 0; known && i < known->route->alternatives->len; i++) {
    const FpAlternative *earlier = &g_array_index(known->route->alternatives, FpAlternative, i);
    if (!earlier->per_piece && earlier->time == alternative->time)
      return TRUE;
  }
  return FALSE;
}

/* Beside an open quantity, a time for the whole job is for the open pieces, unless it has stayed
 * the same while they have become fewer. */
static void restore_standard_times(const Order *order, const FpListedRow *row, double open) {
  FpRoute *route = fp_job_edit_route(order->job);
  for (int step = 0; step < fp_route_n_steps(route); step++)
    for (int i = 0; is_about(row, route, step) && i < fp_route_step(route, step)->n_alternatives;
         i++) {
      FpAlternative *alternative = &fp_route_alternatives(route, step)[i];
      if (!alternative->per_piece && !was_listed_with(order->known, alternative))
        alternative->time =
            round(MIN(alternative->time * order->job->quantity / open, (double)FP_MAX_DURATION));
    }
}

/* The order is for as many pieces as any list has shown. */
static void settle_open_quantities(const Order *order) {
  FpJob *job = order->job;
  job->quantity = order->known ? order->known->quantity : 0;
  for (const FpListedRow *row = order->rows; row < order->rows + order->count; row++) {
    const FpReport *report = &row->progress.report;
    job->quantity = MAX(job->quantity, row->quantity + MAX(report->good, 0) + report->scrap);
  }

  for (FpListedRow *row = order->rows; row < order->rows + order->count; row++) {
    FpReport *report = &row->progress.report;
    double open = row->quantity;
    row->quantity = job->quantity;
    if (report->status == FP_STATUS_DONE)
      continue;

    report->pieces_left = open;
    row->progress.says_something = TRUE;
    if (open > 0 && open < job->quantity)
      restore_standard_times(order, row, open);
  }
}

/* Its time becomes one for the whole job, and its counts become shares of the job's quantity. */
static void convert_own_quantity(const Order *order, FpListedRow *row) {
  FpRoute *route = fp_job_edit_route(order->job);
  int step = fp_route_find_step(route, row->step_id);
  for (int i = 0; i < fp_route_step(route, step)->n_alternatives; i++) {
    FpAlternative *alternative = &fp_route_alternatives(route, step)[i];
    alternative->time =
        (double)(fp_alternative_work(alternative, row->quantity) - alternative->setup);
    alternative->per_piece = FALSE;
  }

  FpReport *report = &row->progress.report;
  double factor = order->job->quantity / row->quantity;
  if (report->good != FP_NOT_COUNTED)
    report->good = (report->good + report->scrap) * factor;
  if (report->pieces_left != FP_NOT_COUNTED)
    report->pieces_left *= factor;
  report->scrap = 0;
  row->quantity = order->job->quantity;
}

/* Many ERP systems take scrap off the quantities of the later steps. The plan does that itself. */
static double quantity_before_scrap(const Order *order, double listed) {
  double scrap = 0;
  for (guint i = 0; i < order->count; i++)
    scrap += order->rows[i].progress.report.scrap;
  gboolean is_net = order->known && scrap > 0 && listed + scrap == order->known->quantity;
  return is_net ? order->known->quantity : listed;
}

static void settle_ordered_quantities(const Order *order) {
  double largest = 0;
  for (guint i = 0; i < order->count; i++)
    largest = MAX(largest, order->rows[i].quantity);
  order->job->quantity = quantity_before_scrap(order, largest);

  double scrapped = 0;
  for (FpListedRow *row = order->rows; row < order->rows + order->count; row++) {
    if (row->quantity > 0 && row->quantity != largest && row->quantity != largest - scrapped)
      convert_own_quantity(order, row);
    scrapped += row->progress.report.scrap;
  }
}

/* "Hours remaining" may be a list's only time. What has been worked must not come off it again. */
static void take_times_as_rests(const Order *order) {
  const FpRoute *route = order->job->route;
  for (FpListedRow *row = order->rows; row < order->rows + order->count; row++) {
    FpReport *report = &row->progress.report;
    if (!row->step_id || !fp_listed_row_has_begun(row) || report->status == FP_STATUS_DONE)
      continue;

    const FpAlternative *first =
        fp_route_alternatives(route, fp_route_find_step(route, row->step_id));
    if (!first->per_piece)
      report->left = (FpTime)first->time;
  }
}

/* A share of a whole job is taken to be of its first step, which errs on the side of more work. */
static void take_shares_as_rests(const Order *order) {
  const FpRoute *route = order->job->route;
  for (FpListedRow *row = order->rows; row < order->rows + order->count; row++) {
    FpReport *report = &row->progress.report;
    if (row->progress.share_done <= 0 || report->status == FP_STATUS_DONE ||
        fp_report_gives_rest(report) || fp_route_n_steps(route) == 0)
      continue;

    const FpAlternative *first =
        fp_route_alternatives(route, row->step_id ? fp_route_find_step(route, row->step_id) : 0);
    FpTime run = fp_alternative_work(first, order->job->quantity) - first->setup;
    report->left = llround((double)run * MAX(1 - row->progress.share_done, 0));
  }
}

void fp_reader_settle_quantities(FpJobReader *reader) {
  FpImport *import = reader->import;
  const FpColumn *times = reader->by_role[FP_ROLE_STAGE];
  gboolean lists_rests = times && fp_column_reads(times, FP_READ_LEFT);
  gboolean counts_pieces = fp_reader_counts_pieces(reader);
  gboolean are_open = has_only_open_quantities(reader);
  if (!counts_pieces && !lists_rests && !reader->by_role[FP_ROLE_PERCENT])
    return;

  g_autofree int *job_of_id = fp_plan_jobs_by_id(reader->plan);
  g_autoptr(GHashTable) earlier = fp_plan_jobs_by_name(reader->base);
  for (guint first = 0; first < import->listed_rows->len;) {
    Order order = {.rows = fp_listed_row(import, first),
                   .count = fp_listed_rows_of_job(import, first)};
    order.job = fp_plan_edit_job(reader->plan, job_of_id[order.rows->job_id]);
    const FpJob *namesake = g_hash_table_lookup(earlier, order.job->name);
    if (namesake && import->options->mode == FP_MERGE_UPDATE)
      order.known = namesake->listed;

    if (lists_rests)
      take_times_as_rests(&order);
    if (counts_pieces && are_open)
      settle_open_quantities(&order);
    else if (counts_pieces)
      settle_ordered_quantities(&order);
    take_shares_as_rests(&order);
    first += order.count;
  }
}
