/* Two runs, chart above chart on one time scale. */
#pragma once

#include "fp-document.h"

#include <adwaita.h>

/* The runs are indices into the document's; -1 is the order as entered. */
void fp_compare_window_show(GtkWindow *parent, FpDocument *document, int upper, int lower);
