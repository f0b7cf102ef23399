"""Times ContactScene beside ipctk's additive CCD and LBVH, in turns on one thread.

    additive_ccd.py step|near|intersections DIVISOR START END TRIANGLES
    additive_ccd.py simulator THICKNESS

Each prints the processor seconds of exact4 and of ipctk, and a remark. The motion is divided by
DIVISOR. Files are as for tight_inclusion.py. Both sides make their mesh beforehand, and fit or
build their trees in the timed call.
"""

import itertools
import sys
import time
from collections.abc import Callable
from pathlib import Path
from typing import Any

MISSING_STATUS = 77

try:
    import ipctk
    import numpy as np
    from numpy.typing import ArrayLike, NDArray

    import exact4
except ImportError:
    sys.exit(MISSING_STATUS)

Reals = NDArray[np.float64]


def report(ours: Callable[[], object], theirs: Callable[[], object], remark: str) -> None:
    """The least time of each, over at least three rounds and two seconds."""
    rounds: list[list[float]] = []
    while len(rounds) < 3 or np.sum(rounds) < 2:
        rounds.append([])
        for work in ours, theirs:
            start = time.process_time()
            work()
            rounds[-1].append(time.process_time() - start)
    print(*np.min(rounds, axis=0), remark)


def require(holds: bool, problem: str) -> None:
    if not holds:
        sys.exit(f"additive_ccd.py: {problem}")


class Peer:
    """It takes arrays in its own order, by columns, so that it need not copy them."""

    def __init__(self, vertices: Reals, triangles: NDArray[Any]) -> None:
        faces = np.asfortranarray(triangles, dtype=np.int32)
        self.mesh = ipctk.CollisionMesh(vertices, ipctk.edges(faces), faces)
        self.broad_phase, self.narrow_phase = ipctk.LBVH(), ipctk.AdditiveCCD()

    def step(self, x0: Reals, x1: Reals, thickness: float = 0) -> float:
        phases = self.broad_phase, self.narrow_phase
        return float(ipctk.compute_collision_free_stepsize(self.mesh, x0, x1, thickness, *phases))

    def near(self, x: Reals, distance: float) -> ipctk.NormalCollisions:
        candidates = ipctk.Candidates()
        candidates.build(self.mesh, x, distance / 2, self.broad_phase)
        collisions = ipctk.NormalCollisions()
        collisions.build(candidates, self.mesh, x, distance)
        return collisions


def time_scene(task: str, divisor: str, start: str, end: str, faces: str) -> None:
    x0, x1 = (np.fromfile(path).reshape(-1, 3) for path in (start, end))
    if divisor != "1":
        x1 = x0 + (x1 - x0) / float(divisor)
    triangles = np.fromfile(faces, dtype=np.int32).reshape(-1, 3)
    # The peer's step does not look for edges that already pass through faces either.
    scene = exact4.ContactScene(x0, triangles, allow_intersections=True, threads=1)
    y0, y1 = np.asfortranarray(x0), np.asfortranarray(x1)
    peer = Peer(y0, triangles)
    if task == "step":
        size, theirs, first = scene.safe_step(x0, x1).time, peer.step(y0, y1), scene.first(x0, x1)
        require(0 < size < first and theirs < first, "a step passes the first contact")
        remark = f"steps of {size:.3g} and {theirs:.3g}"
        report(lambda: scene.safe_step(x0, x1), lambda: peer.step(y0, y1), remark)
    elif task == "near":
        sides = x0[triangles[:, 0]] - x0[triangles[:, 1]]
        distance = float(np.median(np.linalg.norm(sides, axis=1))) / 10
        near = scene.near(x0, distance)
        least = peer.near(y0, distance).compute_minimum_distance(peer.mesh, y0) ** 0.5
        require(abs(least / near.distances.min() - 1) < 1e-3, "the least distances differ")
        remark = f"{len(near)} pairs"
        report(lambda: scene.near(x0, distance), lambda: peer.near(y0, distance), remark)
    else:

        def theirs_intersects() -> bool:
            return bool(ipctk.has_intersections(peer.mesh, y0, peer.broad_phase))

        found = len(scene.intersections(x0))
        require((found > 0) == theirs_intersects(), "the verdicts differ")
        report(lambda: scene.intersections(x0), theirs_intersects, f"{found} pairs")


def time_simulator(thickness: float) -> None:
    sys.path.append(str(Path(__file__).parents[2] / "examples"))
    import cloth

    calls: list[tuple[Reals, Reals]] = []

    class Recorder(exact4.ContactScene):
        def safe_step(self, x0: ArrayLike, x1: ArrayLike, fraction: float = 0.9) -> exact4.Step:
            calls.append((np.asarray(x0), np.asarray(x1)))
            return super().safe_step(x0, x1, fraction)

    model = cloth.make_model(21)
    list(itertools.islice(cloth.simulate(model, thickness, Recorder), 25))
    static = np.arange(model.free, len(model.vertices))
    scene = exact4.ContactScene(
        model.vertices, model.triangles, min_distance=thickness, static=static, threads=1
    )
    peer = Peer(model.vertices, model.triangles)
    peer.mesh.can_collide = ipctk.make_static_obstacle_filter(model.free)
    by_columns = [(np.asfortranarray(x0), np.asfortranarray(x1)) for x0, x1 in calls]
    report(
        lambda: [scene.safe_step(*call) for call in calls],
        lambda: [peer.step(*call, thickness) for call in by_columns],
        f"{len(calls)} calls",
    )


def main() -> None:
    ipctk.set_num_threads(1)
    ipctk.set_logger_level(ipctk.LoggerLevel.off)
    if sys.argv[1] == "simulator":
        time_simulator(float(sys.argv[2]))
    else:
        time_scene(*sys.argv[1:])


if __name__ == "__main__":
    main()
