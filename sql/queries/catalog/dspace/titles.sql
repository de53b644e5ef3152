, title AS (
    SELECT type, key, min(text_value) AS text
    FROM any_value
    JOIN metadatafieldregistry AS field USING (metadata_field_id)
    JOIN metadataschemaregistry AS schema USING (metadata_schema_id)
    WHERE schema.short_id = 'dc' AND field.element = 'title' AND field.qualifier IS NULL
    GROUP BY type, key
)
