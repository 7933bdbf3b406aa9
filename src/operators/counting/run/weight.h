/* The arithmetic of counts. A weight below 2⁶³ is the count itself. Any other is the address of a number of GMP's, with
 * the highest bit set. So 0 and 1 times a weight work as they do on integers, and all else takes one test. */
#pragma once

#include <gmp.h>
#include <planarium/base.h>

typedef guint64 PlmWeight;

__extension__ typedef unsigned __int128 PlmWideWeight;

static inline gboolean
plm_weight_is_big (PlmWeight weight)
{
  return weight >> 63 != 0;
}

/* Of a big one. */
mpz_srcptr plm_weight_number (PlmWeight weight);

PlmWeight plm_weight_times_big (mpz_ptr room, PlmWeight a, PlmWeight b);

/* A big product lies in @room, where @a may lie too, until that is used again. */
static inline PlmWeight
plm_weight_times (mpz_ptr room, PlmWeight a, PlmWeight b)
{
  PlmWideWeight product = (PlmWideWeight) a * b;

  return G_LIKELY (product >> 63 == 0) ? (PlmWeight) product : plm_weight_times_big (room, a, b);
}

PlmWeight plm_weight_keep_big (PlanariumArena *arena, PlmWeight weight);

/* A copy that lives as long as @arena. */
static inline PlmWeight
plm_weight_keep (PlanariumArena *arena, PlmWeight weight)
{
  return G_LIKELY (!plm_weight_is_big (weight)) ? weight : plm_weight_keep_big (arena, weight);
}

/* It starts as { room }. */
typedef struct
{
  mpz_ptr room;
  gboolean uses_room;
  PlmWideWeight small;
} PlmWeightSum;

static inline void
plm_weight_add (PlmWeightSum *sum, PlmWeight weight)
{
  if (G_LIKELY (!plm_weight_is_big (weight)))
    sum->small += weight;
  else if (sum->uses_room)
    mpz_add (sum->room, sum->room, plm_weight_number (weight));
  else
    {
      mpz_set (sum->room, plm_weight_number (weight));
      sum->uses_room = TRUE;
    }
}

PlmWeight plm_weight_total_big (PlmWeightSum sum);

/* That ends the sum. A big one lies in its room. */
static inline PlmWeight
plm_weight_total (PlmWeightSum sum)
{
  return G_LIKELY (!sum.uses_room && sum.small >> 63 == 0) ? (PlmWeight) sum.small : plm_weight_total_big (sum);
}

/* @base to the @power or, if it @falls, @base × (@base − 1) × … with so many factors. @base is not big. */
PlmWeight plm_weight_power (mpz_ptr room, PlmWeight base, guint power, gboolean falls);
