-- The statements that the tables need now. Growth is judged by size, which is never out of date.
SELECT format(CASE WHEN worn THEN 'VACUUM (SKIP_LOCKED) %s' ELSE 'ANALYZE (SKIP_LOCKED) %s' END,
              c.oid::regclass)
FROM pg_class c
CROSS JOIN LATERAL (
    SELECT pg_stat_get_dead_tuples(c.oid) > 200 + 0.2 * greatest(c.reltuples, 0) AS worn,
           pg_relation_size(c.oid) / current_setting('block_size')::integer
               > 4 + 1.2 * c.relpages AS grown,
           pg_stat_get_mod_since_analyze(c.oid) > 200 + 0.5 * greatest(c.reltuples, 0) AS changed
) need
WHERE c.relnamespace = 'quipu'::regnamespace AND c.relkind = 'r' AND (worn OR grown OR changed)
