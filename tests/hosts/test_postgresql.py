"""The extension for PostgreSQL, against the server's own functions and plain loops."""

from random import Random

import pytest
from databases import SqlError, postgres
from oracles import fewest_edits, random_string, replaced

# The server and Unicode's simple folding agree on the cases of these.
LETTERS = list("aaAbéÉ€я%_\\")
RANDOM = Random(4)
TEXTS = [random_string(RANDOM, LETTERS, 8) for _ in range(300)]


def array(strings):
    return f"ARRAY[{','.join(map(quoted, strings))}]::text[]"


def quoted(text):
    return f"'{text}'"


@pytest.fixture(scope="module")
def sql():
    with postgres() as server:
        server(
            f"CREATE TABLE short AS SELECT * FROM unnest({array(TEXTS)}) WITH ORDINALITY u(t, id);"
            "CREATE TABLE mixed AS SELECT t FROM short UNION ALL SELECT NULL "
            "UNION ALL SELECT repeat(t, 3000) || 'end' FROM short WHERE id < 9"
        )
        yield server


def test_long_values_are_compressed(sql):
    assert int(sql("SELECT count(pg_column_compression(t)) FROM mixed")[0]) > 3


@pytest.mark.parametrize("escape", ["\\", "", "é"])
def test_like_ilike_and_instr_are_the_servers_own(sql, escape):
    random = Random(5)
    # The server minds an escape at the end only if it gets there.
    patterns = [
        random_string(random, LETTERS + ["%"] * 4, 4) + random.choice("%a_") for _ in range(60)
    ]
    script = ""
    changing = f"mixed, unnest({array([*patterns, '', '%end'])} || NULL::text) p"
    for pattern, tables in [("p", changing)] + [(quoted(one), "mixed") for one in patterns]:
        like, ilike = (f"(t {op} {pattern} ESCAPE '{escape}')" for op in ("LIKE", "ILIKE"))
        script += f"""SELECT count(*) FILTER (WHERE
            leapfind_like(t, {pattern}, '{escape}') IS DISTINCT FROM {like} OR
            leapfind_ilike(t, {pattern}, '{escape}') IS DISTINCT FROM {ilike} OR
            instr(t, {pattern}) IS DISTINCT FROM strpos(t, {pattern})),
            count(*) FILTER (WHERE {ilike} AND NOT {like}) FROM {tables};"""
    counts = [line.split("|") for line in sql(script)]
    assert [wrong for wrong, _ in counts] == ["0"] * 61
    assert int(counts[0][1]) > 30


def test_sets_and_edits_agree_with_plain_loops(sql):
    random = Random(6)
    lists = [[random_string(random, LETTERS, 2) + "a" for _ in range(n)] for n in (0, 1, 3, 80)]
    script, expected = "", []
    for patterns, other in zip(lists, lists[::-1], strict=True):
        changing = f"CASE WHEN id % 3 = 0 THEN {array(other)} ELSE {array(patterns)} END"
        for argument in (array(patterns), changing):
            script += f"SELECT contains_any(t, {argument}), which(t, {argument}), "
            script += f"replace_many(t, {argument}, '{{*}}') FROM short ORDER BY id;"
            for row, text in enumerate(TEXTS, 1):
                own = other if argument == changing and row % 3 == 0 else patterns
                found = ",".join(str(i) for i, one in enumerate(own, 1) if one in text)
                expected.append(f"{'ft'[bool(found)]}|{{{found}}}|{replaced(text, own, '*' * 80)}")
    for pattern in ("", "é", "aé€b"):
        script += f"SELECT fuzzy_contains(t, '{pattern}', id::int % 4) FROM short ORDER BY id;"
        expected += ["ft"[fewest_edits(t, pattern) <= i % 4] for i, t in enumerate(TEXTS, 1)]
    assert sql(script) == expected


def test_a_variable_of_a_procedure_is_no_constant(sql):
    script = """CREATE FUNCTION hits() RETURNS text LANGUAGE plpgsql AS $$
        DECLARE one text; list text[]; result text := '';
        BEGIN FOREACH one IN ARRAY '{a,x,b}'::text[] LOOP
            list := ARRAY[one];
            result := result || replace_many('ab', list, list) || contains_any('ab', list)::int;
        END LOOP; RETURN result; END $$; SELECT hits();"""
    assert sql(script) == ["ab1ab0ab1"]


def test_the_functions_serve_indexes_and_parallel_workers(sql):
    script = """BEGIN; CREATE INDEX ON mixed (contains_any(t, '{end}')); ROLLBACK;
        SET parallel_setup_cost = 0; SET min_parallel_table_scan_size = 0;
        SET parallel_tuple_cost = 0;
        SELECT count(*) FROM mixed WHERE leapfind_ilike(t, '%END') AND which(t, '{x,end}') = '{2}';
        EXPLAIN SELECT count(*) FROM mixed WHERE fuzzy_contains(t, 'end', 1);"""
    count, *plan = sql(script)
    assert count == "8"
    assert any("Parallel Seq Scan" in line for line in plan)


def test_a_long_search_can_be_cancelled(sql):
    # The search would take many seconds. If it came to its end, the error would be the division.
    script = """CREATE TEMP TABLE big AS SELECT repeat('ab', 20000000) t;
        \\set ON_ERROR_STOP 0
        SET statement_timeout = 500;
        SELECT fuzzy_contains(t, repeat('c', 2000) || repeat('ab', 1000), 1990)::int / 0 FROM big;
        \\echo :LAST_ERROR_SQLSTATE"""
    assert sql(script) == ["57014"]


def test_prepared_patterns_are_freed_with_their_query(sql):
    resident = "SELECT substring(pg_read_file('/proc/self/status') FROM 'RssAnon:\\s*(\\d+)');"
    hashes = "ARRAY(SELECT md5(i::text) FROM generate_series(1, 3000) i)"
    query = f"SELECT contains_any(t, {hashes}) FROM short LIMIT 1;"
    lines = sql(query * 5 + resident + query * 100 + resident)
    assert int(lines[-1]) - int(lines[5]) < 10_000


@pytest.mark.parametrize(
    ("call", "reason"),
    [
        ("contains_any('a', '{a,\"\"}')", "the pattern is empty"),
        ("which('a', '{a,NULL}')", "null array element"),
        ("replace_many('a', '{a}', '{x,y}')", "one for each"),
        ("fuzzy_contains('a', 'abc', -1)", "at least 0"),
        ("leapfind_like('a', 'a\\')", "ends in its escape"),
        ("leapfind_ilike('a', 'a', 'ab')", "one character"),
    ],
)
def test_a_bad_argument_is_an_error_with_its_reason(sql, call, reason):
    with pytest.raises(SqlError, match=f"ERROR: .*{reason}"):
        sql(f"SELECT {call}")


def test_another_encoding_is_refused_by_name(sql):
    sql("CREATE DATABASE old ENCODING 'LATIN1' LOCALE 'C' TEMPLATE template0")
    with pytest.raises(SqlError, match="has LATIN1"):
        sql("CREATE EXTENSION leapfind", "old")
