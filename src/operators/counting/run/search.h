/* Counts one term. */
#pragma once

#include "operators/counting/run/counting.h"
#include "runtime/relations/multiset.h"

/* Where the weight of each value of the keys goes. */
typedef struct
{
  PlmMultiset *multiset;
  gint coefficient;

  /* Makes a row of the multiset from the keys, on any thread. If it is NULL, they are the row. */
  void (*project) (gconstpointer data, const PlanariumTerm *keys, PlanariumTerm *row);
  gconstpointer data;
  gboolean rows_repeat; /* so often, beyond what the search itself repeats, that they are worth looking for */
} PlmCountSink;

/* @order has all the variables of @factors. */
void plm_count_factors (PlmCounting *counting, const PlmFactors *factors, const guint *order, PlmCountSink sink);
