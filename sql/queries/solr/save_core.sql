INSERT INTO quipu.solr_core (repository, url, read_until, documents)
VALUES ($1, $2, $3, $4)
ON CONFLICT (repository, url)
DO UPDATE SET read_until = excluded.read_until, documents = excluded.documents
