/* Tells the header of a list from the titles above it and the data below. */
#pragma once

#include "fp-mapping.h"
#include "fp-sample.h"

/* Indices in a sample. */
typedef struct {
  int index;          /* -1 if there is no header */
  gboolean has_units; /* in a row of their own below it */
  int first_data;     /* may be beyond the sample */
} FpHeaderRow;

/* As far as @mapping does not say where it is, or whether there is one. */
FpHeaderRow fp_find_header_row(const FpSample *sample, const FpMapping *mapping);
