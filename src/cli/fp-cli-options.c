/* Declares the flags, and checks what can be checked without the plan. */
#include "fp-cli.h"

#include <math.h>

typedef enum {
  GROUP_PLAN,
  GROUP_IMPORT,
  GROUP_SEARCH,
  GROUP_SOLVE,
  GROUP_TRADEOFF,
  GROUP_EVALUATE,
  GROUP_PROMISE,
  GROUP_PRINTING,
  GROUP_OUTPUT,
  N_GROUPS
} Group;

const char *const fp_verb_ids[] = {"solve", "evaluate", "promise", "overtime", "tradeoff", NULL};

/* Texts are taken as file names because GLib would refuse UTF-8 in the C locale. */
#define ONE(field) G_OPTION_ARG_FILENAME, G_STRUCT_OFFSET(FpFlags, field)
#define MANY(field) G_OPTION_ARG_FILENAME_ARRAY, G_STRUCT_OFFSET(FpFlags, field)
#define SWITCH(field) G_OPTION_ARG_NONE, G_STRUCT_OFFSET(FpFlags, field)

static const struct {
  Group group;
  GOptionArg kind;
  glong offset;
  const char *name, *value, *help;
} flags[] = {
    {GROUP_PLAN, ONE(unit), "unit", "s|min|h", N_("The unit of bare numbers, in and out")},
    {GROUP_PLAN, ONE(objective), "objective", "makespan|flowtime|tardiness",
     N_("What to make least")},
    {GROUP_PLAN, ONE(flow), "flow", "buffered|blocking|no-wait", N_("Where jobs may wait")},
    {GROUP_PLAN, SWITCH(unbroken), "unbroken", NULL,
     N_("With no-wait, finish each job before the next break")},
    {GROUP_PLAN, ONE(dispatch), "dispatch", "arrival|order|waiting|most-work|free",
     N_("Which job a machine takes next; free lets jobs overtake")},
    {GROUP_PLAN, ONE(routing), "routing", "FILE", N_("The routes by part, for a list of orders")},
    {GROUP_PLAN, ONE(machines), "machines", "FILE",
     N_("A table with Stage and Machines, or Machine and Stage")},
    {GROUP_PLAN, ONE(changeovers), "changeovers", "FILE",
     N_("A table with Stage, From, To and Time")},
    {GROUP_PLAN, ONE(start), "start", "\"2026-03-27 06:00\"", N_("When the plan starts")},
    {GROUP_PLAN, ONE(timezone), "timezone", "Europe/Berlin", N_("Time zone")},
    {GROUP_PLAN, MANY(shifts), "shift", "\"Mon-Fri 06:00-14:00\"",
     N_("Working hours, also for one stage or machine as “Mill: Mon-Fri 06:00-22:00”; may be repeated")},
    {GROUP_PLAN, MANY(holidays), "holiday", "2026-04-03",
     N_("A day without shifts, or a range as 2026-12-24..2027-01-01; may be repeated")},
    {GROUP_PLAN, MANY(downtimes), "downtime", "MACHINE,FROM,TO",
     N_("When a stage, a machine or with * every machine is down; may be repeated")},
    {GROUP_PLAN, MANY(overtimes), "overtime", "MACHINE,FROM,TO",
     N_("When it works outside its shifts; may be repeated")},
    {GROUP_PLAN, MANY(pins), "pin", "JOB",
     N_("Keep a job at its place in the sequence; may be repeated")},
    {GROUP_PLAN, ONE(freeze), "freeze", "TIME|none",
     N_("Take all to have gone as planned until then")},
    {GROUP_PLAN, ONE(update), "update", "FILE",
     N_("Today’s job list: adds, changes and removes jobs, and keeps all else")},
    {GROUP_PLAN, ONE(missing), "missing", "remove|keep",
     N_("What an update does with open work that the list lacks")},
    {GROUP_PLAN, ONE(splits), "splits", "carry|afresh",
     N_("Whether the parts of a split or renamed order get its progress")},
    {GROUP_PLAN, ONE(renamed), "renamed", "yes|no",
     N_("Whether a stage with a new heading is the one whose heading is gone")},
    {GROUP_PLAN, ONE(rescale), "rescale", "yes|no",
     N_("Whether times for a whole job follow a changed quantity")},
    {GROUP_PLAN, ONE(progress), "progress", "FILE",
     N_("Bookings, with Job, Step, Machine, Started, Finished, Completed, Scrap, Remaining and Status")},
    {GROUP_PLAN, ONE(now), "now", "TIME",
     N_("What is not reported has not started, and starts no earlier")},
    {GROUP_PLAN, ONE(carry_over), "carry-over", "TIME",
     N_("Start anew from then, without the finished jobs")},
    {GROUP_PLAN, MANY(added), "add", "FILE", N_("Add the jobs of another file; may be repeated")},
    {GROUP_IMPORT, ONE(mapping), "mapping", "FILE",
     N_("Read by a mapping that -o FILE.mapping has saved")},
    {GROUP_IMPORT, ONE(sheet), "sheet", "NAME|NUMBER", N_("The sheet with the jobs")},
    {GROUP_IMPORT, ONE(encoding), "encoding", "NAME", N_("The encoding of a text file")},
    {GROUP_IMPORT, ONE(layout), "layout", "rows|columns|operations",
     N_("Whether jobs are rows, columns, or a row an operation")},
    {GROUP_IMPORT, ONE(header), "header", "yes|no", N_("Whether the table has a header")},
    {GROUP_IMPORT, ONE(header_row), "header-row", "NUMBER", N_("The row of the header")},
    {GROUP_IMPORT, MANY(columns), "column", "HEADING=ROLE",
     N_("The role of a column, or the unit of its values; may be repeated")},
    {GROUP_IMPORT, MANY(statuses), "status", "TEXT=open|running|hold|done|cancelled",
     N_("What a status means; may be repeated")},
    {GROUP_IMPORT, ONE(routing_sheet), "routing-sheet", "NAME|NUMBER",
     N_("The sheet with the routes, of the same file unless --routing names another")},
    {GROUP_IMPORT, MANY(routing_columns), "routing-column", "HEADING=ROLE",
     N_("The same as --column, for the routes")},
    {GROUP_IMPORT, ONE(progress_sheet), "progress-sheet", "NAME|NUMBER",
     N_("The sheet with the bookings")},
    {GROUP_IMPORT, MANY(progress_columns), "progress-column", "HEADING=ROLE",
     N_("The same as --column, for the bookings")},
    {GROUP_IMPORT, ONE(hidden), "hidden", "skip|read",
     N_("What to do with hidden and filtered rows and columns")},
    {GROUP_IMPORT, ONE(totals), "totals", "skip|read",
     N_("What to do with rows that look like totals")},
    {GROUP_IMPORT, ONE(closed), "closed", "skip|read",
     N_("What to do with closed and cancelled orders")},
    {GROUP_IMPORT, ONE(repeats), "repeats", "once|add",
     N_("How rows count that repeat an operation")},
    {GROUP_IMPORT, ONE(priority), "priority", "high-first|low-first",
     N_("Which end of the priorities is urgent")},
    {GROUP_IMPORT, ONE(day_length), "day-length", "HOURS",
     N_("The work in a day, instead of that of the shifts")},
    {GROUP_IMPORT, ONE(decimal), "decimal", "point|comma", N_("Decimal mark")},
    {GROUP_IMPORT, ONE(dates), "dates", "day-first|month-first", N_("How to read 03/04/2026")},
    {GROUP_IMPORT, ONE(times), "times", "per-piece|per-job",
     N_("Whether to multiply times by the quantity")},
    {GROUP_IMPORT, SWITCH(skip_bad_rows), "skip-bad-rows", NULL,
     N_("Leave out jobs with bad cells")},
    {GROUP_IMPORT, SWITCH(strict), "strict", NULL,
     N_("Refuse a reading that is not sure, and an update that looks incomplete or has a bad row")},
    {GROUP_IMPORT, SWITCH(all_notes), "all-notes", NULL,
     N_("List every note, and not one line for each kind")},
    {GROUP_SEARCH, ONE(method), "method", "ID", N_("Method")},
    {GROUP_SEARCH, ONE(time_limit), "time-limit", "SECONDS", N_("Time limit")},
    {GROUP_SEARCH, ONE(iterations), "iterations", "N",
     N_("Stop after this many iterations, with a repeatable result")},
    {GROUP_SEARCH, ONE(seed), "seed", "N", N_("Seed")},
    {GROUP_SEARCH, ONE(threads), "threads", "N", N_("Threads to use instead of all cores")},
    {GROUP_SEARCH, MANY(parameters), "param", "NAME=VALUE",
     N_("A parameter of the method; may be repeated")},
    {GROUP_SOLVE, SWITCH(steady), "steady", NULL,
     N_("Stay near the plan that was sent to the floor, or else as it was loaded")},
    {GROUP_TRADEOFF, ONE(goals), "goals", "GOAL,GOAL[,GOAL]",
     N_("Two or three of makespan, flowtime, tardiness and changeover")},
    {GROUP_PROMISE, ONE(job), "job", "JOB",
     N_("The job to ask about, instead of the one that is added")},
    {GROUP_EVALUATE, ONE(order), "order", "NAME,NAME,...",
     N_("The sequence to time instead of the file's own")},
    {GROUP_OUTPUT, MANY(outputs), "output", "FILE",
     N_("Write a file in the format of its extension; may be repeated")},
    {GROUP_OUTPUT, SWITCH(sent), "sent", NULL,
     N_("Save the result as the plan that was sent to the floor")},
    {GROUP_PRINTING, SWITCH(json), "json", NULL, N_("Print the result as JSON")},
    {GROUP_OUTPUT, ONE(separator), "separator", "comma|semicolon|tab", N_("Separator")},
    {GROUP_OUTPUT, ONE(paper), "paper", "a4|a3|letter", N_("Paper")},
    {GROUP_OUTPUT, ONE(pages), "pages", "all|chart|dispatch", N_("Pages")},
    {GROUP_OUTPUT, MANY(list_columns), "list-column", "HEADING",
     N_("A carried column for the machines’ lists; may be repeated")},
    {GROUP_OUTPUT, ONE(from), "from", "TIME", N_("Where pages and pictures begin")},
    {GROUP_OUTPUT, ONE(to), "to", "TIME", N_("Where pages and pictures end")},
    {GROUP_OUTPUT, ONE(view), "view", "machines|jobs", N_("What the chart's rows are")},
    {GROUP_OUTPUT, ONE(colour), "colour", "job|family|lateness",
     N_("What the chart's colours mean")},
    {GROUP_OUTPUT, SWITCH(unfold), "unfold", NULL, N_("Show off-shift time in the chart")},
    {GROUP_PLAN, MANY(files), G_OPTION_REMAINING, "FILE", NULL},
};

#define misuse(error, ...)                                                                         \
  (g_set_error(error, G_OPTION_ERROR, G_OPTION_ERROR_BAD_VALUE, __VA_ARGS__), FALSE)

static gpointer field_of(FpFlags *given, gsize index) {
  return G_STRUCT_MEMBER_P(given, flags[index].offset);
}

void fp_command_clear(FpCommand *command) {
  g_clear_pointer(&command->before_update, fp_schedule_unref);
  g_clear_pointer(&command->output_stamps, g_ptr_array_unref);
  for (gsize i = 0; i < G_N_ELEMENTS(flags); i++)
    if (flags[i].kind == G_OPTION_ARG_FILENAME)
      g_free(*(char **)field_of(&command->flags, i));
    else if (flags[i].kind == G_OPTION_ARG_FILENAME_ARRAY)
      g_strfreev(*(char ***)field_of(&command->flags, i));
  g_clear_pointer(&command->import, fp_import_options_free);
  g_clear_pointer(&command->said_of_progress, fp_mapping_free);
  g_clear_pointer(&command->messages, fp_messages_free);
  g_clear_pointer(&command->doubts, g_ptr_array_unref);
  g_free(command->reading);
  g_clear_pointer(&command->differences, g_array_unref);
}

/* A new array of the texts that were given for a flag. They stay the command's. */
static GPtrArray *texts_of(const FpFlags *given, gsize index) {
  GPtrArray *texts = g_ptr_array_new();
  gpointer field = field_of((FpFlags *)given, index);
  if (flags[index].kind == G_OPTION_ARG_FILENAME && *(char **)field)
    g_ptr_array_add(texts, *(char **)field);
  if (flags[index].kind == G_OPTION_ARG_FILENAME_ARRAY)
    for (char **text = *(char ***)field; text && *text; text++)
      g_ptr_array_add(texts, *text);
  return texts;
}

static gboolean names_files(gsize index) {
  return g_strcmp0(flags[index].value, "FILE") == 0;
}

GPtrArray *fp_command_list_further_inputs(const FpCommand *command) {
  GPtrArray *paths = g_ptr_array_new();
  for (gsize i = 0; i < G_N_ELEMENTS(flags); i++) {
    gboolean is_main_input = g_str_equal(flags[i].name, G_OPTION_REMAINING);
    if (names_files(i) && flags[i].group != GROUP_OUTPUT && !is_main_input)
      g_ptr_array_extend_and_steal(paths, texts_of(&command->flags, i));
  }
  return paths;
}

/* A flag whose value reads "a|b|c" takes one of those. Returns its index, or -1. */
static int choice_of(const FpFlags *given, char *const *field) {
  gsize i = 0;
  while (field_of((FpFlags *)given, i) != field)
    i++;
  g_auto(GStrv) choices = g_strsplit(flags[i].value, "|", -1);
  return fp_id_index((const char *const *)choices, *field);
}

/* The character in @marks that goes with the flag's choice, or 0 if the flag was not given. */
static char mark_of(const FpFlags *given, char *const *field, const char *marks) {
  int choice = choice_of(given, field);
  return (char)(choice < 0 ? 0 : marks[choice]);
}

/* Choices are in lower case; "TIME|none" takes any text. */
static gboolean is_choice(gsize index) {
  return strchr(flags[index].value, '|') && g_ascii_islower(*flags[index].value);
}

/* Only a file's name may be in another encoding than UTF-8. */
static gboolean check_texts(FpFlags *given, GError **error) {
  for (gsize i = 0; i < G_N_ELEMENTS(flags); i++) {
    g_autoptr(GPtrArray) texts = texts_of(given, i);
    for (guint k = 0; k < texts->len && !names_files(i); k++) {
      g_autofree char *shown = g_utf8_make_valid(texts->pdata[k], -1);
      gboolean is_unknown_choice = is_choice(i) && choice_of(given, field_of(given, i)) < 0;
      if (!g_str_equal(shown, texts->pdata[k]) || is_unknown_choice)
        return misuse(error, _("--%s takes %s, not “%s”."), flags[i].name, flags[i].value, shown);
    }
  }
  return TRUE;
}

static gboolean read_number(const char *name, const char *text, double low, double high,
                            gboolean whole, double *number, GError **error) {
  if (!text)
    return TRUE;

  char *end;
  *number = g_ascii_strtod(text, &end);
  gboolean is_number = end != text && !*end;
  gboolean is_in_range = *number >= low && *number <= high;
  if (is_number && is_in_range && (!whole || *number == floor(*number)))
    return TRUE;
  return misuse(error,
                whole ? _("--%s takes a whole number from %.0f to %.0f, not “%s”.")
                      : _("--%s takes a number above %.0f and up to %.0f, not “%s”."),
                name, low, high, text);
}

static gboolean read_search(FpCommand *command, GError **error) {
  const FpFlags *given = &command->flags;
  FpSolveOptions *options = &command->solve;
  if (given->method && !fp_method_find(given->method))
    return misuse(error, _("There is no method “%s”. “flowplan-cli methods” lists them."),
                  given->method);
  fp_solve_options_init(options, fp_method_find(given->method));

  double iterations = 0, seed = options->seed, threads = 0;
  if (!read_number("time-limit", given->time_limit, 1e-9, 1e9, FALSE, &options->time_limit,
                   error) ||
      !read_number("iterations", given->iterations, 1, 1e15, TRUE, &iterations, error) ||
      !read_number("seed", given->seed, 0, G_MAXUINT32, TRUE, &seed, error) ||
      !read_number("threads", given->threads, 1, 1024, TRUE, &threads, error))
    return FALSE;
  options->iterations = (gint64)iterations;
  options->seed = (guint32)seed;
  options->threads = (int)threads;
  options->steady = given->steady;

  for (char **assignment = given->parameters; assignment && *assignment; assignment++) {
    g_autoptr(GError) cause = NULL;
    if (!fp_method_set_parameter(options->method, options->parameters, *assignment, &cause))
      return misuse(error, "%s", cause->message);
  }
  return TRUE;
}

static gboolean read_goals(FpCommand *command, GError **error) {
  const char *text = command->flags.goals;
  if (!text)
    return TRUE;

  g_auto(GStrv) names = g_strsplit(text, ",", -1);
  int count = (int)g_strv_length(names);
  gboolean is_valid = count >= 2 && count <= FP_MAX_GOALS;
  for (int i = 0; is_valid && i < count; i++) {
    int criterion = fp_id_index(fp_criterion_ids, g_strstrip(names[i]));
    gboolean is_repeated = fp_id_index((const char *const *)names, names[i]) < i;
    is_valid = criterion >= 0 && !is_repeated;
    command->goals.list[i] = criterion;
  }
  command->goals.count = count;
  if (is_valid)
    return TRUE;
  return misuse(
      error,
      _("--goals takes two or three of makespan, flowtime, tardiness and changeover, not “%s”."),
      text);
}

/* Whether the flag is a setting of a mapping. */
static gboolean is_setting(gsize index) {
  static const char *const of_the_plan[] = {"unit",    "missing", "splits",
                                            "rescale", "renamed", NULL};
  return (flags[index].group == GROUP_IMPORT && !names_files(index)) ||
         g_strv_contains(of_the_plan, flags[index].name);
}

static gboolean refuse_setting(gsize index, const char *value, GError **error) {
  const char *name = flags[index].name;
  g_autofree char *roles = g_strjoinv("|", (char **)fp_role_ids);
  g_autofree char *readings = g_strjoinv("|", (char **)fp_reading_ids + 1);
  g_autofree char *of_column = g_strconcat("HEADING=", roles, "|", readings, NULL);

  const char *form = flags[index].value;
  if (g_str_has_suffix(name, "column"))
    form = of_column;
  else if (g_str_equal(name, "day-length"))
    form = "0:01…24";
  else if (g_str_equal(name, "header-row"))
    form = "1…300";
  return misuse(error, _("--%s takes %s, not “%s”."), name, form, value);
}

static gboolean take_setting(FpCommand *command, const char *flag, const char *value) {
  if (g_str_has_prefix(flag, FP_PROGRESS_PREFIX))
    return fp_mapping_take(command->said_of_progress, flag + strlen(FP_PROGRESS_PREFIX), value);
  return fp_import_options_take(command->import, flag, value);
}

static gboolean read_import(FpCommand *command, GError **error) {
  const FpFlags *given = &command->flags;
  command->said_of_progress = fp_mapping_new(FP_IMPORT_PROGRESS);
  command->import = fp_import_options_new(FP_IMPORT_JOBS);
  command->import->skip_bad_rows = given->skip_bad_rows;
  command->import->is_strict = given->strict;
  command->import->lists_every_cell = given->all_notes;

  for (gsize i = 0; i < G_N_ELEMENTS(flags); i++) {
    g_autoptr(GPtrArray) values = texts_of(given, i);
    for (guint k = 0; is_setting(i) && k < values->len; k++)
      if (!take_setting(command, flags[i].name, values->pdata[k]))
        return refuse_setting(i, values->pdata[k], error);
  }
  return TRUE;
}

static gboolean read_output(FpCommand *command, GError **error) {
  const FpFlags *given = &command->flags;
  command->export = (FpExportOptions){
      .separator = mark_of(given, &given->separator, ",;\t"),
      .paper = given->paper ? choice_of(given, &given->paper) : 0,
      .list_columns = (const char *const *)given->list_columns,
      .pages = given->pages ? choice_of(given, &given->pages) : 0,
      .style = {.view = given->view ? choice_of(given, &given->view) : 0,
                .colour_by = given->colour ? choice_of(given, &given->colour) : 0,
                .folded = !given->unfold},
  };

  for (char **path = given->outputs; path && *path; path++) {
    g_autoptr(GError) cause = NULL;
    if (!fp_export_format_for(*path, &cause))
      return misuse(error, "%s", cause->message);
  }
  return TRUE;
}

static gboolean is_for(FpVerb verb, Group group) {
  switch (group) {
  case GROUP_SEARCH:
    return verb == FP_VERB_SOLVE || verb == FP_VERB_TRADEOFF;
  case GROUP_SOLVE:
    return verb == FP_VERB_SOLVE;
  case GROUP_TRADEOFF:
    return verb == FP_VERB_TRADEOFF;
  case GROUP_EVALUATE:
    return verb == FP_VERB_EVALUATE;
  case GROUP_PROMISE:
    return verb == FP_VERB_PROMISE;
  case GROUP_OUTPUT:
    return verb == FP_VERB_SOLVE || verb == FP_VERB_EVALUATE;
  default:
    return TRUE;
  }
}

static void add_entries(GOptionContext *context, FpCommand *command) {
  for (gsize i = 0; i < G_N_ELEMENTS(flags); i++) {
    GOptionEntry entries[] = {
        {flags[i].name, g_str_equal(flags[i].name, "output") ? 'o' : '\0', 0, flags[i].kind,
         field_of(&command->flags, i), flags[i].help, flags[i].value},
        {NULL},
    };
    if (is_for(command->verb, flags[i].group))
      g_option_context_add_main_entries(context, entries, GETTEXT_PACKAGE);
  }
}

gboolean fp_command_parse(FpCommand *command, FpVerb verb, char ***arguments, GError **error) {
  FpFlags *given = &command->flags;
  g_autoptr(GOptionContext) context = g_option_context_new(NULL);
  command->verb = verb;
  command->messages = fp_messages_new();
  command->doubts = g_ptr_array_new_with_free_func(g_free);
  add_entries(context, command);
  if (!g_option_context_parse_strv(context, arguments, error) || !check_texts(given, error))
    return FALSE;
  if (!given->files || given->files[1])
    return misuse(error, _("Give exactly one file with jobs."));

  command->unit = choice_of(given, &given->unit);
  command->objective = choice_of(given, &given->objective);
  command->flow = choice_of(given, &given->flow);
  command->dispatch = choice_of(given, &given->dispatch);
  return read_search(command, error) && read_goals(command, error) && read_import(command, error) &&
         read_output(command, error);
}
