-- Where a window of hours from $2 ends: at $3, or at the hour that would take it past $4 bytes.
SELECT coalesce(min(hour), $3)
FROM (
    SELECT hour, sum(octet_length(prints)) OVER (ORDER BY hour) AS bytes
    FROM quipu.log_print
    WHERE repository = $1 AND hour >= $2 AND hour < $3
) AS ahead
WHERE hour > $2 AND bytes > $4
