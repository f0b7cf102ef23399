from dataclasses import dataclass
from fractions import Fraction

import numpy as np
from numpy.typing import NDArray

from . import _arrays, _core
from ._arrays import Coordinates, Number, natural


def _pair_times(pairs: Coordinates, is_edge_edge: bool, threads: int) -> NDArray[np.float64]:
    array = _arrays.checked(pairs, "pairs", "n", 8, 3)
    with _arrays.naming_nan(pairs=array):
        return _core.pair_times(_arrays.flat(array), is_edge_edge, natural(threads, "threads"))


def vertex_face(pairs: Coordinates, *, threads: int = 0) -> NDArray[np.float64]:
    """Each time of first contact in [0, 1], rounded down; or infinity.

    `pairs` has the shape (n, 8, 3): v f0 f1 f2 at time 0, and then at time 1.
    """
    return _pair_times(pairs, False, threads)


def edge_edge(pairs: Coordinates, *, threads: int = 0) -> NDArray[np.float64]:
    """As vertex_face, for the points a0 a1 b0 b1."""
    return _pair_times(pairs, True, threads)


@dataclass(frozen=True, eq=False)
class MeshContacts:
    """Sorted rows of vertex ids, a0 a1 b0 b1 and v f0 f1 f2, with their times rounded down."""

    edge_edge: NDArray[np.int64]
    edge_edge_times: NDArray[np.float64]
    vertex_face: NDArray[np.int64]
    vertex_face_times: NDArray[np.float64]


class MovingMesh:
    """Triangles (m, 3) whose vertices (n, 3) move on straight lines, from time 0 to time 1."""

    def __init__(
        self, start: Coordinates, end: Coordinates, triangles: Coordinates, *, threads: int = 0
    ) -> None:
        before = _arrays.checked(start, "start", "n", 3)
        after = _arrays.checked(end, "end", len(before), 3)
        corners = _arrays.ids(triangles, "triangles", 3)
        with _arrays.naming_nan(start=before, end=after):
            self._mesh = _core.make_moving_mesh(
                _arrays.flat(before), _arrays.flat(after), corners, natural(threads, "threads")
            )

    def first(self) -> float:
        """The earliest contact, rounded down, which is a safe step; or infinity."""
        return self._mesh.first()

    def report(self) -> MeshContacts:
        """The pairs that touch and share no vertex."""
        split, vertices, times = self._mesh.report()
        rows = vertices.reshape(-1, 4)
        return MeshContacts(rows[:split], times[:split], rows[split:], times[split:])


def collide(
    tetrahedra: Coordinates,
    velocities: Coordinates,
    *,
    until: Number = 1,
    first: bool = False,
    threads: int = 0,
) -> list[tuple[int, int, Fraction]]:
    """Sorted (i, j, time of first contact) for solid tetrahedra (n, 4, 3) with velocities (n, 3).

    `until` may be infinity. With `first`, only the earliest is listed.
    """
    corners = _arrays.checked(tetrahedra, "tetrahedra", "n", 4, 3)
    motion = _arrays.checked(velocities, "velocities", len(corners), 3)
    end = _arrays.bound(until)
    threads = natural(threads, "threads")
    with _arrays.naming_nan(tetrahedra=corners, velocities=motion):
        return _core.collide(_arrays.flat(corners), _arrays.flat(motion), end, bool(first), threads)
