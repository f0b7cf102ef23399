"""Between users' arrays and the flat numbers of _core, with no rounding."""

import math
import numbers
import operator
from collections.abc import Iterator, Sized
from contextlib import contextmanager
from decimal import Decimal
from fractions import Fraction
from typing import Any, Literal, TypeAlias

import numpy as np
from numpy.typing import NDArray

from . import _core, _frames
from ._errors import ArgumentError

Number: TypeAlias = float | Fraction
Coordinates: TypeAlias = Any
"""An array, a data frame or nested sequences, of floats, integers, Fractions or Decimals."""
Kind: TypeAlias = Literal["simplex", "ray", "flat"]
Flat: TypeAlias = NDArray[np.float64] | list[Number]

_KINDS = ("simplex", "ray", "flat")


def exact(number: object) -> Number:
    # NumPy counts its durations among the integers.
    if isinstance(number, numbers.Rational) and not isinstance(number, np.timedelta64):
        return Fraction(int(number.numerator), int(number.denominator))
    if not isinstance(number, float | np.floating | Decimal):
        raise TypeError(f"expected a real number, not {number!r}")
    try:
        ratio = number.as_integer_ratio()
    except (ValueError, OverflowError):
        raise ArgumentError(f"{number} is not a finite number") from None
    return number if isinstance(number, float) else Fraction(*ratio)


def distance(value: object, name: str) -> Number:
    try:
        number = exact(value)
    except (TypeError, ArgumentError) as error:
        raise type(error)(f"{name}: {error}") from None
    if number < 0:
        raise ArgumentError(f"{name} must not be negative")
    return number


def natural(value: int, name: str, bits: int = 32) -> int:
    try:
        number = operator.index(value)
    except TypeError:
        raise TypeError(f"{name} must be an integer, not {value!r}") from None
    if not 0 <= number < 1 << bits:
        raise ArgumentError(f"{name} must be from 0 to 2^{bits} - 1, not {number}")
    return number


def text(value: str, name: str) -> str:
    if not isinstance(value, str):
        raise TypeError(f"{name} must be text, not {value!r}")
    return value


def _unpacked(values: Coordinates, name: str, axes: tuple[int | str, ...], by_name: bool) -> Any:  # noqa: ANN401
    """With an array for each data frame in it, at any depth. Masked entries are refused."""
    if isinstance(values, list | tuple):
        if len(axes) < 2:
            return values
        return [_unpacked(part, name, axes[1:], by_name) for part in values]
    if len(axes) == 1 and hasattr(values, "to_frame") and hasattr(values, "keys"):
        return _unpacked(values.to_frame().T, name, (1, *axes), by_name)[0]  # A row of a frame.
    if (columns := _frames.columns_of(values)) is not None:
        parts = [(label, _unpacked(part, name, (), by_name)) for label, part in columns]
        if not by_name:
            return _frames.stacked(parts)
        return _frames.as_array(_frames.index_of(values) + parts, name, axes)
    if axes and isinstance(values, np.ndarray) and values.dtype.kind in "mM":
        raise TypeError(f"{name} has dates or durations; convert them to numbers")
    if isinstance(values, np.ma.MaskedArray) and np.ma.is_masked(values):
        raise ArgumentError(f"{name} has masked entries")
    return values


def checked(values: Coordinates, name: str, *axes: int | str, by_name: bool = True) -> NDArray[Any]:
    """The values as an array. An axis that is given as text may have any length."""
    values = _unpacked(values, name, axes, by_name)
    # Left to itself, NumPy would round the large integers in a list that also has floats.
    array = np.asarray(values, dtype=None if hasattr(values, "__array__") else object)
    if array.shape == (0,):
        array = np.empty([0, *(2 if isinstance(axis, str) else axis for axis in axes[1:])])
    if array.ndim != len(axes) or any(
        not isinstance(axis, str) and axis != length
        for axis, length in zip(axes, array.shape, strict=True)
    ):
        wanted = ", ".join(map(str, axes)) + ("," if len(axes) == 1 else "")
        raise ArgumentError(f"{name} must have the shape ({wanted}), not {array.shape}")
    return array


def point_rows(values: Coordinates, name: str, extra: int, dimension: int | None) -> NDArray[Any]:
    """As (n, d + extra, d). Unless it is given, d is what the shape shows of 2 and 3, or else 4."""
    if dimension is None:
        if isinstance(values, list | tuple):
            shown = len(values[0]) - extra if values and isinstance(values[0], Sized) else 4
        else:
            shape: tuple[int, ...] = getattr(values, "shape", ())
            shown = shape[2] if len(shape) == 3 else 4
        dimension = shown if shown in (2, 3) else 4
    elif natural(dimension, "dimension") not in (2, 3, 4):
        raise ArgumentError(f"dimension must be 2, 3 or 4, not {dimension}")
    return checked(values, name, "n", dimension + extra, dimension)


def flat(array: NDArray[Any]) -> Flat:
    if _frames.fits_doubles(array):
        return np.require(array, np.float64, ["C", "A"]).reshape(-1)
    return [exact(number) for number in array.flat]


@contextmanager
def naming_nan(**arrays: NDArray[Any]) -> Iterator[None]:
    """If a call refuses these arrays, names the first row that is not finite."""
    try:
        yield
    except ArgumentError:
        for name, array in arrays.items():
            if array.dtype.kind == "f" and len(faults := np.argwhere(~np.isfinite(array))):
                raise ArgumentError(f"{name}[{faults[0, 0]}] has NaN or infinity in it") from None
        raise


def shapes(values: Coordinates, name: str, kind: Kind = "simplex") -> _core.Shapes:
    if kind not in _KINDS:
        raise ArgumentError(f"the kinds are {', '.join(_KINDS)}, not {kind!r}")
    array = checked(values, name, "n", "points", 4)
    with naming_nan(**{name: array}):
        return _core.make_shapes(flat(array), array.shape[1], _KINDS.index(kind))


def ids(values: Coordinates, name: str, width: int) -> NDArray[np.uint32]:
    array = checked(values, name, "n", width, by_name=False)
    if array.dtype == object:
        array = np.array(array.tolist())
    if array.size > 0 and (array.dtype.kind not in "iu" or array.min() < 0 or array.max() >> 32):
        raise ArgumentError(f"{name} must hold integers from 0 to 2^32 - 1, and no floats")
    return np.require(array, np.uint32, ["C", "A"]).reshape(-1)


def to_array(values: Flat) -> NDArray[Any]:
    return np.array(values, dtype=object) if isinstance(values, list) else values


def to_simplices(values: Flat, points: int) -> NDArray[Any]:
    return to_array(values).reshape(-1, points or 4, 4)


def bound(number: object) -> Number | None:
    """None for infinity."""
    return None if number == math.inf else exact(number)
