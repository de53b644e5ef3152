CREATE OR REPLACE VIEW stats.schema_version AS
SELECT migration, definitions FROM quipu.schema_version;

SELECT quipu.describe('stats.schema_version', 'The version of the database''s format. One row.',
    'migration', 'The number of the last migration applied.',
    'definitions', 'A hash of the functions and views, which are replaced when it changes.');
