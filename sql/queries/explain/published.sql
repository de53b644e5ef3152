SELECT i.item, figure.*
FROM quipu.item i
CROSS JOIN LATERAL (
    SELECT sum(views), sum(downloads),
           sum(views) FILTER (WHERE d.closed), sum(downloads) FILTER (WHERE d.closed),
           sum(unique_investigations), sum(unique_requests)
    FROM stats.item_daily u JOIN quipu.day d USING (repository, day)
    WHERE u.repository = $1 AND u.item = i.item AND day = coalesce($3::date, day)
) figure
WHERE i.repository = $1 AND i.id = $2
