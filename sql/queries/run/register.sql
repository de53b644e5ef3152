-- Setting or removing the catalog changes what URLs mean, as a harvest does.
INSERT INTO quipu.repository AS r (repository, name, url, platform, timezone, profile, publisher,
                                   platform_id, today, has_catalog, behaviour, strict_counter,
                                   solr_local_until)
VALUES ($1, $2, $3, $4, $5, $6, $7, $8, $9, $10, $11, $12, $13)
ON CONFLICT (repository) DO UPDATE
SET name = $2, url = $3, platform = $4, timezone = $5, profile = $6, publisher = $7,
    platform_id = $8, today = $9, has_catalog = $10, behaviour = $11, strict_counter = $12,
    catalog_version = r.catalog_version + (r.has_catalog <> $10)::integer
