"""Pattern search in bytes, text and Arrow columns, tuned for the CPU it runs on.

A text is any contiguous buffer, or a `str`, whose offsets count characters. Mixing the two raises
`TypeError`, and a bad pattern `ValueError`.
"""

from . import _core
from ._columns import Column, Table
from ._compile import compile
from ._core import Profile, ProfileError, count, find, find_all, rfind
from ._edits import EditSearcher
from ._files import (
    FileWarning,
    InputError,
    count_file,
    read_patterns,
    read_sequences,
    replace_file,
    search_file,
    select_file,
)
from ._gapped import GappedMotif, GappedSearcher
from ._like import like
from ._motifs import Motif, MotifSearcher, plain_sequence
from ._numeric import Alphabet, Condition, NumericSearcher
from ._patterns import Pattern
from ._searchers import Explanation, Match, Matches, Searcher, UnicodeSearcher
from ._sets import MatchKind, SetSearcher, UnicodeSetSearcher
from ._streams import Stream
from ._tuning import tune

__version__: str = _core.version
unicode_version: str = _core.unicode_version

__all__ = [
    "Alphabet",
    "Column",
    "Condition",
    "EditSearcher",
    "Explanation",
    "FileWarning",
    "GappedMotif",
    "GappedSearcher",
    "InputError",
    "Match",
    "MatchKind",
    "Matches",
    "Motif",
    "MotifSearcher",
    "NumericSearcher",
    "Pattern",
    "Profile",
    "ProfileError",
    "Searcher",
    "SetSearcher",
    "Stream",
    "Table",
    "UnicodeSearcher",
    "UnicodeSetSearcher",
    "compile",
    "count",
    "count_file",
    "find",
    "find_all",
    "like",
    "plain_sequence",
    "read_patterns",
    "read_sequences",
    "replace_file",
    "rfind",
    "search_file",
    "select_file",
    "tune",
    "unicode_version",
]
