/* Runs the real flowplan-cli in the scratch folder. A line is split as a shell would. */
#pragma once

#include <json-glib/json-glib.h>

/* The locale of the runs that follow; NULL for "C". */
void cli_set_locale(const char *name);

GSubprocess *cli_launch(const char *line);
/* Asserts the exit status. Returns standard output, or after a failure standard error. */
char *cli_finish(GSubprocess *process, int status);
char *cli_run(const char *line, int status);
void assert_says(const char *line, int status, const char *part);

/* What a successful run prints with --json added, and what it prints on standard error. */
JsonObject *cli_json(const char *format, ...) G_GNUC_PRINTF(1, 2);
char *cli_notes(const char *line);
