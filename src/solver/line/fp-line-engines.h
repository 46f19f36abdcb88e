/* The engines that work on the order of the jobs. */
#pragma once

#include "fp-engine.h"

/* Any line. */
FpEngine *fp_construct_new(FpSearch *search);
FpEngine *fp_greedy_new(FpSearch *search);
FpEngine *fp_anneal_new(FpSearch *search);
/* Any line: among the orders that cost no more than the best, they seek one that ranks better. */
FpEngine *fp_tie_walk_new(FpSearch *search);
FpEngine *fp_tie_permutations_new(FpSearch *search);
/* One machine a stage. */
FpEngine *fp_enumerate_new(FpSearch *search);
/* The makespan of a line with only times and buffers. A beam may take @memory bytes. */
FpEngine *fp_beam_new(FpSearch *search, FpGuide guide, gsize memory);
FpEngine *fp_branch_new(FpSearch *search);
/* Where fp_outlook_applies(), and fp_outlook_fits() all jobs. */
FpEngine *fp_outlook_beam_new(FpSearch *search, gsize memory);
/* The flowtime of a buffered or blocking line that has only times. */
FpEngine *fp_forward_beam_new(FpSearch *search, int variant, gsize memory);
/* The makespan of a reversible no-wait line without pins, within the limits below. */
FpEngine *fp_tour_new(FpSearch *search);

#define FP_FORWARD_BEAM_VARIANTS 2
#define FP_TOUR_MIN_JOBS 4
#define FP_TOUR_MAX_JOBS 2000
