/* A conjunction as a factor graph. Its count is the sum, over all values of its variables, of a product: how often each
 * link has the values at its ends, whether each test holds, and what each inner part makes of its own count. */
#pragma once

#include "operators/counting/factors/flat.h"

enum
{
  PLM_NO_INPUT = -1,
  PLM_ROW_NUMBER = -1
};

typedef struct
{
  const char *name;
  guint part;
  PlanariumArg constant; /* its only value, if that is a constant */
  guint original;        /* the variable of the part around that it repeats, or PLANARIUM_NONE */
} PlmFactorVariable;

/* A bag of pairs: @steps, or two @columns of the rows of an input. An input of another width has a variable for its
 * rows, and a link from there to each column. */
typedef struct
{
  guint part;
  guint ends[2];
  PlmSteps steps;
  gint input, columns[2];
} PlmFactorLink;

typedef struct
{
  guint part;
  const PlanariumExpression *condition; /* NULL asks for a node */
  guint n_args;
  const guint *args;    /* by slot */
  gboolean is_on_nodes; /* its one argument is known to be a node */
  gboolean tells_apart; /* it says that its two arguments are different terms */
} PlmFactorTest;

typedef struct
{
  GArray *variables, *links, *tests;
  GArray *parts;
  guint n_keys;
  guint *keys; /* the variables for whose values it is counted apart */
} PlmFactors;

/* Two links that must not take the same edge. */
typedef struct
{
  guint part; /* PLANARIUM_NONE if one of the edges is not counted */
  guint links[2];
} PlmDifferentEdges;

/* A flat body, read. */
typedef struct
{
  const PlmFlat *flat;
  PlmFactors factors;
  const PlanariumArg *keys; /* the variables of @flat that those of @factors stand for */
  GArray *different_edges;
  GPtrArray *inputs; /* drafts on the variables of @flat, for the atoms that are no steps */
} PlmCountedBody;

/* NULL, with a @reason, if the body is of no form that factors can count. It lives in the pool's arena. */
PlmCountedBody *plm_factors_read (const PlanariumGraph *graph, PlmFlat *flat, const char **reason);

PlmFactors plm_factors_new (PlanariumArena *arena, const GArray *parts, guint n_keys);
PlmFactors plm_factors_copy (PlanariumArena *arena, const PlmFactors *factors);
guint plm_factors_add_variable (PlmFactors *factors, PlmFactorVariable variable);

/* @factors without the variables that nothing uses, and with each part closed: its links and tests speak of its own
 * variables, among them a copy of each that it needs from the part around it. Each part has a variable. */
PlmFactors plm_factors_close (PlanariumPool *pool, const PlmFactors *factors);

static inline PlmFactorVariable *
plm_factor_variable (const PlmFactors *factors, guint variable)
{
  return &g_array_index (factors->variables, PlmFactorVariable, variable);
}

static inline PlmFactorLink *
plm_factor_link (const PlmFactors *factors, guint link)
{
  return &g_array_index (factors->links, PlmFactorLink, link);
}

static inline PlmFactorTest *
plm_factor_test (const PlmFactors *factors, guint test)
{
  return &g_array_index (factors->tests, PlmFactorTest, test);
}

static inline PlmPart
plm_factor_part (const PlmFactors *factors, guint part)
{
  return g_array_index (factors->parts, PlmPart, part);
}

static inline guint
plm_link_other_end (const PlmFactorLink *link, guint variable)
{
  return link->ends[link->ends[0] == variable];
}

/* The label that @test asks a node for, or NULL. */
static inline const char *
plm_factor_test_label (const PlmFactorTest *test)
{
  return test->condition != NULL && test->condition->kind == PLANARIUM_EXPRESSION_HAS_LABEL && test->is_on_nodes
             ? test->condition->name
             : NULL;
}

#define PLM_FOR_EACH_LINK(link, factors)                                                                               \
  for (PlmFactorLink * (link) = (PlmFactorLink *) (factors)->links->data;                                              \
       (link) != NULL && (link) < plm_factor_link (factors, (factors)->links->len); (link)++)

#define PLM_FOR_EACH_TEST(test, factors)                                                                               \
  for (PlmFactorTest * (test) = (PlmFactorTest *) (factors)->tests->data;                                              \
       (test) != NULL && (test) < plm_factor_test (factors, (factors)->tests->len); (test)++)
