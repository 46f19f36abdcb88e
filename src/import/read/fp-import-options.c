#include "fp-import-options.h"

#include "fp-grid.h"

FpImportOptions *fp_import_options_new(FpImportKind kind) {
  FpImportOptions *options = g_new(FpImportOptions, 1);
  *options = (FpImportOptions){.kind = kind,
                               .said = fp_mapping_new(kind),
                               .said_of_routes = fp_mapping_new(FP_IMPORT_ROUTES),
                               .corrections = fp_corrections_new()};
  return options;
}

static void copy_correction(gpointer key, gpointer text, gpointer corrections) {
  g_hash_table_insert(corrections, g_strdup(key), g_strdup(text));
}

FpImportOptions *fp_import_options_copy(const FpImportOptions *options) {
  FpImportOptions *copy = g_memdup2(options, sizeof *options);
  copy->said = fp_mapping_copy(options->said);
  copy->said_of_routes = fp_mapping_copy(options->said_of_routes);
  copy->saved_mappings = g_strdup(options->saved_mappings);
  copy->recent_mappings = g_strdup(options->recent_mappings);
  copy->corrections = fp_corrections_new();
  g_hash_table_foreach(options->corrections, copy_correction, copy->corrections);
  return copy;
}

void fp_import_options_free(FpImportOptions *options) {
  fp_mapping_free(options->said);
  fp_mapping_free(options->said_of_routes);
  g_free(options->saved_mappings);
  g_free(options->recent_mappings);
  g_hash_table_unref(options->corrections);
  g_free(options);
}

gboolean fp_import_options_take(FpImportOptions *options, const char *flag, const char *value) {
  if (g_str_has_prefix(flag, FP_ROUTING_PREFIX))
    return fp_mapping_take(options->said_of_routes, flag + strlen(FP_ROUTING_PREFIX), value);
  return fp_mapping_take(options->said, flag, value);
}
