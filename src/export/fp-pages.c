#include "fp-pages.h"

#include "fp-captions.h"
#include "fp-format.h"

#include <glib/gi18n-lib.h>
#include <math.h>

/* Pages are drawn in the chart's pixels, which are this many points. */
#define PIXEL 0.62
#define FONT_SIZE 12
#define HEADING 52
#define LIST_ROW 27
/* A typical bar is at least this wide, unless that took more pages side by side than this. */
#define READABLE_BAR 30
#define MAX_SPANS 100

typedef struct {
  int machine, first, count;
} ListPage;

struct FpPages {
  FpChart *chart;
  char *title;
  FpViewport viewport; /* of the first chart page */
  double width, height;
  int n_spans, n_bands, band_rows;
  int strips_a_page; /* a line of few machines gets several spans, one under the other */
  GArray *charts;    /* FpViewport */
  GArray *lists;     /* ListPage */
};

FpChart *fp_export_chart_new(FpSchedule *schedule, const FpExportOptions *options,
                             double font_size) {
  PangoContext *context = pango_font_map_create_context(pango_cairo_font_map_get_default());
  g_autoptr(PangoFontDescription) font = pango_font_description_from_string("Sans");
  cairo_font_options_t *hinting = cairo_font_options_create();
  cairo_font_options_set_hint_metrics(hinting, CAIRO_HINT_METRICS_OFF);
  cairo_font_options_set_hint_style(hinting, CAIRO_HINT_STYLE_NONE);
  cairo_font_options_set_antialias(hinting, CAIRO_ANTIALIAS_GRAY);
  pango_cairo_context_set_font_options(context, hinting);
  cairo_font_options_destroy(hinting);
  pango_context_set_round_glyph_positions(context, FALSE);
  pango_font_description_set_absolute_size(font, font_size * PANGO_SCALE);
  FpChartStyle style = options->style;
  style.dark = FALSE;
  FpChart *chart = fp_chart_new(schedule, &style, context, font);
  g_object_unref(context);
  return chart;
}

gboolean fp_export_range(const FpSchedule *schedule, const FpExportOptions *options,
                         FpSpan *working, GError **error) {
  FpMoment ends[] = {options->from, options->to};
  FpTime times[] = {0, schedule->totals.makespan};
  for (int i = 0; i < 2; i++) {
    if (fp_moment_is_date(ends[i]) && !schedule->timeline)
      return fp_plan_fail(error, FP_PLAN_ERROR_CONFLICT,
                          _("A range of dates needs the plan’s start. Set a start date."));
    if (ends[i].kind)
      times[i] = fp_shop_working_time_of(schedule->shop, ends[i], i == 1);
  }
  *working = (FpSpan){MAX(times[0], 0), MIN(times[1], schedule->totals.makespan)};
  return working->to > working->from || (!options->from.kind && !options->to.kind) ||
         fp_plan_fail(error, FP_PLAN_ERROR_CONFLICT,
                      _("No work is planned in that range of dates."));
}

static void lay_out_chart(FpPages *pages, FpSpan working) {
  const FpChart *chart = pages->chart;
  FpViewport *viewport = &pages->viewport;
  FpSpan places = fp_axis_span(&chart->axis, working.from, working.to);
  *viewport = fp_chart_fit(chart, pages->width, pages->height - HEADING);
  cairo_rectangle_t plot = fp_chart_plot(chart, viewport);
  double length = (double)MAX(places.to - places.from, 1);
  double wanted = length / (double)fp_chart_typical_operation(chart->schedule) * READABLE_BAR;
  pages->n_spans = (int)CLAMP(ceil(wanted / plot.width - 0.2), 1, MAX_SPANS);
  if (pages->n_spans > 1)
    viewport->row_height = MIN(viewport->row_height, 3 * FONT_SIZE);
  pages->band_rows = MAX((int)(plot.height / viewport->row_height), 1);
  pages->n_bands = MAX((chart->n_rows + pages->band_rows - 1) / pages->band_rows, 1);
  viewport->height +=
      CLAMP(chart->n_rows, 1, pages->band_rows) * viewport->row_height - plot.height;
  pages->strips_a_page = MAX((int)((pages->height - HEADING) / viewport->height), 1);
  viewport->scale = pages->n_spans * plot.width / length;
  viewport->from = (double)places.from;
  viewport->on_paper = TRUE;
}

static void lay_out_lists(FpPages *pages, FpSpan working) {
  const FpSchedule *schedule = pages->chart->schedule;
  int rows = MAX((int)((pages->height - HEADING) / LIST_ROW) - 1, 1);
  for (int machine = 0; machine < schedule->shop->n_machines; machine++) {
    const FpLane *lane = &schedule->lanes[machine];
    ListPage page = {machine, 0, 0};
    for (int turn = lane->n_done; turn < lane->count; turn++) {
      const FpOperation *operation = fp_schedule_turn(schedule, machine, turn);
      if ((operation->end <= working.from && operation->start < working.from) ||
          (operation->start >= working.to && operation->end > working.to))
        continue;
      if (page.count++ == 0)
        page.first = turn;
      if (page.count == rows) {
        g_array_append_val(pages->lists, page);
        page.count = 0;
      }
    }
    if (page.count > 0)
      g_array_append_val(pages->lists, page);
  }
}

/* In the job view most pages would be empty: a band of jobs is busy for a few spans only. */
static gboolean has_work(const FpPages *pages, const FpViewport *viewport, int band) {
  const FpChart *chart = pages->chart;
  for (int row = band * pages->band_rows; row < MIN((band + 1) * pages->band_rows, chart->n_rows);
       row++) {
    int job = chart->style.view == FP_VIEW_JOBS ? fp_plan_order(chart->schedule->plan)[row] : -1;
    if (job < 0)
      return TRUE;
    FpSpan span = fp_axis_span(&chart->axis, fp_schedule_job_start(chart->schedule, job),
                               chart->schedule->completions[job]);
    if (fp_chart_x(chart, viewport, span.to) >= chart->names_width &&
        fp_chart_x(chart, viewport, span.from) < viewport->width)
      return TRUE;
  }
  return chart->n_rows == 0;
}

static void list_chart_pages(FpPages *pages) {
  for (int span = 0; span < pages->n_spans; span++)
    for (int band = 0; band < pages->n_bands; band++) {
      FpViewport viewport = pages->viewport;
      viewport.from += span * fp_chart_plot(pages->chart, &viewport).width / viewport.scale;
      viewport.scroll = band * pages->band_rows * viewport.row_height;
      if (has_work(pages, &viewport, band))
        g_array_append_val(pages->charts, viewport);
    }
}

FpPages *fp_pages_new(FpSchedule *schedule, const FpExportOptions *options, double width,
                      double height, GError **error) {
  FpSpan working;
  if (!fp_export_range(schedule, options, &working, error))
    return NULL;
  FpPages *pages = g_new(FpPages, 1);
  *pages = (FpPages){.chart = fp_export_chart_new(schedule, options, FONT_SIZE),
                     .title = g_strdup(options->title),
                     .width = width / PIXEL,
                     .height = height / PIXEL,
                     .strips_a_page = 1,
                     .charts = g_array_new(FALSE, FALSE, sizeof(FpViewport)),
                     .lists = g_array_new(FALSE, FALSE, sizeof(ListPage))};
  if (options->pages != FP_PAGES_CHART)
    lay_out_lists(pages, working);
  if (options->pages != FP_PAGES_DISPATCH || pages->lists->len == 0) {
    lay_out_chart(pages, working);
    list_chart_pages(pages);
  }
  return pages;
}

void fp_pages_free(FpPages *pages) {
  fp_chart_free(pages->chart);
  g_free(pages->title);
  g_array_unref(pages->charts);
  g_array_unref(pages->lists);
  g_free(pages);
}

static int count_chart_pages(const FpPages *pages) {
  return ((int)pages->charts->len + pages->strips_a_page - 1) / pages->strips_a_page;
}

int fp_pages_count(const FpPages *pages) {
  return count_chart_pages(pages) + (int)pages->lists->len;
}

void fp_export_draw_heading(const FpChart *chart, cairo_t *cr, const char *title,
                            const char *corner, double width, double height) {
  g_autofree char *headline = fp_describe_schedule(chart->schedule);
  double corner_width = fp_paint_text_width(chart->layout, corner) + 1;
  fp_paint_box(cr, 0, 0, width, height, chart->theme->background, 1);
  fp_paint_set_colour(cr, chart->theme->dim_text, 1);
  fp_paint_text(cr, chart->layout, corner, width - corner_width, 0.3 * height, corner_width);
  fp_paint_text(cr, chart->layout, headline, 10, 0.72 * height, width - 10);
  fp_paint_set_colour(cr, chart->theme->text, 1);
  fp_paint_set_bold(chart->layout, TRUE);
  cairo_save(cr);
  cairo_scale(cr, 1.4, 1.4);
  fp_paint_text(cr, chart->layout, title, 10 / 1.4, 0.3 * height / 1.4,
                (width - corner_width - 30) / 1.4);
  cairo_restore(cr);
  fp_paint_set_bold(chart->layout, FALSE);
}

enum {
  COLUMN_NUMBER,
  COLUMN_JOB,
  COLUMN_KIND, /* the part, or else the family */
  COLUMN_QUANTITY,
  COLUMN_CHANGEOVER,
  COLUMN_START,
  COLUMN_END,
  COLUMN_WORK,
  COLUMN_DONE,
  N_COLUMNS
};

static void draw_list_row(const FpPages *pages, cairo_t *cr, int row, const char *const *texts) {
  static const double edges[N_COLUMNS + 1] = {0, 0.04, 0.26, 0.42, 0.49, 0.59, 0.72, 0.85, 0.95, 1};
  const FpChart *chart = pages->chart;
  double top = row * LIST_ROW;
  if (row % 2 == 0)
    fp_paint_box(cr, 0, top, pages->width, LIST_ROW,
                 row ? chart->theme->stripe : chart->theme->off_shift, 1);
  fp_paint_set_colour(cr, chart->theme->text, 1);
  for (int i = 0; i < N_COLUMNS; i++)
    if (texts[i])
      fp_paint_text(cr, chart->layout, texts[i], edges[i] * pages->width + 10, top + LIST_ROW / 2.0,
                    (edges[i + 1] - edges[i]) * pages->width - 10);
  if (row > 0) {
    cairo_rectangle(cr, edges[COLUMN_DONE] * pages->width + 14, top + 6, LIST_ROW - 12,
                    LIST_ROW - 12);
    cairo_set_line_width(cr, 1);
    cairo_stroke(cr);
  }
}

static void draw_list(const FpPages *pages, cairo_t *cr, const ListPage *page) {
  const FpSchedule *schedule = pages->chart->schedule;
  gboolean by_part = fp_plan_names_parts(schedule->plan);
  const char *headings[N_COLUMNS] = {
      _("No."),      _("Job"),        by_part ? _("Part") : _("Family"),
      _("Quantity"), _("Changeover"), _("Start"),
      _("End"),      _("Work"),       _("Done")};

  fp_paint_set_bold(pages->chart->layout, TRUE);
  draw_list_row(pages, cr, 0, headings);
  fp_paint_set_bold(pages->chart->layout, FALSE);
  for (int row = 0; row < page->count; row++) {
    const FpOperation *operation = fp_schedule_turn(schedule, page->machine, page->first + row);
    const FpJob *job = fp_plan_job(schedule->plan, operation->job);
    FpTime changeover = operation->changeover;
    FpSpan span = fp_schedule_operation_instants(schedule, operation);
    char *texts[N_COLUMNS] = {
        g_strdup_printf("%d", page->first + row + 1 - schedule->lanes[page->machine].n_done),
        g_strdup(job->name),
        g_strdup(by_part ? job->part : job->family),
        job->quantity > 0 ? fp_format_number(job->quantity, 3) : NULL,
        changeover ? fp_format_duration(changeover) : NULL,
        fp_schedule_format_instant(schedule, span.from),
        fp_schedule_format_instant(schedule, span.to),
        fp_format_duration(operation->work),
    };
    draw_list_row(pages, cr, row + 1, (const char *const *)texts);
    for (int i = 0; i < N_COLUMNS; i++)
      g_free(texts[i]);
  }
}

static void draw_strips(FpPages *pages, cairo_t *cr, int first) {
  for (int i = first; i < MIN(first + pages->strips_a_page, (int)pages->charts->len); i++) {
    fp_chart_draw(pages->chart, cr, &g_array_index(pages->charts, FpViewport, i));
    cairo_translate(cr, 0, floor((pages->height - HEADING) / pages->strips_a_page));
  }
}

void fp_pages_draw(FpPages *pages, cairo_t *cr, int page) {
  int list = page - count_chart_pages(pages);
  const ListPage *machine = list >= 0 ? &g_array_index(pages->lists, ListPage, list) : NULL;
  g_autofree char *number = g_strdup_printf(_("Page %d of %d"), page + 1, fp_pages_count(pages));
  g_autofree char *title =
      machine ? g_strdup_printf("%s · %s", pages->chart->schedule->lanes[machine->machine].name,
                                pages->title)
              : g_strdup(pages->title);
  cairo_save(cr);
  cairo_scale(cr, PIXEL, PIXEL);
  fp_export_draw_heading(pages->chart, cr, title, number, pages->width, HEADING);
  cairo_translate(cr, 0, HEADING);
  if (machine)
    draw_list(pages, cr, machine);
  else
    draw_strips(pages, cr, page * pages->strips_a_page);
  cairo_restore(cr);
}
