import pickle
from fractions import Fraction

import numpy as np
import pandas as pd
import pytest
from scipy.spatial import Delaunay, KDTree

import exact4


@pytest.mark.parametrize("dimension", [2, 3, 4])
def test_points_are_located_as_by_scipy(dimension: int) -> None:
    random = np.random.default_rng(dimension)
    mesh, points = Delaunay(random.random((100, dimension))), random.random((500, dimension))
    locator = pickle.loads(pickle.dumps(exact4.MeshLocator(mesh)))
    assert locator.find(points).tolist() == mesh.find_simplex(points).tolist()
    ids, weights = locator.locate(points)
    inside = ids >= 0
    corners = np.vectorize(Fraction)(mesh.points)[mesh.simplices[ids[inside]]]
    assert ((weights[inside, :, None] * corners).sum(axis=1) == points[inside]).all()
    rounded = locator.locate(points, round=True).weights
    assert np.array_equal(rounded, weights.astype(float), equal_nan=True)
    assert np.isnan(rounded[~inside]).all()


@pytest.mark.parametrize("dimension", [2, 3, 4])
def test_the_nearest_point_is_that_of_a_kd_tree(dimension: int) -> None:
    sites, points = np.random.default_rng(dimension).random((2, 300, dimension))
    found = exact4.Index(sites[:, None]).nearest(points, round=True)
    distances, ids = KDTree(sites).query(points)
    assert found.ids.tolist() == ids.tolist()
    assert np.array_equal(found.points, sites[ids])
    assert found.squared_distances == pytest.approx(distances**2)


def test_distances_are_exact_and_in_the_dimension_given() -> None:
    edge, third = [[[0, 0, 0], [3, 3, 3]]], Fraction(1, 3)
    found = exact4.Index(edge).nearest([[1, 0, 0]])
    assert [part.tolist() for part in found] == [[0], [2 * third], [[third] * 3]]
    pairs = exact4.closest_points(edge, [[[1, 0, 0], [1, -1, 0]], [[1, 1, 1], [0, 5, 0]]])
    assert pairs.squared_distances.tolist() == [2 * third, 0]
    assert pairs.second.tolist() == [[1, 0, 0], [1, 1, 1]]
    assert exact4.squared_distance(edge, [[[1, 0, 0, 1]]], round=True).tolist() == [5 / 3]
    assert exact4.Index([]).nearest([[0, 0]]).ids.tolist() == [-1]
    with pytest.raises(exact4.ArgumentError, match="only to simplices"):
        exact4.Index(edge, kind="ray").nearest([[0, 0, 0]])


@pytest.mark.parametrize("dimension", [2, 3])
def test_lower_dimensions_give_what_padded_input_gives(dimension: int) -> None:
    random = np.random.default_rng(dimension)
    objects = random.integers(0, 9, (80, dimension, dimension))
    paths = random.integers(0, 9, (30, 2, dimension))
    wide_objects, wide_paths = (
        np.pad(each, [(0, 0), (0, 0), (0, 4 - dimension)]) for each in (objects, paths)
    )
    wide = exact4.Index(wide_objects)
    index = pickle.loads(pickle.dumps(exact4.Index(objects)))
    assert index.all_hits(paths) == index.all_hits(wide_paths) == wide.all_hits(wide_paths)
    assert index.pairs(improper=True).tolist() == wide.pairs(improper=True).tolist()
    assert index.nearest(paths[:, 0]).points.shape == (30, dimension)
    assert exact4.intersects(objects, objects).all()
    assert exact4.intersection(objects[0], objects[0]).shape[1] == dimension

    bare = pd.DataFrame(objects.reshape(80, -1))
    assert exact4.Index(bare, dimension=dimension).all_hits(paths) == wide.all_hits(wide_paths)
    names = [f"{axis}{k}" for k in range(2) for axis in "xyz"[:dimension]]
    named = pd.DataFrame(paths.reshape(30, -1), columns=names)
    assert index.all_hits(named[names[::-1]]) == wide.all_hits(wide_paths)


def test_a_frame_in_4d_is_not_read_as_one_in_3d() -> None:
    frame = pd.DataFrame([range(12)], columns=[f"{axis}{k}" for k in range(3) for axis in "xyzw"])
    with pytest.raises(exact4.ArgumentError):
        exact4.Index(frame, dimension=3)
