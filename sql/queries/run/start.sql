-- The lock is held, so an earlier run that never finished is no longer running.
WITH interrupted AS (
    UPDATE quipu.run SET status = 'interrupted' WHERE repository = $1 AND status = 'running'
)
INSERT INTO quipu.run (repository, command) VALUES ($1, $2) RETURNING id
