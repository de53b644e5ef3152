-- NULL where there is nothing to divide by. Twelve places cannot round a share up to its threshold.
CREATE OR REPLACE FUNCTION quipu.ratio(part numeric, whole numeric, places integer DEFAULT 12)
RETURNS numeric LANGUAGE sql IMMUTABLE PARALLEL SAFE
AS 'SELECT trim_scale(round(part / nullif(whole, 0), places))';
