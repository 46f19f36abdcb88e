/* Whole files in and out. The calls block, and their errors name the file. */
#pragma once

#include <gio/gio.h>

#define FP_MEBIBYTE ((gsize)1 << 20)
#define FP_MAX_FILE_SIZE (64 * FP_MEBIBYTE)

/* The limits on sizes are multiplied by this for Flowplan's own plans and workbooks, which hold the
 * schedule and its reports besides the list. */
#define FP_GROWTH_OF_OWN_FILES 8

/* Refuses a file over FP_MAX_FILE_SIZE without reading it all. An archive or a JSON object may be
 * one of Flowplan's own, and so may be larger; their readers have limits of their own. */
GBytes *fp_file_read(const char *path, GError **error);

/* Replaces @path with @contents, or leaves it as it was. Links are followed, and the file stays
 * open to the same people. Where a new file could not be given to the old one's owner, or nothing
 * may be created beside it, as behind a file portal, it is rewritten in place after the space has
 * been reserved, and restored if that fails. If even that fails, the error names a whole copy
 * beside it. Temporary files that a killed save has left in the folder are cleared away. */
gboolean fp_file_write(const char *path, GBytes *contents, GError **error);

/* Fails as fp_file_write() would, for all but lack of space. It changes nothing. */
gboolean fp_file_check_writable(const char *path, GError **error);
/* The same for any new file in @folder. */
gboolean fp_file_check_folder(const char *folder, GError **error);

/* A new string that changes when the file at @path does; NULL if there is none. */
char *fp_file_stamp(const char *path);

/* When it was last changed, as an instant in milliseconds; 0 if that is not known. */
gint64 fp_file_changed_at(const char *path);

/* A new path that no file has: "plan (@label).flowplan" for "plan.flowplan". */
char *fp_file_name_for_copy(const char *path, const char *label);

/* A new string: the file's name without its extension. The dot of a hidden file begins none. */
char *fp_file_title(const char *path);
