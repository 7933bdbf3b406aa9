/* The threads that help one execution. Starting one takes as long as many a stream does, so a thread that is done waits
 * a little for more work before it ends. */
#pragma once

#include <planarium/base.h>

typedef struct PlmCrew PlmCrew;
typedef struct PlmHelper PlmHelper;

/* For up to @n helpers at a time. They end with @arena. */
PlmCrew *plm_crew_new (PlanariumArena *arena, guint n);

/* Whether work that has run alone for so long should be shared. */
gboolean plm_crew_is_worth_calling (PlmCrew *crew, double alone_ms);

/* Notes work that has ended without help. Much of it makes a call worthwhile too. */
void plm_crew_note_solo (PlmCrew *crew, double alone_ms);

/* Has a helper call @run. NULL if there is none to be had; otherwise it must be waited for. */
PlmHelper *plm_crew_call (PlmCrew *crew, GThreadFunc run, gpointer data);
void plm_helper_wait (PlmHelper *helper);
