#include "operators/wavefront/matcher.h"

#include "base/memory/bitset.h"
#include "graph/statistics/statistics.h"

static const PlmAdjacency *
store_letter (PlmExecution *execution, PlmNode input, const PlanariumPath *letter)
{
  if (!letter->inverse)
    return plm_relation_adjacency (execution, plm_execute_stored (execution, input));

  PlanariumArg swapped[] = { input.op->columns[1], input.op->columns[0] };
  return plm_relation_adjacency (execution,
                                 plm_relation_store (plm_execute (execution, input, swapped[1]), swapped, 2));
}

static const guint64 *
allowed_labels (PlmExecution *execution, const PlanariumPath *step)
{
  const PlanariumGraph *graph = execution->graph;
  guint64 *allowed = planarium_arena_make (execution->arena, guint64, plm_bitset_words (plm_graph_n_labels (graph)));

  for (guint32 label = 0; label < plm_graph_n_labels (graph); label++)
    plm_bitset_add (allowed, label);
  for (guint i = 0; i < step->n_labels; i++)
    {
      guint32 label = plm_dictionary_find (&graph->label_names, step->labels[i]);

      if (label != PLANARIUM_NONE)
        allowed[label / 64] &= ~((guint64) 1 << label % 64);
    }
  return allowed;
}

/* Looking many terms up under each of a few labels is faster than asking each term for its labels. */
static void
list_labels (PlmExecution *execution, PlmMove *move)
{
  enum
  {
    FEW_LABELS = 48
  };
  const PlanariumGraph *graph = execution->graph;

  if (plm_graph_n_labels (graph) > FEW_LABELS)
    return;

  const PlmAdjacency **lists = planarium_arena_make (execution->arena, const PlmAdjacency *, FEW_LABELS);
  for (guint32 label = 0; label < plm_graph_n_labels (graph); label++)
    if (plm_bitset_has (move->allowed, label) && graph->labels[label].sides[move->direction].index.n_entries > 0)
      lists[move->n_lists++] = &graph->labels[label].sides[move->direction];
  move->lists = lists;
}

static PlmMove
bind_letter (PlmExecution *execution, const PlanariumPath *letter, GHashTable *stored)
{
  static const PlmAdjacency no_edges = { 0 };
  const PlanariumGraph *graph = execution->graph;
  PlmMove move = { .kind = PLM_MOVE_EPSILON, .letter = letter, .label = PLANARIUM_NONE };

  if (letter == NULL)
    return move;
  move.direction = letter->inverse ? PLANARIUM_BACKWARD : PLANARIUM_FORWARD;
  move.kind = letter->kind == PLANARIUM_PATH_TEST     ? PLM_MOVE_TEST
              : letter->kind == PLANARIUM_PATH_EXISTS ? PLM_MOVE_MEMBER
                                                      : PLM_MOVE_ADJACENCY;
  move.adjacency = letter->kind != PLANARIUM_PATH_STEP ? g_hash_table_lookup (stored, letter) : NULL;
  move.n_properties = plm_count_properties (letter->condition);
  if (!letter->has_parameters)
    move.condition = plm_condition_new (execution->arena, plm_execution_terms (execution), letter->condition, NULL);
  if (letter->kind == PLANARIUM_PATH_STEP && letter->negated)
    {
      move.kind = PLM_MOVE_LABELS;
      move.adjacency = plm_statistics_labels_at (graph, move.direction);
      move.allowed = allowed_labels (execution, letter);
      list_labels (execution, &move);
    }
  else if (letter->kind == PLANARIUM_PATH_STEP)
    {
      move.label = plm_dictionary_find (&graph->label_names, letter->labels[0]);
      move.adjacency = move.label != PLANARIUM_NONE ? &graph->labels[move.label].sides[move.direction] : &no_edges;
      move.inverse = move.label != PLANARIUM_NONE
                         ? &graph->labels[move.label].sides[planarium_opposite (move.direction)]
                         : &no_edges;
    }
  return move;
}

PlmMove
plm_move_reverse (PlmExecution *execution, const PlmMove *move)
{
  return move->letter != NULL && move->letter->kind == PLANARIUM_PATH_STEP
             ? bind_letter (execution, planarium_path_inverse (execution->pool, move->letter), NULL)
             : *move;
}

PlmMatcher *
plm_matcher_bind (PlmExecution *execution, const PlanariumPath *path, const PlanariumAutomaton *automaton,
                  GHashTable *stored)
{
  PlanariumOutgoing outgoing = planarium_automaton_outgoing (automaton);
  PlmMove *moves = planarium_arena_make (execution->arena, PlmMove, automaton->transitions->len);
  g_autoptr (GHashTable) bound = g_hash_table_new (NULL, NULL); /* letter → its first move */

  for (guint i = 0; i < automaton->transitions->len; i++)
    {
      const PlanariumPath *letter = outgoing.items[i].letter;
      const PlmMove *known = g_hash_table_lookup (bound, letter);

      moves[i] = known != NULL ? *known : bind_letter (execution, letter, stored);
      moves[i].to = outgoing.items[i].to;
      g_hash_table_insert (bound, (gpointer) letter, &moves[i]);
    }

  PlmMatcher matcher = { .graph = execution->graph,
                         .automaton = automaton,
                         .n_states = automaton->states->len,
                         .first_move = outgoing.starts,
                         .moves = moves,
                         .domain = path->leaves_nodes ? plm_terms_end (plm_execution_terms (execution))
                                                      : execution->graph->n_nodes };
  return planarium_arena_copy (execution->arena, PlmMatcher, &matcher, 1);
}

const PlmMatcher *
plm_matcher_for_part (PlmExecution *execution, PlmNode node, const PlanariumPath *part)
{
  const PlmWavefront *wave = plm_wavefront (node.op);
  g_autoptr (GHashTable) stored = g_hash_table_new (NULL, NULL);

  for (guint i = 0, first = node.op->n_inputs - node.op->n_stored; i < node.op->n_stored; i++)
    g_hash_table_insert (stored, (gpointer) wave->stored[i],
                         (gpointer) store_letter (execution, plm_node_input (node, first + i), wave->stored[i]));

  PlmMatcher *matcher = plm_matcher_bind (execution, part, plm_wavefront_automaton (wave, part), stored);
  matcher->pulls = wave->options.pull;
  return matcher;
}

const PlmMatcher *
plm_matcher_new (PlmExecution *execution, PlmNode node)
{
  return plm_matcher_for_part (execution, node, plm_wavefront (node.op)->path);
}

/* The indexes whose keys are the possible starts. Returns FALSE if any term may be one. */
static gboolean
list_first_indexes (const PlmMatcher *matcher, GPtrArray *indexes)
{
  for (guint s = 0; s < matcher->n_states; s++)
    {
      const PlanariumState *state = planarium_automaton_state (matcher->automaton, s);

      if (state->initial && state->final)
        return FALSE;
      for (guint m = matcher->first_move[s]; state->initial && m < matcher->first_move[s + 1]; m++)
        {
          const PlmMove *move = &matcher->moves[m];

          /* A nested path may start at an edge or a value, which lies outside the matcher's domain. */
          if (move->adjacency == NULL || (move->kind == PLM_MOVE_MEMBER && move->letter->parts[0]->leaves_nodes))
            return FALSE;
          g_ptr_array_add (indexes, (gpointer) &move->adjacency->index);
        }
    }
  return TRUE;
}

PlmTermList
plm_matcher_list_starts (PlmExecution *execution, const PlmMatcher *matcher)
{
  g_autoptr (GPtrArray) indexes = g_ptr_array_new ();
  gboolean anywhere = !list_first_indexes (matcher, indexes);
  gsize n = anywhere ? matcher->domain : 0;

  for (guint i = 0; !anywhere && i < indexes->len; i++)
    n += ((const PlmIndex *) indexes->pdata[i])->n_keys;

  PlanariumTerm *starts =
      planarium_arena_adopt (execution->arena, g_new (PlanariumTerm, MIN (n, matcher->domain) + 1), g_free);
  g_autofree guint64 *any = !anywhere && indexes->len > 1 ? plm_bitset_new (matcher->domain) : NULL;
  for (PlanariumTerm term = 0; anywhere && term < matcher->domain; term++)
    starts[term] = term;
  for (guint i = 0; !anywhere && i < indexes->len; i++)
    {
      const PlmIndex *index = indexes->pdata[i];

      plm_index_list_keys (index, starts);
      for (guint32 k = 0; any != NULL && k < index->n_keys; k++)
        plm_bitset_add (any, starts[k]);
    }
  return (PlmTermList){ starts, (guint32) (any != NULL ? plm_bitset_list (any, matcher->domain, starts) : n) };
}

PlmStream *
plm_matcher_starts (PlmExecution *execution, const PlmMatcher *matcher, PlanariumArg column)
{
  PlmTermList starts = plm_matcher_list_starts (execution, matcher);

  return plm_stream_list (execution, column, starts.terms, starts.n);
}
