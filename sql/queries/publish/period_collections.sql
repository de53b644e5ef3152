WITH monthly AS MATERIALIZED (
    SELECT collection, month, views, downloads FROM stats.collection_monthly WHERE repository = $1
), summed AS (
    SELECT period, collection, sum(views) AS views, sum(downloads) AS downloads
    FROM stats.period p JOIN monthly ON month BETWEEN first_month AND last_day
    WHERE p.repository = $1
    GROUP BY period, collection
), placed AS (
    SELECT period, collection, name, views, downloads,
           row_number() OVER (PARTITION BY period ORDER BY downloads DESC, views DESC, collection)
           AS place
    FROM summed JOIN stats.collection c USING (collection)
    WHERE c.repository = $1 AND c.kind = 'collection'
)
SELECT period, collection, name, views, downloads FROM placed WHERE place <= 100 ORDER BY place
