#include "operators/counting/run/weight.h"

G_STATIC_ASSERT (sizeof (mp_limb_t) == sizeof (guint64) && sizeof (gulong) == sizeof (guint64));

static PlmWeight
weight_at (mpz_srcptr number)
{
  return (guint64) 1 << 63 | GPOINTER_TO_SIZE (number) >> 1;
}

mpz_srcptr
plm_weight_number (PlmWeight weight)
{
  return GSIZE_TO_POINTER (weight << 1);
}

PlmWeight
plm_weight_times_big (mpz_ptr room, PlmWeight a, PlmWeight b)
{
  if (plm_weight_is_big (a) && plm_weight_is_big (b))
    mpz_mul (room, plm_weight_number (a), plm_weight_number (b));
  else if (plm_weight_is_big (a) || plm_weight_is_big (b))
    mpz_mul_ui (room, plm_weight_number (MAX (a, b)), MIN (a, b));
  else
    {
      mpz_set_ui (room, a);
      mpz_mul_ui (room, room, b);
    }
  return weight_at (room);
}

PlmWeight
plm_weight_keep_big (PlanariumArena *arena, PlmWeight weight)
{
  mpz_srcptr number = plm_weight_number (weight);
  mpz_ptr copy = planarium_arena_alloc (arena, sizeof *copy + mpz_size (number) * sizeof (mp_limb_t));

  memcpy (copy + 1, mpz_limbs_read (number), mpz_size (number) * sizeof (mp_limb_t));
  return weight_at (mpz_roinit_n (copy, (const mp_limb_t *) (copy + 1), (mp_size_t) mpz_size (number)));
}

PlmWeight
plm_weight_total_big (PlmWeightSum sum)
{
  const mp_limb_t limbs[] = { (mp_limb_t) sum.small, (mp_limb_t) (sum.small >> 64) };
  mpz_t small;

  mpz_roinit_n (small, limbs, G_N_ELEMENTS (limbs));
  if (sum.uses_room)
    mpz_add (sum.room, sum.room, small);
  else
    mpz_set (sum.room, small);
  return weight_at (sum.room);
}

PlmWeight
plm_weight_power (mpz_ptr room, PlmWeight base, guint power, gboolean falls)
{
  PlmWeight product = 1;

  for (guint i = 0; i < power && product != 0; i++)
    product = plm_weight_times (room, product, falls ? base - i : base);
  return product;
}
