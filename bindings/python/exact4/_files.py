import os
import warnings
from typing import Any, Literal, TypeAlias

from numpy.typing import NDArray

from . import _arrays, _core
from ._arrays import Coordinates
from ._errors import ArgumentError
from ._meshes import Mesh

Path: TypeAlias = str | os.PathLike[str]


def encoded(path: Path) -> bytes:
    name = os.fsencode(path)
    if b"\0" in name:
        raise ArgumentError("a path cannot hold a null character")
    return name


def _reading(
    path: Path, decimals: str, signed_cells: bool, dimension: int | None
) -> tuple[bytes, bool, bool, int]:
    if decimals not in ("nearest", "exact"):
        raise ArgumentError(f"decimals is 'nearest' or 'exact', not {decimals!r}")
    axes = 0 if dimension is None else _arrays.space(dimension)
    return encoded(path), decimals == "exact", bool(signed_cells), axes


def _warn(path: Path, notices: list[str]) -> None:
    for notice in notices:
        warnings.warn(f"{os.fspath(path)}: {notice}", stacklevel=3)


def read(
    path: Path,
    *,
    decimals: Literal["nearest", "exact"] = "nearest",
    signed_cells: bool = False,
    dimension: int | None = None,
) -> NDArray[Any]:
    """A file's simplices, of shape (n, points, d): float64, or Fractions if that would round.

    d is the file's own dimension, unless `dimension` gives it, as --dimension does.
    `signed_cells` accepts a face or cell that crosses itself, as a signed sum of simplices. That
    is right for a `Solid`; a query would meet points outside the cell.
    """
    options = _reading(path, decimals, signed_cells, dimension)
    (numbers, points), axes, notices = _core.read(*options)
    _warn(path, notices)
    return _arrays.to_simplices(numbers, points, axes)


def read_mesh(
    path: Path,
    *,
    decimals: Literal["nearest", "exact"] = "nearest",
    signed_cells: bool = False,
    dimension: int | None = None,
) -> Mesh:
    """As `read`, on the file's own vertices. Equal points of a table or an STL file are joined."""
    options = _reading(path, decimals, signed_cells, dimension)
    (numbers, _), corners, width, axes, notices = _core.read_mesh(*options)
    _warn(path, notices)
    return Mesh(_arrays.to_simplices(numbers, 1, axes)[:, 0], corners.reshape(-1, width or axes))


def write(
    path: Path, simplices: Coordinates, *, round: bool = False, allow_crossings: bool = False
) -> None:
    """Writes a mesh, or simplices of shape (n, points, d), in the format that the extension names.

    A format that holds only floats refuses Fractions, unless `round` is true. Rounding is checked
    and mended as by --round; `allow_crossings` accepts harm that cannot be mended.
    """
    if (parts := _arrays.mesh_parts(simplices)) is None:
        array = _arrays.simplex_rows(simplices, "simplices")
        name, corners, width = "simplices", None, array.shape[1]
    else:
        array = _arrays.in_space(parts[0], "vertices", "n")
        rows = _arrays.corners(parts[1], "simplices", len(array))
        name, corners, width = "vertices", rows.reshape(-1), rows.shape[1]
    with _arrays.naming_nan(**{name: array}):
        numbers = _arrays.flat(_arrays.padded(array))
        notices = _core.write(
            encoded(path),
            numbers,
            corners,
            width,
            array.shape[-1],
            bool(round),
            bool(allow_crossings),
        )
    _warn(path, notices)


def generate(name: str, count: int | None = None, *, seed: int = 1) -> NDArray[Any]:
    """The simplices of `exact4 generate`, such as "600-cell", "small" or "segments"."""
    count = None if count is None else _arrays.natural(count, "count", 64)
    simplices = _core.generate(_arrays.text(name, "name"), count, _arrays.natural(seed, "seed", 64))
    return _arrays.to_simplices(*simplices)
