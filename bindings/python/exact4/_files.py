import os
import warnings
from typing import Any, Literal, TypeAlias

from numpy.typing import NDArray

from . import _arrays, _core
from ._arrays import Coordinates
from ._errors import ArgumentError

Path: TypeAlias = str | os.PathLike[str]


def encoded(path: Path) -> bytes:
    name = os.fsencode(path)
    if b"\0" in name:
        raise ArgumentError("a path cannot hold a null character")
    return name


def read(
    path: Path, *, decimals: Literal["nearest", "exact"] = "nearest", signed_cells: bool = False
) -> NDArray[Any]:
    """A file's simplices, of shape (n, points, 4): float64, or Fractions if that would round.

    `signed_cells` accepts a face or cell that crosses itself, as a signed sum of simplices. That
    is right for a `Solid`; a query would meet points outside the cell.
    """
    if decimals not in ("nearest", "exact"):
        raise ArgumentError(f"decimals is 'nearest' or 'exact', not {decimals!r}")
    simplices, notices = _core.read(encoded(path), decimals == "exact", bool(signed_cells))
    for notice in notices:
        warnings.warn(f"{os.fspath(path)}: {notice}", stacklevel=2)
    return _arrays.to_simplices(*simplices)


def write(path: Path, simplices: Coordinates) -> None:
    """Writes a table, 4OFF or 4DO, as the extension says. Nothing is rounded."""
    array = _arrays.checked(simplices, "simplices", "n", "points", 4)
    with _arrays.naming_nan(simplices=array):
        _core.write(encoded(path), _arrays.flat(array), array.shape[1])


def generate(name: str, count: int | None = None, *, seed: int = 1) -> NDArray[Any]:
    """The simplices of `exact4 generate`, such as "600-cell", "small" or "segments"."""
    count = None if count is None else _arrays.natural(count, "count", 64)
    simplices = _core.generate(_arrays.text(name, "name"), count, _arrays.natural(seed, "seed", 64))
    return _arrays.to_simplices(*simplices)
