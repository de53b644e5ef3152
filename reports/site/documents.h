/* Query results as JSON, and JSON as files. */
#ifndef QUIPU_REPORTS_SITE_DOCUMENTS_H
#define QUIPU_REPORTS_SITE_DOCUMENTS_H

#include "base/db.h"
#include "reports/site/tree.h"

#include <jansson.h>

G_DEFINE_AUTOPTR_CLEANUP_FUNC(json_t, json_decref)

/* Runs the query publish/NAME for a repository. Gives a list with an object for each row, whose
 * values have their columns' names and types. The caller frees it. */
json_t *document_query(db *connection, const char *name, const char *repository, struct error *err);

bool document_put(tree *folder, const char *path, const json_t *document, struct error *err);

/* NULL and 0 where the member is missing or null. */
static inline const char *document_text(const json_t *object, const char *name)
{
    return json_string_value(json_object_get(object, name));
}

static inline int64_t document_count(const json_t *object, const char *name)
{
    return json_integer_value(json_object_get(object, name));
}

#endif
