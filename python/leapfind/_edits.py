"""Search by edit distance."""

from __future__ import annotations

import sys
from typing import Any, cast

from . import _core
from ._core import Profile
from ._motifs import Motif, fixed_motif
from ._patterns import Pattern, members_of
from ._searchers import BaseSearcher, Match, matched_part, refuse_unicode_folding
from ._types import Text


class EditSearcher(BaseSearcher):
    """The stretches within `edits` substitutions, insertions and deletions of a pattern.

    It gives about one match for each occurrence, or with `every_end` one for each end. A list of
    patterns is searched one by one. With `both_strands`, pattern i has the indices 2i and 2i + 1.
    Edits count characters for a `str`, and otherwise bytes, as they also do with both strands.
    """

    def __init__(
        self,
        pattern: Motif | Text | list[Any] | tuple[Motif | Text, ...],
        edits: int = 0,
        ignore_case: bool = False,
        every_end: bool = False,
        both_strands: bool = False,
        *,
        sample: Text = b"",
        kernel: str = "",
        profile: Profile | None = None,
    ) -> None:
        if edits < 0:
            raise ValueError(f"edits cannot be negative (got {edits})")
        given = pattern if isinstance(pattern, list | tuple) else [pattern]
        kept = [one if isinstance(one, str) else fixed_motif(one) for one in given]
        flags = (ignore_case, every_end, both_strands)
        planning = (sample, kernel, profile)
        self._edits: _core.Compiled | _core.Edits
        if edits > 0 and not both_strands and any(isinstance(one, str) for one in kept):
            common = Pattern(b"", ignore_case=bool(ignore_case), edits=edits)
            patterns = tuple(_as_pattern(one)._with_defaults(common) for one in kept)
            members = members_of(patterns, both_strands=False)
            self._edits = _core.compile(members, None, False, bool(every_end), True, planning)
        else:
            motifs = [fixed_motif(one) for one in kept]
            if ignore_case:
                refuse_unicode_folding(motif._letters() for motif in motifs)
            parsed = [motif._parsed() for motif in motifs]
            self._edits = _core.Edits(parsed, min(edits, sys.maxsize), *flags, planning)
        super().__init__(self._edits.search(), kept, edits, *flags)
        self._has_strands = bool(both_strands)
        self._is_inexact = True

    def edits(self, text: Text, match: Match) -> int:
        """The edits in a match that was found in `text`, or -1 for what cannot be one."""
        return self._edits.differences(matched_part(text, match), match.pattern)

    def cigar(self, text: Text, match: Match) -> str:
        """Its alignment, with `=`, `X`, `I` and `D` as in SAM, where the text is the reference."""
        return self._edits.cigar(matched_part(text, match), match.pattern)


def _as_pattern(given: str | Motif) -> Pattern:
    if isinstance(given, str):
        return Pattern(given)
    if given._reverse:
        raise ValueError("a reverse complement does not go with a str; make that a Motif too")
    return Pattern(given._text, syntax=cast(Any, given._syntax), characters=False)
