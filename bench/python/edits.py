"""DNA with edits, against Sassy and edlib. Each gives its matches with their alignments."""

import random
from collections import Counter
from collections.abc import Callable
from functools import partial
from typing import Any

import edlib
import sassy
from racing import race, summarise

import leapfind

CELLS = {20: (1, 2, 3, 4), 32: (1, 3, 6), 50: (2, 5, 10), 100: (1, 5, 10, 15)}


def by_leapfind(pattern: bytes, text: bytes, k: int) -> int:
    searcher = leapfind.EditSearcher(pattern, k)
    matches = [leapfind.Match(*match) for match in zip(*searcher.find_matches(text), strict=True)]
    aligned = [(searcher.edits(text, match), searcher.cigar(text, match)) for match in matches]
    return min(aligned)[0]


def by_sassy(searcher: Any, pattern: bytes, text: bytes, k: int) -> object:
    return min(match.cost for match in searcher.search(pattern, text, k))


def by_edlib(pattern: bytes, text: bytes, k: int) -> object:
    return edlib.align(pattern, text, mode="HW", task="path", k=k)["editDistance"]


def race_edits(genome: bytes) -> None:
    text = genome.upper()[:2_000_000]
    theirs = sassy.Searcher("dna", rc=False)
    ratios: dict[str, dict[str, float]] = {"Sassy": {}, "edlib": {}}
    for m, edits in CELLS.items():
        for k in edits:
            total: Counter[str] = Counter()
            for start in random.sample(range(len(text) - m), 4):
                # A piece of the text that lacks one base.
                pattern = text[start : start + m // 2] + text[start + m // 2 + 1 : start + m + 1]
                field: dict[str, Callable[[], object]] = {
                    "ours": partial(by_leapfind, pattern, text, k),
                    "Sassy": partial(by_sassy, theirs, pattern, text, k),
                    "edlib": partial(by_edlib, pattern, text, k),
                }
                total.update(race(field))
            speeds = ", ".join(f"{who} {4e-9 * len(text) / t:.2f}" for who, t in total.items())
            print(f"m = {m}, k = {k}: GB/s: {speeds}")
            for peer, cells in ratios.items():
                cells[f"m = {m}, k = {k}"] = total[peer] / total["ours"]
    for peer, cells in ratios.items():
        summarise(f"edits over {peer}", cells)
