-- A cursor is planned for its arguments, so the subqueries hide the key: see begin.sql.
WITH members AS (
    SELECT collection, count(*) AS items,
           (array_agg(item_id ORDER BY downloads DESC, views DESC, item_id))[:20] AS top
    FROM (SELECT unnest(collections) COLLATE "C" AS collection, item_id, views, downloads
          FROM stats.item_packed
          WHERE repository = (SELECT $1::text) AND NOT deleted) AS membership
    GROUP BY collection
), usage AS (
    SELECT collection, sum(views) AS views, sum(downloads) AS downloads,
           sum(unique_investigations) AS unique_investigations,
           sum(unique_requests) AS unique_requests,
           array_to_json(array_agg(
               (SELECT m FROM (SELECT to_char(month, 'YYYY-MM') AS month, views, downloads,
                                      unique_investigations, unique_requests) AS m)
               ORDER BY month)) AS months
    FROM stats.collection_monthly
    WHERE repository = (SELECT $1::text)
    GROUP BY collection
)
SELECT c.collection, to_json(summary), to_json(document)
FROM stats.collection c
LEFT JOIN members USING (collection)
LEFT JOIN usage u USING (collection)
CROSS JOIN LATERAL (
    SELECT coalesce(u.views, 0) AS views, coalesce(u.downloads, 0) AS downloads,
           coalesce(u.unique_investigations, 0) AS unique_investigations,
           coalesce(u.unique_requests, 0) AS unique_requests) AS totals
CROSS JOIN LATERAL (
    SELECT c.collection, c.name, c.kind, coalesce(members.items, 0) AS items, totals) AS summary
CROSS JOIN LATERAL (
    SELECT $2::integer AS schema, c.repository, summary.*, coalesce(u.months, '[]') AS months,
           ARRAY(SELECT best FROM (
                     SELECT item, title, views, downloads FROM stats.item_packed
                     WHERE repository = c.repository AND item_id = ANY (top)
                       AND views + downloads > 0
                 ) AS best
                 ORDER BY downloads DESC, views DESC, item) AS top_items) AS document
WHERE c.repository = (SELECT $1::text)
ORDER BY c.collection
