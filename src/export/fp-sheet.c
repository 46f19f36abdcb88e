#include "fp-sheet.h"

#include "fp-format.h"

#include <math.h>

#define MAX_ROWS 1048576
#define MAX_BREAKS 1023
#define NARROWEST_COLUMN 6
#define WIDEST_COLUMN 60
/* Spreadsheets show larger numbers with an exponent. */
#define LARGEST_PLAIN_NUMBER 1e11
#define PIXELS_A_LETTER 7
#define CELL_PADDING 5
#define FILTER_BUTTON 2 /* in letters */

void fp_workbook_check(FpWorkbook *book, lxw_error result) {
  if (!book->failure)
    book->failure = result;
}

gboolean fp_workbook_goes_on(const FpWorkbook *book) {
  return !book->failure && fp_export_goes_on(book->options, NULL);
}

static void count_filled_row(FpSheet *sheet) {
  if (!sheet->has_filled_row)
    sheet->book->n_filled_rows++;
  sheet->has_filled_row = TRUE;
}

void fp_sheet_write_across(FpSheet *sheet, int first, int last, const char *text,
                           lxw_format *format) {
  if (!fp_workbook_goes_on(sheet->book))
    return;
  if (*text)
    count_filled_row(sheet);

  g_autofree char *escaped = fp_workbook_escape(text);
  lxw_worksheet *worksheet = sheet->worksheet;
  int row = sheet->row;
  if (last > first)
    fp_workbook_check(sheet->book,
                      worksheet_merge_range(worksheet, row, first, row, last, escaped, format));
  else
    fp_workbook_check(sheet->book, worksheet_write_string(worksheet, row, first, escaped, format));
}

static void add_worksheet(FpSheet *sheet) {
  sheet->part++;
  g_autofree char *name =
      sheet->part > 1 ? g_strdup_printf("%s %d", sheet->name, sheet->part) : g_strdup(sheet->name);
  sheet->worksheet = workbook_add_worksheet(sheet->book->workbook, name);
  sheet->row = sheet->column = 0;
  sheet->has_filled_row = FALSE;
  if (!sheet->worksheet)
    fp_workbook_check(sheet->book, LXW_ERROR_CREATING_TMPFILE);
}

/* Returns their width in pixels. */
static double fit_columns(FpSheet *sheet) {
  double pixels = 0;
  for (guint column = 0; column < sheet->widths->len; column++) {
    int letters =
        CLAMP(g_array_index(sheet->widths, int, column) + 1, NARROWEST_COLUMN, WIDEST_COLUMN);
    worksheet_set_column(sheet->worksheet, column, column, letters, NULL);
    pixels += letters * PIXELS_A_LETTER + CELL_PADDING;
  }
  return pixels;
}

static void finish_worksheet(FpSheet *sheet) {
  lxw_worksheet *worksheet = sheet->worksheet;
  if (!worksheet)
    return;

  if (sheet->is_hidden)
    worksheet_hide(worksheet);
  if (sheet->headings->len > 0) {
    worksheet_freeze_panes(worksheet, 1, 0);
    worksheet_autofilter(worksheet, 0, 0, MAX(sheet->row - 1, 0), sheet->headings->len - 1);
  }
  fp_sheet_set_up_printing(sheet, fit_columns(sheet) + sheet->other_pixels);
  g_array_set_size(sheet->breaks, 0);
}

void fp_sheet_begin(FpSheet *sheet, FpWorkbook *book, const char *name) {
  *sheet = (FpSheet){.book = book,
                     .name = name,
                     .instant_style = book->instant_style,
                     .headings = g_ptr_array_new_with_free_func(g_free),
                     .right_aligned = g_array_new(FALSE, FALSE, sizeof(gboolean)),
                     .widths = g_array_new(FALSE, TRUE, sizeof(int)),
                     .breaks = g_array_new(TRUE, TRUE, sizeof(lxw_row_t))};
  add_worksheet(sheet);
}

void fp_sheet_end(FpSheet *sheet) {
  finish_worksheet(sheet);
  g_ptr_array_unref(sheet->headings);
  g_array_unref(sheet->right_aligned);
  g_array_unref(sheet->widths);
  g_array_unref(sheet->breaks);
}

static void widen(FpSheet *sheet, int width) {
  if ((int)sheet->widths->len <= sheet->column)
    g_array_set_size(sheet->widths, sheet->column + 1);
  int *widest = &g_array_index(sheet->widths, int, sheet->column);
  *widest = MAX(*widest, width);
}

/* In widths of a digit, with a tenth more for wide letters. */
static int text_width(const char *text) {
  int width = 0;
  for (; *text; text = g_utf8_next_char(text)) {
    gunichar c = g_utf8_get_char(text);
    if (c < 0x80)
      width++;
    else if (!g_unichar_iszerowidth(c))
      width += g_unichar_iswide(c) ? 2 : 1;
  }
  return width + width / 10;
}

/* A heading is wrapped, so its column need only be as wide as its longest word. */
static void write_heading(FpSheet *sheet) {
  const char *text = sheet->headings->pdata[sheet->column];
  g_auto(GStrv) words = g_strsplit(text, " ", -1);
  for (char **word = words; *word; word++)
    widen(sheet, MAX(text_width(*word), text_width(text) / 2) + FILTER_BUTTON);

  gboolean is_right_aligned = g_array_index(sheet->right_aligned, gboolean, sheet->column);
  lxw_format *style =
      sheet->book->styles[is_right_aligned ? FP_STYLE_NUMBER_HEADER : FP_STYLE_HEADER];
  fp_sheet_write_across(sheet, sheet->column, sheet->column, text, style);
  sheet->column++;
}

void fp_sheet_heading(FpSheet *sheet, const char *text, gboolean right_aligned) {
  g_ptr_array_add(sheet->headings, g_strdup(text));
  g_array_append_val(sheet->right_aligned, right_aligned);
  write_heading(sheet);
}

void fp_sheet_time_heading(FpSheet *sheet, const char *title) {
  g_autofree char *heading = fp_format_heading(title, sheet->book->schedule->plan->unit);
  fp_sheet_heading(sheet, heading, TRUE);
}

void fp_sheet_next_row(FpSheet *sheet) {
  sheet->row++;
  sheet->has_filled_row = FALSE;
  sheet->column = 0;
}

static void continue_on_next_sheet(FpSheet *sheet) {
  finish_worksheet(sheet);
  add_worksheet(sheet);
  while (sheet->column < (int)sheet->headings->len)
    write_heading(sheet);
  if (sheet->headings->len > 0)
    fp_sheet_next_row(sheet);
}

void fp_sheet_break_page(FpSheet *sheet) {
  lxw_row_t row = sheet->row;
  if (sheet->breaks->len == MAX_BREAKS)
    continue_on_next_sheet(sheet);
  else if (row < MAX_ROWS)
    g_array_append_val(sheet->breaks, row);
}

void fp_sheet_skip(FpSheet *sheet) {
  if (sheet->row == MAX_ROWS)
    continue_on_next_sheet(sheet);
  sheet->column++;
}

/* Returns the cell's column, and moves on to the next. */
static int take_cell(FpSheet *sheet, int width) {
  if (width > 0)
    widen(sheet, width);
  fp_sheet_skip(sheet);
  return sheet->column - 1;
}

void fp_sheet_styled_text(FpSheet *sheet, const char *text, FpCellStyle style) {
  gboolean may_overflow = style == FP_STYLE_TITLE || style == FP_STYLE_PLAIN;
  int column = take_cell(sheet, may_overflow ? 0 : text_width(text) + 1);
  if (*text)
    fp_sheet_write_across(sheet, column, column, text, sheet->book->styles[style]);
}

void fp_sheet_text(FpSheet *sheet, const char *text) {
  fp_sheet_styled_text(sheet, text, FP_STYLE_TEXT);
}

static int number_width(double number, FpCellStyle style) {
  static const int widths[FP_N_STYLES] = {[FP_STYLE_DAY] = 14,
                                          [FP_STYLE_CLOCK] = 20,
                                          [FP_STYLE_SECONDS] = 24,
                                          [FP_STYLE_SHORT_CLOCK] = 15,
                                          [FP_STYLE_DURATION] = 10};
  if (widths[style])
    return widths[style];

  int digits = fabs(number) < 1e4 ? 4 : (int)log10(fabs(number)) + 1;
  gboolean has_no_decimals = style == FP_STYLE_PLAIN && number == floor(number);
  return digits + (has_no_decimals ? 1 : 5);
}

void fp_sheet_number(FpSheet *sheet, double number, FpCellStyle style) {
  FpWorkbook *book = sheet->book;
  int column = take_cell(sheet, number_width(number, style));
  if (!fp_workbook_goes_on(book))
    return;

  count_filled_row(sheet);
  fp_workbook_check(book, worksheet_write_number(sheet->worksheet, sheet->row, column, number,
                                                 book->styles[style]));
}

void fp_sheet_optional_number(FpSheet *sheet, double number) {
  if (number != 0)
    fp_sheet_number(sheet, number, FP_STYLE_PLAIN);
  else
    fp_sheet_skip(sheet);
}

void fp_sheet_carried(FpSheet *sheet, const char *text) {
  char written[G_ASCII_DTOSTR_BUF_SIZE];
  double number = g_ascii_strtod(text, NULL);
  if (isfinite(number) && fabs(number) < LARGEST_PLAIN_NUMBER &&
      g_str_equal(g_ascii_formatd(written, sizeof written, "%.15g", number), text))
    fp_sheet_number(sheet, number, FP_STYLE_PLAIN);
  else
    fp_sheet_text(sheet, text);
}

static void write_in_unit(FpSheet *sheet, FpTime time) {
  FpUnit unit = sheet->book->schedule->plan->unit;
  fp_sheet_number(sheet, fp_time_in_unit(time, unit),
                  time % (fp_unit_length(unit) / 1000) == 0 ? FP_STYLE_PLAIN : FP_STYLE_DECIMALS);
}

void fp_sheet_time(FpSheet *sheet, FpTime time) {
  if (time == FP_SKIP)
    fp_sheet_skip(sheet);
  else
    write_in_unit(sheet, time);
}

static void write_civil(FpSheet *sheet, FpTime civil, FpCellStyle style) {
  fp_sheet_number(sheet, (double)civil / FP_DAY + FP_SPREADSHEET_EPOCH, style);
}

void fp_sheet_instant(FpSheet *sheet, FpTime instant) {
  const FpTimeline *timeline = sheet->book->schedule->timeline;
  if (timeline)
    write_civil(sheet, fp_instant_to_civil(fp_timeline_get_zone(timeline), instant),
                sheet->instant_style);
  else
    write_in_unit(sheet, instant);
}

static FpCellStyle style_of_date(FpMoment moment) {
  if (moment.kind == FP_MOMENT_DAY)
    return FP_STYLE_DAY;
  return moment.value % FP_MINUTE != 0 ? FP_STYLE_SECONDS : FP_STYLE_CLOCK;
}

void fp_sheet_moment(FpSheet *sheet, FpMoment moment) {
  if (moment.kind == FP_MOMENT_ELAPSED) {
    write_in_unit(sheet, moment.value);
  } else if (moment.kind == FP_MOMENT_DAY || moment.kind == FP_MOMENT_CLOCK) {
    write_civil(sheet, moment.value, style_of_date(moment));
  } else {
    /* A cell's date has no offset from UTC. */
    g_autofree char *text = fp_format_moment(moment, FP_UNIT_MINUTES);
    fp_sheet_text(sheet, text);
  }
}
