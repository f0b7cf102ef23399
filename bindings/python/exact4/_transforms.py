from typing import Any, overload

import numpy as np
from numpy.typing import NDArray

from . import _arrays, _core
from ._arrays import Coordinates, Number
from ._errors import ArgumentError
from ._meshes import Mesh
from ._solids import Solid


class Transform:
    """An affine map with rational coefficients; at first the identity. Applying it rounds nothing.

    Call it on points (..., d), a Mesh or a Solid. Points gain axes if the map names further ones.
    """

    def __init__(self) -> None:
        self._map = _core.Transform()
        self._axes = 2

    @classmethod
    def _of(cls, compiled: _core.Transform, axes: int) -> "Transform":
        result = cls()
        result._map, result._axes = compiled, axes
        return result

    @classmethod
    def scaling(cls, factor: Number) -> "Transform":
        """About the origin."""
        return cls._of(_core.Transform.scaling(_arrays.exact(factor)), 2)

    @classmethod
    def translation(cls, shift: Coordinates) -> "Transform":
        """By a vector of 2 to 4 numbers."""
        vector = _arrays.in_space([shift], "shift", 1)
        return cls._of(
            _core.Transform.translation(_arrays.flat(_arrays.padded(vector))), vector.shape[1]
        )

    @classmethod
    def rotation(cls, plane: str, degrees: Number) -> "Transform":
        """Turns the first axis of a plane such as "xw" towards the second.

        It is exactly orthogonal. Its angle is exact at multiples of 90, and else within 10^-6.
        """
        axes = ["xyzw".find(letter) for letter in _arrays.text(plane, "plane")]
        if len(axes) != 2 or min(axes) < 0:
            raise ArgumentError(f"a plane is two of the axes x, y, z and w, not {plane!r}")
        return cls._of(
            _core.Transform.rotation(axes[0], axes[1], _arrays.exact(degrees)), max(axes) + 1
        )

    def then(self, following: "Transform") -> "Transform":
        """This map, followed by that."""
        return self._of(self._map.then(following._map), max(self._axes, following._axes))

    @overload
    def __call__(self, shape: Solid) -> Solid: ...
    @overload
    def __call__(self, shape: Mesh) -> Mesh: ...
    @overload
    def __call__(self, shape: Coordinates) -> Any: ...  # noqa: ANN401
    def __call__(self, shape: Coordinates) -> Solid | Mesh | NDArray[Any]:
        if isinstance(shape, Solid):
            if self._axes > shape.dimension:
                raise ArgumentError(f"this map would take a solid of R^{shape.dimension} out of it")
            return Solid(self(shape.boundary()), fill=shape.fill)
        if (parts := _arrays.mesh_parts(shape)) is not None:
            return Mesh(self._of_points(parts[0]), np.array(parts[1], np.int64))
        return self._of_points(shape)

    def _of_points(self, points: Coordinates) -> NDArray[Any]:
        leading = np.shape(points)[:-1]
        if len(leading) == 0:
            return self._of_points([points]).reshape(-1)
        rows = _arrays.in_space(points, "points", *["n"] * len(leading))
        with _arrays.naming_nan(points=rows):
            images = self._map.apply(_arrays.flat(_arrays.padded(rows)))[0]
        axes = max(self._axes, rows.shape[-1])
        return _arrays.to_simplices(images, 1, axes).reshape(*leading, axes)
