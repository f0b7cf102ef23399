import traceback
from collections.abc import Callable, Iterable
from dataclasses import dataclass
from typing import Any, Literal, NamedTuple, TypeAlias

import numpy as np
from numpy.typing import NDArray

from . import _arrays, _core, _frames
from ._arrays import Coordinates, Number
from ._errors import ArgumentError
from ._hulls import Hull
from ._queries import Hits

Mode: TypeAlias = Literal["detect", "count", "report", "any", "first", "hits"]

_MOVING_KINDS = ("vertex-face", "edge-edge")


@dataclass(frozen=True)
class Verdict:
    """What `check` found. It is true if there was no fault."""

    runs: int
    """With those of the shrinking."""
    report: str
    """The case, what is wrong with it, and a witness; empty if there is no fault."""
    arguments: tuple[NDArray[np.float64], ...]
    """The shrunk input, on which `function(*arguments)` fails; empty if there is no fault."""

    def __bool__(self) -> bool:
        return not self.report

    def __str__(self) -> str:
        return self.report.rstrip() or f"No fault in {self.runs} runs."


class Mistake(NamedTuple):
    """A wrong answer."""

    row: int
    """Its position among the answers. What is missing is blamed on the one after the last."""
    explanation: str


def _word(value: object) -> str:
    if value is None:
        return "none"
    if isinstance(value, bool | np.bool_):
        return str(int(value))
    return repr(float(value)) if isinstance(value, float | np.floating) else str(value)


def _line(answer: Any, mode: Mode | None) -> str:  # noqa: ANN401
    if isinstance(answer, str) or not isinstance(answer, Iterable):
        return _word(answer)
    parts = list(answer)
    if mode == "first" and parts and parts[0] in (-1, None):
        return "none"
    return " ".join(
        "..".join(map(_word, part)) if isinstance(part, tuple | list | np.ndarray) else _word(part)
        for part in parts
    )


def _rows(answers: Any, kind: str, mode: Mode | None) -> Any:  # noqa: ANN401
    """Also takes what this package's own functions return."""
    if isinstance(answers, Hull):
        return answers.ids[answers.simplices]
    if isinstance(answers, Hits):
        return zip(*answers, strict=True)
    if kind == "inside" and mode is None and getattr(answers, "dtype", None) == np.int8:
        return np.array(["outside", "boundary", "inside"])[answers + 1]
    return getattr(answers, "simplices", answers)


def _text(given: Any, kind: str, mode: Mode | None) -> str:  # noqa: ANN401
    answers = _rows(given, kind, mode)
    return "".join(_line(answer, mode).replace("\n", " ") + "\n" for answer in answers)


def _problem(
    kind: str, mode: Mode | None, dimension: int, conservative: bool, tolerance: Number
) -> _core.Problem:
    return _core.make_problem(
        _arrays.text(kind, "kind"),
        None if mode is None else _arrays.text(mode, "mode"),
        _arrays.space(dimension),
        bool(conservative),
        _arrays.distance(tolerance, "tolerance"),
    )


def check(
    function: Callable[..., object],
    kind: str,
    *,
    mode: Mode | None = None,
    dimension: int = 4,
    conservative: bool = False,
    tolerance: Number = 0,
    inputs: Iterable[str] = (),
    seed: int = 1,
    rounds: int = 32,
    shrink_seconds: float = 60,
) -> Verdict:
    """Hunts for input on which `function` fails, and shrinks it, as `exact4 check --run` does.

    It is called as `function(objects, queries)`, or `function(queries)` if the kind has no objects,
    with arrays (n, points, d), or (n, d) of single points. It returns an answer for each query: a
    number, a bool, None or a sequence; for a hull or a mesh, the ids of each simplex. An exception
    counts as a crash.
    """
    problem = _problem(kind, mode, dimension, conservative, tolerance)
    if not callable(function):
        raise TypeError(f"function must be callable, not {function!r}")
    if _arrays.natural(rounds, "rounds") == 0:
        raise ArgumentError("no rounds would check nothing")
    axes = 3 if kind in _MOVING_KINDS else dimension

    def arguments(*tables: NDArray[np.float64]) -> tuple[NDArray[np.float64], ...]:
        return tuple(
            table.reshape((-1, axes) if points == 1 else (-1, points, axes))
            for table, points in zip(tables, problem.row_points(), strict=True)
            if points > 0
        )

    def run(objects: NDArray[np.float64], queries: NDArray[np.float64]) -> tuple[str, str | None]:
        try:
            return _text(function(*arguments(objects, queries)), kind, mode), None
        except Exception as error:  # noqa: BLE001
            return "", "".join(traceback.format_exception_only(error)).strip()

    runs, report, objects, queries = problem.hunt(
        run,
        [inputs] if isinstance(inputs, str) else list(inputs),
        _arrays.natural(seed, "seed", 64),
        rounds,
        float(_arrays.distance(shrink_seconds, "shrink_seconds")),
    )
    return Verdict(runs, report, arguments(objects, queries) if report else ())


def find_mistakes(
    kind: str,
    queries: Coordinates,
    answers: object,
    *,
    objects: Coordinates | None = None,
    mode: Mode | None = None,
    conservative: bool = False,
    tolerance: Number = 0,
) -> list[Mistake]:
    """The wrong ones among answers that are at hand. Arrays and answers are as for `check`."""
    # Only the dimension is still unknown, and it does not change which rows are single points.
    object_points, query_points = _problem(kind, mode, 4, conservative, tolerance).row_points()
    if (objects is None) != (object_points == 0):
        raise ArgumentError(f"{kind} {'needs' if objects is None else 'has no'} objects")

    def rows(values: Coordinates, name: str, points: int) -> NDArray[Any]:
        if points == 1:
            return _arrays.checked(values, name, "n", _frames.ANY_SPACE)[:, None]
        return _arrays.simplex_rows(values, name)

    asked = rows(queries, "queries", query_points)
    given = np.empty(0) if objects is None else rows(objects, "objects", object_points)
    problem = _problem(kind, mode, asked.shape[2], conservative, tolerance)
    axes = 3 if kind in _MOVING_KINDS else asked.shape[2]
    for name, table, points in zip(
        ("objects", "queries"), (given, asked), problem.row_points(), strict=True
    ):
        if table.size > 0:
            _arrays.checked(table, name, "n", points, axes)
    with _arrays.naming_nan(objects=given, queries=asked):
        found = problem.mistakes(
            _arrays.flat(given), _arrays.flat(asked), _text(answers, kind, mode)
        )
    return [Mistake(*mistake) for mistake in found]
