-- $1 repository. Gives an item the UUID just learnt for it, or one learnt before it was harvested,
-- and takes a UUID from an item that has lost it to another.
WITH candidate AS (
    SELECT item, alias, true AS fresh FROM changed_alias
    UNION ALL
    SELECT item, known.alias, false
    FROM quipu.item_alias AS known
    JOIN quipu.item USING (repository, item)
    WHERE repository = $1 AND item.uuid IS NULL
), gained AS (
    SELECT DISTINCT ON (item) item, alias AS uuid
    FROM candidate
    WHERE alias LIKE '________-____-____-____-____________' AND alias NOT LIKE '%/%'
    ORDER BY item, fresh DESC, alias
), lost AS (
    SELECT item.item, NULL AS uuid
    FROM changed_alias AS moved
    JOIN quipu.item ON item.repository = $1 AND item.uuid = moved.alias AND item.item <> moved.item
    WHERE NOT EXISTS (SELECT FROM gained WHERE gained.item = item.item)
)
UPDATE quipu.item SET uuid = change.uuid, revision = nextval('quipu.revision')
FROM (TABLE gained UNION ALL TABLE lost) AS change
WHERE item.repository = $1 AND item.item = change.item AND item.uuid IS DISTINCT FROM change.uuid
