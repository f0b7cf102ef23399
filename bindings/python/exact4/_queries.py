import operator
from collections.abc import Iterable, Iterator
from contextlib import suppress
from dataclasses import dataclass
from fractions import Fraction
from typing import Any, Literal, NamedTuple, cast

import numpy as np
from numpy.typing import NDArray

from . import _arrays, _core, _gpu
from ._arrays import Coordinates, Kind, Number
from ._errors import ArgumentError
from ._gpu import Device, GpuArray, answering_there


def _in_place(memory: _core.GpuMemory, count: int, dtype: type) -> NDArray[Any]:
    """The signatures give the types for the processor's arrays."""
    return cast("NDArray[Any]", GpuArray(memory, (count,), dtype))


@answering_there
def orientation(
    pentatopes: Coordinates,
    *,
    dimension: int | None = None,
    threads: int = 0,
    device: Device = "auto",
) -> NDArray[np.int8]:
    """For shape (n, 5, 4), each sign of det[b-a, c-a, d-a, e-a].

    Tetrahedra of shape (n, 4, 3) and triangles of shape (n, 3, 2) get the like. A data frame is in
    R^4, unless `dimension` is 2 or 3.
    """
    threads = _arrays.natural(threads, "threads")
    shape = _gpu.dense_rows(pentatopes) if device == "gpu" else None
    if shape and shape[1] == shape[2] + 1 and dimension in (None, shape[2]):
        with suppress(ArgumentError):  # The copy below names the fault.
            signs = _core.orientation_on_gpu(_gpu.capsule(pentatopes), threads)
            return _in_place(signs, shape[0], np.int8)
    if _arrays.mesh_parts(pentatopes) is not None:
        pentatopes = _arrays.simplex_rows(pentatopes, "pentatopes", dimension)
    array = _arrays.point_rows(pentatopes, "pentatopes", 1, dimension)
    name = _arrays.text(device, "device")
    with _arrays.naming_nan(pentatopes=array):
        return _core.orientation(_arrays.flat(array), array.shape[2], threads, name)


def in_sphere(
    points: Coordinates, *, dimension: int | None = None, threads: int = 0
) -> NDArray[np.int8]:
    """For shape (n, d + 2, d), where each last point lies against the sphere through the others.

    It is 1 inside, 0 on it and -1 outside, all times the orientation of those others. If they are
    flat, the sign is the limit of that, and 0 whenever all the points lie in one hyperplane.
    d is 2, 3 or 4. A data frame is in R^4, unless `dimension` is 2 or 3.
    """
    array = _arrays.point_rows(points, "points", 2, dimension)
    threads = _arrays.natural(threads, "threads")
    with _arrays.naming_nan(points=array):
        return _core.in_sphere(_arrays.flat(array), array.shape[2], threads)


def intersects(
    first: Coordinates, second: Coordinates, *, kinds: tuple[Kind, Kind] = ("simplex", "simplex")
) -> NDArray[np.bool_]:
    """Whether shape i of `first` meets shape i of `second`. Touching counts."""
    first, second = _arrays.simplex_rows(first, "first"), _arrays.simplex_rows(second, "second")
    one, other = (
        _arrays.shapes(first, "first", kinds[0]),
        _arrays.shapes(second, "second", kinds[1]),
    )
    if len(first) != len(second):
        raise ArgumentError(f"first has {len(first)} shapes, but second has {len(second)}")
    return _core.intersects(one, other).view(np.bool_)


def intersection(first: Coordinates, second: Coordinates) -> NDArray[np.object_]:
    """The vertices of the common part of two simplices, as Fractions, of shape (n, d)."""
    one = _arrays.in_space(first, "first", "points")[np.newaxis]
    other = _arrays.in_space(second, "second", "points")[np.newaxis]
    vertices = _core.intersection(_arrays.shapes(one, "first"), _arrays.shapes(other, "second"))
    return _arrays.to_array(vertices).reshape(-1, 4)[:, : max(one.shape[2], other.shape[2])]


@dataclass(frozen=True, eq=False)
class Report:
    """The ids that each query meets: report[i] is ids[starts[i]:starts[i + 1]], ascending."""

    starts: NDArray[np.int64]
    ids: NDArray[np.int64]

    def __len__(self) -> int:
        return len(self.starts) - 1

    def __getitem__(self, query: int) -> NDArray[np.int64]:
        query = range(len(self))[operator.index(query)]
        return self.ids[self.starts[query] : self.starts[query + 1]]

    def __iter__(self) -> Iterator[NDArray[np.int64]]:
        return (self[query] for query in range(len(self)))


class Hits(NamedTuple):
    """For each path a + t (b - a), the least id at the least t, and that t; or -1 and infinity."""

    ids: NDArray[np.int64]
    parameters: NDArray[Any]


class Nearest(NamedTuple):
    """For each point, the least id at the least distance, and that object's closest point.

    Without objects they are -1, infinity and NaN.
    """

    ids: NDArray[np.int64]
    squared_distances: NDArray[Any]
    points: NDArray[Any]


class Index:
    """Exact queries amid objects of shape (n, points, d), or a mesh's simplices. d is 2, 3 or 4.

    Queries have such a shape too. Where the two differ in d, the missing coordinates are 0.
    `dimension` is for data frames whose columns do not show it, and then holds for the queries too.

    `kind` says how the points are read: as a simplex, as the ray from the first through the second,
    or as the flat that they span. Any number of threads may query one index.

    `threads` is the most that a call uses; 0 means all. `storage`, `degree` and `cuts` are the
    program's --storage, --degree and --cut; a cut is a polynomial as text, such as "x^2 + y^2 - w".

    With `device="gpu"` the objects are kept on the GPU. Queries that are there get their answers
    there, whatever the device.
    """

    def __init__(
        self,
        objects: Coordinates,
        *,
        kind: Kind = "simplex",
        engine: Literal["auto", "scan", "bvh", "multilevel", "partition"] = "auto",
        threads: int = 0,
        storage: float | None = None,
        degree: int = 1,
        cuts: str | Iterable[str] = (),
        dimension: int | None = None,
        device: Device = "auto",
    ) -> None:
        engine_name = _arrays.text(engine, "engine")
        threads = _arrays.natural(threads, "threads")
        degree = _arrays.natural(degree, "degree", 31)
        texts = [cuts] if isinstance(cuts, str) else [_arrays.text(cut, "a cut") for cut in cuts]
        share = 0 if storage is None else float(storage)
        array = _arrays.simplex_rows(objects, "objects", dimension)
        shapes = _arrays.shapes(array, "objects", kind)
        self._index = _core.make_index(
            shapes, engine_name, threads, share, degree, texts, _arrays.text(device, "device")
        )
        self._object_bytes: int = 32 * array.shape[0] * array.shape[1]
        self._dimension: int = array.shape[2]
        self._stated_dimension = dimension
        self._reads_gpu = device == "gpu" and kind == "simplex" and dimension in (None, 4)
        self._options = {
            "kind": kind,
            "engine": engine,
            "threads": threads,
            "storage": storage,
            "degree": degree,
            "cuts": texts,
            "device": device,
        }

    def __sizeof__(self) -> int:
        # Dask moves whichever of an index and its queries is smaller.
        return self._object_bytes + int(self.statistics()["index_bytes"])

    def __len__(self) -> int:
        return int(self._index.size())

    def __getstate__(self) -> tuple[NDArray[Any], dict[str, Any]]:
        numbers, points = self._index.objects()
        objects = _arrays.to_simplices(numbers, points, self._dimension)
        return objects, {**self._options, "dimension": self._stated_dimension}

    def __setstate__(self, state: tuple[NDArray[Any], dict[str, Any]]) -> None:
        objects, options = state
        try:
            Index.__init__(self, objects, **options)
        except ArgumentError:
            # Whether text such as "0.1*3*x - 0.3*x" is a cut depends on how its writer read
            # decimals. No answer depends on the cuts.
            Index.__init__(self, objects, **{**options, "cuts": []})

    def _shapes(self, values: Coordinates, name: str, kind: Kind) -> _core.Shapes:
        return _arrays.shapes(
            _arrays.simplex_rows(values, name, self._stated_dimension), name, kind
        )

    def _answer_in_place(
        self, queries: Coordinates, kind: Kind, dtype: type
    ) -> NDArray[Any] | None:
        """If the GPU can read them where they lie. For a fault it takes a copy to name the row."""
        shape = _gpu.dense_rows(queries) if self._reads_gpu and kind in ("simplex", "ray") else None
        if shape and shape[2] == 4:
            with suppress(ArgumentError):
                rows = _gpu.capsule(queries)
                answers = _core.count_on_gpu(self._index, rows, kind == "ray", dtype is bool)
                return _in_place(answers, shape[0], dtype)
        return None

    @answering_there
    def detect(self, queries: Coordinates, *, kind: Kind = "simplex") -> NDArray[np.bool_]:
        """For each query, whether it meets any object."""
        if (answers := self._answer_in_place(queries, kind, bool)) is not None:
            return answers
        return self._index.detect(self._shapes(queries, "queries", kind)).view(np.bool_)

    @answering_there
    def count(self, queries: Coordinates, *, kind: Kind = "simplex") -> NDArray[np.int64]:
        """For each query, how many objects it meets."""
        if (answers := self._answer_in_place(queries, kind, np.int64)) is not None:
            return answers
        return self._index.count(self._shapes(queries, "queries", kind)).view(np.int64)

    @answering_there
    def report(self, queries: Coordinates, *, kind: Kind = "simplex") -> Report:
        """For each query, the ids of the objects that it meets, ascending."""
        return Report(*self._index.report(self._shapes(queries, "queries", kind)))

    @answering_there
    def first_hit(self, paths: Coordinates, *, kind: Kind = "simplex", round: bool = False) -> Hits:
        """For segments or rays. Each t is a Fraction or, with `round`, the nearest double."""
        ids, parameters = self._index.first_hit(self._shapes(paths, "paths", kind), bool(round))
        return Hits(ids, _arrays.to_array(parameters))

    def all_hits(
        self, paths: Coordinates, *, kind: Kind = "simplex"
    ) -> list[list[tuple[Fraction, Number]]]:
        """Each path's connected pieces of contact, in order, as (enter, leave)."""
        return self._index.all_hits(self._shapes(paths, "paths", kind))

    def nearest(self, points: Coordinates, *, round: bool = False) -> Nearest:
        """For points of shape (n, d), amid simplices. Fractions or, with `round`, doubles."""
        shapes, given = _arrays.point_shapes(points, "points", self._stated_dimension)
        dimension = max(given, self._dimension)
        ids, squares, closest = _core.nearest(self._index, shapes, dimension, bool(round))
        return Nearest(
            ids, _arrays.to_array(squares), _arrays.to_array(closest).reshape(-1, dimension)
        )

    def pairs(self, *, improper: bool = False) -> NDArray[np.int64]:
        """Sorted rows (i, j), i < j, of objects that meet; or of a mesh's self-intersections."""
        return self._index.pairs(bool(improper)).reshape(-1, 2)

    def statistics(self) -> dict[str, str | float]:
        """The engine that ran last, and the work so far."""
        return self._index.statistics()
