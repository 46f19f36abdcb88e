/* Blocking work in a GTask worker. The application stays alive until it is done. */
#pragma once

#include <gio/gio.h>

/* @work runs on another thread and may touch only @data. @done runs on the main thread, gets the
 * error that @work set or NULL, and frees @data. */
void fp_background(void (*work)(gpointer data, GError **error),
                   void (*done)(gpointer data, const GError *error), gpointer data);
