/* Counts several days side by side, on the calling thread and one more. */
#ifndef QUIPU_COLLECTOR_COUNT_CREW_H
#define QUIPU_COLLECTOR_COUNT_CREW_H

#include "collector/count/day.h"

struct dirty_day {
    day_t day;
    int64_t events;
};

typedef struct crew crew;

/* The arguments must outlive the crew. */
crew *crew_new(const struct counting_rules *rules, const agent_rules *agents, db *connection);
void crew_free(crew *team);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(crew, crew_free)

/* Fills results[i] for each days[i]. The caller frees them, whatever the outcome; those not reached
 * are left as they were. */
bool crew_count(crew *team, const struct dirty_day *days, size_t count, day_result **results,
                struct error *err);

#endif
