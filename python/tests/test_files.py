import gzip
import pickle
import warnings

import duckdb
import polars as pl
import pyarrow as pa
import pytest
from hypothesis import given
from hypothesis import strategies as st

import leapfind


def test_a_file_gives_a_table_that_other_libraries_take(tmp_path):
    path = tmp_path / "reads.fq.gz"
    path.write_bytes(gzip.compress(b"@one x\nCCGAT\n+\nIIIII\n@\xff\nGAT\n+\nIII\n"))
    found = leapfind.search_file(leapfind.Searcher("GAT"), path, format="fastq")
    expected = {"record": ["one", "\\xff"], "offset": [2, 0], "length": [3, 3], "pattern": [0, 0]}
    pa.table(found).validate(full=True)
    assert pa.table(found).to_pydict() == found.to_pydict() == expected
    assert pl.DataFrame(found).to_dicts() == found.to_pylist()
    assert duckdb.sql("select max(length) from found").fetchall() == [(3,)]
    assert (len(found), list(found["offset"])) == (2, [2, 0])
    assert (
        leapfind.count_file(leapfind.Searcher(b"GAT"), str(path), decompress=True, encoding="raw")
        == 2
    )


def test_a_plain_file_has_no_records_and_counts_its_own_bytes(tmp_path):
    path = tmp_path / "notes"
    path.write_text("une École", encoding="utf-16")
    found = pa.table(leapfind.search_file(leapfind.UnicodeSearcher("école", True), path))
    assert found.to_pylist() == [{"record": None, "offset": 10, "length": 10, "pattern": 0}]
    empty = pa.table(leapfind.search_file(leapfind.Searcher("x"), path))
    empty.validate(full=True)
    assert (empty.num_rows, empty.schema) == (0, found.schema)


def test_a_fault_is_raised_with_its_place_and_the_matches_before_it(tmp_path):
    path = tmp_path / "cut.gz"
    path.write_bytes(gzip.compress(b"a needle") + gzip.compress(b"more")[:9])
    searcher = leapfind.Searcher("needle")
    with pytest.raises(leapfind.InputError, match="truncated") as caught:
        leapfind.search_file(searcher, path, decompress=True)
    error = caught.value
    assert (error.path, error.position, list(error.matches["offset"])) == (str(path), 8, [2])
    assert pickle.loads(pickle.dumps(error)).count == 1
    with pytest.raises(FileNotFoundError):
        leapfind.count_file(searcher, tmp_path / "absent")
    with pytest.raises(IsADirectoryError):
        leapfind.read_patterns(tmp_path)
    for bad in ({"format": "bam"}, {"encoding": "klingon"}, {"threads": -1}, {"threads": 5000}):
        with pytest.raises(ValueError):
            leapfind.count_file(searcher, path, **bad)
    with pytest.raises(TypeError, match="give a searcher"):
        leapfind.count_file("needle", path)


def test_warnings_name_pythons_own_options(tmp_path):
    path = tmp_path / "protein.fa"
    path.write_text(">p\nMKRG\nDLLE\n")
    searcher = leapfind.Searcher("RGD")
    with pytest.warns(leapfind.FileWarning, match="format='fasta'") as caught:
        assert leapfind.count_file(searcher, path) == 0
    assert (caught[0].message.cause, caught[0].filename) == ("format", __file__)
    with warnings.catch_warnings():
        warnings.simplefilter("error")
        assert leapfind.count_file(searcher, path, "fasta") == 1
    path.write_text("a\nx.test \n")
    with pytest.warns(leapfind.FileWarning, match="line 2 ends in a space") as caught:
        assert leapfind.read_patterns(path) == [b"a", b"x.test "]
    assert caught[0].filename == __file__


@pytest.mark.filterwarnings("error")
def test_a_file_is_unpacked_and_read_as_records_by_default(tmp_path):
    path = tmp_path / "genome"
    path.write_bytes(gzip.compress(b">r\nGGAT\nCCaucc\n"))
    searcher = leapfind.Searcher("ATCC")
    found = leapfind.search_file(searcher, path).to_pydict()
    assert (found["record"], found["offset"]) == (["r", "r"], [2, 6])
    assert leapfind.count_file(searcher, path, case_sensitive=True) == 1
    assert leapfind.count_file(searcher, path, decompress=True, encoding="raw") == 0
    path.write_text("a\nb\n", encoding="utf-16")
    assert leapfind.select_file(leapfind.Searcher("b"), path) == b"b\n"


def test_a_table_says_which_pattern_matched_on_which_strand_and_how_closely(tmp_path):
    path = tmp_path / "reads.fa"
    path.write_text(">r\nAACCGGATTACAGG\n")
    patterns = ["TTTTTTTT", "CTGTAATG"]
    for searcher in (
        leapfind.SetSearcher(patterns, mismatches=1, both_strands=True),
        leapfind.EditSearcher(patterns, edits=1, both_strands=True),
    ):
        table = pa.table(leapfind.search_file(searcher, path))
        table.validate(full=True)
        rows = table.select(["offset", "pattern", "listed", "strand", "differences"]).to_pylist()
        assert [list(row.values()) for row in rows] == [[5, 3, 1, "-", 1]]


def test_no_pattern_hides_another_in_a_count_or_among_motifs(tmp_path):
    hosts = leapfind.SetSearcher(["x.test", "cdn.x.test", "tt"])
    assert hosts.count_each("cdn.x.test tttt") == [1, 1, 2]
    (tmp_path / "log").write_text("cdn.x.test tttt")
    assert leapfind.count_file(hosts, tmp_path / "log", each_alone=True) == 4
    signatures = leapfind.SetSearcher(map(leapfind.Motif.hex, ["41 ?? 43 44", "43 ?? 45 46"]))
    assert list(pickle.loads(pickle.dumps(signatures)).find_all(b"ABCDEF")) == [0, 2]


@given(
    st.lists(st.text("aé€ ", max_size=9)),
    st.lists(st.text("aé€ ", min_size=1, max_size=4), min_size=1),
    st.booleans(),
    st.booleans(),
)
def test_a_stream_of_str_counts_characters(chunks, patterns, whole_words, overlap):
    for searcher in (
        leapfind.SetSearcher(patterns, whole_words=whole_words),
        leapfind.Searcher(""),
    ):
        stream = leapfind.Stream(searcher, overlap)
        batches = [*map(stream.feed, chunks), stream.finish()]
        expected = searcher.find_matches("".join(chunks), overlap)
        assert [row for batch in batches for row in zip(*batch, strict=True)] == list(
            zip(*expected, strict=True)
        )


def test_a_stream_refuses_mixed_chunks_and_use_after_its_end():
    stream = leapfind.Stream(leapfind.MotifSearcher("ab"))
    stream.feed(b"a")
    with pytest.raises(TypeError):
        stream.feed("b")
    assert list(stream.feed(b"b").offsets) == [0]
    stream.finish()
    with pytest.raises(ValueError, match="finished"):
        stream.feed(b"ab")


def test_whole_words_see_the_character_before_the_start_and_survive_a_pickle():
    for searcher in (
        leapfind.Searcher("cat", whole_words=True),
        leapfind.MotifSearcher("cat", whole_words=True),
        leapfind.SetSearcher(["cat", "dog"], whole_words=True),
        leapfind.UnicodeSearcher("cat", whole_words=True),
        leapfind.UnicodeSetSearcher(["cat", "dog"], whole_words=True),
    ):
        copy = pickle.loads(pickle.dumps(searcher))
        assert (copy.find("écat cat", 1), copy.count("écat cat", overlap=True)) == (5, 1)


def test_a_table_of_primers_is_read_with_its_names(tmp_path):
    (tmp_path / "primers.csv").write_text("name;sequence\nfwd;5'-ACG TGA CC-3'\n")
    assert leapfind.read_sequences(tmp_path / "primers.csv") == ([b"ACGTGACC"], ["fwd"])
    (tmp_path / "r.fa").write_text(">r\nTTACGTGACCTT\n")
    with pytest.warns(leapfind.FileWarning, match="no base") as caught:
        leapfind.count_file(leapfind.Searcher("ACG TGA"), tmp_path / "r.fa", "fasta")
    assert caught[0].message.cause == "printed_pattern"
    searcher = leapfind.Searcher(leapfind.plain_sequence("ACG TGA"))
    found = leapfind.search_file(searcher, tmp_path / "r.fa", "fasta")
    assert "offset: <Column of 1 int64: [2]>" in repr(found)
