/* Sends OAI-PMH requests to one endpoint. */
#ifndef QUIPU_COLLECTOR_CATALOG_OAI_CLIENT_H
#define QUIPU_COLLECTOR_CATALOG_OAI_CLIENT_H

#include "collector/catalog/oai_response.h"
#include "collector/catalog/remote.h"

typedef struct oai_client {
    remote server;
    char *base;
    char *set; /* from the configured URL; NULL for the whole repository */
} oai_client;

/* With a token, only the verb goes with it. NULL members are left out. */
struct oai_request {
    const char *verb;
    const char *token;
    const char *prefix;
    const char *from;
    const char *set;
    const char *identifier;
};

/* `url` may be a whole request, as copied from a browser. */
oai_client oai_client_new(const struct http_settings *settings, const char *url);
void oai_client_clear(oai_client *client);

/* Succeeds only on an answer to that verb. After a failure, response->error_code holds the OAI
 * error, if it was one. */
bool oai_ask(oai_client *client, const struct oai_request *request, const struct oai_sink *sink,
             oai_response *response, struct error *err);

#endif
