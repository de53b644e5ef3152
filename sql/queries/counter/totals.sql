-- The lines of a Platform Report or, by journal, of a Title Report. The parameters and columns are
-- those of items.sql. Articles whose journal is unknown stand under the repository's own name.
WITH usage AS (
    SELECT CASE WHEN $5::jsonb @> '{"journal": true}' THEN coalesce(journal, '-') END AS journal,
           CASE WHEN $5 @> '{"has_journals": true}' THEN 'Journal' ELSE data_type END AS data_type,
           CASE WHEN $5 @> '{"yop": true}' THEN yop END AS yop,
           CASE WHEN $5 @> '{"access_type": true}' THEN access_type END AS access_type,
           concat_ws(' ', extract(year FROM month), extract(month FROM month),
                     sum(total_item_investigations), sum(total_item_requests),
                     sum(unique_item_investigations), sum(unique_item_requests)) AS counts
    FROM stats.counter_monthly
    WHERE repository = $1 AND month BETWEEN $2 AND $3
      AND coalesce($4::jsonb -> 'Access_Type' ? access_type, true)
      AND (NOT $4 ? 'YOP' OR EXISTS (
          SELECT FROM jsonb_array_elements_text($4 -> 'YOP') AS years
          WHERE yop BETWEEN left(years, 4)::integer AND right(years, 4)::integer))
    GROUP BY 1, 2, 3, 4, month
)
SELECT NULL, NULL, title.id, coalesce(c.name, nullif(u.journal, '-'), r.name),
       NULL, NULL, NULL, NULL,
       u.data_type, to_char(u.yop, 'FM0000'), u.access_type, string_agg(u.counts, ' ')
FROM usage u
JOIN stats.repository r ON r.repository = $1
LEFT JOIN stats.collection c ON c.repository = $1 AND c.collection = u.journal
CROSS JOIN LATERAL (SELECT ($5 ->> 'namespace') || ':' || u.journal AS id) AS title
WHERE coalesce($4 -> 'Data_Type' ? u.data_type, true)
  AND coalesce($4 ->> 'Item_ID' IN (u.journal, title.id), true)
GROUP BY 3, 4, 9, 10, 11
ORDER BY 3, 9, 10, 11
