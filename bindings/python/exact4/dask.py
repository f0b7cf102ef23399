"""Queries sharded over a Dask cluster. Install it with the extra: exact4[dask]."""

import heapq
import itertools
import math
from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager
from fractions import Fraction
from typing import Any, TypeVar

import dask.array
import numpy as np
from dask.base import annotate
from dask.delayed import delayed
from distributed import Client
from numpy.typing import NDArray

from . import _arrays
from ._arrays import Coordinates, Kind, Number
from ._errors import ArgumentError
from ._queries import Hits, Index, Report

__all__ = ["ShardedIndex"]

_Answer = TypeVar("_Answer")
_Pieces = list[tuple[Fraction, Number]]


def _shards(shapes: Coordinates, name: str, size: int) -> list[tuple[int, Any]]:
    """(first id, delayed array) for each shard. There is always one."""
    if _arrays.natural(size, "the size of a shard", 64) < 1:
        raise ArgumentError("a shard holds at least one shape")
    if not isinstance(shapes, dask.array.Array):
        array = _arrays.checked(shapes, name, "n", "points", 4)
        # Copies: a worker in this process, or a later rebuild, would see the caller's changes.
        return [
            (first, delayed(array[first : first + size].copy(), pure=False, traverse=False))
            for first in range(0, max(len(array), 1), size)
        ]
    if shapes.ndim != 3 or shapes.shape[2] != 4 or np.isnan(shapes.shape).any():
        raise ArgumentError(f"{name} must have a known shape (n, points, 4), not {shapes.shape}")
    whole_shapes = shapes.rechunk({1: -1, 2: -1})
    firsts = itertools.accumulate(whole_shapes.chunks[0], initial=0)
    return list(zip(firsts, whole_shapes.to_delayed().flat, strict=False))


@contextmanager
def _naming_shard(name: str, first: int) -> Iterator[None]:
    try:
        yield
    except ArgumentError as error:
        raise ArgumentError(f"in the shard that starts at {name} {first}: {error}") from None


def _build(objects: NDArray[Any], first: int, options: dict[str, Any]) -> Index:
    with _naming_shard("object", first):
        return Index(objects, **options)


def _ask(index: Index, method: str, queries: NDArray[Any], first: int, kind: Kind) -> object:
    with _naming_shard("query", first):
        return getattr(index, method)(queries, kind=kind)


def _nearest(parameter: Number) -> float:
    try:
        return float(parameter)
    except OverflowError:
        return math.inf


# Each merge takes the object shards' first ids, and their answers to one shard of queries.


def _merge_numbers(_: Sequence[int], answers: list[NDArray[Any]]) -> NDArray[Any]:
    return sum(answers[1:], answers[0])  # NumPy's sum of two booleans is their "or".


def _merge_reports(firsts: Sequence[int], reports: list[Report]) -> Report:
    ids = np.concatenate([one.ids + first for first, one in zip(firsts, reports, strict=True)])
    owners = [np.repeat(np.arange(len(one)), np.diff(one.starts)) for one in reports]
    order = np.argsort(np.concatenate(owners), kind="stable")
    return Report(np.sum([one.starts for one in reports], axis=0), ids[order])


def _merge_first_hits(firsts: Sequence[int], answers: list[Hits]) -> Hits:
    best = Hits(np.full_like(answers[0].ids, -1), np.full_like(answers[0].parameters, np.inf))
    for first, hits in zip(firsts, answers, strict=True):
        # Fractions compare exactly, and a tie stays with the earlier shard's lesser id.
        earlier = hits.parameters < best.parameters
        best.ids[earlier] = hits.ids[earlier] + first
        best.parameters[earlier] = hits.parameters[earlier]
    return best


def _merge_pieces(_: Sequence[int], answers: list[list[_Pieces]]) -> list[_Pieces]:
    merged: list[_Pieces] = []
    for of_path in zip(*answers, strict=True):
        pieces: _Pieces = []
        for enter, leave in heapq.merge(*of_path):
            if pieces and enter <= pieces[-1][1]:
                pieces[-1] = (pieces[-1][0], max(pieces[-1][1], leave))
            else:
                pieces.append((enter, leave))
        merged.append(pieces)
    return merged


class ShardedIndex:
    """An Index in shards on a cluster, with the same answers.

    A NumPy array is cut into shards of the given sizes; a Dask array keeps its own chunks. Nothing
    is scattered, so the scheduler can rebuild whatever a lost worker held. `options` go to each
    shard's Index.
    """

    def __init__(
        self,
        client: Client,
        objects: Coordinates,
        *,
        objects_per_shard: int = 1 << 20,
        queries_per_shard: int = 1 << 16,
        **options: Any,  # noqa: ANN401
    ) -> None:
        # Refuses bad options here, and not on each worker. An iterator of cuts becomes a list.
        options = Index([], **{"threads": 1, **options})._options
        shards = _shards(objects, "objects", objects_per_shard)
        self._client = client
        self._queries_per_shard = queries_per_shard
        self._firsts = [first for first, _ in shards]
        self._indexes = client.persist(
            [delayed(_build)(shard, first, options) for first, shard in shards]
        )

    def _placements(self) -> list[dict[str, Any]]:
        """Where each index's tasks should run, lest the scheduler copy it to every worker."""
        self._client.compute([delayed(len)(index) for index in self._indexes], sync=True)  # Waits.
        if len(self._indexes) < len(self._client.nthreads()):
            return [{} for _ in self._indexes]  # Only copies keep all the workers busy.
        holders = self._client.who_has(self._indexes)
        return [
            {"workers": list(holders.get(index.key, ())), "allow_other_workers": True}
            for index in self._indexes
        ]

    def _run(
        self,
        method: str,
        queries: Coordinates,
        kind: Kind,
        merge: Callable[[Sequence[int], list[_Answer]], _Answer],
    ) -> list[_Answer]:
        shards = _shards(queries, "queries", self._queries_per_shard)
        columns = []
        for index, placement in zip(self._indexes, self._placements(), strict=True):
            with annotate(**placement):
                columns.append(
                    [delayed(_ask)(index, method, shard, first, kind) for first, shard in shards]
                )
        tasks = [delayed(merge)(self._firsts, list(row)) for row in zip(*columns, strict=True)]
        return list(self._client.compute(tasks, sync=True))

    def detect(self, queries: Coordinates, *, kind: Kind = "simplex") -> NDArray[np.bool_]:
        return np.concatenate(self._run("detect", queries, kind, _merge_numbers))

    def count(self, queries: Coordinates, *, kind: Kind = "simplex") -> NDArray[np.int64]:
        return np.concatenate(self._run("count", queries, kind, _merge_numbers))

    def report(self, queries: Coordinates, *, kind: Kind = "simplex") -> Report:
        parts = self._run("report", queries, kind, _merge_reports)
        counts = np.concatenate([[0], *(np.diff(part.starts) for part in parts)])
        return Report(np.cumsum(counts), np.concatenate([part.ids for part in parts]))

    def first_hit(self, paths: Coordinates, *, kind: Kind = "simplex", round: bool = False) -> Hits:
        parts = self._run("first_hit", paths, kind, _merge_first_hits)
        ids, exact = (np.concatenate(column) for column in zip(*parts, strict=True))
        return Hits(ids, np.fromiter(map(_nearest, exact), np.float64) if round else exact)

    def all_hits(self, paths: Coordinates, *, kind: Kind = "simplex") -> list[_Pieces]:
        return list(itertools.chain(*self._run("all_hits", paths, kind, _merge_pieces)))
