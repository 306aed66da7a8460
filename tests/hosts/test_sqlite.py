"""The extension for SQLite, against SQLite's own functions and plain loops."""

import json
import re
from random import Random

import pytest
from databases import BUILD, LOAD, SqlError, sqlite
from oracles import fewest_edits, random_string, replaced

LETTERS = [letter.encode() for letter in "aaAbé€%_\\"]
ODD_BYTES = [b"\0", b"\xa9", b"\xc3", b"\xff", "©".encode(), "\uffff".encode(), "\ufffd".encode()]


def as_text(value):
    return f"CAST(x'{value.hex()}' AS TEXT)"


def any_value(random, longest, wildcards=0):
    odd = ODD_BYTES if random.random() < 0.3 else []
    value = random_string(random, LETTERS + odd + [b"%"] * wildcards, longest)
    kinds = [as_text(value), f"x'{value.hex()}'", "NULL", str(random.randint(-9, 120)), "1.5"]
    return random.choices(kinds, [30, 3, 1, 1, 1])[0]


def table(name, rows):
    return f"CREATE TABLE {name} AS VALUES {','.join(f'({row})' for row in rows)};\n"


@pytest.mark.parametrize("encoding", ["UTF-8", "UTF-16le"])
def test_instr_is_sqlites_own(encoding):
    random = Random(1)
    rows = [f"{any_value(random, 40)}, {any_value(random, 2)}" for _ in range(3000)]
    if encoding != "UTF-8":
        # Such a blob is half a unit, and SQLite then looks for the text's terminator.
        rows = [row for row in rows if not re.search(r", x'..'$", row)]
    query = "SELECT instr(column1, column2), typeof(column1) FROM t;\n"
    lines = sqlite(f"PRAGMA encoding='{encoding}';" + table("t", rows) + query + LOAD + query)
    assert lines[: len(rows)] == lines[len(rows) :]
    assert len(set(lines)) > 20


@pytest.mark.parametrize("escape", [None, "'\\'", "'%'", "'_'", "'é'", "'a'", "NULL"])
def test_like_is_sqlites_own_with_constant_and_changing_patterns(escape):
    random = Random(2)
    patterns = [any_value(random, 5, wildcards=5) for _ in range(120)]
    script = LOAD + table("t", [any_value(random, 7) for _ in range(300)]) + table("p", patterns)
    ours, theirs = (f", {escape}", f"ESCAPE {escape}") if escape else ("", "")
    for pattern, tables in [("p.column1", "t, p")] + [(one, "t") for one in patterns]:
        own = f"(t.column1 LIKE {pattern} {theirs})"
        script += f"SELECT total(leapfind_like(t.column1, {pattern}{ours}) IS NOT {own}), "
        script += f"total({own}) FROM {tables};\n"
    counts = [line.split("|") for line in sqlite(script)]
    assert [
        pattern
        for pattern, (wrong, _) in zip(["any", *patterns], counts, strict=True)
        if wrong != "0.0"
    ] == []
    assert escape == "NULL" or float(counts[0][1]) > 30


def test_sets_and_edits_agree_with_plain_loops():
    random = Random(3)
    texts = [random_string(random, LETTERS + ODD_BYTES, 30) for _ in range(150)]
    lists = [
        [random_string(random, list("aAbé€\0"), 3) + "a" for _ in range(count)]
        for count in (0, 1, 3, 80)
    ]
    script = LOAD + table("t", [as_text(text) for text in texts])
    expected = []
    for strings in lists:
        patterns = [one.encode() for one in strings]
        fresh = [f"<{i}>" for i in range(len(strings))]
        # The second array is the same, but is no constant.
        for array in (
            f"'{json.dumps(strings)}'",
            f"'{json.dumps(strings)}' || substr(' ', 1, rowid % 2)",
        ):
            script += f"SELECT contains_any(column1, {array}), which(column1, {array}), "
            script += f"hex(replace_many(column1, {array}, '{json.dumps(fresh)}')) FROM t;\n"
            for text in texts:
                found = ",".join(str(i) for i, one in enumerate(patterns) if one in text)
                changed = replaced(text, patterns, [one.encode() for one in fresh])
                expected.append(f"{int(bool(found))}|[{found}]|{changed.hex().upper()}")
    for pattern in ("", "é", "aé€b", "abAab"):
        script += f"SELECT fuzzy_contains(column1, '{pattern}', rowid % 4) FROM t;\n"
        for row, text in enumerate(texts, 1):
            edits = fewest_edits(text.decode(errors="surrogateescape"), pattern)
            expected.append(str(int(edits <= row % 4)))
    assert sqlite(script) == expected


def test_nulls_blobs_and_one_replacement_for_all():
    query = """SELECT quote(contains_any(NULL, '["a"]')), quote(which('a', NULL)),
        quote(replace_many(x'6100', '["a", "b"]', '["*"]')), fuzzy_contains(x'', 'a', 1);"""
    assert sqlite(LOAD + query) == ["NULL|NULL|X'2A00'|1"]
    loading = f"SELECT load_extension('{BUILD}/sqlite/leapfind');"
    assert sqlite(loading + "SELECT instr('ab', 'b'), leapfind_like('ab', 'A%');")[-1] == "2|1"


@pytest.mark.parametrize(
    ("call", "reason"),
    [
        ("contains_any('a', 'a')", "JSON array of strings"),
        ("which('a', '[1]')", "JSON array of strings"),
        ("which('a', printf('%.*c', 100000, '['))", "JSON array of strings"),
        ("contains_any('a', '[\"a\", \"\"]')", "pattern 1: the pattern is empty"),
        ("replace_many('a', '[\"a\"]', '[\"x\", \"y\"]')", "one for each"),
        ("fuzzy_contains('a', 'abc', -1)", "at least 0"),
        ("fuzzy_contains('a', 'abc', 'one')", "integer"),
        ("fuzzy_contains('a', printf('%.*c', 5000, 'a'), 1)", "at most 4096"),
        ("leapfind_like('a', 'a', 'ab')", "single character"),
        ("leapfind_like('a', printf('%.*c', 9000, 'a'))", "at most 8192"),
    ],
)
def test_a_bad_argument_is_an_error_with_its_reason(call, reason):
    with pytest.raises(SqlError, match=reason):
        sqlite(f"{LOAD}SELECT {call};")
