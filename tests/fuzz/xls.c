/* A binary Excel workbook. An input that is no container is put after the first record of one, so
 * that every run gets as far as the records. */
#include "fuzz.h"

int LLVMFuzzerTestOneInput(const guint8 *data, size_t size) {
  static const char first_record[] = "\x09\x08\x04\x00\x00\x06\x10\x00";
  gboolean has_own_beginning = size > 0 && (data[0] == 0xd0 || data[0] == 0x09);
  GString *file = g_string_new_len(first_record, has_own_beginning ? 0 : sizeof first_record - 1);
  g_autoptr(GBytes) bytes =
      g_string_free_to_bytes(g_string_append_len(file, (const char *)data, (gssize)size));
  g_autoptr(FpImport) import = import_of(bytes, NULL);
  exercise_import(import);
  return 0;
}
