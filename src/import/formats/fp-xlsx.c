/* Reads the values of an Office Open XML workbook; of a formula, the result that was saved. */
#include "fp-number-format.h"
#include "fp-own-sheets.h"
#include "fp-package.h"
#include "fp-source.h"

#include <glib/gi18n-lib.h>
#include <math.h>

#define MAX_STYLES 100000

typedef struct {
  FpBook *book;
  GHashTable *targets; /* relationship id → member */
  GPtrArray *members;  /* for each table */
  char *workbook_member, *strings_member, *styles_member;
  int epoch;

  GString *strings;
  GArray *string_starts;
  GHashTable *formats; /* id → code */
  GArray *styles;      /* FpNumberFormat */
  gboolean in_cell_styles, in_phonetics;

  FpTable *table;
  gint64 row, column;
  char type;
  FpNumberFormat format;
  gboolean has_formula, has_inline_text;
} Reader;

/* A new string: the member that the relationship at hand points to from @folder. */
static char *target_from(FpXml *xml, const char *folder) {
  const char *target = fp_xml_attribute(xml, "Target");
  g_autofree char *unescaped = g_uri_unescape_string(target, NULL);
  g_autofree char *base = g_strconcat("/", folder, NULL);
  g_autofree char *absolute = g_canonicalize_filename(
      g_strdelimit(unescaped ? unescaped : xml->value->str, "\\", '/'), base);
  return g_utf8_make_valid(absolute + strspn(absolute, "/"), -1);
}

static void package_start(FpXml *xml, const char *element) {
  Reader *reader = xml->data;
  if (g_str_equal(element, "Relationship") &&
      g_str_has_suffix(fp_xml_attribute(xml, "Type"), "/officeDocument")) {
    g_free(reader->workbook_member);
    reader->workbook_member = target_from(xml, "");
  }
}

static void relationships_start(FpXml *xml, const char *element) {
  Reader *reader = xml->data;
  if (!g_str_equal(element, "Relationship"))
    return;
  g_autofree char *folder = g_path_get_dirname(reader->workbook_member);
  g_autofree char *member = target_from(xml, folder);
  const char *type = fp_xml_attribute(xml, "Type");
  if (g_str_has_suffix(type, "/sharedStrings"))
    fp_set_text(&reader->strings_member, member);
  else if (g_str_has_suffix(type, "/styles"))
    fp_set_text(&reader->styles_member, member);
  else if (g_str_has_suffix(type, "/worksheet"))
    g_hash_table_insert(reader->targets, g_strdup(fp_xml_attribute(xml, "Id")), g_strdup(member));
}

static void workbook_start(FpXml *xml, const char *element) {
  Reader *reader = xml->data;
  if (g_str_equal(element, "workbookPr") && fp_xml_is_true(xml, "date1904"))
    reader->epoch = FP_EPOCH_1904;
  const char *member = g_str_equal(element, "sheet")
                           ? g_hash_table_lookup(reader->targets, fp_xml_attribute(xml, "id"))
                           : NULL;
  FpTable *table =
      member ? fp_book_add_sheet(reader->book, fp_xml_attribute(xml, "name"), &xml->error) : NULL;
  if (table) {
    table->hidden = strstr(fp_xml_attribute(xml, "state"), "idden") != NULL;
    g_ptr_array_add(reader->members, g_strdup(member));
  }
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
    FpNumberFormat format = fp_number_format_of(code, id);
    g_array_append_val(reader->styles, format);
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

/* Some programs write a value beside it. */
static void start_inline_text(FpXml *xml) {
  ((Reader *)xml->data)->has_inline_text = TRUE;
  g_string_truncate(xml->text, 0);
}

/* Text stands in <t>, also split into runs; <rPh> holds a reading aid that is no part of it. */
static void follow_text(FpXml *xml, const char *element, gboolean starting) {
  Reader *reader = xml->data;
  if (g_str_equal(element, "t") || g_str_equal(element, "v"))
    xml->collecting =
        starting && !reader->in_phonetics && !(*element == 'v' && reader->has_inline_text);
  else if (g_str_equal(element, "is") && starting)
    start_inline_text(xml);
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

/* Reads "B7" as column 2 and row 7; what is missing is 0. Returns what follows. */
static const char *read_reference(const char *text, gint64 *column, gint64 *row) {
  for (*column = 0; g_ascii_isalpha(*text) && *column < 1000000; text++)
    *column = *column * 26 + g_ascii_toupper(*text) - 'A' + 1;
  for (*row = 0; g_ascii_isdigit(*text) && *row < G_MAXINT; text++)
    *row = *row * 10 + *text - '0';
  return text;
}

static void start_cell(FpXml *xml) {
  Reader *reader = xml->data;
  gint64 column, row;
  read_reference(fp_xml_attribute(xml, "r"), &column, &row);
  reader->column = column ? column - 1 : reader->column + 1;
  reader->row = column && row ? row - 1 : reader->row;

  const char *type = fp_xml_attribute(xml, "t");
  reader->type = (char)(g_str_equal(type, "str") ? 'i' : *type ? *type : 'n');
  gint64 style = fp_xml_integer(xml, "s", 0);
  reader->format = style >= 0 && style < reader->styles->len
                       ? g_array_index(reader->styles, FpNumberFormat, style)
                       : FP_PLAIN_NUMBER;
  reader->has_formula = reader->has_inline_text = FALSE;
  g_string_truncate(xml->text, 0);
}

/* What is only folded away in an outline still counts. */
static gboolean is_hidden(FpXml *xml) {
  return fp_xml_is_true(xml, "hidden") && fp_xml_integer(xml, "outlineLevel", 0) == 0;
}

static void start_row(FpXml *xml) {
  Reader *reader = xml->data;
  reader->row = fp_xml_integer(xml, "r", reader->row + 2) - 1;
  reader->column = -1;
  if (is_hidden(xml))
    fp_hide(reader->table->hidden_rows, reader->row, 1);
}

static void read_columns(FpXml *xml) {
  gint64 first = fp_xml_integer(xml, "min", 1), last = fp_xml_integer(xml, "max", first);
  if (is_hidden(xml))
    fp_hide(((Reader *)xml->data)->table->hidden_columns, first - 1,
            MIN(last - first + 1, FP_MAX_JOBS));
}

static void read_merge(FpXml *xml) {
  gint64 column, first_row, last_column, last_row;
  const char *rest = read_reference(fp_xml_attribute(xml, "ref"), &column, &first_row);
  read_reference(rest + (*rest == ':'), &last_column, &last_row);
  fp_table_merge(((Reader *)xml->data)->table, column - 1, first_row - 1, last_row - 1);
}

static void sheet_start(FpXml *xml, const char *element) {
  Reader *reader = xml->data;
  if (g_str_equal(element, "c"))
    start_cell(xml);
  else if (g_str_equal(element, "row"))
    start_row(xml);
  else if (g_str_equal(element, "col"))
    read_columns(xml);
  else if (g_str_equal(element, "mergeCell"))
    read_merge(xml);
  else if (g_str_equal(element, "f"))
    reader->has_formula = TRUE;
  else
    follow_text(xml, element, TRUE);
}

static void set_number(FpXml *xml) {
  Reader *reader = xml->data;
  char *end;
  FpSheetNumber number = {.value = g_ascii_strtod(xml->text->str, &end),
                          .format = reader->format,
                          .epoch = reader->epoch,
                          .by_formula = reader->has_formula};
  if (*end)
    fp_table_set(reader->table, reader->row, reader->column, FP_CELL_TEXT, xml->text->str, -1,
                 &xml->error);
  else
    fp_table_set_number(reader->table, reader->row, reader->column, &number, &xml->error);
}

static const char *text_of_cell(FpXml *xml) {
  const Reader *reader = xml->data;
  const char *value = xml->text->str;
  if (!*value)
    return reader->has_formula && reader->type == 'n' ? FP_UNSAVED_FORMULA : "";
  if (reader->type == 'b')
    return *value == '0' ? "FALSE" : "TRUE";
  if (reader->type != 's' || reader->has_inline_text) {
    unescape(xml->text);
    return xml->text->str;
  }

  guint64 index = g_ascii_strtoull(value, NULL, 10);
  return index < reader->string_starts->len
             ? reader->strings->str + g_array_index(reader->string_starts, guint32, index)
             : "#REF!";
}

static void end_cell(FpXml *xml) {
  Reader *reader = xml->data;
  if (xml->text->len > 0 && reader->type == 'n') {
    set_number(xml);
  } else if (xml->text->len > 0 && reader->type == 'd') {
    gboolean with_time = reader->format.with_time || reader->format.kind == FP_CELL_DURATION;
    fp_table_set_iso(reader->table, reader->row, reader->column, xml->text->str, with_time,
                     &xml->error);
  } else {
    const char *text = text_of_cell(xml);
    if (*text)
      fp_table_set(reader->table, reader->row, reader->column, FP_CELL_TEXT, text, -1, &xml->error);
  }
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

/* Of Flowplan's own workbook only the input is read: its reports may be far over the limits. */
static gboolean read_sheets(FpXml *xml, GError **error) {
  const Reader *reader = xml->data;
  FpBook *book = reader->book;
  const FpTable *manifest = fp_book_find_table(book, FP_MANIFEST_SHEET);
  guint first;
  if (manifest && g_ptr_array_find(book->tables, manifest, &first) &&
      !read_sheet(xml, first, error))
    return FALSE;

  gboolean is_own = fp_own_workbook_manifest(book) != NULL;
  if (is_own)
    fp_own_sheets_follow_renames(book);
  /* Flowplan writes its texts into the cells, and spreadsheets move them to a list. */
  if (is_own && reader->string_starts->len > 0)
    fp_book_remark(book,
                   _("Only the grey sheets are read. Changes to the other sheets are not taken."));

  for (guint i = 0; i < book->tables->len; i++) {
    const FpTable *table = book->tables->pdata[i];
    if (table != manifest && (!is_own || fp_own_sheets_has(manifest, table->name)) &&
        !read_sheet(xml, i, error))
      return FALSE;
  }
  return TRUE;
}

static gboolean read_if_there(FpXml *xml, const char *member, void (*start)(FpXml *, const char *),
                              void (*end)(FpXml *, const char *), GError **error) {
  return !member || !fp_package_has(xml->archive, member) ||
         fp_xml_parse(xml, member, start, end, error);
}

static gboolean read_parts(FpXml *xml, GError **error) {
  const Reader *reader = xml->data;
  if (!read_if_there(xml, "_rels/.rels", package_start, NULL, error))
    return FALSE;
  if (g_str_has_suffix(reader->workbook_member, ".bin"))
    return fp_import_fail(error, FP_IMPORT_ERROR_FORMAT,
                          _("This is a binary .xlsb workbook. Open it and save it as .xlsx."));

  const char *slash = strrchr(reader->workbook_member, '/'),
             *name = slash ? slash + 1 : reader->workbook_member;
  g_autofree char *relationships = g_strdup_printf(
      "%.*s_rels/%s.rels", (int)(name - reader->workbook_member), reader->workbook_member, name);
  return fp_xml_parse(xml, relationships, relationships_start, NULL, error) &&
         fp_xml_parse(xml, reader->workbook_member, workbook_start, NULL, error) &&
         read_if_there(xml, reader->styles_member, styles_start, styles_end, error) &&
         read_if_there(xml, reader->strings_member, strings_start, strings_end, error) &&
         read_sheets(xml, error);
}

gboolean fp_xlsx_read(FpBook *book, GBytes *bytes, GError **error) {
  g_autoptr(GHashTable) targets = g_hash_table_new_full(g_str_hash, g_str_equal, g_free, g_free);
  g_autoptr(GHashTable) formats = g_hash_table_new_full(NULL, NULL, NULL, g_free);
  g_autoptr(GPtrArray) members = g_ptr_array_new_with_free_func(g_free);
  g_autoptr(GString) strings = g_string_new(NULL);
  g_autoptr(GArray) string_starts = g_array_new(FALSE, FALSE, sizeof(guint32));
  g_autoptr(GArray) styles = g_array_new(FALSE, FALSE, sizeof(FpNumberFormat));
  Reader reader = {.book = book,
                   .targets = targets,
                   .members = members,
                   .workbook_member = g_strdup("xl/workbook.xml"),
                   .epoch = FP_SPREADSHEET_EPOCH,
                   .strings = strings,
                   .string_starts = string_starts,
                   .formats = formats,
                   .styles = styles};
  g_auto(FpXml) xml;
  fp_xml_init(&xml, bytes, &reader);
  gboolean read = read_parts(&xml, error);
  g_free(reader.workbook_member);
  g_free(reader.strings_member);
  g_free(reader.styles_member);
  return read;
}
