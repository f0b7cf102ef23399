"""Times Booleans of triangle meshes on one core. rows/solids3d.cpp runs this.

    booleans.py manifold|libigl VERTICES TRIANGLES VERTICES TRIANGLES
        the first mesh less the second
    booleans.py prisms VERTICES TRIANGLES PATH
        Manifold's union of the mesh and of the prism that each leading triangle sweeps in each step

Each prints the processor seconds from arrays to arrays, and the result's volume. Files are raw
arrays of doubles, or for TRIANGLES of 32-bit integers.
"""

import itertools
import os
import sys
import time
from typing import Any

MISSING_STATUS = 77

os.sched_setaffinity(0, {min(os.sched_getaffinity(0))})
os.environ["IGL_NUM_THREADS"] = "1"

try:
    import igl.copyleft.cgal
    import manifold3d
    import numpy as np
except ImportError:
    sys.exit(MISSING_STATUS)

Arrays = tuple[Any, ...]


def to_manifold(mesh: Arrays) -> Any:  # noqa: ANN401
    return manifold3d.Manifold(manifold3d.Mesh64(mesh[0], mesh[1].astype(np.uint64)))


def from_manifold(solid: Any) -> Arrays:  # noqa: ANN401
    mesh = solid.to_mesh64()
    return mesh.vert_properties, mesh.tri_verts


def prisms(vertices: Any, triangles: Any, path: Any) -> Arrays:  # noqa: ANN401
    corners = vertices[triangles]
    normals = np.cross(corners[:, 1] - corners[:, 0], corners[:, 2] - corners[:, 0])
    parts = [to_manifold((vertices + path[0], triangles))]
    for start, end in itertools.pairwise(path):
        parts += [
            manifold3d.Manifold.hull_points(np.concatenate([triangle + start, triangle + end]))
            for triangle in corners[normals @ (end - start) > 0]
        ]
    return from_manifold(manifold3d.Manifold.batch_boolean(parts, manifold3d.OpType.Add))


def run(task: str, arrays: Arrays) -> Arrays:
    if task == "prisms":
        return prisms(*arrays)
    if task == "libigl":
        return tuple(igl.copyleft.cgal.mesh_boolean(*arrays, "minus")[:2])
    return from_manifold(to_manifold(arrays[:2]) - to_manifold(arrays[2:]))


def main(task: str, *paths: str) -> None:
    arrays = tuple(
        (np.fromfile(path, np.uint32).astype(np.int64) if k % 2 else np.fromfile(path)).reshape(
            -1, 3
        )
        for k, path in enumerate(paths)
    )
    times: list[float] = []
    while len(times) < 5 and sum(times) < 2:
        start = time.process_time()
        vertices, triangles = run(task, arrays)
        times.append(time.process_time() - start)
    print(min(times), np.linalg.det(vertices[triangles]).sum() / 6)


if __name__ == "__main__":
    main(*sys.argv[1:])
