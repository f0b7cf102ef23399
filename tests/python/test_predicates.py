import itertools
import random
from fractions import Fraction

import numpy as np
import pytest

import exact4


def determinant(rows):
    rows, result = [list(map(Fraction, row)) for row in rows], Fraction(1)
    while rows:
        at = next((i for i, row in enumerate(rows) if row[0]), None)
        if at is None:
            return 0
        top = rows.pop(at)
        result *= (-1) ** at * top[0]
        rows = [
            [x - row[0] / top[0] * y for x, y in zip(row, top, strict=True)][1:] for row in rows
        ]
    return result


def sign(number):
    return (number > 0) - (number < 0)


def edges(points):
    origin = points[0]
    return [[Fraction(x) - Fraction(o) for x, o in zip(p, origin, strict=True)] for p in points[1:]]


def side(points):
    """By Cramer's rule for the centre c, from the first point: 2 c.q - q.q is positive inside."""
    *rows, query = edges(points)
    inside = -determinant(rows) * sum(x * x for x in query)
    for axis, x in enumerate(query):
        inside += x * determinant(
            [[*r[:axis], sum(y * y for y in r), *r[axis + 1 :]] for r in rows]
        )
    return sign(inside)


def cospherical_grid(dimension, width):
    """Rows of points on one sphere, but for some last points."""
    grid = list(itertools.product(range(-2, 3), repeat=dimension))
    sphere = [point for point in grid if sum(x * x for x in point) == 5]
    draw = random.Random(dimension)
    return [[*draw.sample(sphere, width - 1), draw.choice(last)] for last in [sphere, grid] * 40]


IMAGES = {
    "integers": lambda x: x,
    "tenths": lambda x: x * 0.1 + 0.3,
    "subnormal": lambda x: x * 5e-324,
    "huge": lambda x: x * 2.0**1020,
    "thirds": lambda x: Fraction(x, 3) + Fraction(1, 7),
    "big integers": lambda x: x + 10**30,
}


@pytest.mark.parametrize("dimension", [2, 3, 4])
@pytest.mark.parametrize("image", IMAGES)
def test_predicates_agree_with_fractions(dimension, image):
    grid = cospherical_grid(dimension, dimension + 2)
    rows = [[list(map(IMAGES[image], point)) for point in row] for row in grid]
    simplices = [row[1:] for row in rows]
    sides = list(map(side, rows))
    orientations = [sign(determinant(edges(simplex))) for simplex in simplices]
    assert set(sides) == set(orientations) == {-1, 0, 1}
    assert exact4.in_sphere(rows).tolist() == sides
    assert exact4.orientation(simplices).tolist() == orientations
    assert exact4.in_sphere(np.array(rows), threads=1).tolist() == sides
    assert exact4.orientation(np.array(rows)[:, 1:]).tolist() == orientations


def test_inside_a_counterclockwise_circle_is_positive():
    rows = [[[0, 0], [2, 0], [0, 2], [x, x]] for x in (1, 2, 3)]
    assert exact4.in_sphere(rows).tolist() == [1, 0, -1]


def test_a_table_is_in_four_dimensions_unless_told_otherwise():
    names = ["y1", "x1", "y2", "x2", "y3", "x3"]
    table = np.array([(0, 0, 0, 1, 1, 0)], dtype=[(name, float) for name in names])
    assert exact4.orientation(table, dimension=2).tolist() == [1]
    with pytest.raises(exact4.ArgumentError):
        exact4.orientation(table)


@pytest.mark.parametrize("dimension", [2, 3, 4])
def test_predicates_refuse_bad_input(dimension):
    for predicate, extra in ((exact4.orientation, 1), (exact4.in_sphere, 2)):
        rows = np.zeros((3, dimension + extra, dimension))
        assert predicate([]).shape == predicate(rows[:0]).shape == (0,)
        with pytest.raises(exact4.ArgumentError, match="shape"):
            predicate(rows[:, 1:])
        with pytest.raises(exact4.ArgumentError, match="dimension"):
            predicate(rows, dimension=5)
        for bad in (np.nan, np.inf):
            rows[2, 1, 0] = bad
            with pytest.raises(exact4.ArgumentError, match=r"\[2\] has NaN"):
                predicate(rows)
