import itertools
from fractions import Fraction

import numpy as np
import pytest

import exact4
from exact4 import Transform


def cube(dimension):
    return exact4.delaunay(list(itertools.product([0, 1], repeat=dimension)))


def scrambled(mesh):
    simplices = np.random.default_rng(1).permuted(mesh.simplices, axis=1)
    return exact4.Mesh(mesh.vertices, simplices)


@pytest.mark.parametrize("dimension", [2, 3, 4])
def test_boundaries_face_outward_however_the_simplices_lie(dimension):
    mesh = scrambled(cube(dimension))
    assert (exact4.orientation(exact4.orient(mesh)) == 1).all()
    shell = exact4.boundary(mesh)
    assert exact4.is_closed(shell)
    assert exact4.is_oriented(shell)
    assert exact4.winding_volume(shell) == 1
    assert not exact4.is_oriented(scrambled(shell))
    assert exact4.winding_volume(exact4.orient(scrambled(shell))) == 1
    assert exact4.winding_volume(exact4.orient(np.asarray(shell)[:, ::-1])) == 1
    assert not exact4.is_closed(np.asarray(shell)[1:])
    assert len(exact4.boundary(shell)) == 0
    assert len(exact4.skeleton(mesh, 1)) == 3**dimension - 2**dimension


def test_transforms_are_exact():
    turn = Transform.rotation("xy", 30)
    x, y = turn([1, 0])
    assert x * x + y * y == 1
    assert float(y) == pytest.approx(0.5)
    move = turn.then(Transform.scaling(Fraction(1, 3))).then(Transform.translation([1, 2, 3]))
    assert move([[0, 0, 0]]).tolist() == [[1, 2, 3]]
    assert move(exact4.Solid(cube(3))).volume() == Fraction(1, 27)
    assert move(cube(3)).simplices.tolist() == cube(3).simplices.tolist()
    assert Transform.rotation("xw", 90)(np.ones((5, 2, 3))).tolist() == [[[0, 1, 1, 1]] * 2] * 5
    with pytest.raises(exact4.ArgumentError, match="out of it"):
        Transform.rotation("xw", 90)(exact4.Solid(cube(3)))
    with pytest.raises(exact4.ArgumentError, match="two of the axes"):
        Transform.rotation("xq", 90)


def test_sets_with_a_common_point():
    segments = [[[0, 0], [2, 2]], [[0, 2], [2, 0]], [[1, 0], [1, 5]], [[0, 4], [2, 4]]]
    assert exact4.intersecting(segments, 2).tolist() == [[0, 1], [0, 2], [1, 2], [2, 3]]
    assert exact4.intersecting(segments, 3).tolist() == [[0, 1, 2]]
    assert exact4.intersecting(segments, 4).shape == (0, 4)
