from fractions import Fraction
from functools import cached_property
from typing import Any, Literal

import numpy as np
from numpy.typing import NDArray

from . import _arrays, _core
from ._arrays import Coordinates, Number, natural
from ._errors import ArgumentError
from ._meshes import Mesh
from ._pictures import Picture, draw

MAX_BYTES = _core.default_max_bytes
_SLICE_CROSSINGS = _core.default_slice_crossings
_OPERATIONS = ("intersection", "union", "difference", "xor")
_MERGES = ("none", "cut", "all")


def limits(threads: int, max_bytes: int) -> tuple[int, int]:
    return natural(threads, "threads"), natural(max_bytes, "max_bytes", 64)


def _crossings(most: int | None, solid: _core.Solid) -> int:
    if most is None:
        return _core.default_max_crossings(solid.dimension())
    return natural(most, "max_crossings", 64)


def points_in(points: Coordinates, dimension: int) -> _core.Shapes:
    """They may be padded with zeros, but no coordinate may be missing."""
    if dimension == 4:
        rows = _arrays.checked(points, "points", "n", 4)
    elif (rows := _arrays.in_space(points, "points", "n")).shape[1] < dimension:
        raise ArgumentError(f"points must have the shape (n, {dimension}), not {rows.shape}")
    return _arrays.shapes(rows[:, np.newaxis], "points")


def to_mesh(parts: tuple[_arrays.Flat, NDArray[np.int64], int], dimension: int) -> Mesh:
    vertices, corners, width = parts
    return Mesh(_arrays.to_simplices(vertices, 1, dimension)[:, 0], corners.reshape(-1, width))


class Solid:
    """What a closed boundary (n, d, d) encloses in R^d, or what simplices (n, d + 1, d) fill.

    d is 2, 3 or 4, and a Mesh serves as well. `fill` says which winding numbers are inside; a
    boundary that is not oriented is always filled even-odd. `dimension` is for padded input.
    """

    _sources: NDArray[np.int64] | None = None
    _is_clean = False
    fill: Literal["nonzero", "even-odd"] = "nonzero"

    def __init__(
        self,
        simplices: Coordinates,
        *,
        fill: Literal["nonzero", "even-odd"] = "nonzero",
        dimension: int | None = None,
    ) -> None:
        if fill not in ("nonzero", "even-odd"):
            raise ArgumentError(f"fill is 'nonzero' or 'even-odd', not {fill!r}")
        self.fill = fill
        rows = _arrays.simplex_rows(simplices, "simplices")
        if dimension is not None:
            space = _arrays.space(dimension)
        else:
            # Lower simplices may be padded, and the library then finds their space.
            space = 0 if len(rows) > 0 and rows.shape[1] < rows.shape[2] else rows.shape[2]
        shapes = _arrays.shapes(rows, "simplices")
        self._solid = _core.make_solid(shapes, fill == "even-odd", space)

    @classmethod
    def _clean(cls, solid: _core.Solid) -> "Solid":
        """One that winds just once round each of its points."""
        result = cls.__new__(cls)
        result._solid = solid
        result._is_clean = True
        return result

    def __getstate__(self) -> dict[str, Any]:
        kept = {name: value for name, value in vars(self).items() if name != "_locator"}
        return {**kept, "_solid": self.tetrahedra()}

    def __setstate__(self, state: dict[str, Any]) -> None:
        rows = state.pop("_solid")
        vars(self).update(state)
        shapes = _arrays.shapes(rows, "simplices")
        self._solid = _core.make_solid(shapes, self.fill == "even-odd", rows.shape[2])

    @property
    def dimension(self) -> int:
        return self._solid.dimension()

    @property
    def sources(self) -> NDArray[np.int64] | None:
        """For the result of boolean: each simplex's operand, and its source in that one."""
        return self._sources

    def tetrahedra(self) -> NDArray[Any]:
        """Its boundary, of shape (n, d, d): float64, or Fractions if that would round."""
        return _arrays.to_simplices(self._solid.tetrahedra()[0], self.dimension, self.dimension)

    def boundary(self) -> Mesh:
        """The same, on shared vertices."""
        return to_mesh(self._solid.mesh(), self.dimension)

    def __array__(self, dtype: Any = None, copy: bool | None = None) -> NDArray[Any]:  # noqa: ANN401
        return np.asarray(self.tetrahedra(), dtype)

    def rounded(self, *, threads: int = 0) -> "Solid":
        """On float64 coordinates, checked and mended. Raises LimitError if it cannot be mended."""
        result = Solid.__new__(Solid)
        result.fill = self.fill
        result._solid = _core.rounded(self._solid, natural(threads, "threads"))
        return result

    def volume(
        self, *, max_crossings: int | None = None, threads: int = 0, max_bytes: int = MAX_BYTES
    ) -> Fraction:
        """The volume of the points that it contains, each counted once.

        Raises LimitError if more than `max_crossings` pairs of simplices pass through each other.
        """
        measure = self._solid.winding_volume if self._is_clean else self._solid.volume
        return measure(_crossings(max_crossings, self._solid), *limits(threads, max_bytes))

    def contains(self, points: Coordinates) -> NDArray[np.bool_]:
        """For points of shape (n, d), whether each is inside or on the boundary."""
        return self.locate(points) >= 0

    def locate(self, points: Coordinates) -> NDArray[np.int8]:
        """For points of shape (n, d): 1 inside, 0 on the boundary, and -1 outside."""
        return self._locator.sides(points_in(points, self.dimension))

    def slice(
        self,
        at: str,
        *,
        max_crossings: int = _SLICE_CROSSINGS,
        threads: int = 0,
        max_bytes: int = MAX_BYTES,
    ) -> Mesh:
        """The outward boundary of its part in a hyperplane such as "w=0", with one axis dropped.

        That is triangles in R^3, or for a solid of R^3 segments in R^2. A solid of R^2 gives its
        chords on a line, where they are.
        """
        if self.dimension == 2:
            return to_mesh(_core.chords(self._solid, _arrays.text(at, "at")), 2)
        cut = self._slice(at, max_crossings, threads, max_bytes)
        return to_mesh(cut.mesh(), 2 if cut.is_planar() else 3)

    def picture(
        self,
        at: str | None = None,
        *,
        size: int = 480,
        view: tuple[float, float] = (32, 24),
        threads: int = 0,
    ) -> Picture:
        """Of a slice, or of all of a solid of R^3 or R^2. `view` is azimuth and elevation."""
        if self.dimension == 2 and at is None:
            return Picture(_core.outline(self._solid).svg(natural(size, "size")).encode(), "svg")
        if self.dimension == 4 and at is None:
            raise ArgumentError("a picture of a solid of R^4 needs a hyperplane, such as 'w=0'")
        cut = self._slice("w=0" if at is None else at, _SLICE_CROSSINGS, threads, MAX_BYTES)
        return draw(cut, size, view, self.dimension == 3, threads)

    def _repr_mimebundle_(self, **_: object) -> dict[str, str]:
        return {} if self.dimension == 4 else self.picture()._repr_mimebundle_()

    def _slice(self, at: str, max_crossings: int, threads: int, max_bytes: int) -> _core.Slice:
        crossings = natural(max_crossings, "max_crossings", 64)
        equation = _arrays.text(at, "at")
        return _core.slice(self._solid, equation, crossings, *limits(threads, max_bytes))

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


def _core_of(solid: Solid | Coordinates) -> _core.Solid:
    return (solid if isinstance(solid, Solid) else Solid(solid))._solid


def volume(
    simplices: Coordinates,
    *,
    max_crossings: int | None = None,
    threads: int = 0,
    max_bytes: int = MAX_BYTES,
) -> Fraction:
    """Solid(simplices).volume(), as `exact4 info` gives it."""
    solid = simplices if isinstance(simplices, Solid) else Solid(simplices)
    return solid.volume(max_crossings=max_crossings, threads=threads, max_bytes=max_bytes)


def winding_volume(
    simplices: Coordinates,
    *,
    max_crossings: int | None = None,
    threads: int = 0,
    max_bytes: int = MAX_BYTES,
) -> Fraction:
    """The volume with each point counted by its winding number, as is usual for star polytopes.

    A boundary that is not oriented has only its parity, and gives its volume; only that has limits.
    """
    solid = _core_of(simplices)
    return solid.winding_volume(_crossings(max_crossings, solid), *limits(threads, max_bytes))


def boolean(
    operation: Literal["intersection", "union", "difference", "xor"],
    *operands: Solid | Coordinates,
    merge: Literal["none", "cut", "all"] = "cut",
    threads: int = 0,
    max_bytes: int = MAX_BYTES,
) -> Solid:
    """The regularised result, with an outward and conforming boundary."""
    if operation not in _OPERATIONS:
        raise ArgumentError(f"the operations are {', '.join(_OPERATIONS)}, not {operation!r}")
    if merge not in _MERGES:
        raise ArgumentError(f"merge is one of {', '.join(_MERGES)}, not {merge!r}")
    solids = [_core_of(one) for one in operands]
    solid, sources = _core.boolean(
        _OPERATIONS.index(operation), solids, _MERGES.index(merge), *limits(threads, max_bytes)
    )
    result = Solid._clean(solid)
    result._sources = sources.reshape(-1, 2)
    return result


def extrude(
    solid: Solid | Coordinates,
    w: tuple[Number, Number],
    *,
    threads: int = 0,
    max_bytes: int = MAX_BYTES,
) -> Solid:
    """A solid of R^3 times the interval between two values of w; or one of R^2, and of z."""
    start, end = map(_arrays.exact, _arrays.checked(w, "w", 2))
    return Solid._clean(_core.extrude(_core_of(solid), start, end, *limits(threads, max_bytes)))


def project(
    solid: Solid | Coordinates,
    along: Literal["x", "y", "z", "w"] | None = None,
    *,
    until: Number | None = None,
    threads: int = 0,
    max_bytes: int = MAX_BYTES,
) -> Solid:
    """The shadow along an axis, the last by default, of the solid's part up to `until` there."""
    if along not in (None, "x", "y", "z", "w"):
        raise ArgumentError(f"along is x, y, z or w, not {along!r}")
    axis = None if along is None else "xyzw".index(along)
    end = None if until is None else _arrays.bound(until)
    return Solid._clean(_core.project(_core_of(solid), axis, end, *limits(threads, max_bytes)))


def sweep(
    *frames: Solid | Coordinates,
    path: Coordinates = None,
    closed: bool = False,
    tolerance: Number = 0,
    threads: int = 0,
    max_bytes: int = MAX_BYTES,
) -> Mesh:
    """The space-time simplices of a mesh in R^3, with frame k at w = k; from R^2, at z = k.

    Give two or more frames, or one and a `path` (n, 3) of translations. With `closed` the ends are
    added, so that the result bounds a Solid. An edge that turns needs a `tolerance`.
    """
    if path is not None and len(frames) != 1:
        raise ArgumentError(f"a path moves one mesh, not {len(frames)}")
    if path is not None and closed:
        solid = _core_of(frames[0])
        shifts = _arrays.checked(path, "path", "n", min(solid.dimension(), 3))
        with _arrays.naming_nan(path=shifts):
            swept = _core.sweep_solid(solid, _arrays.flat_3d(shifts), *limits(threads, max_bytes))
        return to_mesh(swept.mesh(), swept.dimension())
    vertices, corners = _frames_of(frames)
    space = vertices[0].shape[1]
    simplices = corners.reshape(-1), corners.shape[1]
    with _arrays.naming_nan(**{f"frames[{k}]": frame for k, frame in enumerate(vertices)}):
        places = [_arrays.flat_3d(frame) for frame in vertices]
        if path is None:
            parts = _core.sweep_frames(places, *simplices, _arrays.bound(tolerance), bool(closed))
        else:
            shifts = _arrays.checked(path, "path", "n", space)
            with _arrays.naming_nan(path=shifts):
                parts = _core.sweep_mesh(places[0], _arrays.flat_3d(shifts), *simplices)
    mesh = to_mesh(parts, 4)
    return mesh if space == 3 else Mesh(mesh.vertices[:, [0, 1, 3]], mesh.simplices)


def _frames_of(frames: tuple[Coordinates, ...]) -> tuple[list[NDArray[Any]], NDArray[np.uint32]]:
    """The vertices of each, and the simplices of all."""
    if not frames:
        raise ArgumentError("a sweep needs at least two frames")
    meshes = [frame.boundary() if isinstance(frame, Solid) else frame for frame in frames]
    parts = [part for mesh in meshes if (part := _arrays.mesh_parts(mesh)) is not None]
    if len(parts) == len(meshes):
        space = _arrays.in_3d(parts[0][0], "vertices", "n").shape[1]
        vertices = [_arrays.checked(part[0], "vertices", "n", space) for part in parts]
        corners = [_arrays.corners(part[1], "simplices", len(vertices[0])) for part in parts]
        if not all(np.array_equal(corners[0], other) for other in corners):
            raise ArgumentError("the frames must have the same simplices")
        return vertices, corners[0]
    space = min(_arrays.simplex_rows(meshes[0], "frames").shape[2], 3)
    rows = [_arrays.simplex_rows(mesh, "frames", space) for mesh in meshes]
    if any(other.shape != rows[0].shape for other in rows):
        raise ArgumentError("the frames must have the same shape")
    # Corners are one vertex if they coincide in every frame.
    points = [frame.reshape(-1, space) for frame in rows]
    first_use: dict[tuple[Any, ...], int] = {}
    tracks = zip(*(map(tuple, frame.tolist()) for frame in points), strict=True)
    firsts = np.array([first_use.setdefault(track, at) for at, track in enumerate(tracks)], int)
    used, ids = np.unique(firsts, return_inverse=True)
    return [frame[used] for frame in points], ids.astype(np.uint32).reshape(rows[0].shape[:2])
