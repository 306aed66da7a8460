"""The searcher for any list of patterns."""

from __future__ import annotations

from collections.abc import Iterable
from typing import Any

from ._containers import frozen_pattern, patterns_in
from ._core import Profile
from ._fields import Fields
from ._patterns import Pattern, members_of
from ._sets import BaseSet, MatchKind, SetSearcher
from ._types import ArrowArray, ArrowStream, Text


class CompiledSet(SetSearcher):
    """What `compile` gives."""

    def __init__(
        self,
        patterns: tuple[Pattern, ...],
        kind: MatchKind,
        both_strands: bool,
        every_end: bool,
        *,
        sample: Text = b"",
        kernel: str = "",
        profile: Profile | None = None,
    ) -> None:
        members = members_of(patterns, both_strands)
        planning = (sample, kernel, profile)
        options = (kind, both_strands, every_end)
        BaseSet.__init__(self, members, Fields(), planning, (patterns, *options), *options)
        self._is_inexact = any(one.mismatches or one.edits for one in patterns)


def compile(
    patterns: Iterable[Text | Pattern] | ArrowArray | ArrowStream,
    kind: MatchKind | str = MatchKind.overlapping,
    *,
    both_strands: bool = False,
    every_end: bool = False,
    sample: Text = b"",
    kernel: str = "",
    profile: Profile | None = None,
    **defaults: Any,
) -> CompiledSet:
    """One searcher for patterns that each have their own options.

    `defaults` are fields of `Pattern`, for the patterns that do not set them. A pattern that cannot
    be parsed, or whose options do not combine, raises `ValueError` with its index.
    """
    common = Pattern(b"", **defaults)
    kept = tuple(
        (one if isinstance(one, Pattern) else Pattern(frozen_pattern(index, one)))._with_defaults(
            common
        )
        for index, one in enumerate(patterns_in(patterns))
    )
    flags = (bool(both_strands), bool(every_end))
    return CompiledSet(kept, MatchKind(kind), *flags, sample=sample, kernel=kernel, profile=profile)
