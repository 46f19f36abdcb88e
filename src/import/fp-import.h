/* Untidy files in, a plan out. The bytes become tables (formats/), a mapping is proposed for one
 * (propose/), the table is read by that mapping (read/), and its jobs go into the plan (update/).
 * The plan keeps the mapping for the next list. */
#pragma once

#include "fp-list-progress.h"
#include "fp-update.h"

/* Reads @bytes into a copy of @base, whose calendar and machines stay. Never returns NULL. */
FpImport *fp_import_bytes(GBytes *bytes, const FpImportOptions *options, const FpPlan *base);
/* The same, blocking, with the file's name in the error. */
FpImport *fp_import_file(const char *path, const FpImportOptions *options, const FpPlan *base);
void fp_import_free(FpImport *import);

/* The cells of UTF-8 @text, such as a spreadsheet copies with tabs, as a book of one table. */
FpBook *fp_import_split(const char *text, char separator, GError **error);

G_DEFINE_AUTOPTR_CLEANUP_FUNC(FpImport, fp_import_free)
