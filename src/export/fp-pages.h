/* A plan laid out on pages, for PDF and the printer: the chart at a readable size, then a dispatch
 * list for each machine. Sizes are in points. */
#pragma once

#include "fp-export.h"

typedef struct FpPages FpPages;

/* @width and @height are the printable area. Fails if the options' range holds no work. */
FpPages *fp_pages_new(FpSchedule *schedule, const FpExportOptions *options, double width,
                      double height, GError **error);
void fp_pages_free(FpPages *pages);

int fp_pages_count(const FpPages *pages);
void fp_pages_draw(FpPages *pages, cairo_t *cr, int page);

/* The options' chart in light colours, with text that measures the same on every surface. */
FpChart *fp_export_chart_new(FpSchedule *schedule, const FpExportOptions *options,
                             double font_size);

/* The working time that the options' range covers. */
gboolean fp_export_range(const FpSchedule *schedule, const FpExportOptions *options,
                         FpSpan *working, GError **error);

/* Writes the title and the plan's figures in a band of @height at the top. */
void fp_export_draw_heading(const FpChart *chart, cairo_t *cr, const char *title,
                            const char *corner, double width, double height);

G_DEFINE_AUTOPTR_CLEANUP_FUNC(FpPages, fp_pages_free)
