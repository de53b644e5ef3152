SELECT alias, item FROM quipu.item_alias WHERE repository = $1
UNION ALL
SELECT collection, NULL FROM quipu.collection WHERE repository = $1
