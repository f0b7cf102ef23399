import math
import pickle
from fractions import Fraction

import numpy as np
import pandas as pd
import pytest

import exact4
from exact4 import Algebraic


def test_algebraic_numbers_compute_exactly():
    two, three = (exact4.roots(f"x^2 - {n}")[1].value for n in (2, 3))
    assert two * two == 2 == two**2
    assert (two + three) ** 2 == 5 + 2 * Algebraic(6).sqrt()
    assert (two + three).minimal_polynomial() == [1, 0, -10, 0, 1]
    assert 1 / two == two / 2 == two**-1
    assert (1 - two) * (1 + two) == -1
    assert Fraction(7, 5) < two < math.sqrt(2) < math.inf
    assert two != math.sqrt(2) == float(two)
    assert (math.floor(-two), math.ceil(-two), int(-two)) == (-2, -1, -1)
    assert {two * two / 6, abs(-two), two} == {Fraction(1, 3), Algebraic(2).sqrt()}
    assert two.to_fraction() is None and not two - two
    assert two.enclosure(2) == (1.25, 1.5)
    assert pickle.loads(pickle.dumps(two)) == two != "text"
    with pytest.raises(ZeroDivisionError):
        two / (three - three)


def test_a_root_stays_a_triple():
    (root,) = pickle.loads(pickle.dumps(exact4.roots([1, -6, 9], bits=3)))
    assert root == (0.25, 0.375, 2)
    assert root.value == Fraction(1, 3)


def test_the_cells_of_a_circle():
    cad = exact4.Cad(["a^2 + b^2 - 2"], ["a", "b"])
    assert len(cad) == 13
    assert sorted(cell.dimension for cell in cad) == [0] * 2 + [1] * 6 + [2] * 5
    for cell, (a, b) in zip(cad, cad.samples(), strict=True):
        value = a * a + b * b - 2
        assert cell.signs == ((value > 0) - (value < 0),)
        assert cad.locate((a, b)) == cell.id
    assert cad[cad.locate([1, 1])].signs == (0,)
    assert "<svg" in cad._repr_svg_()
    with pytest.raises(exact4.LimitError):
        exact4.Cad(["x^2 + y^2 + z^2 - 3", "x*y*z - 1"], budget=100)


def test_satisfy():
    assert exact4.satisfy("b^2 = 2 and b > 0 and a*b = 2") == dict.fromkeys(
        "ab", Algebraic(2).sqrt()
    )
    assert exact4.satisfy("x^2 + y^2 < 1 and x*y >= 1/2") is None


def test_ranges_agree_with_numpy():
    points = np.random.default_rng(1).integers(-5, 6, (500, 3))
    x, y, z = points.T
    formulas = [f"x^2 + y^2 <= {r} and not z = 0" for r in range(-1, 30)]
    inside = np.array([(x * x + y * y <= r) & (z != 0) for r in range(-1, 30)])
    frame = pd.DataFrame({"z": z, "label": "text", "y": y, "x": x})
    for index in exact4.RangeIndex(points), exact4.RangeIndex(frame):
        assert index.count(formulas[5]) == inside[5].sum()
        assert np.array_equal(index.count(formulas), inside.sum(axis=1))
        assert np.array_equal(index.detect(formulas), inside.any(axis=1))
        assert np.array_equal(index.report(formulas)[9], np.flatnonzero(inside[9]))
        assert np.array_equal(index.enclose(formulas)[7], np.flatnonzero(inside[:, 7]))
    assert exact4.RangeIndex([[Fraction(1, 3)], [0.1]], "t").count(
        ["3*t = 1", "t = 0.1"]
    ).tolist() == [1, 1]
    with pytest.raises(exact4.ArgumentError):
        exact4.RangeIndex(points).count(["w > 0"])
