"""The autotuner."""

from collections.abc import Iterable
from os import PathLike
from typing import Literal

from . import _core
from ._core import Profile
from ._searchers import BaseSearcher
from ._types import Text


def tune(
    samples: Iterable[Text | PathLike[str]] = (),
    *,
    searcher: BaseSearcher | None = None,
    budget: float | None = None,
    kernels: Iterable[str] = (),
    call_sizes: Iterable[int] | Literal["lines"] = (),
    output: str | PathLike[str] | None = None,
) -> Profile:
    """Tunes `searcher` in 3 seconds, or measures this machine in 10, and adds to its profile.

    A sample is a buffer, or the path of a file, like the texts to be searched. `kernels` are those
    that may compete, and `call_sizes` the bytes that one call searches. Later processes use the
    profile by default, unless `output` names another file for it. In this one, give the result as
    `profile` to a new searcher.
    """
    if any(isinstance(one, str | bytes | PathLike) for one in (samples, kernels)):
        raise TypeError("samples and kernels are lists")
    sizes: list[int | None] = [None] if call_sizes == "lines" else [*call_sizes]
    if any(size is not None and not 0 <= size < 2**63 for size in sizes):
        raise ValueError("the size of a call must be from 1 byte to 16 MiB")
    given = list(samples)
    files = [one for one in given if isinstance(one, str | PathLike)]
    texts = [one for one in given if not isinstance(one, str | PathLike)]
    return _core.tune(files, texts, searcher, budget, list(kernels), sizes, output)
