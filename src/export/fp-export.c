#include "fp-export.h"

#include "fp-file.h"
#include "fp-plan-file.h"

#include <glib/gi18n-lib.h>

G_DEFINE_QUARK(FpExportError, fp_export_error)

const char *const fp_paper_ids[] = {"a4", "a3", "letter", NULL};
const char *const fp_page_kinds_ids[] = {"all", "chart", "dispatch", NULL};

static GBytes *render_plan(FpSchedule *schedule, const FpExportOptions *options, GError **error) {
  return fp_plan_serialize(schedule->plan);
}

static gboolean check_has_mapping(const FpPlan *plan, GError **error) {
  if (!plan->lists.mappings)
    g_set_error_literal(error, FP_EXPORT_ERROR, FP_EXPORT_ERROR_FAILED,
                        _("The plan has no mapping, as no list has been imported into it."));
  return plan->lists.mappings != NULL;
}

static GBytes *render_mapping(FpSchedule *schedule, const FpExportOptions *options,
                              GError **error) {
  const char *text = schedule->plan->lists.mappings;
  return check_has_mapping(schedule->plan, error) ? g_bytes_new(text, strlen(text)) : NULL;
}

const FpExportFormat fp_export_formats[] = {
    {"xlsx", fp_render_workbook}, {"csv", fp_render_csv},      {"json", fp_render_json},
    {"pdf", fp_render_pdf},       {"svg", fp_render_svg},      {"png", fp_render_png},
    {"flowplan", render_plan},    {"mapping", render_mapping}, {NULL, NULL},
};

const FpExportFormat *fp_export_format_for(const char *path, GError **error) {
  const char *dot = strrchr(path, '.');
  for (const FpExportFormat *format = fp_export_formats; dot && format->extension; format++)
    if (g_ascii_strcasecmp(dot + 1, format->extension) == 0)
      return format;

  g_autofree char *name = g_filename_display_name(path);
  g_set_error(error, FP_EXPORT_ERROR, FP_EXPORT_ERROR_FORMAT,
              _("“%s” must end in .xlsx, .csv, .json, .pdf, .svg, .png, .flowplan or .mapping."),
              name);
  return NULL;
}

gboolean fp_export_check_path(const FpExportFormat *format, const char *path, GError **error) {
  gboolean needs_scratch = format->render == fp_render_workbook;
  return fp_file_check_writable(path, error) &&
         (!needs_scratch || fp_file_check_folder(g_get_tmp_dir(), error));
}

gboolean fp_export_file(const FpPlan *plan, const FpExportFormat *format,
                        const FpExportOptions *options, const char *path, GError **error) {
  g_autoptr(GError) cause = NULL;
  g_autoptr(FpSchedule) schedule = fp_schedule_new(plan, &cause);
  g_autoptr(GBytes) bytes = schedule ? format->render(schedule, options, &cause) : NULL;
  if (bytes)
    return fp_file_write(path, bytes, error);

  g_autofree char *name = g_filename_display_name(path);
  if (g_error_matches(cause, G_IO_ERROR, G_IO_ERROR_CANCELLED))
    g_set_error(error, G_IO_ERROR, G_IO_ERROR_CANCELLED, _("Stopped before “%s” was written."),
                name);
  else
    g_propagate_prefixed_error(error, g_steal_pointer(&cause), "%s: ", name);
  return FALSE;
}
