from dataclasses import dataclass
from fractions import Fraction
from functools import cached_property
from typing import Any

import numpy as np
from numpy.typing import NDArray

from . import _arrays, _core, _frames
from ._arrays import Coordinates
from ._errors import ArgumentError
from ._meshes import Mesh


@dataclass(frozen=True, eq=False)
class Hull(Mesh):
    """A convex polytope: its true vertices, and its outward boundary as simplices."""

    dimension: int
    """Its own. If that is less than the space's, the boundary is that within its flat."""
    ids: NDArray[np.int64]
    """The input row of each vertex; or, for half-spaces, of each facet."""
    facet_of_simplex: NDArray[np.int64]
    """Coplanar simplices make one facet."""
    _threads: int = 0

    @cached_property
    def facets(self) -> list[NDArray[np.int64]]:
        """The vertices of each, ascending."""
        starts = np.flatnonzero(np.diff(self.facet_of_simplex)) + 1
        return [np.unique(part) for part in np.split(self.simplices, starts) if part.size > 0]

    @cached_property
    def volume(self) -> Fraction:
        """0 if it is flat."""
        return self._compiled.volume(self._threads)

    @cached_property
    def halfspaces(self) -> NDArray[Any]:
        """A row of coprime integers b, a1, ... for each facet, with b + a.x >= 0 inside.

        If it is flat, pairs of opposite rows follow for the equations of its flat.
        """
        return _arrays.to_array(self._compiled.halfspaces()).reshape(-1, self.vertices.shape[1] + 1)

    @cached_property
    def _compiled(self) -> _core.Hull:
        # Only a copy that was pickled lacks it. The same vertices give the same facets.
        flat = _arrays.flat(self.vertices)
        return _core.hull(flat, self.vertices.shape[1], False, self._threads, 2**63)

    def __getstate__(self) -> dict[str, Any]:
        return {name: value for name, value in vars(self).items() if name != "_compiled"}


def _points_of(points: Coordinates, dimension: int | None, omit: object = None) -> NDArray[Any]:
    axes = _arrays.natural(dimension or 0, "dimension")
    if (parts := _arrays.mesh_parts(points)) is not None:
        points = parts[0]
    elif hasattr(points, "boundary") and hasattr(points, "tetrahedra"):
        points = points.boundary().vertices
    elif isinstance(points, np.ndarray) and points.ndim == 3:
        points = points.reshape(-1, points.shape[2])
    points = _arrays.picked(points, "points", lambda names: _core.cloud_columns(names, axes), omit)
    return _arrays.checked(points, "points", "n", axes or _frames.ANY_SPACE)


def hull(
    points: Coordinates,
    *,
    halfspaces: bool = False,
    dimension: int | None = None,
    threads: int = 0,
    max_bytes: int = _core.default_max_bytes,
) -> Hull:
    """The convex hull of (n, d) points, or of the corners of simplices, for d up to 6.

    `dimension` says whether a data frame's further columns are coordinates.

    With `halfspaces`, the rows are b, a1, ... ad, and mean b + a.x >= 0; SciPy's `equations` e
    become `-np.roll(e, 1, axis=1)`. An intersection that is empty or unbounded is an ArgumentError.
    """
    if halfspaces:
        table = _arrays.picked(points, "halfspaces", _core.halfspace_columns)
        rows = _arrays.checked(table, "halfspaces", "n", "d + 1")
    else:
        rows = _points_of(points, dimension)
    threads = _arrays.natural(threads, "threads")
    limit = _arrays.natural(max_bytes, "max_bytes", 64)
    with _arrays.naming_nan(points=rows):
        found = _core.hull(_arrays.flat(rows), rows.shape[1], bool(halfspaces), threads, limit)
    facet_of_simplex = found.facet_of_simplex()
    result = Hull(
        _arrays.to_array(found.vertices()).reshape(-1, rows.shape[1] - bool(halfspaces)),
        found.corners().reshape(len(facet_of_simplex), found.dimension()),
        found.dimension(),
        found.halfspace_ids() if halfspaces else found.point_ids(),
        facet_of_simplex,
        threads,
    )
    vars(result)["_compiled"] = found
    return result


def delaunay(
    points: Coordinates,
    weights: Coordinates | None = None,
    *,
    dimension: int | None = None,
    threads: int = 0,
    max_bytes: int = _core.default_max_bytes,
) -> Mesh:
    """The Delaunay mesh of (n, d) points, for d from 2 to 4. Its vertices are all the points.

    No simplex is flat, and each has a positive orientation. Points on one empty sphere span a
    polytope, which is cut as a cone from its lexicographically least corner, as are its faces. Of
    equal points the first is used. With `weights`, the power of x to p is |x - p|^2 - weight.
    They may be a column of the points' data frame. `dimension` is as for `hull`.
    """
    rows = _points_of(points, dimension, getattr(weights, "name", None))
    loads = np.empty(0) if weights is None else _arrays.checked(weights, "weights", len(rows))
    if rows.shape[1] not in (2, 3, 4):
        raise ArgumentError(f"points must have 2, 3 or 4 coordinates, not {rows.shape[1]}")
    flat = _arrays.flat(rows)
    with _arrays.naming_nan(points=rows, weights=loads):
        corners = _core.delaunay(
            flat,
            rows.shape[1],
            weights is not None,
            _arrays.flat(loads),
            _arrays.natural(threads, "threads"),
            _arrays.natural(max_bytes, "max_bytes", 64),
        )
    if isinstance(flat, list) and all(map(_arrays.is_double, flat)):
        flat = np.array(flat, np.float64)
    vertices = _arrays.to_array(flat).reshape(rows.shape).copy()
    return Mesh(vertices, corners.reshape(-1, rows.shape[1] + 1))
