CREATE OR REPLACE VIEW stats.collection AS
SELECT repository, collection, name, kind FROM quipu.collection;

SELECT quipu.describe('stats.collection', 'Every collection and community.',
    'collection', 'Its handle; for OJS and Dataverse, its set.',
    'name', 'Its name; NULL where the catalog gave none.',
    'kind', 'collection or community.');
