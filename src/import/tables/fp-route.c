#include "fp-steps.h"

struct FpRoutes {
  guint8 leads_to[FP_MAX_STAGES][FP_MAX_STAGES]; /* directly or by way of others */
};

FpRoutes *fp_routes_new(void) {
  return g_new0(FpRoutes, 1);
}

void fp_routes_free(FpRoutes *routes) {
  g_free(routes);
}

gboolean fp_routes_add(FpRoutes *routes, int from, int to) {
  if (routes->leads_to[to][from])
    return FALSE;
  if (routes->leads_to[from][to])
    return TRUE;
  for (int before = 0; before < FP_MAX_STAGES; before++) {
    if (before != from && !routes->leads_to[before][from])
      continue;
    routes->leads_to[before][to] = TRUE;
    for (int after = 0; after < FP_MAX_STAGES; after++)
      routes->leads_to[before][after] |= routes->leads_to[to][after];
  }
  return TRUE;
}

/* Of the stages that nothing still leads to, the one met first in the file goes next. */
void fp_routes_sort(const FpRoutes *routes, int n_stages, int *order) {
  gboolean done[FP_MAX_STAGES] = {FALSE};
  for (int count = 0, stage = 0; count < n_stages;) {
    gboolean ready = !done[stage];
    for (int before = 0; before < n_stages && ready; before++)
      ready = done[before] || !routes->leads_to[before][stage];
    if (ready) {
      done[order[count++] = stage] = TRUE;
      stage = 0;
    } else {
      stage++;
    }
  }
}
