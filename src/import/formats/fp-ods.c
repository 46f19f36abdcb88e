/* Reads the values of an OpenDocument spreadsheet. */
#include "fp-package.h"
#include "fp-parse.h"
#include "fp-source.h"

#include <glib/gi18n-lib.h>

#define MAX_SHEETS 200

typedef struct {
  FpBook *book;
  FpTable *table;
  gint64 row, column, row_repeats, column_repeats;
  char type; /* the first letter of the value type: float, date, time, … */
  GString *value;
  int aside; /* depth within comments and drawings, whose text is no cell's */
} Reader;

static gboolean is_cell(const char *element) {
  return g_str_equal(element, "table-cell") || g_str_equal(element, "covered-table-cell");
}

static gboolean is_aside(const char *element) {
  return g_str_equal(element, "annotation") || g_str_equal(element, "frame") ||
         g_str_equal(element, "shapes") || g_str_equal(element, "custom-shape");
}

static void start_cell(FpXml *xml) {
  Reader *reader = xml->data;
  reader->column_repeats = MAX(fp_xml_integer(xml, "number-columns-repeated", 1), 1);
  reader->type = *fp_xml_attribute(xml, "value-type");
  g_string_assign(reader->value, fp_xml_attribute(xml, reader->type == 'd'   ? "date-value"
                                                       : reader->type == 't' ? "time-value"
                                                                             : "value"));
  g_string_truncate(xml->text, 0);
}

static void start(FpXml *xml, const char *element) {
  Reader *reader = xml->data;
  reader->aside += is_aside(element);
  if (reader->aside > 0) {
    xml->collecting = FALSE;
  } else if (is_cell(element)) {
    start_cell(xml);
  } else if (g_str_equal(element, "p") || g_str_equal(element, "line-break")) {
    xml->collecting = TRUE;
    if (xml->text->len > 0)
      g_string_append_c(xml->text, '\n');
  } else if (g_str_equal(element, "s") || g_str_equal(element, "tab")) {
    for (gint64 count = MIN(fp_xml_integer(xml, "c", 1), 8); count > 0; count--)
      g_string_append_c(xml->text, ' ');
  } else if (g_str_equal(element, "table-row")) {
    reader->row_repeats = MAX(fp_xml_integer(xml, "number-rows-repeated", 1), 1);
    reader->column = 0;
  } else if (g_str_equal(element, "table") && reader->book->tables->len == MAX_SHEETS) {
    g_set_error_literal(&xml->error, FP_IMPORT_ERROR, FP_IMPORT_ERROR_LIMIT,
                        _("The workbook has more sheets than the limit of 200."));
  } else if (g_str_equal(element, "table")) {
    reader->table = fp_book_add_table(reader->book, fp_xml_attribute(xml, "name"));
    reader->row = 0;
  }
}

/* An ISO 8601 duration such as PT36H30M00S. */
static double duration_in_days(const char *text) {
  double days = 0, sign = *text == '-' ? -1 : 1;
  while (*(text += strcspn(text, "0123456789"))) {
    char *unit;
    double number = g_ascii_strtod(text, &unit);
    days += number / (*unit == 'D' ? 1 : *unit == 'H' ? 24 : *unit == 'M' ? 1440 : 86400);
    text = unit;
  }
  return sign * days;
}

static void set_cell(FpXml *xml, gint64 column) {
  Reader *reader = xml->data;
  const char *value = reader->value->str, *shown = xml->text->str;
  FpMoment moment;
  gboolean padded = shown[0] == '0' && strspn(shown, "0123456789") == xml->text->len &&
                    g_ascii_strtod(shown, NULL) == g_ascii_strtod(value, NULL);
  if (*value && reader->type == 't')
    fp_table_set_days(reader->table, reader->row, column, FP_CELL_DURATION, duration_in_days(value),
                      TRUE, &xml->error);
  else if (reader->type == 'd' && fp_parse_date(value, FP_DATES_UNKNOWN, &moment))
    fp_table_set_days(reader->table, reader->row, column, FP_CELL_DATE,
                      (double)moment.value / FP_DAY, strchr(shown, ':') != NULL, &xml->error);
  else if (*value && reader->type && strchr("fpc", reader->type) && shown[0] != '#')
    fp_table_set(reader->table, reader->row, column, FP_CELL_NUMBER, padded ? shown : value, -1,
                 &xml->error);
  else
    fp_table_set(reader->table, reader->row, column, FP_CELL_TEXT, shown, -1, &xml->error);
}

static void repeat_row(FpXml *xml) {
  Reader *reader = xml->data;
  int row = (int)MIN(reader->row, G_MAXINT), length = fp_table_row_length(reader->table, row);
  for (gint64 copy = 1; length > 0 && copy < reader->row_repeats && !xml->error; copy++)
    for (int column = 0; column < length && !xml->error; column++) {
      const char *cell = fp_table_cell(reader->table, row, column);
      g_string_assign(reader->value, cell);
      fp_table_set(reader->table, row + copy, column, fp_cell_kind(cell), reader->value->str, -1,
                   &xml->error);
    }
  reader->row += reader->row_repeats;
}

static void end(FpXml *xml, const char *element) {
  Reader *reader = xml->data;
  reader->aside -= is_aside(element);
  if (reader->aside > 0 || !reader->table)
    return;
  if (g_str_equal(element, "p")) {
    xml->collecting = FALSE;
  } else if (is_cell(element)) {
    for (gint64 i = 0;
         (xml->text->len || reader->value->len) && i < reader->column_repeats && !xml->error; i++)
      set_cell(xml, reader->column + i);
    reader->column += reader->column_repeats;
  } else if (g_str_equal(element, "table-row")) {
    repeat_row(xml);
  }
}

gboolean fp_ods_read(FpBook *book, GBytes *bytes, GError **error) {
  g_autoptr(GString) value = g_string_new(NULL);
  Reader reader = {.book = book, .value = value};
  g_auto(FpXml) xml;
  fp_xml_init(&xml, bytes, &reader);
  return fp_xml_parse(&xml, "content.xml", start, end, error);
}
