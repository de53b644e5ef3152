/* What a change of settings means for the events already stored. */
#ifndef QUIPU_COLLECTOR_EVENTS_CHANGES_H
#define QUIPU_COLLECTOR_EVENTS_CHANGES_H

#include "collector/job.h"

/* Addresses are not kept, so some settings apply as events are collected. Warns of each that has
 * changed since the last collect: it holds from now on. */
bool warn_of_changed_intake_settings(struct job *job, struct error *err);

/* Where solr_clock has changed, moves the open days' Solr events to their right times and marks
 * the days dirty, in one transaction. *changed says whether it had. */
bool apply_solr_clock(struct job *job, bool *changed, struct error *err);

#endif
