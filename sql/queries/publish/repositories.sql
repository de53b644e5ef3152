SELECT repository, r.name, r.url, r.platform, r.profile, r.today, array_to_string(p.tokens, ' ')
FROM stats.repository r LEFT JOIN stats.publication p USING (repository)
ORDER BY repository
