/* What the planner is told about how the jobs of a list were read. */
#include "fp-job-reader.h"

#include "fp-edit.h"

static void note_empty_times(const FpJobReader *reader) {
  const FpPlan *plan = reader->plan;
  int count = reader->n_empty;
  if (!fp_import_is_by_operation(reader->import))
    count = fp_plan_n_jobs(plan) * fp_plan_n_stages(plan) - (int)fp_plan_n_operations(plan);
  if (count > 0)
    fp_note(reader->import->messages,
            g_dngettext(GETTEXT_PACKAGE, "%d time is empty: that job skips the stage.",
                        "%d times are empty: those jobs skip the stage.", count),
            count);
  if (reader->n_without_run > 0)
    fp_warn(
        reader->import->messages,
        _("Rows with a setup but no run time: %d. The first is row %d. Only their setups are planned."),
        reader->n_without_run, reader->first_without_run);
}

static gboolean begins_with_piece_time(const FpJobReader *reader) {
  const FpColumn *times = reader->by_role[FP_ROLE_STAGE];
  return times && fp_grid_n_rows(reader->grid) > 0 && fp_reader_is_per_piece(reader, 0, times);
}

static void note_quantities(const FpJobReader *reader) {
  FpImport *import = reader->import;
  const FpColumn *quantity = reader->by_role[FP_ROLE_QUANTITY];

  if (reader->n_negative > 0)
    fp_note(import->messages,
            _("Negative quantities were left out, as no time depends on them: %d."),
            reader->n_negative);
  if (reader->of_parts)
    return;

  if (quantity && reader->n_per_piece)
    fp_note(import->messages, _("Times for one piece were multiplied by “%s”."), quantity->heading);
  else if (!quantity && (reader->n_per_piece || begins_with_piece_time(reader)))
    fp_note(import->messages, _("The times are for one piece, but there is no quantity."));
}

static void note_orders_without_route(const FpJobReader *reader) {
  gboolean updates = reader->import->options->mode == FP_MERGE_UPDATE;
  g_autoptr(GHashTable) known = fp_plan_jobs_by_name(reader->base);
  for (int index = 0; index < fp_plan_n_jobs(reader->plan); index++) {
    const FpJob *job = fp_plan_job(reader->plan, index);
    const FpJob *old = updates ? g_hash_table_lookup(known, job->name) : NULL;
    gboolean keeps_its_route = old && fp_route_n_steps(old->route) > 0;
    if (!keeps_its_route && !fp_plan_part_route(reader->base, job->part))
      fp_warn(reader->import->messages,
              _("“%s” is not planned: its part “%s” has no route. The order stays in the list."),
              job->name, job->part);
  }
}

static void note_waiting_in_vain(const FpJobReader *reader) {
  const FpPlan *plan = reader->plan;
  g_autofree int *job_of_id = fp_plan_jobs_by_id(plan);
  for (int index = 0; index < fp_plan_n_jobs(plan); index++) {
    const FpJob *job = fp_plan_job(plan, index);
    for (int i = 0; i < fp_job_n_after(job); i++) {
      int earlier = job_of_id[g_array_index(job->after, guint, i)];
      if (earlier >= 0 && !fp_plan_part_route(reader->base, fp_plan_job(plan, earlier)->part))
        fp_warn(reader->import->messages,
                _("“%s” comes after “%s”, but cannot wait for it until that has a route."),
                job->name, fp_plan_job(plan, earlier)->name);
    }
  }
}

static void note_orders_on_hold(const FpJobReader *reader) {
  const FpPlan *plan = reader->plan;
  int count = 0, first = 0;
  for (int index = fp_plan_n_jobs(plan) - 1; index >= 0; index--)
    if (fp_plan_job(plan, index)->on_hold) {
      count++;
      first = index;
    }

  if (count > 0)
    fp_warn(reader->import->messages, _("Orders that the list has on hold: %d. The first is “%s”."),
            count, fp_plan_job(plan, first)->name);
}

void fp_reader_write_notes(const FpJobReader *reader) {
  if (reader->n_rounded)
    fp_note_aside(reader->import->messages,
                  g_dngettext(GETTEXT_PACKAGE, "%d time was rounded to the millisecond.",
                              "%d times were rounded to the millisecond.", reader->n_rounded),
                  reader->n_rounded);
  if (reader->import->whole_plan)
    return;

  note_empty_times(reader);
  note_quantities(reader);
  if (!reader->by_role[FP_ROLE_STAGE]) {
    note_orders_without_route(reader);
    note_waiting_in_vain(reader);
  }
  note_orders_on_hold(reader);
}
