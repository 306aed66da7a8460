import random

import pyarrow as pa
import pyarrow.compute as pc
import pytest

import leapfind

LETTERS = ["ab", "aA%_\\\n", "kK\u212asS\u017f", "оО\u1c82рР", "ßẞσςΣİı𐐨𐐀"]


def random_pattern(rng, letters):
    symbols = [*("\\" + one if one in "%_\\" else one for one in letters), "%", "%", "_"]
    return "".join(rng.choices(symbols, k=rng.randint(0, 6)))


def layouts_of(rows):
    plain = pa.array(rows, pa.string())
    yield plain
    yield plain.cast(pa.large_string())
    yield plain.cast(pa.string_view())
    yield plain.dictionary_encode()
    yield pa.chunked_array([plain[:37], plain[37:]])
    yield pa.array(["x", *rows], pa.string())[1:]
    yield rows


@pytest.mark.parametrize("ignore_case", [False, True])
def test_agrees_with_pyarrow_on_every_layout(ignore_case):
    rng = random.Random(26)
    matches = 0
    for trial in range(300):
        letters = LETTERS[trial % len(LETTERS)]
        rows = [
            "".join(rng.choices(letters, k=rng.choice((0, 1, 2, 3, 5, 20)))) for _ in range(200)
        ]
        rows[rng.randrange(200)] = None
        pattern = random_pattern(rng, letters)
        # With this prefix, pyarrow uses its regular expressions and none of its short cuts.
        prefixed = pa.array([None if row is None else "x" + row for row in rows])
        expected = pc.match_like(prefixed, "_" + pattern, ignore_case=ignore_case).to_pylist()
        matches += expected.count(True)
        for column in layouts_of(rows):
            assert leapfind.like(column, pattern, ignore_case).to_pylist() == expected, pattern
    assert matches > 3000


def test_an_underscore_is_a_byte_of_a_binary_value():
    assert leapfind.like(["é"], "_").to_pylist() == [True]
    assert leapfind.like(["é".encode(), b"\xff"], "__").to_pylist() == [True, False]
    assert leapfind.like(["5%", "5\\x"], "5\\%", escape=None).to_pylist() == [False, True]
    with pytest.raises(ValueError, match="ends in its escape"):
        leapfind.like(["a"], "a!", escape="!")
