-- Stages a deletion for each absent item that was not found on asking for it.
INSERT INTO staged_record (item, datestamp, deleted)
SELECT item, 0, true
FROM (TABLE absent_item EXCEPT SELECT item FROM staged_record WHERE digest IS NOT NULL) AS gone
