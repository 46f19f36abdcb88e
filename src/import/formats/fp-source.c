#include "fp-source.h"

#include "fp-package.h"

#include <glib/gi18n-lib.h>

static gboolean starts_with(GBytes *bytes, const char *mark) {
  return g_bytes_get_size(bytes) >= strlen(mark) &&
         memcmp(g_bytes_get_data(bytes, NULL), mark, strlen(mark)) == 0;
}

static gboolean read_text(FpBook *book, GBytes *bytes, const char *encoding, GError **error) {
  g_autoptr(GBytes) text = fp_text_decode(bytes, encoding, &book->encoding, error);
  if (!text)
    return FALSE;
  if (starts_with(text, "<?xml") || starts_with(text, "<html") || starts_with(text, "<!DOCTYPE") ||
      starts_with(text, "<table"))
    return fp_import_fail(
        error, FP_IMPORT_ERROR_FORMAT,
        _("This is a web page or an XML file. Open it in your spreadsheet and save it as .xlsx."));
  gsize size;
  const char *data = g_bytes_get_data(text, &size);
  data = data ? data : "";
  if (!fp_shop_instance_read(book, data, size, error))
    return FALSE;
  return book->tables->len > 0 ||
         (fp_delimited_read(book, data, size, 0, error) && fp_instances_unpack(book, error));
}

static gboolean read_any(FpBook *book, GBytes *bytes, const char *encoding, GError **error) {
  if (starts_with(bytes, "\xd0\xcf\x11\xe0"))
    return fp_import_fail(
        error, FP_IMPORT_ERROR_FORMAT,
        _("This is an old .xls workbook, or one with a password. Open it and save it as .xlsx."));
  if (starts_with(bytes, "%PDF-"))
    return fp_import_fail(
        error, FP_IMPORT_ERROR_FORMAT,
        _("This is a binary file, not a table. Import a CSV, text, XLSX or ODS file."));
  if (!starts_with(bytes, "PK\3\4"))
    return read_text(book, bytes, encoding, error);
  return fp_package_has(bytes, "content.xml") ? fp_ods_read(book, bytes, error)
                                              : fp_xlsx_read(book, bytes, error);
}

FpBook *fp_source_read(GBytes *bytes, const char *encoding, GError **error) {
  g_autoptr(FpBook) book = fp_book_new();
  if (!read_any(book, bytes, encoding, error))
    return NULL;
  for (guint i = 0; i < book->tables->len; i++)
    if (((const FpTable *)book->tables->pdata[i])->n_columns > 0)
      return g_steal_pointer(&book);
  g_set_error_literal(error, FP_IMPORT_ERROR, FP_IMPORT_ERROR_FORMAT, _("The file is empty."));
  return NULL;
}
