/* Reads an endpoint's list of records into a stage, page by page. */
#ifndef QUIPU_COLLECTOR_CATALOG_OAI_LIST_H
#define QUIPU_COLLECTOR_CATALOG_OAI_LIST_H

#include "collector/catalog/oai_client.h"
#include "collector/catalog/paging.h"
#include "collector/catalog/stage.h"

/* The caller sets the first four members and zeroes the rest. */
typedef struct oai_list {
    oai_client *client;
    stage *staged;
    const char *prefix;
    const char *from; /* NULL for all records */

    paging pages;
    oai_response response; /* to the last request for a page */
    GPtrArray *wanted;     /* identifiers to ask for one by one */
    bool fell_back;
    int failures_in_a_row;
} oai_list;

void oai_list_clear(oai_list *list);
G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC(oai_list, oai_list_clear)

/* A page that the server cannot write (HTTP 500) is read record by record, and only the records at
 * fault are left out. */
bool oai_list_read(oai_list *list, struct error *err);

/* For a struct lookup, whose context is the list. */
bool oai_list_look_up(void *context, const char *oai_identifier, const char *uuid);

#endif
