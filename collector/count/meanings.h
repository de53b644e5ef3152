/* What every stored term means today, in tables that counting reads for each event.
 * A target is an item's page or one of its files, whichever spelling reached it. */
#ifndef QUIPU_COLLECTOR_COUNT_MEANINGS_H
#define QUIPU_COLLECTOR_COUNT_MEANINGS_H

#include "collector/count/resolver.h"
#include "collector/job.h"

struct term_meaning {
    uint32_t target; /* for MEANS_USAGE */
    uint8_t meaning;
    bool download;
};

/* Immutable once loaded, so threads share it. */
typedef struct meanings {
    struct term_meaning *of_term;
    uint64_t *term_fingerprints; /* each changes with its term's meaning */
    uint32_t term_count;
    uint32_t *item_of_target;
    uint32_t *file_name_of_target; /* a term; TERM_NONE for a page */
    uint32_t target_count;
    int32_t *item_ids; /* quipu.item.id of each item */
    uint32_t item_count;
} meanings;

/* With `store`, it saves the new file names and, where there is no catalog, the items that URLs
 * name; that needs the repository's lock. Without it nothing is written. */
meanings *meanings_load(struct job *job, bool store, struct error *err);
void meanings_free(meanings *table);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(meanings, meanings_free)

/* A hash of what the terms of a set mean. `set` has one bit for each term, from the lowest. */
uint64_t meanings_fingerprint(const meanings *table, struct span set);

#endif
