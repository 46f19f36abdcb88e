/* The carried columns of a list in which each operation has a value of its own. */
#pragma once

#include "fp-job-reader.h"

/* A new array of FpCarried by row of the grid, with NULL for none. @job_of_row has -1 for a row
 * that is no operation. A job keeps its own value in such a column only if all its rows agree. */
GPtrArray *fp_read_operation_columns(FpJobReader *reader, const int *job_of_row);

/* Reads a step's number. "OP20" is 20, and "20A" goes between 20 and 21. FALSE if @cell is no such
 * text. */
gboolean fp_parse_step_label(const char *cell, double *number);
