-- $1 repository. Subqueries, as a join's plan could not be trusted without statistics.
SELECT (SELECT oai_identifier FROM quipu.item
        JOIN quipu.item_metadata AS metadata
          ON (metadata.repository, metadata.item_id) = (item.repository, item.id)
        WHERE item.repository = $1 AND item.item = absent.item),
       (SELECT uuid FROM quipu.item WHERE repository = $1 AND item = absent.item)
FROM absent_item AS absent
ORDER BY absent.item
