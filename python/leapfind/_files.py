"""Files of any size, in the command's formats."""

from __future__ import annotations

import os
import warnings
from typing import Any, Literal, NamedTuple, TypeAlias

from . import _core
from ._columns import Table
from ._containers import Frozen, frozen_replacements
from ._searchers import BaseSearcher, checked_searcher
from ._types import Replacements

Path: TypeAlias = str | bytes | os.PathLike[str] | os.PathLike[bytes]
Format: TypeAlias = Literal["fasta", "fastq", "fasta_or_fastq"] | None

# In the order of `leapfind::FileFormat`, and of `leapfind::Warning::Cause`.
_FORMATS = (None, "fasta", "fastq", "fasta_or_fastq")
_CAUSES = (
    "compression",
    "format",
    "white_space",
    "encoding",
    "unnamed_sequence",
    "no_window",
    "truncation",
    "protein",
    "alignment",
    "malformed_record",
    "printed_pattern",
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
    message, number, windows_code, position = failure
    if (number or windows_code) and position is None:
        # This gives `FileNotFoundError` and its relatives, as `open` would. Python works the number
        # out from a code of Windows.
        reason = os.strerror(number) if number else message
        return OSError(number, reason, os.fspath(path), windows_code or None)
    error = InputError(message)
    error.path, error.position = os.fsdecode(path), position
    return error


class _Options(NamedTuple):
    """As `leapfind::FileOptions`. The module reads these by their names."""

    format: int
    decompress: bool
    encoding: str
    threads: int
    best: bool
    case_sensitive: bool
    overlap: bool = False
    ignore_space: bool = False
    wide: bool = False
    each_alone: bool = False
    which: bool = False
    only_count: bool = False
    select: int = 0
    every_pattern: bool = False
    line_numbers: bool = False
    replace: Frozen | None = None


def _options(
    format: Format, decompress: bool, encoding: str | None, threads: int, *flags: Any
) -> _Options:
    if format not in _FORMATS:
        raise ValueError(f"the format is one of {', '.join(map(repr, _FORMATS))} (got {format!r})")
    if not 0 <= threads < 2**32:
        raise ValueError(f"the number of threads must be from 0 to 1024 (got {threads})")
    return _Options(_FORMATS.index(format), decompress, encoding or "", threads, *flags)


def _warn(path: Path, cause: str, message: str, stacklevel: int) -> None:
    warning = FileWarning(f"{os.fsdecode(path)!r}: {message}")
    warning.cause = cause
    warnings.warn(warning, stacklevel=stacklevel + 1)


def _search(searcher: BaseSearcher, path: Path, options: _Options) -> tuple[Table, int, bytes]:
    table, count, selected, causes, failure = _core.search_file(
        checked_searcher(searcher)._for(options.overlap),
        _encoded(path),
        options,
        searcher._has_strands,
        searcher._is_inexact,
    )
    if failure is not None:
        error = _error_from(failure, path)
        if isinstance(error, InputError):
            has_table = not options.only_count and not options.select and options.replace is None
            error.count, error.matches = count, Table(table) if has_table else None
        raise error
    for cause, message in causes:
        _warn(path, _CAUSES[cause], message, stacklevel=3)
    return Table(table), count, selected


def search_file(
    searcher: BaseSearcher,
    path: Path,
    format: Format = None,
    decompress: bool = False,
    encoding: str | None = None,
    threads: int = 0,
    *,
    overlap: bool = False,
    ignore_space: bool = False,
    wide: bool = False,
    best: bool = False,
    case_sensitive: bool = False,
    each_alone: bool = False,
    which: bool = False,
) -> Table:
    """The matches, as an Arrow table of record, offset, length and pattern.

    With both strands it also has `listed`, the pattern's index as given, and `strand`. With
    mismatches or edits it has `differences`. Offsets count bytes, in the record's sequence if there
    is one. The file is unpacked, and read as records if it evidently is and the search is for
    nucleotides. `encoding` is any name that iconv knows, or "raw" for the bytes as they stand. With
    None, a byte-order mark decides. `threads=0` takes all that are allowed. With `best`, a record
    has only the matches of its closest pattern, and none on a tie. `case_sensitive` makes case
    matter in records, and `each_alone` gives each pattern of a set the matches that it has alone.
    With `which`, each pattern has only its first match in the file, or in each record.
    Raises `OSError`, or its subclass `InputError`, and warns with `FileWarning`.
    """
    flags = (best, case_sensitive, overlap, ignore_space, wide, each_alone, which)
    return _search(searcher, path, _options(format, decompress, encoding, threads, *flags))[0]


def count_file(
    searcher: BaseSearcher,
    path: Path,
    format: Format = None,
    decompress: bool = False,
    encoding: str | None = None,
    threads: int = 0,
    *,
    overlap: bool = False,
    ignore_space: bool = False,
    wide: bool = False,
    best: bool = False,
    case_sensitive: bool = False,
    each_alone: bool = False,
    which: bool = False,
) -> int:
    """The number of rows that `search_file` would give."""
    flags = (best, case_sensitive, overlap, ignore_space, wide, each_alone, which)
    options = _options(format, decompress, encoding, threads, *flags)
    return _search(searcher, path, options._replace(only_count=True))[1]


def select_file(
    searcher: BaseSearcher,
    path: Path,
    format: Format = None,
    decompress: bool = False,
    encoding: str | None = None,
    threads: int = 0,
    *,
    invert: bool = False,
    best: bool = False,
    case_sensitive: bool = False,
    every_pattern: bool = False,
    line_numbers: bool = False,
) -> bytes:
    """The lines or records that have a match, or with `invert` none.

    They are as they stand in the file, or UTF-8 if the file has an encoding. With `every_pattern`,
    one pattern is not enough. `line_numbers` puts its number and a colon before each line.
    """
    options = _options(format, decompress, encoding, threads, best, case_sensitive)
    options = options._replace(
        select=2 if invert else 1, every_pattern=every_pattern, line_numbers=line_numbers
    )
    return _search(searcher, path, options)[2]


def replace_file(
    searcher: BaseSearcher,
    path: Path,
    replacements: Replacements,
    *,
    encoding: str | None = None,
    threads: int = 0,
) -> bytes:
    """The unpacked file in its own encoding, with its matches replaced. The file stays as it is."""
    options = _options(None, False, encoding, threads, False, False)
    return _search(searcher, path, options._replace(replace=frozen_replacements(replacements)))[2]


def _read_list(path: Path, sequences: bool) -> list[tuple[bytes, str, int]]:
    patterns, failure = _core.read_patterns(_encoded(path), sequences)
    if failure is not None:
        raise _error_from(failure, path)
    return patterns


def read_patterns(path: Path) -> list[bytes]:
    """The patterns in a file that has one a line or is FASTA, as the command's `--patterns`."""
    listed = _read_list(path, sequences=False)
    line = next((line for pattern, _name, line in listed if pattern.endswith((b" ", b"\t"))), None)
    if line is not None:
        message = f"line {line} ends in a space or tab, which is part of the pattern"
        _warn(path, "white_space", message, stacklevel=2)
    return [pattern for pattern, _name, _line in listed]


def read_sequences(path: Path) -> tuple[list[bytes], list[str]]:
    """The sequences in a list, in FASTA or in a spreadsheet's export, and their names or ""."""
    listed = _read_list(path, sequences=True)
    return [one[0] for one in listed], [one[1] for one in listed]
