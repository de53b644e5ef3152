CREATE OR REPLACE VIEW stats.publication AS
SELECT repository, published, items, url, tokens FROM quipu.publication;

SELECT quipu.describe('stats.publication', 'The last time that each repository was published.',
    'published', 'When it ended.',
    'items', 'How many items have a public file.',
    'url', 'Where its pages are served, if publish_url says so.',
    'tokens', 'Random numbers that tie public folders to this database''s history.');
