import threading
from collections.abc import Iterable, Iterator, Sequence
from concurrent.futures import Future
from fractions import Fraction
from typing import NamedTuple

import numpy as np

from . import _arrays, _core
from ._arrays import Number

# Up to this degree and precision, a search is over before anyone could press Ctrl-C.
_QUICK_DEGREE = 16
_QUICK_BITS = 4096


class Root(NamedTuple):
    """The closed interval from `low` to `high` holds the root, and no other."""

    low: Fraction
    high: Fraction
    multiplicity: int


def roots(polynomial: str | Iterable[Number], *, bits: int = 64) -> list[Root]:
    """The distinct real roots, ascending, each in an interval at most 2^-bits wide.

    The polynomial is text such as "x^2 - 2", or its coefficients with the constant first.
    The zero polynomial raises ArgumentError, as every number is a root of it.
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
    given = polynomial if isinstance(polynomial, str) else list(map(_arrays.exact, polynomial))

    def search() -> list[Root]:
        if isinstance(given, str):
            return [Root(*root) for root in _core.roots_of_text(given, bits)]
        return [Root(*root) for root in _core.roots_of_coefficients(given, bits)]

    if isinstance(given, list) and len(given) <= _QUICK_DEGREE + 1 and bits <= _QUICK_BITS:
        return search()

    # The search cannot be stopped, but waiting for it can.
    result: Future[list[Root]] = Future()

    def run() -> None:
        try:
            result.set_result(search())
        except Exception as error:
            result.set_exception(error)

    threading.Thread(target=run, daemon=True).start()
    return result.result()
