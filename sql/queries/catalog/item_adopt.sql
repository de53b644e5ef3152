-- $1 repository. An item taken from a URL may have been spelled in another letter case. It takes the
-- catalog's spelling, and so keeps its id and its usage.
UPDATE quipu.item SET item = spelling.item
FROM (SELECT DISTINCT ON (lower(staged.item)) staged.item, guess.id
      FROM quipu.item AS guess
      JOIN staged_record AS staged ON lower(staged.item) = lower(guess.item)
      WHERE guess.repository = $1 AND guess.provisional AND staged.item <> guess.item
        AND (staged.deleted OR staged.digest IS NOT NULL)
        AND NOT EXISTS (SELECT FROM quipu.item WHERE repository = $1 AND item = staged.item)
      ORDER BY lower(staged.item), staged.item, guess.id) AS spelling
WHERE item.repository = $1 AND item.id = spelling.id
