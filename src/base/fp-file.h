/* Whole files in and out. Both calls block, and their errors name the file. */
#pragma once

#include <gio/gio.h>

#define FP_MAX_FILE_SIZE ((gsize)64 << 20)

/* Refuses a file over FP_MAX_FILE_SIZE without reading it all. */
GBytes *fp_file_read(const char *path, GError **error);

/* Replaces @path with @contents, or leaves it as it was. Links are followed and permissions kept.
 * Where nothing may be created beside the file, as behind a file portal, it is rewritten in place
 * after the space has been reserved, and restored if that fails. */
gboolean fp_file_write(const char *path, GBytes *contents, GError **error);
