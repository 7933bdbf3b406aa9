/* A cell of an experiment's matrix: one graph, one strategy, and one query or a whole workload. Each of its repeats is
 * a run. */
#pragma once

#include "study/measure.h"

typedef struct
{
  const PlmSubject *subject;
  const PlmVariant *variant;
  GArray *items;     /* of PlmWorkItem */
  GArray *bindings;  /* of PlmBinding, one for each item */
  guint first;       /* the place of its first query among the subject's */
  gboolean explored; /* its steps are drawn too */
  char key[33];      /* stands for all that its results depend on; set once the graph is loaded */
  gpointer shared;   /* from the measure's open() */
} PlmCell;

/* The cells of @subject, query by query. */
GPtrArray *plm_cells_list (const PlmExperiment *experiment, const PlmSubject *subject);

/* Sets their keys. @code is a checksum of the program and its plug-ins. */
void plm_cells_set_keys (GPtrArray *cells, const PlmExperiment *experiment, guint64 code);

/* Whether @cell fits the @conditions, each COLUMN=PATTERN, of which for each column one must hold. */
gboolean plm_cell_is_selected (const PlmCell *cell, const PlmExperiment *experiment, const char *const *conditions);
gboolean plm_cell_check_conditions (const PlmExperiment *experiment, const char *const *conditions, GError **error);
