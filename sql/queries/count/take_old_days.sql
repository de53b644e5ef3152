-- Clears the days $2 for their new figures, and gives their old tallies.
WITH clean AS (
    UPDATE quipu.day SET dirty = false WHERE repository = $1 AND day = ANY ($2)
), traffic AS (
    DELETE FROM quipu.day_traffic WHERE repository = $1 AND day = ANY ($2)
), countries AS (
    DELETE FROM quipu.day_country WHERE repository = $1 AND day = ANY ($2)
), referrers AS (
    DELETE FROM quipu.day_referrer WHERE repository = $1 AND day = ANY ($2)
), robots AS (
    DELETE FROM quipu.day_robot WHERE repository = $1 AND day = ANY ($2)
)
DELETE FROM quipu.day_count WHERE repository = $1 AND day = ANY ($2) RETURNING tally
