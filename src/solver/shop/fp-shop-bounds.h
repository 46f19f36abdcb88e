/* Lower bounds that hold for every choice of machines and every sequence on them. They relax the
 * shop to single jobs, to single machines, and to groups of machines. */
#pragma once

#include "fp-search.h"

/* For a problem with overtaking. If the search stops meanwhile, the bound is weaker but holds. */
FpCost fp_shop_bound(const FpSearch *search);
