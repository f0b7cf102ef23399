from collections.abc import Iterable, Iterator, Sequence
from fractions import Fraction
from typing import NamedTuple

import numpy as np

from . import _arrays, _core
from ._arrays import Number


class Root(NamedTuple):
    """The closed interval from `low` to `high` holds the root, and no other."""

    low: Fraction
    high: Fraction
    multiplicity: int


def roots(polynomial: str | Iterable[Number], *, bits: int = 64) -> list[Root]:
    """The distinct real roots, ascending, each in an interval at most 2^-bits wide.

    The polynomial is text such as "x^2 - 2", or its coefficients with the constant first.
    A decimal in text has its face value. The zero polynomial raises ArgumentError, as every
    number is a root of it.
    """
    # NumPy's polynomial classes iterate too, but in another order or basis.
    if isinstance(polynomial, bytes | bytearray) or not isinstance(
        polynomial, Sequence | Iterator | np.ndarray
    ):
        raise TypeError(
            "expected text, or a sequence of coefficients with the constant first, "
            f"not {type(polynomial).__name__}"
        )
    bits = _arrays.natural(bits, "bits", 31)
    if isinstance(polynomial, str):
        found = _core.roots_of_text(polynomial, bits)
    else:
        found = _core.roots_of_coefficients(list(map(_arrays.exact, polynomial)), bits)
    return [Root(*root) for root in found]
