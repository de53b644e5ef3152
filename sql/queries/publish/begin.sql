-- These queries are too short to repay compiling or parallel workers, and sort whole catalogs.
BEGIN ISOLATION LEVEL REPEATABLE READ READ ONLY;
SET LOCAL jit = off;
SET LOCAL max_parallel_workers_per_gather = 0;
SET LOCAL work_mem = '64MB';
-- Plan for an average repository. One that is newer than the statistics would be taken to have one
-- item, and joined in quadratic time.
SET LOCAL plan_cache_mode = force_generic_plan;
