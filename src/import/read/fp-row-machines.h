/* The machines that a row of an operation offers: in its own cell, which may list several or be
 * left empty for any of its work centre's, and in columns of alternatives. */
#pragma once

#include "fp-job-reader.h"

typedef struct FpRowMachines FpRowMachines;

/* Looks through all of the reader's rows. */
FpRowMachines *fp_row_machines_new(const FpJobReader *reader);
void fp_row_machines_free(FpRowMachines *machines);

/* The names, which last as long as @machines; the array only until the next call. */
const GPtrArray *fp_row_machines_list(FpRowMachines *machines, int row);

G_DEFINE_AUTOPTR_CLEANUP_FUNC(FpRowMachines, fp_row_machines_free)
