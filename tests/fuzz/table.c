/* Any file, as jobs, machines or changeovers. Its last byte picks the options. */
#include "fuzz.h"

int LLVMFuzzerTestOneInput(const guint8 *data, size_t size) {
  static FpPlan *base;
  if (!base)
    base = plan_of("Job,Family,Saw,Mill\nA,x,1,2\nB,y,3,4\n");
  int choice = size > 0 && data[size - 1] >= 128 ? data[--size] : 0;
  g_autoptr(GBytes) bytes = g_bytes_new(data, size);
  g_autoptr(FpImportOptions) options =
      fp_import_options_new(choice % 4 == 3 ? FP_IMPORT_PROGRESS : choice % 4);
  options->layout = choice / 4 % 4;
  options->header = choice / 16 % 4 % 3;
  options->skip_bad_rows = choice / 64 % 2;
  options->mode = size % 3;
  g_autoptr(FpImport) import = fp_import_bytes(bytes, options, base);
  exercise_import(import);
  return 0;
}
