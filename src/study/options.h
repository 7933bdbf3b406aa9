/* The command-line options that give an experiment's graph or strategy, quoted for a shell. */
#pragma once

#include "study/experiment.h"

char *plm_subject_to_options (const PlmSubject *subject);

/* Its preset, and how it differs from that. */
char *plm_strategy_to_options (const PlmStrategy *strategy);
