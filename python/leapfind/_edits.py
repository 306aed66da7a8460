"""Search by edit distance."""

from __future__ import annotations

import sys
from typing import Any

from . import _core
from ._containers import bytes_view
from ._core import Profile
from ._motifs import Motif, fixed_motif
from ._searchers import BaseSearcher, Match, refuse_unicode_folding
from ._types import Text


class EditSearcher(BaseSearcher):
    """The stretches within `edits` substitutions, insertions and deletions of a pattern.

    It gives about one match for each occurrence, or with `every_end` one for each end. A list of
    patterns is searched one by one. With `both_strands`, pattern i has the indices 2i and 2i + 1.
    Edits count bytes, and a `str` is seen as UTF-8.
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
        motifs = [fixed_motif(one) for one in given]
        if ignore_case:
            refuse_unicode_folding(motif._letters() for motif in motifs)
        flags = (ignore_case, every_end, both_strands)
        parsed = [motif._parsed() for motif in motifs]
        self._edits = _core.Edits(
            parsed, min(edits, sys.maxsize), *flags, (sample, kernel, profile)
        )
        super().__init__(self._edits.search(), motifs, edits, *flags)
        self._has_strands = bool(both_strands)
        self._is_inexact = True

    def edits(self, text: Text, match: Match) -> int:
        """The edits in a match that was found in `text`, or -1 for what cannot be one."""
        return self._edits.edits(_matched(text, match), match.pattern)

    def cigar(self, text: Text, match: Match) -> str:
        """Its alignment, with `=`, `X`, `I` and `D` as in SAM, where the text is the reference."""
        return self._edits.cigar(_matched(text, match), match.pattern)


def _matched(text: Text, match: Match) -> Text:
    whole = text if isinstance(text, str) else bytes_view(text).cast("B")
    part = whole[match.offset : match.offset + match.length]
    if match.offset < 0 or len(part) != match.length:
        raise ValueError("the match does not lie within the text")
    return part
