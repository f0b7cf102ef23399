import os
import signal
import subprocess
import sys
from fractions import Fraction

import dask.array
import numpy as np
import pytest
from dask.sizeof import sizeof
from distributed import Client, LocalCluster, WorkerPlugin, get_task_stream

import exact4
from exact4.dask import ShardedIndex


@pytest.fixture(scope="module")
def client():
    with (
        dask.config.set({"distributed.scheduler.work-stealing": False}),  # It depends on timing.
        LocalCluster(
            n_workers=2, threads_per_worker=1, host="127.0.0.1", dashboard_address=None
        ) as cluster,
        Client(cluster) as connected,
    ):
        yield connected


def grid(seed, count, points):
    return np.random.default_rng(seed).integers(0, 3, (count, points, 4)).astype(float)


def assert_same(sharded, whole, queries, kind="simplex"):
    for method in ("detect", "count", "first_hit"):
        ours, theirs = (getattr(one, method)(queries, kind=kind) for one in (sharded, whole))
        assert np.array_equal(ours, theirs)
    assert list(map(list, sharded.report(queries, kind=kind))) == list(
        map(list, whole.report(queries, kind=kind))
    )
    assert sharded.all_hits(queries, kind=kind) == whole.all_hits(queries, kind=kind)


def test_shards_merge_to_the_whole_answer(client):
    objects, queries = grid(1, 50, 4), grid(2, 60, 2)
    whole = exact4.Index(objects)
    sharded = ShardedIndex(client, objects, objects_per_shard=17, queries_per_shard=40)
    assert_same(sharded, whole, queries)
    assert_same(sharded, whole, queries[:0])
    assert_same(ShardedIndex(client, dask.array.from_array(objects, 20)), whole, queries, "ray")


def test_shards_take_shapes_of_three_dimensions(client):
    objects, queries = grid(1, 50, 3)[..., :3], grid(2, 30, 2)[..., :3]
    whole = exact4.Index(objects)
    assert_same(ShardedIndex(client, objects, objects_per_shard=17), whole, queries)
    assert_same(ShardedIndex(client, dask.array.from_array(objects, 20)), whole, queries)


def test_a_query_visits_only_the_shards_that_it_can_meet(client):
    corners = np.array([[0, 0, 0, 0], [0, 100, 0, 0], [100, 0, 0, 0], [100, 100, 0, 0]])
    objects = grid(1, 80, 4) + np.tile(corners, (20, 1))[:, None]
    whole = exact4.Index(objects)
    sharded = ShardedIndex(client, objects, objects_per_shard=20)

    def searches(queries, kind="simplex"):
        with get_task_stream(client) as stream:
            counts = sharded.count(queries, kind=kind)
        assert np.array_equal(counts, whole.count(queries, kind=kind))
        return sum(str(task["key"]).startswith("_ask") for task in stream.data)

    assert searches(grid(2, 30, 3)) == 1
    assert searches(grid(2, 30, 3) + 50) == 0
    diagonal = [[[1, 1, 1, 1], [101, 101, 1, 1]]]
    assert searches(diagonal) == 2
    assert searches([[[50, 1, 1, 1], [51, 1, 1, 1]]], "ray") == 1
    assert searches([[[50, 1, 1, 1], [51, 1, 1, 1]]], "flat") == 2


def test_shards_of_no_objects_of_rays_and_of_numbers_beyond_doubles(client):
    queries = grid(2, 20, 2)
    assert_same(ShardedIndex(client, []), exact4.Index([]), queries)
    rays = grid(3, 12, 2) + [[0, 0, 0, 0], [0, 0, 0, 3]]
    sharded = ShardedIndex(client, rays, objects_per_shard=4, kind="ray")
    assert np.array_equal(
        sharded.count(queries * 9), exact4.Index(rays, kind="ray").count(queries * 9)
    )
    points = [[[x, 0, 0, 0]] for x in (-(10**400), Fraction(1, 3), Fraction(1, 10**400), 10**400)]
    assert ShardedIndex(client, points, objects_per_shard=1).count(points).tolist() == [1] * 4


def test_the_callers_array_may_be_reused():
    objects, queries = grid(1, 50, 4), grid(2, 60, 2)
    expected = exact4.Index(objects).count(queries)
    with (
        LocalCluster(n_workers=1, processes=False, dashboard_address=None) as one,
        Client(one, set_as_default=False) as local,
    ):
        sharded = ShardedIndex(local, objects, objects_per_shard=5)
        objects += 100
        assert np.array_equal(sharded.count(queries), expected)


def test_first_hits_that_doubles_cannot_tell_apart(client):
    heights = [Fraction(1, 3) + Fraction(step, 10**40) for step in (2, 1, 1)]
    index = ShardedIndex(client, [[[0, 0, 0, w]] for w in heights], objects_per_shard=1)
    hits = index.first_hit([[[0, 0, 0, 0], [0, 0, 0, 1]]])
    assert (hits.ids[0], hits.parameters[0]) == (1, heights[1])
    rays = [[[0, 0, 0, 0], [0, 0, 0, w]] for w in (1, 5e-324, -1)]
    ids, nearest = index.first_hit(rays, kind="ray", round=True)
    assert (ids.tolist(), nearest.tolist()) == ([1, 1, -1], [1 / 3, np.inf, np.inf])


def test_dask_knows_the_size_of_an_index():
    objects = grid(5, 1000, 4)
    assert sizeof(exact4.Index(objects, engine="bvh")) > objects.nbytes


def test_indexes_stay_where_they_were_built(client):
    def copies(dask_worker):
        transfers = dask_worker.transfer_incoming_log
        return sum(str(key).startswith("_build") for one in transfers for key in one["keys"])

    before = client.run(copies)
    sharded = ShardedIndex(client, grid(8, 8, 4), objects_per_shard=2, queries_per_shard=100)
    sharded.count(grid(9, 800, 2))
    assert client.run(copies) == before


def test_an_error_names_its_shard(client):
    queries = grid(6, 30, 2)
    queries[23, 0, 0] = np.nan
    with pytest.raises(exact4.ArgumentError, match=r"starts at query 20: queries\[3\]"):
        ShardedIndex(client, grid(7, 5, 4), queries_per_shard=10).count(queries)


class DieMidway(WorkerPlugin):
    """Kills one worker, once, just as it finishes its third search."""

    def __init__(self, marker):
        self.marker = marker
        self.searches = 0

    def transition(self, key, start, finish, **_):
        self.searches += str(key).startswith("_ask") and start == "executing"
        if self.searches == 3:
            try:
                self.marker.touch(exist_ok=False)
            except FileExistsError:
                return
            os.kill(os.getpid(), signal.SIGKILL)


def test_a_worker_lost_midway_changes_nothing(client, tmp_path):
    objects, queries = grid(3, 200, 4), grid(4, 200, 2)
    sharded = ShardedIndex(client, objects, objects_per_shard=50, queries_per_shard=25)
    before = set(client.run(os.getpid).values())
    client.register_plugin(DieMidway(tmp_path / "killed"))
    assert np.array_equal(sharded.count(queries), exact4.Index(objects).count(queries))
    assert len(before - set(client.run(os.getpid).values())) == 1


def test_the_example(examples):
    run = subprocess.run([sys.executable, examples / "cluster.py"], capture_output=True, text=True)
    counts = exact4.Index(exact4.generate("small", 20_000)).count(
        exact4.generate("segments", 1_000)
    )
    assert run.stdout == f"{counts.sum()}\n"
