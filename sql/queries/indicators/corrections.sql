-- The headings, then each item that has a correction, as one line of text for each cell.
WITH cells AS MATERIALIZED (
    SELECT * FROM stats.correction WHERE repository = $1
), headings AS (
    SELECT ARRAY(SELECT DISTINCT heading COLLATE "C" FROM cells WHERE corrected ORDER BY 1) AS names
), items AS (
    SELECT item, id, jsonb_object_agg(heading, cell) AS cells
    FROM cells GROUP BY item, id HAVING bool_or(corrected)
)
SELECT array_to_string('id'::text || names, E'\n'), NULL AS item FROM headings
UNION ALL
SELECT array_to_string(id || ARRAY(SELECT coalesce(cells ->> name, '')
                                   FROM unnest(names) WITH ORDINALITY AS n (name, place)
                                   ORDER BY place), E'\n'),
       item
FROM items, headings
ORDER BY item NULLS FIRST
