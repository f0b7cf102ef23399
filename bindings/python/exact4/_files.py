import os
import warnings
from typing import Any, Literal, TypeAlias

import numpy as np
from numpy.typing import NDArray

from . import _arrays, _core
from ._arrays import Coordinates
from ._errors import ArgumentError
from ._hulls import Hull
from ._meshes import Mesh

Path: TypeAlias = str | os.PathLike[str]


def encoded(path: Path) -> bytes:
    name = os.fsencode(path)
    if b"\0" in name:
        raise ArgumentError("a path cannot hold a null character")
    return name


def _reading(
    path: Path, decimals: str, signed_cells: bool, axes: int, header: bool | None
) -> tuple[bytes, bool, bool, int, int]:
    if decimals not in ("nearest", "exact"):
        raise ArgumentError(f"decimals is 'nearest' or 'exact', not {decimals!r}")
    rule = 0 if header is None else 1 if header else 2
    return encoded(path), decimals == "exact", bool(signed_cells), axes, rule


def _axes(dimension: int | None) -> int:
    return 0 if dimension is None else _arrays.space(dimension)


def _warn(path: Path, notices: list[str], depth: int = 3) -> None:
    for notice in notices:
        warnings.warn(f"{os.fspath(path)}: {notice}", stacklevel=depth)


def read(
    path: Path,
    *,
    decimals: Literal["nearest", "exact"] = "nearest",
    signed_cells: bool = False,
    dimension: int | None = None,
    header: bool | None = None,
) -> NDArray[Any]:
    """A file's simplices, of shape (n, points, d): float64, or Fractions if that would round.

    d is the file's own dimension, unless `dimension` gives it, as --dimension does.
    `header` says whether a table's first row only names the columns, where that is in doubt.
    `signed_cells` accepts a face or cell that crosses itself, as a signed sum of simplices. That
    is right for a `Solid`; a query would meet points outside the cell.
    """
    options = _reading(path, decimals, signed_cells, _axes(dimension), header)
    (numbers, points), axes, notices = _core.read(*options)
    _warn(path, notices)
    return _arrays.to_simplices(numbers, points, axes)


def read_mesh(
    path: Path,
    *,
    decimals: Literal["nearest", "exact"] = "nearest",
    signed_cells: bool = False,
    dimension: int | None = None,
    header: bool | None = None,
) -> Mesh:
    """As `read`, on the file's own vertices. Equal points of a table or an STL file are joined."""
    options = _reading(path, decimals, signed_cells, _axes(dimension), header)
    (numbers, _), corners, width, axes, notices = _core.read_mesh(*options)
    _warn(path, notices)
    return Mesh(_arrays.to_simplices(numbers, 1, axes)[:, 0], corners.reshape(-1, width or axes))


def _read_rows(path: Path, options: tuple[bytes, bool, bool, int, int]) -> NDArray[Any]:
    numbers, width, notices = _core.read_rows(*options)
    _warn(path, notices, 4)
    return _arrays.to_array(numbers).reshape(-1, width or 4)


def read_points(
    path: Path,
    *,
    decimals: Literal["nearest", "exact"] = "nearest",
    dimension: int | None = None,
    header: bool | None = None,
) -> NDArray[Any]:
    """The rows of a table, or the vertices of a mesh, as `hull` takes them: (n, d) for any d."""
    axes = _arrays.natural(dimension or 0, "dimension")
    return _read_rows(path, _reading(path, decimals, False, axes, header))


def read_halfspaces(
    path: Path, *, decimals: Literal["nearest", "exact"] = "nearest", header: bool | None = None
) -> NDArray[Any]:
    """Rows b, a1, ... ad, from a table or a cdd .ine file."""
    return _read_rows(path, _reading(path, decimals, True, 0, header))


def write(
    path: Path, simplices: Coordinates, *, round: bool = False, allow_crossings: bool = False
) -> None:
    """Writes a mesh, or simplices of shape (n, points, d), in the format that the extension names.

    A Hull keeps its whole facets, and an array (n, d) of points becomes a table.
    A format that holds only floats refuses Fractions, unless `round` is true. Rounding is checked
    and mended as by --round; `allow_crossings` accepts harm that cannot be mended.
    """
    if isinstance(simplices, Hull):
        simplices._compiled.write(encoded(path), bool(round))
        return
    if isinstance(simplices, np.ndarray) and simplices.ndim == 2:
        with _arrays.naming_nan(points=simplices):
            flat = _arrays.flat(_arrays.checked(simplices, "points", "n", "d"))
            _core.write_points(encoded(path), flat, simplices.shape[1], bool(round))
        return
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
