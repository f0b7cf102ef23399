from fractions import Fraction

import numpy as np
import pytest

import exact4
from exact4 import Face

CORNERS = np.vstack([np.zeros(4), np.eye(4)])
SIMPLEX = np.array([np.delete(CORNERS, corner, axis=0) for corner in range(5)])


def test_an_arrangement_and_its_certificate(tmp_path):
    exact4.Arrangement(SIMPLEX).save(tmp_path / "proof")
    assert exact4.verify(SIMPLEX, tmp_path / "proof") is None
    assert "proof" in exact4.verify(2 * SIMPLEX, tmp_path / "proof")
    with pytest.raises(exact4.LimitError, match="memory limit of 1000 bytes"):
        exact4.verify(SIMPLEX, tmp_path / "proof", max_bytes=1000)

    arrangement = exact4.Arrangement.load(tmp_path / "proof")
    assert arrangement.f_vector == (5, 10, 10, 5, 2)
    vertex, wall, cell, outside = arrangement.locate(
        [[0, 0, 0, 1], [Fraction(1, 4)] * 4, [0.125] * 4, [9] * 4]
    )
    assert outside == Face(4, 0)
    assert arrangement.point(vertex).tolist() == [0, 0, 0, 1]
    assert arrangement.label(wall) == {0: (0, 1, 2, 3)}
    assert arrangement.coboundary(wall) == [outside, cell]
    assert len(arrangement.boundary(cell)) == 5
    assert arrangement.volume(cell) == Fraction(1, 24)
    with pytest.raises(exact4.ArgumentError):
        arrangement.volume(vertex)
    with pytest.raises(exact4.LimitError):
        exact4.Arrangement(exact4.generate("large", 200), max_bytes=1 << 20)


def test_a_solids_volume_follows_its_fill():
    cube = exact4.generate("tesseract")
    crossing = np.concatenate([cube, cube + 0.5])
    assert exact4.winding_volume(crossing) == 2
    assert exact4.volume(crossing) == 2 - Fraction(1, 16)
    assert exact4.Solid(crossing).volume() == 2 - Fraction(1, 16)
    assert exact4.Solid(crossing, fill="even-odd").volume() == 2 - Fraction(2, 16)


def test_a_volume_counts_each_point_once_or_is_refused():
    cube = exact4.generate("tesseract")
    mirrored = np.concatenate([cube, (cube + 3) * [-1, 1, 1, 1]])
    assert (exact4.volume(mirrored), exact4.winding_volume(mirrored)) == (2, 0)
    assert (exact4.volume([CORNERS] * 2), exact4.winding_volume([CORNERS] * 2)) == (
        Fraction(1, 24),
        Fraction(1, 12),
    )
    with pytest.raises(exact4.LimitError, match="crosses itself"):
        exact4.volume(np.concatenate([cube, cube + [0.5, 0.3, 0.2, 0.1]]), max_crossings=0)


def test_booleans():
    cube = exact4.Solid(exact4.generate("tesseract"))
    cross = exact4.Solid(exact4.generate("16-cell"))
    volumes = [one.volume() for one in (cube & cross, cube | cross, cube - cross, cube ^ cross)]
    assert volumes == [Fraction(1, 2), Fraction(7, 6), Fraction(1, 2), Fraction(2, 3)]
    points = [[0] * 4, [0.25] * 4, [0.4] * 4]
    assert (cube - cross).locate(points).tolist() == [-1, 0, 1]
    assert (cube - cross).contains(points).tolist() == [False, True, True]

    union = exact4.boolean("union", cube, cube.tetrahedra() + 5)
    assert union.sources[:, 0].tolist() == (union.tetrahedra()[:, 0, 0] > 2).tolist()
    assert (cube - cube).tetrahedra().shape == (0, 4, 4)
    with pytest.raises(exact4.ArgumentError, match="open"):
        exact4.Solid(SIMPLEX[1:])
