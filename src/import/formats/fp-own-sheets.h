/* Which sheets of a workbook that Flowplan exported hold its input; see fp-workbook-manifest.h. */
#pragma once

#include "fp-table.h"
#include "fp-workbook-manifest.h"

/* NULL for any other workbook. */
const FpTable *fp_own_workbook_manifest(const FpBook *book);

gboolean fp_own_sheets_has(const FpTable *manifest, const char *sheet);

/* Gives a sheet that the planner has renamed its name back. The input sheets stand just before the
 * manifest, so it is told by its place. */
void fp_own_sheets_follow_renames(FpBook *book);
