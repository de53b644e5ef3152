-- $1 repository. Deleting and inserting is faster than ON CONFLICT when most rows are new.
DELETE FROM quipu.item_metadata
WHERE repository = $1
  AND item_id IN (SELECT id FROM changed_item WHERE NOT new AND position IS NOT NULL)
