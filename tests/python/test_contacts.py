import itertools
import math
import runpy
from fractions import Fraction

import numpy as np
import pytest

import exact4

FACE = [[0, 1, 2]]


def above(height):
    return np.array([[0, 0, 0], [4, 0, 0], [0, 4, 0], [1, 2, height]], dtype=float)


def test_pair_times_within_a_distance():
    pairs = [np.r_[above(2), above(-2)][[3, 0, 1, 2, 7, 4, 5, 6]]]
    assert exact4.vertex_face(pairs, min_distance=1).tolist() == [0.25]
    assert exact4.vertex_face(pairs, Fraction(2, 3)).tolist() == [1 / 3]
    edges = [[[0, -1, z], [0, 1, z], [-1, 0, 0], [1, 0, 0]] for z in (4, 2)]
    assert exact4.edge_edge([edges[0] + edges[1]], 3).tolist() == [0.5]
    assert exact4.edge_edge([edges[0] + edges[1]], 1).tolist() == [math.inf]
    assert exact4.vertex_vertex([[[0, 3, 0], [8, 0, 0], [8, 3, 0], [8, 0, 0]]], 5).tolist() == [0.5]
    assert exact4.vertex_edge([edges[0][1:] + [[0, 1, -4]] + edges[0][2:]], 1).tolist() == [0.5]
    assert exact4.MovingMesh(above(2), above(-2), FACE, min_distance=1).first() == 0.25


def test_a_scene():
    scene = exact4.ContactScene(above(2), FACE, min_distance=1)
    pair = ("vf", (3, 0, 1, 2))
    step = scene.safe_step(above(2), above(-2))
    assert 0.99 * 0.225 <= step.time <= 0.225
    assert (step.pair, step.stuck) == (pair, False)
    assert scene.safe_step(above(2), above(3)) == (1, None, False)
    assert scene.safe_step(above(1), above(3)) == (0, pair, True)
    assert scene.first(above(2), above(-2)) == 0.25
    assert scene.first(above(2), above(3)) == math.inf
    assert list(scene.candidates(above(3), above(2), 2)) == [pair]
    assert list(scene.intersections(above(0))) == [pair]
    near = scene.near(above(-2), 2)
    assert near.vertices.tolist() == [[3, 0, 1, 2]]
    assert near[near.distances < 3].distances.tolist() == [2]
    assert (len(near[1:]), near[np.int64(-1)]) == (0, pair)
    assert near.normals.tolist() == [[0, 0, -1]]
    assert near.weights.tolist() == [[1, -0.25, -0.25, -0.5]]
    assert scene.near(above(2), math.nextafter(2, 0)).normals.shape == (0, 3)


def test_a_scene_in_a_plane_with_strided_positions():
    x = np.asfortranarray([[0, 0], [4, 0], [1, 2]], dtype=np.float32)
    near = exact4.ContactScene(x, edges=[[0, 1]]).near(x, 2)
    assert list(near) == [("ve", (2, 0, 1))]
    assert near.normals.tolist() == [[0, 1]]
    assert near.weights.tolist() == [[1, -0.75, -0.25, 0]]


@pytest.mark.parametrize(
    ("options", "is_limited"),
    [
        ({"static": [0, 1, 2]}, True),
        ({"static": [0, 1, 2, 3]}, False),
        ({"static": [True] * 4}, False),
        ({"groups": [0, 0, 0, 1], "collides": [[False, True], [True, False]]}, True),
        ({"groups": [0, 0, 0, 1], "collides": np.eye(2, dtype=bool)}, False),
    ],
)
def test_filters(options, is_limited):
    step = exact4.ContactScene(above(2), FACE, **options).safe_step(above(2), above(-2))
    assert (step.time < 1) == is_limited


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        ({"vertices": above(0)}, "vertex 3 touches face 0 1 2"),
        ({"vertices": above(math.nan)}, r"vertices\[3\]"),
        ({"triangles": [[0, 1, 4]]}, "names vertex 4"),
        ({"triangles": [[0, 1, -1]]}, "triangles"),
        ({"min_distance": -1}, "min_distance"),
        ({"static": [0, 1, 1, 0]}, "ids or a mask"),
        ({"groups": [0, 0, 0, 1]}, "groups and collides"),
        ({"device": "tpu"}, "devices"),
    ],
)
def test_a_bad_scene_is_refused(arguments, message):
    with pytest.raises(exact4.ArgumentError, match=message):
        exact4.ContactScene(**{"vertices": above(2), "triangles": FACE, **arguments})


def test_a_bad_call_leaves_the_scene_usable():
    scene = exact4.ContactScene(above(2), FACE)
    thirds = above(2).tolist()[:3] + [[1, 2, Fraction(1, 3)]]
    for bad in above(math.inf), above(1)[:3], above(1)[:, :2], thirds:
        with pytest.raises(exact4.ArgumentError, match="x1"):
            scene.safe_step(above(2), bad)
    assert scene.first(above(2), above(-2)) == 0.5


def test_the_cloth_keeps_its_thickness(examples):
    cloth = runpy.run_path(examples / "cloth.py")
    model = cloth["make_model"](7)
    limited = []

    class CheckedScene(exact4.ContactScene):
        def safe_step(self, x0, x1):
            step = super().safe_step(x0, x1)
            reached = x0 + step.time * (x1 - x0)
            assert exact4.MovingMesh(x0, reached, model.triangles, min_distance=1e-3).first() > 1
            limited.append(step.time < 1)
            return step

    *_, x = itertools.islice(cloth["simulate"](model, 1e-3, CheckedScene), 10)
    assert sum(limited) > 5
    assert 1e-3 < x[: model.free, 2].min() < 3e-3
