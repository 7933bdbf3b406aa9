/* The operators of derived tables. Each has one input: the rows of the body, in the columns that it needs. */
#pragma once

#include "operators/class.h"
#include "query/form/query.h"
#include "runtime/answer/order.h"
#include <planarium/derived.h>

typedef struct
{
  PlmOp op;
  const PlanariumArg *head; /* the body's columns, as its input knows them */
} PlmDerivedOp;

extern const PlmOperator plm_operator_bag, plm_operator_extend, plm_operator_aggregate, plm_operator_sort;

static inline const PlanariumArg *
plm_derived_op_head (const PlmOp *op)
{
  return ((const PlmDerivedOp *) op)->head;
}

/* The class functions that they share. */
char *plm_derived_op_describe (const PlmOp *op);

/* The registers of the first @n columns of the body, in the stream of the input. */
guint *plm_derived_op_registers (const PlmOp *op, PlmStream *stream, guint n);

/* Binds the arguments that @node passes on, in a SELECT from its input. */
PlmSelect plm_derived_op_select (PlmSql *sql, PlmNode node);

/* Keeps the first @n of the @rows by the first key of @order, and those that tie with them, in no order. O(rows). */
void plm_keep_first_rows (PlmCollector *rows, PlmOrder order, guint64 n);
