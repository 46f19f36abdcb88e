#include "fp-array.h"

#include <string.h>

gboolean fp_arrays_equal(const GArray *a, const GArray *b) {
  guint length = a ? a->len : 0;
  if (length != (b ? b->len : 0))
    return FALSE;
  return length == 0 ||
         memcmp(a->data, b->data, (gsize)length * g_array_get_element_size((GArray *)a)) == 0;
}

void fp_array_share(GArray **field, GArray *array) {
  GArray *before = *field;
  *field = array ? g_array_ref(array) : NULL;
  if (before)
    g_array_unref(before);
}
