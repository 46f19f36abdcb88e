/* What a list of jobs says has happened. */
#pragma once

#include "fp-import-state.h"

/* Records it in @plan, which has the jobs of the list. */
gboolean fp_import_record_progress(FpImport *import, FpPlan *plan, GError **error);
