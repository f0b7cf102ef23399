"""Queries sharded over a Dask cluster. Install it with the extra: exact4[dask]."""

import heapq
import itertools
from collections.abc import Callable, Iterable, Iterator
from contextlib import contextmanager
from fractions import Fraction
from typing import Any, NamedTuple, TypeVar

import dask.array
import numpy as np
from dask.base import annotate
from dask.delayed import delayed
from distributed import Client
from numpy.typing import NDArray

from . import _arrays, _regions
from ._arrays import Coordinates, Kind, Number
from ._errors import ArgumentError
from ._queries import Hits, Index, Report
from ._regions import Cut, Reals, Rows

__all__ = ["ShardedIndex"]

_Answer = TypeVar("_Answer")
_Pieces = list[tuple[Fraction, Number]]


def _chunks(
    shapes: Coordinates, name: str, size: int, dimension: int | None
) -> list[tuple[int, Any]]:
    """(first id, delayed array in R^4) for each run of ids. There is always one."""
    if _arrays.natural(size, "the size of a shard", 64) < 1:
        raise ArgumentError("a shard holds at least one shape")
    if not isinstance(shapes, dask.array.Array):
        array = _arrays.padded(_arrays.simplex_rows(shapes, name, dimension))
        # Copies: a worker in this process, or a later rebuild, would see the caller's changes.
        return [
            (first, delayed(array[first : first + size].copy(), pure=False, traverse=False))
            for first in range(0, max(len(array), 1), size)
        ]
    if shapes.ndim != 3 or shapes.shape[2] not in (2, 3, 4) or np.isnan(shapes.shape).any():
        raise ArgumentError(f"{name} must have a known shape (n, points, d), not {shapes.shape}")
    whole_shapes = shapes.rechunk({1: -1, 2: -1})
    firsts = itertools.accumulate(whole_shapes.chunks[0], initial=0)
    chunks = map(delayed(_arrays.padded), whole_shapes.to_delayed().flat)
    return list(zip(firsts, chunks, strict=False))


@contextmanager
def _naming_shard(name: str, first: int) -> Iterator[None]:
    try:
        yield
    except ArgumentError as error:
        raise ArgumentError(f"in the shard that starts at {name} {first}: {error}") from None


class _Part(NamedTuple):
    """Some shapes, and their ascending ids."""

    ids: Rows
    shapes: NDArray[Any]


class _Shard(NamedTuple):
    ids: Rows
    objects: Index
    box: Reals


def _sample(objects: NDArray[Any], first: int, kind: Kind, share: float) -> Reals:
    with _naming_shard("object", first):
        Index(objects, kind=kind, threads=1)  # Checks them while their ids are still in a row.
    is_taken = np.random.default_rng(first).random(len(objects)) < share
    return _regions.places(objects, first)[is_taken]


def _split(objects: NDArray[Any], first: int, cuts: Cut | None) -> list[_Part]:
    regions = _regions.rows_by_region(
        cuts, _regions.places(objects, first), np.arange(len(objects))
    )
    return [_Part(first + rows, objects[rows]) for rows in regions]


def _route(
    queries: NDArray[Any], first: int, method: str, kind: Kind, boxes: list[Reals]
) -> tuple[object, list[_Part]]:
    """The answers if nothing is met, and the queries for each shard."""
    with _naming_shard("query", first):
        blank = getattr(Index([], threads=1), method)(queries, kind=kind)
    return blank, [
        _Part(rows, queries[rows]) for rows in _regions.rows_meeting(boxes, queries, kind)
    ]


def _filled(parts: list[_Part]) -> list[int]:
    return [at for at, part in enumerate(parts) if len(part.ids) > 0]


def _build(parts: list[_Part], options: dict[str, Any]) -> _Shard:
    ids, shapes = (np.concatenate(column) for column in zip(*parts, strict=True))
    return _Shard(ids, Index(shapes, **options), _regions.box_round(shapes, options["kind"]))


def _ask(shard: _Shard, method: str, queries: _Part, kind: Kind) -> tuple[Rows, object]:
    answer = getattr(shard.objects, method)(queries.shapes, kind=kind)
    if isinstance(answer, Report):
        answer = Report(answer.starts, shard.ids[answer.ids])
    elif isinstance(answer, Hits):
        answer = Hits(np.where(answer.ids < 0, -1, shard.ids[answer.ids]), answer.parameters)
    return queries.ids, answer


# Each merge takes a chunk of queries' blank answers, and the shards' answers for some of its rows.


def _merge_numbers(blank: NDArray[Any], answers: list[tuple[Rows, NDArray[Any]]]) -> NDArray[Any]:
    total = blank.copy()
    for rows, numbers in answers:
        total[rows] += numbers  # NumPy's sum of two booleans is their "or".
    return total


def _merge_reports(blank: Report, answers: list[tuple[Rows, Report]]) -> Report:
    ids = np.concatenate([blank.ids, *(one.ids for _, one in answers)])
    owners = np.concatenate(
        [blank.ids, *(np.repeat(rows, np.diff(one.starts)) for rows, one in answers)]
    )
    starts = np.cumsum(np.bincount(owners + 1, minlength=len(blank.starts)))
    return Report(starts, ids[np.lexsort((ids, owners))])


def _merge_first_hits(blank: Hits, answers: list[tuple[Rows, Hits]]) -> Hits:
    ids, parameters = blank.ids.copy(), blank.parameters.copy()
    for rows, hits in answers:
        # Fractions compare exactly.
        is_tied = hits.parameters == parameters[rows]
        is_better = np.where(is_tied, hits.ids < ids[rows], hits.parameters < parameters[rows])
        ids[rows[is_better]] = hits.ids[is_better]
        parameters[rows[is_better]] = hits.parameters[is_better]
    return Hits(ids, parameters)


def _merge_pieces(blank: list[_Pieces], answers: list[tuple[Rows, list[_Pieces]]]) -> list[_Pieces]:
    found: list[list[_Pieces]] = [[] for _ in blank]
    for rows, lists in answers:
        for row, pieces in zip(rows, lists, strict=True):
            found[row].append(pieces)
    merged: list[_Pieces] = [[] for _ in blank]
    for pieces, of_path in zip(merged, found, strict=True):
        for enter, leave in heapq.merge(*of_path):
            if pieces and enter <= pieces[-1][1]:
                pieces[-1] = (pieces[-1][0], max(pieces[-1][1], leave))
            else:
                pieces.append((enter, leave))
    return merged


class ShardedIndex:
    """An Index in shards on a cluster, with the same answers.

    Each shard holds the objects of one region of space, and gets only the queries that meet the box
    round them. A NumPy array is cut into chunks of the given sizes; a Dask array keeps its own.
    There are as many shards as chunks of objects. Nothing is scattered, so the scheduler can
    rebuild whatever a lost worker held. `options` go to each shard's Index.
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
        self._dimension = options.get("dimension")
        device = options.pop("device", "auto")  # Only the workers need one.
        options = {**Index([], **{"threads": 1, **options})._options, "device": device}
        self._client = client
        self._queries_per_shard = queries_per_shard
        chunks = _chunks(objects, "objects", objects_per_shard, self._dimension)
        mesh = _arrays.mesh_parts(objects)
        # About a thousand places for each region make their sizes agree to a few percent.
        share = 1000 * len(chunks) / max(len(objects if mesh is None else mesh[1]), 1)
        samples = self._gather(
            [delayed(_sample)(chunk, first, options["kind"], share) for first, chunk in chunks]
        )
        cuts = delayed(_regions.cuts_for(np.concatenate(samples), len(chunks)), traverse=False)
        splits = client.persist([delayed(_split)(chunk, first, cuts) for first, chunk in chunks])
        parts: dict[int, list[Any]] = {}
        for split, regions in zip(splits, self._gather(map(delayed(_filled), splits)), strict=True):
            for region in regions:
                parts.setdefault(region, []).append(split[region])
        self._shards = [client.persist(delayed(_build)(some, options)) for some in parts.values()]

    def _gather(self, tasks: Iterable[Any]) -> list[Any]:
        listed = list(tasks)
        return list(self._client.compute(listed, sync=True)) if listed else []

    def _placements(self) -> list[dict[str, Any]]:
        """Where each shard's tasks should run, lest the scheduler copy it to every worker."""
        if len(self._shards) < len(self._client.nthreads()):
            return [{} for _ in self._shards]  # Only copies keep all the workers busy.
        holders = self._client.who_has(self._shards)
        return [
            {"workers": list(holders.get(shard.key, ())), "allow_other_workers": True}
            for shard in self._shards
        ]

    def _run(
        self,
        method: str,
        queries: Coordinates,
        kind: Kind,
        merge: Callable[[_Answer, list[tuple[Rows, _Answer]]], _Answer],
    ) -> list[_Answer]:
        chunks = _chunks(queries, "queries", self._queries_per_shard, self._dimension)
        boxes = self._gather(shard.box for shard in self._shards)  # This waits for the builds.
        routes = self._client.persist(
            [delayed(_route)(chunk, first, method, kind, boxes) for first, chunk in chunks]
        )
        visited = self._gather(delayed(_filled)(route[1]) for route in routes)
        placements = self._placements()
        tasks = []
        for route, shards in zip(routes, visited, strict=True):
            parts, answers = route[1], []
            for at in shards:
                part = parts[at]
                with annotate(**placements[at]):
                    answers.append(delayed(_ask)(self._shards[at], method, part, kind))
            tasks.append(delayed(merge)(route[0], answers))
        return self._gather(tasks)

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
        return Hits(ids, np.fromiter(map(_regions.nearest, exact), np.float64) if round else exact)

    def all_hits(self, paths: Coordinates, *, kind: Kind = "simplex") -> list[_Pieces]:
        return list(itertools.chain(*self._run("all_hits", paths, kind, _merge_pieces)))
