from fractions import Fraction
from functools import cached_property
from typing import Any, Literal, NamedTuple

import numpy as np
from numpy.typing import NDArray

from . import _arrays, _core
from ._arrays import Coordinates, natural
from ._errors import ArgumentError
from ._files import Path, encoded

_MAX_BYTES = _core.default_max_bytes
_MAX_CROSSINGS = _core.default_max_crossings
_OPERATIONS = ("intersection", "union", "difference", "xor")


def _points(points: Coordinates) -> _core.Shapes:
    return _arrays.shapes(_arrays.checked(points, "points", "n", 4)[:, np.newaxis], "points")


class Face(NamedTuple):
    """Ids count from 0 in each dimension. Face(4, 0) is the unbounded cell."""

    dimension: int
    id: int


def _numbers(face: Face) -> tuple[int, int]:
    return natural(face[0], "a face's dimension", 31), natural(face[1], "a face's id")


def _limits(threads: int, max_bytes: int) -> tuple[int, int]:
    return natural(threads, "threads"), natural(max_bytes, "max_bytes", 64)


class Arrangement:
    """How tetrahedra of shape (n, 4, 4) divide R^4, into faces of dimension 0 to 4."""

    def __init__(
        self, tetrahedra: Coordinates, *, threads: int = 0, max_bytes: int = _MAX_BYTES
    ) -> None:
        shapes = _arrays.shapes(tetrahedra, "tetrahedra")
        self._faces = _core.arrange(shapes, *_limits(threads, max_bytes))

    @classmethod
    def load(cls, path: Path) -> "Arrangement":
        """Opens a certificate without proving it. Call verify on one that you do not trust."""
        arrangement = cls.__new__(cls)
        arrangement._faces = _core.load_arrangement(encoded(path))
        return arrangement

    def save(self, path: Path) -> None:
        """Writes a certificate."""
        self._faces.save(encoded(path))

    @property
    def f_vector(self) -> tuple[int, ...]:
        return tuple(self._faces.f_vector())

    def label(self, face: Face) -> dict[int, tuple[int, ...]]:
        """For each tetrahedron that holds the face, the corners of its least face that does."""
        return {
            tetrahedron: tuple(corner for corner in range(4) if corners >> corner & 1)
            for tetrahedron, corners in self._faces.label(*_numbers(face))
        }

    def boundary(self, face: Face) -> list[Face]:
        """Its facets, and the lower faces that puncture it."""
        return [Face(*other) for other in self._faces.boundary(*_numbers(face))]

    def coboundary(self, face: Face) -> list[Face]:
        return [Face(*other) for other in self._faces.coboundary(*_numbers(face))]

    def point(self, vertex: Face) -> NDArray[np.object_]:
        """Four Fractions."""
        return _arrays.to_array(self._faces.point(self._id(vertex, 0)))

    def volume(self, cell: Face) -> Fraction:
        """The 4-volume of a bounded cell."""
        return self._faces.volume(self._id(cell, 4))

    def locate(self, points: Coordinates) -> list[Face]:
        """The face that holds each of the points, of shape (n, 4)."""
        return [Face(*face) for face in self._faces.locate(_points(points))]

    @staticmethod
    def _id(face: Face, dimension: int) -> int:
        if face[0] != dimension:
            raise ArgumentError(f"expected a face of dimension {dimension}, not {face}")
        return _numbers(face)[1]


def verify(
    tetrahedra: Coordinates, path: Path, *, threads: int = 0, max_bytes: int = _MAX_BYTES
) -> str | None:
    """The certificate's first fault; None if it proves the arrangement of these tetrahedra.

    Raises LimitError rather than take more than about `max_bytes`.
    """
    shapes = _arrays.shapes(tetrahedra, "tetrahedra")
    return _core.verify(shapes, encoded(path), *_limits(threads, max_bytes))


def volume(
    simplices: Coordinates,
    *,
    max_crossings: int = _MAX_CROSSINGS,
    threads: int = 0,
    max_bytes: int = _MAX_BYTES,
) -> Fraction:
    """Solid(simplices).volume(), as `exact4 info` gives it."""
    solid = Solid(simplices)
    return solid.volume(max_crossings=max_crossings, threads=threads, max_bytes=max_bytes)


def winding_volume(
    simplices: Coordinates,
    *,
    max_crossings: int = _MAX_CROSSINGS,
    threads: int = 0,
    max_bytes: int = _MAX_BYTES,
) -> Fraction:
    """The 4-volume with each point counted by its winding number, as is usual for star polytopes.

    Unoriented tetrahedra have only its parity, and give their volume; only that has limits.
    """
    limits = natural(max_crossings, "max_crossings", 64), *_limits(threads, max_bytes)
    return Solid(simplices)._solid.winding_volume(*limits)


class Solid:
    """What closed tetrahedra (n, 4, 4) bound, or what pentatopes (n, 5, 4) fill.

    `fill` says which winding numbers are inside. Unoriented tetrahedra are always filled even-odd.
    """

    _sources: NDArray[np.int64] | None = None

    def __init__(
        self, simplices: Coordinates, *, fill: Literal["nonzero", "even-odd"] = "nonzero"
    ) -> None:
        if fill not in ("nonzero", "even-odd"):
            raise ArgumentError(f"fill is 'nonzero' or 'even-odd', not {fill!r}")
        self._solid = _core.make_solid(_arrays.shapes(simplices, "simplices"), fill == "even-odd")

    @property
    def sources(self) -> NDArray[np.int64] | None:
        """For the result of boolean: each tetrahedron's operand, and its source in that one."""
        return self._sources

    def tetrahedra(self) -> NDArray[Any]:
        """Its boundary, of shape (n, 4, 4): float64, or Fractions if that would round."""
        return _arrays.to_simplices(*self._solid.tetrahedra())

    def volume(
        self, *, max_crossings: int = _MAX_CROSSINGS, threads: int = 0, max_bytes: int = _MAX_BYTES
    ) -> Fraction:
        """The 4-volume of the points that it contains, each counted once.

        Raises LimitError if more than `max_crossings` pairs of tetrahedra pass through each other.
        """
        limits = natural(max_crossings, "max_crossings", 64), *_limits(threads, max_bytes)
        # A Boolean's result winds once round each of its points.
        measure = self._solid.volume if self._sources is None else self._solid.winding_volume
        return measure(*limits)

    def contains(self, points: Coordinates) -> NDArray[np.bool_]:
        """For points of shape (n, 4), whether each is inside or on the boundary."""
        return self.locate(points) >= 0

    def locate(self, points: Coordinates) -> NDArray[np.int8]:
        """For points of shape (n, 4): 1 inside, 0 on the boundary, and -1 outside."""
        return self._locator.sides(_points(points))

    @cached_property
    def _locator(self) -> _core.Locator:
        return self._solid.locator()

    def __and__(self, other: "Solid") -> "Solid":
        return boolean("intersection", self, other)

    def __or__(self, other: "Solid") -> "Solid":
        return boolean("union", self, other)

    def __sub__(self, other: "Solid") -> "Solid":
        return boolean("difference", self, other)

    def __xor__(self, other: "Solid") -> "Solid":
        return boolean("xor", self, other)


def boolean(
    operation: Literal["intersection", "union", "difference", "xor"],
    *operands: Solid | Coordinates,
    threads: int = 0,
    max_bytes: int = _MAX_BYTES,
) -> Solid:
    """The regularised result, with an outward and conforming boundary."""
    if operation not in _OPERATIONS:
        raise ArgumentError(f"the operations are {', '.join(_OPERATIONS)}, not {operation!r}")
    solids = [(one if isinstance(one, Solid) else Solid(one))._solid for one in operands]
    result = Solid.__new__(Solid)
    limits = _limits(threads, max_bytes)
    result._solid, sources = _core.boolean(_OPERATIONS.index(operation), solids, *limits)
    result._sources = sources.reshape(-1, 2)
    return result
