import math
import pickle
import runpy
from decimal import Decimal
from fractions import Fraction

import numpy as np
import pytest

import exact4

WALL = [[[0, 0, 0, 1], [1, 0, 0, 1], [0, 1, 0, 1], [0, 0, 1, 1]]]


def lines(path):
    return [line.split() for line in path.read_text().splitlines()]


@pytest.mark.parametrize("family", ["grid", "rational", "rounded", "extreme"])
def test_answers_are_those_of_the_cases(cases, family):
    stem = f"queries/segment-tetrahedron.{family}"
    index = pickle.loads(pickle.dumps(exact4.Index(exact4.read(cases / f"{stem}.objects.txt"))))
    queries = exact4.read(cases / f"{stem}.queries.txt")
    expected = [list(map(int, line)) for line in lines(cases / f"{stem}.report")]
    assert [ids.tolist() for ids in index.report(queries)] == expected
    assert index.count(queries).tolist() == list(map(len, expected))
    assert index.detect(queries).tolist() == list(map(bool, expected))

    firsts = [
        (-1, math.inf) if line == ["none"] else (int(line[0]), Fraction(line[1]))
        for line in lines(cases / f"{stem}.first")
    ]
    assert list(zip(*index.first_hit(queries), strict=True)) == firsts
    assert index.first_hit(queries, round=True).parameters.tolist() == [float(t) for _, t in firsts]


def test_no_kind_of_number_is_rounded():
    def meets(one, other):
        return exact4.intersects(one, [[[other, 0.5, 0, 0]]]).item()

    for number in [2**60 + 1, 10**5000 + 1, Fraction(1, 3), Decimal("0.1")]:
        assert meets([[[number, 0.5, 0, 0]]], Fraction(number))
        assert not meets([[[number, 0.5, 0, 0]]], Fraction(number) + Fraction(1, 10**30))
    assert not exact4.intersects(np.array([[[2**60 + 1, 0, 0, 0]]]), [[[2.0**60, 0, 0, 0]]])
    for dtype in [np.float32, np.longdouble]:
        third = dtype(1) / 3
        point = np.array([[[third, 0.5, 0, 0]]], dtype=dtype)
        assert meets(point, Fraction(*third.as_integer_ratio()))


def test_any_memory_layout_gives_the_same_answers():
    index = exact4.Index(exact4.generate("large", 50))
    segments = exact4.generate("segments", 40)
    counts = index.count(segments)
    assert counts.sum() > 0
    assert (index.count(np.asfortranarray(segments)) == counts).all()
    assert (index.count(segments[::-2]) == counts[::-2]).all()
    assert (index.count(segments.astype(">f8")) == counts).all()
    assert index.count(segments[:0]).shape == (0,)
    assert not exact4.Index([]).detect(segments).any()


def test_pieces_pairs_and_predicates():
    index = exact4.Index(WALL + WALL)
    along = [[[-1, 0, 0, 1], [2, 0, 0, 1]]]
    assert index.all_hits(along) == [[(Fraction(1, 3), Fraction(2, 3))]]
    assert exact4.Index(WALL, kind="flat").all_hits(along, kind="ray") == [[(0, math.inf)]]
    assert index.pairs().tolist() == [[0, 1]]
    assert index.pairs(improper=True).shape == (0, 2)
    assert index.statistics()["pair_tests"] > 0
    assert exact4.intersection(WALL[0], along[0]).tolist() == WALL[0][:2]
    assert exact4.orientation([[*WALL[0], [0, 0, 0, w]] for w in (0, 1, 2)]).tolist() == [-1, 0, 1]


def test_files_keep_rationals(tmp_path):
    points = [[[Fraction(1, 3), 0.1, 10**40, -2]]]
    exact4.write(tmp_path / "points.txt", points)
    assert exact4.read(tmp_path / "points.txt").tolist() == points
    assert exact4.read(tmp_path / "points.txt", decimals="exact")[0, 0, 1] == Fraction(1, 10)


def test_bad_input_is_named(tmp_path):
    with pytest.raises(ValueError, match=r"shape \(n, points, d\), not \(4, 4\)"):
        exact4.Index(WALL[0])
    with pytest.raises(exact4.ArgumentError, match="NaN"):
        exact4.Index(np.full((1, 4, 4), np.nan))
    with pytest.raises(exact4.ArgumentError, match="masked"):
        exact4.Index(np.ma.masked_equal(WALL, 1))
    with pytest.raises(TypeError, match="real number"):
        exact4.Index(np.zeros((1, 4, 4), dtype=complex))
    with pytest.raises(exact4.ArgumentError, match="segment or a ray"):
        exact4.Index(WALL).first_hit(WALL)
    (tmp_path / "bad.txt").write_text("0 0 0 0\n1 2\n")
    with pytest.raises(exact4.FileError, match=r"bad\.txt:2:"):
        exact4.read(tmp_path / "bad.txt")


@pytest.mark.parametrize(
    ("call", "message"),
    [
        (lambda: exact4.Index(WALL, threads=-1), "threads must be from 0"),
        (lambda: exact4.Index(WALL, degree=5), "degree"),
        (lambda: exact4.Index(WALL, cuts=["x +"]), "column"),
        (lambda: exact4.Index([np.ma.masked_equal(WALL[0], 1)]), "masked"),
        (
            lambda: exact4.MovingMesh(np.eye(3), np.eye(3), np.ma.masked_equal([[0, 1, 2]], 1)),
            "masked",
        ),
        (lambda: exact4.collide(np.zeros((1, 4, 3)), []), r"velocities must have the shape \(1, 3"),
        (
            lambda: exact4.edge_edge(np.zeros((2, 8, 3)) + [[[0]], [[np.inf]]]),
            r"pairs\[1\] has NaN",
        ),
        (lambda: exact4.generate("small", -1), "count must be"),
        (lambda: exact4.Arrangement(WALL).label((4, -1)), "id must be"),
    ],
)
def test_a_bad_argument_is_named(call, message):
    with pytest.raises(exact4.ArgumentError, match=message):
        call()


def test_cuts_and_storage_reach_the_engine():
    objects, segments = exact4.generate("large", 300), exact4.generate("segments", 50)
    segments[..., 0] = 0.5
    expected = exact4.Index(objects, engine="scan").count(segments)
    for options in ({"cuts": "2*x - 1"}, {"degree": 2}):
        index = pickle.loads(pickle.dumps(exact4.Index(objects, storage=2, **options)))
        assert (index.count(segments) == expected).all()
        figures = index.statistics()
        assert (figures["engine"], figures["storage"]) == ("partition", 2)
        assert figures["scanned_queries"] == 0
        assert "degree" in options or figures["zero_set_queries"] == 50


def test_the_example(examples, capsys):
    runpy.run_path(examples / "ray_shooting.py")
    assert capsys.readouterr().out == "120 rays meet {20} tetrahedra each, at {Fraction(1, 1)}\n"
