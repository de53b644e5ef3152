/* Keeps what the OAI-PMH endpoint said of itself, for the checklist. */
#ifndef QUIPU_COLLECTOR_CATALOG_OAI_ENDPOINT_H
#define QUIPU_COLLECTOR_CATALOG_OAI_ENDPOINT_H

#include "collector/catalog/oai_response.h"
#include "collector/job.h"

typedef struct oai_endpoint {
    struct oai_facts facts;
    int64_t page_size; /* 0 where no first page of a whole list was seen */
    bool resumed;
} oai_endpoint;

void oai_endpoint_clear(oai_endpoint *endpoint);
G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC(oai_endpoint, oai_endpoint_clear)

/* `newest` is the newest datestamp of this harvest, or 0. */
bool oai_endpoint_store(struct job *job, const oai_endpoint *endpoint, instant_t newest,
                        struct error *err);
/* Leaves the rest as the last good harvest saw it. */
bool oai_endpoint_store_failure(struct job *job, const char *failure, struct error *err);

#endif
