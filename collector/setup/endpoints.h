/* The smallest question that shows whether a service is what the config takes it for. */
#ifndef QUIPU_COLLECTOR_SETUP_ENDPOINTS_H
#define QUIPU_COLLECTOR_SETUP_ENDPOINTS_H

#include "base/http.h"
#include "collector/catalog/oai_response.h"

enum {
    PROBE_REPLY_MAX = 8 << 20,
    PROBE_TIMEOUT_SECONDS = 20,
};

/* A client for a person who is waiting: it never retries. The caller frees it. */
http_client *probe_client_new(const struct http_settings *settings);

/* Asks for Identify. The caller clears *facts, after a failure too. */
bool ask_oai(http_client *client, const char *url, struct oai_facts *facts, struct error *err);
/* The richest format offered that Quipu reads. NULL, with *err filled, where there is none. */
const char *ask_oai_format(http_client *client, const char *url, struct error *err);
/* One of Identify's elements, or NULL. It belongs to the facts. */
const char *oai_fact(const struct oai_facts *facts, const char *name);

/* The JSON object at `url` + `path`. The caller releases it. */
json_t *ask_json(http_client *client, const char *url, const char *path, struct error *err);

/* Counts the documents of a Solr statistics core. */
bool ask_solr(http_client *client, const char *url, int64_t *documents, struct error *err);

#endif
