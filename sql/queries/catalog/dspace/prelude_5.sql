-- DSpace 5, whose keys are integers, unique only within a type: 0 file, 1 bundle, 2 item,
-- 3 collection, 4 community. The other queries of this folder go on from here.
WITH RECURSIVE any_item AS (
    SELECT item.item_id AS key, item.* FROM item
), any_file AS (
    SELECT bitstream_id AS key, NULL::text AS uuid, bitstream_id AS old_id, sequence_id, deleted
    FROM bitstream
), any_value AS (
    SELECT resource_type_id AS type, resource_id AS key, metadatavalue.* FROM metadatavalue
)
