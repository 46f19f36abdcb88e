/* Any file, as jobs, machines, changeovers or progress. A last byte that is not ASCII picks the
 * options, so that plain text in the corpus is read as a list of jobs. */
#include "fuzz.h"

/* Two bits each for the kind, the layout and the header, and one for skipping bad rows. */
static FpImportOptions *options_of(guint8 choice) {
  static const FpImportKind kinds[] = {FP_IMPORT_JOBS, FP_IMPORT_MACHINES, FP_IMPORT_CHANGEOVERS,
                                       FP_IMPORT_PROGRESS};
  FpImportOptions *options = fp_import_options_new(kinds[choice & 3]);
  options->said->layout = (choice >> 2) & 3;
  options->said->switches[FP_SWITCH_HEADER] = ((choice >> 4) & 3) % 3;
  options->skip_bad_rows = (choice >> 6) & 1;
  return options;
}

int LLVMFuzzerTestOneInput(const guint8 *data, size_t size) {
  static FpPlan *base;
  if (!base)
    base = plan_of("Job,Family,Saw,Mill\nA,x,1,2\nB,y,3,4\n");

  guint8 choice = 0;
  if (size > 0 && data[size - 1] >= 0x80) {
    choice = data[size - 1];
    size--;
  }
  g_autoptr(FpImportOptions) options = options_of(choice);
  options->mode = size % (FP_MERGE_UPDATE + 1);

  g_autoptr(GBytes) bytes = g_bytes_new(data, size);
  g_autoptr(FpImport) import = fp_import_bytes(bytes, options, base);
  exercise_import(import);
  return 0;
}
