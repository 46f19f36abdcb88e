/* Reads the values of a binary Excel workbook; of a formula, the result that was saved. It takes
 * the records of Excel 5 to 2003, and the older ones that simple exporters still write. */
#include "fp-biff.h"
#include "fp-number-format.h"
#include "fp-source.h"

#include <glib/gi18n-lib.h>

#define MAX_CELLS 4000000
#define MAX_COLUMNS 256
#define VERSION_97 0x0600
#define MAC_CODE_PAGE 10000

/* The types of records. */
enum {
  OLD_INTEGER = 0x0002,
  OLD_NUMBER = 0x0003,
  OLD_LABEL = 0x0004,
  FORMULA = 0x0006,
  FORMAT_3 = 0x001e, /* these five are of Excel 3 and 4 */
  FORMULA_3 = 0x0206,
  STYLE_3 = 0x0243,
  FORMULA_4 = 0x0406,
  STYLE_4 = 0x0443,
  END_OF_PART = 0x000a,
  DATE_SYSTEM = 0x0022,
  PASSWORD = 0x002f,
  CODE_PAGE = 0x0042,
  COLUMNS = 0x007d,
  SHEET = 0x0085,
  FILTER_IN_USE = 0x009b,
  PACKED_NUMBERS = 0x00bd,
  RICH_LABEL = 0x00d6,
  STYLE = 0x00e0,
  MERGES = 0x00e5,
  SHARED_TEXTS = 0x00fc,
  SHARED_LABEL = 0x00fd,
  NUMBER = 0x0203,
  LABEL = 0x0204,
  TRUTH_OR_ERROR = 0x0205,
  FORMULA_TEXT = 0x0207,
  ROW = 0x0208,
  PACKED_NUMBER = 0x027e,
  FORMAT = 0x041e,
  BEGINNING = 0x0809,
};

/* Bits in the flags of sheets, rows and columns. */
enum {
  SHEET_HIDDEN = 0x0003,
  ROW_LEVEL = 0x0007,
  ROW_HIDDEN = 0x0020,
  COLUMN_HIDDEN = 0x0001,
  COLUMN_LEVEL = 0x0700,
};

typedef struct {
  guint16 row, column, style;
  gboolean is_text, by_formula;

  union {
    double number;
    gsize text_start; /* in the reader's texts */
  };
} Cell;

typedef struct {
  FpBook *book;
  FpBiff biff;
  int epoch, depth;
  gboolean is_before_5; /* its formats have no ids, and count in their sequence */
  gboolean is_filtered; /* the sheet at hand */
  GHashTable *sheets;   /* where its records begin → FpTable */
  GHashTable *formats;  /* id → code */
  GArray *styles;       /* FpNumberFormat */
  GString *texts;       /* each with its NUL */
  GArray *shared;       /* gsize: where the shared ones begin */
  FpTable *table;       /* NULL outside a worksheet */
  GArray *cells;        /* of that, which may come in any sequence */
  Cell formula;         /* the last whose result is a text */
  gboolean awaits_text; /* that text, which has a record of its own, is still to come */
} Reader;

static guint read_word(Reader *reader) {
  return (guint)fp_biff_integer(&reader->biff, 2);
}

/* Adds it to the texts, and returns where it begins. */
static gsize read_text(Reader *reader, int length_size) {
  gsize start = reader->texts->len;
  fp_biff_text(&reader->biff, length_size, reader->texts);
  g_string_append_c(reader->texts, '\0');
  return start;
}

/* The workbook as a whole. */

static gboolean read_sheet_name(Reader *reader, GError **error) {
  guint position = (guint)fp_biff_integer(&reader->biff, 4);
  gboolean is_hidden = (fp_biff_integer(&reader->biff, 1) & SHEET_HIDDEN) != 0;
  gboolean is_worksheet = fp_biff_integer(&reader->biff, 1) == 0;
  gsize name = read_text(reader, 1);
  if (!is_worksheet)
    return TRUE;

  FpTable *table = fp_book_add_sheet(reader->book, reader->texts->str + name, error);
  if (!table)
    return FALSE;
  table->hidden = is_hidden;
  g_hash_table_insert(reader->sheets, GUINT_TO_POINTER(position), table);
  return TRUE;
}

static void read_code_page(Reader *reader) {
  guint page = read_word(reader);
  g_autofree char *name = g_strdup_printf("CP%u", page);
  reader->biff.encoding = page == MAC_CODE_PAGE ? "MACINTOSH" : g_intern_string(name);
}

static void read_format(Reader *reader) {
  guint given_id = reader->biff.type == FORMAT_3 ? 0 : read_word(reader);
  guint id = reader->is_before_5 ? g_hash_table_size(reader->formats) : given_id;
  gsize code = read_text(reader, reader->biff.has_unicode ? 2 : 1);
  g_hash_table_insert(reader->formats, GUINT_TO_POINTER(id), g_strdup(reader->texts->str + code));
}

static void read_style(Reader *reader) {
  int size = reader->biff.type == STYLE ? 2 : 1;
  fp_biff_skip(&reader->biff, size); /* the font */
  guint id = (guint)fp_biff_integer(&reader->biff, size);
  FpNumberFormat format =
      fp_number_format_of(g_hash_table_lookup(reader->formats, GUINT_TO_POINTER(id)), id);
  if (reader->styles->len < FP_MAX_STYLES)
    g_array_append_val(reader->styles, format);
}

static void read_shared_texts(Reader *reader) {
  fp_biff_skip(&reader->biff, 8); /* two counts, which are not relied on */
  while (fp_biff_has_more(&reader->biff) && reader->shared->len < MAX_CELLS) {
    gsize start = read_text(reader, 2);
    g_array_append_val(reader->shared, start);
  }
}

static gboolean read_book_record(Reader *reader, GError **error) {
  switch (reader->biff.type) {
  case PASSWORD:
    return fp_fail_encrypted(error);
  case SHEET:
    return read_sheet_name(reader, error);
  case DATE_SYSTEM:
    reader->epoch = read_word(reader) ? FP_EPOCH_1904 : FP_SPREADSHEET_EPOCH;
    break;
  case CODE_PAGE:
    read_code_page(reader);
    break;
  case FORMAT:
  case FORMAT_3:
    read_format(reader);
    break;
  case STYLE:
  case STYLE_3:
  case STYLE_4:
    read_style(reader);
    break;
  case SHARED_TEXTS:
    read_shared_texts(reader);
    break;
  default:
    break;
  }
  return TRUE;
}

/* Cells. */

static Cell read_place(Reader *reader) {
  Cell cell = {.row = read_word(reader)};
  cell.column = read_word(reader);
  /* The oldest records have three bytes of attributes in place of a style. */
  if (reader->biff.type <= OLD_LABEL)
    fp_biff_skip(&reader->biff, 3);
  else
    cell.style = read_word(reader);
  return cell;
}

static void add_number(Reader *reader, Cell cell, double value) {
  cell.number = value;
  g_array_append_val(reader->cells, cell);
}

static void add_text(Reader *reader, Cell cell, gsize start) {
  cell.is_text = TRUE;
  cell.text_start = start;
  g_array_append_val(reader->cells, cell);
}

static void add_fixed_text(Reader *reader, Cell cell, const char *text) {
  add_text(reader, cell, reader->texts->len);
  g_string_append_len(reader->texts, text, (gssize)strlen(text) + 1);
}

static const char *truth_or_error(guint value, gboolean is_error) {
  static const char *const errors[] = {"#NULL!", "#DIV/0!", "#VALUE!", "#REF!",
                                       "#NAME?", "#NUM!",   "#N/A"};
  if (!is_error)
    return value ? "TRUE" : "FALSE";
  /* Their codes are 0, 7, 15, 23, 29, 36 and 42. */
  return errors[MIN(value / 7, G_N_ELEMENTS(errors) - 1)];
}

/* A result that is no number ends in 0xFFFF, and begins with its kind. */
static void read_formula(Reader *reader) {
  enum {
    TEXT,
    TRUTH,
    ERROR
  };

  Cell cell = read_place(reader);
  guint64 bits = fp_biff_integer(&reader->biff, 8);
  guint kind = bits & 0xff;
  cell.by_formula = TRUE;
  if (bits >> 48 != 0xffff) {
    add_number(reader, cell, fp_biff_double(bits));
  } else if (kind == TEXT) {
    reader->formula = cell;
    reader->awaits_text = TRUE;
  } else if (kind == TRUTH || kind == ERROR) {
    add_fixed_text(reader, cell, truth_or_error(bits >> 16 & 0xff, kind == ERROR));
  }
}

static void read_formula_text(Reader *reader) {
  if (reader->awaits_text)
    add_text(reader, reader->formula, read_text(reader, 2));
  reader->awaits_text = FALSE;
}

/* Cells side by side, each as a style of two bytes and a number of four. */
static void read_packed_numbers(Reader *reader) {
  Cell cell = {.row = read_word(reader)};
  cell.column = read_word(reader);
  while (fp_biff_left(&reader->biff) >= 2 + 4) {
    cell.style = read_word(reader);
    add_number(reader, cell, fp_biff_packed_number(&reader->biff));
    cell.column++;
  }
}

static void read_shared_label(Reader *reader, Cell cell) {
  guint64 index = fp_biff_integer(&reader->biff, 4);
  if (index < reader->shared->len)
    add_text(reader, cell, g_array_index(reader->shared, gsize, index));
  else
    add_fixed_text(reader, cell, "#REF!");
}

static void read_plain_cell(Reader *reader) {
  guint type = reader->biff.type;
  Cell cell = read_place(reader);
  if (type == NUMBER || type == OLD_NUMBER) {
    add_number(reader, cell, fp_biff_double(fp_biff_integer(&reader->biff, 8)));
  } else if (type == OLD_INTEGER) {
    add_number(reader, cell, read_word(reader));
  } else if (type == SHARED_LABEL) {
    read_shared_label(reader, cell);
  } else if (type == TRUTH_OR_ERROR) {
    guint value = (guint)fp_biff_integer(&reader->biff, 1);
    gboolean is_error = fp_biff_integer(&reader->biff, 1) != 0;
    add_fixed_text(reader, cell, truth_or_error(value, is_error));
  } else {
    add_text(reader, cell, read_text(reader, type == OLD_LABEL ? 1 : 2));
  }
}

/* What is only folded away in an outline, and so has a level, still counts. The file does not tell
 * that from a row that a filter hides. */
static void read_row(Reader *reader) {
  guint row = read_word(reader);
  fp_biff_skip(&reader->biff, 10); /* its extent and height */
  guint flags = read_word(reader);
  if ((flags & ROW_HIDDEN) && (reader->is_filtered || !(flags & ROW_LEVEL)))
    fp_hide(reader->table->hidden_rows, row, 1);
}

static void read_columns(Reader *reader) {
  gint64 first = read_word(reader);
  gint64 last = read_word(reader);
  fp_biff_skip(&reader->biff, 4); /* their width and style */
  guint flags = read_word(reader);
  if ((flags & COLUMN_HIDDEN) && !(flags & COLUMN_LEVEL))
    fp_hide(reader->table->hidden_columns, first, MIN(last - first + 1, MAX_COLUMNS));
}

static void read_merges(Reader *reader) {
  fp_biff_skip(&reader->biff, 2); /* their count */
  while (fp_biff_left(&reader->biff) >= 8) {
    guint first_row = read_word(reader);
    guint last_row = read_word(reader);
    guint first_column = read_word(reader);
    fp_biff_skip(&reader->biff, 2); /* the last column */
    fp_table_merge(reader->table, first_column, first_row, last_row);
  }
}

static void read_sheet_record(Reader *reader) {
  switch (reader->biff.type) {
  case OLD_INTEGER:
  case OLD_NUMBER:
  case OLD_LABEL:
  case NUMBER:
  case LABEL:
  case RICH_LABEL:
  case SHARED_LABEL:
  case TRUTH_OR_ERROR:
    read_plain_cell(reader);
    break;
  case PACKED_NUMBER:
  case PACKED_NUMBERS:
    read_packed_numbers(reader);
    break;
  case FORMULA:
  case FORMULA_3:
  case FORMULA_4:
    read_formula(reader);
    break;
  case FORMULA_TEXT:
    read_formula_text(reader);
    break;
  case FILTER_IN_USE:
    reader->is_filtered = TRUE;
    break;
  case ROW:
    read_row(reader);
    break;
  case COLUMNS:
    read_columns(reader);
    break;
  case MERGES:
    read_merges(reader);
    break;
  default:
    break;
  }
}

static int compare_places(gconstpointer first, gconstpointer second) {
  const Cell *a = first, *b = second;
  return a->row != b->row ? a->row - b->row : a->column - b->column;
}

static gboolean set_cell(const Reader *reader, const Cell *cell, GError **error) {
  if (cell->is_text)
    return fp_table_set(reader->table, cell->row, cell->column, FP_CELL_TEXT,
                        reader->texts->str + cell->text_start, -1, error);

  FpSheetNumber number = {.value = cell->number,
                          .format = fp_number_format_of_style(reader->styles, cell->style),
                          .epoch = reader->epoch,
                          .by_formula = cell->by_formula};
  return fp_table_set_number(reader->table, cell->row, cell->column, &number, error);
}

/* Of a cell that is written twice, the last counts. */
static gboolean end_sheet(Reader *reader, GError **error) {
  g_array_sort(reader->cells, compare_places);
  for (guint i = 0; i < reader->cells->len; i++) {
    const Cell *cell = &g_array_index(reader->cells, Cell, i);
    gboolean is_replaced = i + 1 < reader->cells->len && compare_places(cell, cell + 1) == 0;
    if (!is_replaced && !set_cell(reader, cell, error))
      return FALSE;
  }
  g_array_set_size(reader->cells, 0);
  reader->table = NULL;
  return TRUE;
}

/* The stream: a part for the workbook and one for each sheet, which may have charts as parts. */

/* Excel 2, 3, 4 and 5 each gave that record a new type. */
static gboolean begins_a_part(guint type) {
  return type == 0x0009 || type == 0x0209 || type == 0x0409 || type == BEGINNING;
}

static void begin_part(Reader *reader) {
  enum {
    OF_WORKBOOK = 0x0005
  };

  gsize position = reader->biff.record - reader->biff.start;
  guint version = read_word(reader);
  guint kind = read_word(reader);
  reader->depth++;
  if (reader->depth > 1)
    return;

  reader->is_filtered = FALSE;
  if (position == 0) {
    reader->biff.has_unicode = version == VERSION_97;
    reader->is_before_5 = reader->biff.type != BEGINNING;
  }

  /* The oldest files are one sheet, with no workbook round it. */
  if (position == 0 && kind != OF_WORKBOOK)
    reader->table = fp_book_add_table(reader->book, "");
  else
    reader->table = g_hash_table_lookup(reader->sheets, GUINT_TO_POINTER(position));
}

static gboolean read_record(Reader *reader, GError **error) {
  if (begins_a_part(reader->biff.type)) {
    begin_part(reader);
    return TRUE;
  }
  if (reader->biff.type == END_OF_PART) {
    reader->depth = MAX(reader->depth - 1, 0);
    return reader->depth > 0 || !reader->table || end_sheet(reader, error);
  }
  if (reader->depth != 1)
    return TRUE;

  if (reader->table)
    read_sheet_record(reader);
  if (reader->cells->len > MAX_CELLS)
    return fp_fail_unpacked_size(error, FP_MAX_FILE_SIZE);
  /* A sheet without a workbook has those records itself. */
  return read_book_record(reader, error);
}

gboolean fp_xls_sniff(GBytes *bytes) {
  FpBiff biff;
  if (g_bytes_get_size(bytes) < 8)
    return FALSE;
  fp_biff_init(&biff, bytes);
  if (!fp_biff_next(&biff) || !begins_a_part(biff.type))
    return FALSE;

  /* A text may begin with the same two bytes, but hardly goes on with so small a size. */
  return fp_biff_left(&biff) >= 4 && fp_biff_left(&biff) <= 20;
}

gboolean fp_xls_read(FpBook *book, GBytes *stream, GError **error) {
  g_autoptr(GHashTable) sheets = g_hash_table_new(NULL, NULL);
  g_autoptr(GHashTable) formats = g_hash_table_new_full(NULL, NULL, NULL, g_free);
  g_autoptr(GArray) styles = g_array_new(FALSE, FALSE, sizeof(FpNumberFormat));
  g_autoptr(GArray) shared = g_array_new(FALSE, FALSE, sizeof(gsize));
  g_autoptr(GArray) cells = g_array_new(FALSE, FALSE, sizeof(Cell));
  g_autoptr(GString) texts = g_string_new(NULL);
  Reader reader = {.book = book,
                   .epoch = FP_SPREADSHEET_EPOCH,
                   .sheets = sheets,
                   .formats = formats,
                   .styles = styles,
                   .texts = texts,
                   .shared = shared,
                   .cells = cells};

  fp_biff_init(&reader.biff, stream);
  while (fp_biff_next(&reader.biff))
    if (!read_record(&reader, error))
      return FALSE;
  return reader.depth == 0 || fp_fail_damaged(error, _("It ends too early."));
}
