-- Once there is a catalog, the items taken from URLs go, unless closed days hold usage of them.
WITH dropped AS (
    DELETE FROM quipu.item i
    WHERE repository = $1 AND provisional
      AND (SELECT has_catalog FROM quipu.repository WHERE repository = $1)
      AND NOT EXISTS (SELECT FROM quipu.item_month WHERE repository = $1 AND item_id = i.id)
    RETURNING id
)
DELETE FROM quipu.item_total WHERE repository = $1 AND item_id = ANY (ARRAY(SELECT id FROM dropped))
