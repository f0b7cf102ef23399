"""Between users' arrays and the flat numbers of _core, with no rounding."""

import math
import numbers
from decimal import Decimal
from fractions import Fraction
from typing import Any, Literal, TypeAlias

import numpy as np
from numpy.typing import NDArray

from . import _core
from ._errors import ArgumentError

Number: TypeAlias = float | Fraction
Coordinates: TypeAlias = Any
"""An array, or nested sequences, of floats, integers, Fractions or Decimals."""
Kind: TypeAlias = Literal["simplex", "ray", "flat"]
Flat: TypeAlias = NDArray[np.float64] | list[Number]

_KINDS = ("simplex", "ray", "flat")
_EXACT_IN_DOUBLES = 2**53


def exact(number: object) -> Number:
    if isinstance(number, numbers.Rational):
        return Fraction(int(number.numerator), int(number.denominator))
    if not isinstance(number, float | np.floating | Decimal):
        raise TypeError(f"expected a real number, not {number!r}")
    try:
        ratio = number.as_integer_ratio()
    except (ValueError, OverflowError):
        raise ArgumentError(f"{number} is not a finite number") from None
    return number if isinstance(number, float) else Fraction(*ratio)


def checked(values: Coordinates, name: str, *axes: int | str) -> NDArray[Any]:
    """The values as an array. An axis that is given as text may have any length."""
    if isinstance(values, np.ma.MaskedArray) and np.ma.is_masked(values):
        raise ArgumentError(f"{name} has masked entries")
    # Left to itself, NumPy would round the large integers in a list that also has floats.
    array = np.asarray(values, dtype=None if hasattr(values, "__array__") else object)
    if array.shape == (0,):
        return np.empty([0, *(2 if isinstance(axis, str) else axis for axis in axes[1:])])
    if array.ndim != len(axes) or any(
        not isinstance(axis, str) and axis != length
        for axis, length in zip(axes, array.shape, strict=True)
    ):
        wanted = ", ".join(map(str, axes))
        raise ArgumentError(f"{name} must have the shape ({wanted}), not {array.shape}")
    return array


def flat(array: NDArray[Any]) -> Flat:
    if array.dtype.kind == "f":
        fits = array.dtype.itemsize <= 8
    else:
        fits = array.dtype.kind in "iu" and (
            array.size == 0 or max(int(array.max()), -int(array.min())) <= _EXACT_IN_DOUBLES
        )
    if fits:
        return np.require(array, np.float64, ["C", "A"]).reshape(-1)
    return [exact(number) for number in array.flat]


def shapes(values: Coordinates, name: str, kind: Kind = "simplex") -> _core.Shapes:
    if kind not in _KINDS:
        raise ArgumentError(f"the kinds are {', '.join(_KINDS)}, not {kind!r}")
    array = checked(values, name, "n", "points", 4)
    return _core.make_shapes(flat(array), array.shape[1], _KINDS.index(kind))


def ids(values: Coordinates, name: str, width: int) -> NDArray[np.uint32]:
    array = checked(np.asarray(values), name, "n", width)
    if array.size > 0 and (array.dtype.kind not in "iu" or array.min() < 0 or array.max() >> 32):
        raise ArgumentError(f"{name} must hold integers from 0 to 2^32 - 1")
    return np.require(array, np.uint32, ["C", "A"]).reshape(-1)


def to_array(values: Flat) -> NDArray[Any]:
    return np.array(values, dtype=object) if isinstance(values, list) else values


def to_simplices(values: Flat, points: int) -> NDArray[Any]:
    return to_array(values).reshape(-1, points or 4, 4)


def bound(number: object) -> Number | None:
    """None for infinity."""
    return None if number == math.inf else exact(number)
