-- $1 repository. Renews the items whose files changed, unless this merge has renewed them already.
UPDATE quipu.item SET revision = nextval('quipu.revision')
WHERE repository = $1 AND id IN (TABLE refiled_item EXCEPT SELECT id FROM changed_item)
