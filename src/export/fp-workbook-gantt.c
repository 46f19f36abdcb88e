/* The Gantt chart made of cells, in working time. A long plan wraps into bands like lines of text,
 * so that a bar is about as wide for 500 jobs as for 6, and every page repeats the names. */
#include "fp-sheet.h"

#include "fp-format.h"

#include <math.h>

#define COLUMNS 120
#define TICK_COLUMNS 12
#define COLUMN_PIXELS 10
#define ROWS_ON_A_PAGE 32
#define MAX_BANDS 300

typedef struct {
  FpSheet sheet;
  const FpSchedule *schedule;
  FpTime step; /* of one column */
  int *hues;
  int *next_turn; /* by machine: the first that may reach into the band */
  lxw_format *bars[FP_N_BAR_COLOURS][2], *done, *changeover, *blocked, *tick, *name;
} Gantt;

static lxw_format *fill_style(FpWorkbook *book, FpColour colour) {
  lxw_format *format = workbook_add_format(book->workbook);
  format_set_bg_color(format, colour);
  format_set_font_size(format, 8);
  format_set_num_format(format, "@");
  format_set_align(format, LXW_ALIGN_VERTICAL_CENTER);
  format_set_border(format, LXW_BORDER_THIN);
  format_set_border_color(format, LXW_COLOR_WHITE);
  return format;
}

static void add_styles(Gantt *gantt, FpWorkbook *book) {
  const FpTheme *theme = fp_theme_get(FALSE, FALSE);
  for (int hue = 0; hue < FP_N_BAR_COLOURS; hue++) {
    gantt->bars[hue][FALSE] = fill_style(book, fp_bar_colours[hue]);
    gantt->bars[hue][TRUE] = fill_style(book, fp_bar_colours[hue]);
    format_set_bottom(gantt->bars[hue][TRUE], LXW_BORDER_THICK);
    format_set_bottom_color(gantt->bars[hue][TRUE], theme->alert);
  }
  gantt->done = fill_style(book, fp_bar_colours[FP_HUE_NONE]);
  format_set_font_strikeout(gantt->done);
  gantt->changeover = fill_style(book, theme->changeover);
  gantt->blocked = fill_style(book, theme->off_shift);
  gantt->tick = workbook_add_format(book->workbook);
  format_set_left(gantt->tick, LXW_BORDER_THIN);
  format_set_font_size(gantt->tick, 8);
  format_set_font_color(gantt->tick, theme->dim_text);
  gantt->name = workbook_add_format(book->workbook);
  format_set_num_format(gantt->name, "@");
  format_set_align(gantt->name, LXW_ALIGN_VERTICAL_CENTER);
}

/* Wide enough for a typical name on a typical bar; a short plan fills one band. */
static FpTime choose_step(const FpSchedule *schedule) {
  double letters = 0, makespan = (double)schedule->totals.makespan;
  for (int job = 0; job < schedule->shop->n_jobs; job++)
    letters +=
        (double)g_utf8_strlen(fp_plan_job(schedule->plan, job)->name, -1) / schedule->shop->n_jobs;
  double wanted = (double)fp_chart_typical_operation(schedule) / CLAMP(letters * 0.6 + 1, 4, 8);
  FpTime one_band = fp_axis_round_step(makespan / COLUMNS);
  return (double)one_band <= 1.5 * wanted
             ? one_band
             : fp_axis_round_step(MAX(wanted / 1.5, makespan / COLUMNS / MAX_BANDS));
}

static void write_range(Gantt *gantt, int first, int end, const char *text, lxw_format *format) {
  FpSheet *sheet = &gantt->sheet;
  if (end - first > 1)
    fp_workbook_check(sheet->book, worksheet_merge_range(sheet->worksheet, sheet->row, first + 1,
                                                         sheet->row, end, text, format));
  else if (end > first)
    fp_workbook_check(
        sheet->book, worksheet_write_string(sheet->worksheet, sheet->row, first + 1, text, format));
}

static int column_of(const Gantt *gantt, FpTime time, int band) {
  gint64 column = (time + gantt->step / 2) / gantt->step - (gint64)band * COLUMNS;
  return (int)CLAMP(column, 0, COLUMNS);
}

static lxw_format *bar_style(const Gantt *gantt, const FpOperation *operation) {
  if (fp_schedule_status(gantt->schedule, operation) == FP_STATUS_DONE)
    return gantt->done;
  return gantt
      ->bars[gantt->hues[operation->job]][fp_schedule_is_late(gantt->schedule, operation->job)];
}

static void write_lane(Gantt *gantt, int machine, int band) {
  const FpSchedule *schedule = gantt->schedule;
  const FpLane *lane = &schedule->lanes[machine];
  worksheet_set_row(gantt->sheet.worksheet, gantt->sheet.row, 19, NULL);
  write_range(gantt, -1, 0, lane->name, gantt->name);
  for (int turn = gantt->next_turn[machine]; turn < lane->count; turn++) {
    const FpOperation *operation = fp_schedule_turn(schedule, machine, turn);
    int job = operation->job;
    int start = column_of(gantt, operation->start, band),
        end = column_of(gantt, operation->end, band),
        left = column_of(gantt, operation->leave, band);
    write_range(gantt, column_of(gantt, operation->changeover_start, band), start, "",
                gantt->changeover);
    write_range(gantt, start, end, end - start > 1 ? fp_plan_job(schedule->plan, job)->name : "",
                bar_style(gantt, operation));
    write_range(gantt, end, left, "", gantt->blocked);
    gantt->next_turn[machine] = turn;
    if (left == COLUMNS)
      break;
  }
}

static void write_band(Gantt *gantt, int band) {
  const FpSchedule *schedule = gantt->schedule;
  for (int column = 0; column < COLUMNS; column += TICK_COLUMNS) {
    FpTime time = ((gint64)band * COLUMNS + column) * gantt->step;
    g_autofree char *label =
        fp_schedule_format_instant(schedule, fp_schedule_instants(schedule, time, time).from);
    if (time <= schedule->totals.makespan)
      write_range(gantt, column, column + TICK_COLUMNS, label, gantt->tick);
  }
  fp_sheet_next_row(&gantt->sheet);
  for (int machine = 0; machine < schedule->shop->n_machines;
       machine++, fp_sheet_next_row(&gantt->sheet))
    write_lane(gantt, machine, band);
  fp_sheet_next_row(&gantt->sheet);
}

static void write_bands(Gantt *gantt) {
  FpSheet *sheet = &gantt->sheet;
  const FpSchedule *schedule = gantt->schedule;
  int band_rows = schedule->shop->n_machines + 2, widest = 8;
  for (int machine = 0; machine < schedule->shop->n_machines; machine++)
    widest = MAX(widest, (int)g_utf8_strlen(schedule->lanes[machine].name, 120) + 3);
  worksheet_set_column(sheet->worksheet, 0, 0, MIN(widest, 30), NULL);
  worksheet_set_column_pixels(sheet->worksheet, 1, COLUMNS, COLUMN_PIXELS, NULL);
  worksheet_gridlines(sheet->worksheet, LXW_HIDE_ALL_GRIDLINES);
  worksheet_freeze_panes(sheet->worksheet, 0, 1);
  for (int band = 0; (gint64)band * COLUMNS * gantt->step < schedule->totals.makespan; band++) {
    if (band > 0 && band % MAX(ROWS_ON_A_PAGE / band_rows, 1) == 0)
      fp_sheet_break_page(sheet);
    write_band(gantt, band);
  }
}

void fp_workbook_add_gantt(FpWorkbook *book) {
  const FpSchedule *schedule = book->schedule;
  g_autofree int *hues = fp_chart_job_hues(schedule, book->options->style.colour_by);
  g_autofree int *next_turn = g_new0(int, schedule->shop->n_machines + 1);
  Gantt gantt = {
      .schedule = schedule, .step = choose_step(schedule), .hues = hues, .next_turn = next_turn};
  /* All bands must fit on the sheet, however many machines there are. */
  while ((schedule->totals.makespan / gantt.step / COLUMNS + 1) * (schedule->shop->n_machines + 2) >
         1000000)
    gantt.step *= 2;
  g_autofree char *step = fp_format_duration(gantt.step);
  g_autofree char *key = g_strdup_printf(
      _("One column is %s of working time; shorter operations may not show. Dark grey is a changeover, light grey blocking, a red line a late job."),
      step);
  add_styles(&gantt, book);
  fp_sheet_begin(&gantt.sheet, book, C_("sheet", "Gantt"));
  fp_sheet_styled_text(&gantt.sheet, key, FP_STYLE_PLAIN);
  fp_sheet_next_row(&gantt.sheet);
  if (schedule->shop->frozen)
    fp_sheet_styled_text(&gantt.sheet, _("Work that is done is grey and struck out."),
                         FP_STYLE_PLAIN);
  fp_sheet_next_row(&gantt.sheet);
  if (!book->failure)
    write_bands(&gantt);
  fp_sheet_end(&gantt.sheet);
}
