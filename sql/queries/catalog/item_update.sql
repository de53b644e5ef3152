-- $1 repository, $2 source. An item that is only marked deleted keeps its description.
UPDATE quipu.item AS stored
SET title = CASE WHEN changed.position IS NULL THEN stored.title ELSE staged.title END,
    url = coalesce(staged.url, stored.url),
    authors = coalesce(staged.authors, stored.authors),
    collections = CASE WHEN changed.deleted AND staged.collections = '{}' THEN stored.collections
                       ELSE coalesce(staged.collections, stored.collections) END,
    deleted = changed.deleted, provisional = false, source = $2, digest = changed.digest,
    revision = nextval('quipu.revision')
FROM changed_item AS changed
LEFT JOIN staged_description AS staged USING (position)
WHERE stored.repository = $1 AND stored.id = changed.id AND NOT changed.new
