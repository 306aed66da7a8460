import importlib.metadata
import re
import subprocess
import sys
from pathlib import Path

import pyarrow as pa
import pyarrow.parquet as pq
from distributed import Client

import leapfind

ROOT = Path(__file__).parents[2]
EXAMPLES = ROOT / "docs" / "examples"


def output_of(*command, **options):
    return subprocess.run(command, check=True, capture_output=True, text=True, **options).stdout


def test_the_manuals_python_prints_what_its_comments_say(tmp_path):
    for page in (ROOT / "README.md", ROOT / "docs" / "python.md"):
        program = "\n".join(re.findall(r"```python\n(.*?)```", page.read_text(), re.DOTALL))
        expected = re.findall(r"^print\(.*\) +# (.*)$", program, re.MULTILINE)
        assert expected
        assert output_of(sys.executable, "-c", program, cwd=tmp_path).splitlines() == expected


def test_a_program_repeats_the_manuals_commands(tmp_path):
    assert output_of(sys.executable, EXAMPLES / "files.py", cwd=tmp_path).split() == re.findall(
        r"(?<=# )\S+$", (EXAMPLES / "files.py").read_text(), re.MULTILINE
    )


def test_the_package_has_the_librarys_version_and_its_command():
    assert importlib.metadata.version("leapfind") == leapfind.__version__
    command = Path(sys.executable).with_name("leapfind")
    assert output_of(command, "find", "needle", input="a needle") == "2\n"


def test_dask_counts_a_match_across_a_seam_once(tmp_path, monkeypatch):
    monkeypatch.syspath_prepend(EXAMPLES)
    import dask_count

    texts = {tmp_path / f"{size}.txt": b"abaab" * size for size in (0, 7, 200)}
    for path, text in texts.items():
        path.write_bytes(text)
    rows = ["aba", None, "ab", "ababa"] * 30
    pq.write_to_dataset(pa.table({"line": rows, "day": [0, 1, 2] * 40}), tmp_path / "logs", ["day"])
    with Client(n_workers=2, dashboard_address=None) as client:
        assert dask_count.count_in_files(client, b"aaba", texts, block=33) == sum(
            len(re.findall(b"(?=aaba)", text)) for text in texts.values()
        )
        assert dask_count.count_in_parquet(client, "aba", str(tmp_path / "logs"), "line") == 90
