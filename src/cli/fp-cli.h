/* flowplan-cli; docs/command-line.md is its contract. */
#pragma once

#include "fp-export.h"
#include "fp-import.h"
#include "fp-solver.h"

#include <glib/gi18n.h>

/* The flags as given; NULL or FALSE where they were not. */
typedef struct {
  char *unit, *objective, *flow, *dispatch, *routing, *machines, *changeovers, *start, *timezone,
      *freeze, *order;
  char **shifts, **holidays, **downtimes, **overtimes, **pins, **added;
  char *sheet, *encoding, *layout, *header, *decimal, *dates, *times, **columns;
  gboolean unbroken, skip_bad_rows;
  char *method, *time_limit, *iterations, *seed, *threads, **parameters;
  char **outputs, *separator, *paper, *pages, *from, *to, *view, *colour;
  gboolean json, unfold;
  char **files;
} FpFlags;

/* The flags, checked and converted. Choices that were not given are -1. */
typedef struct {
  FpFlags flags;
  gboolean solving;
  int unit, objective, flow, dispatch;
  FpImportOptions *import;
  FpSolveOptions solve;
  FpExportOptions export;
} FpCommand;

/* Errors in G_OPTION_ERROR are wrong usage; all others are bad input or failed output. */
gboolean fp_command_parse(FpCommand *command, gboolean solving, char ***arguments, GError **error);
void fp_command_clear(FpCommand *command);
G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC(FpCommand, fp_command_clear)

/* The command's file with its plan options applied. Prints the importer's notes. */
FpPlan *fp_command_load(FpCommand *command, GError **error);

/* New texts for people to read. */
char *fp_report_result(const FpSchedule *schedule, const FpResult *result);
char *fp_report_methods(void);

/* Prints a note where the dispatch rule is not the one asked for, or overtaking could gain. */
void fp_report_dispatch(const FpCommand *command, const FpSchedule *schedule);

/* One line on standard error, as UTF-8 whatever the locale. */
void fp_cli_say(const char *format, ...) G_GNUC_PRINTF(1, 2);
