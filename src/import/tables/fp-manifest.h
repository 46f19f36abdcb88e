/* The hidden sheet of Flowplan's own workbook; see fp-workbook-manifest.h. */
#pragma once

#include "fp-import.h"

/* The row with @key and, unless it is NULL, @name in its first two cells, from row @first on. */
int fp_manifest_find_row(const FpTable *manifest, const char *key, const char *name, int first);
gint64 fp_manifest_integer(const FpTable *manifest, int row, int column, gint64 low);
int fp_manifest_version(const FpTable *manifest);

/* Adds what the visible sheets do not say to @plan, which has all that they do. */
void fp_manifest_read_facts(FpImport *import, const FpTable *manifest, FpPlan *plan);
