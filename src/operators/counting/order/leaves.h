/* The order of a search for first rows. */
#pragma once

#include "operators/counting/factors/decomposition.h"

/* Moves the keys that lie on no cycle behind the other keys of @order, each after the one that it hangs by. Semi-joins
 * leave them no dead end, so they would only multiply those of the cycles. It does nothing if there are inner parts. */
void plm_order_leaves_last (const PlmFactors *factors, guint *order);
