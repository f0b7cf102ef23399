from collections.abc import Iterator, Sized
from dataclasses import dataclass, fields
from typing import Any, NamedTuple, TypeVar, overload

import numpy as np
from numpy.typing import NDArray

from . import _arrays, _core, _gpu
from ._arrays import Coordinates, Number, natural
from ._errors import ArgumentError
from ._gpu import Device, answering_there

_KINDS = np.array(["ee", "vf", "ef", "ve", "vv"])
_SIZES = {"ee": 4, "vf": 4, "ef": 5, "ve": 3, "vv": 2}
_Pairs = TypeVar("_Pairs", bound="Pairs")


class Pair(NamedTuple):
    """Two primitives, by vertex id.

    The kind is "vf" for v f0 f1 f2, "ee" for a0 a1 b0 b1, "ve" for v a0 a1, "vv" for v0 v1, or
    "ef" for an edge that passes through a face, a0 a1 f0 f1 f2.
    """

    kind: str
    vertices: tuple[int, ...]


class Step(NamedTuple):
    """The share of a step that is safe, the pair that limits it, and whether that allows none."""

    time: float
    pair: Pair | None
    stuck: bool


@dataclass(frozen=True, eq=False)
class Pairs:
    """A row of `vertices` for each of the `kinds`. A pair with fewer ids repeats its last."""

    kinds: NDArray[np.str_]
    vertices: NDArray[np.int64]

    def __len__(self) -> int:
        return len(self.kinds)

    @overload
    def __getitem__(self, rows: int | np.integer[Any]) -> Pair: ...
    @overload
    def __getitem__(self: _Pairs, rows: slice | list[int] | NDArray[Any]) -> _Pairs: ...
    def __getitem__(self, rows: Any) -> "Pair | Pairs":
        """One pair; or for a slice, a mask or several rows, a list like this one."""
        kinds = self.kinds[rows]
        if isinstance(kinds, str):
            return Pair(str(kinds), tuple(self.vertices[rows, : _SIZES[kinds]].tolist()))
        return type(self)(*(getattr(self, field.name)[rows] for field in fields(self)))

    def __iter__(self) -> Iterator[Pair]:
        return (self[row] for row in range(len(self)))


@dataclass(frozen=True, eq=False)
class NearPairs(Pairs):
    """Each normal points from a pair's second primitive toward its first; it is 0 if they touch.

    The weights are barycentric, but negative for the second primitive. So
    `(weights[:, :, None] * x[vertices]).sum(1)` is `distances[:, None] * normals`, and a
    distance's gradient at a vertex is its weight times the normal.
    """

    distances: NDArray[np.float64]
    normals: NDArray[np.float64]
    weights: NDArray[np.float64]


def _doubles(values: Coordinates, name: str, rows: int | str, columns: int) -> NDArray[np.float64]:
    numbers = _arrays.flat(_arrays.checked(values, name, rows, columns))
    if not isinstance(numbers, list):
        return numbers
    for at, number in enumerate(numbers):
        if not _arrays.is_double(number):
            raise ArgumentError(f"{name}[{at // columns}] has a number that no double holds")
    return np.array(numbers, dtype=np.float64)


def _dimension_of(vertices: Coordinates) -> int:
    if isinstance(vertices, list | tuple):
        return 2 if vertices and isinstance(vertices[0], Sized) and len(vertices[0]) == 2 else 3
    return 2 if tuple(getattr(vertices, "shape", ()))[1:] == (2,) else 3


def _static_mask(static: Coordinates, count: int) -> NDArray[np.bool_]:
    """From a mask, or from ids."""
    if _gpu.holds(static):
        static = _gpu.download(static)
    array = np.asarray(sorted(static) if isinstance(static, set | frozenset) else static)
    if array.dtype == bool:
        return np.ascontiguousarray(_arrays.checked(array, "static", count))
    if array.ndim != 1 or (array.size > 0 and array.dtype.kind not in "iu"):
        raise ArgumentError("static must be a boolean for each vertex, or a list of vertex ids")
    if len(array) == count > 1 and np.isin(array, (0, 1)).all():
        raise ArgumentError("static could be ids or a mask; give a mask as booleans")
    if len(strays := array[(array < 0) | (array >= count)]):
        raise ArgumentError(f"static names vertex {strays[0]}, but the scene has {count}")
    mask = np.zeros(count, dtype=bool)
    mask[array.astype(np.intp)] = True
    return mask


def _group_ids(groups: Coordinates, count: int) -> NDArray[np.uint32]:
    array = _arrays.checked(groups, "groups", count, by_name=False)
    return _arrays.ids(array.reshape(-1, 1), "groups", 1)


def _group_matrix(collides: Coordinates) -> NDArray[np.bool_]:
    array = np.array(_arrays.checked(collides, "collides", "k", "k", by_name=False).tolist())
    if array.ndim != 2 or len(array) != len(array.T) or not np.isin(array, (0, 1)).all():
        raise ArgumentError("collides must be a square matrix of booleans")
    return array.astype(bool)


class ContactScene:
    """All the contact geometry of a simulator: build it once, and pass positions to each call.

    `vertices` are (n, 3) or (n, 2). `triangles` (m, 3) and loose `edges` (k, 2) hold their ids, and
    a vertex of neither is a particle. Steps keep all pairs more than `min_distance` apart.

    `groups` has an integer for each vertex, and `collides` is a symmetric matrix of booleans by
    group. `static` is a boolean for each vertex, or a list of ids; pairs of such vertices alone
    are skipped. A start that intersects is refused, unless `allow_intersections` is set. A list
    of pairs that would take more than `max_bytes` raises LimitError. With `device="gpu"` the
    primitives and their trees stay on the GPU. A scene cannot be pickled or copied.
    """

    def __init__(
        self,
        vertices: Coordinates,
        triangles: Coordinates = (),
        edges: Coordinates = (),
        min_distance: Number = 0.0,
        groups: Coordinates | None = None,
        collides: Coordinates | None = None,
        static: Coordinates | None = None,
        allow_intersections: bool = False,
        threads: int = 0,
        device: Device = "auto",
        *,
        max_bytes: int = _core.default_max_bytes,
    ) -> None:
        if _gpu.holds(vertices):
            vertices = _gpu.download(vertices)
        self._dimension = _dimension_of(vertices)
        start = _doubles(vertices, "vertices", "n", self._dimension)
        self._count = len(start) // self._dimension
        matrix = np.empty((0, 0), bool) if collides is None else _group_matrix(collides)
        self._scene = _core.make_scene(
            start,
            self._dimension,
            _arrays.ids(triangles, "triangles", 3),
            _arrays.ids(edges, "edges", 2),
            _arrays.distance(min_distance, "min_distance"),
            np.empty(0, np.uint32) if groups is None else _group_ids(groups, self._count),
            matrix.reshape(-1),
            len(matrix),
            np.empty(0, bool) if static is None else _static_mask(static, self._count),
            bool(allow_intersections),
            natural(threads, "threads"),
            natural(max_bytes, "max_bytes", 64),
            _arrays.text(device, "device"),
        )

    def _positions(self, values: Coordinates, name: str) -> NDArray[np.float64]:
        return _doubles(values, name, self._count, self._dimension)

    def safe_step(self, x0: Coordinates, x1: Coordinates, fraction: float = 0.9) -> Step:
        """How far `x0 + s * (x1 - x0)` may go, rounding included.

        Let T be the first time at which a pair is within `min_distance`, plus 2^-48 times its
        largest coordinate. Without one, `time` is 1. Otherwise it is between 0.99 and 1 times
        `fraction * T`. If that pair starts within twice this margin, `stuck` is true, and `time` is
        0 or too small to be of use.
        """
        ends = self._positions(x0, "x0"), self._positions(x1, "x1")
        time, kind, ids, stuck = self._scene.safe_step(*ends, float(_arrays.exact(fraction)))
        return Step(time, Pair(str(_KINDS[kind]), tuple(ids)) if ids else None, stuck)

    def first(self, x0: Coordinates, x1: Coordinates) -> float:
        """The first time at which a pair is within `min_distance`, rounded down; or infinity."""
        return self._scene.first(self._positions(x0, "x0"), self._positions(x1, "x1"))

    @answering_there
    def near(self, x: Coordinates, distance: Number) -> NearPairs:
        """Exactly the pairs that are at most this far apart. `min_distance` is not added."""
        (kinds, ids), distances, normals, weights = self._scene.near(
            self._positions(x, "x"), _arrays.distance(distance, "distance")
        )
        return NearPairs(
            _KINDS[kinds],
            ids.reshape(-1, 4),
            distances,
            normals.reshape(-1, self._dimension),
            weights.reshape(-1, 4),
        )

    @answering_there
    def candidates(self, x0: Coordinates, x1: Coordinates, distance: Number) -> Pairs:
        """Exactly the pairs that are at most this far apart at some time of the step."""
        ends = self._positions(x0, "x0"), self._positions(x1, "x1")
        kinds, ids = self._scene.candidates(*ends, _arrays.distance(distance, "distance"))
        return Pairs(_KINDS[kinds], ids.reshape(-1, 4))

    @answering_there
    def intersections(self, x: Coordinates) -> Pairs:
        """The pairs that touch or cross, and share no vertex id. Rows have five ids."""
        kinds, ids = self._scene.intersections(self._positions(x, "x"))
        return Pairs(_KINDS[kinds], ids.reshape(-1, 5))

    def statistics(self) -> dict[str, str | float]:
        """The work of all calls so far."""
        return self._scene.statistics()
