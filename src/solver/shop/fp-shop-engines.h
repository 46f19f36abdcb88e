/* The engines that work on the machines' sequences, for problems with overtaking. They start from
 * the search's best solution, which must have its turns. */
#pragma once

#include "fp-engine.h"

FpEngine *fp_shop_anneal_new(FpSearch *search);

/* Its time grows steeply with the open operations. */
FpEngine *fp_shop_enumerate_new(FpSearch *search);
