"""Containers whose columns have names or types of their own, and decimals in text."""

import pickle
from fractions import Fraction
from types import ModuleType

import numpy as np
import pytest

import exact4

LARGE = 2**53 + 1


@pytest.fixture
def pd() -> ModuleType:
    return pytest.importorskip("pandas")


def point_of(rows: object) -> list[Fraction]:
    (point,) = exact4.intersection(rows, rows)
    return list(point)


def test_a_frame_of_integers_and_floats_is_not_rounded(pd: ModuleType) -> None:
    frame = pd.DataFrame({"x": [LARGE], "y": [0.5], "z": [-1], "w": np.uint64([2**64 - 1])})
    expected = [LARGE, 0.5, -1, 2**64 - 1]
    assert point_of(frame) == expected
    assert point_of(frame.set_axis(range(4), axis=1)) == expected
    assert point_of(frame.convert_dtypes()) == expected
    assert list(exact4.intersects([frame, frame], [[expected], [[LARGE - 1, *expected[1:]]]])) == [
        True,
        False,
    ]


def test_other_mixed_containers_are_not_rounded() -> None:
    records = np.array([(0.5, LARGE, 2, 3, "probe")], dtype="f4,i8,i2,u1,U5")
    records.dtype.names = ("w", "x", "y", "z", "note")
    for rows in (
        records,
        np.ma.array(records),
        [[LARGE, 2, 3, 0.5]],
        [[np.int64(LARGE), 2, 3, np.float32(0.5)]],
    ):
        assert point_of(rows) == [LARGE, 2, 3, 0.5]
    with pytest.raises(exact4.ArgumentError, match="masked"):
        point_of(np.ma.array(records, mask=[(0, 1, 0, 0, 0)]))
    with pytest.raises((exact4.ArgumentError, TypeError), match="masked"):
        point_of([[1, 2, 3, np.ma.masked]])


def test_a_frame_is_read_by_its_names(pd: ModuleType) -> None:
    frame = pd.DataFrame({"id": [7], "t": [4.0], "z": [3], "y": [2], "x": [1], "note": ["a"]})
    assert point_of(frame) == [1, 2, 3, 4]
    assert point_of([frame.iloc[0]]) == [1, 2, 3, 4]
    assert point_of(frame.set_index("t")) == [1, 2, 3, 4]
    assert point_of(frame.drop(columns="t")) == [1, 2, 3]
    with pytest.raises(exact4.ArgumentError, match="first: .*'mass' may be their fourth"):
        point_of(frame.rename(columns={"t": "mass"}))

    names = [f"{axis}{end}" for axis in "wxyz" for end in "10"]
    segments = pd.DataFrame([[0, 0, 4, 0, 0, 0, 0, 0]], columns=names)
    assert exact4.Index([[[1, 0, 0, 0]]]).first_hit(segments).parameters[0] == Fraction(1, 4)


def test_named_levels_of_an_index_are_columns(pd: ModuleType) -> None:
    for time in ("t", "Time (s)", "t_s", "timestamp"):
        frame = pd.DataFrame({"id": [7], time: [4], "x": [1], "y": [2], "z": [3]})
        assert point_of(frame.set_index(time)) == [1, 2, 3, 4]
        assert point_of(frame.set_index(["id", time])) == [1, 2, 3, 4]
        assert point_of(frame.set_index(time, drop=False)) == [1, 2, 3, 4]
    with pytest.raises(exact4.ArgumentError, match="'epoch' may be their fourth"):
        point_of(frame.rename(columns={time: "epoch"}).set_index("epoch"))

    faces = pd.DataFrame([[0, 1, 2]]).rename_axis("face")
    start = [[0, 0, 0], [4, 0, 0], [0, 4, 0], [1, 1, 1]]
    assert exact4.MovingMesh(start, [*start[:3], [1, 1, -3]], faces).first() == 0.25


@pytest.mark.parametrize(
    "kind", ["datetime64[ns]", "datetime64[s]", "datetime64[ns, UTC]", "timedelta64[ns]"]
)
def test_dates_are_no_coordinates(pd: ModuleType, kind: str) -> None:
    frame = pd.DataFrame({"x": [1], "y": [2.0], "z": [3], "t": pd.Series([4]).astype(kind)})
    indexed = frame.set_index("t")
    for rows in (frame, indexed, indexed.rename_axis("timestamp"), indexed.rename_axis(None)):
        with pytest.raises(TypeError, match="dates or durations"):
            point_of(rows)
        assert point_of(rows.assign(w=5)) == [1, 2, 3, 5]
    with pytest.raises(TypeError):
        point_of([np.repeat(np.asarray(frame["t"]), 4)])


def test_velocities_follow_their_names(pd: ModuleType) -> None:
    body = np.array([[0, 0, 0], [1, 0, 0], [0, 1, 0], [0, 0, 1]])
    frame = pd.DataFrame({"u": [0, -3], "v": 0, "w": 0, "x": 9, "y": 9, "z": 9})
    for names in ("uvw", "wvu", "vuw", "xyzwvu"):
        contacts = exact4.collide([body, body + np.array([2, 0, 0])], frame[list(names)])
        assert contacts == [(0, 1, Fraction(1, 3))]


def test_one_frame_gives_bodies_and_their_velocities(pd: ModuleType) -> None:
    names = ["vx", "vy", "vz", *(f"{axis}{corner}" for corner in range(4) for axis in "xyz")]
    rows = [
        [0, 0, 0, 0, 0, 0, 1, 0, 0, 0, 1, 0, 0, 0, 1],
        [-3, 0, 0, 2, 0, 0, 3, 0, 0, 2, 1, 0, 2, 0, 1],
    ]
    frame = pd.DataFrame(rows, columns=names)
    assert exact4.collide(frame, frame) == [(0, 1, Fraction(1, 3))]


def test_a_decimal_in_text_has_its_face_value() -> None:
    (root,) = exact4.roots("x^2 - 0.6*x + 0.09")
    assert root.low < Fraction(3, 10) < root.high
    assert root.multiplicity == 2


def test_an_index_unpickles_even_if_its_cut_is_constant_at_face_value() -> None:
    index = exact4.Index([[[1, 2, 3, 4]]], cuts="x")
    index._options["cuts"] = ["0.1*3*x - 0.3*x"]
    assert list(pickle.loads(pickle.dumps(index)).count([[[1, 2, 3, 4]], [[0, 0, 0, 0]]])) == [1, 0]
