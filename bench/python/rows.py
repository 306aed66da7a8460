"""Tagging and scrubbing a million rows, against Polars. Building the searcher is timed too."""

import random
from collections import Counter
from collections.abc import Callable
from functools import partial
from pathlib import Path
from typing import Any

import daachorse
import polars as pl
from racing import race, summarise

import leapfind

SIZES = (100, 1000, 10_000, 100_000)


def common_words(text: str) -> list[str]:
    """Those of three letters or more in the dictionary, the most frequent in the text first."""
    counts = Counter(text.split())
    words = [word for word in Path("/usr/share/dict/words").read_text().split() if len(word) > 2]
    return sorted(words, key=lambda word: -counts[word])


def names(text: str, count: int) -> list[str]:
    """Two words in a row. Up to a hundredth are from the text, so that few rows have one."""
    words = [word for word in text.split() if word.isalpha() and len(word) > 3]
    places = random.sample(range(len(words) - 1), count)
    pairs = [(words[at], words[at + 1] if at % 100 == 0 else random.choice(words)) for at in places]
    return sorted({f"{first} {second}" for first, second in pairs})


def field_for(series: Any, words: list[str]) -> dict[str, dict[str, Callable[[], object]]]:
    """Each contender gives a number by which the two can be checked."""
    texts = [f"<{index}>" for index in range(len(words))]
    first = partial(leapfind.SetSearcher, words, "leftmost_first")
    every = partial(leapfind.SetSearcher, words, "overlapping")
    strings = series.str
    return {
        "contains_each": {
            "ours": lambda: pl.Series(first().contains_each(series)).sum(),
            "polars": lambda: strings.contains_any(words).sum(),
        },
        "replace_each": {
            "ours": lambda: pl.Series(first().replace_each(series, texts))[-9:].to_list(),
            "polars": lambda: strings.replace_many(words, texts, leftmost=True)[-9:].to_list(),
        },
        "matches_each": {
            "ours": lambda: pl.Series(first().matches_each(series)).list.len().sum(),
            "polars": lambda: strings.find_many(words, leftmost=True).list.len().sum(),
        },
        "which_each": {
            "ours": lambda: (pl.Series(every().which_each(series)).list.len() > 0).sum(),
            "polars": lambda: (strings.extract_many(words, overlapping=True).list.len() > 0).sum(),
        },
    }


def folded_field(series: Any, words: list[str]) -> dict[str, Callable[[], object]]:
    def folded(column: Any) -> Any:
        return column.str.normalize("NFD").str.replace_all("[\u0300-\u036f]", "").str.to_lowercase()

    searcher = partial(leapfind.compile, words, ignore_case="simple", ignore_accents=True)
    return {
        "ours": lambda: pl.Series(searcher().contains_each(series)).sum(),
        "polars": lambda: folded(series).str.contains_any(folded(pl.Series(words)).to_list()).sum(),
    }


def million_rows(text: str) -> Any:
    lines = [line for line in text.splitlines() if len(line) > 1]
    return pl.Series((lines * (1 + 1_000_000 // len(lines)))[:1_000_000])


def race_rows(english: str, accented: str) -> None:
    series = million_rows(english)
    common = common_words(english)
    ratios: dict[str, dict[str, float]] = {}
    for size in SIZES:
        for kind, words in (("common words", common[:size]), ("names", names(english, size))):
            for method, field in field_for(series, words).items():
                taken = race(field, rounds=1)
                ratios.setdefault(f"{method}, {kind}", {})[str(size)] = (
                    taken["polars"] / taken["ours"]
                )
    series = million_rows(accented)
    for size in SIZES[:3]:
        taken = race(folded_field(series, names(accented, size)), rounds=1)
        ratios.setdefault("without case or accents", {})[str(size)] = (
            taken["polars"] / taken["ours"]
        )
    for title, cells in ratios.items():
        summarise(f"{title}, over Polars", cells)


def race_chinese(text: str) -> None:
    """The leftmost longest matches of jieba's 349,000 words."""
    lines = Path("/usr/lib/python3/dist-packages/jieba/dict.txt").read_text().splitlines()
    words = sorted({line.split()[0] for line in lines})
    ours = leapfind.SetSearcher(words)
    theirs = daachorse.CharwiseDoubleArrayAhoCorasick(words, daachorse.MATCH_KIND_LEFTMOST_LONGEST)
    taken = race(
        {
            "ours": lambda: len(ours.find_matches(text).offsets),
            "daachorse": lambda: len(theirs.find(text)),
        }
    )
    print(f"Chinese words, over daachorse: {taken['daachorse'] / taken['ours']:.2f}")
