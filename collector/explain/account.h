/* Prints what became of an item's hits. */
#ifndef QUIPU_COLLECTOR_EXPLAIN_ACCOUNT_H
#define QUIPU_COLLECTOR_EXPLAIN_ACCOUNT_H

#include "collector/count/day.h"

/* Hits by verdict and rule. */
typedef struct account account;

account *account_new(void);
void account_free(account *sums);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(account, account_free)

/* `hits` holds struct traced_hit, whose rules must outlive the account. */
void account_add(account *sums, const GArray *hits);

/* What stats.item_daily has for the same days. The first two are indexed by kind. */
struct published {
    int64_t total[KIND_COUNT];
    int64_t closed[KIND_COUNT]; /* the part from days whose events are gone */
    int64_t unique_investigations, unique_requests;
};

bool account_print(account *sums, const struct published *figure, struct error *err);

/* Sorts the hits and lists them. Visitors are numbered as they appear. */
bool hits_print(GArray *hits, const meanings *meaning, const struct job *job, struct error *err);

#endif
