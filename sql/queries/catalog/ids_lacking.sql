-- $1 repository. How many items have no id that Solr's events could name them by, stored or staged.
SELECT count(*)
FROM (SELECT item FROM quipu.item WHERE repository = $1 AND NOT deleted
      EXCEPT SELECT item FROM quipu.item_alias WHERE repository = $1 AND alias NOT LIKE '%/%'
      EXCEPT SELECT item FROM staged_alias) AS lacking
