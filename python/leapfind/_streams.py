"""A text that arrives in chunks."""

from . import _core
from ._searchers import BaseSearcher, Matches, checked_searcher
from ._types import Text


class Stream:
    """Finds what the searcher would in all the chunks joined. For one thread at a time.

    Offsets count from the stream's start: bytes, or characters if the chunks are `str`.
    """

    def __init__(self, searcher: BaseSearcher, overlap: bool = False) -> None:
        self._stream = _core.Stream(checked_searcher(searcher)._for(overlap), overlap)

    def feed(self, chunk: Text) -> Matches:
        """The matches that this chunk settles. One that depends on later text waits for that."""
        return Matches(*self._stream.feed(chunk))

    def finish(self) -> Matches:
        """Ends the text, and gives the matches that were still waiting."""
        return Matches(*self._stream.finish())
