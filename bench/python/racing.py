"""Timing and reporting, for the Python benchmarks."""

import random
import sys
import time
from collections.abc import Callable, Mapping
from statistics import geometric_mean, median


def race(
    contenders: Mapping[str, Callable[[], object]], repeats: int = 1, rounds: int = 7
) -> dict[str, float]:
    """The median seconds of each. They take turns, and have to agree."""
    answers = {name: repr(run()) for name, run in contenders.items()}
    if len(set(answers.values())) != 1:
        sys.exit(f"these disagree: {answers}")
    times: dict[str, list[float]] = {name: [] for name in contenders}
    for _ in range(rounds):
        for name in random.sample(list(contenders), len(contenders)):
            start = time.perf_counter()
            for _ in range(repeats):
                contenders[name]()
            times[name].append((time.perf_counter() - start) / repeats)
    return {name: median(taken) for name, taken in times.items()}


def summarise(title: str, ratios: Mapping[str, float]) -> None:
    lowest = min(ratios, key=ratios.__getitem__)
    mean = geometric_mean(ratios.values())
    print(f"{title}: mean {mean:.2f}, lowest {ratios[lowest]:.2f} ({lowest})")
