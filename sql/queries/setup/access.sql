-- Whether this session can write Quipu's tables, the server's version, and the database's size.
SELECT bool_and(has_table_privilege(c.oid, 'INSERT'))
           AND current_setting('transaction_read_only') = 'off',
       split_part(current_setting('server_version'), ' ', 1),
       pg_size_pretty(pg_database_size(current_database()))
FROM pg_class AS c
JOIN pg_namespace AS n ON n.oid = c.relnamespace
WHERE n.nspname = 'quipu' AND c.relkind = 'r'
