"""exp and log for lanes."""

import math

import numpy as np

from .jit import inlined
from .lanes import exponent, if_less, low_bits_as_exponent, mantissa, multiply_add

_ROUNDER = 1.5 * 2.0**52 + 1023  # adding it leaves the nearest integer, plus the exponent bias, in the low bits
# The polynomial of degree 6 that meets 2^r at the Chebyshev points of [-1/2, 1/2], from the highest power down. It is
# written out because the last digits of a computed one would differ between machines.
_POWER_OF_TWO = np.array(
    [0.000154614447248, 0.00134004281777, 0.00961805667843, 0.0555032722667, 0.240226509223, 0.693147206703, 1.0]
)
_LN2 = math.log(2)
_ROOT2 = math.sqrt(2)
_ATANH = np.array([2 / power for power in range(19, 0, -2)])


@inlined
def exp(x: float) -> float:
    """exp(x) for lanes in [-700, 0], to 3e-9 relative: 2^k 2^r with |r| <= 1/2. Lower x count as -700."""
    x = if_less(-700.0, x, x, -700.0)
    shifted = multiply_add(x, 1 / _LN2, _ROUNDER)
    r = multiply_add(x, 1 / _LN2, _ROUNDER - shifted)
    series = multiply_add(_POWER_OF_TWO[0], r, _POWER_OF_TWO[1])
    for term in range(2, len(_POWER_OF_TWO)):
        series = multiply_add(series, r, _POWER_OF_TWO[term])
    return series * low_bits_as_exponent(shifted)


@inlined
def log(x: float) -> float:
    """log(x) for positive lanes, to 1e-15: (k + 1/2) ln 2 + 2 atanh((m - sqrt 2) / (m + sqrt 2)), where x = 2^k m."""
    z = (mantissa(x) - _ROOT2) / (mantissa(x) + _ROOT2)
    series = _ATANH[0] * (z * z) + _ATANH[1]
    for term in range(2, len(_ATANH)):
        series = series * (z * z) + _ATANH[term]
    return (exponent(x) + 0.5) * _LN2 + series * z


@inlined
def log_product(product: float, twos: float) -> float:
    """log(product * 2^twos) for lanes. A long product is kept in these two parts, so that it cannot overflow."""
    return log(product) + twos * _LN2
