"""Every searcher, through every driver and interface, against one oracle."""

import json
import os
import random
import re
import subprocess
import unicodedata
from dataclasses import asdict, dataclass
from itertools import accumulate
from pathlib import Path

import pyarrow as pa
import pytest

import leapfind

BUILD = Path(os.environ.get("LEAPFIND_BUILD", Path(__file__).parents[2] / "build"))
KINDS = ["leftmost_longest", "leftmost_first", "overlapping"]
BASES = {"A": "A", "C": "C", "G": "G", "T": "TU", "R": "AGR", "Y": "CTUY"}


@dataclass
class Case:
    searcher: str
    patterns: list[str]
    kind: int = 0
    iupac: bool = False
    ignore_case: bool = False
    mismatches: int = 0
    whole_words: bool = False
    both_strands: bool = False


WORDS = ["cat", "cat-nap", "nap", "cats", "at"]
SPELLINGS = ["straße", "strass", "école", "e"]
PLAIN_CASES = [
    Case("exact", ["GATGA"]),
    Case("exact", ["cat"], ignore_case=True),
    Case("motif", ["GRTGA"], iupac=True),
    Case("motif", ["GATGA"], mismatches=1),
    Case("unicode", ["école"]),
    Case("unicode", ["STRASSE"], ignore_case=True),
    *(Case("set", WORDS, kind, ignore_case=kind == 1) for kind in range(3)),
    *(Case("set", ["GAT", "GATGA", "CATC"], kind, both_strands=True) for kind in range(3)),
    Case("set", ["GRTGA", "TCAYC"], iupac=True),
    Case("set", ["GATGA"], mismatches=1, both_strands=True),
    *(Case("unicode set", SPELLINGS, kind, ignore_case=True) for kind in range(3)),
    Case("unicode set", ["éé"], 2),
]
CASES = [
    Case("numeric", ["205"]),
    Case("gapped", ["cat[^\\n]{0,6}at"], ignore_case=True),
    *(Case("gapped", ["GAT?G", "GA[^\\n]{1,5}C", "nap"], kind) for kind in range(3)),
    # For these, `mismatches` are edits, and the overlapping kind stands for every end.
    Case("edits", ["strasse"], 2, ignore_case=True, mismatches=1),
    Case("edits", ["GATGAT", "ATCATC"], mismatches=1, both_strands=True),
    *PLAIN_CASES,
    *(Case(**{**asdict(case), "whole_words": True}) for case in PLAIN_CASES),
]
TOKENS = [
    *WORDS,
    "CAT",
    "GAT",
    "GATGA",
    "TCATC",
    "ATC",
    "Straße",
    "STRASSE",
    "école",
    "e\u0301cole",
    "é",
    "éé",
    "19",
    "204",
    "_",
    *" " * 12,
    "-",
    "—",
    "\n",
    "\n",
]


def is_in_word(character):
    category = unicodedata.category(character)
    return character == "_" or category[0] in "LM" or category in ("Nd", "Nl")


def character_at(text, offset):
    return text[offset : offset + 4].decode(errors="replace")[:1] or " "


def character_before(text, offset):
    return text[max(0, offset - 4) : offset].decode(errors="replace")[-1:] or " "


def normal(case, text):
    text = unicodedata.normalize("NFD", text)
    return unicodedata.normalize("NFD", text.casefold()) if case.ignore_case else text


def length_of_spelling(case, pattern, text, start):
    wanted = normal(case, pattern)
    rest = text[start : start + 4 * len(wanted)].decode(errors="replace")
    for count in range(1, len(wanted) + 1):
        length = len(rest[:count].encode())
        if normal(case, rest[:count]) == wanted:
            return 0 if unicodedata.combining(character_at(text, start + length)) else length
    return 0


def length_at(case, pattern, text, start):
    if case.searcher.startswith("unicode"):
        return length_of_spelling(case, pattern, text, start)
    if case.searcher == "gapped":
        regex = re.compile(pattern.encode(), re.IGNORECASE if case.ignore_case else 0)
        return next((n for n in range(1, 12) if regex.fullmatch(text, start, start + n)), 0)
    window = text[start : start + len(pattern)].decode("latin-1")
    if len(window) < len(pattern):
        return 0
    if case.searcher == "numeric":
        return len(pattern) * (window.isascii() and window.isdigit() and window < pattern)
    if case.ignore_case or case.iupac:
        window, pattern = window.encode("latin-1").upper().decode("latin-1"), pattern.upper()
    allowed = [BASES[code] if case.iupac else code for code in pattern]
    wrong = sum(byte not in own for byte, own in zip(window, allowed, strict=True))
    return len(pattern) * (wrong <= case.mismatches)


def matches_with_edits(case, pattern, text):
    text = text.lower() if case.ignore_case else text
    column = [(row, 0) for row in range(len(pattern) + 1)]  # a distance and its smallest start
    ends = [column[-1]]
    for end, byte in enumerate(text, 1):
        before, column = column, [(0, end)]
        for row, wanted in enumerate(pattern.encode()):
            ways = [(before[row], byte != wanted), (before[row + 1], 1), (column[row], 1)]
            column.append(min((distance + cost, start) for (distance, start), cost in ways))
        ends.append(column[-1])
    ends.append((len(pattern), 0))
    close = [
        (start, end - start)
        for end, (distance, start) in enumerate(ends)
        if distance <= case.mismatches
        and (case.kind == 2 or distance == 0 or ends[end - 1][0] >= distance < ends[end + 1][0])
    ]
    # Of the matches that share a start, the dictionary keeps the last in this order.
    by_merit = sorted(close, key=lambda match: (-ends[sum(match)][0], match[1]))
    return close if case.kind == 2 else dict(by_merit).items()


def oracle(case, text, each_alone=False):
    patterns = case.patterns
    if case.both_strands:
        other = str.maketrans("ACGT", "TGCA")
        patterns = [one for own in patterns for one in (own, own[::-1].translate(other))]
    if case.searcher == "edits":
        ordered = sorted(
            (start, index, length)
            for index, pattern in enumerate(patterns)
            for start, length in matches_with_edits(case, pattern, text)
        )
        return [[start, length, index] for start, index, length in ordered]
    found, free_from = [], {}
    for start in range(len(text)):
        here = [
            [start, length, index]
            for index, pattern in enumerate(patterns)
            if (length := length_at(case, pattern, text, start))
        ]
        if case.whole_words:
            here = [
                match
                for match in here
                if not is_in_word(character_before(text, start))
                and not is_in_word(character_at(text, start + match[1]))
            ]
        if case.kind == 0:
            here.sort(key=lambda match: -match[1])
        for match in here:
            rivals = match[2] if each_alone else match[2] % 2 if case.both_strands else 0
            if case.kind == 2 or case.searcher == "numeric" or start >= free_from.get(rivals, 0):
                found.append(match)
                free_from[rivals] = start + match[1]
    return sorted(found, key=lambda match: (match[0], match[2]))


@pytest.fixture(scope="module")
def sample(tmp_path_factory):
    """A passage, repeated between long blanks until the text is worth a second thread."""
    passage = "".join(random.Random(1).choices(TOKENS, k=900))
    passage = f"      {passage}      \n".encode()
    period = passage + b" " * 600_001 + b"\n"
    path = tmp_path_factory.mktemp("drivers") / "text"
    path.write_bytes(period * 10)
    return passage, len(period), path


def searcher_for(case):
    patterns = [leapfind.Motif.iupac(one) if case.iupac else one.encode() for one in case.patterns]
    common = {"ignore_case": case.ignore_case, "whole_words": case.whole_words}
    match case.searcher:
        case "exact":
            return leapfind.Searcher(patterns[0], **common)
        case "motif":
            return leapfind.MotifSearcher(patterns[0], case.mismatches, **common)
        case "edits":
            flags = (case.ignore_case, case.kind == 2, case.both_strands)
            return leapfind.EditSearcher(patterns, case.mismatches, *flags)
        case "gapped":
            gapped = [leapfind.GappedMotif.classes(one) for one in patterns]
            if len(gapped) == 1:
                return leapfind.GappedSearcher(gapped[0], case.ignore_case)
            return leapfind.SetSearcher(gapped, KINDS[case.kind], case.ignore_case)
        case "numeric":
            return leapfind.NumericSearcher(
                leapfind.Alphabet.digits(), leapfind.Condition.less(patterns[0])
            )
        case "unicode":
            return leapfind.UnicodeSearcher(patterns[0], **common)
        case "unicode set":
            return leapfind.UnicodeSetSearcher(patterns, KINDS[case.kind], **common)
    return leapfind.SetSearcher(
        patterns,
        KINDS[case.kind],
        mismatches=case.mismatches,
        both_strands=case.both_strands,
        **common,
    )


def rows_of(*columns):
    return [list(row) for row in zip(*columns, strict=True)]


def in_python(case, path):
    searcher, text = searcher_for(case), path.read_bytes()
    stream = leapfind.Stream(searcher)
    batches = [stream.feed(text[at : at + 7001]) for at in range(0, len(text), 7001)]
    table = pa.table(leapfind.search_file(searcher, path, threads=2)).to_pydict()
    return {
        "buffer": rows_of(*searcher.find_matches(text)),
        "stream": [row for batch in [*batches, stream.finish()] for row in rows_of(*batch)],
        "file": rows_of(table["offset"], table["length"], table["pattern"]),
        "column": searcher.count_per_row(pa.array(text.splitlines(keepends=True))).to_pylist(),
    }


def in_the_command(case, path):
    flags = {
        "-u": case.searcher.startswith("unicode"),
        "--iupac": case.iupac,
        "--classes": case.searcher == "gapped",
        "-i": case.ignore_case,
        "--raw": case.mismatches > 0,  # the other interfaces count bytes here
        "-w": case.whole_words,
        "--both-strands": case.both_strands,
        "--edits=1" if case.searcher == "edits" else "-k1": case.mismatches == 1,
        "--leftmost-first": case.kind == 1,
        "--overlap": case.kind == 2,
    }
    words = ["find", *(flag for flag, given in flags.items() if given)]
    words += [word for pattern in case.patterns for word in ("-e", pattern)]
    if case.searcher == "numeric":
        words = ["where", "--lt", case.patterns[0]]

    def run(*more, **options):
        command = [BUILD / "leapfind", *words, "--json", *more]
        lines = subprocess.run(
            command, check=True, capture_output=True, **options
        ).stdout.splitlines()
        return [
            [
                match["offset"],
                match.get("length", len(case.patterns[0])),
                match.get("pattern", 0) * (1 + case.both_strands) + (match.get("strand") == "-"),
            ]
            for match in map(json.loads, lines)
        ]

    return {
        "file": run("-j1", path),
        "threads": run("-j2", path),
        "stream": run(input=path.read_bytes()),
    }


@pytest.mark.filterwarnings("ignore::leapfind.FileWarning")
@pytest.mark.parametrize("case", CASES, ids=lambda case: "-".join(map(str, asdict(case).values())))
def test_all_agree_with_the_oracle(case, sample):
    passage, period, path = sample

    def expected(each_alone):
        once = oracle(case, passage, each_alone)
        assert once
        shifts = accumulate([0] + [period] * 9)
        return [[shift + offset, *rest] for shift in shifts for offset, *rest in once]

    # The other interfaces are told the kind. The command's default lets no motif hide another.
    motifs = case.iupac or case.mismatches or case.both_strands or case.searcher == "gapped"
    matches, of_command = expected(False), expected(motifs and case.kind == 0)
    counts = [*(len(oracle(case, line)) for line in passage.splitlines(keepends=True)), 0] * 10

    request = json.dumps({**asdict(case), "path": str(path)})
    runner = subprocess.run(
        [BUILD / "tests" / "interface_runner"],
        input=request,
        check=True,
        capture_output=True,
        text=True,
    )
    results = {
        **json.loads(runner.stdout),
        "Python": in_python(case, path),
        "command": in_the_command(case, path),
    }
    assert sum(map(len, results.values())) == 16
    for interface, by_driver in results.items():
        for driver, found in by_driver.items():
            wanted = of_command if interface == "command" else matches
            assert found == (counts if driver == "column" else wanted), (interface, driver)
