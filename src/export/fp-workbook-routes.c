/* The sheet with the routes of the parts, and of the jobs that have their own. */
#include "fp-sheet.h"

#include "fp-format.h"

static void add_alternative(FpSheet *sheet, const FpAlternative *alternative) {
  const FpPlan *plan = sheet->book->schedule->plan;
  const FpStage *stage = fp_plan_stage(plan, alternative->stage);
  g_autofree char *machine = fp_stage_machine_name(stage, alternative->machine);
  fp_sheet_text(sheet, stage->name);
  fp_sheet_text(sheet, alternative->machine == FP_ALL_MACHINES ? "" : machine);
  fp_sheet_time(sheet, alternative->setup > 0 ? alternative->setup : FP_SKIP);

  fp_sheet_time(sheet, alternative->per_piece ? FP_SKIP : (FpTime)alternative->time);
  if (alternative->per_piece)
    fp_sheet_number(sheet, alternative->time / (double)fp_unit_length(plan->unit), FP_STYLE_PLAIN);
  else
    fp_sheet_skip(sheet);
}

static void add_route(FpSheet *sheet, const char *job, const char *part, const FpRoute *route) {
  for (int step = 0; step < fp_route_n_steps(route); step++) {
    const FpStep *facts = fp_route_step(route, step);
    for (int i = 0; i < facts->n_alternatives; i++) {
      fp_sheet_text(sheet, job);
      fp_sheet_text(sheet, part);
      fp_sheet_number(sheet, step + 1, FP_STYLE_PLAIN);
      add_alternative(sheet, &fp_route_alternatives(route, step)[i]);
      fp_sheet_time(sheet, i == 0 && facts->wait > 0 ? facts->wait : FP_SKIP);
      fp_sheet_next_row(sheet);
    }
  }
}

void fp_sheet_add_routes(FpSheet *sheet) {
  const FpPlan *plan = sheet->book->schedule->plan;
  fp_sheet_heading(sheet, _("Job"), FALSE);
  fp_sheet_heading(sheet, _("Part"), FALSE);
  fp_sheet_heading(sheet, _("Step"), TRUE);
  fp_sheet_heading(sheet, _("Stage"), FALSE);
  fp_sheet_heading(sheet, _("Machine"), FALSE);
  fp_sheet_time_heading(sheet, _("Setup"));
  fp_sheet_time_heading(sheet, _("Per job"));
  fp_sheet_time_heading(sheet, _("Per piece"));
  fp_sheet_time_heading(sheet, _("Wait after"));
  fp_sheet_next_row(sheet);

  g_autoptr(GPtrArray) parts = fp_plan_list_parts(plan);
  for (guint i = 0; i < parts->len; i++)
    add_route(sheet, "", parts->pdata[i], fp_plan_part_route(plan, parts->pdata[i]));
  for (int index = 0; index < fp_plan_n_jobs(plan); index++) {
    const FpJob *job = fp_plan_job(plan, index);
    if (!fp_job_follows_part(job, plan))
      add_route(sheet, job->name, "", job->route);
  }
}
