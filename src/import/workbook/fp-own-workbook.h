/* Reads back a workbook that Flowplan exported; see fp-workbook-manifest.h. */
#pragma once

#include "fp-import-state.h"

/* A new plan from the import's book. */
FpPlan *fp_own_workbook_read(FpImport *import, GError **error);

/* fp-own-routes.c: gives the jobs and parts of @plan the routes of that sheet. */
void fp_own_routes_read(FpGrid *grid, FpPlan *plan);
