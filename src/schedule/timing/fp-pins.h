/* What pinned operations leave free. A pinned operation keeps its machine and the work ahead of it
 * there, so the pins cut a machine's sequence into sections: the work before the first pin, that
 * pin, the work up to the next, and so on. An operation may move only within its section, except
 * that those behind every pin of their machine may go to the last section of any other. */
#pragma once

#include "fp-timing.h"

#define FP_UNBOUND (-1)

typedef struct {
  int *machines;      /* by operation: the one it must stay on, or FP_UNBOUND */
  int *sections;      /* by operation, if it is bound */
  int *last_sections; /* by machine; 0 without pins */
} FpPins;

/* @turns lists all open operations, and @pinned has a flag for each operation. NULL if none is set.
 */
FpPins *fp_pins_new(const FpShop *shop, const FpTurn *turns, int count, const guint8 *pinned);
void fp_pins_free(FpPins *pins);

/* The section that @operation would be in on @machine, or -1 if it may not go there. */
static inline int fp_pins_section(const FpPins *pins, int operation, int machine) {
  if (pins->machines[operation] == FP_UNBOUND)
    return pins->last_sections[machine];
  return pins->machines[operation] == machine ? pins->sections[operation] : -1;
}

/* Which section of each machine is being filled, while operations are placed one by one. */
typedef struct {
  const FpPins *pins;
  int *sections;       /* by machine */
  int *first_sections; /* by machine: where its sections are in n_missing */
  int *n_missing;      /* by section: its operations that are not yet placed */
  int n_machines, n_sections;
} FpPinProgress;

/* @pins must outlive it. */
FpPinProgress *fp_pin_progress_new(const FpPins *pins, int n_machines);
void fp_pin_progress_free(FpPinProgress *progress);

/* Starts anew, with the open operations of the @count @jobs still to be placed. */
void fp_pin_progress_start(FpPinProgress *progress, const FpShop *shop, const int *jobs, int count);

/* Says whether placing @operation has opened another section of its machine. */
gboolean fp_pin_progress_place(FpPinProgress *progress, int operation);

/* @progress may be NULL for no pins. */
static inline gboolean fp_pin_progress_allows(const FpPinProgress *progress, int operation,
                                              int machine) {
  return !progress ||
         fp_pins_section(progress->pins, operation, machine) == progress->sections[machine];
}

G_DEFINE_AUTOPTR_CLEANUP_FUNC(FpPins, fp_pins_free)
