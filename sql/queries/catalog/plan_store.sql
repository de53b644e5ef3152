INSERT INTO quipu.harvest_state (repository, source, identity, harvested, harvested_in_full,
                                 missing_since)
VALUES ($1, $2, $3, $4, $5, $6)
ON CONFLICT (repository, source) DO UPDATE
SET identity = excluded.identity, harvested = excluded.harvested,
    harvested_in_full = excluded.harvested_in_full, missing_since = excluded.missing_since
