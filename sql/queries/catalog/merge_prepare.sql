-- The planner takes a repository that is new to its statistics for one row, and a nested loop over
-- a staged table would then run for hours.
SET LOCAL enable_nestloop = off;
SET LOCAL work_mem = '32MB';
SET LOCAL default_statistics_target = 5;
ANALYZE staged_record, staged_description (position), staged_file (position, ordinal), staged_alias
