"""Files of any size, in the command's formats."""

from __future__ import annotations

import os
import warnings
from typing import Literal, TypeAlias

from . import _core
from ._columns import Table
from ._searchers import BaseSearcher, checked_searcher

Path: TypeAlias = str | bytes | os.PathLike[str] | os.PathLike[bytes]
Format: TypeAlias = Literal["plain", "fasta", "fastq"]

_FORMATS = ("plain", "fasta", "fastq")
# In the order of `leapfind::Warning::Cause`.
_CAUSES = (
    "compression",
    "format",
    "white_space",
    "line_ends",
    "encoding",
    "hex_pattern",
    "letter_case",
    "normal_form",
    "ambiguity_codes",
    "rna",
    "unnamed_sequence",
    "no_window",
    "truncation",
    "protein",
    "alignment",
    "malformed_record",
    "printed_pattern",
    "rival_patterns",
    "tied_records",
)


class InputError(OSError):
    """A file is truncated or malformed, or could not be read to its end.

    `position` is the offset of the fault in the unpacked input. `count` is the number of matches
    before it, and `matches` has those that `search_file` found.
    """

    path: str = ""
    position: int | None = None
    count: int = 0
    matches: Table | None = None

    def __reduce__(self) -> tuple[object, ...]:
        # A table cannot be pickled, and the error has to reach the caller from another process.
        return type(self), self.args, {**self.__dict__, "matches": None}


class FileWarning(UserWarning):
    """A file seems not to be what the search assumes. `cause` is a word, such as "encoding"."""

    cause: str = ""


def _encoded(path: Path) -> bytes:
    name = os.fsencode(path)
    if b"\0" in name:
        raise ValueError("the path has a null byte")
    return name


def _error_from(failure: _core._Failure, path: Path) -> OSError:
    message, number, position = failure
    if number != 0 and position is None:
        # This gives `FileNotFoundError` and its relatives, as `open` would.
        return OSError(number, os.strerror(number), os.fspath(path))
    error = InputError(message)
    error.path, error.position = os.fsdecode(path), position
    return error


def _search(
    searcher: BaseSearcher,
    path: Path,
    format: str,
    decompress: bool,
    encoding: str | None,
    threads: int,
    overlap: bool,
    ignore_space: bool,
    wide: bool,
    best: bool,
    only_count: bool = False,
    select: int = 0,
) -> tuple[Table, int, bytes]:
    if format not in _FORMATS:
        raise ValueError(f"the format is one of {', '.join(_FORMATS)} (got {format!r})")
    if not 0 <= threads < 2**32:
        raise ValueError(f"the number of threads must be from 0 to 1024 (got {threads})")
    table, count, selected, causes, failure = _core.search_file(
        checked_searcher(searcher)._for(overlap or best),
        _encoded(path),
        _FORMATS.index(format),
        bool(decompress),
        encoding or "",
        threads,
        bool(overlap),
        bool(ignore_space),
        bool(wide),
        bool(best),
        select,
        only_count,
    )
    if failure is not None:
        error = _error_from(failure, path)
        if isinstance(error, InputError):
            error.count, error.matches = count, None if only_count or select else Table(table)
        raise error
    for cause, message in causes:
        warning = FileWarning(f"{os.fsdecode(path)!r}: {message}")
        warning.cause = _CAUSES[cause]
        warnings.warn(warning, stacklevel=3)
    return Table(table), count, selected


def search_file(
    searcher: BaseSearcher,
    path: Path,
    format: Format = "plain",
    decompress: bool = False,
    encoding: str | None = None,
    threads: int = 0,
    *,
    overlap: bool = False,
    ignore_space: bool = False,
    wide: bool = False,
    best: bool = False,
) -> Table:
    """The matches, as an Arrow table of record, offset, length and pattern.

    Offsets count bytes, in the record's sequence if there is one. `encoding` is any name that iconv
    knows, or "raw". With None, a byte-order mark decides. `threads=0` takes all that are allowed.
    With `best`, a record has only the matches of its closest pattern, and none on a tie.
    Raises `OSError`, or its subclass `InputError`, and warns with `FileWarning`.
    """
    options = (format, decompress, encoding, threads, overlap, ignore_space, wide, best)
    return _search(searcher, path, *options)[0]


def count_file(
    searcher: BaseSearcher,
    path: Path,
    format: Format = "plain",
    decompress: bool = False,
    encoding: str | None = None,
    threads: int = 0,
    *,
    overlap: bool = False,
    ignore_space: bool = False,
    wide: bool = False,
    best: bool = False,
) -> int:
    """The number of rows that `search_file` would give."""
    options = (format, decompress, encoding, threads, overlap, ignore_space, wide, best)
    return _search(searcher, path, *options, only_count=True)[1]


def select_file(
    searcher: BaseSearcher,
    path: Path,
    format: Format = "plain",
    decompress: bool = False,
    encoding: str | None = None,
    threads: int = 0,
    *,
    invert: bool = False,
    best: bool = False,
) -> bytes:
    """The lines or records that have a match, or with `invert` none, as they stand in the file."""
    options = (format, decompress, encoding, threads, False, False, False, best)
    return _search(searcher, path, *options, select=2 if invert else 1)[2]


def _read_list(path: Path, sequences: bool) -> list[tuple[bytes, str]]:
    patterns, failure = _core.read_patterns(_encoded(path), sequences)
    if failure is not None:
        raise _error_from(failure, path)
    return patterns


def read_patterns(path: Path) -> list[bytes]:
    """The patterns in a file that has one a line or is FASTA, as the command's `--patterns`."""
    return [pattern for pattern, _name in _read_list(path, sequences=False)]


def read_sequences(path: Path) -> tuple[list[bytes], list[str]]:
    """The sequences in a list, in FASTA or in a spreadsheet's export, and their names or ""."""
    listed = _read_list(path, sequences=True)
    return [sequence for sequence, _name in listed], [name for _sequence, name in listed]
