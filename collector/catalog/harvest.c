#include "collector/catalog/harvest.h"

#include "collector/catalog/oai_endpoint.h"
#include "collector/catalog/sources.h"

bool harvest_catalog(struct job *job, G_GNUC_UNUSED bool full, struct error *err)
{
    struct error failure;
    if (!job->repository->oai[0] || harvest_oai_files(job, &failure))
        return true;
    job_fail(job, &failure);
    return oai_endpoint_store_failure(job, failure.message, err);
}
