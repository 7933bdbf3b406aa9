/* The body of a grouping, with its calls, extensions and outer joins opened: one list of atoms, of any length. */
#pragma once

#include "operators/counting/factors/steps.h"

#include <planarium/derived.h>

/* What a part makes of the number of its own rows, for each row of the part around it. */
typedef enum
{
  PLM_PART_WHOLE,    /* the first part, which has none around it */
  PLM_PART_POWER,    /* that number, to a power: the part stands for so many twins */
  PLM_PART_OPTIONAL, /* that number, but at least 1 */
  PLM_PART_SEMI,     /* 1 if it has a row */
  PLM_PART_ANTI,     /* 1 if it has none */
} PlmPartKind;

/* It comes after the part around it. */
typedef struct
{
  PlmPartKind kind;
  guint outer;

  /* Of twins. Where they must differ, each has one row less to choose from, and the first lacks those that are @taken.
   */
  guint power, taken;
  gboolean falls;
} PlmPart;

/* Whether a row of the part around needs a row of this one. */
static inline gboolean
plm_part_is_required (PlmPart part)
{
  return part.kind == PLM_PART_POWER || part.kind == PLM_PART_SEMI;
}

typedef struct
{
  PlanariumAtom atom;
  guint part;
} PlmFlatAtom;

typedef struct
{
  gboolean is_counted;  /* rows that differ in it are different rows */
  gboolean is_read;     /* the grouping needs its value */
  gboolean is_tallied;  /* the grouping needs to know whether it is null */
  gboolean is_computed; /* by an extension */
  guint mentions;
  guint part; /* the outermost that mentions it */
} PlmFlatVariable;

/* A value of an extension that the grouping needs. */
typedef struct
{
  PlanariumArg variable;
  const PlanariumExpression *value;
  PlanariumSemantics semantics;
  guint n_args;
  const PlanariumArg *args; /* by slot */
} PlmComputed;

typedef struct
{
  PlanariumQuery *names; /* a draft without atoms: the variables of the grouping's scope, and then the others */
  GArray *variables, *atoms, *parts;
  GArray *computed; /* each before those that it rests on */

  /* The grouping, with count(*) for each count of what is never null, and the columns of its body. */
  PlanariumDerived grouping;
  const PlanariumArg *head;

  /* Such a count of a column that an OPTIONAL pads is that of the rows which its part matches. Each of those parts has
   * a channel, after the first, which is for all rows. */
  guint *channels;       /* by aggregate */
  GArray *matched_parts; /* by channel; the first is 0 */
} PlmFlat;

/* NULL if the grouping counts values that rows with hidden variables compute. It lives in the pool's arena. */
PlmFlat *plm_flatten (const PlanariumGraph *graph, const PlanariumQuery *scope, const PlanariumAtom *grouping);

static inline PlmFlatVariable *
plm_flat_variable (const PlmFlat *flat, PlanariumArg variable)
{
  return &g_array_index (flat->variables, PlmFlatVariable, variable);
}

static inline PlmFlatAtom *
plm_flat_atom (const PlmFlat *flat, guint atom)
{
  return &g_array_index (flat->atoms, PlmFlatAtom, atom);
}
