#include "cost/estimators/statistics/selectivity.h"

/* The textbook guesses, from "Access Path Selection in a Relational Database Management System". */
static const double EQUAL_SHARE = 0.1, RANGE_SHARE = 1.0 / 3;

static double
equal_share (const PlanariumGraph *graph, guint32 key)
{
  if (key == PLANARIUM_NONE)
    return 0;

  guint32 distinct = graph->properties[key].nodes.n_distinct + graph->properties[key].edges.n_distinct;
  return distinct > 0 ? 1.0 / distinct : EQUAL_SHARE;
}

double
plm_selectivity (const PlanariumGraph *graph, const PlanariumExpression *condition)
{
  /* Some value of a parameter meets a comparison. What the rest of a walk makes of that value, no guess can tell. */
  if (condition == NULL || (condition->has_parameters && condition->kind != PLANARIUM_EXPRESSION_AND))
    return 1;

  const PlanariumExpression *left = condition->left, *right = condition->right;
  switch (condition->kind)
    {
    case PLANARIUM_EXPRESSION_AND:
      return plm_selectivity (graph, left) * plm_selectivity (graph, right);
    case PLANARIUM_EXPRESSION_OR:
      return 1 - (1 - plm_selectivity (graph, left)) * (1 - plm_selectivity (graph, right));
    case PLANARIUM_EXPRESSION_NOT:
      return 1 - plm_selectivity (graph, left);
    case PLANARIUM_EXPRESSION_HAS_LABEL:
      return equal_share (graph, PLM_KEY_LABEL);
    case PLANARIUM_EXPRESSION_IN_EXTENT:
      return 1; /* it drops only rows that the rest of the query would drop */
    case PLANARIUM_EXPRESSION_IS_NULL:
      return EQUAL_SHARE;
    case PLANARIUM_EXPRESSION_UNEQUAL:
      return 1 - EQUAL_SHARE;
    case PLANARIUM_EXPRESSION_EQUAL:
      if (left->kind != PLANARIUM_EXPRESSION_PROPERTY)
        left = right;
      if (left->kind == PLANARIUM_EXPRESSION_PROPERTY)
        return equal_share (graph, plm_dictionary_find (&graph->keys, left->name));
      return condition->left == right ? 1 : EQUAL_SHARE;
    default:
      return RANGE_SHARE;
    }
}
