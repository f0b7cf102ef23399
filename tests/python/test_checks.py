import numpy as np
import pytest
from scipy.spatial import ConvexHull, Delaunay

import exact4


def located(solid, points):
    return exact4.Solid(solid).locate(points)


def any_container(simplices, points):
    return [ids[-1] if len(ids) else -1 for ids in exact4.Index(simplices).report(points[:, None])]


def hull_facets(points):
    hull = exact4.hull(points)
    return [hull.ids[facet] for facet in hull.facets]


@pytest.mark.parametrize("dimension", [2, 3, 4])
@pytest.mark.parametrize(
    ("kind", "mode", "function"),
    [
        ("orientation", None, exact4.orientation),
        ("in-sphere", None, exact4.in_sphere),
        ("hull", None, exact4.hull),
        ("inside", None, located),
        ("hull", None, hull_facets),
        ("delaunay", None, exact4.delaunay),
        ("point-triangle", "any", any_container),
        ("segment-triangle", "count", lambda objects, paths: exact4.Index(objects).count(paths)),
        ("inside", "detect", lambda solid, points: located(solid, points) >= 0),
        ("inside", "any", lambda solid, points: located(solid, points) > 0),
    ],
)
def test_right_answers_pass(kind, mode, function, dimension):
    verdict = exact4.check(function, kind, mode=mode, dimension=dimension, rounds=2)
    assert verdict, verdict.report
    assert (verdict.runs, str(verdict)) == (12, "No fault in 12 runs.")


def test_qhull_passes_generic_input_and_fails_on_a_grid():
    mesh = lambda points: Delaunay(points).simplices  # noqa: E731
    assert exact4.check(mesh, "delaunay", dimension=3, inputs="generic", rounds=4)
    assert exact4.check(lambda p: ConvexHull(p).simplices, "hull", inputs="generic", rounds=4)
    verdict = exact4.check(mesh, "delaunay", dimension=3, inputs="grid", shrink_seconds=2)
    assert not verdict
    assert exact4.find_mistakes("delaunay", *verdict.arguments, mesh(*verdict.arguments))


def test_doubles_fail_the_sphere_test():
    def in_doubles(rows):
        offsets = rows[:, :-1] - rows[:, -1:]
        lifted = np.concatenate([offsets, (offsets**2).sum(axis=2, keepdims=True)], axis=2)
        return np.sign(np.linalg.det(lifted))

    assert exact4.check(in_doubles, "in-sphere", dimension=2, inputs="generic", rounds=2)
    verdict = exact4.check(in_doubles, "in-sphere", dimension=2, shrink_seconds=2)
    assert "squared radius" in verdict.report
    assert verdict.arguments[0].shape == (1, 4, 2)


def test_a_conservative_time_may_be_early_but_not_late():
    def scaled(factor):
        return lambda pairs: np.minimum(exact4.vertex_face(pairs), 1) * factor

    assert exact4.check(scaled(0.5), "vertex-face", conservative=True, rounds=1)
    assert not exact4.check(scaled(0.5), "vertex-face", shrink_seconds=0)
    late = exact4.check(scaled(2), "vertex-face", conservative=True, shrink_seconds=0)
    assert "too late" in late.report
    never = exact4.check(
        lambda p: [None] * len(p), "edge-edge", conservative=True, shrink_seconds=0
    )
    assert "false negative" in never.report


def test_an_exception_is_a_crash_and_ctrl_c_is_not():
    def fails(error):
        def function(_):
            raise error

        return function

    assert "ValueError: no" in exact4.check(fails(ValueError("no")), "hull").report
    with pytest.raises(KeyboardInterrupt):
        exact4.check(fails(KeyboardInterrupt()), "hull")


def test_answers_at_hand_are_judged_in_their_dimension():
    triangle, points = [[[0, 0, 0], [2, 0, 0], [0, 2, 0]]], [[1, 1, 0], [5, 5, 5]]
    found = exact4.find_mistakes("point-triangle", points, [-1, -1], objects=triangle, mode="any")
    assert found == [(0, "misses object 0\nobject 0 and the query share the point (1, 1, 0)")]
    with pytest.raises(exact4.ArgumentError, match="needs objects"):
        exact4.find_mistakes("point-triangle", points, [0, 0])
