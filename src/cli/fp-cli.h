/* flowplan-cli; docs/command-line.md is its contract. */
#pragma once

#include "fp-export.h"
#include "fp-front.h"
#include "fp-import.h"
#include "fp-solver.h"

#include <glib/gi18n.h>

/* Before a flag that is about the table of bookings. */
#define FP_PROGRESS_PREFIX "progress-"

/* The flags as given; NULL or FALSE where they were not. */
typedef struct {
  char *unit, *objective, *flow, *dispatch, *routing, *machines, *changeovers, *start, *timezone,
      *freeze, *now, *update, *progress, *carry_over, *order, *job, *goals;
  char **shifts, **holidays, **downtimes, **overtimes, **pins, **added;
  char *sheet, *encoding, *layout, *header, *decimal, *dates, *times, **columns;
  char *hidden, *totals, *closed, *repeats, *priority, *day_length, *routing_sheet,
      **routing_columns;
  char *header_row, **statuses, *progress_sheet, **progress_columns, *mapping;
  char *missing, *splits, *rescale, *renamed;
  gboolean unbroken, skip_bad_rows, strict, all_notes;
  char *method, *time_limit, *iterations, *seed, *threads, **parameters;
  char **outputs, **list_columns, *separator, *paper, *pages, *from, *to, *view, *colour;
  gboolean steady, sent, json, unfold;
  char **files;
} FpFlags;

typedef enum {
  FP_VERB_SOLVE,
  FP_VERB_EVALUATE,
  FP_VERB_PROMISE,
  FP_VERB_OVERTIME,
  FP_VERB_TRADEOFF
} FpVerb;

/* The commands that take a file, in the order of FpVerb, then NULL. */
extern const char *const fp_verb_ids[];

/* The flags, checked and converted. Choices that were not given are -1. */
typedef struct {
  FpFlags flags;
  FpVerb verb;
  int unit, objective, flow, dispatch;
  FpImportOptions *import;
  FpMapping *said_of_progress;
  FpSolveOptions solve;
  FpGoals goals; /* none unless given */
  FpExportOptions export;

  /* Known once the plan is loaded. */
  FpMessages *messages; /* the notes on all files, until they are printed */
  GPtrArray *doubts;    /* a JSON object for each question that is open */
  char *reading;        /* the JSON object that has them all */
  gboolean reads_a_plan_file;
  gboolean lends_a_baseline; /* for --steady, the plan as loaded stands in for one */
  GArray *differences;       /* after --update */
  FpSchedule *before_update; /* the same, if the plan could be timed */
  GPtrArray *output_stamps;  /* by output: as from fp_file_stamp(), before anything was read */
  guint first_added_id;
} FpCommand;

/* Errors in G_OPTION_ERROR are wrong usage; all others are bad input or failed output. */
gboolean fp_command_parse(FpCommand *command, FpVerb verb, char ***arguments, GError **error);
void fp_command_clear(FpCommand *command);
G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC(FpCommand, fp_command_clear)

/* A new array of the command's own strings: the files that its flags name to be read. */
GPtrArray *fp_command_list_further_inputs(const FpCommand *command);

/* The command's file with its plan options applied. Prints the importer's notes. */
FpPlan *fp_command_load(FpCommand *command, GError **error);

/* fp-cli-notes.c. Takes over what the import of the file at @path has to say. */
void fp_cli_gather_notes(const FpCommand *command, FpImport *import, const char *path);
/* Prints the questions of an import that has failed, each with the flags for all its answers. */
void fp_cli_say_questions(const FpCommand *command, const FpImport *import);
/* Once all files are read: prints the notes, and gives @command its reading. */
void fp_cli_finish_notes(FpCommand *command);

/* fp-cli-files.c: gives the command's import the text of the file that --mapping names. */
gboolean fp_cli_read_mapping(FpCommand *command, GError **error);
/* New options for the list that the flags about a layout are meant for. */
FpImportOptions *fp_cli_list_options(const FpCommand *command);

/* Each replaces @plan by what a file makes of it, and gathers the notes. */
gboolean fp_cli_take_import(FpPlan **plan, FpImport *import, const char *path,
                            const FpCommand *command, GError **error);
/* @path may be NULL for no file. */
gboolean fp_cli_import_further(FpPlan **plan, const char *path, FpImportKind kind,
                               const FpCommand *command, GError **error);
/* What the main file's own rows say has happened, once the plan has its machines and shifts. */
gboolean fp_cli_record_listed_progress(FpPlan *plan, FpImport *import, const FpCommand *command,
                                       GError **error);
/* --update, --add, --progress and --now. */
gboolean fp_cli_catch_up(FpPlan **plan, FpCommand *command, FpMoment now, FpMoment frozen_until,
                         GError **error);

/* fp-cli-questions.c and -tradeoff.c: new texts, for people or with --json for programs. */
char *fp_answer_promise(const FpCommand *command, const FpPlan *plan, GError **error);
char *fp_answer_overtime(const FpCommand *command, const FpPlan *plan, GError **error);
char *fp_answer_tradeoff(const FpCommand *command, const FpPlan *plan, GError **error);

/* A new cancellable that Ctrl-C cancels until the next call. It then no longer ends the program. */
GCancellable *fp_cli_until_interrupted(void);

/* New texts for people to read. */
char *fp_report_result(const FpSchedule *schedule, const FpResult *result,
                       const FpExportOptions *options);
char *fp_report_methods(void);

/* Prints a note where the dispatch rule is not the one asked for, overtaking could gain, or a job
 * that must not wait is left standing over a break. */
void fp_report_remarks(const FpCommand *command, const FpSchedule *schedule);

/* fp-cli-output.c. The first is for before the plan is read, to notice if a colleague saves it in
 * the meantime. The second is for before the search, whose result a bad output would waste. */
void fp_cli_stamp_outputs(FpCommand *command);
gboolean fp_cli_check_outputs(const FpCommand *command, const FpPlan *plan, GError **error);
gboolean fp_cli_write_outputs(const FpCommand *command, const FpResult *result, GError **error);
/* They point to @title and into @result. */
FpExportOptions fp_cli_export_options(const FpCommand *command, const FpResult *result,
                                      const char *title);

/* fp-cli-console.c. This comes before anything is opened. */
void fp_cli_prepare_console(void);
/* One line on standard error, as UTF-8 whatever the locale. */
void fp_cli_say(const char *format, ...) G_GNUC_PRINTF(1, 2);
/* Whether standard error is a terminal. */
gboolean fp_cli_is_watched(void);
/* Prints the program's result, and frees @text. */
gboolean fp_cli_print(char *text, GError **error);
