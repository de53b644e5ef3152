/* Keeps the stored readings, findings and tallies in step with the catalog. */
#ifndef QUIPU_COLLECTOR_INDICATORS_JUDGING_H
#define QUIPU_COLLECTOR_INDICATORS_JUDGING_H

#include "collector/indicators/profile.h"
#include "collector/job.h"

/* Judges the items that changed since the last time, or all of them if the rules have. It needs an
 * open transaction. */
bool judging_update(struct job *job, const profile *guide, struct error *err);

#endif
