import gzip
import pickle
import random

import edlib
import pytest

import leapfind


def test_distances_and_starts_are_those_of_edlib():
    rng = random.Random(25)
    for _ in range(300):
        pattern = "".join(rng.choices("ACGT", k=rng.randint(4, 150)))
        copy = "".join(rng.choice([base] * 12 + ["", "A", base + "C"]) for base in pattern)
        text = "".join(rng.choices("ACGT", k=300)) + copy + "".join(rng.choices("ACGT", k=300))
        theirs = edlib.align(pattern, text, mode="HW", task="locations")
        searcher = leapfind.EditSearcher(pattern, theirs["editDistance"], every_end=True)
        ours = [leapfind.Match(*match) for match in zip(*searcher.find_matches(text), strict=True)]
        assert [(m.offset, m.offset + m.length - 1) for m in ours] == theirs["locations"]
        assert {searcher.edits(text, match) for match in ours} == {theirs["editDistance"]}


def test_a_str_counts_characters_and_keeps_what_precedes_a_start():
    searcher = pickle.loads(pickle.dumps(leapfind.EditSearcher(["needle", "thread"], 1)))
    text = "игла: needle, thred"
    match = searcher.find_match(text, 7)
    assert match == (14, 5, 1)
    assert (searcher.edits(text, match), searcher.cigar(text, match)) == (1, "4=1I1=")
    with pytest.raises(ValueError, match="fewer edits"):
        leapfind.EditSearcher("ab", 2)
    with pytest.raises(ValueError, match="within the text"):
        searcher.cigar(text, leapfind.Match(17, 5, 1))


def test_reads_are_selected_and_assigned(tmp_path):
    reads = [b"@near\nTAAACCC\n+\nIIIIIII\n", b"@tie\nAAACCG\n+\nIIIIII\n", b"@no\nGG\n+\nII\n"]
    path = tmp_path / "reads.fq.gz"
    path.write_bytes(gzip.compress(b"".join(reads)))
    barcodes = leapfind.SetSearcher([b"AAACCA", b"AAACCC"], mismatches=1)
    assert leapfind.select_file(barcodes, path, "fastq") == reads[0] + reads[1]
    assert leapfind.select_file(barcodes, path, "fastq", invert=True) == reads[2]
    with pytest.warns(leapfind.FileWarning, match="a tie, given to no pattern: 1"):
        assert leapfind.count_file(barcodes, path, "fastq", best=True) == 1
