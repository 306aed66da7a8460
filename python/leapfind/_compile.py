"""The searcher for any list of patterns."""

from __future__ import annotations

from collections.abc import Iterable
from typing import Any

from . import _core
from ._containers import frozen_pattern, patterns_in
from ._core import Profile
from ._patterns import Pattern, members_of
from ._searchers import Match, matched_part
from ._sets import BaseSet, MatchKind, SetSearcher, kept_of_sample, number_of_kind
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
        start = kept_of_sample(sample)

        def compiled(number: int, sample: Text) -> _core.Compiled:
            members = members_of(patterns, both_strands)
            planning = (sample, kernel, profile)
            return _core.compile(members, number, both_strands, every_end, False, planning)

        self._compiled = compiled(number_of_kind(kind), sample)
        BaseSet.__init__(
            self,
            self._compiled.search(),
            len(patterns) * (2 if both_strands else 1),
            lambda number: compiled(number, start).search(),
            *(patterns, kind, both_strands, every_end),
        )
        self._has_strands = both_strands
        self._is_inexact = any(one.mismatches or one.edits for one in patterns)

    def differences(self, text: Text, match: Match) -> int:
        """The mismatches or edits in a match that was found in `text`."""
        return self._compiled.differences(matched_part(text, match), match.pattern)

    def cigar(self, text: Text, match: Match) -> str:
        """Its alignment, as `EditSearcher.cigar` gives it."""
        return self._compiled.cigar(matched_part(text, match), match.pattern)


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
