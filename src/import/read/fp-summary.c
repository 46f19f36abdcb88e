/* What an import says it took: the columns that matter most, and the total work. */
#include "fp-table-readers.h"

#include "fp-format.h"
#include "fp-listed-rows.h"

#define MOST_COLUMNS_NAMED 24

static const char *length_label(FpTime unit) {
  if (unit == FP_DAY)
    return _("days");
  if (unit == FP_HOUR)
    return fp_unit_label(FP_UNIT_HOURS);
  if (unit == FP_MINUTE)
    return fp_unit_label(FP_UNIT_MINUTES);
  return unit == FP_SECOND ? fp_unit_label(FP_UNIT_SECONDS) : "ms";
}

/* Whether no cell is a bare number. */
static gboolean has_units_in_cells(const FpGrid *grid, const FpColumn *column) {
  for (int row = 0; row < fp_grid_n_judged(grid); row++)
    if (fp_cell_is_bare_number(fp_grid_cell(grid, row, column)))
      return FALSE;
  return column->n_numbers > 0;
}

static char *describe_unit(const FpGrid *grid, const FpColumn *column, FpUnit usual) {
  const char *unit =
      length_label(column->unit.length ? column->unit.length : fp_unit_length(usual));
  if (column->unit_column)
    return g_strdup_printf(_("in the unit of “%s”"), column->unit_column->heading);
  if (column->unit.is_rate)
    return g_strdup_printf(_("in pieces per %s"), unit);
  if (column->unit.pieces > 1)
    return g_strdup_printf(_("in %s per %g pieces"), unit, column->unit.pieces);
  if (has_units_in_cells(grid, column))
    return g_strdup(_("as written"));
  gboolean is_for_one_piece = column->unit.per_piece && !column->base_column;
  return g_strdup_printf(is_for_one_piece ? _("in %s per piece") : _("in %s"), unit);
}

/* Neighbours with the same unit share it: “Saw”, “Mill” in min; “Oven” in h. */
static char *list_times(const FpGrid *grid, FpUnit usual) {
  GString *list = g_string_new(NULL);
  g_autofree char *last_unit = NULL;
  int count = 0;
  for (int i = 0; i < fp_grid_n_columns(grid) && count <= MOST_COLUMNS_NAMED; i++) {
    const FpColumn *column = fp_grid_column(grid, i);
    if (!fp_role_holds_work(column->role))
      continue;

    const char *key = column->key;
    g_autofree char *unit = describe_unit(grid, column, usual);
    if (last_unit && g_str_equal(unit, last_unit))
      g_string_append(list, ", ");
    else if (last_unit)
      g_string_append_printf(list, " %s; ", last_unit);
    g_string_append_printf(list, _("“%s”"), count < MOST_COLUMNS_NAMED ? key : "…");
    count++;
    fp_set_text(&last_unit, unit);
  }

  if (last_unit)
    g_string_append_printf(list, " %s", last_unit);
  return g_string_free(list, FALSE);
}

static FpTime open_work(const FpImport *import, const FpPlan *fresh, const FpPlan *base) {
  gboolean tells_progress = fp_list_tells_progress(import);
  FpTime total = 0;
  guint first = 0;
  for (int index = 0; index < fp_plan_n_jobs(fresh); index++) {
    const FpJob *job = fp_plan_job(fresh, index);
    const FpRoute *route =
        fp_route_n_steps(job->route) > 0 ? job->route : fp_plan_part_route(base, job->part);
    gboolean has_rows = tells_progress && first < import->listed_rows->len &&
                        fp_listed_row(import, first)->job_id == job->id;
    guint count = has_rows ? fp_listed_rows_of_job(import, first) : 0;
    if (route && has_rows)
      total += fp_listed_rows_open_work(fp_listed_row(import, first), count, job, route);
    for (int step = 0; route && !has_rows && step < fp_route_n_steps(route); step++)
      total += fp_alternative_work(fp_route_alternatives(route, step), job->quantity);
    first += count;
  }
  return total;
}

/* @format has a %s for @what. */
static void add_sentence(GString *text, const char *format, const char *what) {
  g_string_append_c(text, ' ');
  g_string_append_printf(text, format, what);
}

static void add_column(GString *text, const FpGrid *grid, FpRole role, const char *format) {
  const FpColumn *column = fp_grid_find_role(grid, role);
  if (column)
    add_sentence(text, format, column->key);
}

void fp_summarise(FpImport *import, const FpPlan *fresh, const FpPlan *base) {
  const FpGrid *grid = import->grid;
  int count = fp_plan_n_jobs(fresh);
  g_autofree char *work = fp_format_duration(open_work(import, fresh, base));
  g_autofree char *times = list_times(grid, fresh->unit);

  GString *text = g_string_new(NULL);
  if (import->grid->mapping->kind == FP_IMPORT_ROUTES)
    g_string_printf(text,
                    g_dngettext(GETTEXT_PACKAGE, "Read the route of %d part.",
                                "Read the routes of %d parts.", count),
                    count);
  else
    g_string_printf(text,
                    g_dngettext(GETTEXT_PACKAGE, "Read %d job with %s of work.",
                                "Read %d jobs with %s of work.", count),
                    count, work);

  add_column(text, grid, FP_ROLE_NAME, _("Names: “%s”."));
  add_column(text, grid, FP_ROLE_PART, _("Parts: “%s”."));
  add_column(text, grid, FP_ROLE_MACHINE, _("Machines: “%s”."));
  if (*times)
    add_sentence(text, _("Times: %s."), times);

  g_free(import->summary);
  import->summary = g_string_free(text, FALSE);
}
