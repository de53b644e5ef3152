-- The revision judged so far, NULL unless it was with the rules $2; and the newest revision.
SELECT (SELECT revision FROM quipu.indicator_state WHERE repository = $1 AND rules = $2),
       (SELECT max(revision) FROM quipu.item WHERE repository = $1)
