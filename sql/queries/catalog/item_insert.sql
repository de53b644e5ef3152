-- $1 repository, $2 source. An item first seen as deleted has only its header's collections.
INSERT INTO quipu.item (repository, id, item, title, url, authors, collections, deleted, source,
                        digest)
SELECT $1, changed.id, changed.item, staged.title, staged.url, coalesce(staged.authors, '{}'),
       coalesce(staged.collections, '{}'), changed.deleted, $2, changed.digest
FROM changed_item AS changed
LEFT JOIN staged_description AS staged
       ON staged.position = coalesce(changed.position, changed.header_position)
WHERE changed.new
