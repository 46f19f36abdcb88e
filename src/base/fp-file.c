#include "fp-file.h"

#include "fp-error.h"

#include <errno.h>
#include <fcntl.h>
#include <glib/gi18n-lib.h>
#include <glib/gstdio.h>
#include <stdlib.h>
#include <unistd.h>

/* The helpers return an errno value, which is 0 on success. */

static int read_all(int descriptor, GByteArray *bytes) {
  struct stat status;
  if (fstat(descriptor, &status) == 0 && (gsize)status.st_size > FP_MAX_FILE_SIZE)
    return EFBIG;
  for (;;) {
    guint8 block[1 << 16];
    ssize_t count = read(descriptor, block, sizeof block);
    if (count == 0 || (count < 0 && errno != EINTR))
      return count < 0 ? errno : 0;
    if (count > 0 && bytes->len + (gsize)count > FP_MAX_FILE_SIZE)
      return EFBIG;
    if (count > 0)
      g_byte_array_append(bytes, block, count);
  }
}

GBytes *fp_file_read(const char *path, GError **error) {
  g_autoptr(GByteArray) bytes = g_byte_array_new();
  int descriptor = open(path, O_RDONLY | O_CLOEXEC);
  int failure = descriptor < 0 ? errno : read_all(descriptor, bytes);
  if (descriptor >= 0)
    close(descriptor);
  if (!failure)
    return g_byte_array_free_to_bytes(g_steal_pointer(&bytes));
  g_autofree char *name = g_filename_display_name(path);
  if (failure == EFBIG)
    g_set_error(error, FP_PLAN_ERROR, FP_PLAN_ERROR_LIMIT,
                _("“%s” is larger than the limit of 64 MiB."), name);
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
  int failure = lseek(descriptor, 0, SEEK_SET) < 0 ? errno : write_all(descriptor, data, size);
  return failure || ftruncate(descriptor, (off_t)size) == 0 ? failure : errno;
}

static int write_in_place(const char *path, gboolean regular, const guint8 *data, gsize size) {
  int descriptor = open(path, (regular ? O_RDWR : O_WRONLY) | O_CLOEXEC);
  if (descriptor < 0)
    return errno;
  g_autoptr(GByteArray) old = g_byte_array_new();
  int failure = regular ? read_all(descriptor, old) : write_all(descriptor, data, size);
  if (regular && !failure) {
    failure = size > old->len ? posix_fallocate(descriptor, 0, (off_t)size) : 0;
    if (!failure)
      failure = rewrite(descriptor, data, size);
    if (failure)
      rewrite(descriptor, old->data, old->len);
  }
  close(descriptor);
  return failure;
}

static int write_and_rename(const char *path, const struct stat *existing, const guint8 *data,
                            gsize size) {
  g_autofree char *folder = g_path_get_dirname(path);
  g_autofree char *temporary = g_build_filename(folder, ".flowplan-XXXXXX", NULL);
  int descriptor = g_mkstemp_full(temporary, O_WRONLY | O_CLOEXEC, 0666);
  if (descriptor < 0)
    return errno;
  if (existing)
    fchmod(descriptor, existing->st_mode & 0777);
  int failure = write_all(descriptor, data, size);
  if (close(descriptor) != 0 && !failure)
    failure = errno;
  if (!failure && rename(temporary, path) != 0)
    failure = errno;
  if (failure)
    g_unlink(temporary);
  return failure;
}

static int replace(const char *path, const guint8 *data, gsize size) {
  struct stat status;
  if (stat(path, &status) != 0)
    return write_and_rename(path, NULL, data, size);
  if (!S_ISREG(status.st_mode))
    return write_in_place(path, FALSE, data, size);
  if (access(path, W_OK) != 0)
    return errno;
  g_autofree char *target = realpath(path, NULL);
  int failure = write_and_rename(target ? target : path, &status, data, size);
  if (failure == EACCES || failure == EPERM || failure == EROFS || failure == EBUSY)
    return write_in_place(path, TRUE, data, size);
  return failure;
}

gboolean fp_file_write(const char *path, GBytes *contents, GError **error) {
  int failure = replace(path, g_bytes_get_data(contents, NULL), g_bytes_get_size(contents));
  if (failure) {
    g_autofree char *name = g_filename_display_name(path);
    g_set_error(error, G_IO_ERROR, g_io_error_from_errno(failure),
                _("“%s” could not be written: %s."), name, g_strerror(failure));
  }
  return !failure;
}
