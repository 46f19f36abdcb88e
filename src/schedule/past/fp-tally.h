/* Enters the counts of reports in the records of their job. */
#pragma once

#include "fp-pieces.h"
#include "fp-verdicts.h"

/* What the reports at hand say about one step. */
typedef struct {
  FpReport latest;
  FpStepProgress before;  /* the step's record before them */
  const FpFact *fact;     /* that it had started, or NULL */
  gboolean is_news;       /* its source has not said the same before */
  gboolean is_superseded; /* later work on the step is known already */
} FpTestimony;

/* The @count @reports are all for one step, and from one source. */
FpTestimony fp_tally_step(const FpHearing *hearing, const FpReport *reports, int count);

/* A count for a whole job is of pieces that have been through all of its steps. */
void fp_tally_whole_job(const FpHearing *hearing, const FpReport *reports, int count);
