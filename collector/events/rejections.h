/* Lines that could not be read: counted in the ledger, and noted in state/rejected/KEY.log. */
#ifndef QUIPU_COLLECTOR_EVENTS_REJECTIONS_H
#define QUIPU_COLLECTOR_EVENTS_REJECTIONS_H

#include "collector/job.h"

typedef struct rejections rejections;

rejections *rejections_new(struct job *job, enum source source);
/* Warns of those that were not shown one by one. */
void rejections_close(rejections *notes);

void rejections_add(rejections *notes, const char *file, int64_t line, const char *cause);

/* Adds those since the last rejections_end to the ledger, within the caller's transaction. */
bool rejections_save(const rejections *notes, struct error *err);
/* Shows and notes them if that transaction committed, and forgets them either way. */
void rejections_end(rejections *notes, bool committed);

/* In committed transactions. */
int64_t rejections_count(const rejections *notes);

#endif
