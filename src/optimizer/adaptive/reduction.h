/* A way out for a tree of steps whose joins make far more rows than its answer has: semi-joins first remove the rows
 * that dangle, in linear time. No estimate foresees those, so the walks through the whole tree are counted. */
#pragma once

#include "optimizer/job.h"

/* About the edge walks of the semi-joins for the job's query. 0 if that is no tree of three steps or more. */
double plm_reduction_walks (const PlmJob *job);

/* For such a query: a plan of the strategy `yannakakis`, with its estimates, if that is sure to take far fewer edge
 * walks than @at_stake. Otherwise NULL. O(edges + steps × nodes). */
PlmPlan *plm_reduction_plan (PlmJob *job, double at_stake);
