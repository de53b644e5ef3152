/* A repository's rows of quipu.term: the targets and file names that events and counts give by
 * number. */
#ifndef QUIPU_COLLECTOR_EVENTS_TERMS_H
#define QUIPU_COLLECTOR_EVENTS_TERMS_H

#include "base/db.h"
#include "base/dictionary.h"
#include "base/number_map.h"
#include "collector/events/target.h"

/* The empty text: the term of an event that asked for nothing. */
#define TERM_NONE 0

typedef struct terms {
    const char *repository;
    dictionary *words;
    number_map by_spelling; /* by a hash of the target: one memory access a line */
    uint64_t seed;          /* random, so that nobody can craft two URLs with one hash */
    uint32_t saved; /* how many the table has. After a rollback, set it back to what it was */
} terms;

terms *terms_load(db *connection, const char *repository, struct error *err);
void terms_free(terms *known);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(terms, terms_free)

/* The target's number, new if need be. */
uint32_t terms_add_target(terms *known, const struct target *target);

/* Readies the processor's cache for adding this target soon. */
void terms_prefetch(const terms *known, const struct target *target);

/* Stores the terms added since the last save. */
bool terms_save(terms *known, db *connection, struct error *err);

#endif
