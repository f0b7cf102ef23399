"""Times Tight-Inclusion, as ipctk ships it, on one thread. ipctk.cpp runs this.

    tight_inclusion.py point_triangle_ccd|edge_edge_ccd QUERIES
        prints the processor seconds for all queries, and then 0 or 1 for each
    tight_inclusion.py step START END TRIANGLES
        prints the processor seconds, and the collision-free step size

Files are raw arrays of doubles, or for TRIANGLES of 32-bit integers.
"""

import sys
import time
from collections.abc import Callable, Sequence
from typing import Any, TypeVar

MISSING_STATUS = 77

try:
    import ipctk
    import numpy as np
except ImportError:
    sys.exit(MISSING_STATUS)

Result = TypeVar("Result")


def best_seconds(work: Callable[[], Result]) -> tuple[float, Result]:
    """The least time of up to five rounds, of which none starts after two seconds."""
    times: list[float] = []
    while True:
        start = time.process_time()
        result = work()
        times.append(time.process_time() - start)
        if len(times) == 5 or sum(times) > 2:
            return min(times), result


def time_queries(function: str, path: str) -> None:
    test = getattr(ipctk.tight_inclusion, function)

    def run(queries: Sequence[Any]) -> tuple[float, list[bool]]:
        return best_seconds(lambda: [test(*query)[0] for query in queries])

    points = np.fromfile(path).reshape(-1, 8, 3)
    seconds, verdicts = run([tuple(query) for query in points])
    # The empty call: it converts as many arguments, and its first box rules out a contact.
    points[:] = np.tile([[0, 0, 9], [1, 0, 9], [0, 0, 0], [0, 1, 0]], (2, 1))
    if function == "point_triangle_ccd":
        points[:, 1::4, 2] = 0
    overhead, _ = run([tuple(query) for query in points])
    print(seconds - overhead, *map(int, verdicts))


def time_step(start_path: str, end_path: str, triangles_path: str) -> None:
    start, end = (np.asfortranarray(np.fromfile(p).reshape(-1, 3)) for p in (start_path, end_path))
    triangles = np.asfortranarray(np.fromfile(triangles_path, dtype=np.int32).reshape(-1, 3))
    mesh = ipctk.CollisionMesh(start, ipctk.edges(triangles), triangles)
    print(*best_seconds(lambda: ipctk.compute_collision_free_stepsize(mesh, start, end)))


def main() -> None:
    ipctk.set_num_threads(1)
    ipctk.set_logger_level(ipctk.LoggerLevel.off)
    task, *paths = sys.argv[1:]
    if task == "step":
        time_step(*paths)
    else:
        time_queries(task, *paths)


if __name__ == "__main__":
    main()
