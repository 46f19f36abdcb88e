/* Tells the tables of machines and of changeovers from lists of work, before any grid is found. */
#pragma once

#include "fp-roles.h"
#include "fp-table.h"

/* By its name and its first rows. */
FpImportKind fp_table_guess_kind(const FpTable *table);
/* Whether its cells are changeovers, as a list or a matrix, whatever it is called. */
gboolean fp_table_holds_changeovers(const FpTable *table);
