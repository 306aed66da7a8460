"""Counts a pattern's matches, overlapping or not, on a Dask cluster.

usage: dask_count.py PATTERN FILE...          in files, a block at a time
       dask_count.py PATTERN FOLDER COLUMN    in a column of a Parquet data set

It starts a local cluster. For a real one, give `Client` the scheduler's address.
"""

import os
import sys
from collections.abc import Iterable
from typing import Any

import dask.dataframe
from distributed import Client

import leapfind


def count_block(searcher: leapfind.Searcher, path: str, start: int, size: int) -> int:
    with open(path, "rb") as file:
        file.seek(start)
        return searcher.count(file.read(size), overlap=True)


def count_in_files(client: Any, pattern: bytes, paths: Iterable[str], block: int = 2**26) -> int:
    searcher = leapfind.Searcher(pattern)
    # One byte less than a match lies beyond the block, so each match starts in just one.
    size = block + len(pattern) - 1
    counts = [
        client.submit(count_block, searcher, os.path.abspath(path), start, size)
        for path in paths
        for start in range(0, os.path.getsize(path), block)
    ]
    return sum(client.gather(counts))


def count_partition(series: Any, searcher: leapfind.Searcher) -> int:
    return sum(count or 0 for count in searcher.count_per_row(series, overlap=True))


def count_in_parquet(client: Any, pattern: str, folder: str, column: str) -> int:
    searcher = leapfind.Searcher(pattern)
    partitions = dask.dataframe.read_parquet(folder, columns=[column])[column].to_delayed()
    counts = [dask.delayed(count_partition)(partition, searcher) for partition in partitions]
    return sum(client.gather(client.compute(counts)))


if __name__ == "__main__":
    if len(sys.argv) < 3:
        sys.exit(__doc__)
    with Client(dashboard_address=None) as local:
        if os.path.isdir(sys.argv[2]):
            print(count_in_parquet(local, *sys.argv[1:]))
        else:
            print(count_in_files(local, os.fsencode(sys.argv[1]), sys.argv[2:]))
