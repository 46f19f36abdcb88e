/* What a cell is by its text alone, whatever its column is for. */
#pragma once

#include "fp-table.h"

typedef enum {
  FP_VALUE_EMPTY,  /* also a dash, or a word such as "n/a" */
  FP_VALUE_NUMBER, /* also a time such as "1:30" */
  FP_VALUE_DATE,
  FP_VALUE_TEXT
} FpValueKind;

FpValueKind fp_value_kind(const char *cell);

static inline gboolean fp_cell_is_blank(const char *cell) {
  return fp_value_kind(cell) == FP_VALUE_EMPTY;
}

/* Whether it is a number or a time, with either decimal mark. */
gboolean fp_cell_is_span(const char *cell);
/* Whether it is a number with no unit and no colon. */
gboolean fp_cell_is_bare_number(const char *cell);

static inline gboolean fp_cell_has_digits(const char *cell) {
  return strpbrk(cell, "0123456789") != NULL;
}

/* An empty cell does, too. */
static inline gboolean fp_cell_has_only(const char *cell, const char *characters) {
  return cell[strspn(cell, characters)] == '\0';
}

/* How many cells of a row have any text. */
int fp_row_n_filled(const FpTable *table, int row);

/* A new string that is the same for spellings which nobody would give to two machines. */
char *fp_spelling_key(const char *name);
