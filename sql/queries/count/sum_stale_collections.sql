WITH stale AS (
    DELETE FROM quipu.stale_month WHERE repository = $1 RETURNING month
), by_membership AS (
    -- Items share few distinct lists of collections, so they are summed before they are spread.
    SELECT m.month, i.collections, sum(m.views) AS views, sum(m.downloads) AS downloads,
           sum(m.unique_investigations) AS unique_investigations,
           sum(m.unique_requests) AS unique_requests
    FROM quipu.item_month m
    JOIN quipu.item i ON i.repository = $1 AND i.id = m.item_id
    WHERE m.repository = $1 AND m.month = ANY (ARRAY(SELECT month FROM stale))
      AND EXISTS (SELECT FROM stale)
    GROUP BY 1, 2
)
INSERT INTO quipu.collection_month
SELECT $1, month, collection, sum(views), sum(downloads), sum(unique_investigations),
       sum(unique_requests)
FROM by_membership CROSS JOIN LATERAL unnest(collections) AS collection
GROUP BY month, collection
