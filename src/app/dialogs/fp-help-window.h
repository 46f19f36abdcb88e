/* The planner's guide, which is built into the program so that it needs no browser. */
#pragma once

#include <adwaita.h>

void fp_help_window_show(GtkWindow *parent);
