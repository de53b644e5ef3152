-- $1 repository, $2 url, $3 the failure.
INSERT INTO quipu.oai_endpoint (repository, url, failure) VALUES ($1, $2, $3)
ON CONFLICT (repository) DO UPDATE SET url = excluded.url, failure = excluded.failure
