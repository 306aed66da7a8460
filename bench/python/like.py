"""LIKE on a million lines, against pyarrow, Polars and DuckDB."""

import random
import re
from collections import Counter
from functools import partial
from typing import Any

import duckdb
import polars as pl
import pyarrow as pa
import pyarrow.compute as pc
from racing import race, summarise

import leapfind

SHAPES = ("two", "three", "prefix and one", "underscore")


def pattern_like(line: str, shape: str) -> str:
    words = re.findall(r"[^\W\d_]{4,}", line)
    first, second, third = (words[i] for i in sorted(random.sample(range(len(words)), 3)))
    return {
        "two": f"%{first}%{second}%",
        "three": f"%{first}%{second}%{third}%",
        "prefix and one": f"{line[:3]}%{third}%",
        "underscore": f"%{second[:2]}_{second[3:]}%",
    }[shape]


def by_leapfind(column: Any, pattern: str, ignore_case: bool) -> object:
    return pa.array(leapfind.like(column, pattern, ignore_case)).true_count


def by_pyarrow(column: Any, pattern: str, ignore_case: bool) -> object:
    return pc.match_like(column, pattern, ignore_case=ignore_case).true_count


def by_polars(series: Any, pattern: str, ignore_case: bool) -> object:
    """Polars has no LIKE of its own. Without the dots at its ends, the expression runs faster."""
    regex = "^" + "".join({"%": ".*", "_": "."}.get(one, one) for one in pattern) + "$"
    regex = regex.removeprefix("^.*").removesuffix(".*$")
    return series.str.contains(("(?is)" if ignore_case else "(?s)") + regex).sum()


def by_duckdb(database: Any, pattern: str, ignore_case: bool) -> object:
    query = (
        f"select count(*) from lines where line {'ilike' if ignore_case else 'like'} '{pattern}'"
    )
    return database.execute(query).fetchone()[0]


def race_like(texts: dict[str, bytes]) -> None:
    ratios: dict[bool, dict[str, float]] = {False: {}, True: {}}
    for name in ("prose", "russian"):
        lines = [line for line in texts[name].decode(errors="ignore").splitlines() if len(line) > 1]
        models = [line for line in lines if re.match(r"[^\W_]{3}(.*?\b[^\W\d_]{4,}\b){3}", line)]
        column = pa.array((lines * (1 + 1_000_000 // len(lines)))[:1_000_000])
        database = duckdb.connect(config={"threads": 1})
        database.from_arrow(pa.table({"line": column})).create("lines")
        ways = {
            "ours": partial(by_leapfind, column),
            "pyarrow": partial(by_pyarrow, column),
            "polars": partial(by_polars, pl.Series(column)),
            "duckdb": partial(by_duckdb, database),
        }
        for shape in SHAPES:
            patterns = [pattern_like(line, shape) for line in random.sample(models, 3)]
            for ignore_case, cells in ratios.items():
                total: Counter[str] = Counter()
                for pattern in patterns:
                    field = {who: partial(way, pattern, ignore_case) for who, way in ways.items()}
                    total.update(race(field, rounds=3))
                each = ", ".join(f"{who} {1e3 * t / 3:.1f}" for who, t in total.items())
                print(f"{name}, {shape}, ignore_case={ignore_case}: milliseconds: {each}")
                ours = total.pop("ours")
                cells[f"{name}, {shape}"] = min(total.values()) / ours
    summarise("LIKE over the fastest peer", ratios[False])
    summarise("the same without case", ratios[True])
