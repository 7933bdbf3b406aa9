/* A plan for the first rows is a bet that there are many. It may walk as far as the best plan for all rows is expected
 * to, and then makes way for that. */
#pragma once

#include "optimizer/job.h"

/* Whether the class of one of its operators says so. */
gboolean plm_plan_bets (const PlmPlan *plan);

/* Returns whether the job's plan has answered. If not, the job has the plan for all rows. Adds the edge walks of the
 * runs that it gave up to @abandoned. */
gboolean plm_bet_on_first_rows (PlmJob *job, PlmAnswer *answer, guint64 *abandoned);
