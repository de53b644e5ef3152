/* Writes quipu.item_reading, and remembers how each item's access has changed. */
#ifndef QUIPU_COLLECTOR_INDICATORS_READING_STORE_H
#define QUIPU_COLLECTOR_INDICATORS_READING_STORE_H

#include "collector/job.h"

/* A row of quipu.item_reading. Text is NULL, and a day DAY_NONE, for SQL's NULL. */
struct reading_row {
    const char *type, *counter_type, *access, *embargo_end_source, *doi;
    day_t embargo_end, issued, deposited;
    bool textual; /* means nothing without a type */
    bool deleted;
};

typedef struct reading_store reading_store;

reading_store *reading_store_new(struct job *job);
void reading_store_free(reading_store *store);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(reading_store, reading_store_free)

/* `before` is the stored row, or NULL. `stated` is what the record says now, with no source. */
void reading_store_put(reading_store *store, int32_t item, const struct reading_row *before,
                       struct reading_row stated);
bool reading_store_flush(reading_store *store, struct error *err);

#endif
