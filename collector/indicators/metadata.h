/* One item's stored metadata. */
#ifndef QUIPU_COLLECTOR_INDICATORS_METADATA_H
#define QUIPU_COLLECTOR_INDICATORS_METADATA_H

#include <jansson.h>
#include <stdbool.h>
#include <stddef.h>

/* Fields that are no part of the metadata, but that a profile can name as if they were. */
#define METADATA_SETS "setspec"
#define METADATA_EMBARGO_END "embargo_end" /* as written, wherever the reading found it */

struct metadata {
    const char *format;                             /* xoai, dim, oai_dc or rest */
    const char *platform;                           /* dspace, ojs or dataverse */
    json_t *fields;                                 /* as in quipu.item_metadata */
    const char *access_status, *access_status_date; /* DSpace's own; may be NULL */
    bool lists_files;                               /* it names at least one ORIGINAL file */
};

/* Whether its fields are simple Dublin Core, without qualifiers. */
bool metadata_is_simple(const struct metadata *record);

/* The next of a field's values that is not blank, or NULL. `field` is in lower case, and *position
 * starts at 0. */
const char *metadata_next(const struct metadata *record, const char *field, size_t *position);

void metadata_add(struct metadata *record, const char *field, const char *value);

/* The fields as DSpace's oai_dc crosswalk shows them. The caller frees the result. */
json_t *metadata_simple_fields(const struct metadata *record);

#endif
