/* What a record means, read leniently. */
#ifndef QUIPU_COLLECTOR_INDICATORS_READING_H
#define QUIPU_COLLECTOR_INDICATORS_READING_H

#include "base/calendar.h"
#include "collector/indicators/lexicon.h"
#include "collector/indicators/metadata.h"

struct reading {
    const struct term *terms[FAMILY_COUNT]; /* NULL where the record says nothing known */
    const char *access; /* open, embargoed, restricted, metadata_only or unknown */
    day_t embargo_end, issued, deposited;
    const char *embargo_end_text; /* in the record; NULL where embargo_end is DAY_NONE */
    bool has_files;
    char *doi;
};
typedef struct reading reading;

/* The reading borrows from `known` and from the record. */
void reading_take(reading *meaning, const struct metadata *record, const lexicon *known);
void reading_clear(reading *meaning);
G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC(reading, reading_clear)

#endif
