"""The examples of docs/patterns.md. It writes their files here. Comments give what it prints."""

from pathlib import Path

import leapfind
from leapfind import Motif


def show(table: leapfind.Table) -> None:
    """Prints offset:pattern for each match."""
    print(",".join(f"{row['offset']}:{row['pattern']}" for row in table.to_pylist()))


Path("code.bin").write_bytes(b"\x90\x48\x8d\x3d\x10\x20\x00\x00\xe8")
signature = leapfind.MotifSearcher(Motif.hex("$load = { 48 8D ?D [4] (E8|E9) }"))
show(leapfind.search_file(signature, "code.bin", encoding="raw"))  # 1:0

Path("genome.fa").write_text(">chr1\nTTGTGCCAGCAGCC\nTAAGGCTGCTGTCACAA\n")
primer = [Motif.iupac("GTGYCAGCMGCC")]
inexact = leapfind.SetSearcher(primer, mismatches=1, both_strands=True)
show(leapfind.search_file(inexact, "genome.fa", "fasta"))  # 2:0,17:1
exact = leapfind.SetSearcher(primer, both_strands=True)
show(leapfind.search_file(exact, "genome.fa", "fasta", overlap=True))  # 2:0

Path("log").write_text("WARNING: disk, WARN: fan\n")
show(leapfind.search_file(leapfind.SetSearcher(["WARN", "WARNING"]), "log"))  # 0:1,15:0
Path("words").write_bytes(b"WARN\r\nfan\r\n\r\nERROR")
words = leapfind.SetSearcher(leapfind.read_patterns("words"), whole_words=True)
print(*words.count_each(Path("log").read_bytes()), sep=",")  # 1,1,0
Path("primers.csv").write_bytes(b"name;sequence;Tm\r\n515F;GTG YCA GCM GCC;47,5\r\n")
sequences, _names = leapfind.read_sequences("primers.csv")
listed = leapfind.MotifSearcher(Motif.iupac(sequences[0]))
show(leapfind.search_file(listed, "genome.fa", "fasta"))  # 2:0

spellings = leapfind.UnicodeSetSearcher(["café", "ss"], ignore_case=True)
print(*spellings.find_all("cafe CAFÉ Maß"), sep=",")  # 5,12
