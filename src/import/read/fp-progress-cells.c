#include "fp-progress-cells.h"

#include "fp-table-readers.h"

void fp_progress_cells_init(FpProgressCells *cells, const FpGrid *grid, const FpPlan *plan,
                            gboolean has_calendar) {
  *cells = (FpProgressCells){.grid = grid, .plan = plan, .has_calendar = has_calendar};
  for (int i = 0; i < fp_grid_n_columns(grid); i++)
    cells->by_role[fp_grid_column(grid, i)->role] = fp_grid_column(grid, i);

  const FpColumn *starts = cells->by_role[FP_ROLE_STARTED],
                 *completed = cells->by_role[FP_ROLE_COMPLETED];
  cells->times_may_be_planned = starts && fp_column_reads(starts, FP_READ_AS_PLANNED);
  cells->counts_only_when_over = completed && fp_column_reads(completed, FP_READ_AS_PLANNED);
}

const char *fp_progress_cell(const FpProgressCells *cells, int row, FpRole role) {
  return fp_grid_optional_cell(cells->grid, row, cells->by_role[role]);
}

static gboolean is_empty(const FpProgressCells *cells, int row, FpRole role) {
  return fp_cell_is_blank(fp_progress_cell(cells, row, role));
}

static gboolean is_list(const FpProgressCells *cells) {
  return cells->grid->mapping->kind != FP_IMPORT_PROGRESS;
}

/* Values. */

/* A tick says that it happened, but not when. */
static gboolean is_tick(const char *cell) {
  static const char *const ticks[] = {"x",    "X",    "y", "Y", "yes", "Yes", "ja",
                                      "true", "TRUE", "✓", "✔", "☑",   NULL};
  return g_strv_contains(ticks, cell);
}

static gboolean read_moment(const FpProgressCells *cells, int row, FpRole role, FpMoment day,
                            FpMoment *moment) {
  const char *cell = fp_progress_cell(cells, row, role);
  if (is_empty(cells, row, role) || is_tick(cell))
    return TRUE;
  if (!fp_cell_moment(cells->grid, row, cells->by_role[role], cells->plan->unit, moment))
    return FALSE;

  gboolean is_time_of_day = !fp_moment_is_date(*moment) && strchr(cell, ':');
  if (is_time_of_day && fp_moment_is_date(day))
    *moment = (FpMoment){FP_MOMENT_CLOCK, day.value - day.value % FP_DAY + moment->value};
  else if (is_time_of_day && cells->has_calendar)
    return fp_refuse_cell(cells->grid, row, cells->by_role[role],
                          _("“%s” needs its day. Write 2026-03-27 14:00."), cell);
  return TRUE;
}

/* A booking may have its day in a column of its own, and times of day beside it. */
static gboolean read_times(const FpProgressCells *cells, int row, FpReport *report, FpMoment *day) {
  if (!read_moment(cells, row, FP_ROLE_DAY, (FpMoment){0}, day) ||
      !read_moment(cells, row, FP_ROLE_STARTED, *day, &report->start) ||
      !read_moment(cells, row, FP_ROLE_FINISHED, *day, &report->end))
    return FALSE;

  gboolean is_night_shift = day->kind && report->start.kind == FP_MOMENT_CLOCK &&
                            report->end.kind == FP_MOMENT_CLOCK &&
                            report->end.value < report->start.value;
  if (is_night_shift)
    report->end.value += FP_DAY;
  return TRUE;
}

static gboolean read_left(const FpProgressCells *cells, int row, FpReport *report) {
  const FpColumn *time = cells->by_role[FP_ROLE_REMAINING],
                 *pieces = cells->by_role[FP_ROLE_PIECES_LEFT];

  /* "40 pcs" may stand where a time was expected. */
  const char *last_word = strrchr(fp_progress_cell(cells, row, FP_ROLE_REMAINING), ' ');
  if (last_word && fp_words_is(last_word + 1, FP_WORD_PIECE)) {
    pieces = time;
    time = NULL;
  }

  FpUnit unit = fp_grid_unit(cells->grid, cells->plan);
  if (time && !fp_cell_duration(cells->grid, row, time, unit, &report->left))
    return FALSE;
  return !pieces ||
         fp_cell_number(cells->grid, row, pieces, FP_LARGEST_CELL_NUMBER, &report->pieces_left);
}

static gboolean read_count(const FpProgressCells *cells, int row, FpRole role, double *count) {
  return is_empty(cells, row, role) ||
         fp_cell_number(cells->grid, row, cells->by_role[role], FP_LARGEST_CELL_NUMBER, count);
}

static gboolean read_counts(const FpProgressCells *cells, int row, FpReport *report) {
  if (is_list(cells) && cells->by_role[FP_ROLE_COMPLETED])
    report->good = 0;
  if (cells->counts_only_when_over && is_empty(cells, row, FP_ROLE_FINISHED))
    return TRUE;
  if (!read_count(cells, row, FP_ROLE_COMPLETED, &report->good) ||
      !read_count(cells, row, FP_ROLE_SCRAP, &report->scrap))
    return FALSE;

  /* A booking of scrap alone has made no good pieces. */
  if (cells->by_role[FP_ROLE_COMPLETED] && report->scrap > 0)
    report->good = MAX(report->good, 0);
  return TRUE;
}

/* "40" and "40 %" are percentages, and "0.4" is a share, as a spreadsheet has it. */
static gboolean read_share_done(const FpProgressCells *cells, int row, double *share) {
  const char *cell = fp_progress_cell(cells, row, FP_ROLE_PERCENT);
  if (!*cell || fp_cell_is_blank(cell))
    return TRUE;

  g_autofree char *digits = g_strstrip(g_strdelimit(g_strdup(cell), "%", ' '));
  double number;
  if (!fp_parse_number(digits, FP_DECIMAL_ANY, &number) || number < 0)
    return fp_refuse_cell(cells->grid, row, cells->by_role[FP_ROLE_PERCENT],
                          _("“%s” is not a number from 0 to %.0f."), cell, 100.0);
  gboolean is_share = !strchr(cell, '%') && (number < 1 || fp_cell_kind(cell) == FP_CELL_MEASURE);
  *share = is_share ? number : number / 100;
  return TRUE;
}

/* The status. */

static void set_status(FpRowProgress *progress, FpStatus status, gboolean is_implied) {
  progress->report.status = status;
  progress->report.is_status_implied = is_implied;
  progress->says_something = TRUE;
}

/* A list's end is that of the whole step. A booking's may be that of one stint. */
static void settle_ended_row(const FpProgressCells *cells, FpRowProgress *progress) {
  FpStatusWord word = progress->word;
  gboolean is_said_to_go_on = word >= FP_SAYS_RUNNING && word <= FP_SAYS_HOLD;
  if (is_said_to_go_on && !(is_list(cells) && word == FP_SAYS_HOLD))
    set_status(progress, FP_STATUS_PAUSED, FALSE);
  else
    set_status(progress, FP_STATUS_DONE, !is_list(cells));
}

/* For a row whose status does not say whether it has begun. */
static void settle_by_values(const FpProgressCells *cells, int row, FpRowProgress *progress) {
  const FpReport *report = &progress->report;
  gboolean is_said_to_wait = progress->word == FP_SAYS_NOT_STARTED;

  /* A list of jobs also has the time left of work that has not begun. */
  gboolean has_begun = !is_empty(cells, row, FP_ROLE_STARTED) ||
                       (!is_list(cells) && fp_report_gives_rest(report) && !is_said_to_wait);
  gboolean has_nothing_left = fp_report_gives_rest(report) && !fp_report_has_work_left(report);
  gboolean has_counts = fp_report_counts_pieces(report) || report->pieces_left != FP_NOT_COUNTED;
  if (has_begun)
    set_status(progress, has_nothing_left ? FP_STATUS_DONE : FP_STATUS_RUNNING, TRUE);
  else if (is_said_to_wait || has_counts)
    set_status(progress, FP_STATUS_PLANNED, !is_said_to_wait);
}

static void settle_status(const FpProgressCells *cells, int row, FpRowProgress *progress) {
  FpStatusWord word = progress->word;
  gboolean has_ended = !is_empty(cells, row, FP_ROLE_FINISHED);
  if (cells->times_may_be_planned && word == FP_SAYS_NOT_STARTED)
    set_status(progress, FP_STATUS_PLANNED, FALSE);
  else if (word == FP_SAYS_DONE)
    set_status(progress, FP_STATUS_DONE, FALSE);
  else if (word == FP_SAYS_RUNNING && (!has_ended || cells->times_may_be_planned))
    set_status(progress, FP_STATUS_RUNNING, FALSE);
  else if (has_ended)
    settle_ended_row(cells, progress);
  else if (word == FP_SAYS_PAUSED || (word == FP_SAYS_HOLD && !is_list(cells)))
    set_status(progress, FP_STATUS_PAUSED, FALSE);
  else
    settle_by_values(cells, row, progress);
}

static void drop_what_status_rules_out(const FpProgressCells *cells, FpReport *report) {
  const FpMoment none = {FP_MOMENT_NONE, 0};
  if (report->status == FP_STATUS_PLANNED)
    report->start = none;
  if (report->status == FP_STATUS_PLANNED || report->status == FP_STATUS_RUNNING)
    report->end = none;

  /* Scrap leaves pieces open on finished work, and lists often keep the planned time there. */
  gboolean is_said_done = report->status == FP_STATUS_DONE && !report->is_status_implied;
  if (is_said_done && (is_list(cells) || cells->by_role[FP_ROLE_PIECES_LEFT]))
    report->pieces_left = FP_NOT_COUNTED;
  if (report->status == FP_STATUS_PLANNED || (is_said_done && is_list(cells)))
    report->left = FP_SKIP;
}

gboolean fp_progress_cells_read(const FpProgressCells *cells, int row, FpRowProgress *progress) {
  *progress = (FpRowProgress){
      .report = fp_report_of(-1, FP_WHOLE_JOB, FP_STATUS_PLANNED),
      .word = fp_status_word(cells->grid, fp_progress_cell(cells, row, FP_ROLE_STATUS))};
  FpReport *report = &progress->report;
  report->row = fp_grid_row_number(cells->grid, row);
  report->is_listed = is_list(cells);
  report->is_status_implied = TRUE;
  FpMoment day = {0};
  if (!read_times(cells, row, report, &day) || !read_left(cells, row, report) ||
      !read_counts(cells, row, report) || !read_share_done(cells, row, &progress->share_done))
    return FALSE;

  /* The job's reader knows the whole work, and says how much of it is left. */
  if (progress->share_done >= 1 && progress->word < FP_SAYS_HOLD)
    progress->word = FP_SAYS_DONE;
  else if (progress->share_done > 0 && progress->word < FP_SAYS_RUNNING)
    progress->word = FP_SAYS_PAUSED;

  /* A cancelled booking has been taken back. */
  if (progress->word != FP_SAYS_CANCELLED)
    settle_status(cells, row, progress);
  drop_what_status_rules_out(cells, report);

  /* Only their days tell two bookings of as many pieces apart. */
  if (fp_moment_is_date(day) && report->status == FP_STATUS_PLANNED && progress->says_something &&
      report->good > 0) {
    report->end = day;
    set_status(progress, FP_STATUS_DONE, TRUE);
  }
  return TRUE;
}
