/* Mappings as text, as a .mapping file and a plan hold them; docs/importing.md has the format. One
 * text has the mappings of several tables, such as the orders, their routes and the bookings. */
#pragma once

#include "fp-mapping.h"

/* A new array for FpMapping, which frees them. */
GPtrArray *fp_mappings_new(void);

/* Appends the mappings of @text, which may be NULL for none. On failure it appends nothing. */
gboolean fp_mappings_parse(GPtrArray *mappings, const char *text, GError **error);

/* A new string with the @bytes of a file; NULL unless it can be parsed. */
char *fp_mappings_check(GBytes *bytes, GError **error);

/* A new text: @newest, and then those mappings of @text that are for other tables, as many as there
 * is room for. @text may be NULL. */
char *fp_mappings_add(const char *text, const FpMapping *newest);
