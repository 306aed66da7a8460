"""The autotuner."""

from collections.abc import Iterable
from os import PathLike

from . import _core
from ._containers import patterns_in
from ._core import Profile
from ._types import Text


def tune(
    samples: Iterable[Text | PathLike[str]] = (),
    *,
    budget: float = 10,
    kernels: Iterable[str] = (),
    patterns: Iterable[Text] = (),
    call_sizes: Iterable[int] = (),
    output: str | PathLike[str] | None = None,
) -> Profile:
    """Measures this machine for `budget` seconds, adds to its profile, and returns that.

    A sample is a buffer, or the path of a file, like the texts to be searched. `kernels` are those
    that may compete, `patterns` those to time, and `call_sizes` the bytes that one call searches.
    Later processes use the profile by default, unless `output` names another file for it.
    """
    if any(isinstance(one, str | bytes | PathLike) for one in (samples, kernels, patterns)):
        raise TypeError("samples, kernels and patterns are lists")
    sizes = list(call_sizes)
    if any(size < 0 for size in sizes):
        raise ValueError("the size of a call must be from 64 bytes to 16 MiB")
    given = list(samples)
    files = [one for one in given if isinstance(one, str | PathLike)]
    texts = [one for one in given if not isinstance(one, str | PathLike)]
    return _core.tune(
        files, texts, budget, list(kernels), list(patterns_in(patterns)), sizes, output
    )
