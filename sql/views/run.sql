CREATE OR REPLACE VIEW stats.run AS
SELECT repository, started, finished, status, message, command FROM quipu.run;

SELECT quipu.describe('stats.run', 'One row for each command that worked on a repository.',
    'started', 'When it began.',
    'finished', 'When it ended; NULL while it runs, or where it was interrupted.',
    'status', 'running, ok (warnings included), failed or interrupted.',
    'message', 'Its errors, warnings and summary, a line each.',
    'command', 'run, harvest, collect, recount, or publish with --today.');
