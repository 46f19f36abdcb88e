/* The sheets that tell the result: Order, Schedule, Dispatch and Changes. */
#include "fp-sheet.h"

#include "fp-floor.h"
#include "fp-format.h"
#include "fp-pieces.h"
#include "fp-replan-captions.h"
#include "fp-return-columns.h"

/* Which of the optional columns some job has a value for. */
typedef struct {
  gboolean part, family, quantity, due, step, pieces_left;
} Shown;

static Shown columns_in_use(const FpPlan *plan) {
  Shown shown = {.part = fp_plan_names_parts(plan)};
  for (int job = 0; job < fp_plan_n_jobs(plan); job++) {
    shown.family |= *fp_plan_job(plan, job)->family != '\0';
    shown.quantity |= fp_plan_job(plan, job)->quantity > 0;
    shown.due |= fp_plan_job(plan, job)->due.kind != FP_MOMENT_NONE;
    shown.step |= fp_route_has_numbers(fp_plan_job(plan, job)->route);
    shown.pieces_left |=
        fp_plan_job(plan, job)->quantity > 0 && fp_job_has_records(fp_plan_job(plan, job));
  }
  return shown;
}

static void add_job_headings(FpSheet *sheet, Shown shown) {
  fp_sheet_heading(sheet, _("No."), TRUE);
  fp_sheet_heading(sheet, _("Job"), FALSE);
  if (shown.part)
    fp_sheet_heading(sheet, _("Part"), FALSE);
  if (shown.family)
    fp_sheet_heading(sheet, _("Family"), FALSE);
  if (shown.quantity)
    fp_sheet_heading(sheet, _("Quantity"), TRUE);
}

static void add_job_cells(FpSheet *sheet, Shown shown, int number, const FpJob *job) {
  fp_sheet_number(sheet, number, FP_STYLE_PLAIN);
  fp_sheet_text(sheet, job->name);
  if (shown.part)
    fp_sheet_text(sheet, job->part);
  if (shown.family)
    fp_sheet_text(sheet, job->family);
  if (shown.quantity)
    fp_sheet_optional_number(sheet, job->quantity);
}

static void add_instant_heading(FpSheet *sheet, const char *title) {
  if (sheet->book->schedule->timeline)
    fp_sheet_heading(sheet, title, TRUE);
  else
    fp_sheet_time_heading(sheet, title);
}

static FpUnit lateness_unit(const FpSchedule *schedule) {
  return schedule->timeline ? FP_UNIT_HOURS : schedule->plan->unit;
}

static void add_order_headings(FpSheet *sheet, Shown shown) {
  const FpSchedule *schedule = sheet->book->schedule;
  add_job_headings(sheet, shown);
  add_instant_heading(sheet, _("Start"));
  add_instant_heading(sheet, _("Finish"));
  if (shown.due) {
    g_autofree char *lateness = fp_format_heading(_("Lateness"), lateness_unit(schedule));
    fp_sheet_heading(sheet, _("Due"), TRUE);
    fp_sheet_heading(sheet, lateness, TRUE);
  }

  for (guint i = 0; i < schedule->plan->extra_columns->len; i++)
    fp_sheet_heading(sheet, schedule->plan->extra_columns->pdata[i], FALSE);
  fp_sheet_next_row(sheet);
}

static void add_start_and_finish(FpSheet *sheet, int job) {
  const FpSchedule *schedule = sheet->book->schedule;
  if (!fp_schedule_is_planned(schedule, job)) {
    fp_sheet_styled_text(sheet, fp_unplanned_label(schedule, job), FP_STYLE_RIGHT);
    fp_sheet_skip(sheet);
    return;
  }

  FpSpan span = fp_schedule_job_instants(schedule, job);
  fp_sheet_instant(sheet, span.from);
  fp_sheet_instant(sheet, span.to);
}

static void add_due_and_lateness(FpSheet *sheet, int job) {
  const FpSchedule *schedule = sheet->book->schedule;
  fp_sheet_moment(sheet, fp_plan_job(schedule->plan, job)->due);
  if (!fp_schedule_is_due(schedule, job)) {
    fp_sheet_skip(sheet);
    return;
  }

  double lateness =
      fp_time_in_unit(fp_schedule_clock_lateness(schedule, job), lateness_unit(schedule));
  fp_sheet_number(sheet, lateness,
                  fp_schedule_is_late(schedule, job) ? FP_STYLE_LATE : FP_STYLE_EARLY);
}

static void add_order_row(FpSheet *sheet, Shown shown, int position) {
  const FpPlan *plan = sheet->book->schedule->plan;
  int index = fp_plan_order(plan)[position];
  const FpJob *job = fp_plan_job(plan, index);
  add_job_cells(sheet, shown, position + 1, job);
  add_start_and_finish(sheet, index);
  if (shown.due)
    add_due_and_lateness(sheet, index);

  for (guint i = 0; i < job->extras->len; i++)
    fp_sheet_carried(sheet, job->extras->pdata[i]);
  fp_sheet_next_row(sheet);
}

void fp_workbook_add_order(FpWorkbook *book) {
  const FpPlan *plan = book->schedule->plan;
  FpSheet sheet;
  fp_sheet_begin(&sheet, book, C_("sheet", "Order"));
  sheet.printed_name = _("Sequence");
  sheet.last_naming_column = 1;
  sheet.instant_style = FP_STYLE_CLOCK;

  Shown shown = columns_in_use(plan);
  add_order_headings(&sheet, shown);
  for (int position = 0; position < fp_plan_n_jobs(plan); position++)
    add_order_row(&sheet, shown, position);
  fp_sheet_end(&sheet);
}

/* Programs read this sheet, so its name and headings are the same in every language. */
static void add_schedule_headings(FpSheet *sheet, const FpReturnColumns *columns) {
  const FpPlan *plan = sheet->book->schedule->plan;
  g_autofree char *duration = g_strdup_printf("Duration (%s)", fp_unit_ids[plan->unit]);
  fp_sheet_heading(sheet, "Job", FALSE);
  fp_sheet_heading(sheet, "Stage", FALSE);
  fp_sheet_heading(sheet, "Machine", FALSE);
  fp_sheet_heading(sheet, "Start", TRUE);
  fp_sheet_heading(sheet, "End", TRUE);
  fp_sheet_heading(sheet, duration, TRUE);
  if (plan->past.facts)
    fp_sheet_heading(sheet, "Status", FALSE);
  for (guint i = 0; i < columns->headings->len; i++)
    fp_sheet_heading(sheet, columns->headings->pdata[i], FALSE);
  fp_sheet_next_row(sheet);
}

static void add_schedule_row(FpSheet *sheet, const FpReturnColumns *columns,
                             const FpOperation *operation) {
  const FpSchedule *schedule = sheet->book->schedule;
  const FpPlan *plan = schedule->plan;
  fp_sheet_text(sheet, fp_plan_job(plan, operation->job)->name);
  fp_sheet_text(sheet, fp_plan_stage(plan, operation->stage)->name);
  fp_sheet_text(sheet, schedule->lanes[operation->machine].name);

  FpSpan span = fp_schedule_operation_instants(schedule, operation);
  fp_sheet_instant(sheet, span.from);
  fp_sheet_instant(sheet, span.to);
  fp_sheet_time(sheet, operation->work);
  if (plan->past.facts)
    fp_sheet_text(sheet, fp_status_ids[fp_schedule_status(schedule, operation)]);
  for (guint i = 0; i < columns->headings->len; i++) {
    g_autofree char *cell = fp_return_columns_cell(columns, operation, i);
    fp_sheet_carried(sheet, cell);
  }
  fp_sheet_next_row(sheet);
}

void fp_workbook_add_schedule(FpWorkbook *book) {
  const FpSchedule *schedule = book->schedule;
  FpSheet sheet;
  fp_sheet_begin(&sheet, book, "Schedule");
  g_auto(FpReturnColumns) columns;
  fp_return_columns_init(&columns, schedule);
  add_schedule_headings(&sheet, &columns);

  for (int position = 0; position < fp_plan_n_jobs(schedule->plan); position++) {
    int job = fp_plan_order(schedule->plan)[position];
    for (int step = 0; step < fp_schedule_n_steps(schedule, job); step++)
      add_schedule_row(&sheet, &columns, fp_schedule_operation(schedule, job, step));
  }
  fp_sheet_end(&sheet);
}

static void add_dispatch_headings(FpSheet *sheet, Shown shown, const GPtrArray *picked) {
  const FpSchedule *schedule = sheet->book->schedule;
  fp_sheet_heading(sheet, _("Machine"), FALSE);
  add_job_headings(sheet, shown);
  if (fp_shop_has(schedule->shop, FP_HAS_CHANGEOVERS)) {
    add_instant_heading(sheet, _("Change over at"));
    fp_sheet_time_heading(sheet, _("Changeover"));
  }
  add_instant_heading(sheet, _("Start"));
  add_instant_heading(sheet, _("End"));
  fp_sheet_time_heading(sheet, _("Work"));
  fp_sheet_heading(sheet, _("Done"), FALSE);

  /* These come last, so that a program finds the others where released versions have them. */
  if (shown.due)
    fp_sheet_heading(sheet, _("Due"), TRUE);
  fp_sheet_heading(sheet, _("Comes from"), FALSE);
  fp_sheet_heading(sheet, _("Goes to"), FALSE);
  for (guint i = 0; i < picked->len; i++)
    fp_sheet_heading(sheet, picked->pdata[i], FALSE);
  if (shown.step)
    fp_sheet_heading(sheet, _("Step"), TRUE);
  if (shown.pieces_left)
    fp_sheet_heading(sheet, _("Pieces left"), TRUE);
  fp_sheet_next_row(sheet);
}

static void add_dispatch_times(FpSheet *sheet, const FpOperation *operation) {
  const FpSchedule *schedule = sheet->book->schedule;
  if (operation->changeover > 0) {
    fp_sheet_instant(
        sheet, fp_schedule_instants(schedule, operation->changeover_start, operation->start).from);
    fp_sheet_time(sheet, operation->changeover);
  } else if (fp_shop_has(schedule->shop, FP_HAS_CHANGEOVERS)) {
    sheet->column += 2;
  }

  FpSpan span = fp_schedule_operation_instants(schedule, operation);
  fp_sheet_instant(sheet, span.from);
  fp_sheet_instant(sheet, span.to);
  fp_sheet_time(sheet, operation->work);
}

static void add_dispatch_row(FpSheet *sheet, Shown shown, const GPtrArray *picked, int machine,
                             int turn) {
  const FpSchedule *schedule = sheet->book->schedule;
  const FpOperation *operation = fp_schedule_turn(schedule, machine, turn);
  const FpJob *job = fp_plan_job(schedule->plan, operation->job);
  fp_sheet_text(sheet, schedule->lanes[machine].name);
  add_job_cells(sheet, shown, turn + 1 - schedule->lanes[machine].n_done, job);
  add_dispatch_times(sheet, operation);
  fp_sheet_styled_text(sheet, "☐", FP_STYLE_BOX);

  if (shown.due)
    fp_sheet_moment(sheet, job->due);
  fp_sheet_text(sheet, fp_floor_previous_machine(schedule, operation));
  fp_sheet_text(sheet, fp_floor_next_machine(schedule, operation));
  for (guint i = 0; i < picked->len; i++)
    fp_sheet_carried(sheet, fp_floor_carried_value(schedule, operation, picked->pdata[i]));

  g_autofree char *step = fp_schedule_step_name(schedule, operation);
  if (shown.step)
    fp_sheet_carried(sheet, step);
  if (shown.pieces_left)
    fp_sheet_optional_number(sheet, fp_schedule_pieces_left(schedule, operation));
  fp_sheet_next_row(sheet);
}

void fp_workbook_add_dispatch(FpWorkbook *book) {
  const FpSchedule *schedule = book->schedule;
  Shown shown = columns_in_use(schedule->plan);
  g_autoptr(GPtrArray) picked = fp_floor_picked_columns(schedule->plan, book->options);

  FpSheet sheet;
  fp_sheet_begin(&sheet, book, C_("sheet", "Dispatch"));
  sheet.last_naming_column = 2;
  sheet.instant_style = FP_STYLE_SHORT_CLOCK;
  add_dispatch_headings(&sheet, shown, picked);

  for (int machine = 0; machine < schedule->shop->n_machines; machine++) {
    int n_done = schedule->lanes[machine].n_done;
    if (sheet.row > 1 && schedule->lanes[machine].count > n_done)
      fp_sheet_break_page(&sheet);
    for (int turn = n_done; turn < schedule->lanes[machine].count; turn++)
      add_dispatch_row(&sheet, shown, picked, machine, turn);
  }
  fp_sheet_end(&sheet);
}

/* -1 for a change to a whole job. */
static int route_place_of(const FpSchedule *schedule, const FpChange *change) {
  if (change->step < 0)
    return -1;
  return fp_schedule_route_place(schedule,
                                 fp_schedule_operation(schedule, change->job, change->step));
}

static void add_change_row(FpSheet *sheet, const FpChange *change) {
  for (int column = 0; column < FP_N_CHANGE_COLUMNS; column++) {
    g_autofree char *text = fp_describe_change(sheet->book->schedule, change, column);
    if (column == FP_CHANGE_COLUMN_STEP)
      fp_sheet_optional_number(sheet, route_place_of(sheet->book->schedule, change) + 1);
    else
      fp_sheet_text(sheet, text);
  }
  fp_sheet_next_row(sheet);
}

void fp_workbook_add_changes(FpWorkbook *book) {
  const FpBaseline *baseline = fp_export_baseline(book->options, book->schedule->plan);
  if (!baseline)
    return;

  g_autoptr(GArray) changes = fp_baseline_list_changes(baseline, book->schedule);
  FpSheet sheet;
  fp_sheet_begin(&sheet, book, C_("sheet", "Changes"));
  for (int column = 0; column < FP_N_CHANGE_COLUMNS; column++)
    fp_sheet_heading(&sheet, fp_change_heading(column), column == FP_CHANGE_COLUMN_STEP);
  fp_sheet_next_row(&sheet);

  for (guint i = 0; i < changes->len; i++)
    add_change_row(&sheet, &g_array_index(changes, FpChange, i));
  fp_sheet_end(&sheet);
}
