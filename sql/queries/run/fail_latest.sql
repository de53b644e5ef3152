UPDATE quipu.run SET status = 'failed', message = 'error: ' || $2 || E'\n' || message
WHERE repository = $1
  AND id = (SELECT max(id) FROM quipu.run WHERE repository = $1 AND finished IS NOT NULL)
