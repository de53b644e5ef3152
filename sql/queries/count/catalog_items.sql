-- Where two items claim a UUID, the first wins: the one that is not deleted.
SELECT id, item, uuid FROM quipu.item
WHERE repository = $1 AND ($2 OR NOT provisional)
ORDER BY deleted, id
