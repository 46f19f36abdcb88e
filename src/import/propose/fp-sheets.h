/* Which sheets of a workbook hold the list, and the routes of its parts. */
#pragma once

#include "fp-saved-mappings.h"

/* The tables belong to their book. */
typedef struct {
  const FpTable *table;
  FpMapping *saved;      /* the mapping that fits it; or NULL */
  const FpTable *routes; /* or NULL */
  FpMapping *saved_routes;
} FpSheets;

/* For the table that @proposal is for. A sheet of routes is looked for unless @of_routes names the
 * sheet "". Fails only if a sheet that is named is not there. */
gboolean fp_choose_sheets(FpSheets *sheets, const FpBook *book, const FpProposal *proposal,
                          const FpMapping *of_routes, const FpSavedMappings *saved, GError **error);
void fp_sheets_clear(FpSheets *sheets);

G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC(FpSheets, fp_sheets_clear)
