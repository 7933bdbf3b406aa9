/* Where `=` is the identity of terms. It must agree with compare.c. */

#include "base/modules/context.h"
#include "graph/statistics/summaries.h"
#include "query/form/query.h"
#include "query/values/operations.h"

#include <planarium/equality.h>
#include <planarium/outer-join.h>
#include <planarium/walks.h>

/* The kinds of term that an argument may stand for. */
typedef enum
{
  NOTHING = 0,
  NULLS = 1 << 0,
  RESOURCES = 1 << 1, /* the nodes that are no RDF literals */
  LITERALS = 1 << 2,
  EDGES = 1 << 3,
  VALUES = 1 << 4, /* numbers and texts, as properties have them */
  OTHERS = 1 << 5,
  ANYTHING = (1 << 6) - 1
} Range;

/* Definitions are shared, so a look into all of them could take exponential time. */
enum
{
  MAX_LOOKS = 2000
};

typedef struct
{
  Range nodes;
  const PlanariumGraph *graph;
  gboolean needs_graph_nodes; /* a constant counts as a node only if it is one of the graph */
  guint n_looks;
} Inference;

static Range range_of (Inference *inference, const PlanariumQuery *query, PlanariumAtomSet atoms, PlanariumArg arg);

static Range
range_of_constant (const PlanariumPool *pool, PlanariumArg arg)
{
  PlanariumConstant constant = planarium_pool_get_constant (pool, arg);

  switch (constant.kind)
    {
    case PLANARIUM_VALUE_NULL:
      return NULLS;
    case PLANARIUM_VALUE_NODE:
      return plm_literal_read (constant.text).kind == PLANARIUM_VALUE_NODE ? RESOURCES : LITERALS;
    case PLANARIUM_VALUE_NUMBER:
    case PLANARIUM_VALUE_TEXT:
      return VALUES;
    default:
      return OTHERS;
    }
}

static Range
range_of_cell (const Inference *inference, const PlanariumPool *pool, PlanariumArg arg)
{
  PlanariumConstant constant = planarium_pool_get_constant (pool, arg);

  return inference->needs_graph_nodes && constant.kind == PLANARIUM_VALUE_NODE
                 && planarium_graph_find (inference->graph, constant.kind, constant.text) == PLANARIUM_NONE
             ? OTHERS
             : range_of_constant (pool, arg);
}

typedef struct
{
  const PlanariumGraph *graph;
  guint32 label;
} Label;

static double
count_literal_targets (gpointer data)
{
  const Label *label = data;
  const PlmIndex *index = &label->graph->labels[label->label].sides[PLANARIUM_BACKWARD].index;
  g_autofree PlanariumTerm *targets = g_new (PlanariumTerm, index->n_keys + 1);
  guint32 n = 0;

  plm_index_list_keys (index, targets);
  for (guint32 i = 0; i < index->n_keys; i++)
    n += plm_terms_literal ((PlmTerms){ .graph = label->graph }, targets[i]).kind != PLANARIUM_VALUE_NODE;
  return n;
}

/* No literal has a step forwards. */
static gboolean
may_leave_literal (const PlanariumGraph *graph, const PlanariumPath *step)
{
  if (!step->inverse || step->negated)
    return step->inverse;

  Label label = { .graph = graph, .label = planarium_graph_find_label (graph, step->labels[0]) };
  return label.label != PLANARIUM_NONE
         && plm_statistics_number (graph, plm_hash_text ("literals", 8) + label.label, count_literal_targets, &label)
                > 0;
}

/* Whether each of its walks begins with a step that no literal has. */
static gboolean
starts_at_resources (const PlanariumGraph *graph, const PlanariumPath *path)
{
  gboolean all = !path->nullable && !planarium_path_is_letter (path);

  for (guint i = 0; all && i < (path->kind == PLANARIUM_PATH_CHOICE ? path->n_parts : MIN (path->n_parts, 1)); i++)
    all = starts_at_resources (graph, path->parts[i]);
  return all || (path->kind == PLANARIUM_PATH_STEP && !may_leave_literal (graph, path));
}

static Range
range_of_end (const Inference *inference, PlanariumPool *pool, const PlanariumPath *path, guint end)
{
  if (path->leaves_nodes)
    return ANYTHING;
  return inference->nodes == RESOURCES
                 || starts_at_resources (inference->graph, end == 0 ? path : planarium_path_inverse (pool, path))
             ? RESOURCES
             : inference->nodes;
}

static Range
range_of_head (Inference *inference, const PlanariumQuery *query, guint column)
{
  return range_of (inference, query, planarium_query_all (query), query->head[column]);
}

static Range
range_in_outer_join (Inference *inference, const PlanariumOuterJoin *outer, guint column)
{
  Range range = range_of_head (inference, outer->body, column);
  PlanariumArg variable = outer->body->head[column];

  for (PlanariumJoinSide side = PLANARIUM_LEFT; side <= PLANARIUM_RIGHT; side++)
    if (outer->kept[side] != 0)
      range |= (planarium_query_atoms_with (outer->body, variable) & outer->kept[side]) != 0
                   ? range_of (inference, outer->body, outer->kept[side], variable)
                   : NULLS;
  return range;
}

static Range
range_of_column (Inference *inference, PlanariumPool *pool, const PlanariumAtom *atom, guint column)
{
  Range range = NOTHING;

  switch (atom->kind)
    {
    case PLANARIUM_ATOM_PATH:
      return range_of_end (inference, pool, atom->path, column);
    case PLANARIUM_ATOM_EDGE:
      return (Range[]){ RESOURCES, EDGES, inference->nodes }[column];
    case PLANARIUM_ATOM_PROPERTY:
      return column == 0 ? RESOURCES | EDGES : VALUES;
    case PLANARIUM_ATOM_CALL:
      for (guint i = 0; i < atom->definition->n_branches; i++)
        range |= range_of_head (inference, atom->definition->branches[i], column);
      return range;
    case PLANARIUM_ATOM_VALUES:
      for (gsize row = 0; row < atom->values->n_rows; row++)
        range |= range_of_cell (inference, pool, atom->values->cells[row * atom->n_args + column]);
      return range;
    case PLANARIUM_ATOM_OUTER:
      return range_in_outer_join (inference, atom->outer, column);
    case PLANARIUM_ATOM_DERIVED:
      return column < planarium_derived_n_passed (atom->derived)
                 ? range_of_head (inference, atom->derived->body, column)
                 : ANYTHING;
    case PLANARIUM_ATOM_WALKS:
      return column <= planarium_walks_last (atom->walks) && column == planarium_walks_node (column / 2)
                 ? inference->nodes
                 : ANYTHING;
    default:
      return ANYTHING;
    }
}

static Range
range_of (Inference *inference, const PlanariumQuery *query, PlanariumAtomSet atoms, PlanariumArg arg)
{
  Range range = ANYTHING;

  if (!planarium_is_variable (arg))
    return range_of_cell (inference, query->pool, arg);
  PLANARIUM_FOR_EACH_ATOM (i, planarium_query_atoms_with (query, arg) & atoms)
    for (guint c = 0; c < query->atoms[i].n_args; c++)
      if (query->atoms[i].args[c] == arg && inference->n_looks++ < MAX_LOOKS)
        range &= range_of_column (inference, query->pool, &query->atoms[i], c);
  return range;
}

static Inference
start_inference (PlanariumContext *context)
{
  return (Inference){ .graph = planarium_context_graph (context),
                      .nodes = planarium_context_graph (context)->has_literals ? RESOURCES | LITERALS : RESOURCES };
}

static Range
infer (PlanariumContext *context, const PlanariumQuery *query, PlanariumArg arg)
{
  Inference inference = start_inference (context);

  return range_of (&inference, query, planarium_query_all (query), arg);
}

static gboolean
is_within (Range range, Range bounds)
{
  return (range & ~bounds) == 0;
}

gboolean
planarium_query_holds_nodes (PlanariumContext *context, const PlanariumQuery *query, PlanariumArg arg)
{
  Inference inference = start_inference (context);

  inference.needs_graph_nodes = TRUE;
  return is_within (range_of (&inference, query, planarium_query_all (query), arg), RESOURCES | LITERALS);
}

gboolean
planarium_query_holds_resources (PlanariumContext *context, const PlanariumQuery *query, PlanariumArg arg)
{
  return is_within (infer (context, query, arg), RESOURCES | NULLS);
}

gboolean
planarium_expression_is_equality (const PlanariumExpression *expression)
{
  return expression->kind == PLANARIUM_EXPRESSION_EQUAL
         || planarium_expression_calls (expression, PLANARIUM_FUNCTION_SAME_TERM);
}

/* One comparison of a disjunction. */
typedef struct
{
  const PlanariumExpression *comparison, *operands[2];
} Equation;

static void
list_items (const PlanariumExpression *in, const PlanariumExpression *items, GArray *equations)
{
  if (!planarium_expression_calls (items, PLANARIUM_FUNCTION_PAIR))
    {
      g_array_append_vals (equations, &(Equation){ .comparison = in, .operands = { in->left, items } }, 1);
      return;
    }
  list_items (in, items->left, equations);
  list_items (in, items->right, equations);
}

/* Whether @condition is a disjunction of equalities. A constant comes second in each. */
static gboolean
list_equations (const PlanariumExpression *condition, GArray *equations)
{
  const PlanariumExpression *left = condition->left, *right = condition->right;

  if (condition->kind == PLANARIUM_EXPRESSION_OR)
    return list_equations (left, equations) && list_equations (right, equations);
  if (planarium_expression_calls (condition, PLANARIUM_FUNCTION_IN)
      && planarium_expression_calls (right, PLANARIUM_FUNCTION_LIST))
    {
      list_items (condition, right->left, equations);
      return TRUE;
    }
  if (!planarium_expression_is_equality (condition))
    return FALSE;

  gboolean turns = left->kind == PLANARIUM_EXPRESSION_CONSTANT;
  g_array_append_vals (
      equations, &(Equation){ .comparison = condition, .operands = { turns ? right : left, turns ? left : right } }, 1);
  return TRUE;
}

static gboolean
is_string (PlanariumPool *pool, PlanariumArg arg)
{
  if (planarium_is_variable (arg) || range_of_constant (pool, arg) != LITERALS)
    return FALSE;

  PlmLiteral literal = plm_literal_read (planarium_pool_get_constant (pool, arg).text);
  return literal.type.length == 0 || *literal.type.text == '@';
}

static gboolean
is_identity (const PlanariumExpression *comparison, Range a, Range b)
{
  if ((a & b & NULLS) != 0)
    return FALSE;
  if (planarium_expression_calls (comparison, PLANARIUM_FUNCTION_SAME_TERM))
    return TRUE;
  if (comparison->semantics == PLANARIUM_SEMANTICS_NATIVE)
    return is_within (a | b, RESOURCES | NULLS) || is_within (a | b, EDGES | NULLS)
           || is_within (a | b, VALUES | NULLS);
  return is_within (a, RESOURCES | EDGES) || is_within (b, RESOURCES | EDGES);
}

/* Whether @variable equals *@other only by being it. Natively, a text stands for the node of that name. */
static gboolean
identifies (PlanariumContext *context, const PlanariumQuery *query, const PlanariumExpression *comparison,
            PlanariumArg variable, PlanariumArg *other)
{
  PlanariumPool *pool = query->pool;
  Range range = infer (context, query, variable);

  if (comparison->semantics == PLANARIUM_SEMANTICS_NATIVE && is_within (range, RESOURCES | NULLS)
      && !planarium_is_variable (*other) && planarium_pool_get_constant (pool, *other).kind == PLANARIUM_VALUE_TEXT)
    *other = planarium_pool_constant (pool, PLANARIUM_VALUE_NODE, planarium_pool_get_constant (pool, *other).text);
  if (comparison->semantics == PLANARIUM_SEMANTICS_SPARQL && is_string (pool, *other))
    return is_within (range, RESOURCES | LITERALS | NULLS);
  return is_identity (comparison, range, infer (context, query, *other));
}

static gboolean
read_argument (const PlanariumQuery *query, const PlanariumAtom *filter, const PlanariumExpression *operand,
               PlanariumArg *arg)
{
  if (operand->kind != PLANARIUM_EXPRESSION_SLOT && operand->kind != PLANARIUM_EXPRESSION_CONSTANT)
    return FALSE;
  *arg = operand->kind == PLANARIUM_EXPRESSION_SLOT ? filter->args[operand->slot] : operand->constant;
  return !planarium_is_variable (*arg)
         || (planarium_query_atoms_with (query, *arg) & planarium_query_binders (query)) != 0;
}

gboolean
planarium_filter_identifies (PlanariumContext *context, const PlanariumQuery *query, const PlanariumAtom *filter,
                             PlanariumArg *variable, GArray *others)
{
  g_autoptr (GArray) equations = g_array_new (FALSE, FALSE, sizeof (Equation));

  g_array_set_size (others, 0);
  if (!list_equations (filter->condition, equations))
    return FALSE;
  for (guint i = 0; i < equations->len; i++)
    {
      const Equation *equation = &g_array_index (equations, Equation, i);
      PlanariumArg a, b;

      if (equation->comparison->semantics == PLANARIUM_SEMANTICS_XPATH
          || !read_argument (query, filter, equation->operands[0], &a)
          || !read_argument (query, filter, equation->operands[1], &b))
        return FALSE;

      PlanariumArg own = MAX (a, b), other = MIN (a, b);
      if (!planarium_is_variable (own) || (i > 0 && own != *variable)
          || (planarium_is_variable (other) && equations->len > 1)
          || !identifies (context, query, equation->comparison, own, &other))
        return FALSE;
      *variable = own;
      g_array_append_val (others, other);
    }
  return TRUE;
}

/* The one number or text that a property must have to equal the constant @operand. Truth values are kept as texts. */
static gboolean
add_value (PlanariumPool *pool, const PlanariumExpression *operand, GArray *values)
{
  if (operand->kind != PLANARIUM_EXPRESSION_CONSTANT)
    return FALSE;

  PlanariumConstant constant = planarium_pool_get_constant (pool, operand->constant);
  if (constant.kind == PLANARIUM_VALUE_NODE)
    {
      PlmLiteral literal = plm_literal_read (constant.text);

      constant = (PlanariumConstant){ .kind = literal.kind, .text = literal.value };
      if (literal.kind != PLANARIUM_VALUE_NUMBER)
        return FALSE;
    }
  if (constant.kind == PLANARIUM_VALUE_TRUTH)
    constant.kind = PLANARIUM_VALUE_TEXT;
  if (constant.kind != PLANARIUM_VALUE_NUMBER && constant.kind != PLANARIUM_VALUE_TEXT)
    return FALSE;
  g_array_append_vals (values, &(PlanariumArg){ planarium_pool_constant (pool, constant.kind, constant.text) }, 1);
  return TRUE;
}

const char *
planarium_condition_pins_property (PlanariumPool *pool, const PlanariumExpression *condition, guint *slot,
                                   GArray *values)
{
  if (condition->kind == PLANARIUM_EXPRESSION_AND)
    {
      const char *key = planarium_condition_pins_property (pool, condition->left, slot, values);

      return key != NULL ? key : planarium_condition_pins_property (pool, condition->right, slot, values);
    }

  g_autoptr (GArray) equations = g_array_new (FALSE, FALSE, sizeof (Equation));
  if (!list_equations (condition, equations))
    return NULL;

  const PlanariumExpression *property = g_array_index (equations, Equation, 0).operands[0];
  if (property->kind != PLANARIUM_EXPRESSION_PROPERTY || property->semantics == PLANARIUM_SEMANTICS_XPATH)
    return NULL;
  g_array_set_size (values, 0);
  for (guint i = 0; i < equations->len; i++)
    {
      const Equation *equation = &g_array_index (equations, Equation, i);

      if (equation->operands[0] != property || equation->comparison->semantics == PLANARIUM_SEMANTICS_XPATH
          || !add_value (pool, equation->operands[1], values))
        return NULL;
    }
  *slot = property->slot;
  return property->name;
}

guint
planarium_query_add_values (PlanariumQuery *draft, PlanariumArg variable, const PlanariumArg *constants, guint n)
{
  PlanariumArena *arena = draft->pool->arena;
  PlanariumValues values = { .n_rows = n, .cells = planarium_arena_copy (arena, PlanariumArg, constants, n) };
  g_autofree PlanariumArg *key = g_new (PlanariumArg, n + 1);
  guint id;

  /* Equal tables must be one, or the memo would take a query for a new one each time. */
  key[0] = 'C';
  memcpy (key + 1, constants, n * sizeof *key);

  const PlanariumValues *known = plm_pool_find (draft->pool, key, (n + 1) * sizeof *key, &id);
  if (known == NULL)
    known = plm_pool_keep (draft->pool, id, planarium_arena_copy (arena, PlanariumValues, &values, 1));
  return planarium_query_add_atom (
      draft, (PlanariumAtom){ .kind = PLANARIUM_ATOM_VALUES, .n_args = 1, .args = &variable, .values = known });
}
