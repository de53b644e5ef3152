-- Records fall into few groups with the same outcomes, so they are grouped before unnesting.
WITH groups AS (
    SELECT format, passed, failed, hidden, supported, count(*) AS items
    FROM quipu.item_judgement WHERE repository = $1
    GROUP BY 1, 2, 3, 4, 5
), state AS (
    UPDATE quipu.indicator_state
    SET formats = ARRAY(SELECT DISTINCT format FROM groups),
        sets = ARRAY(SELECT DISTINCT unnest(sets)
                     FROM (SELECT DISTINCT sets FROM quipu.item_metadata WHERE repository = $1) s)
    WHERE repository = $1
), sums AS (
    SELECT criterion,
           coalesce(sum(items) FILTER (WHERE criterion = ANY (passed)), 0) AS passed,
           coalesce(sum(items) FILTER (WHERE criterion = ANY (failed)), 0) AS failed,
           coalesce(sum(items) FILTER (WHERE criterion = ANY (hidden)), 0) AS hidden,
           coalesce(sum(items) FILTER (WHERE criterion = ANY (supported)), 0) AS supported
    FROM groups, unnest(passed || failed || hidden || supported) AS criterion
    GROUP BY criterion
)
INSERT INTO quipu.criterion_tally
    (repository, criterion, passed, failed, hidden, supported, examples)
SELECT $1, criterion, passed, failed, hidden, supported,
       CASE WHEN supported > 0 THEN
           array_to_string(ARRAY(
               SELECT (SELECT item FROM quipu.item WHERE repository = $1 AND id = j.item_id)
               FROM quipu.item_judgement j
               WHERE repository = $1 AND sums.criterion = ANY (j.supported)
               ORDER BY item_id LIMIT 20), ', ')
           || CASE WHEN supported > 20 THEN ', …' ELSE '' END
       END
FROM sums
