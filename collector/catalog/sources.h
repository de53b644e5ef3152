/* The catalog's sources. Each commits whole, or fails and leaves the catalog as it was. */
#ifndef QUIPU_COLLECTOR_CATALOG_SOURCES_H
#define QUIPU_COLLECTOR_CATALOG_SOURCES_H

#include "collector/job.h"

bool harvest_oai_files(struct job *job, struct error *err);

#endif
