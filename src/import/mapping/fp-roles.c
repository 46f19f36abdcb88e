#include "fp-roles.h"

#include <glib/gi18n-lib.h>

const char *const fp_import_kind_ids[] = {"jobs",   "machines", "changeovers",
                                          "routes", "progress", NULL};

const char *const fp_role_ids[] = {
    [FP_ROLE_IGNORE] = "ignore",
    [FP_ROLE_NAME] = "name",
    [FP_ROLE_STAGE] = "stage",
    [FP_ROLE_QUANTITY] = "quantity",
    [FP_ROLE_FAMILY] = "family",
    [FP_ROLE_RELEASE] = "release",
    [FP_ROLE_DUE] = "due",
    [FP_ROLE_PRIORITY] = "priority",
    [FP_ROLE_MACHINE] = "machine",
    [FP_ROLE_STEP] = "step",
    [FP_ROLE_POSITION] = "position",
    [FP_ROLE_PINNED] = "pinned",
    [FP_ROLE_SETUP] = "setup",
    [FP_ROLE_WAIT] = "wait",
    [FP_ROLE_AFTER] = "after",
    [FP_ROLE_PART] = "part",
    [FP_ROLE_ALTERNATIVE] = "alternative",
    [FP_ROLE_PARENT] = "parent",
    [FP_ROLE_UNIT] = "unit",
    [FP_ROLE_BASE] = "base",
    [FP_ROLE_CYCLE] = "cycle",
    [FP_ROLE_NEXT_FAMILY] = "next-family",
    [FP_ROLE_EXTRA] = "extra",
    [FP_ROLE_ID] = "id",
    [FP_ROLE_GROUP] = "group",
    [FP_ROLE_CLOSED] = "closed",
    [FP_ROLE_HOLD] = "hold",
    [FP_ROLE_ORDER_STATUS] = "order-status",
    [FP_ROLE_COMPLETED] = "completed",
    [FP_ROLE_SCRAP] = "scrap",
    [FP_ROLE_DAY] = "day",
    [FP_ROLE_STATUS] = "status",
    [FP_ROLE_STARTED] = "started",
    [FP_ROLE_FINISHED] = "finished",
    [FP_ROLE_REMAINING] = "remaining",
    [FP_ROLE_PIECES_LEFT] = "pieces-left",
    [FP_ROLE_PERCENT] = "percent",
    [FP_N_ROLES] = NULL,
};

static const char *const role_labels[FP_N_ROLES] = {
    [FP_ROLE_IGNORE] = N_("Left out"),
    [FP_ROLE_NAME] = N_("Job name"),
    [FP_ROLE_STAGE] = N_("Stage time"),
    [FP_ROLE_QUANTITY] = N_("Quantity"),
    [FP_ROLE_FAMILY] = N_("Family"),
    [FP_ROLE_RELEASE] = N_("Release"),
    [FP_ROLE_DUE] = N_("Due"),
    [FP_ROLE_PRIORITY] = N_("Priority"),
    [FP_ROLE_MACHINE] = N_("Stage or machine"),
    [FP_ROLE_STEP] = N_("Step number"),
    [FP_ROLE_POSITION] = N_("Position"),
    [FP_ROLE_PINNED] = N_("Pinned"),
    [FP_ROLE_SETUP] = N_("Setup"),
    [FP_ROLE_WAIT] = N_("Wait after"),
    [FP_ROLE_AFTER] = N_("Comes after jobs"),
    [FP_ROLE_PART] = N_("Part"),
    [FP_ROLE_ALTERNATIVE] = N_("Other machine"),
    [FP_ROLE_PARENT] = N_("Goes into job"),
    [FP_ROLE_UNIT] = N_("Unit of the row"),
    [FP_ROLE_BASE] = N_("Pieces a time is for"),
    [FP_ROLE_CYCLE] = N_("Pieces in a cycle"),
    [FP_ROLE_NEXT_FAMILY] = N_("Next family"),
    [FP_ROLE_EXTRA] = N_("Kept for exports"),
    [FP_ROLE_ID] = N_("Operation ID"),
    [FP_ROLE_GROUP] = N_("Work centre"),
    [FP_ROLE_CLOSED] = N_("Closed"),
    [FP_ROLE_HOLD] = N_("On hold"),
    [FP_ROLE_ORDER_STATUS] = N_("Status of the order"),
    [FP_ROLE_COMPLETED] = N_("Pieces completed"),
    [FP_ROLE_SCRAP] = N_("Scrap"),
    [FP_ROLE_DAY] = N_("Day of the booking"),
    [FP_ROLE_STATUS] = N_("Status"),
    [FP_ROLE_STARTED] = N_("Started"),
    [FP_ROLE_FINISHED] = N_("Finished"),
    [FP_ROLE_REMAINING] = N_("Time left"),
    [FP_ROLE_PIECES_LEFT] = N_("Pieces left"),
    [FP_ROLE_PERCENT] = N_("Percent complete"),
};

const char *fp_role_label(FpRole role, FpImportKind kind) {
  if (kind == FP_IMPORT_ROUTES && role == FP_ROLE_NAME)
    return _("Part");
  if (kind == FP_IMPORT_MACHINES && role == FP_ROLE_NAME)
    return _("Machine");
  if (kind == FP_IMPORT_MACHINES && role == FP_ROLE_QUANTITY)
    return _("Machines");
  return _(role_labels[role]);
}

/* Readings. */

const char *const fp_reading_ids[] = {
    [FP_READ_AS_GUESSED] = "auto",
    [FP_READ_SECONDS] = "s",
    [FP_READ_MINUTES] = "min",
    [FP_READ_HOURS] = "h",
    [FP_READ_DAYS] = "d",
    [FP_READ_PER_SECOND] = "per-s",
    [FP_READ_PER_MINUTE] = "per-min",
    [FP_READ_PER_HOUR] = "per-h",
    [FP_READ_PER_DAY] = "per-d",
    [FP_READ_WEEKS] = "week",
    [FP_READ_DAY_AND_MONTH] = "day.month",
    [FP_READ_TIME_OF_DAY] = "clock",
    [FP_READ_HOURS_MINUTES] = "h:min",
    [FP_READ_MINUTES_SECONDS] = "min:s",
    [FP_READ_PER_PIECE] = "per-piece",
    [FP_READ_PER_JOB] = "per-job",
    [FP_READ_LEFT] = "left",
    [FP_READ_AS_PLANNED] = "planned",
    [FP_N_READINGS] = NULL,
};

static const char *const reading_labels[FP_N_READINGS] = {
    [FP_READ_AS_GUESSED] = N_("Automatic"),
    [FP_READ_SECONDS] = N_("Seconds"),
    [FP_READ_MINUTES] = N_("Minutes"),
    [FP_READ_HOURS] = N_("Hours"),
    [FP_READ_DAYS] = N_("Days"),
    [FP_READ_PER_SECOND] = N_("Pieces per second"),
    [FP_READ_PER_MINUTE] = N_("Pieces per minute"),
    [FP_READ_PER_HOUR] = N_("Pieces per hour"),
    [FP_READ_PER_DAY] = N_("Pieces per day"),
    [FP_READ_WEEKS] = N_("Weeks of the year"),
    [FP_READ_DAY_AND_MONTH] = N_("A day and a month"),
    [FP_READ_TIME_OF_DAY] = N_("Times of day on the plan’s first day"),
    [FP_READ_HOURS_MINUTES] = N_("Hours and minutes"),
    [FP_READ_MINUTES_SECONDS] = N_("Minutes and seconds"),
    [FP_READ_PER_PIECE] = N_("For one piece"),
    [FP_READ_PER_JOB] = N_("For the whole job"),
    [FP_READ_LEFT] = N_("What is still to do"),
    [FP_READ_AS_PLANNED] = N_("Planned until it happens"),
};

const char *fp_reading_label(FpReading reading) {
  return _(reading_labels[reading]);
}

static FpReadings group_of(FpReading reading) {
  static const FpReading firsts[] = {FP_READ_SECONDS, FP_READ_HOURS_MINUTES, FP_READ_PER_PIECE,
                                     FP_READ_LEFT,    FP_READ_AS_PLANNED,    FP_N_READINGS};
  int group = 0;
  while (firsts[group + 1] <= reading)
    group++;
  return (1U << firsts[group + 1]) - (1U << firsts[group]);
}

FpReading fp_readings_unit(FpReadings readings) {
  FpReadings unit = readings & group_of(FP_READ_SECONDS);
  return unit ? (FpReading)g_bit_nth_lsf(unit, -1) : FP_READ_AS_GUESSED;
}

FpReadings fp_readings_with(FpReadings readings, FpReading reading) {
  return reading == FP_READ_AS_GUESSED ? 0 : (readings & ~group_of(reading)) | 1U << reading;
}

/* Statuses. */

const char *const fp_status_word_ids[] = {"unknown", "nothing", "open", "not-started", "running",
                                          "paused",  "hold",    "done", "cancelled",   NULL};

const char *fp_status_word_label(FpStatusWord word) {
  static const char *const labels[] = {
      [FP_SAYS_UNKNOWN] = NC_("status", "Open"),
      [FP_SAYS_NOTHING] = NC_("status", "Open"),
      [FP_SAYS_OPEN] = NC_("status", "Open"),
      [FP_SAYS_NOT_STARTED] = NC_("status", "Not started"),
      [FP_SAYS_RUNNING] = NC_("status", "Running"),
      [FP_SAYS_PAUSED] = NC_("status", "Paused"),
      [FP_SAYS_HOLD] = NC_("status", "On hold"),
      [FP_SAYS_DONE] = NC_("status", "Done"),
      [FP_SAYS_CANCELLED] = NC_("status", "Cancelled"),
  };
  return g_dpgettext2(GETTEXT_PACKAGE, "status", labels[word]);
}
