"""Cuts space into regions for shards, and tells which queries can meet a shard."""

import itertools
import math
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from ._arrays import Kind, Number
from ._queries import Index

Reals = NDArray[np.float64]
Rows = NDArray[np.intp]

# A box is the union of 24 pentatopes: one for each order in which a walk from its lowest corner
# can raise the axes. These say which axes each corner has raised.
_RAISED = np.arange(5)[:, None] > np.array(list(itertools.permutations(range(4))))[:, None, :]


def nearest(number: Number) -> float:
    try:
        return float(number)
    except OverflowError:
        return math.inf if number > 0 else -math.inf


def _doubles(shapes: NDArray[Any]) -> Reals:
    if shapes.dtype == object:
        return np.fromiter(map(nearest, shapes.flat), np.float64).reshape(shapes.shape)
    with np.errstate(over="ignore"):
        return shapes.astype(np.float64, copy=False)


def places(shapes: NDArray[Any], first_id: int) -> Reals:
    """Roughly where each shape is, and then its id, which parts those in one place."""
    centres = np.clip(_doubles(shapes), -1e300, 1e300).mean(axis=1)
    return np.column_stack([centres, first_id + np.arange(len(shapes))])


class Cut(NamedTuple):
    """A node of a k-d tree. A leaf is None."""

    axis: int
    pivot: Reals
    below: "Cut | None"
    above: "Cut | None"


def cuts_for(sample: Reals, regions: int) -> Cut | None:
    """Gives each region an equal share of these places."""
    if regions < 2 or len(sample) < 2:
        return None
    axis = int(np.ptp(sample[:, :4], axis=0).argmax())
    ordered = sample[np.lexsort((sample[:, 4], sample[:, axis]))]
    half = regions // 2
    at = max(len(sample) * half // regions, 1)
    below, above = cuts_for(ordered[:at], half), cuts_for(ordered[at:], regions - half)
    return Cut(axis, ordered[at], below, above)


def rows_by_region(cut: Cut | None, where: Reals, rows: Rows) -> list[Rows]:
    if cut is None:
        return [rows]
    along, limit = where[rows, cut.axis], cut.pivot[cut.axis]
    is_below = (along < limit) | ((along == limit) & (where[rows, 4] < cut.pivot[4]))
    below = rows_by_region(cut.below, where, rows[is_below])
    return below + rows_by_region(cut.above, where, rows[~is_below])


def box_round(shapes: NDArray[Any], kind: Kind) -> Reals:
    """Its lowest and highest corner, rounded outward. There must be a shape."""
    points = _doubles(shapes).reshape(-1, 4)
    outward = np.array([[-np.inf] * 4, [np.inf] * 4])
    if kind != "simplex":
        return outward
    with np.errstate(over="ignore"):
        return np.asarray(np.nextafter([points.min(axis=0), points.max(axis=0)], outward))


def rows_meeting(boxes: list[Reals], queries: NDArray[Any], kind: Kind) -> list[Rows]:
    """For each box, all the queries that meet it, and hardly any others."""
    points = _doubles(queries)
    # Rounding keeps the order of a coordinate and a double, or makes them equal.
    lows, highs = points.min(axis=1), points.max(axis=1)
    found = []
    for box in boxes:
        meets = ((lows <= box[1]) & (highs >= box[0])).all(axis=1) | (kind != "simplex")
        doubts = meets & ~((points >= box[0]) & (points <= box[1])).all(axis=2).any(axis=1)
        if doubts.any() and np.isfinite(box).all():
            solid = Index(np.where(_RAISED, box[1], box[0]), threads=1)
            meets[doubts] = solid.detect(queries[doubts], kind=kind)
        found.append(np.flatnonzero(meets))
    return found
