#include "fp-earlier-choices.h"

#include "fp-settings.h"

/* Key, layout, header, times, unit, decimal mark, date order, and the choices: each column's role
 * or reading under its heading, and the answers to questions under their flags. */
#define ENTRY "(&siiiiiia{ss})"
#define FLAG_PREFIX "--"

/* Each heading goes in with its NUL, so that "ab", "c" differs from "a", "bc". */
static char *key_of(const FpGrid *grid) {
  g_autoptr(GChecksum) sum = g_checksum_new(G_CHECKSUM_SHA256);
  for (int i = 0; i < fp_grid_n_columns(grid); i++) {
    const char *heading = fp_grid_column(grid, i)->heading;
    g_checksum_update(sum, (const guchar *)heading, (gssize)strlen(heading) + 1);
  }
  return g_strdup(g_checksum_get_string(sum));
}

/* A heading may look like a flag too. */
static void recall_choice(FpMapping *said, const char *name, const char *value) {
  if (g_str_has_prefix(name, FLAG_PREFIX) &&
      fp_mapping_take(said, name + strlen(FLAG_PREFIX), value))
    return;
  g_autofree char *assignment = g_strconcat(name, "=", value, NULL);
  fp_mapping_take(said, "column", assignment);
}

static gboolean recall_entry(GVariant *entry, const char *key, FpMapping *said) {
  g_autoptr(GVariantIter) choices = NULL;
  const char *stored, *name, *value;
  int layout, header, per_piece, unit, decimal, dates;
  g_variant_get(entry, ENTRY, &stored, &layout, &header, &per_piece, &unit, &decimal, &dates,
                &choices);
  if (!g_str_equal(stored, key))
    return FALSE;

  /* The settings may have been written by hand. */
  said->layout = CLAMP(layout, 0, FP_LAYOUT_OPERATIONS);
  said->unit = CLAMP(unit, -1, FP_UNIT_HOURS);
  said->switches[FP_SWITCH_HEADER] = CLAMP(header, 0, FP_CHOICE_NO);
  said->switches[FP_SWITCH_PER_PIECE] = CLAMP(per_piece, 0, FP_CHOICE_NO);
  said->switches[FP_SWITCH_DAY_FIRST] = CLAMP(dates, 0, FP_CHOICE_NO);
  if (decimal == '.' || decimal == ',')
    said->switches[FP_SWITCH_POINT] = decimal == '.' ? FP_CHOICE_YES : FP_CHOICE_NO;

  while (g_variant_iter_next(choices, "{&s&s}", &name, &value))
    recall_choice(said, name, value);
  return TRUE;
}

gboolean fp_recall_earlier_choices(const FpImport *import, FpMapping *said) {
  if (!import->grid || import->whole_plan || import->is_as_before || said->kind != FP_IMPORT_JOBS)
    return FALSE;

  g_autofree char *key = key_of(import->grid);
  g_autoptr(GVariant) all = g_settings_get_value(fp_settings(), "mappings");
  for (gsize i = 0; i < g_variant_n_children(all); i++) {
    g_autoptr(GVariant) entry = g_variant_get_child_value(all, i);
    if (recall_entry(entry, key, said))
      return TRUE;
  }
  return FALSE;
}
