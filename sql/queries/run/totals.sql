SELECT (SELECT count(*) FROM quipu.item WHERE repository = $1 AND NOT deleted), views, downloads
FROM stats.repository_total WHERE repository = $1
