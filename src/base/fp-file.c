#include "fp-file.h"

#include "fp-error.h"
#include "fp-file-rights.h"

#include <errno.h>
#include <fcntl.h>
#include <glib/gi18n-lib.h>
#include <glib/gstdio.h>
#include <stdlib.h>
#include <unistd.h>

#define TEMPORARY_PREFIX ".flowplan-"
#define TEMPORARY_PATTERN TEMPORARY_PREFIX "XXXXXX"
/* In seconds. A younger temporary file may belong to a save that a colleague is making. */
#define STALE_AFTER 600

static gsize limit_for(int descriptor) {
  char opening[2] = "";
  gboolean is_read = pread(descriptor, opening, sizeof opening, 0) == sizeof opening;
  gboolean may_be_own =
      is_read && (opening[0] == '{' || memcmp(opening, "PK", sizeof opening) == 0);
  return may_be_own ? FP_GROWTH_OF_OWN_FILES * FP_MAX_FILE_SIZE : FP_MAX_FILE_SIZE;
}

/* The helpers below return an errno value, which is 0 on success. */

static int read_all(int descriptor, gsize limit, GByteArray *bytes) {
  struct stat status;
  if (fstat(descriptor, &status) == 0 && (gsize)status.st_size > limit)
    return EFBIG;
  for (;;) {
    guint8 block[1 << 16];
    ssize_t count = read(descriptor, block, sizeof block);
    if (count < 0 && errno == EINTR)
      continue;
    if (count <= 0)
      return count < 0 ? errno : 0;
    if (bytes->len + (gsize)count > limit)
      return EFBIG;
    g_byte_array_append(bytes, block, count);
  }
}

GBytes *fp_file_read(const char *path, GError **error) {
  g_autoptr(GByteArray) bytes = g_byte_array_new();
  int descriptor = open(path, O_RDONLY | O_CLOEXEC);
  int failure = descriptor < 0 ? errno : 0;
  gsize limit = FP_MAX_FILE_SIZE;
  if (!failure) {
    limit = limit_for(descriptor);
    failure = read_all(descriptor, limit, bytes);
    close(descriptor);
  }
  if (!failure)
    return g_byte_array_free_to_bytes(g_steal_pointer(&bytes));

  g_autofree char *name = g_filename_display_name(path);
  if (failure == EFBIG)
    g_set_error(error, FP_PLAN_ERROR, FP_PLAN_ERROR_LIMIT,
                _("“%s” is larger than the limit of %d MiB."), name, (int)(limit / FP_MEBIBYTE));
  else
    g_set_error(error, G_IO_ERROR, g_io_error_from_errno(failure), _("“%s” could not be read: %s."),
                name, g_strerror(failure));
  return NULL;
}

static int write_all(int descriptor, const guint8 *data, gsize size) {
  for (gsize done = 0; done < size;) {
    ssize_t count = write(descriptor, data + done, size - done);
    if (count < 0 && errno != EINTR)
      return errno;
    done += MAX(count, 0);
  }
  /* Pipes and devices cannot be synced. */
  return fsync(descriptor) != 0 && errno != EINVAL ? errno : 0;
}

static int rewrite(int descriptor, const guint8 *data, gsize size) {
  if (lseek(descriptor, 0, SEEK_SET) < 0)
    return errno;
  int failure = write_all(descriptor, data, size);
  if (failure)
    return failure;
  return ftruncate(descriptor, (off_t)size) == 0 && fsync(descriptor) == 0 ? 0 : errno;
}

static int rewrite_or_restore(int descriptor, const guint8 *data, gsize size, gboolean *is_spoilt) {
  g_autoptr(GByteArray) old = g_byte_array_new();
  int failure = read_all(descriptor, limit_for(descriptor), old);
  if (failure)
    return failure;

  if (size > old->len)
    failure = posix_fallocate(descriptor, 0, (off_t)size);
  if (!failure)
    failure = rewrite(descriptor, data, size);
  *is_spoilt = failure && rewrite(descriptor, old->data, old->len) != 0;
  return failure;
}

static int write_in_place(const char *path, const guint8 *data, gsize size, gboolean *is_spoilt) {
  int descriptor = open(path, O_RDWR | O_CLOEXEC);
  if (descriptor < 0)
    return errno;
  int failure = rewrite_or_restore(descriptor, data, size, is_spoilt);
  close(descriptor);
  return failure;
}

static int write_to_device(const char *path, const guint8 *data, gsize size) {
  int descriptor = open(path, O_WRONLY | O_CLOEXEC);
  if (descriptor < 0)
    return errno;
  int failure = write_all(descriptor, data, size);
  close(descriptor);
  return failure;
}

/* A new name is on the disk only once its folder is. Not every file system can do this, and the
 * file is in place either way. */
static void sync_folder(const char *folder) {
  int descriptor = open(folder, O_RDONLY | O_DIRECTORY | O_CLOEXEC);
  if (descriptor < 0)
    return;
  fsync(descriptor);
  close(descriptor);
}

static char *temporary_name_in(const char *folder) {
  return g_build_filename(folder, TEMPORARY_PATTERN, NULL);
}

static void clear_stale_temporaries(const char *folder) {
  g_autoptr(GDir) entries = g_dir_open(folder, 0, NULL);
  for (const char *name; entries && (name = g_dir_read_name(entries));) {
    if (!g_str_has_prefix(name, TEMPORARY_PREFIX) || strlen(name) != strlen(TEMPORARY_PATTERN))
      continue;

    g_autofree char *path = g_build_filename(folder, name, NULL);
    struct stat status;
    if (lstat(path, &status) == 0 && S_ISREG(status.st_mode) &&
        time(NULL) - status.st_mtime > STALE_AFTER)
      g_unlink(path);
  }
}

/* The whole @temporary first gets a name that is never cleared away, so even a crash in the middle
 * loses nothing. It stays, as @whole_copy, if the file could be neither written nor restored. */
static int write_beside_a_copy(const char *path, const char *temporary, const guint8 *data,
                               gsize size, char **whole_copy) {
  g_autofree char *copy = fp_file_name_for_copy(path, _("complete copy"));
  if (rename(temporary, copy) != 0)
    return errno;

  gboolean is_spoilt = FALSE;
  int failure = write_in_place(path, data, size, &is_spoilt);
  if (is_spoilt)
    *whole_copy = g_steal_pointer(&copy);
  else
    g_unlink(copy);
  return failure;
}

/* A file that could not be handed to its owner is rewritten in place. */
static int write_by_temporary(const char *path, gboolean exists, const guint8 *data, gsize size,
                              char **whole_copy) {
  g_autofree char *folder = g_path_get_dirname(path);
  g_autofree char *temporary = temporary_name_in(folder);
  int descriptor = g_mkstemp_full(temporary, O_WRONLY | O_CLOEXEC, exists ? 0600 : 0666);
  if (descriptor < 0)
    return errno;

  gboolean may_rename = !exists || fp_file_copy_rights(descriptor, path);
  int failure = write_all(descriptor, data, size);
  if (close(descriptor) != 0 && !failure)
    failure = errno;

  if (!failure && may_rename && rename(temporary, path) == 0) {
    sync_folder(folder);
    clear_stale_temporaries(folder);
    return 0;
  }
  if (!failure)
    failure = may_rename ? errno : write_beside_a_copy(path, temporary, data, size, whole_copy);
  g_unlink(temporary);
  return failure;
}

static gboolean is_refusal_by_folder(int failure) {
  return failure == EACCES || failure == EPERM || failure == EROFS || failure == EBUSY;
}

static int replace(const char *path, const guint8 *data, gsize size, char **whole_copy) {
  struct stat status;
  if (stat(path, &status) != 0)
    return write_by_temporary(path, FALSE, data, size, whole_copy);
  if (!S_ISREG(status.st_mode))
    return write_to_device(path, data, size);
  /* A rename would replace a write-protected file too. */
  if (access(path, W_OK) != 0)
    return errno;

  g_autofree char *target = realpath(path, NULL);
  int failure = write_by_temporary(target ? target : path, TRUE, data, size, whole_copy);
  if (*whole_copy || !is_refusal_by_folder(failure))
    return failure;

  gboolean is_spoilt;
  return write_in_place(path, data, size, &is_spoilt);
}

static gboolean report_writing(const char *path, int failure, GError **error) {
  if (!failure)
    return TRUE;
  g_autofree char *name = g_filename_display_name(path);
  g_set_error(error, G_IO_ERROR, g_io_error_from_errno(failure),
              _("“%s” could not be written: %s."), name, g_strerror(failure));
  return FALSE;
}

gboolean fp_file_write(const char *path, GBytes *contents, GError **error) {
  g_autofree char *whole_copy = NULL;
  int failure =
      replace(path, g_bytes_get_data(contents, NULL), g_bytes_get_size(contents), &whole_copy);
  if (!whole_copy)
    return report_writing(path, failure, error);

  g_autofree char *name = g_filename_display_name(path);
  g_autofree char *copy_name = g_filename_display_name(whole_copy);
  g_set_error(error, G_IO_ERROR, g_io_error_from_errno(failure),
              _("“%s” could not be written, and may be damaged: %s. A complete copy is in “%s”."),
              name, g_strerror(failure), copy_name);
  return FALSE;
}

static int try_creating_in(const char *folder) {
  g_autofree char *temporary = temporary_name_in(folder);
  int descriptor = g_mkstemp_full(temporary, O_WRONLY | O_CLOEXEC, 0600);
  if (descriptor < 0)
    return errno;
  close(descriptor);
  g_unlink(temporary);
  return 0;
}

static int foresee_failure(const char *path) {
  g_autofree char *folder = g_path_get_dirname(path);
  struct stat status;
  if (stat(path, &status) != 0)
    return errno == ENOENT ? try_creating_in(folder) : errno;
  if (S_ISDIR(status.st_mode))
    return EISDIR;
  return access(path, W_OK) == 0 ? 0 : errno;
}

gboolean fp_file_check_writable(const char *path, GError **error) {
  return report_writing(path, foresee_failure(path), error);
}

gboolean fp_file_check_folder(const char *folder, GError **error) {
  return report_writing(folder, try_creating_in(folder), error);
}

char *fp_file_stamp(const char *path) {
  g_autoptr(GFile) file = g_file_new_for_path(path);
  g_autoptr(GFileInfo) info = g_file_query_info(file, "etag::value,standard::size", 0, NULL, NULL);
  if (!info)
    return NULL;
  return g_strdup_printf("%s %" G_GOFFSET_FORMAT, g_file_info_get_etag(info),
                         g_file_info_get_size(info));
}

gint64 fp_file_changed_at(const char *path) {
  struct stat status;
  return stat(path, &status) == 0 ? (gint64)status.st_mtime * 1000 : 0;
}

char *fp_file_name_for_copy(const char *path, const char *label) {
  const char *name = strrchr(path, G_DIR_SEPARATOR), *dot = strrchr(path, '.');
  gboolean has_extension = dot && dot > (name ? name + 1 : path);
  int stem = (int)(has_extension ? (gsize)(dot - path) : strlen(path));
  char *copy = g_strdup_printf("%.*s (%s)%s", stem, path, label, path + stem);
  for (int number = 2; g_file_test(copy, G_FILE_TEST_EXISTS); number++) {
    g_free(copy);
    copy = g_strdup_printf("%.*s (%s %d)%s", stem, path, label, number, path + stem);
  }
  return copy;
}

char *fp_file_title(const char *path) {
  char *title = g_filename_display_basename(path);
  char *dot = strrchr(title, '.');
  if (dot && dot > title)
    *dot = '\0';
  return title;
}
