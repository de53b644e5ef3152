WITH changed AS (
    SELECT ARRAY(SELECT id FROM quipu.item WHERE repository = $1 AND revision > $2) AS ids
), findings AS (
    DELETE FROM quipu.finding
    WHERE repository = $1 AND item_id = ANY ((SELECT ids FROM changed)::integer[])
)
DELETE FROM quipu.item_judgement
WHERE repository = $1 AND item_id = ANY ((SELECT ids FROM changed)::integer[])
