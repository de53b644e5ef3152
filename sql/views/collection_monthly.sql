CREATE OR REPLACE VIEW stats.collection_monthly AS
SELECT repository, collection, c.name, c.kind, m.month, m.views, m.downloads,
       m.unique_investigations, m.unique_requests
FROM quipu.collection_month m
LEFT JOIN quipu.collection c USING (repository, collection);

SELECT quipu.describe('stats.collection_monthly',
    'The usage of the items that each collection and community holds now, each item once.',
    'collection', 'Its handle; for OJS and Dataverse, its set.',
    'name', 'Its name; NULL where the catalog gave none.',
    'kind', 'collection or community.');
