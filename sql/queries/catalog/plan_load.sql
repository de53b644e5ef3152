-- $1 repository, $2 source, $3 identity.
SELECT harvested, harvested_in_full, missing_since
FROM quipu.harvest_state
WHERE repository = $1 AND source = $2 AND identity = $3
