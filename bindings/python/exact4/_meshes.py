from dataclasses import dataclass
from typing import Any

import numpy as np
from numpy.typing import NDArray


@dataclass(frozen=True, eq=False)
class Mesh:
    """Simplices that share their vertices."""

    vertices: NDArray[Any]
    """(n, d) floats, or Fractions where floats cannot hold them."""
    simplices: NDArray[np.int64]
    """(m, k) positions in `vertices`."""

    def __len__(self) -> int:
        return len(self.simplices)

    def __array__(self, dtype: Any = None, copy: bool | None = None) -> NDArray[Any]:  # noqa: ANN401
        """The (m, k, d) coordinates, so that a mesh serves wherever simplices do."""
        return np.asarray(self.vertices[self.simplices], dtype)
