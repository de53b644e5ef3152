/* Writes counted days. */
#ifndef QUIPU_COLLECTOR_COUNT_STORE_H
#define QUIPU_COLLECTOR_COUNT_STORE_H

#include "collector/count/day.h"

/* Replaces the figures of some days of one month, and clears their dirty marks, in one transaction.
 */
bool store_days(struct job *job, day_result *const *results, size_t count, struct error *err);

#endif
