/* The key below the chart. It has an entry for each thing that the chart shows, while they fit. */
#include "fp-chart-layers.h"

#include "fp-edit.h"

#include <glib/gi18n-lib.h>

/* In line heights. */
#define ROOM_FOR_HIDDEN_COUNT 7
#define WIDEST_TEXT 10
/* In pixels. */
#define SAMPLE_WIDTH 17
#define SAMPLE_HEIGHT 12
#define STRIP_HEIGHT 3
#define TEXT_INDENT 22
#define ENTRY_SPACING 14

typedef struct {
  const FpCanvas *canvas;
  double x, middle; /* of the next entry */
  double sample_x;  /* of the last one */
} Legend;

/* Writes an entry's text and leaves room for its sample. FALSE if it does not fit. */
static gboolean add_entry(Legend *legend, const char *text) {
  const FpCanvas *canvas = legend->canvas;
  const FpChart *chart = canvas->chart;
  double whole = fp_paint_text_width(chart->layout, text);
  double width = MIN(whole, WIDEST_TEXT * chart->line_height) + 1;
  double text_x = legend->x + TEXT_INDENT;
  if (text_x + width > canvas->viewport->width)
    return FALSE;

  fp_paint_set_colour(canvas->cr, chart->theme->dim_text, 1);
  double taken = fp_paint_text(canvas->cr, chart->layout, text, text_x, legend->middle, width);
  legend->sample_x = legend->x;
  legend->x += TEXT_INDENT + ENTRY_SPACING + (int)taken;
  return TRUE;
}

static double sample_top(const Legend *legend) {
  return legend->middle - SAMPLE_HEIGHT / 2.0;
}

/* Like add_entry(), with a box as the sample. */
static gboolean add_sample(Legend *legend, const char *text, FpFill fill) {
  cairo_t *cr = legend->canvas->cr;
  if (!add_entry(legend, text))
    return FALSE;

  double x = legend->sample_x, top = sample_top(legend);
  fp_paint_box(cr, x, top, SAMPLE_WIDTH, SAMPLE_HEIGHT, fill.colour, fill.alpha);
  if (fill.hatch != FP_HATCH_NONE) {
    fp_paint_set_hatch(cr, fill.hatch, fill.hatch_colour, fill.hatch_alpha);
    cairo_rectangle(cr, x, top, SAMPLE_WIDTH, SAMPLE_HEIGHT);
    cairo_fill(cr);
  }
  return TRUE;
}

static gboolean add_hue(Legend *legend, const char *text, int hue) {
  return add_sample(legend, text, fp_chart_hue_fill(legend->canvas->chart, hue));
}

/* Across the last sample. */
static void draw_strip(const Legend *legend, double top, FpColour colour) {
  fp_paint_box(legend->canvas->cr, legend->sample_x, top, SAMPLE_WIDTH, STRIP_HEIGHT, colour, 1);
}

static void add_families(Legend *legend) {
  const FpChart *chart = legend->canvas->chart;
  g_autoptr(GHashTable) listed = g_hash_table_new(g_str_hash, g_str_equal);
  for (int job = 0; job < chart->schedule->shop->n_jobs && g_hash_table_size(listed) < FP_N_HUES;
       job++) {
    char *family = fp_plan_job(chart->schedule->plan, job)->family;
    if (*family && g_hash_table_add(listed, family))
      add_hue(legend, family, chart->hues[job]);
  }
}

static void add_hues(Legend *legend) {
  const FpChart *chart = legend->canvas->chart;
  const FpPlan *plan = chart->schedule->plan;
  if (chart->style.colour_by == FP_COLOUR_BY_LATENESS) {
    add_hue(legend, _("On time"), FP_HUE_ON_TIME);
    add_hue(legend, _("Late"), FP_HUE_LATE);
  } else if (chart->style.colour_by == FP_COLOUR_BY_FAMILY) {
    add_families(legend);
  } else if (chart->style.view == FP_VIEW_JOBS) {
    for (int stage = 0; stage < MIN(fp_plan_n_stages(plan), FP_N_HUES); stage++)
      add_hue(legend, fp_plan_stage(plan, stage)->name, stage);
  }
}

/* For a sample that has no bar beneath it to show through. */
static FpFill opaque(FpFill fill) {
  fill.alpha = 1;
  return fill;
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
    add_sample(legend, _("Downtime"), opaque(fp_chart_downtime_fill(chart)));
  if (shows_off_shift)
    add_sample(legend, _("Off shift"), opaque(fp_chart_off_shift_fill(chart)));
}

static void add_past(Legend *legend) {
  const FpTheme *theme = legend->canvas->chart->theme;
  add_sample(legend, _("Past"), fp_fill_plain(theme->accent, 0.2));
  add_hue(legend, _("Done"), FP_HUE_NONE);
  if (add_hue(legend, _("Running"), FP_HUE_NONE))
    draw_strip(legend, sample_top(legend), theme->running);
}

/* "07 = WO-24107", for one of the jobs whose bars have only their short names. */
static void add_short_name(Legend *legend) {
  FpChart *chart = legend->canvas->chart;
  int job = fp_bar_labels_example(chart->labels);
  if (job < 0)
    return;

  const char *name = fp_plan_job(chart->schedule->plan, job)->name;
  FpShortName part = fp_bar_labels_short_name(chart->labels, job);
  g_autofree char *text = g_strdup_printf("%.*s = %s", (int)part.length, name + part.start, name);
  g_autoptr(PangoAttrList) emphasis = fp_short_name_emphasis((FpShortName){.length = part.length});
  pango_layout_set_attributes(chart->layout, emphasis);
  add_hue(legend, text, chart->hues[job]);
  pango_layout_set_attributes(chart->layout, NULL);
}

static void add_due_dates(Legend *legend) {
  const FpChart *chart = legend->canvas->chart;
  const FpSchedule *schedule = chart->schedule;
  if (fp_schedule_has_due_dates(schedule) && add_entry(legend, _("Due")))
    fp_chart_draw_due_mark(legend->canvas->cr, chart->theme, legend->sample_x + 9,
                           legend->middle + 4, FALSE);

  gboolean is_among_hues = chart->style.colour_by == FP_COLOUR_BY_LATENESS;
  if (schedule->totals.late_jobs > 0 && !is_among_hues && add_hue(legend, _("Late"), FP_HUE_NONE))
    draw_strip(legend, sample_top(legend) + SAMPLE_HEIGHT - STRIP_HEIGHT, chart->theme->alert);
}

static void add_wait(Legend *legend) {
  if (add_entry(legend, _("Wait after")))
    draw_strip(legend, legend->middle - 1, legend->canvas->chart->theme->dim_text);
}

static void add_pin(Legend *legend) {
  if (add_hue(legend, _("Pinned"), FP_HUE_NONE))
    fp_chart_draw_pin(legend->canvas->cr, legend->sample_x, sample_top(legend), 8);
}

static void add_critical_path(Legend *legend) {
  const FpTheme *theme = legend->canvas->chart->theme;
  if (add_sample(legend, _("Critical path"), fp_fill_plain(theme->text, 1)))
    fp_paint_box(legend->canvas->cr, legend->sample_x + 2, sample_top(legend) + 2, SAMPLE_WIDTH - 4,
                 SAMPLE_HEIGHT - 4, theme->background, 1);
}

static void add_this_minute(Legend *legend) {
  const FpCanvas *canvas = legend->canvas;
  if (add_entry(legend, _("This minute")))
    fp_paint_box(canvas->cr, legend->sample_x + 10, sample_top(legend) - 1, 2, SAMPLE_HEIGHT + 2,
                 canvas->chart->theme->text, 1);
}

void fp_canvas_draw_legend(const FpCanvas *canvas) {
  const FpChart *chart = canvas->chart;
  const FpShop *shop = chart->schedule->shop;
  double top = fp_canvas_bottom(canvas);
  fp_paint_box(canvas->cr, 0, top, fp_canvas_right(canvas), 1, chart->theme->grid, 1);

  Legend legend = {.canvas = canvas, .x = 10, .middle = floor(top + chart->legend_height / 2)};
  if (fp_canvas_count_rows_below(canvas) > 0)
    legend.x += ROOM_FOR_HIDDEN_COUNT * chart->line_height;

  add_short_name(&legend);
  add_hues(&legend);
  if (fp_shop_has(shop, FP_HAS_CHANGEOVERS) && chart->style.view == FP_VIEW_MACHINES)
    add_sample(&legend, _("Changeover"), fp_chart_changeover_fill(chart));
  if (shop->flow == FP_FLOW_BLOCKING)
    add_sample(&legend, _("Blocked"), fp_chart_blocked_fill(chart));
  add_time_off(&legend);
  if (shop->frozen)
    add_past(&legend);
  add_due_dates(&legend);
  if (fp_shop_has(shop, FP_HAS_WAITS) && chart->style.view == FP_VIEW_JOBS)
    add_wait(&legend);
  if (fp_shop_overtakes(shop) && fp_plan_has_pinned_turns(chart->schedule->plan))
    add_pin(&legend);
  if (chart->critical)
    add_critical_path(&legend);
  if (fp_canvas_place_of_now(canvas) != FP_NEVER)
    add_this_minute(&legend);
}
