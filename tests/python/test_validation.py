import itertools
from fractions import Fraction

import numpy as np
import pytest
from scipy.spatial import ConvexHull, Delaunay

import exact4


@pytest.mark.parametrize("dimension", [2, 3, 4])
def test_qhull_is_right_on_random_points(dimension: int) -> None:
    points = np.random.default_rng(dimension).random((200, dimension))
    mesh = Delaunay(points)
    verdict = exact4.validate(mesh, delaunay=True)
    assert verdict
    assert (verdict.dimension, verdict.parts, verdict.cavities) == (dimension, 1, 0)
    assert verdict.counts["reversed"] == (exact4.orientation(mesh) < 0).sum()
    assert exact4.validate(points[mesh.simplices], delaunay=True)
    assert exact4.validate(ConvexHull(points)).is_boundary

    damaged = mesh.simplices.copy()
    damaged[7] = damaged[3]
    verdict = exact4.validate(points, damaged)
    assert not verdict
    assert verdict.faults == ["duplicate"]
    assert verdict.witnesses["duplicate"].tolist() == [[3, 7]]


def test_the_flat_simplices_that_qhull_puts_in_a_grid_are_found() -> None:
    mesh = Delaunay(list(itertools.product(range(3), repeat=4)))
    corners = mesh.points[mesh.simplices]
    flat = np.flatnonzero(np.round(np.linalg.det(corners[:, 1:] - corners[:, :1])) == 0)
    verdict = exact4.validate(mesh, max_witnesses=len(flat))
    assert len(flat) > 0
    assert verdict.witnesses["flat"].ravel().tolist() == flat.tolist()
    assert verdict.counts["overlapping"] == 0


@pytest.mark.parametrize("dimension", [2, 3, 4])
def test_the_lower_hull_of_lifted_points_is_their_weighted_mesh(dimension: int) -> None:
    random = np.random.default_rng(dimension)
    points, weights = random.random((150, dimension)), random.random(150) / 4
    hull = ConvexHull(np.column_stack([points, (points**2).sum(axis=1) - weights]))
    lower = hull.simplices[hull.equations[:, dimension] < 0]
    verdict = exact4.validate(points, lower, delaunay=True, weights=weights)
    assert verdict
    assert verdict.counts["unused"] > 0
    assert exact4.validate(points, lower, delaunay=True).faults == ["encroached", "missing"]


def test_fractions_are_not_rounded() -> None:
    sliver = [[[0, 0], [1, Fraction(1, 3)], [3, 1]]]
    assert exact4.validate(sliver).faults == ["flat"]
    assert exact4.validate(np.array(sliver, float))


def test_bad_arguments_are_named() -> None:
    with pytest.raises(exact4.ArgumentError, match=r"simplices\[1\] names vertex 3"):
        exact4.validate(np.eye(3), [[0, 1, 2], [0, 1, 3]])
    with pytest.raises(exact4.ArgumentError, match=r"vertices\[1\] has NaN"):
        exact4.validate(np.diag([1, np.nan, 1]), [[0, 1, 2]])
    with pytest.raises(exact4.ArgumentError, match="weights must have the shape"):
        exact4.validate(np.eye(3), [[0, 1, 2]], weights=[1])
