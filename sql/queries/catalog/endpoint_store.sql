-- $1 repository, $2 url, $3 Identify, $4 and $5 objects whose keys are the prefixes and the sets,
-- $6 page size and $7 resumed (NULL keeps them), $8 the day of the newest datestamp.
INSERT INTO quipu.oai_endpoint AS stored (repository, url, identify, metadata_prefixes, set_specs,
                                          page_size, resumed, latest_datestamp)
VALUES ($1, $2, $3,
        CASE WHEN $4::jsonb IS NOT NULL THEN ARRAY(SELECT jsonb_object_keys($4) ORDER BY 1) END,
        CASE WHEN $5::jsonb IS NOT NULL THEN ARRAY(SELECT jsonb_object_keys($5) ORDER BY 1) END,
        $6, $7, $8)
ON CONFLICT (repository) DO UPDATE
SET url = excluded.url, identify = excluded.identify,
    metadata_prefixes = excluded.metadata_prefixes, set_specs = excluded.set_specs,
    page_size = coalesce(excluded.page_size, stored.page_size),
    resumed = coalesce(excluded.resumed, stored.resumed),
    latest_datestamp = greatest(excluded.latest_datestamp, stored.latest_datestamp), failure = NULL
