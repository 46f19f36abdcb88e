#include "fp-oddities.h"

#include <glib/gi18n-lib.h>

void fp_oddities_add(FpOddities *oddities, FpOddity kind, const char *format, ...) {
  oddities->counts[kind]++;
  if (oddities->firsts[kind])
    return;

  va_list arguments;
  va_start(arguments, format);
  oddities->firsts[kind] = g_strdup_vprintf(format, arguments);
  va_end(arguments);
}

static char *describe(const char *first, int n_more) {
  if (n_more == 0)
    return g_strdup(first);
  /* Translators: %s is one or two whole sentences about a single case. */
  return g_strdup_printf(
      ngettext("%s There is %d more case like it.", "%s There are %d more cases like it.", n_more),
      first, n_more);
}

void fp_oddities_tell(const FpOddities *oddities, GPtrArray *notes) {
  for (int kind = 0; notes && kind < FP_N_ODDITIES; kind++)
    if (oddities->counts[kind] > 0)
      g_ptr_array_add(notes, describe(oddities->firsts[kind], oddities->counts[kind] - 1));
}

void fp_oddities_clear(FpOddities *oddities) {
  for (int kind = 0; kind < FP_N_ODDITIES; kind++)
    g_free(oddities->firsts[kind]);
}
