"""Numbers that are read side by side, and so share one format."""

import math
from collections.abc import Iterable

_DIGITS, _DIGITS_OF_SMALLEST, _MOST_DIGITS = 3, 2, 8
_PLAIN_POWERS = range(-4, 12)  # of ten, of a largest number that is written without an exponent


def _power(value: float) -> int:
    return math.floor(math.log10(value))


def in_one_format(values: Iterable[float]) -> list[str]:
    """With three digits of the largest and two of the smallest, or as many as tell the extremes apart. NaN is blank."""
    values = list(values)
    known = [value for value in values if math.isfinite(value)] or [0.0]
    largest = max(map(abs, known)) or 1.0
    smallest = min((abs(value) for value in known if abs(value) > 1e-6 * largest), default=largest)
    top = _power(largest)
    if top in _PLAIN_POWERS:
        least = max(0, _DIGITS - 1 - top, _DIGITS_OF_SMALLEST - 1 - _power(smallest))
        formats = [f"z,.{decimals}f" for decimals in range(least, max(least + 1, _MOST_DIGITS - top))]
    else:
        formats = [f".{decimals}e" for decimals in range(_DIGITS - 1, _MOST_DIGITS)]
    chosen = next((own for own in formats if format(min(known), own) != format(max(known), own)), formats[0])
    return [format(value, chosen) if math.isfinite(value) else "" for value in values]
