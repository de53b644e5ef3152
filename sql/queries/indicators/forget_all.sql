WITH findings AS (DELETE FROM quipu.finding WHERE repository = $1),
     judgements AS (DELETE FROM quipu.item_judgement WHERE repository = $1)
DELETE FROM quipu.metadata_rule WHERE repository = $1
