SELECT handle.handle, item.item_id
FROM handle
JOIN item ON item.item_id = handle.resource_id
WHERE handle.resource_type_id = 2
