"""Times searches beside SciPy and libigl, in turns on one core. rows/searches.cpp runs this.

    searches.py locate|locate-again|weights|validate
    searches.py crossings|nearest|nearest-close VERTICES TRIANGLES

Each checks that both sides agree, and prints the processor seconds of exact4 and of the peer, from
arrays to arrays. Files are raw arrays of doubles, or for TRIANGLES of 32-bit integers.
"""

import os
import sys
import time
from collections.abc import Callable
from typing import Any

MISSING_STATUS = 77
POINT_COUNT = 100_000

os.sched_setaffinity(0, {min(os.sched_getaffinity(0))})
os.environ["IGL_NUM_THREADS"] = "1"

try:
    import igl.copyleft.cgal
    import numpy as np
    from scipy.spatial import Delaunay

    import exact4
except ImportError:
    sys.exit(MISSING_STATUS)

Work = Callable[[], Any]


def race(ours: Work, theirs: Work, agree: Callable[[Any, Any], Any] = np.array_equal) -> None:
    """The least time of each, over at least three rounds and two seconds."""
    rounds: list[list[float]] = []
    while len(rounds) < 3 or np.sum(rounds) < 2:
        rounds.append([])
        answers = []
        for work in ours, theirs:
            start = time.process_time()
            answers.append(work())
            rounds[-1].append(time.process_time() - start)
        if not agree(*answers):
            sys.exit("searches.py: the answers differ")
    print(*np.min(rounds, axis=0))


def time_pentatopes(task: str) -> None:
    random = np.random.default_rng(1)
    if task == "validate":
        sites = random.random((10_000, 4))
        simplices = Delaunay(sites).simplices
        race(
            lambda: exact4.validate(sites, simplices, delaunay=True, threads=1),
            lambda: Delaunay(sites),
            lambda verdict, _: verdict.valid,
        )
        return

    mesh = Delaunay(random.random((1830, 4)))  # It has about 50,000 pentatopes.
    points = random.random((POINT_COUNT, 4))
    locator = exact4.MeshLocator(mesh, threads=1)

    def find_afresh() -> Any:  # noqa: ANN401
        vars(mesh)["_transform"] = None  # SciPy keeps these matrices from its first call.
        return mesh.find_simplex(points)

    def weights() -> Any:  # noqa: ANN401
        maps = mesh.transform[mesh.find_simplex(points)]
        return np.einsum("nij,nj->ni", maps[:, :4], points - maps[:, 4])

    if task == "locate":
        race(lambda: exact4.MeshLocator(mesh, threads=1).find(points), find_afresh)
    elif task == "locate-again":
        race(lambda: locator.find(points), lambda: mesh.find_simplex(points))
    else:
        race(
            lambda: locator.locate(points, round=True),
            weights,
            lambda ours, theirs: np.nanmax(abs(ours.weights[:, :4] - theirs)) < 1e-9,
        )


def time_triangles(task: str, vertex_path: str, triangle_path: str) -> None:
    vertices = np.fromfile(vertex_path).reshape(-1, 3)
    triangles = np.fromfile(triangle_path, np.uint32).astype(np.int64).reshape(-1, 3)

    def index() -> exact4.Index:
        return exact4.Index(exact4.Mesh(vertices, triangles), threads=1)

    if task == "crossings":
        remesh = igl.copyleft.cgal.remesh_self_intersections
        race(
            lambda: index().pairs(improper=True),
            lambda: remesh(vertices, triangles, detect_only=True)[2],
            lambda ours, theirs: np.array_equal(ours, np.unique(np.sort(theirs), axis=0)),
        )
        return

    random = np.random.default_rng(1)
    steps = np.ptp(vertices, axis=0) * random.random((POINT_COUNT, 3))
    points = vertices.min(axis=0) + steps
    if task == "nearest-close":
        points = random.choice(vertices, POINT_COUNT) + (steps - steps.mean(axis=0)) / 100
    race(
        lambda: index().nearest(points, round=True).squared_distances,
        lambda: igl.point_mesh_squared_distance(points, vertices, triangles)[0],
        np.allclose,
    )


if __name__ == "__main__":
    if len(sys.argv) == 2:
        time_pentatopes(sys.argv[1])
    else:
        time_triangles(*sys.argv[1:])
