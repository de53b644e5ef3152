-- Where two files of an item share a name or a sequence, the first wins.
SELECT item_id, id, name, bundle, sequence, uuid, legacy_id, media_type
FROM quipu.file
WHERE repository = $1
ORDER BY item_id, removed, bundle <> 'ORIGINAL', sequence, id
