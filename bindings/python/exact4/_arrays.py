"""Between users' arrays and the flat numbers of _core, with no rounding."""

import math
import numbers
import operator
import sys
from collections.abc import Callable, Iterator, Sized
from contextlib import contextmanager
from decimal import Decimal
from fractions import Fraction
from typing import Any, Literal, TypeAlias

import numpy as np
from numpy.typing import NDArray

from . import _core, _frames, _gpu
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


def is_double(number: Number) -> bool:
    return -sys.float_info.max <= number <= sys.float_info.max and float(number) == number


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
    if _gpu.holds(values):
        return _gpu.download(values)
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
    if axes and array.ndim == 0 and not np.isscalar(array[()]):
        raise TypeError(f"{name} must be an array or a sequence, not {type(values).__name__}")
    if array.shape == (0,):
        lengths = (4 if axis == _frames.ANY_SPACE else axis for axis in axes[1:])
        array = np.empty([0, *(2 if isinstance(axis, str) else axis for axis in lengths)])
    if array.ndim != len(axes) or any(
        not isinstance(axis, str) and axis != length
        for axis, length in zip(axes, array.shape, strict=True)
    ):
        wanted = ", ".join(map(str, axes)) + ("," if len(axes) == 1 else "")
        raise ArgumentError(f"{name} must have the shape ({wanted}), not {array.shape}")
    return array


def picked(
    frame: Coordinates,
    name: str,
    order: Callable[[list[tuple[str, bool]]], list[int]],
    omit: object = None,
) -> Coordinates:
    """The columns of a data frame that `order` takes by their names; anything else as it is."""
    if (columns := _frames.columns_of(frame)) is None:
        return frame
    parts = [(label, _unpacked(part, name, (), True)) for label, part in columns if label != omit]
    parts = _frames.index_of(frame) + parts
    try:
        sources = order([(label, _frames._has_text(part)) for label, part in parts])
    except ArgumentError as error:
        cause = str(error).replace("--dimension ", "dimension=").partition(", or pick the")[0]
        raise ArgumentError(f"{name}: {cause}") from None
    return _frames.stacked([parts[source] for source in sources])


def space(dimension: int) -> int:
    if natural(dimension, "dimension") not in (2, 3, 4):
        raise ArgumentError(f"dimension must be 2, 3 or 4, not {dimension}")
    return int(dimension)


def point_rows(values: Coordinates, name: str, extra: int, dimension: int | None) -> NDArray[Any]:
    """As (n, d + extra, d). Unless it is given, d is what the shape shows of 2 and 3, or else 4."""
    if _gpu.holds(values):
        values = _gpu.download(values)
    if dimension is None:
        if isinstance(values, list | tuple):
            shown = len(values[0]) - extra if values and isinstance(values[0], Sized) else 4
        else:
            shape: tuple[int, ...] = getattr(values, "shape", ())
            shown = shape[2] if len(shape) == 3 else 4
        dimension = shown if shown in (2, 3) else 4
    return checked(values, name, "n", space(dimension) + extra, dimension)


def in_space(
    values: Coordinates, name: str, *axes: int | str, dimension: int | None = None
) -> NDArray[Any]:
    """With one more axis, of 2 to 4 coordinates: `dimension`, or as many as the values show."""
    if dimension is not None:
        return checked(values, name, *axes, space(dimension))
    array = checked(values, name, *axes, _frames.ANY_SPACE)
    if array.shape[-1] not in (2, 3, 4):
        raise ArgumentError(f"{name} must have 2, 3 or 4 coordinates to a point, not {array.shape}")
    return array


def mesh_parts(mesh: object) -> tuple[Coordinates, Coordinates] | None:
    """The vertices and the simplices, unless it is no mesh. A data frame is none."""
    if hasattr(type(mesh), "columns"):
        return None
    if not hasattr(mesh, "simplices"):
        # As trimesh has them.
        is_surface = hasattr(mesh, "vertices") and hasattr(mesh, "faces")
        return (getattr(mesh, "vertices"), getattr(mesh, "faces")) if is_surface else None  # noqa: B009
    # SciPy's `vertices` are ids.
    for name in ("points", "vertices"):
        if hasattr(mesh, name):
            return getattr(mesh, name), mesh.simplices
    return None


def corners(values: Coordinates, name: str, vertex_count: int) -> NDArray[np.uint32]:
    """As (n, points), each the id of a vertex."""
    array = checked(values, name, "n", "points", by_name=False)
    rows = ids(array, name, array.shape[1]).reshape(array.shape)
    if rows.size > 0 and rows.max() >= vertex_count:
        row = int((rows >= vertex_count).any(axis=1).argmax())
        raise ArgumentError(
            f"{name}[{row}] names vertex {rows[row].max()}, but there are {vertex_count}"
        )
    return rows


def simplex_rows(values: Coordinates, name: str, dimension: int | None = None) -> NDArray[Any]:
    """As (n, points, d), from such an array or from a mesh."""
    if (parts := mesh_parts(values)) is None:
        return in_space(values, name, "n", "points", dimension=dimension)
    vertices = in_space(parts[0], f"{name}.vertices", "n", dimension=dimension)
    return vertices.take(corners(parts[1], f"{name}.simplices", len(vertices)), axis=0)


def mesh_arrays(
    mesh: Coordinates, simplices: Coordinates | None
) -> tuple[NDArray[Any], NDArray[np.uint32]]:
    """Vertices and corners: from a mesh, from the two, or from rows of simplices."""
    parts = mesh_parts(mesh) if simplices is None else (mesh, simplices)
    if parts is not None:
        vertices = in_space(parts[0], "vertices", "n")
        return vertices, corners(parts[1], "simplices", len(vertices))
    rows = simplex_rows(mesh, "mesh")
    vertices = rows.reshape(-1, rows.shape[2])
    return vertices, np.arange(len(vertices), dtype=np.uint32).reshape(rows.shape[:2])


def in_3d(values: Coordinates, name: str, *axes: int | str) -> NDArray[Any]:
    """With one more axis, of 3 coordinates or of 2."""
    first = values
    for _ in axes:
        first = first[0] if isinstance(first, list | tuple) and first else first
    shown = len(first) if isinstance(first, list | tuple) else getattr(first, "shape", (3,))[-1:]
    return checked(values, name, *axes, 2 if shown in (2, (2,)) else 3)


def flat_3d(array: NDArray[Any]) -> Flat:
    return flat(padded(array, 3))


def padded(array: NDArray[Any], dimension: int = 4) -> NDArray[Any]:
    """With 0 for the coordinates that it lacks."""
    if array.shape[-1] == dimension:
        return array
    whole = np.zeros((*array.shape[:-1], dimension), array.dtype)
    whole[..., : array.shape[-1]] = array
    return whole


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
    """Of any dimension that simplex_rows takes, placed in R^4."""
    if kind not in _KINDS:
        raise ArgumentError(f"the kinds are {', '.join(_KINDS)}, not {kind!r}")
    array = padded(simplex_rows(values, name))
    with naming_nan(**{name: array}):
        return _core.make_shapes(flat(array), array.shape[1], _KINDS.index(kind))


def point_shapes(
    values: Coordinates, name: str, dimension: int | None = None
) -> tuple[_core.Shapes, int]:
    """From (n, d), or from simplices of one point each; and d."""
    if getattr(values, "ndim", 2) == 3 and values.shape[1] == 1:
        values = values[:, 0]
    array = in_space(values, name, "n", dimension=dimension)
    return shapes(array[:, np.newaxis], name), array.shape[1]


def ids(values: Coordinates, name: str, width: int) -> NDArray[np.uint32]:
    array = checked(values, name, "n", width, by_name=False)
    if array.dtype == object:
        array = np.array(array.tolist())
    if array.size > 0 and (array.dtype.kind not in "iu" or array.min() < 0 or array.max() >> 32):
        raise ArgumentError(f"{name} must hold integers from 0 to 2^32 - 1, and no floats")
    return np.require(array, np.uint32, ["C", "A"]).reshape(-1)


def to_array(values: Flat | list[Fraction]) -> NDArray[Any]:
    return np.array(values, dtype=object) if isinstance(values, list) else values


def to_simplices(values: Flat, points: int, dimension: int = 4) -> NDArray[Any]:
    """From four numbers for each point."""
    return np.ascontiguousarray(to_array(values).reshape(-1, points or 4, 4)[..., :dimension])


def bound(number: object) -> Number | None:
    """None for infinity."""
    return None if number == math.inf else exact(number)
