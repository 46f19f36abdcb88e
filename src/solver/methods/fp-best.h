/* The two halves of Best. Each function ends when fp_crew_clock() shows @until, if not before. With
 * 0, a search ends when it stops gaining. */
#pragma once

#include "fp-crew.h"

/* For a line without overtaking. */
void fp_best_search_orders(FpSearch *search, double until);
void fp_best_break_ties_of_orders(FpSearch *search, double until);

/* With overtaking. */
void fp_best_search_sequences(FpSearch *search, double until);
void fp_best_break_ties_of_sequences(FpSearch *search, double until);
