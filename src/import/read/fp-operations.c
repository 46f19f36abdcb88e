/* Makes routes of a list with a row for each operation. */
#include "fp-job-reader.h"

#include "fp-edit.h"
#include "fp-operation-columns.h"
#include "fp-row-machines.h"
#include "fp-stage-order.h"
#include "fp-stages.h"
#include "fp-step-rows.h"

#include <math.h>

typedef struct {
  FpJobReader *reader;
  FpRowMachines *machines;
  GHashTable *jobs;      /* a name in lower case → the job + 1 */
  GHashTable *places;    /* a cell's text → FpPlace */
  GHashTable *spellings; /* fp_spelling_key() → the first such text */
  GArray *rows;          /* FpStepRow */
  GArray *quantities;    /* double: the job's quantity when each of those was read */
  int *job_of_row;       /* by row of the grid; -1 for a remark */
} Listing;

/* Reading the rows. */

static int job_named(Listing *listing, const char *name, GError **error) {
  char *key = g_str_is_ascii(name) ? g_ascii_strdown(name, -1) : g_utf8_casefold(name, -1);
  int job = GPOINTER_TO_INT(g_hash_table_lookup(listing->jobs, key)) - 1;
  if (job < 0)
    job = fp_reader_add_job(listing->reader, name, error);
  g_hash_table_insert(listing->jobs, key, GINT_TO_POINTER(job + 1));
  return job;
}

/* The spelling that the list first had for this machine. */
static const char *first_spelling(Listing *listing, const char *name) {
  g_autofree char *key = fp_spelling_key(name);
  const char *first = g_hash_table_lookup(listing->spellings, key);
  if (!first) {
    g_hash_table_insert(listing->spellings, g_steal_pointer(&key), (gpointer)name);
    return name;
  }

  if (!fp_names_match(name, first))
    fp_note(listing->reader->import->messages, _("“%s” was read as “%s”."), name, first);
  return first;
}

/* A name that the planner's plan knows as a machine means that; any other is a stage. */
static FpPlace place_named(Listing *listing, const char *name) {
  const FpPlace *known = g_hash_table_lookup(listing->places, name);
  if (known)
    return *known;

  const FpPlan *base = listing->reader->base;
  FpPlan *plan = listing->reader->plan;
  FpPlace place = fp_plan_find_place(base, name);
  const char *spelling = place.stage >= 0 ? name : first_spelling(listing, name);
  const FpStage *of_base = place.stage >= 0 ? fp_plan_stage(base, place.stage) : NULL;
  gboolean is_machine = of_base && (of_base->machines > 1 || of_base->machine_names->len > 0);
  const char *stage = is_machine ? of_base->name : spelling;

  place.stage = fp_plan_find_stage(plan, stage);
  if (place.stage < 0) {
    place.stage = fp_plan_n_stages(plan);
    fp_plan_add_stage(plan, stage);
  }
  g_hash_table_insert(listing->places, (gpointer)name, g_memdup2(&place, sizeof place));
  return place;
}

/* FALSE if the row has neither a time nor a wait. */
static gboolean read_step(FpJobReader *reader, FpStepRow *step) {
  const FpColumn *numbers = reader->by_role[FP_ROLE_STEP];
  const char *cell = fp_reader_cell(reader, step->row, FP_ROLE_STEP);
  step->numbered = *cell != '\0';
  gboolean is_label = step->numbered && !fp_parse_number(cell, numbers->decimal, &step->number) &&
                      fp_parse_step_label(cell, &step->number);
  if (numbers && !is_label &&
      !fp_cell_number(reader->grid, step->row, numbers, FP_LARGEST_CELL_NUMBER, &step->number))
    reader->bad[step->owner] = TRUE;

  step->only_waits = TRUE;
  for (int i = 0; i < fp_grid_n_columns(reader->grid); i++) {
    const FpColumn *column = fp_grid_column(reader->grid, i);
    if (column->role == FP_ROLE_WAIT)
      step->wait += fp_reader_read_wait(reader, step->row, column, step->owner);
    if (!fp_role_holds_work(column->role))
      continue;
    if (fp_reader_add_time(reader, step->row, column, step->owner, &step->alternative))
      step->only_waits = FALSE;
  }

  step->wait = MIN(step->wait, FP_MAX_DURATION);
  return !step->only_waits || step->wait > 0;
}

static gboolean follows_a_step(const Listing *listing, int job) {
  const GArray *rows = listing->rows;
  return rows->len > 0 && g_array_index(rows, FpStepRow, rows->len - 1).owner == job;
}

static void add_row(Listing *listing, FpStepRow step, FpPlace place) {
  step.alternative.stage = place.stage;
  step.alternative.machine = place.machine;
  g_array_append_val(listing->rows, step);
  g_array_append_val(listing->quantities, fp_plan_job(listing->reader->plan, step.owner)->quantity);
}

static FpStatusWord status_of(const FpJobReader *reader, int row) {
  return fp_status_word(reader->grid, fp_reader_cell(reader, row, FP_ROLE_STATUS));
}

/* The setup alone is planned, which is right for some steps but more often a gap in the list. */
static void count_missing_run_time(FpJobReader *reader, const FpStepRow *step) {
  const FpColumn *times = reader->by_role[FP_ROLE_STAGE];
  if (!times || step->alternative.setup == 0 || step->alternative.time > 0 ||
      !fp_cell_is_blank(fp_grid_cell(reader->grid, step->row, times)))
    return;

  if (reader->n_without_run == 0)
    reader->first_without_run = fp_grid_row_number(reader->grid, step->row);
  reader->n_without_run++;
}

static void read_row(Listing *listing, int row, int job) {
  FpJobReader *reader = listing->reader;
  FpStepRow step = {.owner = job, .row = row};
  fp_reader_read_facts(reader, row, job);
  if (status_of(reader, row) == FP_SAYS_CANCELLED &&
      fp_switch_is_on(reader->grid->mapping, FP_SWITCH_CLOSED, TRUE))
    return;

  gboolean takes_time = read_step(reader, &step);
  count_missing_run_time(reader, &step);
  if (step.only_waits && status_of(reader, row) == FP_SAYS_DONE)
    step.wait = 0;

  /* A wait needs no machine, and the subcontractor that it may name is none. */
  if (takes_time && step.only_waits && follows_a_step(listing, job)) {
    add_row(listing, step, (FpPlace){.stage = 0, .machine = FP_ALL_MACHINES});
    return;
  }

  /* A row with neither a machine nor a time is no operation. It may name a further material. */
  const GPtrArray *machines = fp_row_machines_list(listing->machines, row);
  reader->n_empty += !takes_time && (machines->len > 0 || step.numbered);
  if (machines->len == 0 && takes_time)
    fp_reader_refuse(reader, row, reader->by_role[FP_ROLE_MACHINE], job,
                     _("The stage is missing."));
  for (guint i = 0; i < machines->len; i++) {
    FpPlace place = place_named(listing, machines->pdata[i]);
    if (takes_time)
      add_row(listing, step, place);
  }
}

static gboolean read_rows(Listing *listing, GError **error) {
  FpJobReader *reader = listing->reader;
  const char *name = "";
  for (int row = 0; row < fp_grid_n_rows(reader->grid); row++) {
    listing->job_of_row[row] = -1;
    if (!*fp_reader_cell(reader, row, FP_ROLE_MACHINE) && fp_reader_leave_out_remark(reader, row))
      continue;
    /* Reports name a job only in its first row. */
    if (*fp_reader_cell(reader, row, FP_ROLE_NAME))
      name = fp_reader_cell(reader, row, FP_ROLE_NAME);

    int job = job_named(listing, name, error);
    if (job < 0)
      return FALSE;
    listing->job_of_row[row] = job;
    read_row(listing, row, job);
    if (!fp_plan_check_shop_size(0, 0, fp_plan_n_stages(reader->plan), error))
      return FALSE;
  }
  return TRUE;
}

/* Making routes of them. */

/* A row with a quantity of its own, such as what is left after scrap, keeps the time for that. */
static void settle_own_quantities(Listing *listing) {
  for (guint i = 0; i < listing->rows->len; i++) {
    FpStepRow *row = &g_array_index(listing->rows, FpStepRow, i);
    FpAlternative *alternative = &row->alternative;
    double quantity = g_array_index(listing->quantities, double, i);
    if (!alternative->per_piece ||
        quantity == fp_plan_job(listing->reader->plan, row->owner)->quantity)
      continue;
    alternative->time = (double)(fp_alternative_work(alternative, quantity) - alternative->setup);
    alternative->per_piece = FALSE;
  }
}

/* A list of open steps may well have only one step of each job. Those numbers are mostly 10, 20,
 * 30, and some jobs are at the same one. */
static gboolean look_like_step_numbers(const GArray *list) {
  g_autoptr(GHashTable) owners = g_hash_table_new(g_double_hash, g_double_equal);
  gboolean are_in_tens = TRUE;
  for (guint i = 0; i < list->len; i++) {
    FpStepRow *row = &g_array_index(list, FpStepRow, i);
    const FpStepRow *earlier = g_hash_table_lookup(owners, &row->number);
    if (row->numbered && earlier && earlier->owner != row->owner)
      return TRUE;
    g_hash_table_insert(owners, &row->number, row);
    are_in_tens &= row->number < 100 && fmod(row->number, 5) == 0;
  }
  return are_in_tens;
}

/* Otherwise, numbers that differ between jobs but never within one number the jobs. */
static void drop_numbers_of_jobs(GArray *list) {
  FpStepRow *rows = (FpStepRow *)list->data;
  gboolean differ_between = FALSE;
  for (guint i = 1; i < list->len; i++) {
    if (rows[i].number == rows[i - 1].number)
      continue;
    if (rows[i].owner == rows[i - 1].owner)
      return;
    differ_between = TRUE;
  }

  if (!differ_between || look_like_step_numbers(list))
    return;
  for (guint i = 0; i < list->len; i++)
    rows[i].numbered = FALSE;
}

static gboolean repeats(const FpStepRow *row, const FpStepRow *earlier) {
  return row->row != earlier->row && !row->only_waits && !earlier->only_waits &&
         row->alternative.stage == earlier->alternative.stage &&
         row->alternative.machine == earlier->alternative.machine;
}

/* In an order such rows are bookings that add up. In a part's route they are most likely two
 * revisions of it, which must not be mixed. */
static void report_repeat(FpJobReader *reader, const FpStepRow *row, const FpStepRow *earlier) {
  const char *name = fp_plan_job(reader->plan, row->owner)->name;
  int earlier_number = fp_grid_row_number(reader->grid, earlier->row);
  if (!reader->of_parts) {
    fp_note(
        reader->import->messages,
        _("Rows %d and %d have the same step of “%s” on the same machine; their times were added."),
        earlier_number, fp_grid_row_number(reader->grid, row->row), name);
    return;
  }

  g_autofree char *cause = g_strdup_printf(
      _("“%s” has this step on this machine in row %d already. Keep one version of each route."),
      name, earlier_number);
  fp_reader_refuse(reader, row->row, reader->by_role[FP_ROLE_STEP], row->owner, cause);
}

static void report_repeats(FpJobReader *reader, const FpStepRow *rows, int count) {
  int first_of_step = 0;
  for (int i = 1; i < count; i++) {
    if (!rows[i].numbered || rows[i].number != rows[first_of_step].number)
      first_of_step = i;

    int earlier = first_of_step;
    while (earlier < i && !repeats(&rows[i], &rows[earlier]))
      earlier++;
    if (earlier < i)
      report_repeat(reader, &rows[i], &rows[earlier]);
  }
}

/* Returns how many steps have alternatives. */
static int build_routes(FpJobReader *reader, GArray *rows) {
  int n_with_choice = 0;
  fp_step_rows_sort(rows);
  drop_numbers_of_jobs(rows);

  for (guint first = 0; first < rows->len;) {
    FpStepRow *own = &g_array_index(rows, FpStepRow, first);
    int count = fp_step_rows_of_owner(rows, first);
    FpRoute *route = fp_job_edit_route(fp_plan_edit_job(reader->plan, own->owner));
    report_repeats(reader, own, count);
    n_with_choice += fp_step_rows_build(own, count, route);
    first += count;
  }
  return n_with_choice;
}

/* Whether only the sequence of the stages can still keep the jobs from making a line. */
static gboolean has_plain_steps(const FpJobReader *reader, const GArray *rows) {
  for (guint i = 0; i < rows->len; i++) {
    const FpStepRow *row = &g_array_index(rows, FpStepRow, i);
    if (row->wait > 0 || row->alternative.machine != FP_ALL_MACHINES)
      return FALSE;
  }
  return reader->after_cells->len == 0 && fp_plan_n_stages(reader->plan) <= FP_MAX_STAGES;
}

/* A row that has not become a step, or only a part of one, says nothing about progress. */
static void give_rows_their_steps(FpJobReader *reader, const GArray *rows, const int *job_of_row) {
  g_autofree guint *step_ids = g_new0(guint, fp_grid_n_rows(reader->grid) + 1);
  for (guint i = 0; i < rows->len; i++)
    step_ids[g_array_index(rows, FpStepRow, i).row] = g_array_index(rows, FpStepRow, i).step_id;

  for (guint i = 0; i < reader->import->listed_rows->len; i++) {
    FpListedRow *listed = fp_listed_row(reader->import, i);
    listed->step_id = step_ids[listed->row];
    if (fp_route_find_step(fp_plan_job(reader->plan, job_of_row[listed->row])->route,
                           listed->step_id) < 0)
      listed->job_id = 0;
  }
}

gboolean fp_reader_read_operations(FpJobReader *reader, GError **error) {
  g_autoptr(GHashTable) jobs = g_hash_table_new_full(g_str_hash, g_str_equal, g_free, NULL);
  g_autoptr(GHashTable) places = g_hash_table_new_full(g_str_hash, g_str_equal, NULL, g_free);
  g_autoptr(GArray) rows = g_array_new(FALSE, FALSE, sizeof(FpStepRow));
  g_autoptr(GArray) quantities = g_array_new(FALSE, FALSE, sizeof(double));
  g_autoptr(GHashTable) spellings = g_hash_table_new_full(g_str_hash, g_str_equal, g_free, NULL);
  g_autofree int *job_of_row = g_new0(int, fp_grid_n_rows(reader->grid) + 1);
  g_autoptr(FpRowMachines) machines = fp_row_machines_new(reader);
  Listing listing = {.reader = reader,
                     .machines = machines,
                     .spellings = spellings,
                     .jobs = jobs,
                     .places = places,
                     .rows = rows,
                     .quantities = quantities,
                     .job_of_row = job_of_row};

  if (!read_rows(&listing, error))
    return FALSE;
  if (!reader->of_parts && !fp_reader_counts_pieces(reader))
    settle_own_quantities(&listing);

  g_autoptr(GPtrArray) carried = fp_read_operation_columns(reader, job_of_row);
  for (guint i = 0; i < rows->len; i++) {
    FpStepRow *row = &g_array_index(rows, FpStepRow, i);
    row->carried = carried->pdata[row->row];
  }

  int n_with_choice = build_routes(reader, rows);
  if (n_with_choice > 0)
    fp_note(
        reader->import->messages,
        g_dngettext(GETTEXT_PACKAGE, "%d step lists several machines; any one of them can do it.",
                    "%d steps list several machines; any one of them can do it.", n_with_choice),
        n_with_choice);

  gboolean may_be_line = n_with_choice == 0 && has_plain_steps(reader, rows);
  reader->lists_a_shop = !may_be_line || !fp_line_up_stages(reader->plan);
  if (!reader->lists_a_shop)
    fp_join_steps_of_a_line(reader);
  give_rows_their_steps(reader, rows, job_of_row);
  return TRUE;
}
