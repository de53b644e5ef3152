SELECT count(*) FROM pg_attribute
WHERE attrelid = 'item'::regclass AND attname = 'uuid' AND NOT attisdropped
