from fractions import Fraction

import numpy as np
import pytest

import exact4
from exact4 import Face, Mesh, Solid, extrude, project, sweep

CORNERS = np.array([[v & 1, v >> 1 & 1, v >> 2] for v in range(8)], float)
SIDES = np.array(
    [[0, 2, 3, 1], [4, 5, 7, 6], [0, 1, 5, 4], [2, 6, 7, 3], [0, 4, 6, 2], [1, 3, 7, 5]]
)
CUBE = Mesh(CORNERS, np.concatenate([SIDES[:, :3], SIDES[:, [0, 2, 3]]]))
MOVED = Mesh(CORNERS + 0.5, CUBE.simplices)


def test_solids_answer_in_their_dimension():
    rest = Solid(CUBE) - Solid(np.asarray(MOVED))
    assert (rest.dimension, rest.volume()) == (3, Fraction(7, 8))
    assert rest.tetrahedra().shape[1:] == (3, 3)
    assert Solid(rest.boundary()).volume() == Solid(rest).volume() == Fraction(7, 8)
    assert rest.locate([[0.25] * 3, [0.5] * 3, [0.75] * 3]).tolist() == [1, 0, -1]
    assert (rest - rest).tetrahedra().shape == (0, 3, 3)
    assert exact4.volume([CORNERS[[0, 2, 1, 4]]]) == Fraction(1, 6)
    assert exact4.volume([[[0, 0], [1, 0], [0, 3]]]) == Fraction(3, 2)
    assert len(exact4.boolean("union", rest, CUBE, merge="all").boundary()) == 12
    with pytest.raises(exact4.ArgumentError, match="shape"):
        rest.locate([[0, 0]])
    with pytest.raises(exact4.ArgumentError, match="R\\^4"):
        rest | Solid(exact4.generate("tesseract"))


def test_a_rounded_solid_is_floats():
    third = Mesh(CORNERS.astype(int).astype(object) + Fraction(1, 3), CUBE.simplices)
    common = Solid(CUBE) & Solid(third)
    assert common.boundary().vertices.dtype == object
    assert common.rounded().boundary().vertices.dtype == np.float64
    assert common.rounded().volume() == (1 - Fraction(1 / 3)) ** 3


def test_an_arrangement_of_triangles(tmp_path):
    soup = np.concatenate([CUBE, MOVED])
    arrangement = exact4.Arrangement(soup)
    assert (arrangement.dimension, arrangement.f_vector[3:]) == (3, (4,))
    cell, outside, vertex = arrangement.locate([[0.75] * 3, [9] * 3, [1, 1, 1]])
    assert outside == Face(3, 0)
    assert arrangement.volume(cell) == arrangement.solid(cell).volume() == Fraction(1, 8)
    assert arrangement.point(vertex).tolist() == [1, 1, 1]
    pieces, sources = arrangement.cut()
    assert (exact4.winding_volume(pieces), len(sources)) == (2, len(pieces))
    arrangement.save(tmp_path / "proof")
    assert exact4.verify(soup, tmp_path / "proof") is None
    assert exact4.Arrangement.load(tmp_path / "proof").f_vector == arrangement.f_vector
    assert exact4.Arrangement(CUBE, dimension=4).f_vector == (8, 18, 12, 0, 1)


def test_slices_are_meshes_and_solids():
    section = Solid(exact4.generate("16-cell")).slice("w=0.5")
    assert section.vertices.shape[1] == section.simplices.shape[1] == 3
    assert Solid(section).volume() == Fraction(1, 6)
    outline = Solid(CUBE).slice("z = 0.1")
    assert outline.vertices.shape[1] == outline.simplices.shape[1] == 2
    assert Solid(outline).volume() == 1
    assert Solid(CUBE).slice("z=2").simplices.shape == (0, 2)


def test_pictures_show_in_a_notebook(tmp_path):
    picture = Solid(exact4.generate("tesseract")).picture("w=0", size=16)
    picture.save(tmp_path / "cube.png")
    assert (tmp_path / "cube.png").read_bytes().startswith(b"\x89PNG")
    assert list(Solid(CUBE).picture(size=16)._repr_mimebundle_()) == ["image/png"]
    assert Solid(CUBE).picture("x=0.5").data.startswith(b"<svg")
    assert "Z" in project(CUBE)._repr_mimebundle_(include=None)["image/svg+xml"]
    with pytest.raises(exact4.ArgumentError, match="must end in"):
        picture.save(tmp_path / "cube.svg")


def test_sweeps_and_shadows():
    path = [[0, 0, 0], [2, 0, 0], [2, Fraction(1, 3), 0]]
    swept = sweep(CUBE, path=path, closed=True)
    assert exact4.volume(swept) == 2
    assert project(swept).volume() == Fraction(10, 3)
    assert project(swept, until=0.5).volume() == 2
    assert project(swept, "z").volume() == 2
    assert len(sweep(Solid(CUBE), path=path)) == 72
    assert exact4.volume(sweep(CUBE, MOVED, closed=True)) == 1
    assert exact4.volume(sweep(np.asarray(CUBE), 2 * np.asarray(CUBE), closed=True)) == 3.75
    assert extrude(CUBE, (0, Fraction(5, 2))).volume() == Fraction(5, 2)
    turned = Mesh(CORNERS[:, [1, 2, 0]], CUBE.simplices)
    with pytest.raises(exact4.ArgumentError, match="turns"):
        sweep(CUBE, turned)
    assert len(sweep(CUBE, turned, tolerance=np.inf)) == 36


def test_closed_surfaces_collide():
    far = Mesh(CORNERS + [4, 0, 0], CUBE.simplices)
    ((_, _, time),) = exact4.collide([CUBE, Solid(far)], [[7, 0, 0], [0, 0, 0]], first=True)
    assert time == Fraction(3, 7)
    core = np.asarray(CUBE) / 4 + 0.5
    assert exact4.collide([CUBE, core], np.zeros((2, 3))) == [(0, 12, 0)]


def test_a_solid_of_the_plane_is_sliced_swept_and_collided():
    corner = exact4.Solid([[[0, 0], [2, 0], [0, 2]]])
    assert corner.slice("y=1").vertices.tolist() == [[0, 1], [1, 1]]
    assert exact4.extrude(corner, (0, 3)).volume() == 6
    swept = exact4.Solid(exact4.sweep(corner, path=[[0, 0], [1, 0]], closed=True))
    assert (swept.dimension, exact4.project(swept).volume()) == (3, 4)
    assert exact4.sweep(corner, path=[[0, 0], [1, 0]]).vertices[:, 2].tolist() == [0] * 3 + [1] * 3
    wall = np.array([[[4.0, -1], [4, 1]]])
    assert exact4.collide([corner, wall], [[4, 0], [0, 0]], first=True)[0][2] == 0.5
    falling = [[[0, 1], [-1, 0], [1, 0], [0, -3], [-1, 0], [1, 0]]]
    assert exact4.vertex_edge(falling).tolist() == [0.25]
    assert exact4.MovingMesh(falling[0][:3], falling[0][3:], edges=[[1, 2]]).first() == 0.25


def test_the_shadow_of_a_long_turn_is_the_union_of_those_of_its_steps():
    def turned(step):
        half = Fraction(step, 24)
        cos, sin = (1 - half**2) / (1 + half**2), 2 * half / (1 + half**2)
        tilted = (2 * CORNERS - 1).astype(int) @ [[3, 0, 1], [0, 2, 1], [1, 1, 2]]
        return Mesh(tilted @ np.array([[cos, sin, 0], [-sin, cos, 0], [0, 0, 1]]), CUBE.simplices)

    def shadow(steps):
        return project(sweep(*map(turned, steps), closed=True, tolerance=np.inf))

    steps = [shadow([k, k + 1]) for k in range(12)]
    assert shadow(range(13)).volume() == exact4.boolean("union", *steps).volume()
