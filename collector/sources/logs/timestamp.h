/* The ways in which access logs write a time. */
#ifndef QUIPU_COLLECTOR_SOURCES_LOGS_TIMESTAMP_H
#define QUIPU_COLLECTOR_SOURCES_LOGS_TIMESTAMP_H

#include "base/calendar.h"

/* Reads 10/Mar/2026:09:30:00 -0500, with the month in English, Spanish or Portuguese; ISO 8601; or
 * seconds, milliseconds or microseconds since 1970. Without an offset the time is read as UTC and
 * *has_zone is false. */
bool timestamp_parse(struct span text, instant_t *time, bool *has_zone);

#endif
