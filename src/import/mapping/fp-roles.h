/* The terms in which a mapping says what a table means. */
#pragma once

#include <glib.h>

typedef enum {
  FP_IMPORT_JOBS,
  FP_IMPORT_MACHINES,
  FP_IMPORT_CHANGEOVERS,
  FP_IMPORT_ROUTES, /* by part */
  FP_IMPORT_PROGRESS
} FpImportKind;

/* Whether its table has a layout. */
static inline gboolean fp_import_kind_is_list(FpImportKind kind) {
  return kind == FP_IMPORT_JOBS || kind == FP_IMPORT_ROUTES;
}

/* Whether the planner can choose the roles of its columns, and the plan keeps its mapping. */
static inline gboolean fp_import_kind_is_mapped(FpImportKind kind) {
  return fp_import_kind_is_list(kind) || kind == FP_IMPORT_PROGRESS;
}

typedef enum {
  FP_LAYOUT_AUTO,
  FP_LAYOUT_ROWS,
  FP_LAYOUT_COLUMNS,
  FP_LAYOUT_OPERATIONS
} FpLayout;

typedef enum {
  FP_CHOICE_AUTO,
  FP_CHOICE_YES,
  FP_CHOICE_NO
} FpChoice;

typedef enum {
  FP_ROLE_UNDECIDED = -1,
  FP_ROLE_IGNORE,
  FP_ROLE_NAME,
  FP_ROLE_STAGE, /* times; with one row an operation, the column of durations */
  FP_ROLE_QUANTITY,
  FP_ROLE_FAMILY, /* in a table of changeovers, the earlier one */
  FP_ROLE_RELEASE,
  FP_ROLE_DUE,
  FP_ROLE_PRIORITY,
  FP_ROLE_MACHINE,  /* one row an operation: names the stage */
  FP_ROLE_STEP,     /* one row an operation: its place in the route */
  FP_ROLE_POSITION, /* the job's place in the plan's order */
  FP_ROLE_PINNED,
  FP_ROLE_SETUP, /* of the row's operation, or of a stage beside it */
  FP_ROLE_WAIT,  /* after the row's operation, or after the last stage to its left */
  FP_ROLE_AFTER, /* the jobs that must be finished first */
  FP_ROLE_PART,
  FP_ROLE_ALTERNATIVE, /* one row an operation: another machine that takes the same time */
  FP_ROLE_PARENT,      /* the job that comes after this one */
  FP_ROLE_UNIT,        /* of the row's times */
  FP_ROLE_BASE,        /* the pieces that the row's time is for; fewer take their share of it */
  FP_ROLE_CYCLE,       /* the same, but fewer take a whole cycle */
  FP_ROLE_NEXT_FAMILY, /* in a table of changeovers */

  /* These are carried through to the exports as well. */
  FP_ROLE_EXTRA,
  FP_ROLE_ID,           /* one row an operation: what the ERP system calls it */
  FP_ROLE_GROUP,        /* the work centre, which stands in for a machine that is left empty */
  FP_ROLE_CLOSED,       /* a tick */
  FP_ROLE_HOLD,         /* a tick, or a status of which only "on hold" counts */
  FP_ROLE_ORDER_STATUS, /* beside the status of each operation */

  /* These also say what really happened. */
  FP_ROLE_COMPLETED,
  FP_ROLE_SCRAP,
  FP_ROLE_DAY, /* of a booking, whose start and end are then times of day */
  FP_ROLE_STATUS,
  FP_ROLE_STARTED,
  FP_ROLE_FINISHED,
  FP_ROLE_REMAINING,
  FP_ROLE_PIECES_LEFT,
  FP_ROLE_PERCENT, /* of the work that is complete */
  FP_N_ROLES,
} FpRole;

static inline gboolean fp_role_is_carried(FpRole role) {
  return role >= FP_ROLE_EXTRA;
}

static inline gboolean fp_role_is_progress(FpRole role) {
  return role >= FP_ROLE_COMPLETED;
}

static inline gboolean fp_role_affects_the_plan(FpRole role) {
  return role > FP_ROLE_IGNORE && role != FP_ROLE_EXTRA;
}

static inline gboolean fp_role_holds_past_times(FpRole role) {
  return role == FP_ROLE_STARTED || role == FP_ROLE_FINISHED || role == FP_ROLE_DAY;
}

static inline gboolean fp_role_is_due_or_release(FpRole role) {
  return role == FP_ROLE_DUE || role == FP_ROLE_RELEASE;
}

static inline gboolean fp_role_tells_holds(FpRole role) {
  return role == FP_ROLE_STATUS || role == FP_ROLE_ORDER_STATUS || role == FP_ROLE_HOLD;
}

/* Whether its times keep a machine busy. */
static inline gboolean fp_role_holds_work(FpRole role) {
  return role == FP_ROLE_STAGE || role == FP_ROLE_SETUP;
}

static inline gboolean fp_role_holds_times(FpRole role) {
  return fp_role_holds_work(role) || role == FP_ROLE_WAIT;
}

static inline gboolean fp_role_may_repeat(FpRole role) {
  return !fp_role_affects_the_plan(role) || fp_role_holds_times(role) ||
         role == FP_ROLE_ALTERNATIVE || role == FP_ROLE_UNIT || role == FP_ROLE_HOLD;
}

/* How the values of a column are read, in place of what its heading and cells suggest. A column has
 * at most one reading of each group. */
typedef enum {
  FP_READ_AS_GUESSED,

  FP_READ_SECONDS,
  FP_READ_MINUTES,
  FP_READ_HOURS,
  FP_READ_DAYS,
  FP_READ_PER_SECOND, /* so many pieces */
  FP_READ_PER_MINUTE,
  FP_READ_PER_HOUR,
  FP_READ_PER_DAY,
  FP_READ_WEEKS,
  FP_READ_DAY_AND_MONTH,
  FP_READ_TIME_OF_DAY,

  FP_READ_HOURS_MINUTES,
  FP_READ_MINUTES_SECONDS,

  FP_READ_PER_PIECE,
  FP_READ_PER_JOB,

  FP_READ_LEFT,       /* the time or the quantity is what is still to do */
  FP_READ_AS_PLANNED, /* it is a planned start or quantity, until the row says that it happened */
  FP_N_READINGS
} FpReading;

/* A set of them, with a bit for each. */
typedef guint FpReadings;

static inline gboolean fp_readings_have(FpReadings readings, FpReading reading) {
  return (readings & 1U << reading) != 0;
}

/* The one of the first group, or FP_READ_AS_GUESSED. */
FpReading fp_readings_unit(FpReadings readings);
/* @readings with @reading in place of any other of its group. FP_READ_AS_GUESSED clears them all.
 */
FpReadings fp_readings_with(FpReadings readings, FpReading reading);

/* What a status means. Of several in one cell, the later holds. */
typedef enum {
  FP_SAYS_UNKNOWN,
  FP_SAYS_NOTHING,
  FP_SAYS_OPEN, /* such as "released": not finished, but it may have begun */
  FP_SAYS_NOT_STARTED,
  FP_SAYS_RUNNING,
  FP_SAYS_PAUSED,
  FP_SAYS_HOLD,
  FP_SAYS_DONE,
  FP_SAYS_CANCELLED,
} FpStatusWord;

/* The names used in flags and files, in the order of each enumeration, then NULL. */
extern const char *const fp_import_kind_ids[];
extern const char *const fp_role_ids[];
extern const char *const fp_reading_ids[];
extern const char *const fp_status_word_ids[];

/* What the planner reads for them. */
const char *fp_role_label(FpRole role, FpImportKind kind);
const char *fp_reading_label(FpReading reading);
const char *fp_status_word_label(FpStatusWord word);
