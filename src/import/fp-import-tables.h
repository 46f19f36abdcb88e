/* Takes the tables of a book through proposing and reading. */
#pragma once

#include "fp-import-state.h"

/* A new plan: @base with what the import's book brings, and with the mappings that were used. */
FpPlan *fp_import_tables(FpImport *import, const FpPlan *base, GError **error);

/* A new string: the encoding that a saved mapping has for the import's kind of table; or NULL. */
char *fp_import_saved_encoding(const FpImport *import, const FpPlan *base);
