-- $1 repository. A versioned item has several handles: the one in the catalog is taken. An alias
-- moves only to an item that is in the catalog.
WITH candidate AS (
    SELECT DISTINCT ON (staged.alias) staged.alias, staged.item, known.item AS known_item,
           item.id IS NOT NULL AS in_catalog
    FROM staged_alias AS staged
    LEFT JOIN quipu.item_alias AS known ON known.repository = $1 AND known.alias = staged.alias
    LEFT JOIN quipu.item ON item.repository = $1 AND item.item = staged.item
    ORDER BY staged.alias, item.deleted NULLS LAST, staged.item = known.item DESC, staged.item
), stored AS (
    INSERT INTO quipu.item_alias (repository, alias, item)
    SELECT $1, alias, item
    FROM candidate
    WHERE known_item IS NULL OR (known_item <> item AND in_catalog)
    ON CONFLICT (repository, alias) DO UPDATE SET item = excluded.item
    RETURNING alias, item
)
INSERT INTO changed_alias TABLE stored
