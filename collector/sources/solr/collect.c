#include "collector/sources/solr.h"

#include "base/files.h"
#include "collector/sources/solr/exports.h"
#include "collector/sources/solr/server.h"

/* For the uids of the days in use: about four million. */
#define SEEN_BYTES_MAX (64 << 20)

static bool collect(struct solr_store *store, day_t from, struct error *err)
{
    char *const *setting = store->job->repository->solr;
    if (is_url(setting[0]))
        return solr_collect_server(store, setting[0], from, err);
    g_autoptr(GPtrArray) paths = job_files(store->job, "solr", setting);
    return solr_collect_exports(store, paths, from != DAY_NONE, err);
}

bool solr_collect(struct job *job, intake *in, day_t from, struct error *err)
{
    if (!job->repository->solr[0])
        return true;
    struct solr_store store;
    bool ok = solr_store_open(&store, job, in, SEEN_BYTES_MAX, err) && collect(&store, from, err);
    return solr_store_close(&store, ok, err);
}
