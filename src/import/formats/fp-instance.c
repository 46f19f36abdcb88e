/* The forms of the literature: a line with the numbers of jobs and stages, then the times, a line
 * a stage (Taillard), a line a job, or as (machine, time) pairs (OR-Library, VRF). A file may hold
 * several instances with lines of text between them. */
#include "fp-edit.h"
#include "fp-parse.h"
#include "fp-source.h"

#include <glib/gi18n-lib.h>
#include <math.h>

#define MAX_INSTANCES 200

typedef struct {
  int row, column;
} Place;

typedef struct {
  const FpTable *table;
  int row; /* the next to look at */
  gint64 jobs, stages;
  gboolean taillard;
  int counts_row, first_width;
  GArray *values; /* Place */
} Scan;

static int filled_length(const FpTable *table, int row) {
  int length = fp_table_row_length(table, row);
  while (length > 0 && !*fp_table_cell(table, row, length - 1))
    length--;
  return length;
}

static double number_at(const FpTable *table, Place place) {
  double number;
  return fp_parse_number(fp_table_cell(table, place.row, place.column), FP_DECIMAL_ANY, &number)
             ? number
             : NAN;
}

static gboolean starts_with_number(const FpTable *table, int row) {
  return !isnan(number_at(table, (Place){row, 0}));
}

static void skip_to_numbers(Scan *scan) {
  while (scan->row < fp_table_n_rows(scan->table) && !starts_with_number(scan->table, scan->row))
    scan->row++;
}

static gint64 count_at(const FpTable *table, Place place) {
  double number = number_at(table, place);
  return number >= 1 && number < 1e9 && number == floor(number) ? (gint64)number : 0;
}

/* Two counts on one line or on two, or Taillard's five numbers. */
static gboolean read_counts(Scan *scan) {
  const FpTable *table = scan->table;
  skip_to_numbers(scan);
  int row = scan->counts_row = scan->row, length = filled_length(table, row);
  gboolean stacked = length == 1 && filled_length(table, row + 1) == 1;
  scan->jobs = count_at(table, (Place){row, 0});
  scan->stages = count_at(table, stacked ? (Place){row + 1, 0} : (Place){row, 1});
  scan->taillard = length == 5 && count_at(table, (Place){row, 3}) &&
                   (number_at(table, (Place){row, 2}) > 9999 ||
                    (filled_length(table, row + 1) && !starts_with_number(table, row + 1)));
  scan->row += 1 + stacked;
  return scan->jobs && scan->stages && (length == 2 || stacked || scan->taillard);
}

static void read_values(Scan *scan) {
  g_array_set_size(scan->values, 0);
  skip_to_numbers(scan);
  scan->first_width = filled_length(scan->table, scan->row);
  for (; scan->row < fp_table_n_rows(scan->table); scan->row++) {
    int length = filled_length(scan->table, scan->row);
    if (length > 0 && !starts_with_number(scan->table, scan->row) && length != scan->first_width)
      break;
    if (length > 0 && !starts_with_number(scan->table, scan->row) &&
        scan->values->len % (scan->jobs * scan->stages) == 0)
      break;
    for (Place place = {scan->row, 0}; place.column < length; place.column++)
      g_array_append_val(scan->values, place);
  }
}

static gboolean check_values(const Scan *scan, gboolean pairs, GError **error) {
  const Place *places = (const Place *)scan->values->data;
  for (guint i = 0; i < scan->values->len; i++) {
    g_autoptr(GError) cause = NULL;
    FpTime time;
    if (!fp_parse_duration(fp_table_cell(scan->table, places[i].row, places[i].column),
                           FP_UNIT_SECONDS, &time, &cause)) {
      g_autofree char *letters = fp_column_letters(places[i].column);
      return fp_import_fail(error, FP_IMPORT_ERROR_CELLS, _("Row %d, column %s: %s"),
                            places[i].row + 1, letters, cause->message);
    }
    if (pairs && i % 2 == 0 &&
        number_at(scan->table, places[i]) !=
            number_at(scan->table, places[0]) + (double)(i / 2 % scan->stages))
      return fp_import_fail(
          error, FP_IMPORT_ERROR_LAYOUT,
          _("Row %d takes the machines in another sequence, but the file is no job shop either. That has a line for each job, with machine numbers up to their count, and no other text."),
          places[i].row + 1);
  }
  return TRUE;
}

static gboolean write_table(FpBook *book, const Scan *scan, gboolean pairs, gboolean by_stage,
                            GError **error) {
  g_autofree char *name = g_strdup_printf("%u", book->tables->len);
  FpTable *table = fp_book_add_table(book, name);
  for (gint64 job = -1; job < scan->jobs; job++)
    for (gint64 stage = -1; stage < scan->stages; stage++) {
      char text[64] = "Job";
      if (job >= 0 && stage >= 0) {
        gint64 index = by_stage ? stage * scan->jobs + job : job * scan->stages + stage;
        Place place = g_array_index(scan->values, Place, pairs ? 2 * index + 1 : index);
        g_strlcpy(text, fp_table_cell(scan->table, place.row, place.column), sizeof text);
      } else if (job >= 0 || stage >= 0) {
        g_snprintf(text, sizeof text, "%c%d", job >= 0 ? 'J' : 'M', (int)MAX(job, stage) + 1);
      }
      if (!fp_table_set(table, job + 1, stage + 1, FP_CELL_TEXT, text, -1, error))
        return FALSE;
    }
  return TRUE;
}

static gboolean unpack_one(FpBook *book, const Scan *scan, GError **error) {
  gint64 count = scan->jobs * scan->stages;
  gboolean pairs = scan->values->len == 2 * count;
  if (!fp_plan_check_size(scan->jobs, scan->stages, error))
    return FALSE;
  if (!pairs && scan->values->len != count)
    return fp_import_fail(
        error, FP_IMPORT_ERROR_LAYOUT,
        _("Row %d announces %d jobs and %d stages, but the number of times that follow is %u."),
        scan->counts_row + 1, (int)scan->jobs, (int)scan->stages, scan->values->len);
  gboolean by_stage = !pairs && (scan->first_width == scan->stages
                                     ? scan->taillard && scan->jobs == scan->stages
                                     : scan->taillard || scan->first_width == scan->jobs);
  if (!pairs && !scan->taillard && scan->jobs == scan->stages && book->tables->len == 1)
    fp_book_remark(book, _("There are as many jobs as stages; each row was read as a job."));
  return check_values(scan, pairs, error) && write_table(book, scan, pairs, by_stage, error);
}

/* A lone column of numbers after an instance, such as its due dates, only looks like further
 * counts. */
static gboolean is_followed_by_times(Scan *scan) {
  read_values(scan);
  return scan->taillard || scan->first_width > 1 || scan->values->len == scan->jobs * scan->stages;
}

static void remark_on_rest(FpBook *book, const FpTable *table, int row) {
  while (row < fp_table_n_rows(table) &&
         !g_unichar_isalnum(g_utf8_get_char(fp_table_cell(table, row, 0))))
    row++;
  if (row < fp_table_n_rows(table))
    fp_book_remark(book, _("From row %d on (“%s”), the file was not read."), row + 1,
                   fp_table_cell(table, row, 0));
}

gboolean fp_instances_unpack(FpBook *book, GError **error) {
  g_autoptr(GArray) values = g_array_new(FALSE, FALSE, sizeof(Place));
  Scan scan = {.table = book->tables->pdata[0], .values = values};
  if (!read_counts(&scan))
    return TRUE;
  /* A row of text as wide as the numbers is a header or a job, so this is an ordinary table. */
  int width = filled_length(scan.table, scan.counts_row), above = scan.counts_row - 1;
  if (book->separator != ' ' && !scan.taillard &&
      filled_length(scan.table, above) >= MAX(width, filled_length(scan.table, scan.row)))
    return TRUE;
  read_values(&scan);
  gboolean fits = values->len == scan.jobs * scan.stages ||
                  (values->len == 2 * scan.jobs * scan.stages && scan.first_width != width);
  if (!fits && !scan.taillard && (scan.first_width == width || values->len == 0))
    return TRUE;
  while (unpack_one(book, &scan, error)) {
    int end = scan.row;
    if (book->tables->len > MAX_INSTANCES || !read_counts(&scan) || !is_followed_by_times(&scan)) {
      remark_on_rest(book, scan.table, end);
      g_ptr_array_remove_index(book->tables, 0);
      return TRUE;
    }
  }
  return FALSE;
}
