/* Reads the values of an Office Open XML workbook; of a formula, the result that was saved. */
#include "fp-package.h"
#include "fp-source.h"
#include "fp-workbook-manifest.h"

#include <glib/gi18n-lib.h>
#include <math.h>

#define MAX_SHEETS 200
#define MAX_STYLES 100000
/* Like FP_SPREADSHEET_EPOCH, in the date system of old Macs. */
#define EPOCH_1904 24107

typedef struct {
  guint8 kind; /* FpCellKind */
  guint8 with_time;
  guint8 zeros; /* the number is shown with at least this many digits */
} Style;

typedef struct {
  FpBook *book;
  GHashTable *targets; /* relationship id → member */
  GPtrArray *members;  /* for each table */
  char *strings_member, *styles_member;
  int epoch;

  GString *strings;
  GArray *string_starts;
  GHashTable *formats; /* id → code */
  GArray *styles;
  gboolean in_cell_styles, in_phonetics;

  FpTable *table;
  gint64 row, column;
  char type;
  Style style;
  gboolean has_formula;
} Reader;

static void relationships_start(FpXml *xml, const char *element) {
  Reader *reader = xml->data;
  if (!g_str_equal(element, "Relationship"))
    return;
  const char *target = fp_xml_attribute(xml, "Target");
  g_autofree char *absolute = g_canonicalize_filename(target, "/xl");
  const char *type = fp_xml_attribute(xml, "Type");
  if (g_str_has_suffix(type, "/sharedStrings"))
    fp_set_text(&reader->strings_member, absolute + 1);
  else if (g_str_has_suffix(type, "/styles"))
    fp_set_text(&reader->styles_member, absolute + 1);
  else if (g_str_has_suffix(type, "/worksheet"))
    g_hash_table_insert(reader->targets, g_strdup(fp_xml_attribute(xml, "Id")),
                        g_strdup(absolute + 1));
}

static void workbook_start(FpXml *xml, const char *element) {
  Reader *reader = xml->data;
  if (g_str_equal(element, "workbookPr") && strpbrk(fp_xml_attribute(xml, "date1904"), "1t"))
    reader->epoch = EPOCH_1904;
  const char *member = g_str_equal(element, "sheet")
                           ? g_hash_table_lookup(reader->targets, fp_xml_attribute(xml, "id"))
                           : NULL;
  if (member && reader->members->len == MAX_SHEETS) {
    g_set_error_literal(&xml->error, FP_IMPORT_ERROR, FP_IMPORT_ERROR_LIMIT,
                        _("The workbook has more sheets than the limit of 200."));
  } else if (member) {
    FpTable *table = fp_book_add_table(reader->book, fp_xml_attribute(xml, "name"));
    table->hidden = strstr(fp_xml_attribute(xml, "state"), "idden") != NULL;
    g_ptr_array_add(reader->members, g_strdup(member));
  }
}

static Style style_of_code(const char *code) {
  gboolean date = FALSE, time = FALSE, month = FALSE;
  gsize zeros = strspn(code, "0");
  if (zeros > 1 && zeros < 20 && !code[zeros])
    return (Style){FP_CELL_NUMBER, FALSE, (guint8)zeros};
  for (const char *at = code; *at && *at != ';'; at++) {
    char c = g_ascii_tolower(*at);
    if (c == '[' && at[1] && strchr("hms", g_ascii_tolower(at[1])) && at[2] &&
        (at[2] == ']' || at[2] == at[1]))
      return (Style){FP_CELL_DURATION};
    if (c == '"' || c == '[')
      at = strchr(at + 1, c == '"' ? '"' : ']');
    else if (strchr("\\_*", c) && at[1])
      at++;
    if (!at)
      break;
    date |= c == 'y' || c == 'd' || c == 'b';
    time |= c == 'h' || c == 's';
    month |= c == 'm';
  }
  /* "d hh:mm" is a duration: a date would have its month or year too. */
  gboolean days_and_hours = date && time && !strpbrk(code, "yYbB/.-") && !strstr(code, "mmm");
  if (days_and_hours || (time && !date))
    return (Style){FP_CELL_DURATION};
  return (Style){date || month ? FP_CELL_DATE : FP_CELL_NUMBER, (guint8)time};
}

/* The built-in formats, those of East Asian and Thai editions included. */
static Style style_of_id(gint64 id) {
  if ((id >= 18 && id <= 21) || (id >= 32 && id <= 35) || (id >= 45 && id <= 47) || id == 75 ||
      id == 76 || (id >= 78 && id <= 80))
    return (Style){FP_CELL_DURATION};
  if ((id >= 14 && id <= 22) || (id >= 27 && id <= 36) || (id >= 50 && id <= 58) ||
      (id >= 71 && id <= 81))
    return (Style){FP_CELL_DATE, id == 22 || id == 77};
  return (Style){FP_CELL_NUMBER};
}

static void styles_start(FpXml *xml, const char *element) {
  Reader *reader = xml->data;
  gint64 id = fp_xml_integer(xml, "numFmtId", 0);
  if (g_str_equal(element, "numFmt") && reader->styles->len == 0) {
    g_hash_table_insert(reader->formats, GINT_TO_POINTER(id),
                        g_strndup(fp_xml_attribute(xml, "formatCode"), 255));
  } else if (g_str_equal(element, "cellXfs")) {
    reader->in_cell_styles = TRUE;
  } else if (g_str_equal(element, "xf") && reader->in_cell_styles &&
             reader->styles->len < MAX_STYLES) {
    const char *code = g_hash_table_lookup(reader->formats, GINT_TO_POINTER(id));
    Style style = code ? style_of_code(code) : style_of_id(id);
    g_array_append_val(reader->styles, style);
  }
}

static void styles_end(FpXml *xml, const char *element) {
  if (g_str_equal(element, "cellXfs"))
    ((Reader *)xml->data)->in_cell_styles = FALSE;
}

/* Characters that XML cannot hold are written as _x000D_. */
static void unescape(GString *text) {
  char *out = text->str;
  for (const char *at = text->str; *at;) {
    if (at[0] == '_' && at[1] == 'x' && strspn(at + 2, "0123456789abcdefABCDEF") == 4 &&
        at[6] == '_') {
      gunichar c = (gunichar)g_ascii_strtoull(at + 2, NULL, 16);
      out += c && g_unichar_validate(c) ? g_unichar_to_utf8(c, out) : 0;
      at += 7;
    } else {
      *out++ = *at++;
    }
  }
  g_string_truncate(text, out - text->str);
}

/* Text stands in <t>, also split into runs; <rPh> holds a reading aid that is no part of it. */
static void follow_text(FpXml *xml, const char *element, gboolean starting) {
  Reader *reader = xml->data;
  if (g_str_equal(element, "t") || g_str_equal(element, "v"))
    xml->collecting = starting && !reader->in_phonetics;
  else if (g_str_equal(element, "rPh"))
    reader->in_phonetics = starting;
}

static void strings_start(FpXml *xml, const char *element) {
  follow_text(xml, element, TRUE);
}

static void strings_end(FpXml *xml, const char *element) {
  Reader *reader = xml->data;
  follow_text(xml, element, FALSE);
  if (g_str_equal(element, "si")) {
    guint32 start = (guint32)reader->strings->len;
    unescape(xml->text);
    g_array_append_val(reader->string_starts, start);
    g_string_append_len(reader->strings, xml->text->str, (gssize)xml->text->len + 1);
    g_string_truncate(xml->text, 0);
  }
}

static void start_cell(FpXml *xml) {
  Reader *reader = xml->data;
  const char *reference = fp_xml_attribute(xml, "r");
  gint64 column = 0;
  for (; g_ascii_isalpha(*reference) && column < 1000000; reference++)
    column = column * 26 + g_ascii_toupper(*reference) - 'A' + 1;
  reader->column = column ? column - 1 : reader->column + 1;
  if (column && g_ascii_isdigit(*reference))
    reader->row = g_ascii_strtoll(reference, NULL, 10) - 1;
  reader->row = MIN(reader->row, G_MAXINT);
  const char *type = fp_xml_attribute(xml, "t");
  reader->type = (char)(g_str_equal(type, "str") ? 'i' : *type ? *type : 'n');
  gint64 style = fp_xml_integer(xml, "s", 0);
  reader->style = style >= 0 && style < reader->styles->len
                      ? g_array_index(reader->styles, Style, style)
                      : (Style){FP_CELL_NUMBER};
  reader->has_formula = FALSE;
  g_string_truncate(xml->text, 0);
}

static void sheet_start(FpXml *xml, const char *element) {
  Reader *reader = xml->data;
  if (g_str_equal(element, "c")) {
    start_cell(xml);
  } else if (g_str_equal(element, "row")) {
    reader->row = fp_xml_integer(xml, "r", reader->row + 2) - 1;
    reader->column = -1;
  } else {
    reader->has_formula |= g_str_equal(element, "f");
    follow_text(xml, element, TRUE);
  }
}

static void set_number(FpXml *xml) {
  Reader *reader = xml->data;
  Style style = reader->style;
  char *end, text[G_ASCII_DTOSTR_BUF_SIZE];
  double number = g_ascii_strtod(xml->text->str, &end);
  if (*end || !isfinite(number)) {
    fp_table_set(reader->table, reader->row, reader->column, FP_CELL_TEXT, xml->text->str, -1,
                 &xml->error);
  } else if (style.kind == FP_CELL_NUMBER) {
    if (number == floor(number) && number >= 0 && number < 1e15)
      g_snprintf(text, sizeof text, "%0*" G_GINT64_FORMAT, style.zeros, (gint64)number);
    else
      g_ascii_formatd(text, sizeof text, "%.15g", number);
    fp_table_set(reader->table, reader->row, reader->column, FP_CELL_NUMBER, text, -1, &xml->error);
  } else {
    /* No plan is due in 1900: such a "date" is a duration of a day or more. */
    FpCellKind kind = style.with_time && number < 366 ? FP_CELL_DURATION : style.kind;
    fp_table_set_days(reader->table, reader->row, reader->column, kind,
                      kind == FP_CELL_DATE ? number - reader->epoch : number, style.with_time,
                      &xml->error);
  }
}

static void end_cell(FpXml *xml) {
  Reader *reader = xml->data;
  const char *text = xml->text->str;
  if (!*text) {
    /* A formula that was never calculated must not pass for an empty cell. */
    text = reader->has_formula && reader->type == 'n' ? "=?" : "";
  } else if (reader->type == 'n') {
    set_number(xml);
    return;
  } else if (reader->type == 's') {
    guint64 index = g_ascii_strtoull(text, NULL, 10);
    text = index < reader->string_starts->len
               ? reader->strings->str + g_array_index(reader->string_starts, guint32, index)
               : "#REF!";
  } else if (reader->type == 'b') {
    text = *text == '0' ? "FALSE" : "TRUE";
  } else {
    unescape(xml->text);
  }
  if (*text)
    fp_table_set(reader->table, reader->row, reader->column,
                 reader->type == 'd' ? FP_CELL_DATE : FP_CELL_TEXT, text, -1, &xml->error);
}

static void sheet_end(FpXml *xml, const char *element) {
  if (g_str_equal(element, "c"))
    end_cell(xml);
  else
    follow_text(xml, element, FALSE);
}

static gboolean read_sheet(FpXml *xml, guint index, GError **error) {
  Reader *reader = xml->data;
  reader->table = reader->book->tables->pdata[index];
  reader->row = reader->column = -1;
  return fp_xml_parse(xml, reader->members->pdata[index], sheet_start, sheet_end, error);
}

static gboolean is_listed(const FpTable *manifest, const char *sheet) {
  for (int row = 0; row < fp_table_n_rows(manifest); row++)
    if (g_str_equal(fp_table_cell(manifest, row, 0), FP_MANIFEST_KEY_SHEET) &&
        g_str_equal(fp_table_cell(manifest, row, 2), sheet))
      return TRUE;
  return FALSE;
}

/* Of Flowplan's own workbook only the input is read: its reports may be far over the limits. */
static gboolean read_sheets(FpXml *xml, GError **error) {
  const FpBook *book = ((Reader *)xml->data)->book;
  const FpTable *manifest = fp_book_find_table(book, FP_MANIFEST_SHEET);
  guint first;
  if (manifest && g_ptr_array_find(book->tables, manifest, &first) &&
      !read_sheet(xml, first, error))
    return FALSE;
  gboolean own = manifest && g_str_equal(fp_table_cell(manifest, 0, 0), FP_MANIFEST_MARK);
  for (guint i = 0; i < book->tables->len; i++) {
    const FpTable *table = book->tables->pdata[i];
    if (table != manifest && (!own || is_listed(manifest, table->name)) &&
        !read_sheet(xml, i, error))
      return FALSE;
  }
  return TRUE;
}

gboolean fp_xlsx_read(FpBook *book, GBytes *bytes, GError **error) {
  g_autoptr(GHashTable) targets = g_hash_table_new_full(g_str_hash, g_str_equal, g_free, g_free);
  g_autoptr(GHashTable) formats = g_hash_table_new_full(NULL, NULL, NULL, g_free);
  g_autoptr(GPtrArray) members = g_ptr_array_new_with_free_func(g_free);
  g_autoptr(GString) strings = g_string_new(NULL);
  g_autoptr(GArray) string_starts = g_array_new(FALSE, FALSE, sizeof(guint32));
  g_autoptr(GArray) styles = g_array_new(FALSE, FALSE, sizeof(Style));
  Reader reader = {.book = book,
                   .targets = targets,
                   .members = members,
                   .epoch = FP_SPREADSHEET_EPOCH,
                   .strings = strings,
                   .string_starts = string_starts,
                   .formats = formats,
                   .styles = styles};
  g_auto(FpXml) xml;
  fp_xml_init(&xml, bytes, &reader);
  gboolean read =
      fp_xml_parse(&xml, "xl/_rels/workbook.xml.rels", relationships_start, NULL, error) &&
      fp_xml_parse(&xml, "xl/workbook.xml", workbook_start, NULL, error) &&
      (!reader.styles_member || !fp_package_has(bytes, reader.styles_member) ||
       fp_xml_parse(&xml, reader.styles_member, styles_start, styles_end, error)) &&
      (!reader.strings_member || !fp_package_has(bytes, reader.strings_member) ||
       fp_xml_parse(&xml, reader.strings_member, strings_start, strings_end, error)) &&
      read_sheets(&xml, error);
  g_free(reader.strings_member);
  g_free(reader.styles_member);
  return read;
}
