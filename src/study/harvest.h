/* From runs to results: medians over the repeats, the agreement of strategies, and the files of a result folder. */
#pragma once

#include "study/cell.h"
#include "study/journal.h"

typedef struct PlmHarvest PlmHarvest;

/* Whether every results.csv has such a column, beside those that name its rows. */
gboolean plm_harvest_measures (const char *heading);

PlmHarvest *plm_harvest_new (const PlmExperiment *experiment, guint64 code);
void plm_harvest_free (PlmHarvest *harvest);

/* Adds a row for each query of the @cells that has a run. Their graph is loaded. */
void plm_harvest_add (PlmHarvest *harvest, const PlmSubject *subject, const GPtrArray *cells,
                      const PlmJournal *journal);

/* Writes results.csv, the side tables and manifest.json. */
gboolean plm_harvest_write (PlmHarvest *harvest, const char *folder, GError **error);

G_DEFINE_AUTOPTR_CLEANUP_FUNC (PlmHarvest, plm_harvest_free)
