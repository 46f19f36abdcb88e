/* Puts the sheets together into an XLSX file. */
#include "fp-sheet.h"

#include "fp-workbook-verify.h"

#include <glib/gstdio.h>
#include <locale.h>

static void add_number_formats(FpWorkbook *book) {
  /* Translators: a spreadsheet's number format for a date, in English code letters. */
  const char *day = _("ddd yyyy-mm-dd");
  g_autofree char *clock = g_strconcat(day, " hh:mm", NULL);
  g_autofree char *seconds = g_strconcat(day, " hh:mm:ss", NULL);
  /* Translators: the same for "Thu 26 Mar 14:20". */
  const char *short_clock = _("ddd d mmm hh:mm");
  const char *codes[FP_N_STYLES] = {
      [FP_STYLE_TEXT] = "@",        [FP_STYLE_DECIMALS] = "0.00",
      [FP_STYLE_DAY] = day,         [FP_STYLE_CLOCK] = clock,
      [FP_STYLE_SECONDS] = seconds, [FP_STYLE_DURATION] = "[h]:mm:ss",
      [FP_STYLE_PERCENT] = "0%",    [FP_STYLE_EARLY] = "+0.0#;-0.0#;0",
      [FP_STYLE_LATE] = "+0.0#",    [FP_STYLE_SHORT_CLOCK] = short_clock,
  };

  lxw_format **styles = book->styles;
  for (int style = FP_STYLE_TEXT; style < FP_N_STYLES; style++) {
    styles[style] = workbook_add_format(book->workbook);
    if (codes[style])
      format_set_num_format(styles[style], codes[style]);
  }
}

static void add_styles(FpWorkbook *book) {
  lxw_format **styles = book->styles;
  add_number_formats(book);

  for (int style = FP_STYLE_HEADER; style <= FP_STYLE_LABEL; style++)
    format_set_bold(styles[style]);
  for (int style = FP_STYLE_HEADER; style <= FP_STYLE_NUMBER_HEADER; style++) {
    format_set_bg_color(styles[style], 0xdde8f5);
    format_set_bottom(styles[style], LXW_BORDER_THIN);
    format_set_text_wrap(styles[style]);
  }

  /* Text keeps off the number to its left, and a heading off its filter's button. */
  format_set_indent(styles[FP_STYLE_TEXT], 1);
  format_set_indent(styles[FP_STYLE_HEADER], 1);
  format_set_align(styles[FP_STYLE_NUMBER_HEADER], LXW_ALIGN_RIGHT);
  format_set_indent(styles[FP_STYLE_NUMBER_HEADER], 2);
  format_set_align(styles[FP_STYLE_SUBHEADER], LXW_ALIGN_RIGHT);
  format_set_align(styles[FP_STYLE_RIGHT], LXW_ALIGN_RIGHT);
  format_set_align(styles[FP_STYLE_BOX], LXW_ALIGN_CENTER);

  format_set_font_size(styles[FP_STYLE_TITLE], 16);
  format_set_bold(styles[FP_STYLE_LATE]);
  format_set_font_color(styles[FP_STYLE_LATE], 0x9c0006);
  format_set_bg_color(styles[FP_STYLE_LATE], 0xffc7ce);
}

static gboolean has_seconds(const FpSchedule *schedule) {
  for (int i = 0; i < schedule->shop->n_operations; i++)
    if (schedule->operations[i].start % FP_MINUTE || schedule->operations[i].end % FP_MINUTE)
      return TRUE;
  return FALSE;
}

static void add_sheets(FpWorkbook *book) {
  fp_workbook_add_summary(book);
  fp_workbook_add_order(book);
  fp_workbook_add_schedule(book);
  fp_workbook_add_dispatch(book);
  fp_workbook_add_changes(book);
  fp_workbook_add_gantt(book);
  fp_workbook_add_input(book);
}

/* A write that failed while later ones worked leaves a hole that may be hard to see in the result.
 */
static void check_row_files(FpWorkbook *book) {
  lxw_sheet *sheet;
  STAILQ_FOREACH(sheet, book->workbook->sheets, list_pointers) {
    FILE *rows = sheet->u.worksheet->optimize_tmpfile;
    if (rows && (fflush(rows) != 0 || ferror(rows)))
      fp_workbook_check(book, LXW_ERROR_CREATING_TMPFILE);
  }
}

static void write_workbook(FpWorkbook *book, const char *path) {
  lxw_workbook_options settings = {.constant_memory = LXW_TRUE, .tmpdir = (char *)g_get_tmp_dir()};
  book->workbook = workbook_new_opt(path, &settings);
  if (!book->workbook) {
    fp_workbook_check(book, LXW_ERROR_MEMORY_MALLOC_FAILED);
    return;
  }

  add_styles(book);
  add_sheets(book);
  check_row_files(book);
  fp_workbook_check(book, workbook_close(book->workbook));
}

/* libxlsxwriter prints numbers with the locale's decimal mark, which spoils the file. */
static void write_with_decimal_points(FpWorkbook *book, const char *path) {
  locale_t numbers = newlocale(LC_NUMERIC_MASK, "C", duplocale(LC_GLOBAL_LOCALE));
  locale_t before = uselocale(numbers);
  write_workbook(book, path);
  uselocale(before);
  freelocale(numbers);
}

static void explain(lxw_error failure, GError **error) {
  if (failure == LXW_ERROR_MAX_STRING_LENGTH_EXCEEDED)
    g_set_error_literal(error, FP_EXPORT_ERROR, FP_EXPORT_ERROR_FAILED,
                        _("A text is longer than the 32,767 characters that a cell can hold."));
  else if (failure == LXW_ERROR_WORKSHEET_INDEX_OUT_OF_RANGE)
    g_set_error_literal(
        error, FP_EXPORT_ERROR, FP_EXPORT_ERROR_FAILED,
        _("The plan has more rows or columns than a sheet can hold. Save it as a plan, and export the schedule as CSV."));
  else
    g_set_error(error, FP_EXPORT_ERROR, FP_EXPORT_ERROR_FAILED,
                _("The workbook could not be made. Is there room in “%s”? %s"), g_get_tmp_dir(),
                lxw_strerror(failure));
}

static GBytes *read_back(const FpWorkbook *book, const char *path, GError **error) {
  if (!fp_export_goes_on(book->options, error))
    return NULL;
  if (book->failure) {
    explain(book->failure, error);
    return NULL;
  }

  char *contents;
  gsize size;
  if (!g_file_get_contents(path, &contents, &size, error))
    return NULL;
  g_autoptr(GBytes) bytes = g_bytes_new_take(contents, size);
  if (fp_workbook_is_whole(bytes, book->n_filled_rows))
    return g_steal_pointer(&bytes);
  explain(LXW_ERROR_CREATING_TMPFILE, error);
  return NULL;
}

GBytes *fp_render_workbook(FpSchedule *schedule, const FpExportOptions *options, GError **error) {
  g_autofree char *path = NULL;
  int descriptor = g_file_open_tmp("flowplan-XXXXXX.xlsx", &path, error);
  if (descriptor < 0)
    return NULL;
  g_close(descriptor, NULL);

  FpWorkbook book = {.schedule = schedule,
                     .options = options,
                     .instant_style = has_seconds(schedule) ? FP_STYLE_SECONDS : FP_STYLE_CLOCK};
  write_with_decimal_points(&book, path);
  GBytes *bytes = read_back(&book, path, error);
  g_unlink(path);
  return bytes;
}
