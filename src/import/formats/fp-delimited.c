/* Splits text into cells. Rows are numbered as a spreadsheet would show them. */
#include "fp-parse.h"
#include "fp-source.h"

#include <glib/gi18n-lib.h>

#define SAMPLE_ROWS 200
#define SAMPLE_SIZE (1 << 20)

typedef struct {
  const char *at, *end;
  char separator;
  FpTable *table;
  int row;
  GString *cell;
} Splitter;

static gboolean at_line_end(const Splitter *splitter) {
  return splitter->at == splitter->end || *splitter->at == '\n' || *splitter->at == '\r';
}

static gboolean at_separator(const Splitter *splitter) {
  return *splitter->at == splitter->separator ||
         (splitter->separator == ' ' && *splitter->at == '\t');
}

static void skip_spaces(Splitter *splitter) {
  while (!at_line_end(splitter) &&
         (*splitter->at == ' ' || (*splitter->at == '\t' && splitter->separator != '\t')))
    splitter->at++;
}

static void skip_line(Splitter *splitter) {
  while (!at_line_end(splitter))
    splitter->at++;
  /* Files that went through two text-mode writes end their lines in CR CR LF. */
  const char *after = splitter->at;
  while (after < splitter->end && after - splitter->at < 2 && *after == '\r')
    after++;
  splitter->at =
      after < splitter->end && *after == '\n' ? after + 1 : MIN(splitter->at + 1, splitter->end);
}

/* FALSE if the quote is never closed, or only by another cell's opening quote lines later. */
static gboolean read_quoted(Splitter *splitter) {
  gboolean several_lines = FALSE;
  for (splitter->at++; splitter->at < splitter->end; splitter->at++) {
    if (*splitter->at == '"' && (++splitter->at == splitter->end || *splitter->at != '"'))
      return !several_lines || at_line_end(splitter) || at_separator(splitter) ||
             *splitter->at == ' ';
    several_lines |= at_line_end(splitter);
    g_string_append_c(splitter->cell, *splitter->at);
  }
  return FALSE;
}

static gboolean read_cell(Splitter *splitter, int column, GError **error) {
  GString *cell = g_string_truncate(splitter->cell, 0);
  skip_spaces(splitter);
  /* ="004711" is how exports keep a spreadsheet from dropping zeros. */
  if (splitter->end - splitter->at > 2 && memcmp(splitter->at, "=\"", 2) == 0)
    splitter->at++;
  if (!at_line_end(splitter) && *splitter->at == '"' && !read_quoted(splitter)) {
    g_autofree char *letters = fp_column_letters(column);
    return fp_import_fail(error, FP_IMPORT_ERROR_FORMAT,
                          _("Row %d, column %s: a quote (\") opens here and is never closed."),
                          splitter->row + 1, letters);
  }
  for (; !at_line_end(splitter) && !at_separator(splitter); splitter->at++)
    g_string_append_c(cell, *splitter->at);
  /* The apostrophe that keeps a spreadsheet from running a name as a formula. */
  if (cell->len > 1 && cell->str[0] == '\'' && strchr("=+-@", cell->str[1]))
    g_string_erase(cell, 0, 1);
  return TRUE;
}

static gboolean is_value(const char *text) {
  double span;
  return *text && g_ascii_isdigit(text[strlen(text) - 1]) &&
         fp_parse_span(text, 1, FP_DECIMAL_ANY, &span);
}

static gboolean split_row(Splitter *splitter, GError **error) {
  for (int column = 0;; column++, splitter->at++) {
    if (!read_cell(splitter, column, error) ||
        !fp_table_set(splitter->table, splitter->row, column, FP_CELL_TEXT, splitter->cell->str,
                      (gssize)splitter->cell->len, error))
      return FALSE;
    if (at_line_end(splitter))
      return TRUE;
  }
}

/* The words before a row's first number are one label, as in "Gear housing 7 41" or "M 1: 7 41". */
static void take_label(Splitter *splitter, GString *label) {
  const char *start = splitter->at;
  gboolean numbers = FALSE;
  for (const char *word = start;
       !at_line_end(splitter) && *word != '#' && read_cell(splitter, 0, NULL);
       word = splitter->at) {
    numbers = is_value(splitter->cell->str) || g_str_equal(splitter->cell->str, "-");
    if (numbers) {
      splitter->at = word;
      break;
    }
    g_string_append_printf(label, "%s%s", label->len ? " " : "", splitter->cell->str);
    skip_spaces(splitter);
  }
  if (!numbers) {
    splitter->at = start;
    g_string_truncate(label, 0);
  } else if (g_str_has_suffix(label->str, ":")) {
    g_string_truncate(label, label->len - 1);
  }
}

static gboolean split_spaced_row(Splitter *splitter, GError **error) {
  g_autoptr(GString) label = g_string_new(NULL);
  int column = 0;
  skip_spaces(splitter);
  if (!at_line_end(splitter))
    take_label(splitter, label);
  if (label->len > 0 &&
      !fp_table_set(splitter->table, splitter->row, column++, FP_CELL_TEXT, label->str, -1, error))
    return FALSE;
  for (; !at_line_end(splitter) && *splitter->at != '#'; skip_spaces(splitter))
    if (!read_cell(splitter, column, error) ||
        !fp_table_set(splitter->table, splitter->row, column++, FP_CELL_TEXT, splitter->cell->str,
                      -1, error))
      return FALSE;
  return TRUE;
}

static gboolean at_comment(const Splitter *splitter) {
  const char *at = splitter->at;
  return splitter->end - at > 2 && at[0] == '#' &&
         (at[1] == '#' || (at[1] == ' ' && at[2] != splitter->separator));
}

static gboolean split(FpBook *book, const char *text, gsize size, char separator, int max_rows,
                      GError **error) {
  g_autoptr(GString) cell = g_string_new(NULL);
  Splitter splitter = {text, text + size, separator, fp_book_add_table(book, ""), 0, cell};
  for (; splitter.at < splitter.end && splitter.row < max_rows;
       splitter.row++, skip_line(&splitter)) {
    if (at_line_end(&splitter) || at_comment(&splitter))
      continue;
    if (!(separator == ' ' ? split_spaced_row : split_row)(&splitter, error))
      return FALSE;
  }
  return TRUE;
}

/* Cut at its space, it would free a value too. */
static gboolean is_date_with_time(const char *cell) {
  FpMoment moment;
  return strchr(cell, ' ') && (fp_parse_date(cell, FP_DATES_DAY_FIRST, &moment) ||
                               fp_parse_date(cell, FP_DATES_MONTH_FIRST, &moment));
}

/* The right separator frees the most values, and gives rows of one length. */
static int score_separator(const char *text, gsize size, char separator) {
  g_autoptr(FpBook) book = fp_book_new();
  split(book, text, MIN(size, SAMPLE_SIZE), separator, SAMPLE_ROWS, NULL);
  const FpTable *table = book->tables->pdata[0];
  int score = 0;
  for (int row = 0; row < fp_table_n_rows(table); row++) {
    int length = fp_table_row_length(table, row);
    score += length > 1 && length == fp_table_row_length(table, row + 1);
    for (int column = 0; column < length; column++) {
      const char *cell = fp_table_cell(table, row, column);
      score += 2 * (is_value(cell) || is_date_with_time(cell));
    }
  }
  return score;
}

static gboolean is_in_most_lines(const char *text, gsize size, char separator) {
  int with = 0, without = 0;
  gboolean found = FALSE, values = FALSE;
  for (gsize i = 0; i < MIN(size, SAMPLE_SIZE); i++) {
    found |= text[i] == separator;
    values |= g_ascii_isdigit(text[i]);
    if (text[i] == '\n' || text[i] == '\r' || i + 1 == size) {
      *(found ? &with : &without) += values;
      found = values = FALSE;
    }
  }
  return with >= without;
}

static char detect_separator(const char *text, gsize size) {
  char best = ',';
  int most = 0;
  for (const char *separator = "\t;|, "; *separator; separator++) {
    /* Names have spaces in them, so spaces must do clearly better, and beat only a stray tab. */
    if (size == 0 || !memchr(text, *separator, MIN(size, SAMPLE_SIZE)) ||
        (*separator == ' ' && most > 0 && best != ',' && is_in_most_lines(text, size, best)))
      continue;
    int score = score_separator(text, size, *separator);
    if (score > most + (*separator == ' ' ? most / 3 : 0)) {
      most = score;
      best = *separator;
    }
  }
  return best;
}

gboolean fp_delimited_read(FpBook *book, const char *text, gsize size, char separator,
                           GError **error) {
  gsize quote = size > 0 && text[0] == '"';
  if (size > quote + 4 && g_ascii_strncasecmp(text + quote, "sep=", 4) == 0 &&
      (g_ascii_ispunct(text[quote + 4]) || text[quote + 4] == '\t')) {
    Splitter hint = {.at = text, .end = text + size};
    separator = text[quote + 4];
    skip_line(&hint);
    size -= hint.at - text;
    text = hint.at;
  }
  book->separator = separator;
  if (!separator)
    book->separator = detect_separator(text, size);
  return split(book, text, size, book->separator, G_MAXINT, error);
}
