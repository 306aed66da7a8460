"""Whole queries in SQLite and PostgreSQL, with the host's own functions and with ours."""

import json
import random
import re
import sys
import tempfile
from collections.abc import Callable
from pathlib import Path
from statistics import geometric_mean, median

sys.path.append(str(Path(__file__).parents[2] / "tests/hosts"))
from databases import LOAD, postgres, sqlite

# The conditions of a query: the host's own, and ours.
Pairs = list[tuple[str, str]]
# For each condition, the rows that it counted and its seconds.
Timer = Callable[[str, list[str]], list[tuple[str, float]]]


def write_rows(text: str, count: int, shortest: int, longest: int, path: Path) -> None:
    """Each has a piece of the text, and for a LIKE pattern a word from elsewhere."""
    words = [word for word in text.split() if word.isalpha() and len(word) > 4]
    with path.open("w") as rows:
        for _ in range(count):
            start = random.randrange(len(text) - longest)
            piece = text[start : start + random.randint(shortest, longest)]
            rows.write(f"{piece}\t%{random.choice(words)}%\n")


def rare_words(text: str, count: int) -> list[str]:
    return random.sample(sorted(set(re.findall(r"\b[a-z]{7,12}\b", text))), count)


def report(title: str, timer: Timer, table: str, pairs: Pairs, rounds: int = 5) -> None:
    """The two take turns, and each counts with its median time."""
    seen = timer(table, [one for pair in pairs for one in pair] * rounds)
    times = [median(time for _, time in seen[i :: 2 * len(pairs)]) for i in range(2 * len(pairs))]
    if any(seen[i][0] != seen[i + 1][0] for i in range(0, len(seen), 2)):
        sys.exit(f"{title}: the counts disagree")
    own, ours = geometric_mean(times[::2]), geometric_mean(times[1::2])
    lowest = min(a / b for a, b in zip(times[::2], times[1::2], strict=True))
    both = f"{1000 * own:.0f} ms against {1000 * ours:.0f} ms"
    print(f"{title}: {both}, {own / ours:.2f} times (lowest {lowest:.2f})", flush=True)


def like_pairs(operator: str, patterns: list[str]) -> Pairs:
    return [(f"t {operator} {one}", f"leapfind_{operator.lower()}(t, {one})") for one in patterns]


def race_sqlite(folder: Path, words: list[str]) -> None:
    database = folder / "rows.db"
    for table in ("short", "long"):
        create = f"CREATE TABLE {table}(t TEXT, p TEXT);\n.mode tabs\n"
        sqlite(f'{create}.import "{folder / table}" {table}\n', database)

    def timer(table: str, conditions: list[str]) -> list[tuple[str, float]]:
        seen = []
        # The extension replaces `instr`, so each query has a process of its own.
        for index, condition in enumerate(conditions):
            query = f"SELECT count(*) FROM {table} WHERE {condition};\n"
            setup = (LOAD if index % 2 else "") + "PRAGMA mmap_size = 2000000000;\n"
            warm = f"SELECT count(*) FROM {table} WHERE t = p;\n"
            *_, count, timing = sqlite(f"{setup}{warm}.timer on\n{query}", database)
            seen.append((count, float(timing.split()[3])))
        return seen

    inside = [f"'%{word}%'" for word in words[:2]] + [f"'%{words[2]}%{words[3]}%'"]
    for table in ("short", "long"):
        bare = "t = ''"
        report(f"SQLite, {table}, a bare scan", timer, table, [(bare, bare)])
        report(
            f"SQLite, {table}, instr",
            timer,
            table,
            [(f"instr(t, '{word}')",) * 2 for word in words[:3]],
        )
        report(f"SQLite, {table}, LIKE", timer, table, like_pairs("LIKE", inside))
    report("SQLite, LIKE from a column", timer, "short", like_pairs("LIKE", ["p"]))
    report("SQLite, LIKE with a prefix", timer, "short", like_pairs("LIKE", [f"'{words[0]}%'"]))
    each = " OR ".join(f"instr(t, '{word}')" for word in words[:20])
    report(
        "SQLite, any of 20",
        timer,
        "short",
        [(each, f"contains_any(t, '{json.dumps(words[:20])}')")],
        1,
    )


def race_postgresql(folder: Path, words: list[str]) -> None:
    with postgres() as sql:
        sql("CREATE TABLE short(t text, p text)")
        sql(f"\\copy short FROM '{folder / 'short'}'\nVACUUM ANALYZE")

        def timer(table: str, conditions: list[str]) -> list[tuple[str, float]]:
            queries = "".join(f"SELECT count(*) FROM {table} WHERE {one};" for one in conditions)
            lines = sql(
                f"SET max_parallel_workers_per_gather = 0; SET jit = off;\n\\timing\n{queries}"
            )
            return [
                (count, float(timing.split()[1]) / 1000)
                for count, timing in zip(lines[::2], lines[1::2], strict=True)
            ]

        inside = [f"'%{word}%'" for word in words[:2]] + [f"'%{words[2]}%{words[3]}%'"]
        report("PostgreSQL, a bare scan", timer, "short", [("t = ''", "t = ''")])
        report("PostgreSQL, LIKE", timer, "short", like_pairs("LIKE", inside))
        report("PostgreSQL, ILIKE", timer, "short", like_pairs("ILIKE", inside))
        report("PostgreSQL, LIKE from a column", timer, "short", like_pairs("LIKE", ["p"]))
        report(
            "PostgreSQL, LIKE with a prefix", timer, "short", like_pairs("LIKE", [f"'{words[0]}%'"])
        )
        theirs = f"t LIKE ANY (ARRAY{[f'%{word}%' for word in words]})"
        report(
            "PostgreSQL, LIKE ANY of 100",
            timer,
            "short",
            [(theirs, f"contains_any(t, ARRAY{words})")],
            1,
        )


def race_hosts(english: str) -> None:
    # What either database would read as a quote, an escape or the end of a cell is left out.
    text = re.sub(r'[^ -~]+|["\\]', " ", english)
    words = rare_words(text, 100)
    with tempfile.TemporaryDirectory() as name:
        folder = Path(name)
        write_rows(text, 1_000_000, 20, 200, folder / "short")
        write_rows(text, 20_000, 10_000, 10_000, folder / "long")
        race_sqlite(folder, words)
        race_postgresql(folder, words)
