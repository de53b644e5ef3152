SELECT day,
       (SELECT sum(events) FROM quipu.event_batch b WHERE b.repository = $1 AND b.day = d.day)
FROM quipu.day d
WHERE repository = $1 AND dirty
ORDER BY day
