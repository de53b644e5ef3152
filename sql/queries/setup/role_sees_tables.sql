-- Whether role $1 has any right on Quipu's own tables. No row where there is no such role.
SELECT EXISTS (
    SELECT FROM pg_class AS c
    WHERE c.relnamespace = 'quipu'::regnamespace AND c.relkind = 'r'
      AND has_table_privilege(r.oid, c.oid, 'SELECT, INSERT, UPDATE, DELETE, TRUNCATE'))
FROM pg_roles AS r
WHERE r.rolname = $1
