/* A column of a list: what its heading and its cells are, and what the mapping makes of it. */
#pragma once

#include "fp-parse.h"
#include "fp-roles.h"
#include "fp-words.h"

/* How a number stands for a time. */
typedef struct {
  FpTime length; /* of the unit of time; 0 if nothing says */
  gboolean per_piece;
  gboolean is_rate; /* the number is that of the pieces in one unit of time */
  double pieces;    /* the time is for so many; 0 if nothing says */
} FpTimeUnit;

/* Where a column's role comes from. */
typedef enum {
  FP_ORIGIN_PROPOSAL,
  FP_ORIGIN_PLANNER,
  FP_ORIGIN_SAVED_MAPPING,
} FpOrigin;

typedef struct FpColumn FpColumn;

struct FpColumn {
  int source; /* the table's column, or its row if jobs are columns */
  char *key;  /* names it in a mapping and in notes; see FpMappedColumn */

  /* What its heading says. */
  char *heading;
  char *title; /* the heading without its unit */
  FpTimeUnit unit;
  gboolean minutes_seconds; /* that is what "1:30" has, and not hours and minutes */

  /* What its cells are. */
  int n_filled, n_numbers, n_dates, n_measures;
  char decimal;
  FpDateOrder dates;
  gboolean day_numbers; /* its numbers are spreadsheet dates that have lost their format */
  gboolean whole_days;  /* its dates all stand at midnight and mean their days */

  /* What the mapping says, and what follows from that. */
  FpRole role;
  FpReadings readings;
  char *former_stage;          /* the name that its stage has had so far; or NULL */
  gboolean follows_stage;      /* it has the setups of the stage to its left */
  const FpColumn *unit_column; /* has each row's unit; or NULL */
  const FpColumn *base_column; /* has the pieces that each row's time is for; or NULL */

  /* Only a proposal looks at these. */
  FpOrigin origin;
  FpWord word;
  gboolean other_unit;  /* such as kg or € */
  FpTime speed_unit;    /* it has metres or the like in that time; or 0 */
  gboolean is_left_out; /* for good, with a note */
  gboolean is_misfit;   /* its cells are not what its heading says */
  gboolean is_guessed;  /* its word comes from its values, and not from its heading */
  const char *evidence; /* the rule that has decided whether it holds times */
};

/* Fills in all that a heading such as "Saw (min/pc)" says, for a @column that has none yet. */
void fp_column_set_heading(FpColumn *column, const char *heading);
void fp_column_clear(FpColumn *column);

/* Adds a reading, which overrules the heading. */
void fp_column_add_reading(FpColumn *column, FpReading reading);
void fp_column_add_readings(FpColumn *column, FpReadings readings);

/* The reading that says the unit of its times; FP_READ_AS_GUESSED if there is none. */
FpReading fp_column_unit_reading(const FpColumn *column);

/* Its heading, or else its letters. */
static inline const char *fp_column_name(const FpColumn *column) {
  return *column->heading ? column->heading : column->key;
}

static inline gboolean fp_column_reads(const FpColumn *column, FpReading reading) {
  return fp_readings_have(column->readings, reading);
}

static inline gboolean fp_column_is_numeric(const FpColumn *column) {
  return column->n_numbers > 0 && 2 * column->n_numbers >= column->n_filled;
}

static inline gboolean fp_column_has_dates(const FpColumn *column) {
  return 2 * column->n_dates > column->n_filled;
}
