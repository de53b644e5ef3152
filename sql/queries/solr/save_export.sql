INSERT INTO quipu.solr_export (repository, path_hash, stamp)
VALUES ($1, $2, $3)
ON CONFLICT (repository, path_hash) DO UPDATE SET stamp = excluded.stamp
