/* Orders that take no search to find. */
#pragma once

#include "fp-search.h"

/* Offers the plan's own order, and then others until the search stops. */
void fp_offer_first_orders(FpSearch *search);
