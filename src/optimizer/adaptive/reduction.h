/* Ways out for a run whose joins make far more rows than lead to an answer, which no estimate foresees. Semi-joins
 * first remove the rows that dangle, in about linear time. A tree of steps then gets the plan of `yannakakis`, and a
 * long pattern of which few rows are wanted that of `trie-join`. */
#pragma once

#include "optimizer/job.h"

/* The edge walks after which a run of the job's query should look for one, if it is @expected to take so many. 0 if it
 * need not even start, and infinite if there is none. */
double plm_reduction_patience (const PlmJob *job, double expected);

/* Its plan, with its estimates. NULL if that may take as many edge walks as are @at_stake. O(edges + steps × nodes). */
PlmPlan *plm_reduction_plan (PlmJob *job, double at_stake);
