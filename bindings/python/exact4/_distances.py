from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from . import _arrays, _core
from ._arrays import Coordinates


class ClosestPoints(NamedTuple):
    """For each pair of simplices, their squared distance, and a point of each that has it."""

    squared_distances: NDArray[Any]
    first: NDArray[Any]
    second: NDArray[Any]


def closest_points(
    first: Coordinates, second: Coordinates, *, round: bool = False, threads: int = 0
) -> ClosestPoints:
    """Of simplex i of `first` and simplex i of `second`, both of shape (n, points, d).

    A single simplex is set against each of the others. The numbers are Fractions or, with `round`,
    the nearest doubles.
    """
    one, other = _arrays.simplex_rows(first, "first"), _arrays.simplex_rows(second, "second")
    dimension = max(one.shape[2], other.shape[2])
    squares, *points = _core.closest_points(
        _arrays.shapes(one, "first"),
        _arrays.shapes(other, "second"),
        dimension,
        bool(round),
        _arrays.natural(threads, "threads"),
    )
    in_first, in_second = (_arrays.to_array(each).reshape(-1, dimension) for each in points)
    return ClosestPoints(_arrays.to_array(squares), in_first, in_second)


def squared_distance(
    first: Coordinates, second: Coordinates, *, round: bool = False, threads: int = 0
) -> NDArray[Any]:
    """The same, without the points."""
    return closest_points(first, second, round=round, threads=threads).squared_distances


class MeshPoints(NamedTuple):
    """For each point, its simplex and its barycentric coordinates there; or -1 and NaN."""

    ids: NDArray[np.int64]
    weights: NDArray[Any]


class MeshLocator:
    """Finds the least id of a simplex that holds a point. It takes a mesh as `validate` does.

    Any mesh will do, but a valid one of full dimension is much the fastest.
    """

    def __init__(
        self, mesh: Coordinates, simplices: Coordinates | None = None, *, threads: int = 0
    ) -> None:
        vertices, corners = _arrays.mesh_arrays(mesh, simplices)
        self._state = (vertices.copy(), corners.copy(), _arrays.natural(threads, "threads"))
        with _arrays.naming_nan(vertices=vertices):
            self._locator = _core.make_mesh_locator(
                _arrays.flat(_arrays.padded(vertices)), corners.ravel(), corners.shape[1], threads
            )

    def __getstate__(self) -> tuple[NDArray[Any], NDArray[np.uint32], int]:
        return self._state

    def __setstate__(self, state: tuple[NDArray[Any], NDArray[np.uint32], int]) -> None:
        MeshLocator.__init__(self, state[0], state[1], threads=state[2])

    def find(self, points: Coordinates) -> NDArray[np.int64]:
        """For points of shape (n, d), their simplices; -1 outside the mesh."""
        return self._locator.find(_arrays.point_shapes(points, "points")[0])

    def locate(self, points: Coordinates, *, round: bool = False) -> MeshPoints:
        """With a weight for each corner: a Fraction or, with `round`, the nearest double."""
        width = self._state[1].shape[1]
        shapes, _ = _arrays.point_shapes(points, "points")
        ids, weights = self._locator.locate(shapes, width, bool(round))
        return MeshPoints(ids, _arrays.to_array(weights).reshape(-1, width))
