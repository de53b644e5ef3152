INSERT INTO quipu.access_snapshot
    (repository, day, textual, open, embargoed, restricted, metadata_only, unknown, unclassified)
SELECT repository, $2, textual, open, embargoed, restricted, metadata_only, unknown, unclassified
FROM stats.open_access WHERE repository = $1
ON CONFLICT (repository, day) DO UPDATE
SET textual = excluded.textual, open = excluded.open, embargoed = excluded.embargoed,
    restricted = excluded.restricted, metadata_only = excluded.metadata_only,
    unknown = excluded.unknown, unclassified = excluded.unclassified
