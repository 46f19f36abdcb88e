/* The hidden sheet of Flowplan's own workbook; see fp-workbook-manifest.h. */
#pragma once

#include "fp-import-state.h"

/* The first row with @key and @name in its first two cells; or -1, whose cells are all empty. */
int fp_manifest_find_row(const FpTable *manifest, const char *key, const char *name);
int fp_manifest_version(const FpTable *manifest);

/* Adds what the visible sheets do not say to @plan, which has all that they do. */
gboolean fp_manifest_read_facts(FpImport *import, const FpTable *manifest, FpPlan *plan,
                                GError **error);
