import itertools
import math
import pickle
import re
import shutil
import subprocess
from fractions import Fraction

import numpy as np
import pandas as pd
import pytest
from scipy.spatial import ConvexHull, Delaunay

import exact4


def cloud(family, dimension, seed):
    random = np.random.default_rng(seed)
    nodes = random.integers(-2, 3, (6 * dimension, dimension))
    if family == "grid":
        return nodes.astype(float)
    if family == "spherical":
        nodes = nodes[nodes.any(axis=1)]
        return nodes / np.linalg.norm(nodes, axis=1, keepdims=True)
    if family == "rational":
        return nodes.astype(object) * np.array([Fraction(1, 3 + 2 * k) for k in range(dimension)])
    return np.nextafter(nodes + 5.0, nodes + 5.0 + random.integers(-1, 2, nodes.shape))


def normaliz(kind, rows, folder):
    text = "\n".join(" ".join(str(Fraction(number)) for number in row) for row in rows)
    dimension = len(rows[0]) - 1
    (folder / "p.in").write_text(f"amb_space {dimension}\n{kind} {len(rows)}\n{text}\nVolume\n")
    subprocess.run(["normaliz", "-x=1", folder / "p.in"], check=True)
    output = (folder / "p.out").read_text()
    volume = re.search(r"volume \(lattice normalized\) = (\S+)", output)[1]
    vertices = re.search(r"(\d+) vertices of polyhedron", output)[1]
    return Fraction(volume) / math.factorial(dimension), int(vertices)


@pytest.mark.skipif(not shutil.which("normaliz"), reason="Normaliz is not installed")
@pytest.mark.parametrize("dimension", [2, 3, 4, 5])
@pytest.mark.parametrize("family", ["grid", "spherical", "rational", "last-bit"])
def test_volumes_are_those_of_normaliz(family, dimension, tmp_path):
    points = cloud(family, dimension, dimension)
    hull = exact4.hull(points)
    rows = [[*point, 1] for point in points]
    assert (hull.volume, len(hull.vertices)) == normaliz("vertices", rows, tmp_path)
    if dimension <= 4:
        mesh = exact4.delaunay(points)
        assert exact4.validate(mesh, delaunay=True)
        assert exact4.Solid(mesh, dimension=dimension).volume() == hull.volume


@pytest.mark.skipif(not shutil.which("normaliz"), reason="Normaliz is not installed")
@pytest.mark.parametrize("family", ["grid", "spherical", "rational"])
def test_halfspaces_agree_with_normaliz(family, tmp_path):
    normals = cloud(family, 3, 1)
    hull = exact4.hull([[1, *normal] for normal in normals], halfspaces=True)
    rows = [[*normal, 1] for normal in normals]
    assert (hull.volume, len(hull.vertices)) == normaliz("inhom_inequalities", rows, tmp_path)


def test_generic_points_give_scipys_answers():
    points = np.random.default_rng(1).random((300, 4))
    as_set = lambda rows: set(map(frozenset, rows.tolist()))  # noqa: E731
    assert as_set(exact4.delaunay(points).simplices) == as_set(Delaunay(points).simplices)
    hull, theirs = exact4.hull(points), ConvexHull(points)
    assert as_set(hull.ids[hull.simplices]) == as_set(theirs.simplices)
    again = exact4.hull(-np.roll(theirs.equations, 1, axis=1), halfspaces=True)
    assert float(again.volume) == pytest.approx(theirs.volume)


def test_a_hull_is_a_mesh_and_survives_pickling():
    hull = exact4.hull(list(itertools.product([0, Fraction(1, 2), 1], repeat=4)))
    for each in hull, pickle.loads(pickle.dumps(hull)):
        assert (each.dimension, len(each.vertices), len(each), each.volume) == (4, 16, 48, 1)
        assert [len(facet) for facet in each.facets] == [8] * 8
        assert each.halfspaces[0].tolist() == [0, 1, 0, 0, 0]
    assert exact4.volume(hull) == 1
    assert exact4.Index(hull).count([[[0.5, 0.25, 0.125, 0.75], [0.5, 0.25, 0.125, 2]]]) == [1]
    assert exact4.hull(hull).volume == 1


def test_a_flat_hull_has_its_dimension():
    point, segment = exact4.hull([[1, 2, 3]] * 2), exact4.hull([[0, 0], [3, 3], [1, 1]])
    assert (point.dimension, len(point), point.facets, point.volume) == (0, 0, [], 0)
    assert (segment.dimension, segment.ids.tolist()) == (1, [0, 1])


def test_frames_are_read_by_their_names():
    frame = pd.DataFrame({"y": [0, 0, 1.0], "name": list("abc"), "x": [0, 2, 0]})
    mesh = exact4.delaunay(frame)
    assert mesh.vertices.tolist() == [[0, 0], [2, 0], [0, 1]]
    assert mesh.simplices.tolist() == [[0, 1, 2]]
    assert exact4.hull(pd.DataFrame(np.vstack([np.eye(5), np.zeros(5)]))).volume == Fraction(1, 120)


def test_no_column_of_a_frame_is_taken_for_what_it_is_not():
    rows = [[0, 0, 0], [4, 0, 0], [0, 4, 0], [1, 1, -9]]
    frame = pd.DataFrame(rows, columns=["x", "y", "weight"]).reset_index()
    with pytest.raises(exact4.ArgumentError, match="dimension=2 or 3"):
        exact4.hull(frame)
    assert [exact4.hull(frame, dimension=axes).volume for axes in (2, 3)] == [8, 24]
    assert exact4.delaunay(frame, frame.weight).simplices.tolist() == [[0, 1, 2]]
    assert exact4.hull(pd.DataFrame(rows, columns=list("abc")).assign(label="q")).volume == 24
    walls = [[0, 1, 0], [0, 0, 1], [2, -1, -1]]
    named = pd.DataFrame(walls, columns=["b", "a1", "a2"]).reset_index()
    assert exact4.hull(named, halfspaces=True).volume == 2
    with pytest.raises(exact4.ArgumentError, match="constant first"):
        exact4.hull(pd.DataFrame(walls, columns=["nx", "ny", "d"]), halfspaces=True)
    with pytest.raises(TypeError, match="not set"):
        exact4.hull({(0, 0)})


def test_hulls_points_and_halfspaces_go_through_files(tmp_path):
    hull = exact4.hull(exact4.generate("tesseract"))
    exact4.write(tmp_path / "h.off", hull)
    assert (tmp_path / "h.off").read_text().startswith("4OFF\n16 24 32 8\n")
    exact4.write(tmp_path / "h.csv", hull.halfspaces)
    assert exact4.hull(exact4.read_halfspaces(tmp_path / "h.csv"), halfspaces=True).volume == 1
    exact4.write(tmp_path / "p.npy", np.eye(6))
    assert (exact4.read_points(tmp_path / "p.npy") == np.eye(6)).all()
    solid = pickle.loads(pickle.dumps(exact4.Solid(hull) | exact4.Solid(hull)))
    assert (solid.volume(), exact4.hull(solid).volume, solid.sources.shape[1]) == (1, 1, 2)
    assert exact4.delaunay([[0, 0], [1, 0], [0, 1]]).vertices.dtype == np.float64


def test_a_mesh_keeps_its_own_vertices():
    points = np.array([[0.0, 0], [1, 0], [0, 1]])
    mesh = exact4.delaunay(points)
    points[0] = 7
    assert mesh.vertices[0].tolist() == [0, 0]


def test_refusals_name_their_cause():
    square = [[0, 0], [1, 0], [0, 1], [1, 1]]
    for call, cause in [
        (lambda: exact4.delaunay([[0, 0], [1, 1], [2, 2]]), "flat"),
        (lambda: exact4.delaunay(square, [1, 2]), "weights must have the shape"),
        (lambda: exact4.delaunay(np.array([*square, [0, np.nan]])), r"points\[4\]"),
        (lambda: exact4.hull(np.zeros((3, 7))), "up to 6"),
        (lambda: exact4.hull([[0, 1, 0]], halfspaces=True), "unbounded"),
        (lambda: exact4.hull([[-1, 0, 0]], halfspaces=True), "empty"),
    ]:
        with pytest.raises(exact4.ArgumentError, match=cause):
            call()
    with pytest.raises(exact4.LimitError):
        exact4.delaunay(square, max_bytes=10)
