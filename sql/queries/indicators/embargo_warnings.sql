-- For each kind of warning that applies: how many items, and the first three.
SELECT kind, count(*),
       array_to_string((array_agg(item ORDER BY embargo_end, item))[:3], ', ')
       || CASE WHEN count(*) > 3 THEN ', ...' ELSE '' END
FROM stats.embargo,
     LATERAL (VALUES (0, status = 'overdue'),
                     (1, status = 'active' AND days_left <= 30),
                     (2, downloads_during > 0)) AS warning (kind, applies)
WHERE repository = $1 AND access = 'embargoed' AND applies
GROUP BY kind
ORDER BY kind
