-- Counting and the indicators follow at once, long before autovacuum would come.
SET LOCAL default_statistics_target TO DEFAULT;
ANALYZE (SKIP_LOCKED) quipu.item (repository, id, item, uuid, deleted, provisional, revision),
    quipu.item_metadata (repository, item_id, format), quipu.item_alias (repository),
    quipu.file (repository, item_id, bundle, removed), quipu.file_listing (repository, source)
