/* Draws the tree decomposition of each term. */

#include "operators/counting/count.h"

enum
{
  MAX_TERMS = 12,
  MAX_NAMES = 6 /* on a line */
};

typedef struct
{
  PlanariumDiagram *diagram;
  const PlanariumGraph *graph;
  const PlmFactors *factors;
  const PlanariumCluster *cluster;
  PlanariumPool *pool;
  PlanariumDiagramNode **drawn; /* by variable: its bag */
} Picture;

static const char *
name_of (const Picture *picture, guint variable)
{
  const PlmFactorVariable *own = plm_factor_variable (picture->factors, variable);
  const char *text =
      planarium_is_variable (own->constant) ? NULL : planarium_pool_get_constant (picture->pool, own->constant).text;

  return text != NULL ? planarium_arena_adopt (picture->diagram->arena, planarium_ellipsize (text, 24), g_free)
                      : own->name;
}

static const char *
list_names (const Picture *picture, const guint *variables, guint n)
{
  GString *text = g_string_new (NULL);

  for (guint i = 0; i < n; i++)
    g_string_append_printf (text, "%s%s",
                            i == 0               ? ""
                            : i % MAX_NAMES == 0 ? "\n"
                                                 : " ",
                            name_of (picture, variables[i]));
  return planarium_arena_adopt (picture->diagram->arena, g_string_free (text, FALSE), g_free);
}

static const char *
name_link (const Picture *picture, const PlmFactorLink *link, guint from)
{
  PlanariumArena *arena = picture->diagram->arena;

  if (link->input != PLM_NO_INPUT)
    return planarium_arena_printf (arena, "input %d", link->input + 1);
  if (link->steps.n_sides == 0 || link->steps.sides[0] / 2 != link->steps.sides[link->steps.n_sides - 1] / 2)
    return link->steps.n_sides == 0 ? "no edges" : "several labels";
  return planarium_arena_printf (
      arena, "%s%s%s", link->steps.n_sides == 1 && link->steps.sides[0] % 2 == (link->ends[0] == from) ? "^" : "",
      planarium_graph_label (picture->graph, link->steps.sides[0] / 2), link->steps.n_sides == 2 ? ", either way" : "");
}

static const char *
name_part (const Picture *picture, guint variable)
{
  static const char *const names[] = { [PLM_PART_WHOLE] = "",
                                       [PLM_PART_POWER] = "twins",
                                       [PLM_PART_OPTIONAL] = "optional",
                                       [PLM_PART_SEMI] = "exists",
                                       [PLM_PART_ANTI] = "not exists" };

  return names[plm_factor_part (picture->factors, plm_factor_variable (picture->factors, variable)->part).kind];
}

static PlanariumDiagramNode *
add_node (const Picture *picture, PlanariumShape shape, guint variable)
{
  PlanariumDiagramNode *node = planarium_diagram_node (picture->diagram, shape, name_of (picture, variable));

  node->cluster = picture->cluster;
  return picture->drawn[variable] = node;
}

/* A variable joins the bag of its parent if it depends on all of that, and is the first to. */
static void
draw_core (const Picture *picture, const PlmDecomposition *decomposition)
{
  PlanariumArena *arena = picture->diagram->arena;
  guint *separator = planarium_arena_make (arena, guint, decomposition->n + 1);
  gboolean *is_continued = planarium_arena_make (arena, gboolean, decomposition->n);

  for (guint place = 0; place < decomposition->n && picture->diagram->nodes->len < PLANARIUM_DIAGRAM_MAX_NODES; place++)
    {
      const PlmTreeNode *node = &decomposition->nodes[place], *parent = &decomposition->nodes[node->parent];
      guint n = (guint) plm_bitset_list (plm_separator (decomposition, place), decomposition->n, separator);
      PlanariumDiagramNode *above = place > 0 ? picture->drawn[parent->variable] : NULL;

      for (guint i = 0; i < n; i++)
        separator[i] = decomposition->nodes[separator[i]].variable;
      separator[n] = node->variable;
      if (above != NULL && !node->is_head && n == parent->n_separating + 1 && !is_continued[node->parent]++)
        picture->drawn[node->variable] = above;
      else
        add_node (picture, PLANARIUM_SHAPE_BOX, node->variable)->tone =
            node->repeats ? PLANARIUM_TONE_VIEW : PLANARIUM_TONE_PLAIN;
      picture->drawn[node->variable]->title = list_names (picture, separator, n + 1);
      if (above != NULL && above != picture->drawn[node->variable])
        planarium_diagram_edge (picture->diagram, above, picture->drawn[node->variable],
                                planarium_arena_printf (arena, "%s%s%s",
                                                        node->is_head ? name_part (picture, node->variable) : "",
                                                        node->is_head ? ": " : "", list_names (picture, separator, n)));
    }
}

static void
draw_folds (const Picture *picture, const guint *order, guint n_core)
{
  const PlmFactors *factors = picture->factors;
  PlmPeeling peeling = plm_peeling_new (picture->diagram->arena, factors);
  guint n = factors->variables->len, *stems = planarium_arena_make (picture->diagram->arena, guint, n);

  for (guint place = n; place-- > n_core; plm_peeling_fold (&peeling, order[place]))
    stems[place] = plm_peeling_stem (&peeling, order[place]);
  for (guint place = n_core; place < n && picture->diagram->nodes->len < PLANARIUM_DIAGRAM_MAX_NODES; place++)
    {
      const PlmFactorLink *link = stems[place] != PLANARIUM_NONE ? plm_factor_link (factors, stems[place]) : NULL;
      guint leaf = order[place],
            parent = link != NULL ? plm_link_other_end (link, leaf) : plm_factor_variable (factors, leaf)->original;
      const char *label = link != NULL ? name_link (picture, link, parent) : name_part (picture, leaf);

      if (picture->drawn[parent]->shape == PLANARIUM_SHAPE_BOX && n_core > 1)
        label = planarium_arena_printf (picture->diagram->arena, "%s %s", name_of (picture, parent), label);
      planarium_diagram_edge (picture->diagram, picture->drawn[parent], add_node (picture, PLANARIUM_SHAPE_OVAL, leaf),
                              label)
          ->dashed = link == NULL;
    }
}

static void
draw_term (Picture picture, const PlmCountOp *count, guint i)
{
  const PlmCountTerm *term = plm_count_term (count, i);
  PlanariumArena *arena = picture.diagram->arena;
  PlmDecomposition decomposition = plm_decompose (arena, &term->factors, count->choice->orders[i], count->options.fold);

  picture.factors = &term->factors;
  picture.drawn = planarium_arena_make (arena, PlanariumDiagramNode *, term->factors.variables->len);
  if (count->terms->len > 1)
    picture.cluster = planarium_diagram_cluster (
        picture.diagram, planarium_arena_printf (arena, "%s %d × term %u", term->coefficient < 0 ? "−" : "+",
                                                 ABS (term->coefficient), i + 1));
  draw_core (&picture, &decomposition);
  draw_folds (&picture, count->choice->orders[i], decomposition.n);
}

void
plm_count_draw (PlmEvaluator *evaluator, const PlmOp *op)
{
  const PlmCountOp *count = (const PlmCountOp *) op;
  PlanariumDiagram *diagram = planarium_diagram_new (PLANARIUM_ORIENTATION_DOWN);

  plm_op_settle (evaluator, op);
  for (guint i = 0; i < MIN (count->terms->len, MAX_TERMS); i++)
    draw_term ((Picture){ .diagram = diagram, .graph = evaluator->graph, .pool = evaluator->pool }, count, i);
  diagram->caption = planarium_arena_printf (
      diagram->arena, "%s%s",
      "A box is a bag, which a worst-case optimal join answers; a coloured one is cached by the variables on its "
      "arrow. An oval is folded into the variable above it.",
      count->terms->len > MAX_TERMS || diagram->nodes->len >= PLANARIUM_DIAGRAM_MAX_NODES ? " The rest is left out."
                                                                                          : "");
  planarium_narrate (evaluator->context, "plan", "count", "The tree decomposition", NULL, diagram);
}
