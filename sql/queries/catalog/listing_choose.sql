-- $1 repository, $2 source, $3 whether it yields to OAI-PMH. Finds the items whose files this source
-- lists otherwise than last time. REST hides what is restricted, so it removes no file that
-- OAI-PMH has listed.
WITH best AS (
    SELECT DISTINCT ON (item) item, position, files_digest, all_files
    FROM staged_record
    WHERE files_digest IS NOT NULL
    ORDER BY item, datestamp DESC, richness DESC, position DESC
), changed AS (
    SELECT item.id AS item_id, best.position, best.files_digest,
           best.all_files AND by_oai.item_id IS NULL AS removes
    FROM best
    JOIN quipu.item ON item.repository = $1 AND item.item = best.item
    LEFT JOIN quipu.file_listing AS known
           ON (known.repository, known.source, known.item_id) = ($1, $2, item.id)
    LEFT JOIN quipu.file_listing AS by_oai
           ON $3 AND (by_oai.repository, by_oai.source, by_oai.item_id) = ($1, 'oai', item.id)
    WHERE known.digest IS DISTINCT FROM best.files_digest
), remembered AS (
    INSERT INTO quipu.file_listing (repository, source, item_id, digest)
    SELECT $1, $2, item_id, files_digest FROM changed
    ON CONFLICT (repository, source, item_id) DO UPDATE SET digest = excluded.digest
)
INSERT INTO changed_listing (item_id, position, removes)
SELECT item_id, position, removes FROM changed
