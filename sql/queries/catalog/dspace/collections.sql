SELECT handle.handle, handle.resource_type_id = 4, title.text, handle.resource_id
FROM handle
LEFT JOIN title ON title.key = handle.resource_id
               AND coalesce(title.type, handle.resource_type_id) = handle.resource_type_id
WHERE handle.resource_type_id IN (3, 4) AND handle.resource_id IS NOT NULL
