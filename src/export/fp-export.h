/* A plan as a file for other people and programs. Everything here blocks, and may run on any
 * thread. */
#pragma once

#include "fp-balance.h"
#include "fp-chart.h"

#include <gio/gio.h>

#define FP_EXPORT_ERROR (fp_export_error_quark())
GQuark fp_export_error_quark(void);

typedef enum {
  FP_EXPORT_ERROR_FORMAT,
  FP_EXPORT_ERROR_FAILED
} FpExportError;

typedef enum {
  FP_PAPER_A4,
  FP_PAPER_A3,
  FP_PAPER_LETTER
} FpPaper;

typedef enum {
  FP_PAGES_ALL,
  FP_PAGES_CHART,
  FP_PAGES_DISPATCH
} FpPageKinds;

/* The names used in settings and flags, in the order of each enumeration, then NULL. */
extern const char *const fp_paper_ids[];
extern const char *const fp_page_kinds_ids[];

/* The strings stay the caller's. */
typedef struct {
  const char *title;
  const char *method_name; /* as the planner knows plan->method; NULL if there is none */
  double seconds, lower_bound;
  gboolean optimal;
  FpChartStyle style;
  char separator; /* for CSV; 0 takes the one that the locale's spreadsheets expect */
  FpPaper paper;
  FpPageKinds pages;
  const char *const *list_columns; /* the carried columns for the machines' lists; or NULL */
  const FpBaseline *baseline;      /* to list changes against; NULL for the plan's own, if any */
  const GArray *differences;       /* FpDifference, after an update; else NULL */
  const FpSchedule *before_update; /* for the balance of work; or NULL */
  const char *reading;             /* a JSON object on how sure the import was; or NULL */
  FpMoment from, to;               /* limit pages and pictures, where given */

  /* Each may be NULL. Workbooks, pages and pictures can be cancelled; the rest is over at once. */
  GCancellable *cancellable;
  void (*on_page)(int page, int n_pages, gpointer data); /* before each page of a PDF */
  gpointer on_page_data;
} FpExportOptions;

/* Fails with G_IO_ERROR_CANCELLED if the export has been cancelled. */
static inline gboolean fp_export_goes_on(const FpExportOptions *options, GError **error) {
  return !g_cancellable_set_error_if_cancelled(options->cancellable, error);
}

/* NULL if there is nothing to compare @plan with. */
static inline const FpBaseline *fp_export_baseline(const FpExportOptions *options,
                                                   const FpPlan *plan) {
  const FpBaseline *baseline = options->baseline ? options->baseline : &plan->baseline;
  return baseline->jobs ? baseline : NULL;
}

typedef GBytes *(*FpRenderFunc)(FpSchedule *schedule, const FpExportOptions *options,
                                GError **error);

typedef struct {
  const char *extension; /* without the dot */
  FpRenderFunc render;
} FpExportFormat;

/* Ends with a NULL extension. */
extern const FpExportFormat fp_export_formats[];

/* The format that a file's name asks for. */
const FpExportFormat *fp_export_format_for(const char *path, GError **error);

/* Finds out beforehand whether fp_export_file() may write where it has to. */
gboolean fp_export_check_path(const FpExportFormat *format, const char *path, GError **error);

/* Writes the whole file, or leaves what was there. */
gboolean fp_export_file(const FpPlan *plan, const FpExportFormat *format,
                        const FpExportOptions *options, const char *path, GError **error);

GBytes *fp_render_workbook(FpSchedule *schedule, const FpExportOptions *options, GError **error);
GBytes *fp_render_csv(FpSchedule *schedule, const FpExportOptions *options, GError **error);
GBytes *fp_render_json(FpSchedule *schedule, const FpExportOptions *options, GError **error);
GBytes *fp_render_pdf(FpSchedule *schedule, const FpExportOptions *options, GError **error);
GBytes *fp_render_svg(FpSchedule *schedule, const FpExportOptions *options, GError **error);
GBytes *fp_render_png(FpSchedule *schedule, const FpExportOptions *options, GError **error);

/* Appends @text as a cell that a spreadsheet takes for text, never for a formula. */
void fp_csv_append_text(GString *csv, const char *text, char separator);

/* As fp_json_put_string(), for an instant: ISO 8601, or without a calendar a number. */
void fp_json_put_instant(GString *json, const char *before, const char *key,
                         const FpSchedule *schedule, FpTime instant);
