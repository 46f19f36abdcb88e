/* The XML of a workbook, zipped here because a fuzzer cannot get past a checksum. The input is the
 * rows, styles and strings of an XLSX, set apart by NULs, or the tables of an ODS. */
#include "fuzz.h"

int LLVMFuzzerTestOneInput(const guint8 *data, size_t size) {
  g_autoptr(GString) input =
      g_string_append_len(g_string_new_len((const char *)data, (gssize)size), "\0\0", 2);
  const char *rows = input->str, *styles = rows + strlen(rows) + 1,
             *strings = styles + strlen(styles) + 1;
  g_autoptr(GBytes) bytes = g_str_has_prefix(rows, "<table")
                                ? ods_of(rows)
                                : xlsx_of(rows, styles, strings, size % 2 == 0);
  g_autoptr(FpImport) import = import_of(bytes, NULL);
  exercise_import(import);
  return 0;
}
