from fractions import Fraction
from typing import Literal, NamedTuple

import numpy as np
from numpy.typing import NDArray

from . import _arrays, _core
from ._arrays import Coordinates, natural
from ._errors import ArgumentError
from ._files import Path, encoded
from ._meshes import Mesh
from ._solids import MAX_BYTES, Solid, limits, points_in, to_mesh


class Face(NamedTuple):
    """Ids count from 0 in each dimension. Face(d, 0) is the unbounded cell of R^d."""

    dimension: int
    id: int


def _numbers(face: Face) -> tuple[int, int]:
    return natural(face[0], "a face's dimension", 31), natural(face[1], "a face's id")


class Arrangement:
    """How simplices (n, k, d) divide R^d: tetrahedra in R^4, triangles in R^3 or segments in R^2.

    `dimension` names another space: they are padded with zeros, or must be zero beyond it.
    """

    def __init__(
        self,
        tetrahedra: Coordinates,
        *,
        dimension: int | None = None,
        threads: int = 0,
        max_bytes: int = MAX_BYTES,
    ) -> None:
        rows = _arrays.simplex_rows(tetrahedra, "tetrahedra")
        space = rows.shape[2] if dimension is None else _arrays.space(dimension)
        shapes = _arrays.shapes(rows, "tetrahedra")
        self._faces = _core.arrange(shapes, space, *limits(threads, max_bytes))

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
    def dimension(self) -> int:
        return self._faces.dimension()

    @property
    def f_vector(self) -> tuple[int, ...]:
        return tuple(self._faces.f_vector()[: self.dimension + 1])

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
        """A Fraction for each axis."""
        return _arrays.to_array(self._faces.point(self._id(vertex, 0)))[: self.dimension]

    def volume(self, cell: Face) -> Fraction:
        """The volume of a bounded cell."""
        return self._faces.volume(self._id(cell, self.dimension))

    def solid(self, cell: Face | int) -> Solid:
        """A bounded cell, with its cavities. Their numbers start at 1."""
        if not isinstance(cell, tuple):
            cell = Face(self.dimension, cell)
        return Solid._clean(self._faces.cell(self._id(cell, self.dimension)))

    def cut(self) -> tuple[Mesh, NDArray[np.int64]]:
        """The input, cut wherever it meets itself; and the simplex that each piece lies in."""
        parts, sources = self._faces.cut()
        return to_mesh(parts, self.dimension), sources

    def locate(self, points: Coordinates) -> list[Face]:
        """The face that holds each of the points, of shape (n, d)."""
        return [Face(*face) for face in self._faces.locate(points_in(points, self.dimension))]

    @staticmethod
    def _id(face: Face, dimension: int) -> int:
        if face[0] != dimension:
            raise ArgumentError(f"expected a face of dimension {dimension}, not {face}")
        return _numbers(face)[1]


def verify(
    tetrahedra: Coordinates, path: Path, *, threads: int = 0, max_bytes: int = MAX_BYTES
) -> str | None:
    """The certificate's first fault; None if it proves the arrangement of these tetrahedra.

    Raises LimitError rather than take more than about `max_bytes`.
    """
    shapes = _arrays.shapes(tetrahedra, "tetrahedra")
    return _core.verify(shapes, encoded(path), *limits(threads, max_bytes))


def intersecting(
    simplices: Coordinates, count: Literal[2, 3, 4], *, threads: int = 0, max_bytes: int = MAX_BYTES
) -> NDArray[np.int64]:
    """Each `count` simplices that have a common point, as sorted rows of ids. Nothing is built."""
    if count not in (2, 3, 4):
        raise ArgumentError(f"count is 2, 3 or 4, not {count!r}")
    find = _core.intersecting_pairs, _core.intersecting_triples, _core.intersecting_quadruples
    rows = _arrays.simplex_rows(simplices, "simplices")
    shapes = _arrays.shapes(rows, "simplices")
    return find[count - 2](shapes, rows.shape[2], *limits(threads, max_bytes)).reshape(-1, count)
