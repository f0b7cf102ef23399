from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

from . import _arrays, _core
from ._arrays import Coordinates


@dataclass(frozen=True, eq=False)
class Validation:
    """What `validate` found. It is true if the mesh is valid.

    `counts` and `witnesses` have an entry for each symptom that was looked for, such as "flat" or
    "overlapping"; a witness is a row of one or two ids. `faults` names those that make the mesh
    invalid. `parts` and `cavities` are None if there is no solid. Unless `complete`, `max_pairs`
    ended the search, and the counts of pairs are lower bounds.
    """

    valid: bool
    faults: list[str]
    dimension: int
    is_boundary: bool
    complete: bool
    parts: int | None
    cavities: int | None
    counts: dict[str, int]
    witnesses: dict[str, NDArray[np.int64]]

    def __bool__(self) -> bool:
        return self.valid


def validate(
    mesh: Coordinates,
    simplices: Coordinates | None = None,
    *,
    delaunay: bool = False,
    weights: Coordinates | None = None,
    dimension: int | None = None,
    max_witnesses: int = 10,
    max_pairs: int = 100_000,
    threads: int = 0,
) -> Validation:
    """One verdict on a mesh of simplices in R^2 to R^4, or on a closed boundary there.

    `mesh` has `.vertices` (or SciPy's `.points`) and `.simplices`; or it is the vertices, and
    `simplices` their ids; or it is an array of shape (n, points, d). Trailing coordinates that are
    all 0 count only as far as the simplices need them, or `dimension` says.

    With `delaunay`, it must be a Delaunay mesh of all its vertices. `weights` has one for each
    vertex p, whose power at x is then |x - p|^2 - weight.
    """
    vertices, corners = _arrays.mesh_arrays(mesh, simplices)
    loads = np.empty(0) if weights is None else _arrays.checked(weights, "weights", len(vertices))
    with _arrays.naming_nan(vertices=vertices, weights=loads):
        summary, findings = _core.validate(
            _arrays.flat(_arrays.padded(vertices)),
            corners.reshape(-1),
            corners.shape[1],
            0 if dimension is None else _arrays.space(dimension),
            bool(delaunay),
            _arrays.flat(loads),
            _arrays.natural(max_witnesses, "max_witnesses", 64),
            _arrays.natural(max_pairs, "max_pairs", 64),
            _arrays.natural(threads, "threads"),
        )
    faults = [name for name, is_fault, count, _ in findings if is_fault and count > 0]
    space, is_boundary, complete, parts, cavities = summary
    return Validation(
        not faults,
        faults,
        space,
        is_boundary,
        complete,
        parts,
        cavities,
        {name: count for name, _, count, _ in findings},
        {name: np.array(ids, np.int64) for name, _, _, ids in findings},
    )
