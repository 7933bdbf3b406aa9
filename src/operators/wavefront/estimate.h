/* What a wavefront is expected to do. */
#pragma once

#include "operators/wavefront/wave.h"

/* The sizes from which its work follows, whatever the kernel. */
typedef struct
{
  double rows, walks; /* of the plain search */
  double seed;        /* its rows */
  double searches;
  double starts;  /* the searches that are really made, as rows in turn with the same start share one */
  double sources; /* of its letters */
  double targets;
  double edges; /* of its letters: no search walks more in one state */
  double tests; /* the look-ups that its conditions would take on all those edges */
  gboolean has_parallel;
} PlmWaveLoad;

/* Those of the plain search. They follow from sizes: a step walks as many edges as it has matches. */
double plm_wavefront_walks (PlmEvaluator *evaluator, const PlmOp *op);

/* Only what its letters have: the last five fields. */
PlmWaveLoad plm_wavefront_edges (PlmEvaluator *evaluator, const PlmOp *op);

/* It also adds to @work, unless that is NULL, what any kernel does to bring the seed into groups. */
PlmWaveLoad plm_wavefront_load (PlmEvaluator *evaluator, const PlmOp *op, double *work);

/* Adds the work of the plain search under @load. */
void plm_wavefront_plain_work (const PlmWavefront *wave, const PlmWaveLoad *load, double *work);
