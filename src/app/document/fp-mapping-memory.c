#include "fp-mapping-memory.h"

#include "fp-settings.h"

#define MAX_MAPPINGS 100
/* Key, layout, header, times, unit, decimal mark, date order, and the role of each column. */
#define ENTRY "(siiiiiia{ss})"

char *fp_mapping_key(const FpImport *import) {
  const FpGrid *grid = import->grid;
  if (!grid || !grid->has_header || import->whole_plan)
    return NULL;
  g_autoptr(GChecksum) sum = g_checksum_new(G_CHECKSUM_SHA256);
  for (int i = 0; i < fp_grid_n_columns(grid); i++) {
    const char *heading = fp_grid_column(grid, i)->heading;
    g_checksum_update(sum, (const guchar *)heading, (gssize)strlen(heading) + 1);
  }
  return g_strdup(g_checksum_get_string(sum));
}

/* Beside the columns' roles and readings, the answers to questions are kept under their flags. */
static void recall_choice(FpImportOptions *options, const char *key, const char *value) {
  g_autofree char *assignment = g_strconcat(key, "=", value, NULL);
  if (!g_str_has_prefix(key, "--") || !fp_import_options_take(options, key + 2, value))
    fp_import_options_take(options, "column", assignment);
}

gboolean fp_mapping_recall(const char *key, FpImportOptions *options) {
  g_autoptr(GVariant) all = g_settings_get_value(fp_settings(), "mappings");
  for (gsize i = 0; i < g_variant_n_children(all); i++) {
    g_autoptr(GVariantIter) roles = NULL;
    const char *stored, *column, *role;
    int layout, header, per_piece, unit, decimal, dates;
    g_variant_get_child(all, i, "(&siiiiiia{ss})", &stored, &layout, &header, &per_piece, &unit,
                        &decimal, &dates, &roles);
    if (g_strcmp0(stored, key) != 0)
      continue;
    options->layout = CLAMP(layout, 0, FP_LAYOUT_OPERATIONS);
    options->header = CLAMP(header, 0, FP_CHOICE_NO);
    options->per_piece = CLAMP(per_piece, 0, FP_CHOICE_NO);
    options->unit = CLAMP(unit, -1, FP_UNIT_HOURS);
    options->decimal = (char)(decimal == '.' || decimal == ',' ? decimal : 0);
    options->dates = CLAMP(dates, 0, FP_DATES_MONTH_FIRST);
    while (g_variant_iter_next(roles, "{&s&s}", &column, &role))
      recall_choice(options, column, role);
    return TRUE;
  }
  return FALSE;
}

static void add_role(gpointer column, gpointer role, gpointer roles) {
  g_variant_builder_add(roles, "{ss}", column, fp_role_ids[GPOINTER_TO_INT(role)]);
}

static void add_reading(gpointer column, gpointer reading, gpointer choices) {
  g_variant_builder_add(choices, "{ss}", column, fp_reading_ids[GPOINTER_TO_INT(reading)]);
}

/* Returns how many there are. */
static int add_answers(GVariantBuilder *choices, const FpImportOptions *options) {
  int count = options->day_length > 0;
  g_autofree char *day = g_strdup_printf("%" G_GINT64_FORMAT " s", options->day_length / FP_SECOND);
  if (options->day_length > 0)
    g_variant_builder_add(choices, "{ss}", "--day-length", day);

  for (int i = 0; i < FP_N_SWITCHES; i++) {
    g_autofree char *flag = g_strconcat("--", fp_switches[i].flag, NULL);
    if (options->switches[i] == FP_CHOICE_AUTO)
      continue;
    g_variant_builder_add(choices, "{ss}", flag,
                          fp_switches[i].values[options->switches[i] == FP_CHOICE_NO]);
    count++;
  }
  return count;
}

void fp_mapping_remember(const char *key, const FpImportOptions *options) {
  g_autoptr(GVariant) before = g_settings_get_value(fp_settings(), "mappings");
  g_auto(GVariantBuilder) after = G_VARIANT_BUILDER_INIT(G_VARIANT_TYPE("a" ENTRY));
  g_auto(GVariantBuilder) roles = G_VARIANT_BUILDER_INIT(G_VARIANT_TYPE("a{ss}"));
  g_hash_table_foreach(options->roles, add_role, &roles);
  g_hash_table_foreach(options->readings, add_reading, &roles);
  guint n_choices = add_answers(&roles, options) + g_hash_table_size(options->roles) +
                    g_hash_table_size(options->readings);
  if (options->layout || options->header || options->per_piece || options->unit >= 0 ||
      options->decimal || options->dates || n_choices > 0)
    g_variant_builder_add(&after, ENTRY, key, options->layout, options->header, options->per_piece,
                          options->unit, options->decimal, options->dates, &roles);
  for (gsize i = 0; i < MIN(g_variant_n_children(before), MAX_MAPPINGS); i++) {
    g_autoptr(GVariant) entry = g_variant_get_child_value(before, i);
    const char *stored;
    g_variant_get_child(entry, 0, "&s", &stored);
    if (!g_str_equal(stored, key))
      g_variant_builder_add_value(&after, entry);
  }
  g_settings_set_value(fp_settings(), "mappings", g_variant_builder_end(&after));
}
