"""Files that go to other programs and come from them. meshio and NumPy stand for those."""

import gzip
import itertools
from fractions import Fraction

import meshio
import numpy as np
import pytest

import exact4

TYPES = {1: "vertex", 2: "line", 3: "triangle", 4: "tetra"}


def sample(corners, dimension=3):
    """Out of order, and with a vertex to spare."""
    vertices = np.random.default_rng(corners).normal(size=(7, dimension))
    return exact4.Mesh(vertices, np.array([[5, 2, 0, 3], [2, 5, 1, 6]])[:, :corners])


def check_same(mesh, expected):
    assert np.array_equal(mesh.vertices, expected.vertices)
    assert np.array_equal(mesh.simplices, expected.simplices)


def save(path, mesh, cell_type=None, **options):
    cells = [(cell_type or TYPES[mesh.simplices.shape[1]], mesh.simplices.astype(np.int32))]
    meshio.Mesh(mesh.vertices, cells).write(path, **options)
    return path


@pytest.mark.parametrize("dimension", [2, 3])
@pytest.mark.parametrize(
    ("extension", "corners"),
    [
        *itertools.product(["obj", "off", "ply", "stl"], [3]),
        *itertools.product(["vtk", "vtu", "msh"], [1, 2, 3, 4]),
        *itertools.product(["mesh"], [2, 3, 4]),
    ],
)
@pytest.mark.filterwarnings("ignore:overflow")
def test_meshio_opens_what_is_written(tmp_path, extension, corners, dimension):
    mesh = sample(corners, max(dimension, corners - 1))
    exact4.write(tmp_path / f"a.{extension}", mesh)
    opened = meshio.read(tmp_path / f"a.{extension}")
    points, cells = opened.points, opened.cells_dict[TYPES[corners]]
    axes = mesh.vertices.shape[1]
    assert not points[:, axes:].any()
    assert np.array_equal(points[cells, :axes], np.asarray(mesh))
    if extension != "stl":
        check_same(exact4.Mesh(points[:, :axes], cells), mesh)
        check_same(exact4.read_mesh(tmp_path / f"a.{extension}"), mesh)


def test_binary_stl_and_arrays_are_exact(tmp_path):
    triangles = np.asarray(sample(3)).astype(np.float32)
    exact4.write(tmp_path / "a.stl", triangles)
    opened = meshio.read(tmp_path / "a.stl")
    assert np.array_equal(opened.points[opened.cells[0].data], triangles)
    exact4.write(tmp_path / "a.npy", sample(3, 2))
    assert np.array_equal(np.load(tmp_path / "a.npy"), np.asarray(sample(3, 2)))


def test_fractions_are_rounded_only_on_request(tmp_path):
    triangle = [[[Fraction(1, 3), 0, 0], [1, 0, 0], [0, 1, 1]]]
    with pytest.raises(exact4.FileError, match="round"):
        exact4.write(tmp_path / "a.obj", triangle)
    exact4.write(tmp_path / "a.obj", triangle, round=True)
    assert meshio.read(tmp_path / "a.obj").points[0, 0] == 1 / 3
    exact4.write(tmp_path / "a.txt", triangle)
    assert exact4.read(tmp_path / "a.txt").tolist() == triangle
    assert np.asarray(exact4.read_mesh(tmp_path / "a.txt")).tolist() == triangle
    exact4.write(tmp_path / "a.vtu", exact4.read(tmp_path / "a.obj", dimension=4))
    assert exact4.read(tmp_path / "a.vtu").shape == (1, 3, 3)


@pytest.mark.parametrize(
    ("name", "options"),
    [
        ("a.vtu", {}),
        ("a.vtu", {"compression": None, "header_type": "UInt64"}),
        ("a.meshb", {}),
        ("a.vtk", {}),
        ("a.msh", {"file_format": "gmsh22"}),
    ],
)
def test_files_of_meshio_open(tmp_path, name, options):
    mesh = sample(4)
    path = save(tmp_path / name, mesh, **options)
    check_same(exact4.read_mesh(path), mesh)
    data = path.read_bytes()
    packed = gzip.compress(data[:50]) + gzip.compress(data[50:])
    path.write_bytes(packed)
    check_same(exact4.read_mesh(path), mesh)
    path.write_bytes(packed[:-3])
    with pytest.raises(exact4.FileError, match="truncated"):
        exact4.read_mesh(path)


def test_binary_gmsh_4_0(tmp_path):
    mesh = sample(4)
    given = meshio.Mesh(mesh.vertices, [("tetra", mesh.simplices.astype(np.int32))])
    meshio.gmsh.write(tmp_path / "a.msh", given, fmt_version="4.0")
    check_same(exact4.read_mesh(tmp_path / "a.msh"), mesh)


@pytest.mark.parametrize("name", ["a.vtu", "a.vtk", "a.msh"])
def test_second_order_and_other_cells(tmp_path, name):
    options = {"file_format": "gmsh22"} if name == "a.msh" else {}
    corners = sample(4).vertices[:4]
    middles = corners[[[0, 1], [1, 2], [0, 2], [0, 3], [1, 3], [2, 3]]].mean(axis=1)
    mesh = exact4.Mesh(np.vstack([corners, middles]), np.arange(10)[np.newaxis])
    assert np.array_equal(exact4.read(save(tmp_path / name, mesh, "tetra10", **options)), [corners])
    mesh.vertices[9, 0] += 1e-9
    with pytest.raises(exact4.FileError, match="curved"):
        exact4.read(save(tmp_path / name, mesh, "tetra10", **options))
    box = exact4.Mesh(mesh.vertices, mesh.simplices[:, :8])
    with pytest.raises(exact4.FileError, match="hexahedron"):
        exact4.read(save(tmp_path / name, box, "hexahedron", **options))


@pytest.mark.parametrize("savez", [np.savez, np.savez_compressed])
def test_archives(tmp_path, savez):
    path, mesh = tmp_path / "a.npz", sample(4)
    savez(path, np.asarray(mesh))
    assert np.array_equal(exact4.read(path), np.asarray(mesh))
    savez(path, simplices=mesh.simplices, vertices=mesh.vertices, note="passed over")
    check_same(exact4.read_mesh(path), mesh)
    savez(path, V=[[0, 0], [1, 0], [1, 1], [0, 1]], F=[[0, 1, 2, 3]])
    assert exact4.read(path).shape == (2, 3, 2)
    damaged = bytearray(path.read_bytes())
    damaged[100] ^= 1
    path.write_bytes(damaged)
    with pytest.raises(exact4.FileError, match="damaged"):
        exact4.read(path)
    for arrays, cause in [
        ({"a": [[1, 2]], "b": [[3, 4]]}, "2 arrays"),
        ({"points": mesh.vertices, "cells": mesh.simplices}, "simplices or polygons"),
        ({"points": mesh.vertices, "tets": mesh.simplices + 1}, "less than 7"),
    ]:
        savez(path, **arrays)
        with pytest.raises(exact4.FileError, match=cause):
            exact4.read(path)
