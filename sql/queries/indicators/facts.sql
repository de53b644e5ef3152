-- Lists are lines of text, and NULL where their response was not seen.
SELECT s.textual, s.open, array_to_string(s.formats, E'\n'), e.url, e.failure,
       array_to_string(e.metadata_prefixes, E'\n'),
       CASE WHEN e.identify IS NOT NULL THEN
           array_to_string(ARRAY(SELECT jsonb_array_elements_text(e.identify -> 'adminEmail')),
                           E'\n')
       END,
       array_to_string(e.set_specs, E'\n'), array_to_string(s.sets, E'\n'), e.latest_datestamp
FROM quipu.indicator_state s
LEFT JOIN quipu.oai_endpoint e ON e.repository = s.repository
WHERE s.repository = $1
