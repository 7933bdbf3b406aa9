/* A place that nothing leads to lies on no cycle. Taking those away, again and again, leaves little of most graphs once
 * their giant component is gone, and each pass is a sweep on all threads. */
#pragma once

#include "operators/wavefront/matcher.h"

/* Adds such places to @gone, which has a bitmap for each state, for as long as that pays. Returns the edge walks. */
guint64 plm_trim (PlmExecution *execution, const PlmMatcher *matcher, guint64 *const *gone);

/* The terms below @domain that are not @gone. They die with @arena. */
PlmTermList plm_trim_list_left (PlanariumArena *arena, const guint64 *gone, PlanariumTerm domain);
