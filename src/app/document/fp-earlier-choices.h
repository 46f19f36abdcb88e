/* Earlier releases remembered the planner's choices in the settings, by a checksum of a file's
 * headings. They are taken as answers until a mapping has taken their place. */
#pragma once

#include "fp-import.h"

/* For an import that was made without any answers. Returns whether @said has gained some. */
gboolean fp_recall_earlier_choices(const FpImport *import, FpMapping *said);
