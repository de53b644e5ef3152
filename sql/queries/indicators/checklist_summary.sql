SELECT count(*) FILTER (WHERE result IN ('pass', 'fail')), count(*) FILTER (WHERE result = 'fail')
FROM quipu.criterion
WHERE repository = $1 AND test = 'elements'
