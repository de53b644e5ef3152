-- item_id is the id that the item had before DSpace 6, if it is that old.
SELECT handle.handle, item.uuid, item.item_id
FROM handle
JOIN item ON item.uuid = handle.resource_id
WHERE handle.resource_type_id = 2
