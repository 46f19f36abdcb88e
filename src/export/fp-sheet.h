/* Writes a workbook's sheets row by row, as libxlsxwriter's constant-memory mode needs. A sheet
 * fits its columns to their content, and continues on another when it is full. */
#pragma once

#include "fp-export.h"

#include <glib/gi18n-lib.h>
#include <xlsxwriter.h>

typedef enum {
  FP_STYLE_PLAIN,
  FP_STYLE_TEXT, /* stays text when it is edited */
  FP_STYLE_HEADER,
  FP_STYLE_SUBHEADER, /* over numbers, with no filter */
  FP_STYLE_NUMBER_HEADER,
  FP_STYLE_TITLE,
  FP_STYLE_LABEL,
  FP_STYLE_RIGHT,
  FP_STYLE_DECIMALS,
  FP_STYLE_DAY,
  FP_STYLE_CLOCK,
  FP_STYLE_SECONDS,
  FP_STYLE_SHORT_CLOCK, /* without the year, where a page has little room */
  FP_STYLE_DURATION,
  FP_STYLE_PERCENT,
  FP_STYLE_EARLY,
  FP_STYLE_LATE,
  FP_STYLE_BOX,
  FP_N_STYLES,
} FpCellStyle;

typedef struct {
  lxw_workbook *workbook;
  lxw_format *styles[FP_N_STYLES];
  FpSchedule *schedule;
  const FpExportOptions *options;
  FpCellStyle instant_style; /* with seconds only if some time has them */
  lxw_error failure;         /* the first */
  gint64 n_filled_rows;      /* of all sheets */
} FpWorkbook;

typedef struct {
  FpWorkbook *book;
  const char *name;
  lxw_worksheet *worksheet;
  int part; /* 2 for "Schedule 2", on which a full sheet continues */
  int row, column;
  gboolean has_filled_row;
  GPtrArray *headings;
  GArray *right_aligned, *widths, *breaks;

  /* These may be set after fp_sheet_begin(). */
  const char *printed_name; /* if it is not the sheet's */
  int last_naming_column;   /* the columns up to it are on every page */
  gboolean is_hidden;
  double other_pixels; /* the width of a chart, or of columns that are sized by hand */
  FpCellStyle instant_style;
} FpSheet;

/* Notes a library call's result. */
void fp_workbook_check(FpWorkbook *book, lxw_error result);

/* Whether cells are still worth writing: nothing has failed, and the export is not cancelled. */
gboolean fp_workbook_goes_on(const FpWorkbook *book);

/* fp-sheet-escape.c: a new string that a spreadsheet reads as @text. */
char *fp_workbook_escape(const char *text);

/* @name must stay valid. */
void fp_sheet_begin(FpSheet *sheet, FpWorkbook *book, const char *name);
void fp_sheet_end(FpSheet *sheet);

/* Headings come first. They are frozen, filtered and repeated on every page. */
void fp_sheet_heading(FpSheet *sheet, const char *text, gboolean right_aligned);
void fp_sheet_time_heading(FpSheet *sheet, const char *title);
void fp_sheet_next_row(FpSheet *sheet);
/* The current row begins a page. */
void fp_sheet_break_page(FpSheet *sheet);

/* Writes @text across the current row's columns from @first to @last, as one cell. */
void fp_sheet_write_across(FpSheet *sheet, int first, int last, const char *text,
                           lxw_format *format);

/* Each fills the next cell of the row. */
void fp_sheet_skip(FpSheet *sheet);
void fp_sheet_styled_text(FpSheet *sheet, const char *text, FpCellStyle style);
void fp_sheet_text(FpSheet *sheet, const char *text);
void fp_sheet_number(FpSheet *sheet, double number, FpCellStyle style);
/* Nothing if @number is zero. */
void fp_sheet_optional_number(FpSheet *sheet, double number);
/* Imported text, as a number if that is exactly how a number is written. */
void fp_sheet_carried(FpSheet *sheet, const char *text);
/* A number in the plan's unit; nothing for FP_SKIP. */
void fp_sheet_time(FpSheet *sheet, FpTime time);
/* A value from fp_schedule_instants(): a date, or without a calendar a number. */
void fp_sheet_instant(FpSheet *sheet, FpTime instant);
void fp_sheet_moment(FpSheet *sheet, FpMoment moment);

/* fp-sheet-print.c: for a sheet that is so many @pixels wide, the pixels that fit down a page. */
double fp_workbook_page_height(const FpWorkbook *book, double pixels);
void fp_sheet_set_up_printing(const FpSheet *sheet, double pixels);

/* fp-workbook-routes.c and -facts.c fill a sheet that has been begun. */
void fp_sheet_add_routes(FpSheet *sheet);
void fp_sheet_add_facts(FpSheet *sheet);

/* fp-workbook-summary.c, -reports.c, -gantt.c and -input.c */
void fp_workbook_add_summary(FpWorkbook *book);
void fp_workbook_add_order(FpWorkbook *book);
void fp_workbook_add_schedule(FpWorkbook *book);
void fp_workbook_add_dispatch(FpWorkbook *book);
void fp_workbook_add_changes(FpWorkbook *book);
void fp_workbook_add_gantt(FpWorkbook *book);
void fp_workbook_add_input(FpWorkbook *book);
