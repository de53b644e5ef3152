-- A folder that misses more publishes than there are tokens here is checked file by file.
INSERT INTO quipu.publication AS p (repository, published, items, url, tokens)
VALUES ($1::text, now(), $2, rtrim($3, '/') || '/' || $1::text || '/', ARRAY[$4::bigint])
ON CONFLICT (repository) DO UPDATE
SET published = excluded.published, items = excluded.items, url = excluded.url,
    tokens = excluded.tokens || p.tokens[:31]
