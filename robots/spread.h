/* How a set of clients' visits fall over items, hours and agents. */
#ifndef QUIPU_ROBOTS_SPREAD_H
#define QUIPU_ROBOTS_SPREAD_H

#include "robots/survey.h"

struct spread {
    uint64_t visits;
    uint64_t unshared_visits; /* without the peaks that a class's or a chat's links make */
    uint64_t busiest_visits;  /* of the client that has most */
    uint64_t items;
    bool varied_agents; /* no agent has more than half of the clients */
    /* They favour the items that the day's readers favour, all day long but not at night. */
    bool like_readers;
};

/* Working memory for one survey, which must outlive it. */
typedef struct spread_meter spread_meter;

spread_meter *spread_meter_new(const struct survey *survey);
void spread_meter_free(spread_meter *meter);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(spread_meter, spread_meter_free)

/* `clients` holds their numbers, as uint32_t: at least one, and each with a visit. */
struct spread spread_measure(spread_meter *meter, const GArray *clients);

#endif
