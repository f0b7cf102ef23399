"""Holds SciPy and ipc-toolkit to their own contracts: pip install scipy ipctk"""

from collections.abc import Iterator

import ipctk
import numpy as np
from numpy.typing import NDArray
from scipy.spatial import ConvexHull, Delaunay

import exact4

Array = NDArray[np.float64]


def safe_times(pairs: Array) -> Iterator[float | None]:
    for points in pairs:
        collides, time = ipctk.AdditiveCCD(max_iterations=1000).point_triangle_ccd(*points)
        yield time if collides else None


def is_inside(boundary: Array, points: Array) -> NDArray[np.bool_]:
    corners = np.unique(boundary.reshape(-1, 3), axis=0)
    return Delaunay(corners).find_simplex(points) >= 0


def show(question: str, verdict: object) -> None:
    print(f"{question}\n{verdict}\n")


if __name__ == "__main__":
    ipctk.set_logger_level(ipctk.LoggerLevel.off)
    for family in "generic", "grid":
        show(
            f"Is additive CCD never late, on {family} input?",
            exact4.check(safe_times, "vertex-face", conservative=True, inputs=family),
        )
    show("Does Qhull give a hull?", exact4.check(lambda p: ConvexHull(p).simplices, "hull"))
    show(
        "Does find_simplex tell inside from outside?",
        exact4.check(is_inside, "inside", mode="any", dimension=3),
    )
    mesh = Delaunay(np.random.default_rng(1).integers(0, 9, (50, 4)))
    found = mesh.find_simplex(mesh.points)
    show(
        "Which of its own vertices does it give no container?",
        exact4.find_mistakes("point-pentatope", mesh.points, found, objects=mesh, mode="any"),
    )
