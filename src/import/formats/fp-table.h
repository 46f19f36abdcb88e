/* Cells as a file has them, before they mean anything. Every cell is trimmed, valid UTF-8. */
#pragma once

#include "fp-file.h"
#include "fp-plan.h"

#define FP_IMPORT_ERROR (fp_import_error_quark())
GQuark fp_import_error_quark(void);

typedef enum {
  FP_IMPORT_ERROR_FORMAT, /* the bytes are no table */
  FP_IMPORT_ERROR_ENCRYPTED,
  FP_IMPORT_ERROR_LIMIT,
  FP_IMPORT_ERROR_LAYOUT,    /* the table is no list of jobs, machines or changeovers */
  FP_IMPORT_ERROR_NO_ROUTES, /* it has orders for parts, whose routes are not known */
  FP_IMPORT_ERROR_CELLS,
  FP_IMPORT_ERROR_DATE_ORDER, /* these two are questions that an option settles */
  FP_IMPORT_ERROR_DECIMAL,
  FP_IMPORT_ERROR_UNSURE,  /* a strict import would have to guess */
  FP_IMPORT_ERROR_SUSPECT, /* an update looks incomplete or out of date */
} FpImportError;

#define fp_import_fail(error, code, ...)                                                           \
  (g_set_error(error, FP_IMPORT_ERROR, code, __VA_ARGS__), FALSE)

/* The refusals that several readers have. All return FALSE. */
gboolean fp_fail_encrypted(GError **error);
gboolean fp_fail_damaged(GError **error, const char *cause);
gboolean fp_fail_unpacked_size(GError **error, gsize limit);
gboolean fp_fail_binary(GError **error);

typedef enum {
  FP_CELL_TEXT = 't',
  FP_CELL_NUMBER = 'n',   /* from a workbook: written with a decimal point */
  FP_CELL_DATE = 'd',     /* from a workbook: written in ISO form */
  FP_CELL_DURATION = 'h', /* from a workbook: written as h:mm:ss.fff */
  FP_CELL_MEASURE = 'm',  /* a number that is shown as money, a percentage, kilograms or the like */
  FP_CELL_FORMULA_ZERO = 'z', /* the 0 that a formula has saved */
} FpCellKind;

/* The text of a cell whose formula was saved without a value. */
#define FP_UNSAVED_FORMULA "=?"

#define FP_MAX_SHEETS 200

typedef struct FpBook FpBook;

typedef struct {
  FpBook *book;
  char *name;
  gboolean hidden;
  int n_columns;
  GArray *row_starts;                       /* guint32 indices into cells */
  GArray *cells;                            /* guint32 offsets into the book's text */
  GByteArray *hidden_rows, *hidden_columns; /* flags, as far as there are any */
  GArray *merges;                           /* FpMerge, until fp_table_finish() */
  int n_merged; /* cells that have got their value from one above them */
  int n_beyond; /* cells too far to the right to be kept */
} FpTable;

/* The sheets of a workbook, the instances of a benchmark file, or the one table of a text. */
struct FpBook {
  GPtrArray *tables;
  GString *text; /* each cell as its kind, its text and a NUL */
  gsize n_cells;
  gboolean may_be_own; /* it seems to be Flowplan's, and so has higher limits */
  char *encoding;      /* of a text file */
  char separator;      /* of a text file; ' ' for runs of spaces, 0 for a workbook */
  GPtrArray *remarks;  /* notes on how the file was read */
};

FpBook *fp_book_new(void);
void fp_book_free(FpBook *book);
/* The new table belongs to @book. */
FpTable *fp_book_add_table(FpBook *book, const char *name);
/* The same, but NULL beyond the limit for a workbook. */
FpTable *fp_book_add_sheet(FpBook *book, const char *name, GError **error);
void fp_book_remark(FpBook *book, const char *format, ...) G_GNUC_PRINTF(2, 3);
/* NULL if there is none of that @name. */
const FpTable *fp_book_find_table(const FpBook *book, const char *name);

/* Cells must come row by row, left to right. Fails beyond the limits that keep memory bounded.
 * @text is copied and must not lie in the book; its @length is -1 if it ends in a NUL. */
gboolean fp_table_set(FpTable *table, gint64 row, gint64 column, FpCellKind kind, const char *text,
                      gssize length, GError **error);

/* Sets a cell from a spreadsheet's number of @days since 1970, or of days of duration. */
gboolean fp_table_set_days(FpTable *table, gint64 row, gint64 column, FpCellKind kind, double days,
                           gboolean with_time, GError **error);

/* A cell that reaches down over further rows. */
typedef struct {
  int column, first_row, last_row;
} FpMerge;

/* Passes over one that has a single row or lies beyond the limits. */
void fp_table_merge(FpTable *table, gint64 column, gint64 first_row, gint64 last_row);
/* Once all cells are there: gives each row of a merged cell its value. */
void fp_table_finish(FpTable *table);

/* Appends the rows of @other, which is in the same book. */
void fp_table_append_rows(FpTable *table, const FpTable *other);

/* Marks so many rows or columns of a table's flags. */
void fp_hide(GByteArray *flags, gint64 first, gint64 count);

static inline gboolean fp_is_hidden(const GByteArray *flags, int index) {
  return index >= 0 && (guint)index < flags->len && flags->data[index];
}

static inline int fp_table_n_rows(const FpTable *table) {
  return (int)table->row_starts->len;
}

/* How many cells a row has; in a text file, empty ones at its end count. */
static inline int fp_table_row_length(const FpTable *table, int row) {
  if (row < 0 || row >= fp_table_n_rows(table))
    return 0;
  const guint32 *starts = (const guint32 *)table->row_starts->data;
  return (int)((row + 1 < fp_table_n_rows(table) ? starts[row + 1] : table->cells->len) -
               starts[row]);
}

/* "" outside the table. Good until a cell is added to the book. */
static inline const char *fp_table_cell(const FpTable *table, int row, int column) {
  guint32 offset = 0;
  if (column >= 0 && column < fp_table_row_length(table, row)) {
    guint32 row_start = g_array_index(table->row_starts, guint32, row);
    offset = g_array_index(table->cells, guint32, row_start + column);
  }
  /* The first byte is the cell's kind. */
  return table->book->text->str + offset + 1;
}

/* For a string from fp_table_cell(). */
static inline FpCellKind fp_cell_kind(const char *cell) {
  return (FpCellKind)cell[-1];
}

/* Whether it is an error of a spreadsheet, such as #N/A, or a formula without a value. */
gboolean fp_cell_is_error(const char *cell);

/* A new string: "A", "B", … "AA". */
char *fp_column_letters(int column);

G_DEFINE_AUTOPTR_CLEANUP_FUNC(FpBook, fp_book_free)
