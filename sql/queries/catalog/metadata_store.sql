-- $1 repository.
INSERT INTO quipu.item_metadata (repository, item_id, format, oai_identifier, sets, fields,
                                 headings, access_status, access_status_date)
SELECT $1, changed.id, format, oai_identifier, sets, fields::jsonb, headings::jsonb, access_status,
       access_status_date
FROM changed_item AS changed
JOIN staged_description USING (position)
