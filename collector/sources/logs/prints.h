/* The prints of the lines that a repository has read: 32 bits of a keyed hash each, filed by hour.
 * Hours are loaded as a log reaches them. An object serves one transaction, and never
 * sees the prints that it adds itself. */
#ifndef QUIPU_COLLECTOR_SOURCES_LOGS_PRINTS_H
#define QUIPU_COLLECTOR_SOURCES_LOGS_PRINTS_H

#include "collector/job.h"

typedef struct log_prints log_prints;

log_prints *log_prints_open(struct job *job, struct error *err);
void log_prints_free(log_prints *prints);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(log_prints, log_prints_free)

/* Chooses the hour, counted from 1970, that the next three functions work on. */
bool log_prints_select(log_prints *prints, int32_t hour, struct error *err);

/* Whether the print is stored. One that was stored twice can be taken twice. */
bool log_prints_take(log_prints *prints, uint32_t print);

/* The lengths (int32_t) of the hour's lines that were read before their newline came, or NULL. */
const GArray *log_prints_open_lengths(const log_prints *prints);

/* `open_length` is 0, or the length of a line that has no newline yet. */
void log_prints_add(log_prints *prints, uint32_t print, size_t open_length);

bool log_prints_save(log_prints *prints, struct error *err);

#endif
