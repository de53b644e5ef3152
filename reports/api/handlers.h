/* The API's routes. */
#ifndef QUIPU_REPORTS_API_HANDLERS_H
#define QUIPU_REPORTS_API_HANDLERS_H

#include "reports/api/parameters.h"
#include "reports/api/pool.h"
#include "reports/api/reply.h"

struct call {
    const char *repository; /* one that exists, or NULL where the request names none */
    const char *kind;       /* the route's: "item", "collection" or "community" */
    const char *name;       /* the route's first segment */
    const char *rest;       /* what follows a route that ends in a slash */
    json_t *parameters;
    struct span body;
    session *session; /* NULL for a route that needs none */
    struct reply *reply;
};

/* It either sets the reply, which may be a refusal, or fails. STATUS_USAGE is the client's fault,
 * and only then does the client see the message. */
typedef bool handler(const struct call *call, struct error *err);

/* usage_routes.c */
handler answer_item, answer_object, answer_objects, answer_objects_in_period;

/* counter_routes.c */
handler answer_counter_status, answer_counter_members, answer_counter_list, answer_counter_report;

/* Replies to a failure of a COUNTER route with the exception that stands for it. */
void refuse_counter_call(struct reply *reply, const struct error *err);
/* The same for /r51/status, which answers even then. */
void refuse_counter_status(struct reply *reply, const struct error *err);

#endif
