/* What the files that implement bags share. */
#pragma once

#include "query/dialects/bags/bag.h"
#include "query/form/query.h"

static inline gboolean
plm_bag_has_failed (const PlmBag *bag)
{
  return bag->translation->scanner->error != NULL;
}

PlmVariables plm_variables_of (const GArray *args);

/* Whether @variable belongs to the outer bag. */
gboolean plm_bag_is_foreign (const PlmBag *bag, PlanariumArg variable);

/* A new list: @first, which may be NULL, and then the other @variables, or only the @foreign ones. */
GArray *plm_bag_list (const PlmBag *bag, const GArray *first, const PlmVariables *variables, gboolean foreign);

GArray *plm_bag_outer_variables (const PlmBag *bag);

/* Its atoms, with every variable that the query has by now. */
PlanariumQuery *plm_bag_atoms (const PlmBag *bag);

/* Accounts for @size more atoms, and sub-queries so deep. Returns whether they fit. */
gboolean plm_bag_make_room (PlmBag *bag, guint size, guint depth);

void plm_bag_add_call (PlmBag *bag, const char *name, const PlanariumQuery *const *branches, guint n,
                       const GArray *args);

/* One row, with the constant true for each of the @n @variables, which are one at most. */
void plm_bag_add_truth (PlmBag *bag, const PlanariumArg *variables, guint n);

/* Binds the outer bag's variables that only its filters speak of. */
void plm_bag_close_over (PlmBag *bag);

/* Replaces the atoms by a derived table of them. It passes on the first of the @columns, and makes the rest. */
void plm_bag_derive (PlmBag *bag, PlanariumDerived derived, const GArray *head, const GArray *args);

/* The bag whose rows @variable asks for, or NULL. */
PlmBag *plm_bag_test_of (const PlmBag *bag, PlanariumArg variable);

/* With @eagerly off, it leaves alone the variables that a later join may yet bind. */
void plm_bag_bind (PlmBag *bag, const GArray *variables, gboolean eagerly);
