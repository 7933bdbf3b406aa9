#include "operators/counting/count.h"

#include "operators/counting/order/leaves.h"

static const PlmCountChoice *
choose (PlmEvaluator *evaluator, const PlmOp *op)
{
  const PlmCountOp *count = (const PlmCountOp *) op;
  PlmCountChoice *choice = count->choice;
  PlanariumCountOptions options = count->options;
  PlmCountWork merging = { 0 };

  if (choice->orders != NULL)
    return choice;
  choice->orders = planarium_arena_make (evaluator->pool->arena, const guint *, count->terms->len);
  options.effort = (options.effort + count->terms->len - 1) / MAX (count->terms->len, 1);
  for (guint i = 0; i < count->terms->len; i++)
    {
      const PlmFactors *factors = &plm_count_term (count, i)->factors;
      guint *order = planarium_arena_make (evaluator->pool->arena, guint, factors->variables->len);

      plm_count_work_add (&choice->work,
                          plm_choose_order (evaluator, count->body->inputs, factors, options, order, &merging));
      if (count->wanted > 0)
        plm_order_leaves_last (factors, order);
      choice->orders[i] = order;
    }
  plm_count_work_add (&choice->work, merging);
  return choice;
}

static double
walks (PlmEvaluator *evaluator, const PlmOp *op)
{
  return choose (evaluator, op)->work.walks;
}

static void
add_work (PlmEvaluator *evaluator, const PlmOp *op, double *work)
{
  const PlmCountChoice *choice = choose (evaluator, op);

  work[PLM_WORK_ROW] += choice->work.steps;
  work[PLM_WORK_PROBE] += choice->work.probes;
  if (op->atom->derived->n_keys > 0)
    work[PLM_WORK_STORE] += plm_store_work (op, plm_op_rows (evaluator, op));
}

static void
settle (PlmEvaluator *evaluator, PlmOp *op)
{
  choose (evaluator, op);
}

static char *
describe (const PlmOp *op)
{
  const PlmCountOp *count = (const PlmCountOp *) op;
  g_autofree char *grouping = planarium_print_derivation (op->scope, op->atom);

  return plm_with_verb ("count", count->terms->len == 1
                                     ? g_steal_pointer (&grouping)
                                     : g_strdup_printf ("%s, in %u terms", grouping, count->terms->len));
}

/* A word for each variable of a term, no two alike. */
static GStrv
name_variables (const PlmFactors *factors)
{
  GStrv names = g_new0 (char *, factors->variables->len + 1);

  for (guint v = 0; v < factors->variables->len; v++)
    {
      g_autofree char *word = g_strdelimit (g_strdup (plm_factor_variable (factors, v)->name), " ", '_');

      names[v] =
          g_strv_contains ((const char *const *) names, word) ? g_strdup_printf ("%s#%u", word, v) : g_strdup (word);
    }
  return names;
}

/* The @names in @order or, for NULL, in their own, with spaces between them. */
static const char *
print_order (PlanariumArena *arena, GStrv names, const guint *order)
{
  GString *text = g_string_new (NULL);

  for (guint place = 0; names[place] != NULL; place++)
    g_string_append_printf (text, "%s%s", place > 0 ? " " : "", names[order != NULL ? order[place] : place]);
  return planarium_arena_adopt (arena, g_string_free (text, FALSE), g_free);
}

static GStrv
split_words (const char *text)
{
  g_autofree char *stripped = g_strstrip (g_strdup (text));

  return g_regex_split_simple (" +", stripped, G_REGEX_RAW, 0);
}

/* NULL unless @text has each of the @n @names once. */
static const guint *
parse_order (PlanariumArena *arena, GStrv names, guint n, const char *text)
{
  g_auto (GStrv) words = split_words (text);
  g_autofree gboolean *is_taken = g_new0 (gboolean, n + 1);
  guint *order = planarium_arena_make (arena, guint, n + 1);

  if (g_strv_length (words) != n)
    return NULL;
  for (guint place = 0; place < n; place++)
    {
      while (order[place] < n && (is_taken[order[place]] || !g_str_equal (names[order[place]], words[place])))
        order[place]++;
      if (order[place] == n)
        return NULL;
      is_taken[order[place]] = TRUE;
    }
  return order;
}

static const char *
key_of (const PlmCountOp *count, guint term, const char *key)
{
  return count->terms->len == 1 ? key : planarium_arena_printf (count->op.scope->pool->arena, "%s_%u", key, term + 1);
}

/* A sub-query has the names of whoever asked for it first, and that differs from search to search. So a file says what
 * it calls the variables. */
static const guint *
list_order (PlmArguments *arguments, const PlmCountOp *count, guint term)
{
  PlanariumArena *arena = count->op.scope->pool->arena;
  const PlmFactors *factors = &plm_count_term (count, term)->factors;
  const char *names_key = key_of (count, term, "variables"), *key = key_of (count, term, "order");
  g_auto (GStrv) usual = name_variables (factors);
  g_auto (GStrv) names = split_words (plm_setting_text (arguments, names_key, print_order (arena, usual, NULL)));
  guint n = factors->variables->len;

  if (g_strv_length (names) != n)
    {
      plm_arguments_refuse (arguments, names_key, planarium_arena_printf (arena, "must be %u words", n));
      return count->choice->orders[term];
    }

  const char *own = print_order (arena, names, count->choice->orders[term]);
  const guint *order = parse_order (arena, names, n, plm_setting_text (arguments, key, own));
  if (order != NULL && plm_order_is_valid (factors, order, count->options.fold))
    return order;
  plm_arguments_refuse (
      arguments, key,
      planarium_arena_printf (
          arena, "must have each variable once, and those of an inner part after those around it, as in `%s`", own));
  return count->choice->orders[term];
}

static void
list_arguments (PlmArguments *arguments, PlmOp *op)
{
  PlmCountOp *count = (PlmCountOp *) op;
  PlanariumArena *arena = op->scope->pool->arena;

  plm_argument (arguments, "does", describe (op));
  if (arguments->mode == PLM_ARGUMENTS_MATCH)
    return;
  plm_setting_flag (arguments, "semi_joins", &count->options.semi_joins);
  plm_setting_flag (arguments, "fold", &count->options.fold);
  plm_setting_flag (arguments, "cache", &count->options.cache);
  plm_setting_flag (arguments, "bit_vectors", &count->options.bit_vectors);

  PlmCountChoice read = { .work = choose (arguments->naming->evaluator, op)->work,
                          .orders = planarium_arena_make (arena, const guint *, count->terms->len) };
  for (guint i = 0; i < count->terms->len; i++)
    read.orders[i] = list_order (arguments, count, i);
  count->choice = planarium_arena_copy (arena, PlmCountChoice, &read, 1);
}

static const PlmOperator plm_operator_count = {
  .module = { .kind = &planarium_kind_operator,
              .name = "count",
              .summary = "Group the rows of a join without listing them" },
  .size = sizeof (PlmCountOp),
  .walks = walks,
  .work = add_work,
  .settle = settle,
  .open = plm_count_open,
  .describe = describe,
  .draw = plm_count_draw,
  .arguments = list_arguments,
};
PLANARIUM_MODULE (plm_operator_count);

static gboolean
has_own_arguments (const PlanariumAtom *atom)
{
  for (guint c = 0; c < atom->n_args; c++)
    if (!planarium_is_variable (atom->args[c]) || planarium_args_find (atom->args, c, atom->args[c]) >= 0)
      return FALSE;
  return TRUE;
}

static const GArray *
find_terms (PlanariumExpansion *expansion, const PlmCountedBody *body, guint most)
{
  const PlanariumGraph *graph = expansion->memo->evaluator->graph;
  gboolean subtracts;
  const GArray *terms = plm_count_terms (graph, body, most > 0, MAX (most, 1), &subtracts);

  return planarium_require (expansion, terms != NULL,
                            most == 0 ? "some edges must differ, and may be the same"
                                      : "it would take too many terms, or edges must differ within an inner part")
                 && planarium_require (expansion, most == 0 || subtracts, "there is nothing to subtract")
             ? terms
             : NULL;
}

/* The first rows of the group are the first that the search finds, if nothing is aggregated or merged afterwards. */
static guint64
groups_wanted (PlanariumExpansion *expansion, const PlanariumQuery *scope, const PlmCountedBody *body,
               const GArray *terms)
{
  const PlmFlat *flat = body->flat;
  guint64 wanted = planarium_expansion_wanted (expansion);

  if (scope->n_atoms > 1 || flat->grouping.n_aggregates > 0 || terms->len != 1
      || expansion->memo->evaluator->runs_to_end)
    return 0;
  if (wanted > 1 && flat->grouping.body->n_head > flat->grouping.n_keys)
    return 0;
  for (guint k = 0; k < body->factors.n_keys && wanted > 1; k++)
    {
      gint column = planarium_args_find (flat->head, flat->grouping.n_keys, body->keys[k]);

      if (column < 0 || planarium_args_find (scope->head, scope->n_head, scope->atoms->args[column]) < 0)
        return 0;
    }
  return wanted;
}

const PlanariumPlan *
planarium_plan_count (PlanariumExpansion *expansion, const PlanariumQuery *scope, guint atom,
                      PlanariumCountOptions options)
{
  const PlanariumGraph *graph = expansion->memo->evaluator->graph;
  const PlanariumAtom *grouping = &scope->atoms[atom];
  const char *reason = "its columns are constants or repeat, or it counts values that hidden variables give";
  PlmFlat *flat = has_own_arguments (grouping) ? plm_flatten (graph, scope, grouping) : NULL;
  const PlmCountedBody *body = flat != NULL ? plm_factors_read (graph, flat, &reason) : NULL;
  const GArray *terms =
      planarium_require (expansion, body != NULL, reason) ? find_terms (expansion, body, options.terms) : NULL;

  if (terms == NULL)
    return NULL;

  const PlmOp **inputs = planarium_arena_make (scope->pool->arena, const PlmOp *, body->inputs->len);
  for (guint i = 0; i < body->inputs->len; i++)
    inputs[i] = planarium_plan_whole (expansion, body->inputs->pdata[i]);

  PlmCountOp count = { .op = { .type = &plm_operator_count,
                               .scope = scope,
                               .covers = planarium_atom_bit (atom),
                               .n_columns = grouping->n_args,
                               .columns = grouping->args,
                               .n_inputs = body->inputs->len,
                               .inputs = inputs,
                               .n_stored = body->inputs->len,
                               .atom = grouping },
                       .body = body,
                       .terms = terms,
                       .options = options,
                       .wanted = groups_wanted (expansion, scope, body, terms),
                       .choice = planarium_arena_make (scope->pool->arena, PlmCountChoice, 1) };
  return plm_op_new (&count.op);
}
