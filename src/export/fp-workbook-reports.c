/* The sheets that tell the result: Summary, Order, Schedule, Dispatch and Changes. */
#include "fp-sheet.h"

#include "fp-captions.h"
#include "fp-format.h"
#include "fp-plots.h"
#include "fp-replan-captions.h"

/* More bars than this cannot be read; the table beside the chart has them all. */
#define MAX_CHARTED_MACHINES 60
#define MAX_MACHINES_ABOVE_CHART 10

static void begin_figure(FpSheet *sheet, const char *label) {
  fp_sheet_next_row(sheet);
  fp_sheet_styled_text(sheet, label, FP_STYLE_LABEL);
}

static void add_duration(FpSheet *sheet, const char *label, double milliseconds) {
  begin_figure(sheet, label);
  fp_sheet_number(sheet, milliseconds / FP_DAY, FP_STYLE_DURATION);
}

static void add_figures(FpSheet *sheet) {
  const FpSchedule *schedule = sheet->book->schedule;
  const FpPlan *plan = schedule->plan;
  FpSpan span = fp_schedule_plan_instants(schedule);
  if (schedule->timeline) {
    begin_figure(sheet, _("Start"));
    fp_sheet_instant(sheet, span.from);
    begin_figure(sheet, _("Finish"));
    fp_sheet_instant(sheet, span.to);
  }
  add_duration(sheet, schedule->timeline ? _("Working time") : _("Finish"),
               (double)schedule->totals.makespan);
  begin_figure(sheet, _("Jobs"));
  fp_sheet_number(sheet, fp_plan_n_jobs(plan), FP_STYLE_PLAIN);
  begin_figure(sheet, _("Late jobs"));
  fp_sheet_number(sheet, schedule->totals.late_jobs, FP_STYLE_PLAIN);
  add_duration(sheet, _("Changeover time"), (double)fp_analysis_total_changeover(schedule));
  /* A cell cannot show a negative time, so the label carries the sign. */
  FpTime gain = fp_schedule_entered(schedule)->makespan - schedule->totals.makespan;
  add_duration(sheet,
               gain >= 0 ? _("Sooner than the order as entered")
                         : _("Later than the order as entered"),
               (double)ABS(gain));
  if (fp_schedule_has_due_dates(schedule)) {
    begin_figure(sheet, _("Late jobs in the order as entered"));
    fp_sheet_number(sheet, fp_schedule_entered(schedule)->late_jobs, FP_STYLE_PLAIN);
  }
  begin_figure(sheet, _("Goal"));
  fp_sheet_styled_text(sheet, fp_objective_label(plan->objective), FP_STYLE_RIGHT);
  begin_figure(sheet, _("Method"));
  fp_sheet_styled_text(sheet,
                       sheet->book->options->method_name ? sheet->book->options->method_name
                                                         : _("Set by the planner"),
                       FP_STYLE_RIGHT);
  if (plan->method) {
    begin_figure(sheet, _("Seed"));
    fp_sheet_number(sheet, plan->seed, FP_STYLE_PLAIN);
  }
}

static void add_use_chart(FpSheet *sheet, int header_row, int n_machines) {
  lxw_chart *chart = workbook_add_chart(sheet->book->workbook, LXW_CHART_BAR_STACKED_PERCENT);
  for (int part = 0; part < 5; part++) {
    lxw_chart_series *series = chart_add_series(chart, NULL, NULL);
    chart_series_set_categories(series, sheet->name, header_row + 1, 0, header_row + n_machines, 0);
    chart_series_set_values(series, sheet->name, header_row + 1, part + 1, header_row + n_machines,
                            part + 1);
    chart_series_set_name_range(series, sheet->name, header_row, part + 1);
    chart_series_set_fill(series,
                          &(lxw_chart_fill){.color = part < 4 ? fp_load_colours[part] : 0xe6e6e9});
  }
  chart_title_set_name(chart, _("Machine use"));
  chart_title_set_name_font(chart, &(lxw_chart_font){.size = 12, .bold = LXW_TRUE});
  chart_axis_set_reverse(chart->y_axis);
  chart_legend_set_position(chart, LXW_CHART_LEGEND_BOTTOM);
  chart_set_series_gap(chart, 40);
  lxw_chart_options size = {.x_scale = 1.15, .y_scale = MAX(1.2, (140 + 24.0 * n_machines) / 288)};
  /* Under a short table, so that the page prints at full size; beside a long one, to be seen. */
  gboolean under = n_machines <= MAX_MACHINES_ABOVE_CHART;
  worksheet_insert_chart_opt(sheet->worksheet, under ? header_row + n_machines + 2 : 3,
                             under ? 0 : 7, chart, &size);
}

void fp_workbook_add_summary(FpWorkbook *book) {
  const FpSchedule *schedule = book->schedule;
  const char *headings[] = {_("Machine"), _("Busy"),     _("Changeover"),
                            _("Blocked"), _("Downtime"), _("Idle")};
  g_autofree char *headline = fp_describe_schedule(schedule);
  FpSheet sheet;
  fp_sheet_begin(&sheet, book, C_("sheet", "Summary"));
  fp_sheet_styled_text(&sheet, book->options->title, FP_STYLE_TITLE);
  fp_sheet_next_row(&sheet);
  fp_sheet_styled_text(&sheet, headline, FP_STYLE_PLAIN);
  fp_sheet_next_row(&sheet);
  add_figures(&sheet);
  fp_sheet_next_row(&sheet);
  fp_sheet_next_row(&sheet);
  int header_row = sheet.row;
  for (gsize i = 0; i < G_N_ELEMENTS(headings); i++)
    fp_sheet_styled_text(&sheet, headings[i], i ? FP_STYLE_SUBHEADER : FP_STYLE_HEADER);
  for (int machine = 0; machine < schedule->shop->n_machines; machine++) {
    FpLoad load = fp_analysis_load(schedule, machine);
    FpTime parts[] = {load.busy, load.changeover, load.blocked, load.down, load.idle};
    fp_sheet_next_row(&sheet);
    fp_sheet_text(&sheet, schedule->lanes[machine].name);
    for (gsize i = 0; i < G_N_ELEMENTS(parts); i++)
      fp_sheet_number(&sheet, (double)parts[i] / (double)MAX(load.whole, 1), FP_STYLE_PERCENT);
  }
  if (!book->failure && schedule->shop->n_machines > 0) {
    worksheet_gridlines(sheet.worksheet, LXW_HIDE_ALL_GRIDLINES);
    worksheet_set_column(sheet.worksheet, 6, 6, 2, NULL);
    worksheet_fit_to_pages(sheet.worksheet, 1, schedule->shop->n_machines <= MAX_CHARTED_MACHINES);
    add_use_chart(&sheet, header_row, MIN(schedule->shop->n_machines, MAX_CHARTED_MACHINES));
  }
  fp_sheet_end(&sheet);
}

/* Which of the optional columns some job has a value for. */
typedef struct {
  gboolean part, family, quantity, due;
} Shown;

static Shown columns_in_use(const FpPlan *plan) {
  Shown shown = {.part = fp_plan_names_parts(plan)};
  for (int job = 0; job < fp_plan_n_jobs(plan); job++) {
    shown.family |= *fp_plan_job(plan, job)->family != '\0';
    shown.quantity |= fp_plan_job(plan, job)->quantity > 0;
    shown.due |= fp_plan_job(plan, job)->due.kind != FP_MOMENT_NONE;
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

void fp_workbook_add_order(FpWorkbook *book) {
  const FpSchedule *schedule = book->schedule;
  const FpPlan *plan = schedule->plan;
  Shown shown = columns_in_use(plan);
  FpUnit lateness_unit = schedule->timeline ? FP_UNIT_HOURS : plan->unit;
  g_autofree char *lateness = fp_format_heading(_("Lateness"), lateness_unit);
  FpSheet sheet;
  fp_sheet_begin(&sheet, book, C_("sheet", "Order"));
  add_job_headings(&sheet, shown);
  add_instant_heading(&sheet, _("Start"));
  add_instant_heading(&sheet, _("Finish"));
  if (shown.due) {
    fp_sheet_heading(&sheet, _("Due"), TRUE);
    fp_sheet_heading(&sheet, lateness, TRUE);
  }
  for (guint i = 0; i < plan->extra_columns->len; i++)
    fp_sheet_heading(&sheet, plan->extra_columns->pdata[i], FALSE);
  fp_sheet_next_row(&sheet);
  for (int position = 0; position < fp_plan_n_jobs(plan); position++, fp_sheet_next_row(&sheet)) {
    int index = fp_plan_order(plan)[position];
    const FpJob *job = fp_plan_job(plan, index);
    FpSpan span = fp_schedule_job_instants(schedule, index);
    FpTime due = schedule->shop->jobs[index].due;
    add_job_cells(&sheet, shown, position + 1, job);
    gboolean is_planned = fp_schedule_n_steps(schedule, index) > 0;
    if (is_planned) {
      fp_sheet_instant(&sheet, span.from);
      fp_sheet_instant(&sheet, span.to);
    } else {
      fp_sheet_styled_text(&sheet, _("No route"), FP_STYLE_RIGHT);
      fp_sheet_skip(&sheet);
    }

    if (shown.due)
      fp_sheet_moment(&sheet, job->due);
    if (due != FP_NEVER && is_planned)
      fp_sheet_number(&sheet, fp_time_in_unit(fp_schedule_lateness(schedule, index), lateness_unit),
                      fp_schedule_is_late(schedule, index) ? FP_STYLE_LATE : FP_STYLE_EARLY);
    else if (shown.due)
      fp_sheet_skip(&sheet);
    for (guint i = 0; i < job->extras->len; i++)
      fp_sheet_carried(&sheet, job->extras->pdata[i]);
  }
  fp_sheet_end(&sheet);
}

/* Programs read this sheet, so its name and headings are the same in every language. */
void fp_workbook_add_schedule(FpWorkbook *book) {
  static const char *const headings[] = {"Job", "Stage", "Machine", "Start", "End"};
  const FpSchedule *schedule = book->schedule;
  const FpPlan *plan = schedule->plan;
  g_autofree char *duration = g_strdup_printf("Duration (%s)", fp_unit_ids[plan->unit]);
  FpSheet sheet;
  fp_sheet_begin(&sheet, book, "Schedule");
  for (gsize i = 0; i < G_N_ELEMENTS(headings); i++)
    fp_sheet_heading(&sheet, headings[i], i >= 3);
  fp_sheet_heading(&sheet, duration, TRUE);
  if (plan->past.facts)
    fp_sheet_heading(&sheet, "Status", FALSE);
  fp_sheet_next_row(&sheet);
  for (int position = 0; position < fp_plan_n_jobs(plan); position++)
    for (int step = 0, job = fp_plan_order(plan)[position];
         step < fp_schedule_n_steps(schedule, job); step++) {
      const FpOperation *operation = fp_schedule_operation(schedule, job, step);
      FpSpan span = fp_schedule_operation_instants(schedule, operation);
      fp_sheet_text(&sheet, fp_plan_job(plan, job)->name);
      fp_sheet_text(&sheet, fp_plan_stage(plan, operation->stage)->name);
      fp_sheet_text(&sheet, schedule->lanes[operation->machine].name);
      fp_sheet_instant(&sheet, span.from);
      fp_sheet_instant(&sheet, span.to);
      fp_sheet_time(&sheet, operation->work);
      if (plan->past.facts)
        fp_sheet_text(&sheet, fp_status_ids[fp_schedule_status(schedule, operation)]);
      fp_sheet_next_row(&sheet);
    }
  fp_sheet_end(&sheet);
}

static void add_dispatch_row(FpSheet *sheet, Shown shown, int machine, int turn) {
  const FpSchedule *schedule = sheet->book->schedule;
  const FpOperation *operation = fp_schedule_turn(schedule, machine, turn);
  FpSpan span = fp_schedule_operation_instants(schedule, operation);
  fp_sheet_text(sheet, schedule->lanes[machine].name);
  add_job_cells(sheet, shown, turn + 1 - schedule->lanes[machine].n_done,
                fp_plan_job(schedule->plan, operation->job));
  if (operation->changeover > 0) {
    fp_sheet_instant(
        sheet, fp_schedule_instants(schedule, operation->changeover_start, operation->start).from);
    fp_sheet_time(sheet, operation->changeover);
  } else if (schedule->shop->has_changeovers) {
    sheet->column += 2;
  }
  fp_sheet_instant(sheet, span.from);
  fp_sheet_instant(sheet, span.to);
  fp_sheet_time(sheet, operation->work);
  fp_sheet_styled_text(sheet, "☐", FP_STYLE_BOX);
  fp_sheet_next_row(sheet);
}

void fp_workbook_add_dispatch(FpWorkbook *book) {
  const FpSchedule *schedule = book->schedule;
  Shown shown = columns_in_use(schedule->plan);
  FpSheet sheet;
  fp_sheet_begin(&sheet, book, C_("sheet", "Dispatch"));
  fp_sheet_heading(&sheet, _("Machine"), FALSE);
  add_job_headings(&sheet, shown);
  if (schedule->shop->has_changeovers) {
    add_instant_heading(&sheet, _("Change over at"));
    fp_sheet_time_heading(&sheet, _("Changeover"));
  }
  add_instant_heading(&sheet, _("Start"));
  add_instant_heading(&sheet, _("End"));
  fp_sheet_time_heading(&sheet, _("Work"));
  fp_sheet_heading(&sheet, _("Done"), FALSE);
  fp_sheet_next_row(&sheet);
  for (int machine = 0; machine < schedule->shop->n_machines; machine++) {
    int n_done = schedule->lanes[machine].n_done;
    if (sheet.row > 1 && schedule->lanes[machine].count > n_done)
      fp_sheet_break_page(&sheet);
    for (int turn = n_done; turn < schedule->lanes[machine].count; turn++)
      add_dispatch_row(&sheet, shown, machine, turn);
  }
  fp_sheet_end(&sheet);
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
  for (guint i = 0; i < changes->len; i++, fp_sheet_next_row(&sheet))
    for (int column = 0; column < FP_N_CHANGE_COLUMNS; column++) {
      const FpChange *change = &g_array_index(changes, FpChange, i);
      g_autofree char *text = fp_describe_change(book->schedule, change, column);
      if (column == FP_CHANGE_COLUMN_STEP)
        fp_sheet_optional_number(&sheet, change->step + 1);
      else
        fp_sheet_text(&sheet, text);
    }
  fp_sheet_end(&sheet);
}
