"""The Python package against its peers, on one thread: main.py FOLDER_OF_TEXTS [SUITE...]"""

import os
import random
import sys
import time
from collections import Counter
from collections.abc import Callable, Iterable, Mapping
from functools import partial
from pathlib import Path
from statistics import median
from timeit import Timer
from typing import Any

os.environ.update(POLARS_MAX_THREADS="1", LEAPFIND_PROFILE="none")

import duckdb
import polars as pl
import pyarrow as pa
import pyarrow.compute as pc
import stringzilla
from edits import race_edits
from like import race_like
from racing import race, summarise
from rows import race_chinese, race_rows
from sql_hosts import race_hosts

import leapfind


def words_by_share(lines: list[str]) -> dict[str, list[str]]:
    """Patterns by the share of the lines that have them, as words or as letters."""
    some = random.sample(lines, 20_000)
    counts = Counter(word for line in some for word in {*line.split(), *line} if word.isalpha())

    def nearest(share: float, words: Iterable[str]) -> list[str]:
        return sorted(words, key=lambda word: (abs(counts[word] / len(some) - share), word))

    longer = [word for word in counts if len(word) > 1]
    return {
        "rare": nearest(0.0002, longer)[:3],
        "common": nearest(0.05, longer)[:3],
        "very common": [*nearest(1, longer)[:2], *nearest(1, counts)[:1]],
        "100": random.sample([word for word in longer if len(word) > 4], 100),
    }


def matching_rows(searcher: leapfind.Searcher | leapfind.SetSearcher, column: Any) -> object:
    return pa.array(searcher.contains_each(column)).true_count


def race_columns(name: str, text: str) -> dict[str, float]:
    lines = [line for line in text.splitlines() if len(line) > 1]
    lines *= 1 + 1_000_000 // len(lines)
    column = pa.array(lines)
    series = pl.Series(column)
    database = duckdb.connect(config={"threads": 1})
    database.from_arrow(pa.table({"line": column})).create("lines")
    query = "select count(*) from lines where contains(line, ?)"
    ratios = {}
    for share, words in words_by_share(lines).items():
        if share == "100":
            searchers: list[Any] = [leapfind.SetSearcher(words)]
            fields = [{"polars": partial(lambda any_: series.str.contains_any(any_).sum(), words)}]
        else:
            searchers = [leapfind.Searcher(word) for word in words]
            fields = [
                {
                    "pyarrow": partial(lambda w: pc.match_substring(column, w).true_count, word),
                    "polars": partial(lambda w: series.str.contains(w, literal=True).sum(), word),
                    "duckdb": partial(lambda w: database.execute(query, [w]).fetchone()[0], word),
                }
                for word in words
            ]
        total: Counter[str] = Counter()
        for searcher, peers in zip(searchers, fields, strict=True):
            ours = {
                "offsets": partial(matching_rows, searcher, column),
                "views": partial(matching_rows, searcher, series),
            }
            total.update(race(ours | peers))
        fastest = min(total[peer] for peer in fields[0])
        each = ", ".join(
            f"{who} {1e9 * t / len(fields) / len(lines):.1f}" for who, t in total.items()
        )
        print(f"{name}, {share}: nanoseconds a row: {each}")
        for layout in ("offsets", "views"):
            ratios[f"{layout}, {name}, {share}"] = fastest / total[layout]
    return ratios


def race_grid(texts: Mapping[str, bytes]) -> None:
    ratios: dict[str, dict[str, float]] = {}
    for name, whole in texts.items():
        text = (whole * (1 + 4_000_000 // len(whole)))[:4_000_000]
        for m in (2, 4, 8, 16, 32, 64, 256, 1024):
            for operation in ("count", "find"):
                total: Counter[str] = Counter()
                for start in random.sample(range(len(text) - m), 4):
                    pattern = text[start : start + m]
                    modules = {"ours": leapfind, "stringzilla": stringzilla, "bytes": bytes}
                    field = {
                        who: partial(getattr(module, operation), text, pattern)
                        for who, module in modules.items()
                    }
                    soon = operation == "find" and text.find(pattern) < 100_000
                    total.update(race(field, 20 if soon else 1))
                for peer in ("stringzilla", "bytes"):
                    cells = ratios.setdefault(f"{operation} over {peer}", {})
                    cells[f"{name}, {m}"] = total[peer] / total["ours"]
    for title, cells in ratios.items():
        summarise(title, cells)


def race_short_find(text: bytes) -> None:
    names = {"text": text, "pattern": text[20:26], "searcher": leapfind.Searcher(text[20:26])}
    timers = [Timer(call, globals=names) for call in ("searcher.find(text)", "text.find(pattern)")]
    ratio = median(timers[0].timeit(100_000) / timers[1].timeit(100_000) for _ in range(15))
    print(f"a prepared find on 32 bytes takes {ratio:.2f} of the time of bytes.find")


def race_new_strings(folder: Path) -> None:
    for name in ("russian", "chinese"):
        race_first_find(name, (folder / name).read_text(errors="ignore"))


def race_first_find(name: str, text: str) -> None:
    """The first `find` in a string, for a pattern that nearly occurs."""
    ratios = {}
    for size in (1_000, 4_000, 64_000, 1_000_000):
        length = min(size // 2, len(text) // 2)
        taken: Counter[str] = Counter()
        for _ in range(max(20, 2_000_000 // size)):
            start, m = random.randrange(len(text) - length), random.choice((2, 4, 8, 16))
            at = random.randrange(len(text) - m)
            pattern = text[at : at + m - 1] + random.choice(text)
            for who, find in random.sample([("ours", leapfind.find), ("str", str.find)], 2):
                strings = [text[start : start + length] for _ in range(4)]
                before = time.perf_counter_ns()
                for string in strings:
                    find(string, pattern)
                taken[who] += time.perf_counter_ns() - before
        ratios[f"{size} bytes"] = taken["str"] / taken["ours"]
    summarise(f"the first find in a new str of {name}, over str.find", ratios)


def race_contains(texts: Mapping[str, bytes]) -> None:
    ratios = {}
    for name, text in texts.items():
        if name in ("prose", "russian", "english", "source"):
            ratios.update(race_columns(name, text.decode(errors="ignore")))
    for layout in ("offsets", "views"):
        own = {cell: ratio for cell, ratio in ratios.items() if cell.startswith(layout)}
        for title, many in (("contains_each", False), ("the same with 100 patterns", True)):
            summarise(title, {cell: own[cell] for cell in own if cell.endswith("100") == many})


def main(folder: Path, chosen: list[str]) -> None:
    texts = {path.name: path.read_bytes() for path in sorted(folder.iterdir()) if path.is_file()}

    def language(name: str) -> str:
        return (folder / "languages" / name).read_text(errors="ignore")

    suites: dict[str, Callable[[], None]] = {
        "rows": lambda: race_rows(language("english"), language("german")),
        "chinese": lambda: race_chinese(language("chinese")),
        "hosts": lambda: race_hosts(language("english")),
        "columns": partial(race_contains, texts),
        "grid": partial(race_grid, texts),
        "str": partial(race_new_strings, folder / "languages"),
        "short": partial(race_short_find, b"a short line that has one needle"),
        "like": partial(race_like, texts),
        "edits": partial(race_edits, texts["genome"]),
    }
    for name in chosen or suites:
        random.seed(1)
        suites[name]()


if __name__ == "__main__":
    main(Path(sys.argv[1]), sys.argv[2:])
