/* Operators. An alternative in the memo is a small tree of them, whose leaves may be groups: sub-queries that still
 * need a plan. Every operator yields a set of rows.
 *
 * The operators of one alternative name their columns by the variables of one query, their scope. Each also knows
 * which atoms of the scope it answers, so that its size can be estimated from the query alone.
 *
 * A PlmOperator is a class, and a PlmOp one use of it. A class with arguments of its own has a struct that begins with
 * a PlmOp. The classes are in src/operators. */
#pragma once

#include "plan/evaluator.h"

#include <planarium/rule.h>

typedef struct PlmArguments PlmArguments;
typedef struct PlmExecution PlmExecution;
typedef struct PlanariumGroup PlanariumGroup;
typedef struct PlmNode PlmNode;
typedef struct PlmOp PlmOp;
typedef struct PlmOperator PlmOperator;
typedef struct PlmSql PlmSql;
typedef struct PlmSqlTable PlmSqlTable;
typedef struct PlmStream PlmStream;

/* An operator serves wherever a rule offers it. A kernel is one that a strategy switches on: it stands in for its base
 * wherever it applies. */
extern const PlanariumKind planarium_kind_operator, plm_kind_kernel;

/* Only @open and @describe are required. A function that is NULL is that of @base. */
struct PlmOperator
{
  PlanariumModule module;
  const PlmOperator *base; /* whose struct it has or extends, or NULL */
  gsize size;              /* of its struct; 0 if that is its base's, or a plain PlmOp */

  gboolean commutes;   /* its inputs may come in any order */
  gboolean free_rows;  /* it makes rows without walking for them */
  gboolean names_view; /* it stores its first input as a view or, if it has none, reads one */
  gboolean bets;       /* it is priced for first rows that may not come: see optimizer/bet.c */

  /* Of a kernel: whether it can run @op, which is of its base. */
  gboolean (*applies) (const PlmOp *op);
  /* Whether @op at most renames or reorders the columns of its input, so that people are not shown it. */
  gboolean (*is_idle) (const PlmOp *op);

  /* Its edge walks, without its inputs', for the sizes that @evaluator estimates. None by default. */
  double (*walks) (PlmEvaluator *evaluator, const PlmOp *op);
  /* Adds to each PlmWorkKind of @work what it does beyond being set up and storing its last inputs. */
  void (*work) (PlmEvaluator *evaluator, const PlmOp *op, double *work);

  /* Makes the choices that leave its rows and its cost as they are, once it is part of a plan: it notes the strategy's
   * options, say. What it runs must not depend on anything else of the strategy or the estimates. */
  void (*settle) (PlmEvaluator *evaluator, PlmOp *op);
  /* Gives its rows. @wish is the column that the consumer would like open, or PLM_ANY_COLUMN. */
  PlmStream *(*open) (PlmExecution *execution, PlmNode node, PlanariumArg wish);

  /* What it does, as a new string: a verb and, after two spaces, its object. */
  char *(*describe) (const PlmOp *op);
  /* Adds the steps that picture it to the trace. */
  void (*draw) (PlmEvaluator *evaluator, const PlmOp *op);
  /* Writes its arguments to a plan file, or reads them back: see plan/files/arguments.h. By default, it is its
   * description.
   */
  void (*arguments) (PlmArguments *arguments, PlmOp *op);
  /* Defines the table of its rows: see plan/sql/script.h. By default, the export is refused. */
  PlmSqlTable (*sql) (PlmSql *sql, PlmNode node);
};

struct PlmOp
{
  const PlmOperator *type;
  const PlanariumQuery *scope;
  PlanariumAtomSet covers;
  guint n_columns;
  const PlanariumArg *columns;
  guint n_inputs;
  const PlmOp *const *inputs;
  guint n_stored;   /* how many of the last inputs it stores, to step over them */
  gboolean settled; /* see its class's settle() */
  gboolean forced;  /* its kernel is priced as its base, so that forcing one does not change the shape of the plan */
  const PlanariumAtom *atom; /* the one that it answers itself, or NULL */
  PlanariumGroup *group;     /* of a □: it has that group's rows, column by column */
};

/* The function @name of the class of @op, or of its nearest base that has one; or NULL. */
#define PLM_METHOD(op, name)                                                                                           \
  __extension__({                                                                                                      \
    const PlmOperator *owner = (op)->type;                                                                             \
    while (owner->name == NULL && owner->base != NULL)                                                                 \
      owner = owner->base;                                                                                             \
    owner->name;                                                                                                       \
  })

/* Whether @op is of the class @type, or of one that rests on it. */
static inline gboolean
plm_op_is (const PlmOp *op, const PlmOperator *type)
{
  const PlmOperator *own = op->type;

  while (own != NULL && own != type)
    own = own->base;
  return own != NULL;
}

/* Whether @kernel can stand in for @op. */
static inline gboolean
plm_kernel_applies (const PlmOperator *kernel, const PlmOp *op)
{
  return kernel->base == op->type && kernel->applies != NULL && kernel->applies (op);
}

static inline gboolean
plm_op_is_idle (const PlmOp *op)
{
  return PLM_METHOD (op, is_idle) != NULL && PLM_METHOD (op, is_idle) (op);
}

/* The input whose rows @op extends, or NULL. */
static inline const PlmOp *
plm_op_seed (const PlmOp *op)
{
  return op->n_inputs > op->n_stored ? op->inputs[0] : NULL;
}

/* A copy of the struct that @model begins, and of its arrays of inputs and columns. */
PlmOp *plm_op_new (const PlmOp *model);

/* The same, but with the atoms and columns of its seed, and then the variables among @more that are new. */
PlmOp *plm_op_extend (const PlmOp *model, const PlanariumArg *more, guint n_more);

/* @op as one of the class @type, which rests on its own. What that adds to the struct is zero. */
PlmOp *plm_op_derive (const PlmOp *op, const PlmOperator *type);

/* Calls its class's settle(), unless that is done. */
void plm_op_settle (PlmEvaluator *evaluator, const PlmOp *op);

/* What an operator does, such as "append hypernym+" or "join on ?x", as a new string. */
char *plm_describe_op (const PlmOp *op);

/* For describe(): a new string. It takes @object. */
char *plm_with_verb (const char *verb, char *object);

/* The columns that its first two inputs share, as a new string. Their number goes to @n. */
char *plm_print_join_keys (const PlmOp *op, guint *n);
