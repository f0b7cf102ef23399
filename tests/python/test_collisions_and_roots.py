import math
from fractions import Fraction

import numpy as np
import pytest

import exact4


@pytest.mark.parametrize("kind", ["vertex-face", "edge-edge"])
def test_pair_times_are_those_of_the_cases(cases, kind):
    def rows(extension):
        text = (cases / f"collision/degenerate.{kind}.{extension}").read_text()
        return [line.split() for line in text.splitlines() if not line.startswith("#")]

    pairs = np.array([list(map(Fraction, row)) for row in rows("txt")]).reshape(-1, 8, 3)
    expected = [math.inf if row == ["none"] else float(row[0]) for row in rows("expected")]
    times = exact4.vertex_face if kind == "vertex-face" else exact4.edge_edge
    assert times(pairs).tolist() == expected
    assert times(pairs.astype(float)).tolist() == expected


def test_a_moving_mesh():
    start = np.array([[0.25, 0.25, 1], [0, 0, 0], [1, 0, 0], [0, 1, 0]])
    end = start - [[0, 0, 10], [0, 0, 0], [0, 0, 0], [0, 0, 0]]
    mesh = exact4.MovingMesh(start, end, [[3, 2, 1]])
    assert mesh.first() == math.nextafter(0.1, 0)
    assert mesh.report().vertex_face.tolist() == [[0, 1, 2, 3]]
    assert mesh.report().edge_edge.shape == (0, 4)
    assert exact4.MovingMesh(start, start, [[3, 2, 1]]).first() == math.inf
    for triangles in ([[1, 2, 4]], [[1, 2, -1]], [[1, 2, 2**32]], [[1, 2, 2.5]]):
        with pytest.raises(exact4.ArgumentError):
            exact4.MovingMesh(start, end, triangles)


def test_rods_and_particles():
    start = np.array([[0, 0, 0], [4, 0, 0], [3, -1, 1], [3, 1, 1], [1, 0, 2], [9, 9, 0], [9, 9, 3]])
    end = start - np.outer([0, 0, 1, 1, 1, 0, 1], [0, 0, 4])
    found = exact4.MovingMesh(start, end, edges=[[0, 1], [3, 2]]).report()
    assert (found.edge_edge.tolist(), *found.edge_edge_times) == ([[0, 1, 2, 3]], 0.25)
    assert (found.vertex_edge.tolist(), *found.vertex_edge_times) == ([[4, 0, 1]], 0.5)
    assert (found.vertex_vertex.tolist(), *found.vertex_vertex_times) == ([[5, 6]], 0.75)
    assert exact4.MovingMesh(start, end).first() == 0.75
    with pytest.raises(exact4.ArgumentError, match="edge 1 names vertex 7"):
        exact4.MovingMesh(start, end, edges=[[0, 1], [7, 2]])


def test_an_edge_that_starts_through_a_face():
    at = [[0, 0, 0], [4, 0, 0], [0, 4, 0], [1, 1, -1], [1, 1, 1], [2, 1, 1]]
    triangles = [[0, 1, 2], [3, 4, 5]]
    mesh = exact4.MovingMesh(at, at, triangles)
    assert mesh.first() == 0
    assert mesh.report().edge_face.tolist() == [[3, 4, 0, 1, 2], [3, 5, 0, 1, 2]]
    assert exact4.MovingMesh(at, at, triangles, ignore_piercing=True).first() == math.inf


def test_translating_tetrahedra():
    corner = np.vstack([np.zeros(3), np.eye(3)])
    bodies = [corner + [x, 0, 0] for x in (0, 9, 2)]
    velocities = [[3, 0, 0], [0, 0, 0], [0, 0, 0]]
    early, late = (0, 2, Fraction(1, 3)), (0, 1, Fraction(8, 3))
    assert exact4.collide(bodies, velocities) == [early]
    assert exact4.collide(bodies, velocities, until=math.inf) == [late, early]
    assert exact4.collide(bodies, velocities, until=3, first=True) == [early]


def test_roots():
    negative, positive = exact4.roots("x^2 - 2", bits=20_000)
    assert positive.low**2 < 2 < positive.high**2
    assert positive.high - positive.low == Fraction(1, 2**20_000)
    assert negative.high == -positive.low
    assert exact4.roots([Fraction(1, 4), -1, 1]) == [(0.5, 0.5, 2)]
    assert exact4.roots(np.array([-2, 1])) == exact4.roots(iter([-2, 1])) == [(2, 2, 1)]
    for other in (np.poly1d([1, -2]), np.polynomial.Chebyshev([0, 0, 1]), b"x - 2", {0: -2, 1: 1}):
        with pytest.raises(TypeError, match="constant first"):
            exact4.roots(other)
    with pytest.raises(exact4.ArgumentError, match="zero polynomial"):
        exact4.roots("x - x")
    with pytest.raises(exact4.LimitError):
        exact4.roots("x^1000000")
