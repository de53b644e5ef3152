SELECT FROM stats.repository WHERE repository = $1
