"""What all searchers share, and those for one pattern."""

from __future__ import annotations

import reprlib
from array import array
from typing import Any, NamedTuple, overload

from . import _core
from ._containers import bytes_view, frozen, frozen_replacements
from ._core import Profile
from ._expressions import Result, answer
from ._fields import FOLDINGS, Fields, folding_for
from ._types import Buffer, Expression, Replacements, Rows, Text

# In the order of `leapfind::RowResult`.
_CONTAINS, _FIRST, _COUNT, _WHICH, _MATCHES = range(5)
_RESULTS: tuple[Result, ...] = ("bool", "int64", "int64", "patterns", "matches")


class Match(NamedTuple):
    """Where a match is, and the index of its pattern."""

    offset: int
    length: int
    pattern: int


class Matches(NamedTuple):
    """The same for many matches, in arrays of int64."""

    offsets: array[int]
    lengths: array[int]
    patterns: array[int]


class Explanation(NamedTuple):
    """Which plan a search uses, and why. `plan` is valid as `kernel`."""

    plan: str
    reason: str
    details: list[str]

    def __str__(self) -> str:
        return "\n".join([f"plan: {self.plan}", f"why: {self.reason}", *self.details])


def matched_part(text: Text, match: Match) -> Text:
    whole = text if isinstance(text, str) else bytes_view(text).cast("B")
    part = whole[match.offset : match.offset + match.length]
    if match.offset < 0 or len(part) != match.length:
        raise ValueError("the match does not lie within the text")
    return part


def trimmed(*flags: bool) -> tuple[bool, ...]:
    """The last arguments of a searcher, without those at the end that are off."""
    return trimmed(*flags[:-1]) if flags and not flags[-1] else flags


class BaseSearcher(_core.Search):
    """Immutable, and safe to share between threads.

    `sample` is text like the one to be searched, `kernel` a plan to force, and `profile` one to
    plan with. None of them changes a result. A pickle leaves them out, so that the machine that
    loads it plans for itself.
    """

    # Whether the patterns have two strands, and whether a match may differ from its pattern.
    _has_strands = False
    _is_inexact = False

    def __init__(self, search: _core.Search, *arguments: object) -> None:
        super().__init__(search)
        self._arguments = arguments
        self._spare_ids: list[_core.PatternIds] = []

    def _for(self, overlap: bool) -> BaseSearcher:
        """The searcher that gives what `overlap` asks for."""
        return self

    def __reduce__(self) -> tuple[Any, ...]:
        return type(self), self._arguments

    def __repr__(self) -> str:
        return f"{type(self).__name__}({reprlib.repr(self._arguments)[1:-1]})"

    def find_match(self, text: Text, start: int = 0) -> Match | None:
        """As `find`, with the match's length and pattern."""
        match = Match(*self._find_match(text, start))
        return None if match.offset < 0 else match

    def find_matches(self, text: Text, overlap: bool = False) -> Matches:
        """As `find_all`, with each match's length and pattern."""
        searcher = self if overlap is False else self._for(overlap)
        # The named tuple's own constructor would take longer than the search of a line.
        return tuple.__new__(Matches, searcher._find_matches(text, overlap))

    def which(self, text: Text) -> list[int]:
        """The indices of the patterns that occur, each as if it were alone, in ascending order."""
        # Each thread takes the room for its result out of the list, and puts it back afterwards.
        try:
            ids = self._spare_ids.pop()
        except IndexError:
            ids = _core.PatternIds(self)
        found = ids.which(self, text)
        self._spare_ids.append(ids)
        return found

    @overload
    def replace(self, text: str, replacements: Replacements) -> str: ...
    @overload
    def replace(self, text: Buffer, replacements: Replacements) -> bytes: ...
    def replace(self, text: Text, replacements: Replacements) -> str | bytes:
        """The text with its matches replaced: by one plain text, or by one for each pattern.

        Of matches that overlap, the leftmost counts, and then the longest, unless the set is
        `leftmost_first`. A replacement is not searched again.
        """
        texts = frozen_replacements(replacements)
        if not isinstance(text, str):
            return self._replace(text, texts)
        if any(isinstance(one, bytes) for one in (texts if isinstance(texts, tuple) else [texts])):
            raise TypeError("the replacements in a str have to be str")
        try:
            return self._replace(text, texts).decode("utf-8", "surrogatepass")
        except UnicodeDecodeError:
            raise ValueError("a match has only a part of a character; give bytes") from None

    def _ask(self, column: Any, wanted: int, threads: int, overlap: bool = False) -> Any:
        search = self._for(overlap)._search_column
        return answer(
            column, threads, _RESULTS[wanted], lambda rows, n: search(rows, wanted, overlap, n)
        )

    def contains_each(self, column: Rows | Expression, *, threads: int = 1) -> Any:
        """For each row of a list, a series or an Arrow column, whether it has a match.

        Like the other methods for rows, it gives a `Column`, or for one of Polars' expressions an
        expression. `threads=0` takes all that are allowed.
        """
        return self._ask(column, _CONTAINS, threads)

    def find_each(self, column: Rows | Expression, *, threads: int = 1) -> Any:
        """For each row, what `find` gives."""
        return self._ask(column, _FIRST, threads)

    def count_per_row(
        self, column: Rows | Expression, overlap: bool = False, *, threads: int = 1
    ) -> Any:
        """For each row, what `count` gives."""
        return self._ask(column, _COUNT, threads, overlap)

    def which_each(self, column: Rows | Expression, *, threads: int = 1) -> Any:
        """For each row, what `which` gives."""
        return self._ask(column, _WHICH, threads)

    def matches_each(
        self, column: Rows | Expression, overlap: bool = False, *, threads: int = 1
    ) -> Any:
        """For each row, a list of the offset, length and pattern of what `find_matches` gives."""
        return self._ask(column, _MATCHES, threads, overlap)

    def replace_each(
        self, column: Rows | Expression, replacements: Replacements, *, threads: int = 1
    ) -> Any:
        """For each row, what `replace` gives, in a column of the same type.

        An expression gives a binary column if a replacement is bytes, and otherwise strings.
        """
        texts = frozen_replacements(replacements)
        is_binary = bytes in map(type, texts if isinstance(texts, tuple) else [texts])
        return answer(
            column,
            threads,
            "binary" if is_binary else "string",
            lambda rows, n: self._replace_in_column(rows, texts, n),
        )

    def explain(self, text: Text = b"") -> Explanation:
        """The plan for this text, the estimates, and the winner of a race on its first 16 MiB."""
        return Explanation(*self._explain(text))


def checked_searcher(searcher: object) -> BaseSearcher:
    if not isinstance(searcher, BaseSearcher):
        raise TypeError(
            f"give a searcher, such as Searcher(pattern), not {type(searcher).__name__}"
        )
    return searcher


class Searcher(BaseSearcher):
    """One pattern, prepared for any number of searches.

    `ignore_case` is full case folding for a `str` that has letters beyond ASCII, and otherwise
    folds ASCII letters. With `whole_words`, a match has no letter, digit, combining mark or
    underscore on either side.
    """

    def __init__(
        self,
        pattern: Text,
        ignore_case: bool = False,
        whole_words: bool = False,
        *,
        sample: Text = b"",
        kernel: str = "",
        profile: Profile | None = None,
    ) -> None:
        pattern = frozen(pattern)
        planning = (sample, kernel, profile)
        folding = folding_for(ignore_case, [pattern])
        if FOLDINGS[folding] == "full":
            fields = Fields(ignore_case=folding, whole_words=whole_words)
            search = _core.compile([pattern], fields, planning).search()
        else:
            search = _core.exact_search(pattern, ignore_case, whole_words, planning)
        super().__init__(search, pattern, ignore_case, *trimmed(whole_words))


class UnicodeSearcher(BaseSearcher):
    """Every spelling of a pattern, which is a `str` or UTF-8.

    `ignore_case` compares after full case folding, and `canonical` after canonical decomposition.
    `ignore_accents` also leaves U+0300 to U+036F out.
    """

    def __init__(
        self,
        pattern: Text,
        ignore_case: bool = False,
        canonical: bool = True,
        whole_words: bool = False,
        ignore_accents: bool = False,
        *,
        sample: Text = b"",
        kernel: str = "",
        profile: Profile | None = None,
    ) -> None:
        pattern = frozen(pattern)
        fields = Fields(
            0, folding_for(ignore_case, [], True), canonical, ignore_accents, whole_words
        )
        search = _core.compile([pattern], fields, (sample, kernel, profile)).search()
        super().__init__(
            search, pattern, ignore_case, canonical, *trimmed(whole_words, ignore_accents)
        )
