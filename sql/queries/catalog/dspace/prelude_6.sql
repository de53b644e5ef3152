-- DSpace 6 and later, whose keys are UUIDs and need no type. The other queries of this folder go on
-- from here.
WITH RECURSIVE any_item AS (
    SELECT item.uuid AS key, item.* FROM item
), any_file AS (
    SELECT uuid AS key, uuid::text, bitstream_id AS old_id, sequence_id, deleted FROM bitstream
), any_value AS (
    SELECT NULL::integer AS type, dspace_object_id AS key, metadatavalue.* FROM metadatavalue
)
