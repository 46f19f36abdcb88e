/* Reads the command's files and applies its plan options, in the sequence that replanning needs:
 * the routes, machines and calendar, the order, the freeze, and only then today's jobs and their
 * progress. */
#include "fp-cli.h"

#include "fp-baseline.h"
#include "fp-carry-over.h"
#include "fp-edit.h"
#include "fp-freeze.h"
#include "fp-hours.h"
#include "fp-mapping-file.h"
#include "fp-moves.h"
#include "fp-past.h"
#include "fp-typing.h"

/* A flag's value that cannot be read is wrong usage; one that clashes with the plan is not. */
static gboolean blame_flag(const char *name, GError **error) {
  if (g_error_matches(*error, FP_PLAN_ERROR, FP_PLAN_ERROR_INVALID)) {
    (*error)->domain = G_OPTION_ERROR;
    (*error)->code = G_OPTION_ERROR_BAD_VALUE;
  }
  g_prefix_error(error, "--%s: ", name);
  return FALSE;
}

/* A time of day is on the plan's day. A script's "10.05" stays a number. */
static gboolean parse_moment(const FpPlan *plan, const char *text, FpMoment *moment,
                             GError **error) {
  return fp_plan_parse_moment(plan, text, strchr(text, ':') ? fp_plan_today(plan) : (FpMoment){0},
                              moment, error);
}

static gboolean apply_settings(FpCommand *command, FpPlan *plan, GError **error) {
  const FpFlags *given = &command->flags;
  if (command->unit >= 0)
    plan->unit = command->unit;
  if (command->objective >= 0)
    plan->objective = command->objective;
  if (command->flow >= 0)
    plan->flow = command->flow;
  if (command->dispatch >= 0)
    fp_plan_set_dispatch(plan, command->dispatch, TRUE);

  if (given->start && !fp_calendar_set_start(&plan->calendar, given->start, error))
    return blame_flag("start", error);
  if (given->timezone && !fp_calendar_set_zone(&plan->calendar, given->timezone, error))
    return blame_flag("timezone", error);
  plan->unbroken |= given->unbroken;
  for (char **holiday = given->holidays; holiday && *holiday; holiday++)
    if (!fp_calendar_add_holiday(&plan->calendar, *holiday, error))
      return blame_flag("holiday", error);

  if (given->from && !fp_parse_moment(given->from, plan->unit, &command->export.from, error))
    return blame_flag("from", error);
  if (given->to && !fp_parse_moment(given->to, plan->unit, &command->export.to, error))
    return blame_flag("to", error);
  return TRUE;
}

/* The weeks that the flags give replace those that the plan had. "Mill:" alone leaves it none. */
static gboolean set_shifts(FpPlan *plan, char **texts, GError **error) {
  g_autoptr(GArray) none = fp_week_new();
  const char *shifts;
  for (char **text = texts; text && *text; text++) {
    g_autofree char *name = fp_shifts_split_name(*text, &shifts);
    FpPlace place = FP_NO_PLACE;
    if (name && !fp_plan_require_place(plan, name, &place, error))
      return FALSE;
    fp_plan_set_week(plan, place, none);
  }

  for (char **text = texts; text && *text; text++)
    if (!g_str_has_suffix(*text, ":") && !fp_plan_add_shifts(plan, *text, error))
      return blame_flag("shift", error);
  return TRUE;
}

/* The importer needs the length of a working day before there are stages to give their own shifts.
 */
static void set_common_shifts(FpPlan *plan, char **texts) {
  const char *shifts;
  for (char **text = texts; text && *text; text++) {
    g_autofree char *name = fp_shifts_split_name(*text, &shifts);
    if (!name)
      fp_plan_add_shifts(plan, *text, NULL);
  }
}

/* The name may have commas of its own, so the times are taken from the end. */
static gboolean add_period(FpPlan *plan, FpPeriodKind kind, const char *text, GError **error) {
  const char *flag = fp_period_kind_ids[kind];
  g_autofree char *name = g_strdup(text);
  FpMoment ends[2];
  for (int i = 1; i >= 0; i--) {
    char *comma = strrchr(name, ',');
    if (!comma) {
      g_set_error(error, G_OPTION_ERROR, G_OPTION_ERROR_BAD_VALUE, _("--%s takes %s, not “%s”."),
                  flag, "MACHINE,FROM,TO", text);
      return FALSE;
    }
    *comma = '\0';
    if (!parse_moment(plan, g_strstrip(comma + 1), &ends[i], error))
      return blame_flag(flag, error);
  }
  return fp_plan_add_period(plan, kind, g_strstrip(name), ends[0], ends[1], error);
}

static gboolean add_periods(FpPlan *plan, const FpFlags *given, GError **error) {
  char **periods[] = {[FP_DOWNTIME] = given->downtimes, [FP_OVERTIME] = given->overtimes};
  for (int kind = 0; kind < FP_N_PERIOD_KINDS; kind++)
    for (char **text = periods[kind]; text && *text; text++)
      if (!add_period(plan, kind, *text, error))
        return FALSE;
  return TRUE;
}

static gboolean no_such_job(const char *name, GError **error) {
  return fp_plan_fail(error, FP_PLAN_ERROR_INVALID, _("There is no job “%s”."), name);
}

/* Names with commas go in quotes, as in a CSV file. */
static gboolean read_order(const FpPlan *plan, const char *text, int *order, GError **error) {
  g_autoptr(FpBook) book = fp_import_split(text, ',', error);
  if (!book)
    return FALSE;

  const FpTable *names = book->tables->pdata[0];
  int n = fp_plan_n_jobs(plan), count = 0;
  g_autofree gboolean *listed = g_new0(gboolean, n);
  for (int row = 0; row < fp_table_n_rows(names); row++)
    for (int column = 0; column < fp_table_row_length(names, row); column++) {
      const char *name = fp_table_cell(names, row, column);
      int job = fp_plan_find_job(plan, name);
      if (job < 0)
        return no_such_job(name, error);
      if (listed[job])
        return fp_plan_fail(error, FP_PLAN_ERROR_INVALID, _("The sequence names “%s” twice."),
                            name);
      listed[job] = TRUE;
      order[count++] = job;
    }

  for (int job = 0; job < n; job++)
    if (!listed[job])
      return fp_plan_fail(error, FP_PLAN_ERROR_INVALID, _("The sequence leaves out “%s”."),
                          fp_plan_job(plan, job)->name);
  return TRUE;
}

static gboolean set_order(FpPlan **plan, const char *text, GError **error) {
  g_autofree int *order = g_new0(int, MAX(fp_plan_n_jobs(*plan), 1));
  if (!read_order(*plan, text, order, error))
    return FALSE;

  g_autoptr(FpSchedule) before = fp_schedule_new(*plan, error);
  FpPlan *moved = before ? fp_move_all_jobs(before, order, error) : NULL;
  if (!moved)
    return FALSE;
  fp_plan_unref(*plan);
  *plan = moved;
  return TRUE;
}

static gboolean read_moment(const char *flag, const char *text, const FpPlan *plan,
                            FpMoment *moment, GError **error) {
  *moment = (FpMoment){FP_MOMENT_NONE, 0};
  if (text && !parse_moment(plan, text, moment, error))
    return blame_flag(flag, error);
  return TRUE;
}

static gboolean freeze(FpPlan *plan, const char *text, FpMoment *moment, GError **error) {
  *moment = (FpMoment){FP_MOMENT_NONE, 0};
  if (g_strcmp0(text, "none") == 0) {
    fp_plan_unfreeze(plan);
    return TRUE;
  }
  if (!read_moment("freeze", text, plan, moment, error))
    return FALSE;
  if (text && !fp_plan_freeze(plan, *moment, error))
    return blame_flag("freeze", error);
  return TRUE;
}

static gboolean carry_over(FpPlan *plan, const char *text, GError **error) {
  FpMoment start;
  if (!read_moment("carry-over", text, plan, &start, error))
    return FALSE;
  if (text && !fp_plan_carry_over(plan, start, error))
    return blame_flag("carry-over", error);
  return TRUE;
}

static gboolean pin_jobs(FpPlan *plan, char **names, GError **error) {
  for (char **name = names; name && *name; name++) {
    int job = fp_plan_find_job(plan, *name);
    if (job < 0)
      return no_such_job(*name, error);
    fp_plan_edit_job(plan, job)->pinned = TRUE;
  }
  return TRUE;
}

/* What the freeze takes to be done belongs in the update's balance too. */
static void remember_open_work(FpCommand *command, const FpPlan *plan) {
  g_autoptr(FpPlan) copy = fp_plan_copy(plan);
  command->before_update = command->flags.update ? fp_schedule_new(copy, NULL) : NULL;
  command->export.before_update = command->before_update;
}

static gboolean replan(FpCommand *command, FpPlan **plan, GError **error) {
  const FpFlags *given = &command->flags;
  FpMoment now, frozen_until;
  /* An order may name added jobs, unless it is the order whose past is to be frozen. */
  gboolean order_first = given->freeze != NULL;
  if (given->order && order_first && !set_order(plan, given->order, error))
    return FALSE;
  remember_open_work(command, *plan);
  if (!freeze(*plan, given->freeze, &frozen_until, error) ||
      !read_moment("now", given->now, *plan, &now, error) ||
      !fp_cli_catch_up(plan, command, now, frozen_until, error))
    return FALSE;
  if (given->order && !order_first && !set_order(plan, given->order, error))
    return FALSE;
  return pin_jobs(*plan, given->pins, error) && carry_over(*plan, given->carry_over, error);
}

/* The first call at which the plan can be timed takes it. */
static void remember_as_loaded(FpCommand *command, FpPlan *plan) {
  if (!command->flags.steady || plan->baseline.jobs)
    return;
  g_autoptr(FpPlan) copy = fp_plan_copy(plan);
  g_autoptr(FpSchedule) schedule = fp_schedule_new(copy, NULL);
  if (!schedule)
    return;
  fp_baseline_take(&plan->baseline, schedule);
  command->lends_a_baseline = TRUE;
}

static void note_unplaced_due_dates(const FpCommand *command, const FpPlan *plan) {
  /* With that objective, a due date without a start is an error. */
  if (plan->calendar.start.kind || plan->objective == FP_OBJECTIVE_TARDINESS)
    return;
  for (int job = 0; job < fp_plan_n_jobs(plan); job++)
    if (fp_moment_is_date(fp_plan_job(plan, job)->due)) {
      fp_warn(command->messages, _("Without --start, no job counts as late for its due date."));
      return;
    }
}

static void keep_mapping_of_routes(FpPlan *plan, const FpPlan *routes) {
  g_autoptr(GPtrArray) mappings = fp_mappings_new();
  if (!fp_mappings_parse(mappings, routes->lists.mappings, NULL) || mappings->len == 0)
    return;
  g_autofree char *before = plan->lists.mappings;
  plan->lists.mappings = fp_mappings_add(before, mappings->pdata[0]);
}

/* Orders need their routes first. A whole plan takes the place of those, and then gets them again.
 */
static FpImport *import_jobs(FpPlan **plan, FpCommand *command, GError **error) {
  const FpFlags *given = &command->flags;
  if (!fp_cli_read_mapping(command, error) ||
      !fp_cli_import_further(plan, given->routing, FP_IMPORT_ROUTES, command, error))
    return NULL;

  g_autoptr(FpPlan) routes = fp_plan_ref(*plan);
  g_autoptr(FpImportOptions) options = fp_cli_list_options(command);
  options->defers_progress = TRUE;
  g_autoptr(FpImport) import = fp_import_file(given->files[0], options, routes);
  if (!fp_cli_take_import(plan, import, given->files[0], command, error))
    return NULL;
  command->reads_a_plan_file = import->whole_plan && !import->book;
  if (import->whole_plan) {
    remember_as_loaded(command, *plan);
    fp_import_adopt_routes(*plan, routes);
    keep_mapping_of_routes(*plan, routes);
  }
  return g_steal_pointer(&import);
}

/* "Now" is the time of the list, unless it is that of something that comes on top of it. */
static gboolean record_listed_progress(FpPlan *plan, const FpCommand *command, FpImport *import,
                                       GError **error) {
  const FpFlags *given = &command->flags;
  if (import->whole_plan)
    return TRUE;

  const char *now = given->update || given->progress || given->freeze ? NULL : given->now;
  return read_moment("now", now, plan, &import->options->now, error) &&
         fp_cli_record_listed_progress(plan, import, command, error);
}

FpPlan *fp_command_load(FpCommand *command, GError **error) {
  const FpFlags *given = &command->flags;
  g_autoptr(FpPlan) plan = fp_plan_new();
  set_common_shifts(plan, given->shifts);
  /* The importer needs the unit and the start; a plan file brings its own, so they are set again.
   */
  if (!apply_settings(command, plan, error))
    return NULL;
  g_autoptr(FpImport) import = import_jobs(&plan, command, error);
  if (!import || !apply_settings(command, plan, error) ||
      !fp_cli_import_further(&plan, given->machines, FP_IMPORT_MACHINES, command, error) ||
      !fp_cli_import_further(&plan, given->changeovers, FP_IMPORT_CHANGEOVERS, command, error))
    return NULL;
  if (!set_shifts(plan, given->shifts, error) ||
      !record_listed_progress(plan, command, import, error))
    return NULL;

  remember_as_loaded(command, plan);
  if (!add_periods(plan, given, error) || !replan(command, &plan, error))
    return NULL;
  note_unplaced_due_dates(command, plan);
  fp_cli_finish_notes(command);
  return g_steal_pointer(&plan);
}
