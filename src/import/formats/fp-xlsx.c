/* Reads the values of an Office Open XML workbook; of a formula, the result that was saved. */
#include "fp-number-format.h"
#include "fp-own-sheets.h"
#include "fp-package.h"
#include "fp-source.h"
#include "fp-utf16.h"

#include <glib/gi18n-lib.h>

/* The input sheets of a shop with 200,000 operations and a baseline unpack to a tenth of this. */
#define MOST_UNPACKED_OF_OWN ((gsize)2 << 30)

#define ESCAPE_LENGTH 7 /* of _x000D_ */
/* Far beyond any sheet. A reference is read no further, so that it cannot overflow. */
#define FARTHEST_COLUMN 1000000

typedef enum {
  VALUE_NUMBER,
  VALUE_DATE,
  VALUE_TRUTH,
  VALUE_SHARED_TEXT,
  VALUE_TEXT
} ValueType;

typedef struct {
  FpBook *book;
  GHashTable *targets; /* relationship id → member */
  GPtrArray *members;  /* for each table */
  char *workbook_member, *strings_member, *styles_member;
  int epoch;

  GString *strings;      /* the shared texts, each with its NUL */
  GArray *string_starts; /* guint32 */
  GHashTable *formats;   /* id → code */
  GArray *styles;        /* FpNumberFormat */
  gboolean in_cell_styles, in_phonetics;
  GString *text; /* of the cell or shared text at hand, unescaped */

  FpTable *table;
  GByteArray *folded_rows;   /* flags */
  gint64 first_filtered_row; /* the first below the header of the sheet's filter */
  gint64 row, column;
  ValueType type;
  FpNumberFormat format;
  gboolean has_formula, has_inline_text;
} Reader;

/* The parts of the package. */

/* A new string: the member that the relationship at hand points to from @folder. */
static char *target_from(FpXml *xml, const char *folder) {
  const char *target = fp_xml_attribute(xml, "Target");
  g_autofree char *path = g_uri_unescape_string(target, NULL);
  if (!path)
    path = g_strdup(target);
  g_strdelimit(path, "\\", '/');

  g_autofree char *base = g_strconcat("/", folder, NULL);
  g_autofree char *absolute = g_canonicalize_filename(path, base);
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

static void add_sheet(FpXml *xml) {
  Reader *reader = xml->data;
  /* A sheet that is only a chart has no target. */
  const char *member = g_hash_table_lookup(reader->targets, fp_xml_attribute(xml, "id"));
  if (!member)
    return;
  FpTable *table = fp_book_add_sheet(reader->book, fp_xml_attribute(xml, "name"), &xml->error);
  if (!table)
    return;

  /* The state is "hidden" or "veryHidden". */
  table->hidden = strstr(fp_xml_attribute(xml, "state"), "idden") != NULL;
  g_ptr_array_add(reader->members, g_strdup(member));
}

static void workbook_start(FpXml *xml, const char *element) {
  Reader *reader = xml->data;
  if (g_str_equal(element, "sheet"))
    add_sheet(xml);
  else if (g_str_equal(element, "workbookPr") && fp_xml_is_true(xml, "date1904"))
    reader->epoch = FP_EPOCH_1904;
}

static void styles_start(FpXml *xml, const char *element) {
  Reader *reader = xml->data;
  gint64 id = fp_xml_integer(xml, "numFmtId", 0);
  /* The formats that come after the styles are those of conditional formatting. */
  if (g_str_equal(element, "numFmt") && reader->styles->len == 0) {
    g_hash_table_insert(reader->formats, GINT_TO_POINTER(id),
                        g_strndup(fp_xml_attribute(xml, "formatCode"), FP_MAX_FORMAT_CODE));
  } else if (g_str_equal(element, "cellXfs")) {
    reader->in_cell_styles = TRUE;
  } else if (g_str_equal(element, "xf") && reader->in_cell_styles &&
             reader->styles->len < FP_MAX_STYLES) {
    const char *code = g_hash_table_lookup(reader->formats, GINT_TO_POINTER(id));
    FpNumberFormat format = fp_number_format_of(code, id);
    g_array_append_val(reader->styles, format);
  }
}

static void styles_end(FpXml *xml, const char *element) {
  if (g_str_equal(element, "cellXfs"))
    ((Reader *)xml->data)->in_cell_styles = FALSE;
}

/* Texts. */

static gboolean is_escape(const char *at) {
  return at[0] == '_' && at[1] == 'x' && strspn(at + 2, "0123456789abcdefABCDEF") == 4 &&
         at[ESCAPE_LENGTH - 1] == '_';
}

/* Characters that XML cannot hold are written as _x000D_. A text that really reads so has its first
 * underscore written as _x005F_, so what an escape yields must not be looked at again. */
static void append_unescaped(GString *text, const char *at) {
  gunichar previous = 0;
  while (*at) {
    if (is_escape(at)) {
      gunichar unit = (gunichar)g_ascii_strtoull(at + 2, NULL, 16);
      fp_utf16_append(text, previous, unit);
      previous = unit;
      at += ESCAPE_LENGTH;
    } else {
      gsize n_plain = 1 + strcspn(at + 1, "_");
      g_string_append_len(text, at, (gssize)n_plain);
      previous = 0;
      at += n_plain;
    }
  }
}

/* Text stands in <t>, also split into runs, or in <v>. <rPh> holds a reading aid that is no part of
 * it. Some programs write a value beside an inline text, and then only the text counts. */
static void text_start(FpXml *xml, const char *element) {
  Reader *reader = xml->data;
  if (g_str_equal(element, "t")) {
    xml->collecting = !reader->in_phonetics;
  } else if (g_str_equal(element, "v")) {
    xml->collecting = !reader->in_phonetics && !reader->has_inline_text;
  } else if (g_str_equal(element, "is")) {
    reader->has_inline_text = TRUE;
    g_string_truncate(reader->text, 0);
  } else if (g_str_equal(element, "rPh")) {
    reader->in_phonetics = TRUE;
  }
}

/* Each run is escaped by itself: what looks like an escape only once they are joined is none. */
static void text_end(FpXml *xml, const char *element) {
  Reader *reader = xml->data;
  if (g_str_equal(element, "t") || g_str_equal(element, "v")) {
    append_unescaped(reader->text, xml->text->str);
    g_string_truncate(xml->text, 0);
    xml->collecting = FALSE;
  } else if (g_str_equal(element, "rPh")) {
    reader->in_phonetics = FALSE;
  }
}

static void strings_end(FpXml *xml, const char *element) {
  Reader *reader = xml->data;
  text_end(xml, element);
  if (g_str_equal(element, "si")) {
    guint32 start = (guint32)reader->strings->len;
    g_array_append_val(reader->string_starts, start);
    g_string_append_len(reader->strings, reader->text->str, (gssize)reader->text->len + 1);
    g_string_truncate(reader->text, 0);
  }
}

/* Sheets. */

/* Reads "B7" as column 2 and row 7; what is missing is 0. Returns what follows. */
static const char *read_reference(const char *text, gint64 *column, gint64 *row) {
  for (*column = 0; g_ascii_isalpha(*text) && *column < FARTHEST_COLUMN; text++)
    *column = *column * 26 + g_ascii_toupper(*text) - 'A' + 1;
  for (*row = 0; g_ascii_isdigit(*text) && *row < G_MAXINT; text++)
    *row = *row * 10 + *text - '0';
  return text;
}

static ValueType type_named(const char *name) {
  switch (*name) {
  case '\0':
  case 'n':
    return VALUE_NUMBER;
  case 'd':
    return VALUE_DATE;
  case 'b':
    return VALUE_TRUTH;
  case 's':
    /* "str" is the result of a formula. */
    return g_str_equal(name, "str") ? VALUE_TEXT : VALUE_SHARED_TEXT;
  default:
    return VALUE_TEXT;
  }
}

static void start_cell(FpXml *xml) {
  Reader *reader = xml->data;
  gint64 column, row;
  read_reference(fp_xml_attribute(xml, "r"), &column, &row);
  reader->column = column ? column - 1 : reader->column + 1;
  if (column && row)
    reader->row = row - 1;

  reader->type = type_named(fp_xml_attribute(xml, "t"));
  reader->format = fp_number_format_of_style(reader->styles, fp_xml_integer(xml, "s", 0));
  reader->has_formula = reader->has_inline_text = FALSE;
  g_string_truncate(reader->text, 0);
}

/* What is only folded away in an outline still counts. */
static gboolean is_hidden(FpXml *xml) {
  return fp_xml_is_true(xml, "hidden") && fp_xml_integer(xml, "outlineLevel", 0) == 0;
}

static void start_row(FpXml *xml) {
  Reader *reader = xml->data;
  reader->row = fp_xml_index(xml, "r", reader->row + 1);
  reader->column = -1;
  if (is_hidden(xml))
    fp_hide(reader->table->hidden_rows, reader->row, 1);
  else if (fp_xml_is_true(xml, "hidden"))
    fp_hide(reader->folded_rows, reader->row, 1);
}

static void start_filter(FpXml *xml) {
  gint64 column;
  read_reference(fp_xml_attribute(xml, "ref"), &column, &((Reader *)xml->data)->first_filtered_row);
}

/* The file does not say why a row of an outline is hidden, so a filter in use is taken as the
 * cause. */
static void apply_filter(Reader *reader) {
  for (gint64 row = MAX(reader->first_filtered_row, 0); row < reader->folded_rows->len; row++)
    if (fp_is_hidden(reader->folded_rows, (int)row))
      fp_hide(reader->table->hidden_rows, row, 1);
  g_byte_array_set_size(reader->folded_rows, 0);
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
  read_reference(*rest == ':' ? rest + 1 : rest, &last_column, &last_row);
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
  else if (g_str_equal(element, "autoFilter"))
    start_filter(xml);
  else if (g_str_equal(element, "filters") || g_str_equal(element, "customFilters"))
    apply_filter(reader);
  else if (g_str_equal(element, "f"))
    reader->has_formula = TRUE;
  else
    text_start(xml, element);
}

static void set_text(FpXml *xml, const char *text) {
  Reader *reader = xml->data;
  if (*text)
    fp_table_set(reader->table, reader->row, reader->column, FP_CELL_TEXT, text, -1, &xml->error);
}

static void set_number(FpXml *xml, const char *value) {
  Reader *reader = xml->data;
  char *rest;
  FpSheetNumber number = {.value = g_ascii_strtod(value, &rest),
                          .format = reader->format,
                          .epoch = reader->epoch,
                          .by_formula = reader->has_formula};
  if (*rest)
    set_text(xml, value);
  else
    fp_table_set_number(reader->table, reader->row, reader->column, &number, &xml->error);
}

static const char *shared_text(const Reader *reader, guint64 index) {
  if (index >= reader->string_starts->len)
    return "#REF!";
  return reader->strings->str + g_array_index(reader->string_starts, guint32, index);
}

static void end_cell(FpXml *xml) {
  Reader *reader = xml->data;
  const char *value = reader->text->str;
  if (!*value) {
    if (reader->has_formula && reader->type == VALUE_NUMBER)
      set_text(xml, FP_UNSAVED_FORMULA);
    return;
  }

  if (reader->type == VALUE_NUMBER)
    set_number(xml, value);
  else if (reader->type == VALUE_DATE)
    fp_table_set_iso(reader->table, reader->row, reader->column, value,
                     fp_number_format_shows_time(&reader->format), &xml->error);
  else if (reader->type == VALUE_TRUTH)
    set_text(xml, *value == '0' ? "FALSE" : "TRUE");
  else if (reader->type == VALUE_SHARED_TEXT && !reader->has_inline_text)
    set_text(xml, shared_text(reader, g_ascii_strtoull(value, NULL, 10)));
  else
    set_text(xml, value);
}

static void sheet_end(FpXml *xml, const char *element) {
  if (g_str_equal(element, "c"))
    end_cell(xml);
  else
    text_end(xml, element);
}

static gboolean read_sheet(FpXml *xml, guint index, GError **error) {
  Reader *reader = xml->data;
  reader->table = reader->book->tables->pdata[index];
  reader->row = reader->column = -1;
  g_autoptr(GByteArray) folded_rows = g_byte_array_new();
  reader->folded_rows = folded_rows;
  return fp_xml_parse(xml, reader->members->pdata[index], sheet_start, sheet_end, error);
}

static void allow_for_own_workbook(FpXml *xml, gboolean may_be_own) {
  const Reader *reader = xml->data;
  reader->book->may_be_own = may_be_own;
  xml->most_unpacked = may_be_own ? MOST_UNPACKED_OF_OWN : FP_MAX_FILE_SIZE;
}

/* A manifest with more rows than a sheet can have goes on in "Flowplan 2", and so on. */
static gboolean read_rest_of_manifest(FpXml *xml, FpTable *manifest, GError **error) {
  const FpBook *book = manifest->book;
  for (int part = 2;; part++) {
    g_autofree char *name = g_strdup_printf("%s %d", FP_MANIFEST_SHEET, part);
    const FpTable *rest = fp_book_find_table(book, name);
    guint index;
    if (!rest || !g_ptr_array_find(book->tables, rest, &index))
      return TRUE;
    if (!read_sheet(xml, index, error))
      return FALSE;
    fp_table_append_rows(manifest, rest);
  }
}

/* Of Flowplan's own workbook only the input is read: its reports may be far over the limits. */
static gboolean read_sheets(FpXml *xml, GError **error) {
  const Reader *reader = xml->data;
  FpBook *book = reader->book;
  const FpTable *manifest = fp_book_find_table(book, FP_MANIFEST_SHEET);
  guint manifest_index = 0;
  if (manifest && g_ptr_array_find(book->tables, manifest, &manifest_index) &&
      !read_sheet(xml, manifest_index, error))
    return FALSE;

  gboolean is_own = fp_own_workbook_manifest(book) != NULL;
  allow_for_own_workbook(xml, is_own);
  if (is_own && !read_rest_of_manifest(xml, book->tables->pdata[manifest_index], error))
    return FALSE;
  if (is_own)
    fp_own_sheets_follow_renames(book);
  /* Flowplan writes its texts into the cells, and spreadsheets move them to a list. */
  if (is_own && reader->string_starts->len > 0)
    fp_book_remark(book,
                   _("Only the grey sheets are read. Changes to the other sheets are not taken."));

  for (guint i = 0; i < book->tables->len; i++) {
    const FpTable *table = book->tables->pdata[i];
    gboolean is_wanted = !is_own || fp_own_sheets_has(manifest, table->name);
    if (table != manifest && is_wanted && !read_sheet(xml, i, error))
      return FALSE;
  }
  return TRUE;
}

static gboolean read_if_there(FpXml *xml, const char *member, FpXmlHandler start, FpXmlHandler end,
                              GError **error) {
  return !member || !fp_package_has(xml->archive, member) ||
         fp_xml_parse(xml, member, start, end, error);
}

/* A new string: "xl/_rels/workbook.xml.rels" for "xl/workbook.xml". */
static char *relationships_of(const char *member) {
  const char *slash = strrchr(member, '/');
  const char *name = slash ? slash + 1 : member;
  return g_strdup_printf("%.*s_rels/%s.rels", (int)(name - member), member, name);
}

static gboolean read_parts(FpXml *xml, GError **error) {
  const Reader *reader = xml->data;
  if (!read_if_there(xml, "_rels/.rels", package_start, NULL, error))
    return FALSE;
  if (g_str_has_suffix(reader->workbook_member, ".bin"))
    return fp_import_fail(error, FP_IMPORT_ERROR_FORMAT,
                          _("This is a binary .xlsb workbook. Open it and save it as .xlsx."));

  g_autofree char *relationships = relationships_of(reader->workbook_member);
  if (!fp_xml_parse(xml, relationships, relationships_start, NULL, error) ||
      !fp_xml_parse(xml, reader->workbook_member, workbook_start, NULL, error))
    return FALSE;

  allow_for_own_workbook(xml, fp_book_find_table(reader->book, FP_MANIFEST_SHEET) != NULL);
  return read_if_there(xml, reader->styles_member, styles_start, styles_end, error) &&
         read_if_there(xml, reader->strings_member, text_start, strings_end, error) &&
         read_sheets(xml, error);
}

gboolean fp_xlsx_read(FpBook *book, GBytes *bytes, GError **error) {
  g_autoptr(GHashTable) targets = g_hash_table_new_full(g_str_hash, g_str_equal, g_free, g_free);
  g_autoptr(GHashTable) formats = g_hash_table_new_full(NULL, NULL, NULL, g_free);
  g_autoptr(GPtrArray) members = g_ptr_array_new_with_free_func(g_free);
  g_autoptr(GString) strings = g_string_new(NULL);
  g_autoptr(GString) text = g_string_new(NULL);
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
                   .styles = styles,
                   .text = text};

  g_auto(FpXml) xml;
  fp_xml_init(&xml, bytes, &reader);
  gboolean read = read_parts(&xml, error);

  g_free(reader.workbook_member);
  g_free(reader.strings_member);
  g_free(reader.styles_member);
  return read;
}
