/* Keeps quipu.item_month and quipu.item_total equal to the sum of the days' tallies. */
#ifndef QUIPU_COLLECTOR_COUNT_ROLLUP_H
#define QUIPU_COLLECTOR_COUNT_ROLLUP_H

#include "collector/count/tally.h"
#include "collector/job.h"

/* Adds a normalised change of one month's days to both tables, within the caller's transaction. */
bool rollup_apply(struct job *job, day_t month, const tally *change, struct error *err);

#endif
