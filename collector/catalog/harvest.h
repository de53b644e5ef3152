/* Brings the catalog up to date from OAI-PMH, the REST API, Solr's cores and DSpace's database. */
#ifndef QUIPU_COLLECTOR_CATALOG_HARVEST_H
#define QUIPU_COLLECTOR_CATALOG_HARVEST_H

#include "collector/job.h"

/* Each source commits whole or leaves the catalog as it was; one that fails is reported with
 * job_fail and the others go on. Does nothing where none is configured. A transaction that changes
 * anything in the catalog also raises quipu.repository.catalog_version. */
bool harvest_catalog(struct job *job, bool full, struct error *err);

#endif
