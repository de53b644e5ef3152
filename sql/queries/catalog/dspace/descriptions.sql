, listed AS (
    -- Of a versioned item's handles, the shortest is the one that is cited.
    SELECT DISTINCT ON (key) key, handle.handle, withdrawn OR NOT discoverable AS deleted
    FROM any_item
    JOIN handle ON handle.resource_id = key AND handle.resource_type_id = 2
    WHERE in_archive OR withdrawn
    ORDER BY key, length(handle.handle), handle.handle
), above (collection_id, community_id) AS (
    SELECT collection_id, community_id FROM community2collection
    UNION
    SELECT above.collection_id, parent_comm_id
    FROM above JOIN community2community ON child_comm_id = above.community_id
), holder (key, type, holder_key) AS (
    SELECT item_id, 3, collection_id FROM collection2item
    UNION
    SELECT item_id, 4, community_id FROM collection2item JOIN above USING (collection_id)
), part (key, field, value, language, authority, place) AS (
    SELECT key, concat_ws('.', schema.short_id, field.element, field.qualifier), text_value,
           text_lang, authority, place
    FROM any_value
    JOIN metadatafieldregistry AS field USING (metadata_field_id)
    JOIN metadataschemaregistry AS schema USING (metadata_schema_id)
    WHERE coalesce(type, 2) = 2
    UNION ALL
    SELECT key, NULL, handle.handle, NULL, NULL, NULL
    FROM holder JOIN handle ON (resource_type_id, resource_id) = (type, holder_key)
)
SELECT handle, deleted, field, value, language, authority
FROM listed
LEFT JOIN part USING (key)
ORDER BY handle COLLATE "C", field, place, value
