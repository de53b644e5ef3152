ANALYZE (SKIP_LOCKED) quipu.item (repository, id, revision, deleted), quipu.item_reading,
    quipu.item_judgement (repository, item_id), quipu.finding (repository, item_id, rule, safe),
    quipu.metadata_rule (repository, id), quipu.indicator_state (repository),
    quipu.repository (repository, today)
