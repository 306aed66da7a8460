"""Calls that the type checker has to accept."""

import numpy as np

import leapfind

text = np.frombuffer(b"abab", np.uint8)
searcher = leapfind.Searcher(text[:2])
offset: int = leapfind.find(text, 98, 1, 4) + searcher.count(text)
mask: leapfind.Column = searcher.contains_each(["ab", None])
rows = np.arange(2)[np.asarray(searcher.contains_each(np.array(["ab", "x"])))]
