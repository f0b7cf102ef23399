from dataclasses import dataclass
from fractions import Fraction

import numpy as np
from numpy.typing import NDArray

from . import _arrays, _core
from ._arrays import Coordinates, Number, natural
from ._gpu import Device, answering_there
from ._solids import Solid


@answering_there
def _pair_times(
    pairs: Coordinates, kind: int, points: int, min_distance: Number, threads: int, device: Device
) -> NDArray[np.float64]:
    array = _arrays.in_3d(pairs, "pairs", "n", 2 * points)
    distance = _arrays.distance(min_distance, "min_distance")
    with _arrays.naming_nan(pairs=array):
        return _core.pair_times(
            _arrays.flat_3d(array),
            kind,
            distance,
            natural(threads, "threads"),
            _arrays.text(device, "device"),
        )


def vertex_face(
    pairs: Coordinates, min_distance: Number = 0.0, *, threads: int = 0, device: Device = "auto"
) -> NDArray[np.float64]:
    """Each first time in [0, 1] at which the distance is at most `min_distance`; or infinity.

    `pairs` has the shape (n, 8, 3): v f0 f1 f2 at time 0, and then at time 1. Distances are
    Euclidean, and times are rounded down.
    """
    return _pair_times(pairs, 1, 4, min_distance, threads, device)


def edge_edge(
    pairs: Coordinates, min_distance: Number = 0.0, *, threads: int = 0, device: Device = "auto"
) -> NDArray[np.float64]:
    """As vertex_face, for the points a0 a1 b0 b1."""
    return _pair_times(pairs, 0, 4, min_distance, threads, device)


def vertex_edge(
    pairs: Coordinates, min_distance: Number = 0.0, *, threads: int = 0, device: Device = "auto"
) -> NDArray[np.float64]:
    """As vertex_face, for the points v a0 a1, in the shape (n, 6, 3)."""
    return _pair_times(pairs, 3, 3, min_distance, threads, device)


def vertex_vertex(
    pairs: Coordinates, min_distance: Number = 0.0, *, threads: int = 0, device: Device = "auto"
) -> NDArray[np.float64]:
    """As vertex_face, for two points, in the shape (n, 4, 3)."""
    return _pair_times(pairs, 4, 2, min_distance, threads, device)


@dataclass(frozen=True, eq=False)
class MeshContacts:
    """Sorted rows of vertex ids, with their times rounded down.

    The rows are a0 a1 b0 b1; v f0 f1 f2; a particle and a loose edge, v a0 a1; two particles,
    v0 v1; and an edge that passes through a face at time 0, a0 a1 f0 f1 f2.
    """

    edge_edge: NDArray[np.int64]
    edge_edge_times: NDArray[np.float64]
    vertex_face: NDArray[np.int64]
    vertex_face_times: NDArray[np.float64]
    vertex_edge: NDArray[np.int64]
    vertex_edge_times: NDArray[np.float64]
    vertex_vertex: NDArray[np.int64]
    vertex_vertex_times: NDArray[np.float64]
    edge_face: NDArray[np.int64]


class MovingMesh:
    """Triangles (m, 3) and edges (k, 2) whose vertices (n, 3) or (n, 2) move on straight lines.

    Time runs from 0 to 1. A vertex of no triangle or edge is a particle. An edge that passes
    through a face from the start is a contact at time 0, unless `ignore_piercing` is set.
    Primitives count as touching at a Euclidean distance of `min_distance`, or less.
    """

    def __init__(
        self,
        start: Coordinates,
        end: Coordinates,
        triangles: Coordinates = (),
        edges: Coordinates = (),
        *,
        min_distance: Number = 0.0,
        ignore_piercing: bool = False,
        threads: int = 0,
        device: Device = "auto",
    ) -> None:
        before = _arrays.in_3d(start, "start", "n")
        after = _arrays.checked(end, "end", *before.shape)
        corners = _arrays.ids(triangles, "triangles", 3)
        ends = _arrays.ids(edges, "edges", 2)
        distance = _arrays.distance(min_distance, "min_distance")
        threads = natural(threads, "threads")
        with _arrays.naming_nan(start=before, end=after):
            paths = _arrays.flat_3d(before), _arrays.flat_3d(after)
            self._mesh = _core.make_moving_mesh(
                *paths,
                corners,
                ends,
                distance,
                bool(ignore_piercing),
                threads,
                _arrays.text(device, "device"),
            )

    def first(self) -> float:
        """The time of the earliest contact, rounded down; or infinity.

        Positions that are rounded at that time may have passed through a face, so a simulator
        needs ContactScene.safe_step.
        """
        return self._mesh.first()

    def report(self) -> MeshContacts:
        """The pairs that touch and share no vertex."""
        (ee, ee_times), (vf, vf_times), (ef, _), (ve, ve_times), (vv, vv_times) = (
            self._mesh.report()
        )
        return MeshContacts(
            edge_edge=ee.reshape(-1, 4),
            edge_edge_times=ee_times,
            vertex_face=vf.reshape(-1, 4),
            vertex_face_times=vf_times,
            vertex_edge=ve.reshape(-1, 3),
            vertex_edge_times=ve_times,
            vertex_vertex=vv.reshape(-1, 2),
            vertex_vertex_times=vv_times,
            edge_face=ef.reshape(-1, 5),
        )


def _is_body(item: object) -> bool:
    is_simplices = getattr(item, "ndim", 0) == 3
    return is_simplices or isinstance(item, Solid) or _arrays.mesh_parts(item) is not None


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

    Or give a list of Meshes or Solids, of R^3 or R^2, with one velocity each. Ids then
    run on from one to the next, and pairs within one are left out. Closed triangles bound a solid.
    """
    if isinstance(tetrahedra, list | tuple) and any(map(_is_body, tetrahedra)):
        meshes = [_arrays.shapes(mesh, "meshes") for mesh in tetrahedra]
        motion = _arrays.in_3d(velocities, "velocities", len(meshes))
        options = _arrays.bound(until), bool(first), natural(threads, "threads")
        with _arrays.naming_nan(velocities=motion):
            return _core.collide_meshes(meshes, _arrays.flat_3d(motion), *options)
    corners = _arrays.checked(tetrahedra, "tetrahedra", "n", 4, 3)
    motion = _arrays.checked(velocities, "velocities", len(corners), 3)
    end = _arrays.bound(until)
    threads = natural(threads, "threads")
    with _arrays.naming_nan(tetrahedra=corners, velocities=motion):
        return _core.collide(_arrays.flat(corners), _arrays.flat(motion), end, bool(first), threads)
