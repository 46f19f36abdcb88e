#include "fp-pins.h"

FpPins *fp_pins_new(const FpShop *shop, const FpTurn *turns, int count, const guint8 *pinned) {
  int n_pinned = 0;
  for (int i = 0; i < count; i++)
    n_pinned += pinned[turns[i].operation];
  if (n_pinned == 0)
    return NULL;

  FpPins *pins = g_new(FpPins, 1);
  *pins = (FpPins){.machines = g_new0(int, shop->n_operations),
                   .sections = g_new0(int, shop->n_operations),
                   .last_sections = g_new0(int, shop->n_machines)};

  /* A pin is a section of its own, and another begins behind it. */
  for (int i = 0; i < count; i++) {
    int operation = turns[i].operation;
    int *reached = &pins->last_sections[turns[i].machine];
    pins->sections[operation] = pinned[operation] ? *reached + 1 : *reached;
    if (pinned[operation])
      *reached += 2;
  }

  for (int i = 0; i < count; i++) {
    FpTurn turn = turns[i];
    gboolean behind_all = pins->sections[turn.operation] == pins->last_sections[turn.machine];
    pins->machines[turn.operation] = behind_all ? FP_UNBOUND : turn.machine;
  }
  return pins;
}

void fp_pins_free(FpPins *pins) {
  g_free(pins->machines);
  g_free(pins->sections);
  g_free(pins->last_sections);
  g_free(pins);
}

FpPinProgress *fp_pin_progress_new(const FpPins *pins, int n_machines) {
  FpPinProgress *progress = g_new(FpPinProgress, 1);
  *progress = (FpPinProgress){.pins = pins,
                              .sections = g_new0(int, n_machines),
                              .first_sections = g_new0(int, n_machines),
                              .n_machines = n_machines};
  for (int machine = 0; machine < n_machines; machine++) {
    progress->first_sections[machine] = progress->n_sections;
    progress->n_sections += pins->last_sections[machine];
  }
  progress->n_missing = g_new0(int, progress->n_sections);
  return progress;
}

void fp_pin_progress_free(FpPinProgress *progress) {
  g_free(progress->sections);
  g_free(progress->first_sections);
  g_free(progress->n_missing);
  g_free(progress);
}

static int *n_missing_beside(const FpPinProgress *progress, int bound_operation) {
  int first = progress->first_sections[progress->pins->machines[bound_operation]];
  return &progress->n_missing[first + progress->pins->sections[bound_operation]];
}

/* Moves on past the sections of @machine that are full, and says whether there were any. */
static gboolean open_next_section(FpPinProgress *progress, int machine) {
  const int *n_missing = progress->n_missing;
  int first = progress->first_sections[machine], last = progress->pins->last_sections[machine];
  int before = progress->sections[machine];

  int section = before;
  while (section < last && n_missing[first + section] == 0)
    section++;
  progress->sections[machine] = section;
  return section > before;
}

void fp_pin_progress_start(FpPinProgress *progress, const FpShop *shop, const int *jobs,
                           int count) {
  memset(progress->n_missing, 0, progress->n_sections * sizeof(int));
  for (int i = 0; i < count; i++) {
    const FpShopJob *job = &shop->jobs[jobs[i]];
    for (int operation = fp_job_first_open(job); operation < fp_job_end(job); operation++)
      if (progress->pins->machines[operation] != FP_UNBOUND)
        *n_missing_beside(progress, operation) += 1;
  }

  for (int machine = 0; machine < progress->n_machines; machine++) {
    progress->sections[machine] = 0;
    open_next_section(progress, machine);
  }
}

gboolean fp_pin_progress_place(FpPinProgress *progress, int operation) {
  int machine = progress->pins->machines[operation];
  if (machine == FP_UNBOUND)
    return FALSE;
  *n_missing_beside(progress, operation) -= 1;
  return open_next_section(progress, machine);
}
