-- The lines of an Item Report: repository $1, months $2 to $3, Report_Filters $4, and in $5 the
-- identifiers' namespace and what is shown. The columns are enum counter_field, then the counts.
WITH usage AS (
    SELECT item, data_type,
           CASE WHEN $5::jsonb @> '{"journal": true}' THEN journal END AS journal,
           CASE WHEN $5 @> '{"yop": true}' THEN yop END AS yop,
           CASE WHEN $5 @> '{"access_type": true}' THEN access_type END AS access_type,
           string_agg(concat_ws(' ', extract(year FROM month), extract(month FROM month),
                                total_item_investigations, total_item_requests,
                                unique_item_investigations, unique_item_requests), ' ') AS counts
    FROM stats.counter_monthly
    WHERE repository = $1 AND month BETWEEN $2 AND $3
      AND coalesce($4::jsonb -> 'Data_Type' ? data_type, true)
      AND coalesce($4 -> 'Access_Type' ? access_type, true)
      AND (NOT $4 ? 'YOP' OR EXISTS (
          SELECT FROM jsonb_array_elements_text($4 -> 'YOP') AS years
          WHERE yop BETWEEN left(years, 4)::integer AND right(years, 4)::integer))
      AND (NOT $4 ? 'Item_ID' OR item IN (
          SELECT item FROM stats.counter_item
          WHERE repository = $1 AND lower($4 ->> 'Item_ID') IN (
              lower(item), lower(($5 ->> 'namespace') || ':' || item), lower(doi), lower(uri))))
      AND (NOT $4 ? 'Author' OR item IN (
          SELECT item FROM stats.item
          WHERE repository = $1 AND NOT deleted AND $4 ->> 'Author' = ANY (authors)))
    GROUP BY 1, 2, 3, 4, 5
)
SELECT ($5 ->> 'namespace') || ':' || u.journal, coalesce(c.name, u.journal),
       ($5 ->> 'namespace') || ':' || u.item, i.title, i.uri, i.doi,
       CASE WHEN $5 @> '{"authors": true}' THEN nullif(array_to_string(i.authors, E'\t'), '') END,
       CASE WHEN $5 @> '{"issued": true}' THEN i.issued END,
       u.data_type, to_char(u.yop, 'FM0000'), u.access_type, u.counts
FROM usage u
JOIN stats.counter_item i ON i.repository = $1 AND i.item = u.item
LEFT JOIN stats.collection c ON c.repository = $1 AND c.collection = u.journal
ORDER BY u.journal, u.item, u.access_type
