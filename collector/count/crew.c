#include "collector/count/crew.h"

#include "base/console.h"

#include <pthread.h>
#include <stdatomic.h>

enum {
    MIN_SHARED_EVENTS = 20000,       /* for fewer, a second connection costs more than it saves */
    MAX_SHARED_DAY_EVENTS = 2000000, /* two larger days at once take too much memory */
};

struct shift {
    const struct dirty_day *days;
    size_t count;
    day_result **results;
    atomic_size_t next;
};

struct worker {
    const struct counting_rules *rules;
    db *db;
    agent_matcher *matcher;
    struct shift *shift;
    bool ok;
    struct error err;
};

struct crew {
    struct worker own;
    struct worker second; /* connects when it is first needed */
};

crew *crew_new(const struct counting_rules *rules, const agent_rules *agents, db *connection)
{
    crew *team = g_new0(crew, 1);
    team->own.rules = team->second.rules = rules;
    team->own.db = connection;
    team->own.matcher = agent_matcher_new(agents, rules->repository->strict_counter);
    team->second.matcher = agent_matcher_new(agents, rules->repository->strict_counter);
    return team;
}

void crew_free(crew *team)
{
    if (!team)
        return;
    agent_matcher_free(team->own.matcher);
    agent_matcher_free(team->second.matcher);
    db_close(team->second.db);
    g_free(team);
}

static void *work(void *context)
{
    struct worker *worker = context;
    struct shift *shift = worker->shift;
    for (size_t i = shift->next++; worker->ok && i < shift->count; i = shift->next++) {
        day_t day = shift->days[i].day;
        console_progress("%s: counting %s", worker->rules->repository->key, day_text(day).text);
        shift->results[i] =
            day_count(worker->rules, worker->db, worker->matcher, day, NULL, &worker->err);
        worker->ok = shift->results[i] != NULL;
    }
    return NULL;
}

static bool is_worth_sharing(const struct dirty_day *days, size_t count)
{
    int64_t events = 0;
    for (size_t i = 0; i < count; i++) {
        if (days[i].events > MAX_SHARED_DAY_EVENTS)
            return false;
        events += days[i].events;
    }
    return count > 1 && events >= MIN_SHARED_EVENTS;
}

bool crew_count(crew *team, const struct dirty_day *days, size_t count, day_result **results,
                struct error *err)
{
    struct shift shift = {days, count, results, 0};
    team->own.shift = team->second.shift = &shift;
    team->own.ok = team->second.ok = true;

    /* Without a second connection or thread, the first does it all. */
    bool shared = is_worth_sharing(days, count);
    if (shared && !team->second.db)
        team->second.db = db_connect_again(team->own.db, &team->second.err);
    pthread_t thread;
    shared = shared && team->second.db && pthread_create(&thread, NULL, work, &team->second) == 0;
    work(&team->own);
    if (shared)
        pthread_join(thread, NULL);
    team->own.shift = team->second.shift = NULL;

    const struct worker *failed = team->own.ok ? &team->second : &team->own;
    if (!failed->ok)
        *err = failed->err;
    return failed->ok;
}
