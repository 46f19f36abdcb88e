/* The small charts beside the Gantt chart. Each fills a box from (0, 0). */
#pragma once

#include "fp-paint.h"
#include "fp-schedule.h"

typedef struct {
  cairo_t *cr;
  PangoLayout *layout;
  const FpTheme *theme;
  double width, height;
} FpPlot;

/* The best value over the time of a run: @count pairs of seconds and milliseconds. */
void fp_plot_progress(const FpPlot *plot, const double *points, int count, double seconds);

/* A row for each of the @size free jobs of @plan, a column for each position, and the stronger
 * the colour, the higher the chance ([position * size + row]). */
void fp_plot_chances(const FpPlot *plot, const FpPlan *plan, const float *chances, int size);

/* The job whose row is at @y in such a plot of @height, or -1. */
int fp_plot_chances_job_at(const FpPlan *plan, int size, double height, double y);

/* The colours of a machine's busy, changeover, blocked and down time. */
extern const FpColour fp_load_colours[4];
