DELETE FROM quipu.collection_month
WHERE repository = $1
  AND month = ANY (ARRAY(SELECT month FROM quipu.stale_month WHERE repository = $1))
