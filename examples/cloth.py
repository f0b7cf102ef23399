"""A cloth falls on a ball and a floor, and folds onto itself. docs/contact.md explains it.

Usage: python cloth.py [--frames N] [--side N] [--thickness METRES] [-o cloth.obj]
"""

import argparse
from collections.abc import Callable, Iterator
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray
from scipy import sparse
from scipy.sparse.linalg import spsolve
from scipy.spatial import ConvexHull

import exact4

Reals = NDArray[np.float64]
Ids = NDArray[np.int64]

TIME_STEP = 0.02  # All units are metres, kilograms and seconds.
CLOTH_MASS = 0.3
STRETCH, BEND, REPULSION = 100.0, 0.05, 1e3
CUSHION = 2e-3  # Pairs repel each other from this far outside the thickness.


class Model(NamedTuple):
    """The first `free` vertices are the cloth's, and the others stand still."""

    vertices: Reals
    triangles: Ids
    free: int
    springs: Ids
    stiffness: Reals


def make_model(side: int) -> Model:
    u, v = np.indices((side, side)).reshape(2, -1) / (side - 1) - 0.5
    cloth = np.c_[0.342 * u + 0.013, v + 0.021, 0.94 * u + 0.62]
    height, turn = 1 - (np.arange(200) + 0.5) / 100, 2.39996 * np.arange(200)
    ring = np.sqrt(1 - height**2)
    ball = 0.12 * np.c_[ring * np.cos(turn), ring * np.sin(turn), height] + [0.05, 0, 0.13]
    floor = 0.7 * np.array([[-1, -1, 0], [1, -1, 0], [1, 1, 0], [-1, 1, 0]])

    def rows(*columns: Ids) -> Ids:
        return np.stack([column.ravel() for column in columns], axis=1)

    grid = np.arange(side**2).reshape(side, side)
    a, b, c, d = grid[:-1, :-1], grid[1:, :-1], grid[1:, 1:], grid[:-1, 1:]
    obstacles = np.r_[ConvexHull(ball).simplices, [[200, 201, 202], [200, 202, 203]]] + side**2
    threads = np.r_[rows(grid[:-1], grid[1:]), rows(grid[:, :-1], grid[:, 1:]), rows(a, c)]
    stays = np.r_[rows(grid[:-2], grid[2:]), rows(grid[:, :-2], grid[:, 2:])]
    return Model(
        np.r_[cloth, ball, floor],
        np.r_[rows(a, b, c), rows(a, c, d), obstacles],
        side**2,
        np.r_[threads, stays],
        np.repeat([STRETCH, BEND], [len(threads), len(stays)]),
    )


class Terms(NamedTuple):
    """Energies that each depend on one length: that of a weighted sum of some vertices."""

    vertices: Ids
    weights: Reals
    directions: Reals
    energy: float
    slopes: Reals
    curvatures: Reals
    sideways: Reals  # The stiffness across the direction.

    def derivatives(self, count: int) -> tuple[Reals, sparse.sparray]:
        size, width = self.vertices.shape
        starts = width * np.arange(size + 1)
        sums = sparse.csr_array((self.weights.flat, self.vertices.flat, starts), (size, count))
        along = self.directions[:, :, None] * self.directions[:, None, :]
        blocks = (self.curvatures * along.T + self.sideways * (np.eye(3) - along).T).T
        inner = sparse.bsr_array((blocks, np.arange(size), np.arange(size + 1)), (3 * size,) * 2)
        spread = sparse.kron(sums, np.eye(3), "csr")
        return sums.T @ (self.slopes[:, None] * self.directions), spread.T @ inner @ spread


def spring_terms(model: Model, x: Reals) -> Terms:
    first, second = model.springs.T
    rest = np.linalg.norm(model.vertices[first] - model.vertices[second], axis=1)
    lengths = np.linalg.norm(x[first] - x[second], axis=1)
    forces = model.stiffness * (lengths - rest)
    return Terms(
        model.springs,
        np.tile([1.0, -1.0], (len(rest), 1)),
        (x[first] - x[second]) / lengths[:, None],
        float(forces @ (lengths - rest)) / 2,
        forces,
        model.stiffness,
        np.maximum(forces / lengths, 0),
    )


def contact_terms(scene: exact4.ContactScene, x: Reals, thickness: float) -> Terms:
    """A barrier, which grows without bound as a pair's distance falls to the thickness."""
    near = scene.near(x, thickness + CUSHION)
    gaps = near.distances - thickness
    depths, logs = CUSHION - gaps, np.log(CUSHION / gaps)
    return Terms(
        near.vertices,
        near.weights,
        near.normals,
        REPULSION * float(depths**2 @ logs),
        -REPULSION * depths * (2 * logs + depths / gaps),
        REPULSION * (2 * logs + 4 * depths / gaps + (depths / gaps) ** 2),
        np.zeros(len(near)),
    )


def advance(
    model: Model, scene: exact4.ContactScene, thickness: float, x: Reals, aim: Reals
) -> Reals:
    """One step of implicit Euler: Newton's method on the energy, plus the distance from `aim`."""
    inertia = CLOTH_MASS / model.free / TIME_STEP**2
    unknowns = 3 * model.free

    def state(at: Reals) -> tuple[float, list[Terms]]:
        terms = [spring_terms(model, at), contact_terms(scene, at, thickness)]
        return inertia / 2 * np.sum((at - aim) ** 2) + sum(t.energy for t in terms), terms

    energy, terms = state(x)
    for _ in range(60):
        gradients, hessians = zip(*(t.derivatives(len(x)) for t in terms), strict=True)
        gradient = (inertia * (x - aim) + sum(gradients)).ravel()[:unknowns]
        hessian = sum(hessians, inertia * sparse.eye_array(x.size)).tocsc()[:unknowns, :unknowns]
        x1 = x.copy()
        x1[: model.free] -= spsolve(hessian, gradient, "MMD_AT_PLUS_A").reshape(-1, 3)
        if np.abs(x1 - x).max() < 0.02 * TIME_STEP:
            break
        step = scene.safe_step(x, x1)
        if step.stuck:
            raise RuntimeError(f"{step.pair} has closed its gap; the barrier is too weak")
        # Every share up to step.time keeps the thickness. This only looks for less energy.
        share, before = step.time, energy
        while (trial := state(moved := x + share * (x1 - x)))[0] > before:
            share /= 2
        x, (energy, terms) = moved, trial
    return x


def simulate(
    model: Model,
    thickness: float,
    make_scene: Callable[..., exact4.ContactScene] = exact4.ContactScene,
) -> Iterator[Reals]:
    """The positions of frame after frame."""
    x = model.vertices
    is_static = np.arange(len(x)) >= model.free
    scene = make_scene(x, model.triangles, min_distance=thickness, static=is_static)
    down = np.outer(~is_static, [0.0, 0.0, -1.0])
    velocity = down
    while True:
        aim = x + TIME_STEP * (velocity + TIME_STEP * 9.81 * down)
        previous, x = x, advance(model, scene, thickness, x, aim)
        velocity = (x - previous) / TIME_STEP
        yield x


def main() -> None:
    parser = argparse.ArgumentParser(description="Drops a cloth on a ball.")
    parser.add_argument("--frames", type=int, default=25)
    parser.add_argument("--side", type=int, default=21, help="vertices on a side of the cloth")
    parser.add_argument("--thickness", type=float, default=1e-3)
    parser.add_argument(
        "-o", "--output", default="cloth.obj", help="the last frame, less the floor"
    )
    options = parser.parse_args()

    model = make_model(options.side)
    x = model.vertices
    frames = simulate(model, options.thickness)
    for frame in range(options.frames):
        x = next(frames)
        print(f"frame {frame}: the cloth's top is at {x[: model.free, 2].max():.3f} m")
    with open(options.output, "w") as file:
        np.savetxt(file, x[:-4], "v %.17g %.17g %.17g")
        np.savetxt(file, model.triangles[:-2] + 1, "f %d %d %d")


if __name__ == "__main__":
    main()
