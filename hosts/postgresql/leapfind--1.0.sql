\echo Use "CREATE EXTENSION leapfind" to load this file. \quit

-- As strpos.
CREATE FUNCTION instr(text, pattern text) RETURNS integer
  AS 'MODULE_PATHNAME', 'leapfind_sql_instr' LANGUAGE C IMMUTABLE STRICT PARALLEL SAFE;

-- As text LIKE pattern ESCAPE escape.
CREATE FUNCTION leapfind_like(text, pattern text, escape text DEFAULT E'\\') RETURNS boolean
  AS 'MODULE_PATHNAME', 'leapfind_sql_like' LANGUAGE C IMMUTABLE STRICT PARALLEL SAFE;

-- The same by Unicode's simple case folding, whatever the collation.
CREATE FUNCTION leapfind_ilike(text, pattern text, escape text DEFAULT E'\\') RETURNS boolean
  AS 'MODULE_PATHNAME', 'leapfind_sql_ilike' LANGUAGE C IMMUTABLE STRICT PARALLEL SAFE;

-- Whether any of the patterns occurs.
CREATE FUNCTION contains_any(text, patterns text[]) RETURNS boolean
  AS 'MODULE_PATHNAME', 'leapfind_sql_contains_any' LANGUAGE C IMMUTABLE STRICT PARALLEL SAFE;

-- The places in the array, from 1, of those that occur.
CREATE FUNCTION which(text, patterns text[]) RETURNS integer[]
  AS 'MODULE_PATHNAME', 'leapfind_sql_which' LANGUAGE C IMMUTABLE STRICT PARALLEL SAFE;

-- There is a replacement for each pattern, or one for all.
CREATE FUNCTION replace_many(text, patterns text[], replacements text[]) RETURNS text
  AS 'MODULE_PATHNAME', 'leapfind_sql_replace_many' LANGUAGE C IMMUTABLE STRICT PARALLEL SAFE;

-- Whether some part of the text is within so many edits of the pattern.
CREATE FUNCTION fuzzy_contains(text, pattern text, edits integer) RETURNS boolean
  AS 'MODULE_PATHNAME', 'leapfind_sql_fuzzy_contains' LANGUAGE C IMMUTABLE STRICT PARALLEL SAFE;

-- This refuses a database whose encoding is not UTF-8.
SELECT instr(''::text, ''::text);
