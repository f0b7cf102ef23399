import ctypes
import functools
import os
import pickle
import subprocess
import sys

import numpy as np
import pytest

import exact4
from exact4 import _gpu

pytestmark = pytest.mark.usefixtures("gpu")

RANDOM = np.random.default_rng(1)
OBJECTS = RANDOM.integers(0, 4, (200, 4, 4)) / 3
QUERIES = RANDOM.integers(0, 4, (60, 2, 4)) / 3


class Foreign:
    """Another library's array: NumPy writes the capsule, and its address and device are changed."""

    def __init__(self, whole, view=lambda array: array):
        self.memory, self.whole, self.view = _gpu.upload(whole), whole, view(whole)

    def __dlpack_device__(self):
        return 2, 0

    def __dlpack__(self, *, stream=None):
        assert stream == 1  # Without this, PyTorch would not wait for its own work.
        find = ctypes.pythonapi.PyCapsule_GetPointer
        find.argtypes = ctypes.py_object, ctypes.c_char_p
        find.restype = ctypes.POINTER(ctypes.c_uint64)
        own, capsule = self.memory.__dlpack__(), self.view.__dlpack__()
        tensor = find(capsule, b"dltensor")
        tensor[0] += find(own, b"dltensor")[0] - self.whole.ctypes.data
        tensor[1] = 2
        return capsule


def same(found, expected):
    assert isinstance(found, exact4.GpuArray)
    assert (found.shape, found.dtype) == (expected.shape, expected.dtype)
    return np.array_equal(np.from_dlpack(found, device="cpu"), expected)


@pytest.mark.parametrize("engine", ["auto", "scan", "bvh"])
def test_an_index_on_the_gpu_answers_as_one_on_the_processor(engine):
    plain = exact4.Index(OBJECTS)
    index = pickle.loads(pickle.dumps(exact4.Index(Foreign(OBJECTS), engine=engine, device="gpu")))
    assert np.array_equal(index.count(QUERIES), plain.count(QUERIES))
    assert np.array_equal(index.pairs(), plain.pairs())
    assert (index.statistics()["device"], plain.statistics()["device"]) == ("gpu", "cpu")
    for kind in ("simplex", "ray", "flat"):
        assert same(index.count(Foreign(QUERIES), kind=kind), plain.count(QUERIES, kind=kind))
        assert same(index.detect(Foreign(QUERIES), kind=kind), plain.detect(QUERIES, kind=kind))
    assert same(index.first_hit(Foreign(QUERIES)).ids, plain.first_hit(QUERIES).ids)
    reports = zip(index.report(Foreign(QUERIES)), plain.report(QUERIES), strict=True)
    assert all(np.array_equal(*both) for both in reports)


@pytest.mark.parametrize(
    "view",
    [
        lambda a: a,
        lambda a: a[::-2, ::-1],
        lambda a: a[:, :4, 1:],
        lambda a: a[5:],
        lambda a: a[:0],
    ],
)
@pytest.mark.parametrize("dtype", [np.float64, np.float32, np.int32])
def test_arrays_on_the_gpu_may_have_any_layout(view, dtype):
    rows = RANDOM.integers(0, 3, (50, 5, 4)).astype(dtype) * dtype(1.1)
    for device in ("auto", "gpu"):
        found = exact4.orientation(Foreign(rows, view), device=device)
        assert same(found, exact4.orientation(view(rows)))


def test_collisions_take_and_give_arrays_on_the_gpu():
    x0, x1 = RANDOM.random((2, 30, 3))
    triangles = np.arange(30).reshape(10, 3)
    plain = exact4.ContactScene(x0, triangles, allow_intersections=True)
    scene = exact4.ContactScene(
        Foreign(x0), Foreign(triangles), allow_intersections=True, device="gpu"
    )
    assert scene.safe_step(Foreign(x0), Foreign(x1)) == plain.safe_step(x0, x1)
    assert same(scene.near(Foreign(x0), 0.1).distances, plain.near(x0, 0.1).distances)
    assert list(scene.candidates(Foreign(x0), x1, 0)) == list(plain.candidates(x0, x1, 0))
    assert scene.statistics()["device"] == "gpu"
    assert np.array_equal(
        exact4.MovingMesh(x0, x1, triangles, device="gpu").report().edge_edge,
        exact4.MovingMesh(x0, x1, triangles).report().edge_edge,
    )
    pairs = RANDOM.integers(0, 3, (300, 8, 3)) / 3
    assert same(exact4.edge_edge(Foreign(pairs), 0.1, device="gpu"), exact4.edge_edge(pairs, 0.1))


def test_a_result_on_the_gpu_compares_as_an_array_does():
    index = exact4.Index(OBJECTS, device="gpu")
    counts, expected = index.count(Foreign(QUERIES)), index.count(QUERIES)
    assert np.array_equal(counts == 0, expected == 0)
    assert np.array_equal(counts + counts < 9, 2 * expected < 9)
    assert np.array_equal(pickle.loads(pickle.dumps(counts)), expected)
    assert not index.detect(Foreign(QUERIES[:1] + 9))


def test_bad_input_and_a_missing_gpu_are_typed_errors():
    with pytest.raises(exact4.ArgumentError, match="auto, cpu and gpu"):
        exact4.Index(OBJECTS, device="tpu")
    bad = QUERIES.copy()
    bad[13, 1, 2] = np.nan
    with pytest.raises(exact4.ArgumentError, match=r"queries\[13\]"):
        exact4.Index(OBJECTS, device="gpu").count(Foreign(bad))
    script = "import exact4; exact4.Index([]); exact4.Index([], device='gpu')"
    hidden = {**os.environ, "CUDA_VISIBLE_DEVICES": ""}
    run = subprocess.run([sys.executable, "-c", script], env=hidden, capture_output=True, text=True)
    assert "DeviceError: no usable GPU" in run.stderr


@pytest.mark.skipif("EXACT4_REAL_GPU" not in os.environ, reason="EXACT4_REAL_GPU is not set")
@pytest.mark.parametrize("name", ["torch", "cupy"])
def test_arrays_of_other_libraries_go_in_and_come_back(name):
    library = pytest.importorskip(name)
    if name == "torch":
        stream = library.cuda.stream(library.cuda.Stream())
        put = functools.partial(library.tensor, device="cuda")
    else:
        stream, put = library.cuda.Stream(non_blocking=True), library.array
    index, many = exact4.Index(put(OBJECTS), device="gpu"), np.tile(QUERIES, (2000, 1, 1))
    expected = np.tile(exact4.Index(OBJECTS).count(QUERIES), 2000)
    with stream:
        queries = put(many)
        for _ in range(1001):  # The stream is still at work when the index is asked.
            queries = -queries
        counts = library.from_dlpack(index.count(-queries))
        assert counts.__dlpack_device__()[0] == 2
        assert counts.tolist() == expected.tolist()
    assert library.from_dlpack(index.detect(put(QUERIES))).tolist() == list(expected[:60] > 0)
    rows = RANDOM.integers(0, 3, (500, 5, 4)) / 3
    signs = library.from_dlpack(exact4.orientation(put(rows), device="gpu"))
    assert signs.tolist() == exact4.orientation(rows).tolist()
