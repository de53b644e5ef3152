-- $1 repository, $2 a source whose items are left alone, or NULL. Gives how many items the staged
-- list lacks, and how many it could have lacked.
WITH known AS (
    SELECT item FROM quipu.item
    WHERE repository = $1 AND NOT deleted AND source IS NOT NULL AND source IS DISTINCT FROM $2
), absent AS (
    INSERT INTO absent_item
    TABLE known
    -- Files alone do not show that an item is public.
    EXCEPT SELECT item FROM staged_record WHERE files_digest IS NULL OR digest IS NOT NULL
    RETURNING item
)
SELECT (SELECT count(*) FROM absent), (SELECT count(*) FROM known)
