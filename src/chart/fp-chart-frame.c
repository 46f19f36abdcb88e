/* What surrounds the bars: names, axis, off-shift time, marks for dates, and the legend. */
#include "fp-chart-layers.h"

#include "fp-edit.h"

#include <glib/gi18n-lib.h>

#define TICK_SPACING 3.6 /* in line heights */

static void draw_rows(const FpCanvas *canvas) {
  const FpChart *chart = canvas->chart;
  const FpSchedule *schedule = chart->schedule;
  cairo_t *cr = canvas->cr;
  gboolean jobs = chart->style.view == FP_VIEW_JOBS;
  cairo_save(cr);
  cairo_rectangle(cr, 0, canvas->plot.y, canvas->viewport->width, canvas->plot.height);
  cairo_clip(cr);
  for (int row = canvas->first_row; row < canvas->end_row; row++) {
    double top = fp_canvas_row_y(canvas, row), height = fp_canvas_row_y(canvas, row + 1) - top;
    int job = jobs ? fp_plan_order(schedule->plan)[row] : -1;
    if ((jobs ? row : schedule->shop->machines[row].stage) % 2 == 1)
      fp_paint_box(cr, 0, top, canvas->viewport->width, height, chart->theme->stripe, 1);
    if (jobs && job == canvas->viewport->selected_job)
      fp_paint_box(cr, 0, top, canvas->viewport->width, height, chart->theme->accent, 0.15);
    fp_paint_set_colour(
        cr, jobs && fp_schedule_is_late(schedule, job) ? chart->theme->alert : chart->theme->text,
        1);
    fp_paint_text(cr, chart->layout,
                  jobs ? fp_plan_job(schedule->plan, job)->name : schedule->lanes[row].name, 10,
                  top + height / 2, chart->names_width - 14);
  }
  cairo_restore(cr);
}

static void draw_fine_ticks(const FpCanvas *canvas, const GArray *ticks, double middle) {
  const FpChart *chart = canvas->chart;
  double free_from = canvas->plot.x - 1;
  for (guint i = 0; i < ticks->len; i++) {
    const FpTick *tick = &g_array_index(ticks, FpTick, i);
    double x = fp_canvas_x(canvas, tick->place),
           width = fp_paint_text_width(chart->layout, tick->label);
    if (x < free_from)
      continue;
    fp_paint_box(canvas->cr, x, middle - chart->line_height / 2, 1,
                 canvas->plot.y + canvas->plot.height - middle + chart->line_height / 2,
                 chart->theme->grid, 1);
    fp_paint_set_colour(canvas->cr, chart->theme->dim_text, 1);
    if (x + 4 + width <= canvas->viewport->width)
      fp_paint_text(canvas->cr, chart->layout, tick->label, x + 4, middle, width + 2);
    free_from = x + width + 8;
  }
}

/* The label of a day stays in view for as long as some of the day does. */
static void draw_coarse_ticks(const FpCanvas *canvas, const GArray *ticks, double middle) {
  const FpChart *chart = canvas->chart;
  fp_paint_set_bold(chart->layout, TRUE);
  for (guint i = 0; i < ticks->len; i++) {
    const FpTick *tick = &g_array_index(ticks, FpTick, i);
    double x = MAX(fp_canvas_x(canvas, tick->place), canvas->plot.x),
           width = fp_paint_text_width(chart->layout, tick->label);
    double end = i + 1 < ticks->len ? fp_canvas_x(canvas, tick[1].place) : canvas->viewport->width;
    if (x > canvas->plot.x)
      fp_paint_box(canvas->cr, x, middle - chart->line_height / 2, 1, chart->line_height + 3,
                   chart->theme->dim_text, 0.6);
    fp_paint_set_colour(canvas->cr, chart->theme->text, 1);
    if (end - x - 6 > 0.6 * width)
      fp_paint_text(canvas->cr, chart->layout, tick->label, x + 4, middle, end - x - 6);
  }
  fp_paint_set_bold(chart->layout, FALSE);
}

void fp_canvas_draw_frame(const FpCanvas *canvas) {
  const FpChart *chart = canvas->chart;
  double spacing = TICK_SPACING * chart->line_height / canvas->viewport->scale,
         line = chart->line_height + 3;
  g_autoptr(GArray) fine = fp_axis_fine_ticks(&chart->axis, canvas->view, spacing);
  g_autoptr(GArray) coarse = fp_axis_coarse_ticks(&chart->axis, canvas->view, spacing);
  fp_paint_box(canvas->cr, 0, 0, canvas->viewport->width, canvas->viewport->height,
               chart->theme->background, 1);
  draw_rows(canvas);
  draw_coarse_ticks(canvas, coarse, 2 + line / 2);
  draw_fine_ticks(canvas, fine, canvas->plot.y - 8 - line / 2);
  fp_paint_box(canvas->cr, 0, canvas->plot.y - 1, canvas->viewport->width, 1, chart->theme->grid,
               1);
}

void fp_canvas_draw_breaks(const FpCanvas *canvas) {
  const FpChart *chart = canvas->chart;
  const FpShop *shop = chart->schedule->shop;
  g_autoptr(GArray) breaks = fp_axis_breaks(&chart->axis, canvas->view);
  double drawn = -G_MAXDOUBLE;
  for (guint i = 0; i < breaks->len; i++) {
    FpSpan span = g_array_index(breaks, FpSpan, i);
    double left = fp_canvas_x(canvas, span.from), right = fp_canvas_x(canvas, span.to);
    if (right > left)
      fp_paint_box(canvas->cr, left, canvas->plot.y, right - left, canvas->plot.height,
                   chart->theme->off_shift, fp_chart_off_shift_opacity(chart));
    else if (!chart->axis.on_clock && left > drawn + 24)
      fp_paint_box(canvas->cr, drawn = left, canvas->plot.y, 1, canvas->plot.height,
                   chart->theme->dim_text, 0.45);
  }
  if (shop->frozen) {
    double x = fp_canvas_x(canvas, fp_axis_end_of_past(&chart->axis));
    fp_paint_box(canvas->cr, canvas->plot.x, canvas->plot.y, MAX(x - canvas->plot.x, 0),
                 canvas->plot.height, chart->theme->accent, 0.08);
    fp_paint_box(canvas->cr, x - 1, canvas->plot.y, 2, canvas->plot.height, chart->theme->accent,
                 1);
  }
}

/* A met due date is a hollow triangle, a missed one a full one. */
static void draw_due_mark(cairo_t *cr, const FpTheme *theme, double x, double tip, gboolean late) {
  cairo_move_to(cr, x, tip);
  cairo_rel_line_to(cr, -4.5, -7);
  cairo_rel_line_to(cr, 9, 0);
  cairo_close_path(cr);
  fp_paint_set_colour(cr, late ? theme->alert : theme->background, 1);
  cairo_fill_preserve(cr);
  fp_paint_set_colour(cr, late ? theme->alert : theme->dim_text, 1);
  cairo_set_line_width(cr, 1);
  cairo_stroke(cr);
}

static gboolean is_seen(const FpCanvas *canvas, FpTime place) {
  return place >= canvas->view.from && place <= canvas->view.to;
}

static void draw_due_marks(const FpCanvas *canvas, gboolean late) {
  const FpChart *chart = canvas->chart;
  const FpSchedule *schedule = chart->schedule;
  gboolean jobs = chart->style.view == FP_VIEW_JOBS;
  g_autoptr(GHashTable) drawn = g_hash_table_new(NULL, NULL);
  for (int row = jobs ? canvas->first_row : 0;
       row < (jobs ? canvas->end_row : schedule->shop->n_jobs); row++) {
    int job = fp_plan_order(schedule->plan)[row];
    FpTime place = fp_schedule_is_late(schedule, job) == late ? fp_axis_due_place(&chart->axis, job)
                                                              : FP_NEVER;
    if (!is_seen(canvas, place))
      continue;
    double x = fp_canvas_x(canvas, place),
           tip = jobs ? fp_canvas_row_y(canvas, row) + 9 : canvas->plot.y;
    if (job == canvas->viewport->selected_job)
      fp_paint_box(canvas->cr, x - 1, canvas->plot.y, 2, canvas->plot.height,
                   late ? chart->theme->alert : chart->theme->dim_text, 0.8);
    if (jobs ? tip > canvas->plot.y + 6 && tip < canvas->plot.y + canvas->plot.height
             : g_hash_table_add(drawn, GINT_TO_POINTER((int)x / 4)))
      draw_due_mark(canvas->cr, chart->theme, x, tip, late);
  }
}

static FpTime place_of_now(const FpCanvas *canvas) {
  const FpChart *chart = canvas->chart;
  FpTime now = canvas->viewport->now;
  gboolean near =
      now && chart->schedule->timeline && now >= chart->axis.origin &&
      now <= fp_schedule_instants(chart->schedule, 0, chart->schedule->totals.makespan).to;
  return near ? fp_axis_place_of_instant(&chart->axis, now) : FP_NEVER;
}

void fp_canvas_draw_marks(const FpCanvas *canvas) {
  FpTime now = place_of_now(canvas);
  draw_due_marks(canvas, FALSE);
  draw_due_marks(canvas, TRUE);
  if (is_seen(canvas, now))
    fp_paint_box(canvas->cr, fp_canvas_x(canvas, now) - 1, canvas->plot.y - 8, 2,
                 canvas->plot.height + 8, canvas->chart->theme->text, 1);
}

typedef struct {
  const FpCanvas *canvas;
  double x, middle;
} Legend;

/* Writes an entry's text and returns where its sample goes, or a negative number if it is full. */
static double add_entry(Legend *legend, const char *text) {
  const FpChart *chart = legend->canvas->chart;
  double x = legend->x,
         width = MIN(fp_paint_text_width(chart->layout, text), 10 * chart->line_height) + 1;
  if (x + 22 + width > legend->canvas->viewport->width)
    return -100;
  fp_paint_set_colour(legend->canvas->cr, chart->theme->dim_text, 1);
  legend->x += 36 + (int)fp_paint_text(legend->canvas->cr, chart->layout, text, x + 22,
                                       legend->middle, width);
  return x;
}

static void add_sample(Legend *legend, const char *text, FpColour colour, double alpha,
                       FpHatch hatch, FpColour hatch_colour, double hatch_alpha) {
  cairo_t *cr = legend->canvas->cr;
  double x = add_entry(legend, text);
  fp_paint_box(cr, x, legend->middle - 6, 17, 12, colour, alpha);
  if (hatch != FP_HATCH_NONE) {
    fp_paint_set_hatch(cr, hatch, hatch_colour, hatch_alpha);
    cairo_rectangle(cr, x, legend->middle - 6, 17, 12);
    cairo_fill(cr);
  }
}

static void add_hue(Legend *legend, const char *text, int hue) {
  add_sample(legend, text, fp_bar_colours[hue], 1, fp_chart_hatch(legend->canvas->chart, hue),
             FP_BAR_TEXT, 0.22);
}

static void add_hues(Legend *legend) {
  const FpChart *chart = legend->canvas->chart;
  const FpPlan *plan = chart->schedule->plan;
  if (chart->style.colour_by == FP_COLOUR_BY_LATENESS) {
    add_hue(legend, _("On time"), FP_HUE_ON_TIME);
    add_hue(legend, _("Late"), FP_HUE_LATE);
  } else if (chart->style.colour_by == FP_COLOUR_BY_FAMILY) {
    for (int i = 0; i < (int)MIN(chart->families->len, FP_N_HUES); i++)
      add_hue(legend, chart->families->pdata[i], i);
  } else if (chart->style.view == FP_VIEW_JOBS) {
    for (int stage = 0; stage < MIN(fp_plan_n_stages(plan), FP_N_HUES); stage++)
      add_hue(legend, fp_plan_stage(plan, stage)->name, stage);
  }
}

static void add_time_off(Legend *legend) {
  const FpChart *chart = legend->canvas->chart;
  const FpShop *shop = chart->schedule->shop;
  gboolean shows_downtime = FALSE;
  gboolean shows_off_shift = chart->axis.on_clock && fp_timeline_has_breaks(shop->timeline);
  for (int machine = 0; chart->style.view == FP_VIEW_MACHINES && machine < shop->n_machines;
       machine++) {
    shows_downtime |= shop->machines[machine].downtime != NULL;
    shows_off_shift |= shop->machines[machine].off_shift != NULL;
  }

  if (shows_downtime)
    add_sample(legend, _("Downtime"), chart->theme->background, 1, FP_HATCH_CROSS,
               chart->theme->alert, 0.55);
  if (shows_off_shift)
    add_sample(legend, _("Off shift"), chart->theme->off_shift, 1, FP_HATCH_NONE, 0, 0);
}

static void add_past(Legend *legend) {
  const FpTheme *theme = legend->canvas->chart->theme;
  cairo_t *cr = legend->canvas->cr;
  add_sample(legend, _("Past"), theme->accent, 0.2, FP_HATCH_NONE, 0, 0);
  add_sample(legend, _("Done"), fp_bar_colours[FP_HUE_NONE], 1, FP_HATCH_NONE, 0, 0);

  double x = add_entry(legend, _("Running"));
  fp_paint_box(cr, x, legend->middle - 6, 17, 12, fp_bar_colours[FP_HUE_NONE], 1);
  fp_paint_box(cr, x, legend->middle - 6, 17, 3, theme->running, 1);
}

void fp_canvas_draw_legend(const FpCanvas *canvas, gboolean numbered) {
  const FpChart *chart = canvas->chart;
  const FpSchedule *schedule = chart->schedule;
  const FpTheme *theme = chart->theme;
  cairo_t *cr = canvas->cr;
  gboolean machines = chart->style.view == FP_VIEW_MACHINES;
  Legend legend = {canvas, 10,
                   floor(canvas->plot.y + canvas->plot.height + chart->legend_height / 2)};
  fp_paint_box(cr, 0, canvas->plot.y + canvas->plot.height, canvas->viewport->width, 1, theme->grid,
               1);
  add_hues(&legend);
  if (schedule->shop->has_changeovers && machines)
    add_sample(&legend, _("Changeover"), theme->changeover, 1, FP_HATCH_RISING, theme->background,
               0.8);
  if (schedule->shop->flow == FP_FLOW_BLOCKING)
    add_sample(&legend, _("Blocked"), theme->changeover, 0.15, FP_HATCH_UPRIGHT, theme->changeover,
               1);
  add_time_off(&legend);
  if (schedule->shop->frozen)
    add_past(&legend);
  if (fp_schedule_has_due_dates(schedule))
    draw_due_mark(cr, theme, add_entry(&legend, _("Due")) + 9, legend.middle + 4, FALSE);
  if (schedule->totals.late_jobs > 0 && chart->style.colour_by != FP_COLOUR_BY_LATENESS) {
    double x = add_entry(&legend, _("Late"));
    fp_paint_box(cr, x, legend.middle - 6, 17, 12, fp_bar_colours[FP_HUE_NONE], 1);
    fp_paint_box(cr, x, legend.middle + 3, 17, 3, theme->alert, 1);
  }
  if (schedule->shop->has_waits && !machines)
    fp_paint_box(cr, add_entry(&legend, _("Wait after")), legend.middle - 1, 17, 3, theme->dim_text,
                 1);
  if (fp_shop_overtakes(schedule->shop) && fp_plan_has_pinned_turns(schedule->plan)) {
    double x = add_entry(&legend, _("Pinned"));
    fp_paint_box(cr, x, legend.middle - 6, 17, 12, fp_bar_colours[FP_HUE_NONE], 1);
    fp_chart_draw_pin(cr, x, legend.middle - 6, 8);
  }
  if (chart->critical) {
    double x = add_entry(&legend, _("Critical path"));
    fp_paint_box(cr, x, legend.middle - 6, 17, 12, theme->text, 1);
    fp_paint_box(cr, x + 2, legend.middle - 4, 13, 8, theme->background, 1);
  }
  if (numbered) {
    double x = add_entry(&legend, _("Place in the order"));
    fp_paint_box(cr, x, legend.middle - 7, 17, 14, fp_bar_colours[FP_HUE_NONE], 1);
    fp_paint_set_colour(cr, FP_BAR_TEXT, 1);
    fp_paint_text(cr, chart->layout, "1", x + 5, legend.middle, 17);
  }
  if (place_of_now(canvas) != FP_NEVER)
    fp_paint_box(cr, add_entry(&legend, _("This minute")) + 10, legend.middle - 7, 2, 14,
                 theme->text, 1);
}
