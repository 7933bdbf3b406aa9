/* Work that is no stream, and that falls into parts which need nothing of each other. */
#pragma once

#include "runtime/stream.h"

/* Calls @run for each of the @n @parts, side by side where threads are to be had. */
void plm_run_parts (const PlmExecution *execution, GThreadFunc run, gpointer parts, gsize part_size, guint n);

/* Has the threads call @run for each task below @n. Once a limit is reached, the rest are left out and this returns
 * FALSE. A task should take at least some tens of microseconds. */
gboolean plm_run_tasks (const PlmExecution *execution, guint n, void (*run) (gpointer data, guint task), gpointer data);

/* Each of @n tasks has filled one of the ascending @ranges of @items. Moves those together, and returns their length.
 */
guint32 plm_close_gaps (guint32 *items, const PlmRange *ranges, guint n);
