"""Plain loops for the functions that the databases have no equal of."""


def random_string(random, parts, longest):
    return parts[0][:0].join(random.choices(parts, k=random.randint(0, longest)))


def replaced(text, patterns, replacements):
    result, at = text[:0], 0
    while at < len(text):
        here = [i for i, pattern in enumerate(patterns) if text.startswith(pattern, at)]
        best = max(here, key=lambda i: len(patterns[i]), default=None)
        result += text[at : at + 1] if best is None else replacements[best]
        at += 1 if best is None else len(patterns[best])
    return result


def fewest_edits(text, pattern):
    """Between the pattern and any part of the text (Sellers, 1980)."""
    column = list(range(len(pattern) + 1))
    fewest = column[-1]
    for letter in text:
        before, column = column, [0]
        for i, own in enumerate(pattern):
            column.append(min(before[i] + (own != letter), before[i + 1] + 1, column[i] + 1))
        fewest = min(fewest, column[-1])
    return fewest
