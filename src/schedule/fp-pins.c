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
  for (int i = 0; i < count; i++) {
    int operation = turns[i].operation, *reached = &pins->last_sections[turns[i].machine];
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
