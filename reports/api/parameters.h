/* Reads what a client sends. Nothing here touches the network or the database. A failure is
 * STATUS_USAGE, with a message for the client. */
#ifndef QUIPU_REPORTS_API_PARAMETERS_H
#define QUIPU_REPORTS_API_PARAMETERS_H

#include "reports/counter/counter.h"

#define MAX_PARAMETERS 50
#define MAX_PAGE_SIZE 100
#define MAX_PAGE 999999999
#define TIME_ABSENT INT64_MIN

/* The decoded path of a request's target: UTF-8 that starts with a slash. The caller frees it. */
char *target_path(const char *target, struct error *err);

/* Its query, as an object of strings. A repeated name is refused. The caller frees it. */
json_t *target_parameters(const char *target, struct error *err);

/* NULL where it is absent or empty. */
const char *parameter(const json_t *parameters, const char *name);

/* Both ends are included, and either may be DAY_NONE. */
struct day_range {
    day_t first, last;
    bool by_day; /* an end was given as a day, not as a month */
};

/* Reads two parameters, each YYYY-MM or YYYY-MM-DD. */
bool parameters_range(const json_t *parameters, const char *first_name, const char *last_name,
                      struct day_range *range, struct error *err);

/* A list request of the DSpace statistics API. */
struct list_request {
    int64_t limit, page;
    instant_t from, to; /* of a POST; TIME_ABSENT where not given */
    json_t *ids;        /* an array of strings, which the caller frees; NULL for a GET */
};

bool list_request_from_query(const json_t *parameters, struct list_request *list,
                             struct error *err);
/* `name` is the member that holds the ids. */
bool list_request_from_body(struct span body, const char *name, struct list_request *list,
                            struct error *err);

/* The days that a POST's times stand for in a repository's zone: at least one. */
struct day_range list_request_days(const struct list_request *list, GTimeZone *zone);

/* Sets a COUNTER report's filters and attributes. What is not supported is left out, and noted
 * among the report's exceptions. */
void parameters_apply_to_report(json_t *parameters, counter_report *report);

#endif
